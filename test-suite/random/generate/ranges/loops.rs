//! Loops whose counters run up to an edge, or just past it.

use super::terms::{State, Term, Test, binary};
use super::{LENGTH, Point};
use crate::generate::Generator;
use crate::random::Choose;

const MAX_STEPS: usize = 70;
const MAX_STATES: usize = 12_000;
/// The steps that a loop is allowed if it might otherwise go on too long.
const FUEL: usize = 4;

struct Loop {
    /// For each counter, its first value and its next.
    counters: Vec<[Term; 2]>,
    test: Test,
    /// The body runs before the test.
    tests_last: bool,
    has_fuel: bool,
}

impl Loop {
    /// The states in which the body runs, and those in which the loop ends; if it does, in time.
    fn run(&self, inside: &Point, starts: &[State]) -> Option<[Vec<State>; 2]> {
        let (arithmetic, mut body, mut ends) = (&inside.arithmetic, Vec::new(), Vec::new());
        for outer in starts {
            let with_counters = |state: &State, which: usize| {
                let values =
                    self.counters.iter().map(|terms| arithmetic.value(&terms[which], state));
                outer.iter().copied().map(Some).chain(values).collect::<Option<State>>()
            };
            let (mut next, mut steps) = (with_counters(outer, 0), 0);
            while let Some(state) = next.take() {
                let is_spent = self.has_fuel && steps == FUEL;
                let goes_on =
                    if is_spent { Some(false) } else { arithmetic.holds(&self.test, &state) };
                if self.tests_last || goes_on == Some(true) {
                    body.push(state.clone());
                }
                match goes_on {
                    Some(true) => next = with_counters(&state, 1),
                    Some(false) => ends.push(state),
                    None => {}
                }
                steps += 1;
                if steps > MAX_STEPS || body.len() > MAX_STATES {
                    return None;
                }
            }
        }
        Some([body, ends])
    }
}

impl Generator {
    pub(super) fn counted_loop(&mut self, point: &Point, depth: u32) -> String {
        for attempt in 0..8 {
            let mut plan = self.plan_loop(point);
            plan.has_fuel = attempt > 4 || self.chance(10);
            let names = self.several(plan.counters.len(), |this| this.name("i"));
            let mut inside = point.with_states(Vec::new());
            inside.arithmetic.names.extend(names.iter().cloned());
            if let Some([body, ends]) =
                plan.run(&inside, &point.states).filter(|s| !s[0].is_empty())
            {
                let depth = if self.chance(35) { depth } else { 0 };
                let body = self.unguarded(&inside.with_states(body), depth);
                let after = match self.chance(40) {
                    true => self.probes(&inside.with_states(ends)),
                    false => "()".into(),
                };
                return self.write_loop(&plan, &inside, &names, &body, &after);
            }
        }
        self.probes(point)
    }

    fn plan_loop(&mut self, point: &Point) -> Loop {
        let first = point.arithmetic.names.len();
        let counter = Term::Variable(first);
        let (mark, reach) = (self.pick(&point.landmarks), self.between(2, 7) as i128);
        let (low, high) = match self.below(8) {
            0..=3 => (
                point.constant(self.pick(&[0, 0, 0, 1, -1])),
                point.shifted(LENGTH, self.offset(1)),
            ),
            4 | 5 => {
                (point.constant(mark - reach), point.constant(mark + self.pick(&[0, -1, reach])))
            }
            6 => {
                let start = self.variable(point);
                (start.clone(), point.shifted(start, reach))
            }
            _ => (self.variable(point), self.limit(point)),
        };
        let (stride, is_upward) = (self.pick(&[1, 1, 1, 1, 2, 3]), self.chance(60));
        let step = match self.below(12) {
            0 => binary(if is_upward { "*" } else { "div" }, counter.clone(), point.constant(2)),
            1 => binary(if is_upward { "+" } else { "-" }, counter.clone(), self.variable(point)),
            _ => point.shifted(counter.clone(), if is_upward { stride } else { -stride }),
        };
        let (start, end) = if is_upward { (low, high) } else { (high, low) };
        let mut counters = vec![[start, step]];
        let mut bound = end.clone();
        if self.chance(30) {
            // A second counter, which comes to meet the first or only keeps in step with it.
            let other = Term::Variable(first + 1);
            counters.push([end, point.shifted(other.clone(), self.pick(&[-1, -1, 1, 2]))]);
            bound = if self.chance(50) { other } else { bound };
        }
        let test = match self.below(8) {
            0 => Test::Compare("<>", [counter, bound]),
            1 => self.ordered(point.shifted(counter, stride), bound),
            _ if is_upward => self.ordered(counter, bound),
            _ => self.ordered(bound, counter),
        };
        Loop { counters, test, tests_last: self.chance(20), has_fuel: false }
    }

    fn write_loop(
        &mut self,
        plan: &Loop,
        inside: &Point,
        names: &[String],
        body: &str,
        after: &str,
    ) -> String {
        let arithmetic = &inside.arithmetic;
        let [mut starts, mut steps] = [0, 1].map(|which| {
            plan.counters.iter().map(|terms| arithmetic.term(&terms[which])).collect::<Vec<_>>()
        });
        let (mut names, mut test) = (names.to_vec(), arithmetic.test(&plan.test));
        if plan.has_fuel {
            let fuel = self.name("n");
            test = format!("{fuel} < {FUEL} andalso {test}");
            starts.push("0".into());
            steps.push(format!("{fuel} + 1"));
            names.push(fuel);
        }
        let [names, starts, steps] =
            [names, starts, steps].map(|list| format!("({})", list.join(", ")));
        let name = self.name("loop");
        let (before, within) = if plan.tests_last { (body, "()") } else { ("()", body) };
        if self.chance(70) {
            return format!(
                "(let fun {name} {names} = ({before};\n  \
                 if {test} then ({within}; {name} {steps}) else {after})\n  in {name} {starts} end)"
            );
        }
        format!(
            "(let val {name} = ref {starts}\n  \
             in while (case !{name} of {names} => ({before}; {test}))\n  \
             do (case !{name} of {names} => ({within}; {name} := {steps}));\n  \
             case !{name} of {names} => {after} end)"
        )
    }
}
