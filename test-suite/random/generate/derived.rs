//! Functions that follow from a type, written when they are first needed.

use super::Generator;
use super::types::Ty;
use crate::sketch::removable;

/// How far into datatypes the functions go.
pub const DEPTH: u32 = 12;

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Checksum,
    Input,
}

#[derive(Default)]
pub struct Derived {
    names: Vec<(Role, Ty, String)>,
    /// The functions being written, and whether another already calls each.
    unfinished: Vec<(String, bool)>,
    /// The clauses that call a function being written, and so must be declared with it.
    group: Vec<String>,
    /// Declarations that must come before the one being written.
    pub pending: String,
}

impl Derived {
    /// Values that pass through one function have to share a representation. After this they pass
    /// through new ones.
    pub fn forget(&mut self, is_forgotten: impl Fn(&Ty) -> bool) {
        self.names.retain(|(_, ty, _)| !is_forgotten(ty));
    }
}

impl Generator {
    /// What is left of the depth `d` in a constructor's argument. A chain can be followed much
    /// further than a tree.
    pub(super) fn depth_inside(&self, ty: &Ty, argument: &Ty) -> &'static str {
        let holds_child = |field: &&Ty| self.contains(field, |ty| self.is_recursive(ty));
        match argument.fields().iter().filter(holds_child).collect::<Vec<_>>()[..] {
            _ if !self.is_recursive(ty) => "d",
            [child] if self.is_recursive(child) => "d - 1",
            _ => "d div 2 - 1",
        }
    }

    /// `clause` writes what follows the name.
    pub(super) fn derive(
        &mut self,
        role: Role,
        ty: &Ty,
        clause: impl FnOnce(&mut Self) -> String,
    ) -> String {
        let Derived { names, unfinished, .. } = &mut self.derived;
        if let Some((.., name)) = names.iter().find(|entry| entry.0 == role && entry.1 == *ty) {
            unfinished.iter_mut().for_each(|(other, is_called)| *is_called |= other == name);
            return name.clone();
        }
        let name = self.name(if role == Role::Checksum { "hash" } else { "any" });
        self.derived.names.push((role, ty.clone(), name.clone()));
        self.derived.unfinished.push((name.clone(), false));
        let clause = clause(self);
        let Derived { unfinished, group, pending, .. } = &mut self.derived;
        unfinished.pop();
        group.push(format!("{name} {clause}"));
        if !unfinished.iter().any(|(_, is_called)| *is_called) {
            *pending += &removable(&format!("fun {}\n", std::mem::take(group).join("\nand ")));
        }
        name
    }
}
