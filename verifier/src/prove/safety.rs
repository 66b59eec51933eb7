//! Whether a contract can call an operation without running into another check.
//!
//! Removing such a contract would hide the inner violation from every run.

use absem::{Seed, Term};
use normalize::FuncId;

use super::knowledge::Tier;
use super::problem::{Attempt, Problem, Scope};
use super::prover::Prover;
use super::solve::holds;

/// Whether the checks of the function's own calls pass, and its postcondition, supposing the same of
/// its recursive group: the first check to fail in a run would contradict that.
pub(super) fn passes(prover: Prover, function: FuncId) -> bool {
    let semantics = prover.semantics;
    let Some(summary) = semantics.summary(function) else { return false };
    let mut assumptions = vec![semantics.precondition(function)];
    let is_valid = |assumptions: &[Term], goal: Term, attempts: &[Attempt]| {
        let problem = Problem::new(function, Scope::Safety, assumptions.to_vec(), vec![goal]);
        holds(prover, &problem, attempts) == [true]
    };
    let mut attempts = prover.attempts(Tier::Syntactic..=Tier::Observed);
    let Some(post) = semantics.post(function) else {
        return is_valid(&assumptions, summary.safe.clone(), &attempts);
    };
    let args = semantics.parameters_and(function, &summary.value);
    assumptions.extend(prover.established.facts(function, Tier::Searched).of_body(&args));
    if !is_valid(&assumptions, summary.safe.clone(), &attempts) {
        return false;
    }
    // The facts have had a search for the postcondition.
    attempts.retain(|attempt| !attempt.searches && attempt.depth < 3);
    is_valid(
        &assumptions,
        summary.evaluated.implies(&post.valid(&args, Seed::of("goal"))),
        &attempts,
    )
}
