//! Preconditions for the local loops of a unit: those guesses that all their calls establish.
//!
//! ```text
//! for each call  g ā  of a loop, within the frame of f:    pre_f ∧ I_f ∧ reach  ⊢  I_g(ā)
//! ─────────────────────────────────────────────────────────────────────────────────────── Invariant
//!                           I_g holds whenever g is entered
//! ```
//!
//! The unit's own frame has no invariant. As in Houdini, candidates are dropped until the rest hold.

use absem::{Frame, Term};
use indexmap::IndexMap;
use normalize::FuncId;

use super::axioms::vocabulary;
use super::knowledge::Tier;
use super::problem::{Attempt, Problem, Scope};
use super::prover::Prover;
use super::solve::holds;

/// For each loop among `frames`.
pub(crate) fn candidates(prover: Prover, frames: &[Frame]) -> IndexMap<FuncId, Vec<Term>> {
    let vocabulary_of = |function, topics| {
        vocabulary(prover, &Problem::new(function, Scope::Invariants, Vec::new(), topics))
    };
    prover.guesses.invariants(frames, &vocabulary_of)
}

/// For each loop, those of its `candidates` that hold of its parameters whenever it is entered.
pub(crate) fn invariants(
    prover: Prover,
    frames: &[Frame],
    mut candidates: IndexMap<FuncId, Vec<Term>>,
    tier: Tier,
) -> IndexMap<FuncId, Term> {
    loop {
        let mut is_stable = true;
        for frame in frames {
            for entry in &frame.entries {
                let known =
                    Term::all(candidates.get(&frame.function).into_iter().flatten().cloned());
                let Some(wanted) = candidates.get_mut(&entry.call.function) else { continue };
                let goals =
                    wanted.iter().map(|candidate| candidate.with(entry.call.args())).collect();
                let assumptions = vec![frame.assumed.clone(), known, entry.reach.clone()];
                let problem = Problem::new(frame.function, Scope::Invariants, assumptions, goals);
                let verdicts = holds(prover, &problem, &[Attempt::at(tier, 1)]);
                is_stable &= !verdicts.contains(&false);
                let mut verdicts = verdicts.into_iter();
                wanted.retain(|_| verdicts.next() == Some(true));
            }
        }
        if is_stable {
            return candidates
                .into_iter()
                .map(|(function, kept)| (function, Term::all(kept)))
                .collect();
        }
    }
}
