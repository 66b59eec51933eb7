//! Statements about all finite arguments of one function, such as a user's property.

use absem::{Mode, Term};
use normalize::FuncId;

use super::knowledge::Tier;
use super::problem::{Problem, Scope};
use super::prover::Prover;
use super::solve::holds;

pub(crate) fn is_deterministic(prover: Prover, function: FuncId) -> bool {
    prover.established.facts(function, Tier::Proved).is_deterministic
}

/// Whether it has a value, and meets no failing check on the way.
pub(crate) fn has_value(prover: Prover, function: FuncId) -> bool {
    let Some(summary) = prover.semantics.summary(function) else { return false };
    is_valid(prover, function, vec![summary.defined.clone(), summary.safe.clone()])
}

/// Whether it has exactly one value, which is `True`, and meets no failing check on the way.
pub(crate) fn is_always_true(prover: Prover, claim: FuncId) -> bool {
    let Some(summary) = prover.semantics.summary(claim) else { return false };
    summary.value.sort() == absem::Sort::Bool
        && is_deterministic(prover, claim)
        && is_valid(prover, claim, vec![summary.defined.and(&summary.value)])
        && is_valid(prover, claim, vec![summary.safe.clone()])
}

/// Whether all of `goals` hold for all values of their variables.
pub(crate) fn is_valid(prover: Prover, subject: FuncId, goals: Vec<Term>) -> bool {
    let problem = Problem {
        mode: Mode::Unchecked,
        ..Problem::new(subject, Scope::Obligation, Vec::new(), goals)
    };
    !holds(prover, &problem, &prover.ladder()).contains(&false)
}
