//! The names of an operator's operands, which stand as they are in C and in Ada.

use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::ast::Ident;
use rustc_hash::FxHashMap;

/// The keywords of C23 and GNU C, the types of operands, and macros that need no header.
const RESERVED_IN_C: &str = "\
    alignas alignof asm auto bool break case char const constexpr continue default do double else \
    enum extern false float for goto if inline int long nullptr register restrict return short \
    signed sizeof static static_assert struct switch thread_local true typedef typeof \
    typeof_unqual union unsigned void volatile while \
    int8_t int16_t int32_t int64_t uint8_t uint16_t uint32_t uint64_t \
    NULL linux mips unix";

/// Those of Ada 2022.
const RESERVED_IN_ADA: &str = "\
    abort abs abstract accept access aliased all and array at begin body case constant declare \
    delay delta digits do else elsif end entry exception exit for function generic goto if in \
    interface is limited loop mod new not null of or others out overriding package parallel pragma \
    private procedure protected raise range record rem renames requeue return reverse select \
    separate some subtype synchronized tagged task terminate then type until use when while with \
    xor";

/// Generated code has the names that start so.
const OWN_PREFIX: &str = "smelt_";

fn objection(name: &str) -> Option<&'static str> {
    let folded = name.to_ascii_lowercase();
    Some(match name {
        _ if name.contains('\'') => "neither C nor Ada allows a prime in a name",
        _ if name.ends_with('_') || name.contains("__") => {
            "Ada allows an underscore only between letters and digits"
        }
        _ if RESERVED_IN_C.split(' ').any(|word| word == name) => "it is reserved in C",
        _ if RESERVED_IN_ADA.split(' ').any(|word| word == folded) => "it is reserved in Ada",
        _ if folded.starts_with(OWN_PREFIX) => "names that start with `smelt_` are Smelt's own",
        _ => return None,
    })
}

pub fn check_operands(names: impl Iterator<Item = Ident>, errors: &mut Vec<Diagnostic>) {
    let mut seen: FxHashMap<String, Ident> = FxHashMap::default();
    for ident @ Ident { name, span } in names {
        if let Some(objection) = objection(name.as_str()) {
            let message = format!("`{name}` cannot name an operand");
            errors.push(Diagnostic::error(Code::BadTemplate, span, message).with_label(objection));
        }
        if let Some(first) = seen.insert(name.as_str().to_ascii_lowercase(), ident) {
            let error =
                Diagnostic::error(Code::Duplicate, span, format!("duplicate operand `{name}`"))
                    .with_secondary(first.span, "first given here");
            errors.push(match first.name == name {
                true => error,
                false => error.with_note("Ada ignores the case of a name"),
            });
        }
    }
}
