//! Smelt's source back end: SSA to an imperative form, and that to C or to Ada.

pub mod form;
pub mod project;
