//! The types of templates in a header for people to read and include.

use super::{OpaqueId, Templates};
use crate::core::CType;
use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hasher};

impl Templates {
    /// What a header needs before it can name these types. A guard lets two headers share a
    /// prelude, and `prefix` keeps their other names apart.
    pub fn c_header_text(&self, types: &BTreeSet<OpaqueId>, prefix: &str) -> String {
        let preludes = self.preludes.iter().filter(|_| !types.is_empty());
        let preludes = preludes.filter_map(|prelude| prelude.c.as_ref()).map(|prelude| {
            let mut hasher = DefaultHasher::new();
            hasher.write(prelude.text.as_bytes());
            let guard = format!("SMELT_PRELUDE_{:016X}", hasher.finish());
            format!("#ifndef {guard}\n#define {guard}\n{}\n\n#endif\n\n", prelude.text.trim())
        });
        let aliases = types.iter().filter_map(|&id| {
            Some(format!("typedef {} {};\n\n", self.own_c_text(id), self.alias(id, prefix)?))
        });
        preludes.chain(aliases).collect()
    }

    /// The name of a type after [`c_header_text`](Self::c_header_text).
    pub fn c_header_type(&self, id: OpaqueId, prefix: &str) -> String {
        self.alias(id, prefix).unwrap_or_else(|| self.own_c_text(id).into())
    }

    /// A build refuses a type that has none.
    fn own_c_text(&self, id: OpaqueId) -> &str {
        self.types[id].c.as_ref().map_or("void", |c| c.text.trim())
    }

    /// Each copy of a text with braces would define a new type, so that one gets a name.
    fn alias(&self, id: OpaqueId, prefix: &str) -> Option<String> {
        let alias = self.c_type(CType::Opaque(id)).replacen("smelt", prefix, 1);
        self.own_c_text(id).contains(['{', '\n']).then_some(alias)
    }
}
