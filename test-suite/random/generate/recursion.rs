//! Groups of recursive functions. Each takes a measure, and passes on a smaller one.

use super::Generator;
use super::types::{Former, INT, Ty, product};
use super::values::Field;
use crate::random::Choose;
use crate::sketch::{removable, replaceable};

#[derive(Clone)]
struct Member {
    name: String,
    parameters: Vec<Ty>,
    curried: bool,
    /// The members are clauses of one function, and this constructor selects this one.
    state: Option<&'static str>,
}

#[derive(Clone, Copy, PartialEq)]
enum Style {
    TailCalls,
    /// The result of the call goes straight into a constructor.
    Building,
    /// The result of one call is used freely.
    Linear,
    /// So are the results of two.
    Branching,
}

#[derive(Clone)]
enum Measure {
    Count,
    /// A count in the thousands. Nothing but the base case ends the descent.
    Depth,
    /// With the type of the elements.
    List(Ty),
    /// A pair of lists, as in a merge.
    Lists(Ty),
}

#[derive(Clone)]
struct Group<'a> {
    members: Vec<Member>,
    result: &'a Ty,
    style: Style,
    measure: Measure,
    /// The measures that a call from the rule being written may pass.
    smaller: Vec<String>,
    /// The position in the scope of that rule's first variable.
    first: usize,
}

impl Member {
    fn applied_to(&self, measure: &str, operands: &[String]) -> String {
        format!("{} {}", self.name, self.arguments(measure, operands))
    }

    fn arguments(&self, measure: &str, operands: &[String]) -> String {
        let all = [&[measure.to_string()], operands].concat();
        match self.state {
            Some(state) => format!("({state} {})", product(Former::Tuple, &all, "")),
            None if self.curried => all.join(" "),
            None => product(Former::Tuple, &all, ""),
        }
    }
}

impl Generator {
    pub(super) fn local_recursion(&mut self, ty: &Ty, size: i32) -> Option<String> {
        (size > 3 && self.scope.level > 0).then(|| {
            let (style, count) = (self.style(ty), self.count(4));
            self.recursion(ty, style, Measure::Count, &count, size)
        })
    }

    pub(super) fn linear_recursion(&mut self, ty: &Ty, size: i32) -> Option<String> {
        (size > 3 && self.scope.level > 0).then(|| {
            let count = self.count(9);
            self.recursion(ty, Style::Linear, Measure::Count, &count, size)
        })
    }

    /// Recursion on the shape of a list or two.
    pub(super) fn over_list(&mut self, ty: &Ty, size: i32) -> Option<String> {
        (size > 3 && self.scope.level > 0).then(|| {
            let is_own = ty.is(Former::List) && self.chance(70);
            let element = if is_own { ty.parts()[0].clone() } else { self.element_type() };
            let list = self.source(&element);
            self.list_recursion(ty, &element, list)
        })
    }

    pub(super) fn list_recursion(&mut self, ty: &Ty, element: &Ty, mut list: String) -> String {
        let mut measure = Measure::List(element.clone());
        if self.chance(25) {
            list = format!("({list}, {})", self.source(element));
            measure = Measure::Lists(element.clone());
        }
        let style = Some(self.style(ty)).filter(|style| *style != Style::Branching);
        let size = self.pick(&[3, 3, 8]);
        self.recursion(ty, style.unwrap_or(Style::Linear), measure, &list, size)
    }

    /// Gives its type too. Nothing in scope is large, so each step takes a bounded time.
    pub(super) fn deep_recursion(&mut self) -> (String, Ty) {
        self.nested(|this| {
            this.scope.values.clear();
            this.scope.level = 1;
            this.scope.pool = this.several(3, Self::scalar_type);
            let (result, most) = match this.below(4) {
                0 => (Former::List.of(&this.usual_type()), this.between(250, 600)),
                1 => (Ty::tuple(this.several(2, Self::usual_type)), this.between(1000, 5000)),
                _ => (this.usual_type(), this.pick(&[1024, 4100, 17000])),
            };
            let builds = result.is(Former::List) && this.chance(50);
            let style = if builds { Style::Building } else { Style::Linear };
            let depth = format!("(depth ({}, {most}))", this.seed_expression());
            (this.recursion(&result, style, Measure::Depth, &depth, 6), result)
        })
    }

    /// A recursive group, and then a function `name` that starts it. Gives the latter's type too.
    pub(super) fn recursive_function(
        &mut self,
        name: &str,
        result: &Ty,
        size: i32,
    ) -> (String, Ty) {
        let (mut style, mut measure, mut types) = (self.style(result), Measure::Count, Vec::new());
        let (list, mut start) = (self.name("x"), self.count(4));
        let mut names = Vec::new();
        if self.chance(50) {
            let element = self.element_type();
            types.push(Former::List.of(&element));
            (measure, start) = (Measure::List(element), format!("(short {list})"));
            names.push(list);
            style = if style == Style::Branching { Style::Linear } else { style };
        }
        let (declaration, mut members) = self.recursive_group(result, style, measure, size);
        let entry = members.swap_remove(0);
        let operands = self.several(entry.parameters.len(), |this| this.name("x"));
        let (call, names) = (entry.applied_to(&start, &operands), [names, operands].concat());
        let text = format!("{declaration}fun {name} ({}) = {call}\n", names.join(", "));
        (text, Ty::arrow(&Ty::tuple([types, entry.parameters].concat()), result, self.scope.level))
    }

    fn count(&mut self, most: usize) -> String {
        match self.chance(30) {
            true => self.between(1, most).to_string(),
            false => format!("(below ({}, 0w{}))", self.seed_expression(), most + 1),
        }
    }

    fn style(&mut self, result: &Ty) -> Style {
        match self.below(10) {
            0..=4 if !self.wrappers(result).is_empty() => Style::Building,
            0 | 1 | 9 => Style::Branching,
            2 | 3 | 8 => Style::Linear,
            _ => Style::TailCalls,
        }
    }

    /// Starting at either of two members makes a loop with two entries.
    fn recursion(
        &mut self,
        ty: &Ty,
        style: Style,
        measure: Measure,
        at: &str,
        size: i32,
    ) -> String {
        let (declaration, members) = self.recursive_group(ty, style, measure, size);
        let start = self.name("n");
        let mut arguments =
            |member: &Member| member.arguments(&start, &self.exprs(&member.parameters, size / 3));
        let call = if let [first, .., last] = &members[..] {
            let (yes, no, test) = (arguments(first), arguments(last), self.condition(1));
            match first.state {
                Some(_) => format!("{} (if {test} then {yes} else {no})", first.name),
                None => format!("if {test} then {} {yes} else {} {no}", first.name, last.name),
            }
        } else {
            format!("{} {}", members[0].name, arguments(&members[0]))
        };
        format!("(let {declaration} val {start} = {at} in {call} end)")
    }

    fn recursive_group(
        &mut self,
        result: &Ty,
        style: Style,
        measure: Measure,
        size: i32,
    ) -> (String, Vec<Member>) {
        let (most_members, most_parameters) = match (style, &measure) {
            (Style::TailCalls, Measure::Count) => (3, self.pick(&[2, 2, 4, 14])),
            _ => (self.pick(&[1, 1, 1, 2]), 2),
        };
        let mut members = self.some(1, most_members, |this| {
            let mut parameters = this.some(0, most_parameters, Self::usual_type);
            // An accumulator, without which a loop has little to return.
            if style == Style::TailCalls {
                parameters.push(result.clone());
            }
            Member { name: this.name("go"), parameters, curried: this.chance(30), state: None }
        });
        let is_machine = members.len() > 1 && self.chance(40);
        if is_machine {
            let name = self.name("machine");
            for (member, state) in members.iter_mut().zip(["First", "Second", "Third"]) {
                (member.name, member.state) = (name.clone(), Some(state));
            }
        }
        let first = self.scope.values.len();
        let group = Group { members, result, style, measure, smaller: Vec::new(), first };
        let size = size / group.members.len() as i32;
        let clause = |member: &Member| self.repeated(|this| this.clause(&group, member, size));
        let clauses: Vec<String> = group.members.iter().map(clause).collect();
        let separator = if is_machine { "\n  | " } else { "\nand " };
        (format!("fun {}\n", clauses.join(separator)), group.members)
    }

    fn clause(&mut self, group: &Group, member: &Member, size: i32) -> String {
        let parameter = |ty: &Ty| format!("({} : {ty})", self.irrefutable(ty));
        let parameters: Vec<String> = member.parameters.iter().map(parameter).collect();
        let (measure, body) = match &group.measure {
            Measure::Count | Measure::Depth => {
                let (count, base) = (self.name("n"), self.base(group));
                self.declare(&count, &INT);
                let step = self.rule(group, vec![format!("({count} - 1)")], size);
                let body = match self.chance(50) {
                    true => format!("if {count} <= 0 then {base} else {step}"),
                    false => format!("case {count} of 0 => {base} | _ => {step}"),
                };
                (count, body)
            }
            Measure::List(element) => self.on_list(group, element, size),
            Measure::Lists(element) => self.on_lists(group, element, size),
        };
        format!("{} : {} =\n  ({body})", member.applied_to(&measure, &parameters), group.result)
    }

    fn base(&mut self, group: &Group) -> String {
        let is_own = |value: &&super::Binding| value.ty == *group.result;
        let own = self.scope.values[group.first..].iter().rfind(is_own).map(|v| v.name.clone());
        let value = own.filter(|_| self.chance(85)).unwrap_or_else(|| self.expr(group.result, 0));
        if self.scope.quiet || self.chance(80) {
            return value;
        }
        format!("(if {} then raise {} else {value})", self.rarely(), self.expr(&Ty::Exn, -1))
    }

    /// Gives the pattern for the measure, and the body. The rules take up to three elements.
    fn on_list(&mut self, group: &Group, element: &Ty, size: i32) -> (String, String) {
        let (ty, mut rules) = (Former::List.of(element), String::new());
        let (list, widest) = (self.name("x"), self.pick(&[1, 1, 1, 2, 2, 3]));
        for width in (1..=widest).rev().filter(|width| *width == widest || *width == 1) {
            rules += &self.nested(|this| {
                let heads = this.several(width, |this| this.bind(element));
                let rest = this.bind_short(&ty);
                let (mut pattern, mut smaller) = (rest.clone(), vec![rest.clone()]);
                for head in heads[1..].iter().rev() {
                    let tail = this.bind_short(&ty);
                    smaller.extend([tail.clone(), format!("({head} :: {rest})")]);
                    pattern = format!("({tail} as {head} :: {pattern})");
                }
                format!("{} :: {pattern} => {}\n  | ", heads[0], this.rule(group, smaller, size))
            });
        }
        let single = self.chance(25).then(|| {
            self.nested(|this| {
                let only = this.bind(element);
                format!("[{only}] => {}\n  | ", this.dependent(group.result, group.first, 2))
            })
        });
        let (single, base) = (removable(&single.unwrap_or_default()), self.base(group));
        (format!("({list} : {ty})"), format!("case {list} of {single}{rules}[] => {base}"))
    }

    fn on_lists(&mut self, group: &Group, element: &Ty, size: i32) -> (String, String) {
        let ty = Former::List.of(element);
        let [xs, ys] = [(); 2].map(|()| self.bind_short(&ty));
        let base = self.base(group);
        let [x, y] = [(); 2].map(|()| self.bind(element));
        let [xt, yt] = [(); 2].map(|()| self.bind_short(&ty));
        let again = format!("{x} :: {xt}");
        let pairs = [(&xt, &ys), (&xs, &yt), (&xt, &yt), (&ys, &xt), (&again, &yt)];
        let smaller = pairs.map(|(a, b)| format!("({a}, {b})")).into();
        let step = self.rule(group, smaller, size.max(5));
        let body =
            format!("case ({xs}, {ys}) of ({x} :: {xt}, {y} :: {yt}) => {step}\n  | _ => {base}");
        (format!("({xs} : {ty}, {ys} : {ty})"), body)
    }

    fn rule(&mut self, group: &Group, smaller: Vec<String>, size: i32) -> String {
        let group = Group { smaller, ..group.clone() };
        self.marked(&mut |this| this.step(&group, size))
    }

    fn step(&mut self, group: &Group, size: i32) -> String {
        let tail = &mut |this: &mut Self, size| this.step(group, size);
        let is_deep = matches!(group.measure, Measure::Depth);
        let text = match self.below(if size > 2 && !is_deep { 9 } else { 1 }) {
            0 if group.style == Style::Linear && size > 2 && self.chance(40) => {
                let test = self.dependent(&Ty::Bool, group.first, 1);
                format!("(if {test} then {} else {})", tail(self, size / 2), tail(self, size / 2))
            }
            1 | 2 => self.branch(size, tail),
            3 => self.case(size, tail),
            4 => self.block(size, tail),
            5 => self.sequence(size, tail),
            6 if self.chance(60) => {
                let (test, exit) = (self.rarely(), self.base(group));
                format!("(if {test} then {exit} else {})", self.step(group, size - 2))
            }
            _ => match group.style {
                Style::Building if self.chance(80) => self.building(group, size),
                Style::Linear if is_deep || self.chance(90) => self.returning(group, 1, size),
                Style::Branching => self.returning(group, 2, size),
                _ => self.recursive_call(group, size),
            },
        };
        replaceable(&text, &self.simplest(group.result))
    }

    fn recursive_call(&mut self, group: &Group, size: i32) -> String {
        let member = self.pick(&group.members);
        let share = size / member.parameters.len().max(1) as i32;
        let operand = |ty: &Ty| match self.below(4) {
            0 | 1 if ty.is(Former::List) && self.is_closed(ty) => {
                format!("({} :: {})", self.expr(&ty.parts()[0], 0), self.expr(ty, 0))
            }
            0 if member.parameters.len() < 4 => self.dependent(ty, group.first, share),
            _ => self.expr(ty, share - 1),
        };
        let operands: Vec<String> = member.parameters.iter().map(operand).collect();
        format!("({})", member.applied_to(&self.pick(&group.smaller), &operands))
    }

    /// The constructors of `ty` that hold a `ty` directly, with the types of their fields.
    fn wrappers(&self, ty: &Ty) -> Vec<(String, Vec<Ty>)> {
        let wrapper = |(name, argument): (String, Option<Ty>)| {
            Some((name, argument?.fields().to_vec())).filter(|(_, fields)| fields.contains(ty))
        };
        if *ty == Ty::Exn {
            return Vec::new();
        }
        self.constructors(ty).into_iter().filter_map(wrapper).collect()
    }

    fn building(&mut self, group: &Group, size: i32) -> String {
        let mut text = self.recursive_call(group, size / 2);
        for _ in 0..self.pick(&[1, 1, 1, 2, 3]) {
            let (name, types) = self.pick(&self.wrappers(group.result));
            let holes: Vec<usize> =
                (0..types.len()).filter(|i| types[*i] == *group.result).collect();
            let mut fields = self.fields_of(&types, size / 2);
            fields[self.pick(&holes)] = Field::Value(text);
            text = self.assemble(&name, Former::Tuple, fields);
        }
        text
    }

    /// Makes calls and goes on afterwards, with values from before them.
    fn returning(&mut self, group: &Group, calls: usize, size: i32) -> String {
        let result = group.result;
        if calls == 1 && result.is_number() && self.chance(35) {
            let (call, other) = (self.recursive_call(group, size / 2), self.expr(result, size / 4));
            return self.combination(result, call, other);
        }
        if calls == 1 && self.chance(40) {
            return self.forgetful(group, size);
        }
        self.nested(|this| {
            let (first, mut declarations) = (this.scope.values.len(), String::new());
            for ty in this.some(0, 2, Self::usual_type) {
                let value = this.dependent(&ty, group.first, size / 4);
                declarations += &format!("val {} : {ty} = {value}\n  ", this.bind(&ty));
            }
            declarations += &this.perhaps_effect(size / 4);
            let mut call = this.recursive_call(group, size / 3);
            for index in 0..calls {
                // The same call twice invites sharing.
                if index > 0 && this.chance(60) {
                    call = this.recursive_call(group, size / 3);
                }
                let guard = this.chance(25).then(|| {
                    let (partial, pattern) = (this.chance(50), this.name("e"));
                    let value = this.dependent(result, group.first, 1);
                    let again = format!("if {} then raise {pattern} else ", this.rarely());
                    let again = if partial { again } else { String::new() };
                    removable(&format!(" handle {pattern} => {again}{value}"))
                });
                let (name, guard) = (this.bind(result), guard.unwrap_or_default());
                declarations += &format!("val {name} = {call}{guard}\n  ");
            }
            declarations += &this.perhaps_effect(size / 4);
            let mut body = this.marked(&mut |this| this.dependent(result, first, size / 2));
            if !this.scope.quiet && this.chance(25) {
                let (test, exception) = (this.rarely(), this.expr(&Ty::Exn, -1));
                body = format!("if {test} then raise {exception} else {body}");
            }
            format!("(let {declarations}in {body} end)")
        })
    }

    /// Makes a call, after which at most one earlier value is needed. That takes no stack.
    fn forgetful(&mut self, group: &Group, size: i32) -> String {
        let (before, call) = (self.perhaps_effect(2), self.recursive_call(group, size / 2));
        self.nested(|this| {
            let kept = this.pick_recent(this.observable(group.first)).filter(|_| this.chance(35));
            this.scope.values = Vec::from_iter(kept);
            let guard =
                this.chance(25).then(|| format!(" handle _ => {}", this.expr(group.result, 0)));
            let guard = removable(&guard.unwrap_or_default());
            let (name, mut after) = (this.bind(group.result), this.perhaps_effect(2));
            if !this.scope.quiet && this.chance(40) {
                let seed = this.seed_of(&this.observable(0));
                after += &removable(&format!(
                    "val () = if below ({seed}, 0w3) = 0 then raise Div else ()\n  "
                ));
            }
            let body = this.dependent(group.result, 0, 2);
            format!("(let {before}val {name} = {call}{guard}\n  {after}in {body} end)")
        })
    }

    fn perhaps_effect(&mut self, size: i32) -> String {
        match !self.scope.quiet && self.chance(30) {
            true => removable(&format!("val () = {}\n  ", self.effect(size))),
            false => String::new(),
        }
    }
}
