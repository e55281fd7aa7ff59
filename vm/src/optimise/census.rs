//! Counts the uses of variables, and removes what has none.

use crate::ir::{Atom, ENTRY, Function, FunctionId, Label, Step, Var, Vars};
use crate::opcode::Opcode;
use smelt_frontend::arena::Arena;

#[derive(Clone, Copy, Default)]
pub struct Usage {
    pub uses: u32,
    /// How many of the uses are calls of it.
    pub calls: u32,
    /// For a function: whether its own group mentions it.
    pub is_recursive: bool,
    /// For a parameter of a loop: whether some turn changes it.
    pub varies: bool,
}

impl Usage {
    pub fn is_lone_call(self) -> bool {
        (self.uses, self.calls, self.is_recursive) == (1, 1, false)
    }
}

pub struct Census {
    pub vars: Arena<Var, Usage>,
    /// About how many instructions the whole body makes.
    pub size: usize,
    /// Whether it mentions itself, or a function that is declared with it but after it.
    pub is_recursive: bool,
    /// Whether some local function has one use, which is a call.
    pub has_lone_call: bool,
    own: FunctionId,
}

impl Census {
    pub fn take(function: &mut Function, vars: Vars, own: FunctionId) -> Census {
        let vars = Arena::filled(vars.0 as usize, Usage::default());
        let mut census = Census { vars, size: 0, is_recursive: false, has_lone_call: false, own };
        census.function(function);
        census
    }

    fn count(&mut self, args: &[Atom]) {
        for arg in args {
            match arg {
                Atom::Var(var) => self.vars[*var].uses += 1,
                Atom::Function(id) => self.is_recursive |= *id >= self.own,
                _ => {}
            }
        }
    }

    /// It goes backward, and so meets every use of a variable before its definition.
    fn function(&mut self, function: &mut Function) {
        let mut is_joined: Arena<Label, bool> = Arena::filled(function.blocks.len(), false);
        for label in function.blocks.ids().rev() {
            let exit = &function.blocks[label].exit;
            if exit.op.code == Opcode::Jump {
                let (target, mut args) = (exit.targets[0], exit.args.clone());
                let block = &function.blocks[target];
                if target <= label {
                    for (param, arg) in block.params.iter().zip(&args) {
                        self.vars[*param].varies |= *arg != Atom::Var(*param);
                    }
                } else if !block.is_header {
                    let mut is_used = block.params.iter().map(|param| self.vars[*param].uses > 0);
                    args.retain(|_| is_used.next() == Some(true));
                    is_joined[target] = true;
                }
                function.blocks[label].exit.args = args;
            }
            let block = &mut function.blocks[label];
            self.size += match block.exit.op.code {
                Opcode::Jump => usize::from(!block.exit.args.is_empty()),
                _ => 1,
            };
            self.count(&block.exit.args);
            block.steps.reverse();
            block.steps.retain_mut(|step| self.step(step));
            block.steps.reverse();
        }
        for (label, block) in function.blocks.iter_mut() {
            if is_joined[label] && label != ENTRY {
                block.params.retain(|param| self.vars[*param].uses > 0);
            }
        }
    }

    /// Whether the step stays.
    fn step(&mut self, step: &mut Step) -> bool {
        match step {
            Step::Operation(it) => {
                if self.vars[it.var].uses == 0 && !it.op.code.has_effect() {
                    return false;
                }
                if let (Opcode::ApplyN, Some(Atom::Var(callee))) = (it.op.code, it.args.first()) {
                    self.vars[*callee].calls += 1;
                }
                self.count(&it.args);
            }
            Step::Functions(group) => {
                let outside: Vec<_> = group.iter().map(|(name, _)| self.vars[*name].uses).collect();
                if outside.iter().all(|uses| *uses == 0) {
                    return false;
                }
                group.iter_mut().for_each(|(_, function)| self.function(function));
                for ((name, _), uses) in group.iter().zip(outside) {
                    self.vars[*name].is_recursive = self.vars[*name].uses > uses;
                    self.has_lone_call |= group.len() == 1 && self.vars[*name].is_lone_call();
                }
            }
        }
        self.size += 1;
        true
    }
}
