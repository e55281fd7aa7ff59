//! Functions and their statements.

use super::Printer;
use super::text::{filled, parameters};
use crate::form::*;
use smelt_frontend::arena::{Arena, Id};
use std::collections::BTreeMap;
use std::fmt::{Display, Write};
use std::ops::Range;

impl Printer<'_> {
    fn head(&self, id: FuncId) -> String {
        let func = &self.program.funcs[id];
        let own =
            func.locals.iter().take(func.params).map(|(it, ty)| self.declare(*ty, &it.to_string()));
        let params = parameters(func.collects.then(|| "void **sp".into()).into_iter().chain(own));
        let linkage = if self.is_shared[id] { "" } else { "static " };
        format!("{linkage}{}({params})", self.declare(func.result, &func.name))
    }

    /// Those of the functions that several files know.
    pub fn prototypes(&self) -> String {
        let shared = self.program.funcs.ids().filter(|id| self.is_shared[*id]);
        ["\n".into()].into_iter().chain(shared.map(|id| self.head(id) + ";\n")).collect()
    }

    pub fn functions(&self, part: Range<u32>) -> String {
        let ids = || part.clone().map(FuncId);
        let mut out = String::from("\n");
        out.extend(ids().filter(|id| !self.is_shared[*id]).map(|id| self.head(id) + ";\n"));
        for id in ids() {
            let mut writer = Writer { printer: self, func: &self.program.funcs[id], out, depth: 1 };
            let _ = writeln!(writer.out, "\n{} {{", self.head(id));
            writer.declarations();
            writer.body(&writer.func.body);
            out = writer.out + "}\n";
        }
        out
    }
}

struct Writer<'a> {
    printer: &'a Printer<'a>,
    func: &'a Func,
    out: String,
    depth: usize,
}

impl Writer<'_> {
    fn line(&mut self, text: impl Display) {
        let _ = writeln!(self.out, "{:1$}{text}", "", 4 * self.depth);
    }

    fn declarations(&mut self) {
        let Writer { printer, func, .. } = *self;
        let mut by_type: BTreeMap<TypeId, Vec<LocalId>> = BTreeMap::new();
        for (local, ty) in func.locals.iter().skip(func.params) {
            by_type.entry(*ty).or_default().push(local);
        }
        for (ty, locals) in by_type {
            let ty = printer.type_name(ty);
            let (base, star) = ty.strip_suffix(" *").map_or((&*ty, ""), |base| (base, "*"));
            let names: Vec<String> = locals.iter().map(|local| format!("{star}{local}")).collect();
            self.out += &filled(&format!("    {base}"), &names).replace(",\n", ";\n");
            self.out += ";\n";
        }
        let (mut is_used, mut uses_roots) =
            (Arena::<LocalId, _>::filled(func.locals.len(), false), false);
        func.for_each_expr(|expr| match expr.kind {
            Kind::Local(local) => is_used[local] = true,
            Kind::Top(_) => uses_roots = true,
            _ => {}
        });
        if func.collects && !uses_roots {
            self.line("(void)sp;");
        }
        for unused in (0..func.params).map(LocalId::new).filter(|param| !is_used[*param]) {
            self.line(format_args!("(void){unused};"));
        }
    }

    fn body(&mut self, body: &[Stmt]) {
        body.iter().for_each(|stmt| self.stmt(stmt));
        if let Some(Stmt::Label(_)) = body.last() {
            self.line(";");
        }
    }

    fn nested(&mut self, body: &[Stmt]) {
        self.depth += 1;
        self.body(body);
        self.depth -= 1;
    }

    /// Leaves the function with a value that nothing reads.
    fn give_up(&self) -> String {
        match self.func.result {
            TypeId::NOTHING => "return;".into(),
            ty => format!("return {};", self.printer.zero(ty)),
        }
    }

    fn evaluate(&mut self, result: Option<&Expr>, value: &Expr) {
        let (printer, text) = (self.printer, self.printer.expr(value));
        match result {
            Some(place) => self.line(format_args!("{} = {text};", printer.expr(place))),
            None if value.ty == TypeId::NOTHING => self.line(format_args!("{text};")),
            None => self.line(format_args!("(void){text};")),
        }
    }

    fn stmt(&mut self, stmt: &Stmt) {
        let printer = self.printer;
        match stmt {
            Stmt::Assign(place, value) => self.evaluate(Some(place), value),
            Stmt::Store(place, value) => {
                let kind = if place.ty == TypeId::BIG_INT { "_BIG" } else { "" };
                let (place, value) = (printer.expr(place), printer.expr(value));
                // The commas of a compound literal would divide a macro's argument.
                let place = if place.contains('{') { format!("({place})") } else { place };
                self.line(format_args!("SMELT_STORE{kind}({place}, {value});"));
            }
            Stmt::Do(action) => self.evaluate(None, action),
            Stmt::Try { result, call, handler } => {
                self.evaluate(result.as_ref(), call);
                match handler {
                    Some(handler) => self.branch("smelt_caught()", handler, &[]),
                    None => self.line(format!("if (SMELT_RARE(smelt_raised)) {}", self.give_up())),
                }
            }
            Stmt::If { condition, is_rare, yes, no } => {
                let condition = printer.expr(condition);
                let test = if *is_rare { format!("SMELT_RARE({condition})") } else { condition };
                self.branch(&test, yes, no);
            }
            Stmt::Switch { subject, arms, default } => {
                self.switch(subject, arms, default.as_deref())
            }
            Stmt::Label(label) => {
                let _ = writeln!(self.out, "{:1$}{label}:", "", 4 * (self.depth - 1));
            }
            Stmt::Goto(label) => self.line(format_args!("goto {label};")),
            Stmt::Return(Some(value)) if value.ty != TypeId::NOTHING => {
                self.line(format_args!("return {};", printer.expr(value)))
            }
            Stmt::Return(action) => {
                action.iter().for_each(|action| self.evaluate(None, action));
                self.line("return;");
            }
            Stmt::Raise(exception) => {
                self.line(format_args!("smelt_raise({});", printer.expr(exception)));
                self.line(self.give_up());
            }
            Stmt::Unreachable => self.line("SMELT_UNREACHABLE();"),
        }
    }

    fn branch(&mut self, condition: &str, yes: &[Stmt], no: &[Stmt]) {
        if let ([Stmt::Goto(label)], []) = (yes, no) {
            return self.line(format_args!("if ({condition}) goto {label};"));
        }
        self.line(format_args!("if ({condition}) {{"));
        self.nested(yes);
        if !no.is_empty() {
            self.line("} else {");
            self.nested(no);
        }
        self.line("}");
    }

    fn switch(&mut self, subject: &Expr, arms: &[(u64, Vec<Stmt>)], default: Option<&[Stmt]>) {
        let printer = self.printer;
        self.line(format_args!("switch ({}) {{", printer.expr(subject)));
        let case = |number| format!("case {}:", printer.bits(subject.ty, number));
        let cases = arms.iter().map(|(number, arm)| (case(*number), &arm[..]));
        for (label, arm) in
            cases.chain([("default:".into(), default.unwrap_or(&[Stmt::Unreachable]))])
        {
            self.line(label);
            self.nested(arm);
            if falls_through(arm) {
                self.line("    break;");
            }
        }
        self.line("}");
    }
}
