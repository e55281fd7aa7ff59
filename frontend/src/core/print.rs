//! Core as text, in a notation close to SML's. A name ends in the number that makes it unique.

use super::{ConId, Const, DataId, Dec, ExprId, ExprKind, Program, Ty, TyVar, Type, Types, VarId};
use std::fmt::{self, Display, Formatter, Result};

/// A type is cut short after this many nodes, as it may be exponentially large.
const MAX_TYPE_NODES: usize = 200;

/// Indentation stops growing here, so that the text stays linear in the program.
const MAX_INDENT: usize = 40;

impl Display for Program {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        let mut printer = Printer { program: self, types: &self.types, out, indent: 0 };
        for id in self.datatypes.ids().filter(|&id| id > DataId::LIST) {
            printer.datatype(id)?;
        }
        self.decs.iter().try_for_each(|dec| printer.dec(dec).and_then(|()| printer.line()))
    }
}

impl Program {
    pub fn show_expr(&self, expr: ExprId) -> impl Display {
        fmt::from_fn(move |out| {
            Printer { program: self, types: &self.types, out, indent: 0 }.expr(expr)
        })
    }

    pub fn show_type(&self, ty: Ty) -> impl Display {
        self.show_type_in(&self.types, ty)
    }

    /// For a type in a table that extends the program's.
    pub fn show_type_in<'a>(&'a self, types: &'a Types, ty: Ty) -> impl Display {
        fmt::from_fn(move |out| Printer { program: self, types, out, indent: 0 }.ty(ty))
    }
}

struct Printer<'a, 'f> {
    program: &'a Program,
    types: &'a Types,
    out: &'a mut Formatter<'f>,
    indent: usize,
}

impl Printer<'_, '_> {
    fn text(&mut self, text: &str) -> Result {
        self.out.write_str(text)
    }

    fn line(&mut self) -> Result {
        write!(self.out, "\n{:1$}", "", 2 * self.indent.min(MAX_INDENT))
    }

    fn list<T>(
        &mut self,
        [open, between, close]: [&str; 3],
        items: impl IntoIterator<Item = T>,
        mut item: impl FnMut(&mut Self, T) -> Result,
    ) -> Result {
        self.text(open)?;
        for (index, each) in items.into_iter().enumerate() {
            self.text(if index > 0 { between } else { "" })?;
            item(self, each)?;
        }
        self.text(close)
    }

    fn exprs(&mut self, open: &str, exprs: &[ExprId], close: &str) -> Result {
        self.list([open, ", ", close], exprs.iter().copied(), Self::operand)
    }

    fn var(&mut self, var: VarId) -> Result {
        write!(self.out, "{}_{}", self.program.vars[var].name, var.0)
    }

    fn binder(&mut self, var: VarId) -> Result {
        self.var(var)?;
        self.text(": ")?;
        self.ty(self.program.vars[var].ty)
    }

    fn con(&mut self, con: ConId) -> Result {
        self.text(&self.program.cons[con].name)?;
        if con > ConId::CONS { write!(self.out, "_{}", con.0) } else { Ok(()) }
    }

    fn con_declaration(&mut self, con: ConId) -> Result {
        self.con(con)?;
        self.program.cons[con]
            .arg
            .map_or(Ok(()), |arg| self.text(" of ").and_then(|()| self.ty(arg)))
    }

    fn data(&mut self, data: DataId) -> Result {
        self.text(&self.program.datatypes[data].name)?;
        if data > DataId::LIST { write!(self.out, "_{}", data.0) } else { Ok(()) }
    }

    fn tyvars(&mut self, tyvars: &[TyVar]) -> Result {
        if tyvars.is_empty() {
            return Ok(());
        }
        self.list(["[", ", ", "] "], tyvars, |p, var| write!(p.out, "{var}"))
    }

    fn datatype(&mut self, id: DataId) -> Result {
        let datatype = &self.program.datatypes[id];
        self.text("datatype ")?;
        self.tyvars(&datatype.params)?;
        self.data(id)?;
        self.list([" = ", " | ", "\n"], datatype.cons.iter().copied(), Self::con_declaration)
    }

    fn ty(&mut self, ty: Ty) -> Result {
        self.ty_within(ty, false, &mut { MAX_TYPE_NODES })
    }

    fn ty_within(&mut self, ty: Ty, atomic: bool, room: &mut usize) -> Result {
        let Some(rest) = room.checked_sub(1) else { return self.text("...") };
        *room = rest;
        let (open, close) = if atomic { ("(", ")") } else { ("", "") };
        let mut applied =
            |p: &mut Self, arg, name| p.ty_within(arg, true, room).and_then(|()| p.text(name));
        match &self.types[ty] {
            _ if ty == Ty::UNIT => self.text("unit"),
            _ if ty == Ty::STRING => self.text("string"),
            Type::Var(var) => write!(self.out, "{var}"),
            Type::Bits(width) => write!(self.out, "bits{width}"),
            Type::Real(width) => write!(self.out, "real{width}"),
            Type::BigInt => self.text("bigint"),
            Type::Pointer => self.text("pointer"),
            Type::Opaque(id) => write!(self.out, "{}_{id}", self.program.templates.types[*id].name),
            Type::Ref(arg) => applied(self, *arg, " ref"),
            Type::Array(arg) => applied(self, *arg, " array"),
            Type::Vector(arg) => applied(self, *arg, " vector"),
            Type::Weak(arg) => applied(self, *arg, " weak"),
            Type::Tuple(fields) if fields.len() == 1 => applied(self, fields[0], " tuple"),
            Type::Tuple(fields) => {
                self.list([open, " * ", close], fields, |p, &field| p.ty_within(field, true, room))
            }
            &Type::Arrow(from, to) => {
                let nested = matches!(self.types[from], Type::Arrow(..));
                let sides = [(from, nested), (to, false)];
                self.list([open, " -> ", close], sides, |p, (ty, atomic)| {
                    p.ty_within(ty, atomic, room)
                })
            }
            Type::Data(data, args) => {
                match args[..] {
                    [] => {}
                    [arg] => applied(self, arg, " ")?,
                    _ => {
                        self.list(["(", ", ", ") "], args, |p, &arg| p.ty_within(arg, false, room))?
                    }
                }
                self.data(*data)
            }
        }
    }

    fn constant(&mut self, constant: &Const, ty: Ty) -> Result {
        match (constant, ty) {
            (&Const::Bits(bits), Ty::REAL32) => {
                write!(self.out, "{:?}", f32::from_bits(bits as u32))
            }
            (&Const::Bits(bits), Ty::REAL64) => write!(self.out, "{:?}", f64::from_bits(bits)),
            (Const::Bits(bits), _) => write!(self.out, "{bits}"),
            (Const::BigInt(value), _) => write!(self.out, "{value}"),
            (Const::Text(bytes), _) => write!(self.out, "\"{}\"", bytes.escape_ascii()),
        }
    }

    fn dec(&mut self, dec: &Dec) -> Result {
        let mut binding = |keyword, tyvars, var, value| {
            self.text(keyword)?;
            self.tyvars(tyvars)?;
            self.binder(var)?;
            self.body(" =", value)
        };
        match dec {
            Dec::Val { tyvars, var, value } => binding("val ", tyvars, *var, *value),
            Dec::Exception(con) => {
                self.text("exception ").and_then(|()| self.con_declaration(*con))
            }
            Dec::Fun { tyvars, binds } => {
                for (index, &(var, function)) in binds.iter().enumerate() {
                    if index == 0 {
                        self.text("fun ").and_then(|()| self.tyvars(tyvars))?;
                    } else {
                        self.line().and_then(|()| self.text("and "))?;
                    }
                    self.binder(var)?;
                    self.body(" =", function)?;
                }
                Ok(())
            }
        }
    }

    /// The expression without the `Let`s around it that declare nothing.
    fn bare(&self, mut expr: ExprId) -> ExprId {
        while let ExprKind::Let(decs, body) = &self.program.exprs[expr].kind
            && decs.is_empty()
        {
            expr = *body;
        }
        expr
    }

    /// Whether the expression takes lines of its own.
    fn is_block(&self, expr: ExprId) -> bool {
        use ExprKind::*;
        let kind = &self.program.exprs[self.bare(expr)].kind;
        matches!(kind, Fn(..) | Let(..) | Case { .. } | Switch { .. } | Join { .. } | Handle { .. })
    }

    fn indented(&mut self, contents: impl FnOnce(&mut Self) -> Result) -> Result {
        self.indent += 1;
        contents(self)?;
        self.indent -= 1;
        Ok(())
    }

    fn body(&mut self, lead: &str, expr: ExprId) -> Result {
        self.text(lead)?;
        self.indented(|p| {
            if p.is_block(expr) { p.line() } else { p.text(" ") }?;
            p.expr(expr)
        })
    }

    fn operand(&mut self, expr: ExprId) -> Result {
        if !self.is_block(expr) {
            return self.expr(expr);
        }
        self.text("(")?;
        self.indented(|p| p.expr(expr))?;
        self.text(")")
    }

    fn arm(&mut self, pattern: impl FnOnce(&mut Self) -> Result, body: ExprId) -> Result {
        self.line()?;
        self.text("| ")?;
        pattern(self)?;
        self.body(" =>", body)
    }

    fn expr(&mut self, expr: ExprId) -> Result {
        let exprs = &self.program.exprs;
        let node = &exprs[self.bare(expr)];
        match &node.kind {
            ExprKind::Const(constant) => self.constant(constant, node.ty),
            ExprKind::Var(var, args) if args.is_empty() => self.var(*var),
            ExprKind::Var(var, args) => {
                self.var(*var)?;
                self.list(["[", ", ", "]"], args.iter().copied(), Self::ty)
            }
            ExprKind::Tuple(fields) => {
                self.exprs("(", fields, if fields.len() == 1 { ",)" } else { ")" })
            }
            ExprKind::Select(tuple, index) => {
                self.operand(*tuple)?;
                write!(self.out, ".{index}")
            }
            ExprKind::Construct(con, arg) => {
                self.con(*con)?;
                arg.map_or(Ok(()), |arg| self.argument(arg))
            }
            ExprKind::List(elements) => self.exprs("[", elements, "]"),
            ExprKind::Vector(elements) => self.exprs("#[", elements, "]"),
            ExprKind::Fn(param, body) => {
                self.text("fn ")?;
                self.binder(*param)?;
                self.body(" =>", *body)
            }
            ExprKind::App(function, arg) => {
                self.operand(*function).and_then(|()| self.argument(*arg))
            }
            ExprKind::Prim(prim, args) => self.exprs(&format!("%{prim:?}("), args, ")"),
            ExprKind::Import(foreign, args) => {
                let name = foreign.name.as_deref().unwrap_or("*");
                self.exprs(&format!("import {name:?}("), args, ")")
            }
            ExprKind::Export(foreign, function) => {
                let name = foreign.name.as_deref().unwrap_or("*");
                self.exprs(&format!("export {name:?}("), &[*function], ")")
            }
            ExprKind::Address(symbol) => write!(self.out, "address {:?}", symbol.name),
            ExprKind::Let(decs, body) => {
                decs.iter().try_for_each(|dec| self.dec(dec).and_then(|()| self.line()))?;
                self.expr(*body)
            }
            ExprKind::Case { subject, arms, default } => {
                self.exprs("case ", &[*subject], "")?;
                for arm in arms {
                    let pattern = |p: &mut Self| {
                        p.con(arm.con)?;
                        arm.arg.map_or(Ok(()), |var| p.text(" ").and_then(|()| p.var(var)))
                    };
                    self.arm(pattern, arm.body)?;
                }
                default.map_or(Ok(()), |default| self.arm(|p| p.text("_"), default))
            }
            ExprKind::Switch { subject, arms, default } => {
                self.exprs("switch ", &[*subject], "")?;
                for (constant, body) in arms {
                    self.arm(|p| p.constant(constant, exprs[*subject].ty), *body)?;
                }
                self.arm(|p| p.text("_"), *default)
            }
            ExprKind::Join { actions, body } => {
                self.body("join", *body)?;
                for action in actions {
                    self.line()?;
                    let open = format!("with {}(", action.label);
                    self.list([&open, ", ", ")"], action.params.iter().copied(), Self::binder)?;
                    self.body(" =", action.body)?;
                }
                Ok(())
            }
            ExprKind::Jump(label, args) => self.exprs(&format!("jump {label}("), args, ")"),
            ExprKind::Raise(exception) => self.exprs("raise(", &[*exception], ")"),
            ExprKind::Handle { body, var, handler } => {
                self.body("try", *body)?;
                self.line()?;
                self.text("handle ")?;
                self.var(*var)?;
                self.body(" =>", *handler)
            }
        }
    }

    fn argument(&mut self, arg: ExprId) -> Result {
        if self.is_block(arg) || matches!(self.program.exprs[arg].kind, ExprKind::Tuple(_)) {
            return self.operand(arg);
        }
        self.exprs("(", &[arg], ")")
    }
}
