//! Whether a contract can call an operation without running into another check.
//!
//! Removing such a contract would hide the inner violation from every run.

use absem::Seed;
use normalize::FuncId;

use super::knowledge::Tier;
use super::problem::{Problem, Scope};
use super::prover::Prover;
use super::solve::holds;

/// Whether the checks of the function's own calls pass, and its postcondition, supposing the same of
/// its recursive group: the first check to fail in a run would contradict that.
pub(super) fn passes(prover: Prover, function: FuncId) -> bool {
    let semantics = prover.semantics;
    let Some(summary) = semantics.summary(function) else { return false };
    let mut goals = vec![summary.safe.clone()];
    let mut assumptions = vec![semantics.precondition(function)];
    if let Some(post) = semantics.post(function) {
        let args = semantics.parameters_and(function, &summary.value);
        goals.push(summary.evaluated.implies(&post.valid(&args, Seed::of("goal"))));
        assumptions.extend(prover.established.facts(function, Tier::Searched).of_body(&args));
    }
    let problem = Problem::new(function, Scope::Safety, assumptions, goals);
    !holds(prover, &problem, &prover.ladder()).contains(&false)
}
