//! The axioms about one application. Each holds in every completion.

use crate::call::{Call, Class};
use crate::logic::{Op, Term};
use crate::semantics::Semantics;

/// How the aspects of a call bear on each other, whatever its rule is.
pub fn of_aspects(semantics: &Semantics, call: &Call, is_deterministic: bool) -> Vec<Term> {
    let has_end = Term::bool(!semantics.graph.is_recursive(call.function));
    let mut axioms = vec![has_end.or(&call.defined()).implies(&call.follows_rule())];
    if call.class == Class::Opaque {
        axioms.push(call.defined().implies(&call.returns()));
        if is_deterministic {
            axioms.push(call.defined().implies(&call.result().equals(&call.value())));
        }
        if is_deterministic && semantics.program.sorts.is_flat(call.result_sort) {
            axioms.push(call.returns().implies(&call.defined()));
        }
    }
    axioms
}

/// One unfolding: the call has the value of the function's body, and what that body has.
pub fn of_rule(semantics: &Semantics, call: &Call, is_deterministic: bool) -> Vec<Term> {
    let Some(summary) = semantics.summary(call.function) else { return Vec::new() };
    let mut body = call.activation();
    let mut axioms = vec![
        call.follows_rule().implies(&call.result().equals(&body.apply(&summary.value))),
        call.returns().implies(&body.apply(&summary.returns)),
    ];
    // With a choice in it, the body speaks of one choice, and `defined` of all.
    if is_deterministic && call.class != Class::Total {
        axioms.push(body.apply(&summary.defined).implies(&call.defined()));
    }
    axioms
}

/// One unfolding of one of the logic's own recursive functions.
pub fn of_builtin(semantics: &Semantics, term: &Term) -> Option<Term> {
    Some(term.equals(&semantics.unfolded_builtin(term)?))
}

/// Sizes, counts and code points are never negative.
pub fn of_range(term: &Term) -> Option<Term> {
    matches!(term.op(), Op::Size | Op::Count | Op::Ord).then(|| Term::int(0).le(term))
}
