//! Expressions of a given type. Each is atomic, so it can stand anywhere.

use super::types::{Former, INT, Ty, UNIT, label};
use super::{Binding, Generator};
use crate::random::{Choose, scramble};
use crate::sketch::{mentions, removable, replaceable};

/// Writes one kind of expression of about the given size, if it can for this type.
pub type Production = fn(&mut Generator, &Ty, i32) -> Option<String>;

/// With their usual weights.
const PRODUCTIONS: &[(usize, Production)] = &[
    (10, |this, ty, size| Some(this.construct(ty, size))),
    (16, Generator::operator),
    (16, Generator::call),
    (3, Generator::projection),
    (4, |this, ty, size| Some(this.elimination(ty, size))),
    (5, |this, ty, size| Some(this.branch(size, &mut |this, size| this.expr(ty, size)))),
    (7, |this, ty, size| Some(this.case(size, &mut |this, size| this.expr(ty, size)))),
    (10, |this, ty, size| Some(this.block(size, &mut |this, size| this.expr(ty, size)))),
    (6, |this, ty, size| Some(this.sequence(size, &mut |this, size| this.expr(ty, size)))),
    (7, Generator::handle),
    (4, Generator::raise),
    (3, |this, ty, size| Some(this.twice(size, &mut |this, size| this.expr(ty, size)))),
    (2, Generator::apply),
    (6, Generator::local_recursion),
    (2, Generator::while_loop),
    (4, Generator::continuation),
    (3, Generator::pipeline),
    (2, Generator::over_list),
    (4, Generator::extract),
    (4, Generator::rebuild),
    (1, Generator::carry),
];

/// Writes the expression in tail position, given its size.
pub type Tail<'a> = &'a mut dyn FnMut(&mut Generator, i32) -> String;

/// The size of each of several parts of an expression. Below zero, it counts how deep they nest.
pub fn share(size: i32, parts: usize) -> i32 {
    if size > 0 { (size - 1) / parts.max(1) as i32 } else { size - 1 }
}

impl Generator {
    pub(super) fn expr(&mut self, ty: &Ty, size: i32) -> String {
        let text = if size > 0 { self.compound(ty, size) } else { self.leaf(ty, size) };
        replaceable(&text, &self.simplest(ty))
    }

    /// Expressions that share out a size.
    pub(super) fn exprs(&mut self, types: &[Ty], size: i32) -> Vec<String> {
        types.iter().map(|ty| self.expr(ty, share(size, types.len()))).collect()
    }

    fn leaf(&mut self, ty: &Ty, size: i32) -> String {
        let fits = |value: &&Binding| value.ty.matches(ty, &value.generic, &mut Vec::new());
        let names = self.scope.values.iter().filter(fits).map(|value| value.name.clone()).collect();
        let found = self.pick_recent(names).or_else(|| self.projection(ty, size));
        let is_unforeseen = self.chance(if size < -1 { 40 } else { 65 });
        let found = found.filter(|_| self.chance(85));
        let found = found.or_else(|| if is_unforeseen { self.input(ty) } else { None });
        found.unwrap_or_else(|| self.construct(ty, size))
    }

    fn compound(&mut self, ty: &Ty, size: i32) -> String {
        if size > 8
            && !self.favourites().is_empty()
            && self.chance(25)
            && let Some(text) = self.pick(self.favourites())(self, ty, size - 4)
        {
            return text;
        }
        let taste = self.taste;
        let weight = |index: usize| {
            let factor = [0, 1, 2, 2, 2, 5][(scramble(taste ^ index as u64) % 6) as usize];
            PRODUCTIONS[index].0 * if index < 3 { factor.max(1) } else { factor }
        };
        loop {
            let mut roll = self.below((0..PRODUCTIONS.len()).map(weight).sum());
            let mut index = 0;
            while roll >= weight(index) {
                roll -= weight(index);
                index += 1;
            }
            if let Some(text) = PRODUCTIONS[index].1(self, ty, size) {
                return text;
            }
        }
    }

    /// Usually the type of some variable in scope.
    pub(super) fn variable_type(&mut self) -> Ty {
        let is_data = |value: &&Binding| {
            value.generic.is_empty() && !matches!(value.ty, Ty::Apply(Former::Arrow(_), _))
        };
        let types = self.scope.values.iter().filter(is_data).map(|v| v.ty.clone()).collect();
        self.pick_recent(types).filter(|_| self.chance(80)).unwrap_or_else(|| self.usual_type())
    }

    fn projection(&mut self, ty: &Ty, _: i32) -> Option<String> {
        let mut found = Vec::new();
        for Binding { name, ty: whole, .. } in
            self.scope.values.iter().filter(|v| v.generic.is_empty())
        {
            for (index, _) in whole.parts().iter().enumerate().filter(|(_, part)| *part == ty) {
                let selector = match whole {
                    Ty::Apply(Former::Tuple, _) => format!("#{}", index + 1),
                    Ty::Apply(Former::Record, _) => format!("#{}", label(index)),
                    Ty::Apply(Former::Ref, _) => "!".into(),
                    _ => continue,
                };
                found.push(format!("({selector} ({name} : {whole}))"));
            }
        }
        self.pick_recent(found)
    }

    /// Applies a function in scope to some or all of its arguments.
    fn call(&mut self, ty: &Ty, size: i32) -> Option<String> {
        let mut calls = Vec::new();
        for value in &self.scope.values {
            let (mut result, mut count) = (&value.ty, 0);
            while let Ty::Apply(Former::Arrow(level), ends) = result
                && *level < self.scope.level
            {
                (result, count) = (&ends[1], count + 1);
                let mut images = Vec::new();
                if result.matches(ty, &value.generic, &mut images) {
                    calls.push((value.clone(), count, images));
                }
            }
        }
        let (function, count, images) = self.pick_recent(calls)?;
        Some(self.call_of(&function, count, images, size).0)
    }

    /// The call and its type. Type variables that have no image get any.
    pub(super) fn call_of(
        &mut self,
        function: &Binding,
        count: usize,
        mut images: Vec<(u32, Ty)>,
        size: i32,
    ) -> (String, Ty) {
        images.extend(function.generic.iter().map(|var| (*var, self.usual_type())));
        let (mut result, mut operands) = (function.ty.substitute(&images), Vec::new());
        while let Ty::Apply(Former::Arrow(level), ends) = &result
            && operands.len() < count
            && *level < self.scope.level
        {
            operands.push(ends[0].clone());
            result = ends[1].clone();
        }
        (format!("({} {})", function.name, self.exprs(&operands, size).join(" ")), result)
    }

    /// A call of any function in scope, with its type.
    pub(super) fn any_call(&mut self, size: i32) -> Option<(String, Ty)> {
        let is_callable = |value: &&Binding| match value.ty {
            Ty::Apply(Former::Arrow(level), _) => level < self.scope.level,
            _ => false,
        };
        let functions = self.scope.values.iter().filter(is_callable).cloned().collect();
        let (function, count) = (self.pick_recent(functions)?, self.pick(&[1, 2, 9, 9, 9]));
        Some(self.call_of(&function, count, Vec::new(), size))
    }

    /// Evaluates one expression twice, which invites the optimiser to share it.
    fn twice(&mut self, size: i32, tail: Tail) -> String {
        let (value, ty) = self.any_call(0).filter(|_| self.chance(70)).unwrap_or_else(|| {
            let ty = self.variable_type();
            (self.expr(&ty, 3), ty)
        });
        let between = if self.scope.quiet { "()".into() } else { self.effect(size / 4) };
        self.nested(|this| {
            let known = this.scope.values.len();
            let [first, second] = [(); 2].map(|()| this.bind(&ty));
            format!(
                "(let val {first} : {ty} = {value}\n  val () = {between}\n  \
                 val {second} : {ty} = {value}\n  in {} end)",
                this.using(known, size / 2, tail)
            )
        })
    }

    /// Calls a function that is computed.
    fn apply(&mut self, ty: &Ty, size: i32) -> Option<String> {
        let level = self.scope.level.checked_sub(1)?;
        let from = self.usual_type();
        Some(format!("({})", self.exprs(&[Ty::arrow(&from, ty, level), from], size).join(" ")))
    }

    pub(super) fn condition(&mut self, size: i32) -> String {
        let test = self.operator(&Ty::Bool, size.max(1)).expect("a comparison");
        replaceable(&replaceable(&test, "false"), "true")
    }

    pub(super) fn branch(&mut self, size: i32, tail: Tail) -> String {
        let test = self.condition(size / 4);
        format!("(if {test}\n  then {}\n  else {})", tail(self, size / 2), tail(self, size / 3))
    }

    pub(super) fn case(&mut self, size: i32, tail: Tail) -> String {
        let ty = match self.chance(20) {
            true => Ty::tuple(self.several(2, Self::variable_type)),
            false => self.variable_type(),
        };
        let subject_size = self.pick(&[0, size / 3]);
        let (subject, partial) =
            (self.expr(&ty, subject_size), !self.scope.quiet && self.chance(3));
        let known = self.scope.values.len();
        let rules = self.rules(&ty, partial, &mut |this| this.using(known, size / 3, tail));
        format!("(case {subject} : {ty} of\n    {rules})")
    }

    pub(super) fn block(&mut self, size: i32, tail: Tail) -> String {
        self.nested(|this| {
            let known = this.scope.values.len();
            let declarations = this.some(1, 3, |this| removable(&this.local_declaration(size / 3)));
            format!("(let {} in {} end)", declarations.concat(), this.using(known, size / 2, tail))
        })
    }

    /// Writes `tail`, after a note of the variables from position `first` on that it leaves unused.
    /// Code whose result does not reach the checksum tests nothing.
    pub(super) fn using(&mut self, first: usize, size: i32, tail: Tail) -> String {
        let text = tail(self, size);
        let mut unused = self.observable(first);
        unused.retain(|value| !mentions(&text, &value.name));
        unused.truncate(3);
        if unused.is_empty() || self.scope.quiet || self.chance(25) {
            return text;
        }
        let note = |value: &Binding| {
            removable(&format!("note ({}); ", self.checksum(&value.ty, &value.name)))
        };
        format!("({}{text})", unused.iter().map(note).collect::<String>())
    }

    pub(super) fn sequence(&mut self, size: i32, tail: Tail) -> String {
        if self.scope.quiet {
            return tail(self, size - 1);
        }
        format!("({};\n  {})", self.effect(size / 3), tail(self, size * 2 / 3))
    }

    /// Notes a value in the checksum, or changes a ref or an array.
    pub(super) fn effect(&mut self, size: i32) -> String {
        let change = if self.chance(55) { self.poke(size) } else { None };
        let text = change.unwrap_or_else(|| {
            // A checksum would call functions of any level.
            let ty =
                Some(self.variable_type()).filter(|ty| !self.holds_function(ty)).unwrap_or(INT);
            let value = self.expr(&ty, size);
            format!("note ({})", self.checksum(&ty, &value))
        });
        replaceable(&format!("({text})"), "()")
    }

    fn handle(&mut self, ty: &Ty, size: i32) -> Option<String> {
        let body = self.nested(|this| {
            this.scope.quiet = false;
            if let Some((call, result)) = this.any_call(size / 3).filter(|_| this.chance(50)) {
                let pattern = this.irrefutable(&result);
                return format!(
                    "(case {call} : {result} of {pattern} => {})",
                    this.expr(ty, size / 3)
                );
            }
            let raise = if this.chance(40) { this.raise(ty, size * 2 / 3) } else { None };
            raise.unwrap_or_else(|| this.expr(ty, size * 2 / 3))
        });
        let partial = !self.scope.quiet && self.chance(40);
        let (known, tail) =
            (self.scope.values.len(), &mut |this: &mut Self, size| this.expr(ty, size));
        let rules = self.rules(&Ty::Exn, partial, &mut |this| this.using(known, size / 5, tail));
        Some(format!("({body}\n  handle {rules})"))
    }

    /// The body of a function. It often leaves a trace of each call, or raises.
    pub(super) fn body(&mut self, ty: &Ty, size: i32) -> String {
        let special = match self.below(10) {
            0..=2 => Some(self.sequence(size, &mut |this, size| this.expr(ty, size))),
            3 | 4 => self.raise(ty, size),
            5 => self.handle(ty, size),
            _ => None,
        };
        special
            .map(|text| replaceable(&text, &self.simplest(ty)))
            .unwrap_or_else(|| self.expr(ty, size))
    }

    fn raise(&mut self, ty: &Ty, size: i32) -> Option<String> {
        (!self.scope.quiet).then(|| {
            let test = if self.chance(50) { self.rarely() } else { self.condition(size / 4) };
            let exception = match self.chance(70) {
                true => self.construct(&Ty::Exn, size / 4),
                false => self.expr(&Ty::Exn, size / 4),
            };
            format!("(if {test} then raise {exception} else {})", self.expr(ty, size / 2))
        })
    }

    /// A loop over local refs. The counter is out of the body's reach.
    fn while_loop(&mut self, ty: &Ty, size: i32) -> Option<String> {
        let mut types = self.some(0, 2, Self::usual_type);
        types.push(ty.clone());
        let starts = self.exprs(&types, size / 4);
        let (counter, limit) = (self.name("i"), self.between(1, 4));
        Some(self.nested(|this| {
            let (mut declarations, mut refs) = (format!("val {counter} = ref zero"), Vec::new());
            let escapes = this.chance(30);
            for (ty, start) in types.iter().zip(starts) {
                let name = if escapes { this.bind(&Former::Ref.of(ty)) } else { this.name("r") };
                declarations += &format!("\n  val {name} : {ty} ref = ref {start}");
                this.declare(&format!("(!{name})"), ty);
                refs.push(name);
            }
            this.declare(&format!("(!{counter})"), &INT);
            let mut body = String::new();
            for (ty, name) in types.iter().zip(&refs) {
                let value = this.repeated(|this| this.expr(ty, size / 3));
                body += &removable(&format!("{name} := {value};\n  "));
            }
            let mut repeat =
                format!("while !{counter} < {limit} do ({counter} := !{counter} + 1;\n  {body}())");
            if this.chance(40) {
                repeat = format!("({repeat}) handle _ => {}", this.expr(&UNIT, size / 5));
            }
            format!("(let {declarations} in {repeat}; !{} end)", refs[refs.len() - 1])
        }))
    }
}
