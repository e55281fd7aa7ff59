//! Declarations, and the sections that make up a program.

use super::sharing::is_mutable;
use super::types::{Constructor, Datatype, FIRST_ABSTRACT, Former, INT, PARAMETER, Ty};
use super::{Binding, Generator, Scope, TOP_LEVEL, Theme};
use crate::random::Choose;
use crate::sketch::removable;

/// How often a check runs.
const TURNS: usize = 100;

fn datatype_clause(ty: &Ty, constructors: &[Constructor]) -> String {
    let show = |(name, argument): &Constructor| match argument {
        Some(argument) => format!("{name} of {argument}"),
        None => name.clone(),
    };
    format!("{ty} = {}", constructors.iter().map(show).collect::<Vec<_>>().join("\n  | "))
}

impl Generator {
    pub(super) fn section(&mut self) -> String {
        let predefined = ["Div", "Empty", "Match", "Subscript", "Overflow"];
        let exceptions = predefined.map(|name| (name.to_string(), None)).into();
        self.scope = Scope { exceptions, level: TOP_LEVEL, ..Scope::default() };
        self.taste = self.bits();
        let mut text = self.theme_types();
        let (declarations, theme_checks) = self.proportions();
        for _ in 0..declarations {
            self.part_ways();
            let (known, size) = (self.scope.values.len(), self.pick(&[4, 10, 16, 28]));
            let declaration = match self.below(20) {
                0 | 1 => self.exception(),
                2..=5 => self.global(size / 2),
                6 | 8 => self.top_level_loop(size),
                7 => self.functor(size),
                _ => self.function(size),
            };
            text += &self.after_derived(&declaration);
            for value in self.scope.values.clone().split_off(known) {
                text += &self.some(1, 2, |this| this.check(&value)).concat();
            }
        }
        for _ in 0..theme_checks {
            self.part_ways();
            let check = self.theme_check();
            text += &(std::mem::take(&mut self.derived.pending) + &check);
        }
        // Refs and arrays may have changed since their first check.
        for value in self.scope.values.clone() {
            if self.contains(&value.ty, is_mutable) && self.chance(70) {
                text += &self.check(&value);
            }
        }
        text
    }

    /// At times, keeps later values from meeting earlier ones in the functions of their types.
    fn part_ways(&mut self) {
        if self.chance(if matches!(self.theme, Theme::Flows | Theme::Refs) { 70 } else { 15 }) {
            self.derived.forget(|ty| matches!(ty, Ty::Apply(..)));
        }
    }

    fn after_derived(&mut self, declaration: &str) -> String {
        std::mem::take(&mut self.derived.pending) + &removable(declaration)
    }

    /// The name under which a check prints, as a string constant.
    pub(super) fn label(&mut self) -> String {
        let number = self.number();
        format!("\"{}.{number}\"", self.seed)
    }

    /// Prints the checksum of a value, or of a call of it.
    fn check(&mut self, value: &Binding) -> String {
        let (call, ty) = self.call_of(value, usize::MAX, Vec::new(), 3);
        let is_repeated = self.holds_function(&value.ty) && self.chance(85);
        self.check_of(&call, &ty, is_repeated)
    }

    /// A check that is not repeated is code that runs once, which some passes treat apart.
    pub(super) fn check_of(&mut self, value: &str, ty: &Ty, is_repeated: bool) -> String {
        let (label, sum) = (self.label(), self.checksum(ty, &format!("{value} : {ty}")));
        let declaration = match is_repeated {
            true => format!("val () = check ({label}, {TURNS}, fn zero => {sum})\n"),
            false => format!("val () = (note ({sum} handle e => hashExn e); report {label})\n"),
        };
        self.after_derived(&declaration)
    }

    /// Declares datatypes, the last of which has the field if one is given, and gives that one.
    pub(super) fn datatype_with(&mut self, field: Option<&Ty>) -> (String, Ty) {
        let (first, count) = (self.datatypes.len(), self.pick(&[1, 1, 1, 1, 2, 3]));
        let parameters = if self.chance(30) { vec![Ty::Var(PARAMETER)] } else { Vec::new() };
        let member = |data: usize| Ty::Apply(Former::Data(data), parameters.clone());
        let members: Vec<Ty> = (first..first + count).map(member).collect();
        let is_recursive = count > 1 || self.chance(45);
        let mut clauses = Vec::new();
        for ty in &members {
            let carrying = self.pick(&[0, 30, 60, 60, 100]).max(if is_recursive { 60 } else { 0 });
            let mut constructors: Vec<Constructor> = Vec::new();
            let count = self.pick(&[1, 2, 2, 2, 2, 3, 3, 3, 4, 7]);
            for index in 0..count {
                let field = field.filter(|_| index + 1 == count || self.chance(30));
                let argument = (field.is_some() || self.chance(carrying)).then(|| {
                    let targets = if is_recursive { &members[..] } else { &[] };
                    self.constructor_argument(&parameters, targets, index == 0, field)
                });
                constructors.push((self.name("C"), argument));
            }
            clauses.push(datatype_clause(ty, &constructors));
            self.datatypes.push(Datatype { constructors, is_recursive });
        }
        for ty in &members {
            let argument = if self.chance(50) { self.scalar_type() } else { self.usual_type() };
            self.scope.pool.push(ty.substitute(&[(PARAMETER, argument)]));
        }
        let text = removable(&format!("datatype {}\n", clauses.join("\nand ")));
        (text, self.scope.pool[self.scope.pool.len() - 1].clone())
    }

    /// Declares a datatype in the shape of a list, with the link among its fields, and gives it.
    pub(super) fn chain_with(&mut self, mut fields: Vec<Ty>) -> (String, Ty) {
        let ty = Ty::Apply(Former::Data(self.datatypes.len()), Vec::new());
        fields.insert(self.below(fields.len() + 1), ty.clone());
        let mut constructors: Vec<Constructor> = self.some(1, 2, |this| (this.name("C"), None));
        constructors.push((self.name("C"), Some(Ty::tuple(fields))));
        let text = removable(&format!("datatype {}\n", datatype_clause(&ty, &constructors)));
        self.datatypes.push(Datatype { constructors, is_recursive: true });
        (text, ty)
    }

    fn constructor_argument(
        &mut self,
        parameters: &[Ty],
        targets: &[Ty],
        is_base: bool,
        field: Option<&Ty>,
    ) -> Ty {
        let mut fields = if self.chance(50) { vec![self.usual_type()] } else { self.fields() };
        if let [parameter] = parameters {
            let index = self.below(fields.len());
            fields[index] = parameter.clone();
        }
        fields.extend(field.cloned());
        for _ in 0..if targets.is_empty() { 0 } else { self.pick(&[0, 1, 1, 1, 2]) } {
            let target = self.pick(targets);
            let field = match self.below(if is_base { 2 } else { 12 }) {
                0 => Former::Option.of(&target),
                1 => Former::List.of(&target),
                2 => Former::Ref.of(&target),
                3 => Ty::arrow(&self.scalar_type(), &target, 1),
                4 => {
                    let pair = Ty::tuple(vec![Ty::Var(PARAMETER); 2]);
                    target.substitute(&[(PARAMETER, pair)])
                }
                _ => target,
            };
            let index = self.below(fields.len() + 1);
            fields.insert(index, field);
        }
        Ty::tuple(fields)
    }

    fn exception(&mut self) -> String {
        let argument = self.chance(70).then(|| self.usual_type());
        self.exception_of(argument)
    }

    pub(super) fn exception_of(&mut self, argument: Option<Ty>) -> String {
        let name = self.name("E");
        let of = argument.as_ref().map(|ty| format!(" of {ty}")).unwrap_or_default();
        self.scope.exceptions.push((name.clone(), argument));
        format!("exception {name}{of}\n")
    }

    /// A variable whose definition lets no exception out.
    fn global(&mut self, size: i32) -> String {
        let ty = self.usual_type();
        let value = format!("({} handle _ => {})", self.expr(&ty, size), self.simplest(&ty));
        if self.chance(40) {
            return format!("val {} : {ty} ref = ref {value}\n", self.bind(&Former::Ref.of(&ty)));
        }
        format!("val {} : {ty} = {value}\n", self.irrefutable(&ty))
    }

    /// A loop that runs once but whose body does not, with results that outlive it.
    fn top_level_loop(&mut self, size: i32) -> String {
        let (element, [name, count, rest]) =
            (self.usual_type(), ["loop", "n", "rest"].map(|n| self.name(n)));
        let body = self.repeated(|this| {
            this.declare(&count, &INT);
            this.local_recursion(&element, size.max(10)).expect("room for a call")
        });
        let body = format!("({body} handle _ => {})", self.simplest(&element));
        let ty = Former::List.of(&element);
        format!(
            "fun {name} ({count}, {rest}) =\n  \
             if {count} = zero then {rest} else {name} ({count} - 1, {body} :: {rest})\n\
             val {} : {ty} = {name} (4, [])\n",
            self.bind(&ty)
        )
    }

    pub(super) fn local_declaration(&mut self, size: i32) -> String {
        let ty = match self.below(20) {
            0 | 1 => return self.exception(),
            2..=5 if self.scope.level > 1 => return self.function(size),
            6 | 7 => Former::Ref.of(&self.usual_type()),
            8 => self.new_type(),
            9..=13 if let Some((call, ty)) = self.any_call(size) => {
                return format!("val {} : {ty} = {call}\n  ", self.irrefutable(&ty));
            }
            _ => self.usual_type(),
        };
        let value = self.expr(&ty, size);
        format!("val {} : {ty} = {value}\n  ", self.irrefutable(&ty))
    }

    /// Brings a type variable into use, with the value that shows it is inhabited.
    fn introduce(&mut self, var: u32) {
        self.declare(&format!("w{var}"), &Ty::Var(var));
        self.scope.pool.push(Ty::Var(var));
        let built = self.new_type();
        self.scope.pool.extend([built, Ty::Var(var)]);
    }

    fn function(&mut self, size: i32) -> String {
        let name = self.name("f");
        let level = self.between(1, usize::from(self.scope.level) - 1) as u8;
        let (text, ty, generic) = self.nested(|this| {
            this.scope.level = level;
            this.scope.quiet |= this.chance(30);
            if this.chance(35) {
                let result = this.usual_type();
                let (text, ty) = this.recursive_function(&name, &result, size);
                return (text, ty, Vec::new());
            }
            let (known, count) = (this.scope.values.len(), this.pick(&[0, 0, 0, 1, 1, 2]));
            let generic = this.several(count, Self::number);
            generic.iter().for_each(|var| this.introduce(*var));
            let mut types: Vec<Ty> = generic.iter().map(|var| Ty::Var(*var)).collect();
            let mut head: String = generic.iter().map(|v| format!(" (w{v} : 'a{v})")).collect();
            for _ in 0..this.pick(&[1, 1, 2, 3]) {
                let ty = match this.below(10) {
                    0..=2 => Ty::tuple(this.some(2, 5, Self::usual_type)),
                    3 | 4 => Ty::arrow(&this.usual_type(), &this.usual_type(), level - 1),
                    _ => this.usual_type(),
                };
                head += &format!(" ({} : {ty})", this.irrefutable(&ty));
                types.push(ty);
            }
            let result = this.usual_type();
            let body = this.using(known, size, &mut |this, size| this.body(&result, size));
            let text = format!("fun {name}{head} : {result} =\n  {body}\n");
            let last = Ty::arrow(&types.pop().expect("a parameter"), &result, level);
            (text, types.iter().rfold(last, |to, from| Ty::arrow(from, &to, 0)), generic)
        });
        self.scope.values.push(Binding { name, ty, generic, is_short: false });
        text
    }

    /// A functor over one type, applied twice.
    fn functor(&mut self, size: i32) -> String {
        let (name, var) = (self.name("F"), FIRST_ABSTRACT + self.number());
        let (body, exports) = self.nested(|this| {
            this.introduce(var);
            let known = this.scope.values.len();
            let body = [this.exception(), this.global(size / 4), this.function(size)];
            (body.map(|text| removable(&text)).concat(), this.scope.values.split_off(known))
        });
        let mut text =
            format!("functor {name} (type t{var} val w{var} : t{var}) = struct\n{body}end\n");
        for _ in 0..2 {
            let (structure, ty) = (self.name("S"), self.usual_type());
            text += &removable(&format!(
                "structure {structure} = {name} (type t{var} = {ty} val w{var} : {ty} = {})\n",
                self.simplest(&ty)
            ));
            self.scope.values.extend(exports.iter().map(|export| Binding {
                name: format!("{structure}.{}", export.name),
                ty: export.ty.substitute(&[(var, ty.clone())]),
                ..export.clone()
            }));
        }
        text
    }
}
