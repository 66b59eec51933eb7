//! Chooses the inputs of one property, and keeps count of its tests.

use eval::{Code, Io, Machine, Value};
use flatcurry_parse::QName;
use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::plan::{Instance, Method, Plan};
use super::runner::{Outcome, Runner, options};
use super::{Budget, Failure, Input, Tested, equivalence};
use crate::grammar::SortId;
use crate::models::{Models, ROUNDS};
use crate::random::Random;
use crate::term::Term;
use crate::{enumerate, narrowing, print, shrink};

/// The steps of one test, where a property has many.
const TEST_STEPS: u64 = 500_000;
/// The steps that the tests of a property with few inputs share.
const FEW_TESTS_STEPS: u64 = 100_000_000;
/// For each test that is asked for, what all tests of a property may take together.
const FUEL_PER_TEST: u64 = 40_000;
const MIN_FUEL: u64 = 10_000_000;
const SHRINK_FUEL: u64 = 20_000_000;
const NARROWING_FUEL: u64 = 1_000_000;
/// How many inputs are looked at for each test that is asked for. Some repeat, or are discarded.
const INPUTS_PER_TEST: u32 = 10;
/// How many values of `for` are tried on each input, where there are many inputs.
const INNER_TESTS: u32 = 20;

pub(super) struct Tester<'a> {
    plan: &'a Plan<'a>,
    checked: &'a Code,
    unchecked: Option<&'a Code>,
    budget: Budget,
}

impl<'a> Tester<'a> {
    pub(super) fn new(
        plan: &'a Plan<'a>,
        checked: &'a Code,
        unchecked: Option<&'a Code>,
        budget: Budget,
    ) -> Tester<'a> {
        Tester { plan, checked, unchecked, budget }
    }

    /// The counts are those of the first instance. The others get a tenth as many tests.
    pub(super) fn test(&self) -> Tested {
        let mut tested = self.test_at(&self.plan.instances[0], self.budget.tests);
        for instance in &self.plan.instances[1..] {
            if tested.failure.is_none() {
                tested.failure = self.test_at(instance, self.budget.tests.div_ceil(10)).failure;
            }
        }
        tested
    }

    pub(super) fn perform(&self, world: &mut Machine<'_>) -> Tested {
        let mut series = self.series(&self.plan.instances[0], 1);
        series.runner.max_steps = self.steps(FEW_TESTS_STEPS);
        let call = Term::Node(series.runner.instance.grammar.call(), Vec::new());
        match series.runner.perform(&call, world) {
            Outcome::Fails(failure, _) => {
                series.tested.failure = Some((series.input(&call, Vec::new()), failure));
            }
            outcome => series.record(call, outcome),
        }
        series.finish()
    }

    /// Narrowing and the solver know nothing of a user's generators.
    pub(super) fn can_search(&self) -> bool {
        let Instance { grammar, predicate, .. } = &self.plan.instances[0];
        predicate.is_some_and(|(_, arity)| arity > 0 && arity == grammar.arguments().len())
            && !grammar.has_generators()
            && grammar[SortId::CALL].smallest.is_some()
    }

    pub(super) fn search_roots(&self) -> Vec<QName> {
        let Instance { grammar, predicate, .. } = &self.plan.instances[0];
        grammar.operations().chain(predicate.map(|(root, _)| root)).collect()
    }

    /// Looks for an input on which the predicate is `False`, and tests the property on that.
    pub(super) fn search(&self, models: &Models<'_>) -> Option<(Input, Failure)> {
        let instance = &self.plan.instances[0];
        let grammar = instance.grammar.calling(instance.predicate?.0);
        let mut series = self.series(instance, 1);

        let narrowed = narrowing::find(
            &mut series.runner.checked,
            &grammar,
            &self.plan.literals,
            options(0),
            &mut self.steps(NARROWING_FUEL),
            |event| *event == eval::Event::Value(Value::bool(false)),
        );
        let solved = ROUNDS.into_iter().filter_map(|round| models.propose(&grammar, round));
        for call in narrowed.into_iter().chain(solved) {
            series.attempt(call);
            if series.tested.failure.is_some() {
                break;
            }
        }
        series.tested.failure
    }

    fn test_at(&self, instance: &'a Instance, tests: u32) -> Tested {
        let mut series = self.series(instance, tests);
        let grammar = &instance.grammar;
        if grammar[SortId::CALL].smallest.is_none() {
            series.tested.obstacle = Some("a generator gives no value".into());
        } else if let Some(calls) = enumerate::all_calls(grammar, series.max_inputs()) {
            let share = self.steps(FEW_TESTS_STEPS) / calls.len() as u64;
            series.runner.max_steps = series.runner.max_steps.max(share);
            series.fuel = series.fuel.max(2 * self.steps(FEW_TESTS_STEPS));
            series.exhaust(calls);
        } else {
            series.runner.max_tests = INNER_TESTS.min(tests);
            series.small();
            series.random(self.budget.seed);
        }
        series.finish()
    }

    fn series(&self, instance: &'a Instance, tests: u32) -> Series<'a> {
        let machine = |code| Machine::new(code).with_io(Io::discard());
        let runner = Runner {
            plan: self.plan,
            instance,
            checked: machine(self.checked),
            unchecked: if self.plan.is_equivalence() { self.unchecked.map(machine) } else { None },
            max_steps: self.steps(TEST_STEPS),
            max_tests: tests,
            explains: false,
            spent: 0,
        };
        Series {
            runner,
            wanted: tests,
            fuel: self.steps(MIN_FUEL.max(FUEL_PER_TEST * u64::from(tests))),
            tried: FxHashSet::default(),
            admitted: Vec::new(),
            smallest_cut_off: None,
            is_each_complete: true,
            labels: IndexMap::new(),
            tested: Tested::default(),
        }
    }

    fn steps(&self, at_least_effort: u64) -> u64 {
        at_least_effort.saturating_mul(self.budget.effort.into())
    }
}

/// The tests of one instance.
struct Series<'a> {
    runner: Runner<'a>,
    wanted: u32,
    /// The steps for all of them.
    fuel: u64,
    tried: FxHashSet<Term>,
    /// The inputs that passed.
    admitted: Vec<Term>,
    smallest_cut_off: Option<Term>,
    /// Each test so far has run to its end.
    is_each_complete: bool,
    labels: IndexMap<String, u32>,
    tested: Tested,
}

impl Series<'_> {
    fn exhaust(&mut self, calls: Vec<Term>) {
        // Nothing follows for the other types, or from the total values for the partial ones.
        let instance = self.runner.instance;
        let is_everything = instance.entry.assignment.is_empty()
            && !matches!(instance.method, Method::Equivalence { .. });
        for call in calls {
            if self.has_ended() {
                return;
            }
            self.attempt_with_variants(call);
        }
        self.tested.is_exhaustive = is_everything && self.is_each_complete;
    }

    /// Half of the tests are on the smallest inputs.
    fn small(&mut self) {
        let (grammar, literals) = (&self.runner.instance.grammar, &self.runner.plan.literals);
        for call in enumerate::terms(grammar, literals, SortId::CALL).take(self.max_inputs() / 2) {
            let has_had_its_share =
                self.tested.passed >= self.wanted.div_ceil(2) || self.runner.spent > self.fuel / 2;
            if self.has_ended() || has_had_its_share {
                return;
            }
            self.attempt_with_variants(call);
            // If even the smallest inputs take long, fewer tests get more steps each.
            if self.tested.passed == 0 && self.tested.cut_off == 3 {
                self.runner.max_steps = self.fuel / 4;
            }
        }
    }

    fn random(&mut self, seed: u64) {
        let (grammar, literals) = (&self.runner.instance.grammar, &self.runner.plan.literals);
        let mut random = Random::new(grammar, literals, seed);
        for round in 0..self.max_inputs() {
            if self.has_ended() || self.tested.passed >= self.wanted {
                return;
            }
            let Some(call) = random.next(round, &self.admitted) else { continue };
            let cut_off_before = self.tested.cut_off;
            self.attempt_with_variants(call.clone());
            if self.tested.cut_off > cut_off_before {
                random.stay_below(&call);
            }
        }
    }

    fn max_inputs(&self) -> usize {
        self.wanted as usize * INPUTS_PER_TEST as usize
    }

    fn has_ended(&self) -> bool {
        self.tested.failure.is_some() || self.runner.spent > self.fuel
    }

    fn attempt_with_variants(&mut self, call: Term) {
        let partial = match self.runner.instance.method {
            Method::Equivalence { own, .. } => {
                equivalence::partial_inputs(&call, own, &self.runner)
            }
            _ => Vec::new(),
        };
        for call in [call].into_iter().chain(partial) {
            if !self.has_ended() {
                self.attempt(call);
            }
        }
    }

    fn attempt(&mut self, call: Term) {
        if call.size() <= Term::MAX_SIZE && self.tried.insert(call.clone()) {
            let outcome = self.runner.run(&call);
            self.record(call, outcome);
        }
    }

    fn record(&mut self, call: Term, outcome: Outcome) {
        match outcome {
            Outcome::Holds { tests, labels, is_complete } => {
                self.tested.passed += tests;
                self.is_each_complete &= is_complete;
                labels.into_iter().for_each(|label| *self.labels.entry(label).or_default() += 1);
                self.admitted.push(call);
            }
            Outcome::Discarded => self.tested.discarded += 1,
            Outcome::CutOff => {
                self.tested.cut_off += 1;
                self.is_each_complete = false;
                if self.smallest_cut_off.as_ref().is_none_or(|it| call.size() < it.size()) {
                    self.smallest_cut_off = Some(call);
                }
            }
            Outcome::CannotRun(obstacle) => {
                self.tested.obstacle.get_or_insert(obstacle);
                self.is_each_complete = false;
            }
            Outcome::Fails(failure, _) => {
                self.is_each_complete = false;
                self.tested.failure = Some(self.present(call, failure));
            }
        }
    }

    /// Shrinks a failing call, and runs it once more for what the report shows.
    fn present(&mut self, call: Term, failure: Failure) -> (Input, Failure) {
        let runner = &mut self.runner;
        let limit = runner.spent + SHRINK_FUEL;
        let call = shrink::shrink(call, &runner.instance.grammar, |simpler| {
            (runner.spent < limit).then(|| matches!(runner.run(simpler), Outcome::Fails(..)))
        });
        // Showing the values takes steps too.
        runner.explains = true;
        runner.max_steps += TEST_STEPS;
        match runner.run(&call) {
            Outcome::Fails(failure, chosen) => (self.input(&call, chosen), failure),
            _ => (self.input(&call, Vec::new()), failure),
        }
    }

    fn input(&self, call: &Term, chosen: Vec<String>) -> Input {
        let Runner { plan, instance, .. } = self.runner;
        let Instance { entry, grammar, .. } = instance;
        match instance.method {
            Method::Equivalence { own, .. } => {
                let name = plan.property.operation();
                let texts: Vec<_> =
                    call.fields().iter().map(|it| print::text(it, grammar)).collect();
                let call = flatcurry_parse::Text::apply(name, &name.name, &texts[..own]).text;
                Input { call, arguments: texts[own..].iter().map(|it| it.text.clone()).collect() }
            }
            _ => {
                let annotated = print::call(call, entry, grammar, plan.scope);
                let call = annotated.unwrap_or_else(|| print::text(call, grammar).text);
                Input { call, arguments: chosen }
            }
        }
    }

    fn finish(mut self) -> Tested {
        let cut_off = self.smallest_cut_off.as_ref().map(|call| self.input(call, Vec::new()));
        self.labels.sort_by(|_, one, _, other| other.cmp(one));
        Tested {
            smallest_cut_off: cut_off,
            labels: self.labels.into_iter().collect(),
            ..self.tested
        }
    }
}
