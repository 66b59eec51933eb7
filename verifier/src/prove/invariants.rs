//! Preconditions for the local loops of a unit: those guesses that all their calls establish.

use absem::{Op, Term};
use indexmap::IndexMap;
use normalize::FuncId;

use super::{Attempt, Problem, Prover, Scope, Tier};
use crate::obligations::frames::Frames;

const CANDIDATES: usize = 96;

impl Prover<'_> {
    /// For each loop, those of its `candidates` that hold of its parameters whenever it is entered.
    pub(crate) fn invariants(
        &self,
        frames: &Frames,
        mut candidates: IndexMap<FuncId, Vec<Term>>,
        tier: Tier,
    ) -> IndexMap<FuncId, Term> {
        for guesses in candidates.values_mut() {
            guesses.retain(is_about_values);
            guesses.truncate(CANDIDATES);
        }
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
}

/// An invariant is carried from one activation to the next, so it cannot name a heap node.
fn is_about_values(candidate: &Term) -> bool {
    let is_event = |term: &Term| matches!(term.op(), Op::Call(_, absem::Aspect::Forced, _));
    candidate.has_variables() && !candidate.has_locals() && !candidate.subterms().any(is_event)
}
