//! The packages of functions.

use super::Printer;
use super::names::mixed;
use super::unit::{Half, Lines, Package, profile};
use crate::form::{Expr, Func, FuncId, Kind, Shape, Stmt, TypeId};
use crate::project::File;
use rayon::prelude::*;
use smelt_frontend::arena::Arena;
use std::collections::BTreeSet;
use std::ops::Range;

impl Printer<'_> {
    /// The package that holds the function.
    pub(super) fn code_unit(&self, func: FuncId) -> String {
        let part = self.parts.partition_point(|part| part.end <= func.0);
        self.unit(&format!("Code_{}", part + 1))
    }

    pub(super) fn code_packages(&self) -> Vec<File> {
        let shared = self.program.shared_funcs(&self.parts);
        self.parts.par_iter().flat_map(|part| self.code_package(part, &shared)).collect()
    }

    fn code_package(&self, part: &Range<u32>, shared: &Arena<FuncId, bool>) -> [File; 2] {
        let (funcs, name) = (&self.program.funcs, self.code_unit(FuncId(part.start)));
        let (mut others, mut early) = (BTreeSet::new(), BTreeSet::new());
        for caller in part.clone() {
            for callee in funcs[FuncId(caller)].callees() {
                if !part.contains(&callee.0) {
                    others.insert(self.code_unit(callee));
                } else if callee.0 > caller {
                    early.insert(callee.0);
                }
            }
        }
        let (purpose, used) = ("The program's functions.", self.context(&["Types"]));
        let mut spec = Package::unchecked(&name, Half::Spec, purpose, &used);
        let used: Vec<_> =
            ["Foreign", "Data"].map(|it| self.unit(it)).into_iter().chain(others).collect();
        let mut body = Package::unchecked(&name, Half::Body, purpose, &used);
        for id in part.clone().map(FuncId).filter(|id| shared[*id] || early.contains(&id.0)) {
            let package = if shared[id] { &mut spec } else { &mut body };
            package
                .lines
                .line(format!("{};", self.heading(&funcs[id], &assigned_params(&funcs[id]))));
        }
        for id in part.clone().map(FuncId) {
            body.lines.gap();
            Subprogram {
                printer: self,
                func: &funcs[id],
                flags: self.flags[id],
                out: &mut body.lines,
                calls: 0,
            }
            .print();
        }
        [spec.finish(), body.finish()]
    }

    /// A parameter is a constant, so one that the body assigns is copied from `V1_In` to `V1`.
    fn heading(&self, func: &Func, assigned: &[bool]) -> String {
        let param = |((local, ty), is_assigned): ((_, &TypeId), &bool)| {
            let suffix = if *is_assigned { "_In" } else { "" };
            format!("{}{suffix} : {}", mixed(&format!("{local}")), self.type_name(*ty))
        };
        let roots = func.collects.then(|| "Roots : Frame".to_string());
        let params: Vec<_> =
            roots.into_iter().chain(func.locals.iter().zip(assigned).map(param)).collect();
        profile(&mixed(&func.name), &params, self.result_name(func.result).as_deref())
    }
}

fn assigned_params(func: &Func) -> Vec<bool> {
    let mut assigned = vec![false; func.params];
    func.for_each_stmt(|stmt| {
        let (Stmt::Assign(place, _) | Stmt::Try { result: Some(place), .. }) = stmt else { return };
        let mut place = place;
        while let Kind::Member(_) = place.kind {
            place = &place.args[0];
        }
        if let Kind::Local(local) = place.kind
            && let Some(is_assigned) = assigned.get_mut(local.0 as usize)
        {
            *is_assigned = true;
        }
    });
    assigned
}

/// Whether the statements can stand in Ada's own handler. While that runs, GNAT's library holds
/// memory and a state that no continuation would capture, so it must end without a call.
fn is_brief(handler: &[Stmt]) -> bool {
    handler.iter().all(|stmt| match stmt {
        Stmt::Goto(_) => true,
        Stmt::Assign(..) | Stmt::Return(_) => !stmt.exprs().any(Expr::has_effect),
        _ => false,
    })
}

struct Subprogram<'a> {
    printer: &'a Printer<'a>,
    func: &'a Func,
    /// It raises by setting `Is_Raising`.
    flags: bool,
    out: &'a mut Lines,
    /// The number of calls so far that have needed a label after their handler.
    calls: u32,
}

impl Subprogram<'_> {
    fn print(&mut self) {
        let Subprogram { printer, func, .. } = *self;
        let assigned = assigned_params(func);
        self.out.open(format!("{} is", printer.heading(func, &assigned)));
        for (local, ty) in func.locals.iter() {
            let (number, ty) = (local.0, printer.type_name(*ty));
            match assigned.get(number as usize) {
                Some(true) => self.out.line(format!("V{number} : {ty} := V{number}_In;")),
                Some(false) => {}
                None => self.out.line(format!("V{number} : {ty};")),
            }
        }
        self.out.reopen("begin");
        self.block(&func.body);
        let mut returns = func.result == TypeId::NOTHING;
        func.for_each_stmt(|stmt| returns |= matches!(stmt, Stmt::Return(_)));
        if !returns {
            self.out.comment("Ada wants a return statement, even where none is reached.");
            self.out.line("pragma Warnings (Off);");
            self.out.line("return raise Program_Error;");
            self.out.line("pragma Warnings (On);");
        }
        self.out.close(format!("end {};", mixed(&func.name)));
    }

    fn block(&mut self, stmts: &[Stmt]) {
        stmts.iter().for_each(|stmt| self.stmt(stmt));
        if matches!(stmts.last(), None | Some(Stmt::Label(_))) {
            self.out.line("null;");
        }
    }

    fn stmt(&mut self, stmt: &Stmt) {
        let printer = self.printer;
        match stmt {
            Stmt::Assign(place, value) => self.evaluate(Some(place), value),
            Stmt::Store(place, value) => {
                self.out.line(format!(
                    "Store ({}, {});",
                    printer.address_of(place),
                    printer.word(value)
                ));
            }
            Stmt::Do(expr) => self.evaluate(None, expr),
            Stmt::Try { result, call, handler } if self.is_flagging(call) => {
                self.tested(result.as_ref(), call, handler.as_deref());
            }
            Stmt::Try { result, call, handler: None } => self.evaluate(result.as_ref(), call),
            Stmt::Try { result, call, handler: Some(handler) } => {
                self.handled(result.as_ref(), call, handler);
            }
            Stmt::If { .. } => self.conditional(stmt),
            Stmt::Switch { subject, arms, default } => {
                self.switch(subject, arms, default.as_deref())
            }
            Stmt::Label(label) => self.out.line(format!("<<{}>>", mixed(&label.to_string()))),
            Stmt::Goto(label) => self.out.line(format!("goto {};", mixed(&label.to_string()))),
            Stmt::Return(Some(call)) if self.is_flagging(call) && !self.flags => self.pass_on(call),
            Stmt::Return(Some(value)) if self.func.result != TypeId::NOTHING => {
                self.out.line(format!("return {};", printer.expr(value)));
            }
            Stmt::Return(value) => {
                value.iter().for_each(|call| self.evaluate(None, call));
                self.out.line("return;");
            }
            Stmt::Raise(value) => {
                if value.kind != Kind::Caught {
                    self.out.line(format!("Caught := {};", printer.expr(value)));
                }
                if self.flags {
                    self.out.line("Is_Raising := True;");
                }
                self.leave();
            }
            Stmt::Unreachable => self.out.line("raise Program_Error;"),
        }
    }

    fn evaluate(&mut self, place: Option<&Expr>, value: &Expr) {
        let printer = self.printer;
        self.out.line(match place {
            Some(root @ Expr { kind: Kind::Root(_), .. }) => {
                format!("{} := {};", printer.word(root), printer.word(value))
            }
            Some(place) => format!("{} := {};", printer.expr(place), printer.expr(value)),
            None if value.ty == TypeId::NOTHING => format!("{};", printer.expr(value)),
            None => format!(
                "declare Ignored : constant {} := {}; begin null; end;",
                printer.type_name(value.ty),
                printer.expr(value)
            ),
        });
    }

    fn is_flagging(&self, call: &Expr) -> bool {
        matches!(call.kind, Kind::Call(callee) if self.printer.flags[callee])
    }

    /// Leaves with an exception. A function that raises by the flag has set it.
    fn leave(&mut self) {
        self.out.line(match self.func.result {
            _ if !self.flags => "raise Raised;".into(),
            TypeId::NOTHING => "return;".into(),
            ty => format!("return {};", self.printer.zero(ty)),
        });
    }

    /// A call of a function that raises by the flag. `result` keeps its value if it does.
    fn tested(&mut self, result: Option<&Expr>, call: &Expr, handler: Option<&[Stmt]>) {
        let kept = result.filter(|_| handler.is_some());
        match kept {
            Some(_) => self.declare_outcome(call),
            None => self.evaluate(result, call),
        }
        self.test_flag(handler);
        if let Some(result) = kept {
            self.out.line(format!("{} := Outcome;", self.printer.expr(result)));
            self.out.close("end;");
        }
    }

    /// Opens a block.
    fn declare_outcome(&mut self, call: &Expr) {
        let (ty, call) = (self.printer.type_name(call.ty), self.printer.expr(call));
        self.out.open("declare");
        self.out.line(format!("Outcome : constant {ty} := {call};"));
        self.out.reopen("begin");
    }

    fn test_flag(&mut self, handler: Option<&[Stmt]>) {
        self.out.open("if Is_Raising then");
        if handler.is_some() || !self.flags {
            self.out.line("Is_Raising := False;");
        }
        match handler {
            Some(handler) => self.block(handler),
            None => self.leave(),
        }
        self.out.close("end if;");
    }

    /// Returns the result of a function that raises by the flag, from one that does not.
    fn pass_on(&mut self, call: &Expr) {
        if self.func.result == TypeId::NOTHING {
            self.tested(None, call, None);
            return self.out.line("return;");
        }
        self.declare_outcome(call);
        self.test_flag(None);
        self.out.line("return Outcome;");
        self.out.close("end;");
    }

    fn handled(&mut self, result: Option<&Expr>, call: &Expr, handler: &[Stmt]) {
        self.out.open("begin");
        self.evaluate(result, call);
        if is_brief(handler) {
            self.out.reopen("exception");
            self.out.open("when Raised =>");
            self.block(handler);
            self.out.outdent();
            return self.out.close("end;");
        }
        self.calls += 1;
        let label = format!("Returned{}", self.calls);
        self.out.line(format!("goto {label};"));
        self.out.reopen("exception");
        self.out.line("when Raised => null;");
        self.out.close("end;");
        self.block(handler);
        self.out.line(format!("<<{label}>>"));
    }

    fn conditional(&mut self, mut stmt: &Stmt) {
        let mut keyword = "if";
        while let Stmt::If { condition, is_rare, yes, no } = stmt {
            let condition = self.printer.expr(condition);
            let condition = if *is_rare { format!("Unlikely ({condition})") } else { condition };
            self.out.open(format!("{keyword} {condition} then"));
            self.block(yes);
            if let [next @ Stmt::If { .. }] = &no[..] {
                self.out.outdent();
                (stmt, keyword) = (next, "elsif");
                continue;
            }
            if !no.is_empty() {
                self.out.reopen("else");
                self.block(no);
            }
            break;
        }
        self.out.close("end if;");
    }

    fn switch(&mut self, subject: &Expr, arms: &[(u64, Vec<Stmt>)], default: Option<&[Stmt]>) {
        let printer = self.printer;
        let mut arms: Vec<_> = arms
            .iter()
            .map(|(value, arm)| (printer.literal(subject.ty, *value), &arm[..]))
            .collect();
        let shape = &printer.ty(subject.ty).shape;
        let is_complete = matches!(shape, Shape::Enumeration(all) if all.len() == arms.len());
        match (default, arms.last_mut()) {
            (Some(default), _) => arms.push(("others".into(), default)),
            (None, Some(_)) if is_complete => {}
            (None, Some((choice, _))) => *choice = "others".into(),
            (None, None) => return self.stmt(&Stmt::Unreachable),
        }
        self.out.open(format!("case {} is", printer.dynamic(subject)));
        for (choice, arm) in arms {
            self.out.open(format!("when {choice} =>"));
            self.block(arm);
            self.out.outdent();
        }
        self.out.close("end case;");
    }
}
