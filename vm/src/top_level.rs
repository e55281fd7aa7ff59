//! Compiles top-level declarations, one at a time, as far as flat functions.

use crate::ir::{Atom, Exit, Flat, Function, FunctionId, Global, Operation, Vars};
use crate::opcode::Opcode;
use crate::optimise::{may_be_template, optimise};
use crate::tables::Tables;
use crate::translate::{Binding, Environment, Translator};
use crate::{closures, prune};
use rustc_hash::FxHashMap;
use smelt_frontend::core::{Dec, ExprId, Program, VarId};
use std::rc::Rc;

/// The code of a declaration that has something to do when it is reached.
#[derive(Default)]
pub struct Unit {
    pub function: FunctionId,
    /// Where its result goes.
    pub global: Option<Global>,
    /// The globals that nothing reads after it.
    pub released: Vec<Global>,
    /// Whether a continuation may return into it more than once.
    pub may_repeat: bool,
}

impl Unit {
    /// Makes the code itself store and release.
    pub fn complete(&self, code: &mut Flat) {
        let unused = code.params()[0];
        let store = |global: &Global, value| {
            Operation::new(unused, Opcode::SetGlobal.with(global.0), &[value])
        };
        for block in code.blocks.values_mut() {
            if let Some(result) = block.exit.returned() {
                block.steps.extend(self.global.iter().map(|global| store(global, result)));
                block.steps.extend(self.released.iter().map(|global| store(global, Atom::UNIT)));
            }
        }
    }
}

#[derive(Default)]
pub struct TopLevel {
    pub tables: Tables,
    pub environment: Environment,
    /// In a session, the global that holds each value so that it can be printed.
    pub shown: Option<FxHashMap<VarId, Global>>,
    pub units: Vec<Unit>,
}

impl TopLevel {
    fn translator<'a>(&'a mut self, program: &'a Program) -> Translator<'a> {
        Translator::new(program, &mut self.tables, &mut self.environment)
    }

    fn define(&mut self, id: FunctionId, (function, vars): (Function, Vars)) {
        let body = optimise(&mut self.tables, id, function, vars);
        closures::convert(&mut self.tables, id, &body.function, body.vars);
        self.tables.functions[id].template = may_be_template(&body).then(|| Rc::new(body));
    }

    /// For a declaration that runs once.
    pub fn dec(&mut self, program: &Program, dec: &Dec) {
        self.environment.survey.dec(program, dec);
        let group = self.environment.functions_of(program, dec);
        let mut ids = Vec::new();
        for (var, shape, _) in &group {
            let id = self.tables.declare(program.vars[*var].name.clone(), shape.arity());
            let binding = Binding::Worker(Atom::Function(id), shape.clone());
            self.environment.bindings.insert(*var, binding);
            ids.push(id);
        }
        for ((_, shape, value), id) in group.iter().zip(ids) {
            let translated = self.translator(program).top_function(shape, *value);
            self.define(id, translated);
        }
        if let (Dec::Val { var, value, .. }, []) = (dec, &group[..]) {
            self.value(program, *var, *value);
        }
        self.environment.survey.used_whole.clear();
    }

    fn value(&mut self, program: &Program, var: VarId, value: ExprId) {
        let function = self.tables.declare(program.vars[var].name.clone(), 1);
        let translated = self.translator(program).unit(&[], Some(value));
        self.define(function, translated);
        let definition = &mut self.tables.functions[function];
        definition.template = None;
        let code = definition.code.as_ref().expect("it has just been defined");
        let mut results = code.blocks.values().map(|block| &block.exit).filter_map(Exit::returned);
        let first = results.next().unwrap_or(Atom::UNIT);
        let is_constant = first.var().is_none() && results.all(|result| result == first);
        let is_needed = !is_constant || self.shown.is_some() || prune::has_effect(code);

        let global = self.tables.globals.push(None);
        let binding = if is_constant { Binding::Value(first) } else { Binding::Global(global) };
        self.environment.bindings.insert(var, binding);
        self.shown.iter_mut().for_each(|shown| _ = shown.insert(var, global));
        self.units.extend(is_needed.then_some(Unit {
            function,
            global: Some(global),
            ..Unit::default()
        }));
    }

    /// For the last declarations, which a continuation may run again. Each run then has its own
    /// variables, which globals could not give it.
    pub fn repeatable(&mut self, program: &Program, decs: &[Dec]) {
        decs.iter().for_each(|dec| self.environment.survey.dec(program, dec));
        let function = self.tables.declare("main".into(), 1);
        let translated = self.translator(program).unit(decs, None);
        self.define(function, translated);
        self.units.push(Unit { function, may_repeat: true, ..Unit::default() });
    }
}
