//! Specifications as plain text, one to a line however long.

use super::{Components, Spec, TypeText};

pub fn write(out: &mut String, spec: &Spec, depth: usize) {
    let of = |arg: &Option<TypeText>| arg.iter().map(|ty| format!(" of {}", ty.text)).collect();
    let of: &dyn Fn(_) -> String = &of;
    match spec {
        Spec::Type { head, definition: Some(ty), .. } => {
            line(out, depth, &format!("type {} = {}", head.text, ty.text));
        }
        Spec::Type { head, equality, .. } => {
            line(out, depth, &format!("{}type {}", if *equality { "eq" } else { "" }, head.text));
        }
        Spec::Datatype { head, constructors } => {
            line(out, depth, &format!("datatype {}", head.text));
            for (index, (name, arg)) in constructors.iter().enumerate() {
                let separator = if index == 0 { '=' } else { '|' };
                line(out, depth + 1, &format!("{separator} {name}{}", of(arg)));
            }
        }
        Spec::Exception(name, arg) => line(out, depth, &format!("exception {name}{}", of(arg))),
        Spec::Value(name, ty) => {
            let space = if name.as_str().starts_with(char::is_alphabetic) { "" } else { " " };
            line(out, depth, &format!("val {name}{space}: {}", ty.text));
        }
        Spec::Structure(name, body) => module(out, &format!("structure {name}:"), body, depth),
        Spec::Signature(name, body) => module(out, &format!("signature {name} ="), body, depth),
        Spec::Functor(name, param, result) => {
            module(out, &format!("functor {name} (Arg:"), param, depth);
            module(out, "):", result, depth);
        }
        Spec::Fixity(..) => {}
    }
}

fn line(out: &mut String, depth: usize, text: &str) {
    out.extend([&"   ".repeat(depth), text, "\n"]);
}

fn module(out: &mut String, heading: &str, components: &Components, depth: usize) {
    let Some(specs) = components else {
        return line(out, depth, &format!("{heading} sig ... end"));
    };
    line(out, depth, &format!("{heading} sig"));
    specs.iter().for_each(|spec| write(out, spec, depth + 1));
    line(out, depth, "end");
}
