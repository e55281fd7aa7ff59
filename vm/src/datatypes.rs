//! How tuples and constructors are held. It depends on a datatype's declaration alone, so that
//! polymorphic code and its callers agree.

use rustc_hash::FxHashMap;
use smelt_frontend::core::{ConId, DataId, Program, Type};

/// The most fields of a record. A wider tuple is held as a vector.
pub const MAX_FIELDS: usize = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// No argument: this small number.
    Number(u32),
    /// The only constructor: the argument itself.
    Transparent,
    /// A record with this tag, whose one field is the argument.
    Boxed(u32),
    /// A record with this tag and the fields of the argument, a tuple of this width.
    Flat(u32, usize),
}

impl Form {
    /// The machine keeps the tags above this for itself.
    pub const MAX_TAG: u32 = 0xFFFC;
}

/// The form of each constructor, in order. Numbers and tags each count from 0.
pub fn forms(program: &Program, data: DataId) -> Vec<Form> {
    let cons = &program.datatypes[data].cons;
    let (mut numbers, mut tags) = (0.., 0..);
    let form = |con: &_| match program.cons[*con].arg.map(|arg| &program.types[arg]) {
        None => numbers.next().map(Form::Number),
        Some(_) if cons.len() == 1 => Some(Form::Transparent),
        Some(Type::Tuple(fields)) if (2..=MAX_FIELDS).contains(&fields.len()) => {
            tags.next().map(|tag| Form::Flat(tag, fields.len()))
        }
        Some(_) => tags.next().map(Form::Boxed),
    };
    cons.iter().filter_map(form).collect()
}

/// The same, remembered.
#[derive(Default)]
pub struct Forms(FxHashMap<ConId, Form>);

impl Forms {
    pub fn of(&mut self, program: &Program, con: ConId) -> Form {
        if !self.0.contains_key(&con) {
            let data = program.cons[con].data;
            self.0.extend(program.datatypes[data].cons.iter().copied().zip(forms(program, data)));
        }
        self.0[&con]
    }
}
