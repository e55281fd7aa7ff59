//! A program that is compiled as a library: its entries, and what its callers see of them.
//! `rt/c/library.h` is the other half.
//!
//! No exception leaves an entry: it goes to [`RAISED`], and the entry returns zero. `main` is such
//! an entry too, and leaves the end hook to [`END`].

mod c;

use smelt_frontend::core::{
    CSymbol, CType, ConId, DataId, ExprId, ExprKind, Foreign, Program, Templates,
};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// The entry that runs the `atExit` actions and finishes the open streams.
pub const END: &str = "smelt_end";

/// The import that takes an exception's name and its message, each as bytes and their number.
pub const RAISED: &str = "smelt_library_raised";

/// Names with this prefix are between compiled code and the runtime.
pub const RESERVED_PREFIX: &str = "smelt_";

/// Before the name of an export, it names the entry.
pub const ENTRY_PREFIX: &str = "smelt_entry_";

/// The functions that every library has, each after its name and `_`.
const SERVICES: [&str; 5] = ["open", "close", "status", "exception", "message"];

/// What a library shows to its callers.
#[derive(Clone)]
pub struct Interface {
    pub name: String,
    pub exports: Vec<Export>,
    pub variables: Vec<Variable>,
    /// The names of the exceptions that may end a call, in order.
    pub exceptions: Vec<String>,
    pub templates: Arc<Templates>,
}

/// One of the user's `_export`s.
#[derive(Clone)]
pub struct Export {
    /// The name that the library's callers use, which the glue defines.
    pub name: String,
    /// The name of the function that compiled code defines. To C, it takes a `void *` for each
    /// value of a template's type, and a last one in which to store such a result.
    pub entry: String,
    pub signature: Foreign,
    /// Only the library's own C files may call it.
    pub is_private: bool,
    pub(crate) expr: ExprId,
}

/// A `_symbol` with `alloc`, which compiled code defines.
#[derive(Clone)]
pub struct Variable {
    pub name: String,
    pub ty: CType,
    pub is_private: bool,
}

impl Interface {
    /// `name` has passed [`check_name`]. The error is a message for the user.
    pub fn new(name: &str, program: &Program) -> Result<Interface, String> {
        let interface = Interface {
            name: name.into(),
            exports: exports(program),
            variables: variables(program),
            exceptions: exceptions(program),
            templates: program.templates.clone(),
        };
        if let Some((word, _)) = interface.own_names().find(|(own, _)| c::is_reserved(own)) {
            return Err(format!(
                "a library cannot define `{word}`, which means something else in its C header\n\
                 help: give the export or the variable another name"
            ));
        }
        let clash = interface.services().find(|it| interface.own_names().any(|(own, _)| own == it));
        match clash {
            Some(taken) => Err(format!(
                "the program defines `{taken}`, which is a function of every library named \
                 `{name}`\nhelp: rename it, or give the library another name"
            )),
            None => Ok(interface),
        }
    }

    /// The symbols that are to be global.
    pub fn public_names(&self) -> Vec<String> {
        let own = self.own_names().filter(|(_, is_private)| !is_private);
        self.services().chain(own.map(|(name, _)| name.into())).collect()
    }

    fn services(&self) -> impl Iterator<Item = String> {
        SERVICES.iter().map(|service| format!("{}_{service}", self.name))
    }

    /// With whether each is private.
    fn own_names(&self) -> impl Iterator<Item = (&str, bool)> {
        let functions = self.exports.iter().map(|it| (it.name.as_str(), it.is_private));
        functions.chain(self.variables.iter().map(|it| (it.name.as_str(), it.is_private)))
    }
}

/// The error says why a library cannot have the name.
pub fn check_name(name: &str) -> Result<(), &'static str> {
    let is_identifier = name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
    if !is_identifier {
        Err("a name is a letter and then letters, digits and `_`")
    } else if format!("{name}_").starts_with(RESERVED_PREFIX) {
        Err("names that start with `smelt_` belong to the runtime")
    } else {
        Ok(())
    }
}

/// In the order of their names. Each has an entry, even if the program never gives it a body.
pub(crate) fn exports(program: &Program) -> Vec<Export> {
    by_name(program, |expr, kind| {
        let ExprKind::Export(signature, _) = kind else { return None };
        let name = public_name(signature)?;
        let export = Export {
            name: name.into(),
            entry: format!("{ENTRY_PREFIX}{name}"),
            signature: Foreign::clone(signature),
            is_private: program.private_names.contains(name),
            expr,
        };
        Some((name, export))
    })
}

fn variables(program: &Program) -> Vec<Variable> {
    by_name(program, |_, kind| {
        let ExprKind::Address(symbol) = kind else { return None };
        let CSymbol { name, defined_as } = &**symbol;
        let is_private = program.private_names.contains(name);
        let ty = defined_as.filter(|_| !name.starts_with(RESERVED_PREFIX))?;
        Some((name, Variable { name: name.clone(), ty, is_private }))
    })
}

/// Those that the program makes, and those that primitives and failed matches raise.
fn exceptions(program: &Program) -> Vec<String> {
    let made = program.exprs.values().filter_map(|expr| match expr.kind {
        ExprKind::Construct(con, _) => Some(con),
        _ => None,
    });
    let predefined = [ConId::BIND, ConId::MATCH, ConId::OVERFLOW, ConId::SUBSCRIPT];
    let cons = made.chain(predefined).map(|con| &program.cons[con]);
    let names = cons.filter(|con| con.data == DataId::EXN).map(|con| &*con.name);
    names.collect::<BTreeSet<_>>().into_iter().map(String::from).collect()
}

fn by_name<'a, T>(
    program: &'a Program,
    select: impl Fn(ExprId, &'a ExprKind) -> Option<(&'a str, T)>,
) -> Vec<T> {
    let found = program.exprs.ids().filter_map(|id| select(id, &program.exprs[id].kind));
    found.collect::<BTreeMap<_, _>>().into_values().collect()
}

/// Nothing for an export that the Basis Library makes for the runtime.
pub fn public_name(export: &Foreign) -> Option<&str> {
    export.name.as_deref().filter(|name| !name.starts_with(RESERVED_PREFIX))
}
