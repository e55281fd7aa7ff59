//! Smelt's source back end: SSA to an imperative form, and that to C or to Ada.

pub mod ada;
pub mod c;
mod draft;
mod finish;
pub mod form;
mod layout;
mod lower;
mod make;
mod names;
mod prepare;
pub mod project;
mod statics;
mod translate;

pub use translate::translate;
