//! Preconditions for the local loops of a unit: those candidates that all their calls establish.

use absem::{Op, Seed, Term};
use indexmap::{IndexMap, IndexSet};
use normalize::FuncId;

use super::elements::generalise;
use super::observe::Subject;
use super::property::in_terms_of;
use crate::obligations::frames::{Frame, Frames};

use crate::prove::{Attempt, Problem, Prover, Scope, Tier, without_safety};

const CANDIDATES: usize = 96;

impl Prover<'_> {
    /// For each loop, what holds of its parameters whenever it is entered.
    pub(crate) fn invariants(&self, frames: &Frames, tier: Tier) -> IndexMap<FuncId, Term> {
        let mut candidates: IndexMap<FuncId, Vec<Term>> =
            frames.loops().map(|frame| (frame.function, self.candidates(frames, frame))).collect();
        let attempts = [Attempt { tier, depth: 1 }];
        let mut is_stable = false;
        while !std::mem::replace(&mut is_stable, true) {
            for (frame, entry) in frames.entries() {
                let known =
                    Term::all(candidates.get(&frame.function).into_iter().flatten().cloned());
                let Some(wanted) = candidates.get_mut(&entry.call.function) else { continue };
                let goals =
                    wanted.iter().map(|candidate| candidate.with(&entry.call.args)).collect();
                let assumptions = vec![frame.assumed.clone(), known, entry.reach.clone()];
                let problem = Problem::new(frame.function, Scope::Invariants, assumptions, goals);
                let mut holds = self.holds(&problem, &attempts).into_iter();
                let before = wanted.len();
                wanted.retain(|_| holds.next() == Some(true));
                is_stable &= wanted.len() == before;
            }
        }
        candidates.into_iter().map(|(function, kept)| (function, Term::all(kept))).collect()
    }

    fn candidates(&self, frames: &Frames, frame: &Frame) -> Vec<Term> {
        let mut candidates = IndexSet::new();
        let mut topics = Vec::new();
        for site in &frame.calls {
            let Some(pre) = self.semantics.pre(site.call.function) else { continue };
            let valid = without_safety(&pre.valid(&site.call.args, Seed::of("candidate")));
            for goal in [valid.clone()].into_iter().chain(valid.conjuncts()) {
                candidates.extend(generalise(self.semantics, frame.function, &site.reach, &goal));
            }
            topics.push(valid);
        }
        for (caller, entry) in
            frames.entries().filter(|(_, entry)| entry.call.function == frame.function)
        {
            let known = caller.assumed.and(&entry.reach);
            candidates.extend(
                known.conjuncts().iter().filter_map(|fact| in_terms_of(fact, &entry.call.args)),
            );
            topics.push(known);
        }
        let topics = Problem::new(frame.function, Scope::Invariants, Vec::new(), topics);
        let subject = Subject::new(self.semantics, frame.function, &self.vocabulary(&topics))
            .without_ghosts();
        candidates.extend(subject.input_tests().into_iter().flat_map(|test| [test.not(), test]));
        candidates.into_iter().filter(is_about_values).take(CANDIDATES).collect()
    }
}

/// An invariant is carried from one activation to the next, so it cannot name a heap node.
fn is_about_values(candidate: &Term) -> bool {
    let is_event = |term: &Term| matches!(term.op(), Op::Call(_, absem::Aspect::Forced, _));
    candidate.has_variables() && !candidate.has_locals() && !candidate.subterms().any(is_event)
}
