//! The search for one obligation's counterexample: its sources of inputs, cheapest first.

use contracts_transform::names::{Condition, Role};
use eval::Code;
use rustc_hash::FxHashSet;
use verifier::{Counterexample, Obligation, Subject};

use crate::entry_point::EntryPoint;
use crate::grammar::{Grammar, SortId};
use crate::literals::Literals;
use crate::models::{Models, ROUNDS};
use crate::random::Random;
use crate::scope::Scope;
use crate::term::Term;
use crate::trial::{Trial, Trials};
use crate::{enumerate, print, shrink};

/// Steps for one run of a made-up input, of which there are many.
const SHORT_RUN: u64 = 10_000;
/// Steps for one run of an entry's first call, or of a call that the solver chose.
const LONG_RUN: u64 = 2_000_000;
/// Steps for each source of inputs from the nearest entry. The other entries share as many.
const STAGE_FUEL: u64 = 1_500_000;
const SHRINK_FUEL: u64 = 6_000_000;
/// From how many entries the solver is asked.
const SOLVER_STARTS: usize = 2;
const MAX_SHOWN: usize = 200;

pub(crate) struct Search<'p> {
    pub(crate) target: &'p Obligation,
    pub(crate) scope: &'p Scope<'p>,
    /// The nearest first.
    pub(crate) starts: Vec<Start>,
}

/// An entry, with the grammar of its calls.
pub(crate) struct Start {
    pub(crate) entry: EntryPoint,
    pub(crate) grammar: Grammar,
}

/// A call that violates the obligation, and the steps that it took.
type Found = (Term, u64);

impl Search<'_> {
    pub(crate) fn by_testing(&self, code: &Code, effort: u32) -> Option<Counterexample> {
        let mut trials = Trials::new(code, self.target);
        let literals = self.starts.iter().map(|start| {
            Literals::reached_from(
                [start.entry.name, self.target.operation],
                self.scope.declarations,
            )
        });
        let literals: Vec<Literals> = literals.collect();
        let mut testers: Vec<Tester<'_>> =
            self.starts.iter().zip(&literals).map(Tester::new).collect();
        let fuel = STAGE_FUEL * u64::from(effort);
        for source in [Tester::small, Tester::random, Tester::narrowing, Tester::large] {
            for (rank, tester) in testers.iter_mut().enumerate() {
                trials.fuel = if rank == 0 { fuel } else { fuel / self.starts.len() as u64 };
                let found = source(tester, &mut trials);
                if let Some(found) =
                    found.and_then(|it| self.present(tester.start, it, &mut trials))
                {
                    return Some(found);
                }
            }
        }
        None
    }

    pub(crate) fn by_solving(&self, code: &Code, models: &Models<'_>) -> Option<Counterexample> {
        let mut trials = Trials::new(code, self.target);
        let mut starts = self.starts.iter().filter(|it| it.has_arguments()).take(SOLVER_STARTS);
        starts.find_map(|start| {
            let calls =
                ROUNDS.into_iter().filter_map(|round| models.propose(&start.grammar, round));
            let found = confirm(start, calls, &mut trials)?;
            self.present(start, found, &mut trials)
        })
    }

    /// Shrinks the call, and runs it once more for what the report shows.
    fn present(
        &self,
        start: &Start,
        (call, steps): Found,
        trials: &mut Trials<'_>,
    ) -> Option<Counterexample> {
        let limit = SHORT_RUN.max(2 * steps);
        trials.fuel = SHRINK_FUEL;
        let call = shrink::shrink(call, &start.grammar, |simpler| {
            (trials.fuel > 0)
                .then(|| matches!(trials.run(start, simpler, limit), Trial::Violates { .. }))
        });
        let evidence = trials.evidence(start, &call, limit)?;
        let is_post = self.target.subject == Subject::Post;
        let condition = if is_post { Condition::Post } else { Condition::Pre };
        let notation = &self.scope.declarations.notation;
        let values = notation.reported(condition, self.target.operation, &evidence.arguments);
        let mut arguments: Vec<String> = values.into_iter().map(shortened).collect();
        let result = if is_post { arguments.pop() } else { None };
        let expression = print::call(&call, &start.entry, &start.grammar, self.scope)?;
        let observer = match self.scope.declarations.contract(self.target.operation, Role::Observe)
        {
            Some(observer) if result.is_some() => Some(observer.name.name.to_string()),
            _ => None,
        };
        Some(Counterexample::new(expression, arguments, result, observer, evidence.conjunct))
    }
}

impl Start {
    fn has_arguments(&self) -> bool {
        !self.grammar.arguments().is_empty()
    }
}

/// The first of some proposed calls that does violate the obligation.
fn confirm(
    start: &Start,
    mut calls: impl Iterator<Item = Term>,
    trials: &mut Trials<'_>,
) -> Option<Found> {
    trials.fuel = LONG_RUN;
    calls.find_map(|call| match trials.run(start, &call, trials.fuel.max(SHORT_RUN)) {
        Trial::Violates { steps } => Some((call, steps)),
        Trial::Passes | Trial::Aborts => None,
    })
}

/// Tries inputs on one entry.
struct Tester<'a> {
    start: &'a Start,
    literals: &'a Literals,
    tried: FxHashSet<Term>,
    /// The calls that satisfied the entry's precondition.
    admitted: Vec<Term>,
}

impl<'a> Tester<'a> {
    fn new((start, literals): (&'a Start, &'a Literals)) -> Tester<'a> {
        Tester { start, literals, tried: FxHashSet::default(), admitted: Vec::new() }
    }

    fn small(&mut self, trials: &mut Trials<'_>) -> Option<Found> {
        let mut calls = enumerate::terms(&self.start.grammar, self.literals, SortId::CALL);
        // There may be a long loop that every input must get through, or just this one call.
        let fuel = trials.fuel;
        let mut found = self.attempt(calls.next()?, LONG_RUN, trials);
        trials.fuel = fuel;
        while found.is_none() && trials.fuel > 0 {
            found = self.attempt(calls.next()?, SHORT_RUN, trials);
        }
        found
    }

    fn random(&mut self, trials: &mut Trials<'_>) -> Option<Found> {
        let mut random = Random::new(&self.start.grammar, self.literals, 0);
        let (mut found, mut round) = (None, 0);
        while found.is_none() && trials.fuel > 0 && self.start.has_arguments() {
            let call = random.next(round, &self.admitted);
            round += 1;
            trials.spend(50);
            found = call.and_then(|call| self.attempt(call, SHORT_RUN, trials));
        }
        found
    }

    /// Some contracts hold until a loop has run for longer than the other sources allow it to.
    fn large(&mut self, trials: &mut Trials<'_>) -> Option<Found> {
        let base = self.admitted.iter().min_by_key(|call| call.size())?.clone();
        [1_000, 100_000].into_iter().find_map(|n| {
            let call = base.map(&|it| matches!(it, Term::Int(_)).then(|| Term::Int(n.into())));
            self.attempt(call, trials.fuel, trials)
        })
    }

    fn narrowing(&mut self, trials: &mut Trials<'_>) -> Option<Found> {
        let calls = trials.narrow(self.start, self.literals);
        confirm(self.start, calls.into_iter(), trials)
    }

    fn attempt(&mut self, call: Term, max_steps: u64, trials: &mut Trials<'_>) -> Option<Found> {
        let size = call.size();
        trials.spend(5 * size as u64);
        if size > Term::MAX_SIZE || !self.tried.insert(call.clone()) {
            return None;
        }
        match trials.run(self.start, &call, max_steps) {
            Trial::Violates { steps } => return Some((call, steps)),
            Trial::Passes => self.admitted.push(call),
            Trial::Aborts => {}
        }
        None
    }
}

fn shortened(text: String) -> String {
    match text.char_indices().nth(MAX_SHOWN) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text,
    }
}
