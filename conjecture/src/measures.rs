//! Candidates for a ranking function.
//!
//! For `go low high xs | low > high = …` they are `low`, `high`, `size xs`, and the distances
//! `low - high` and `high - low`, since a guard compares the two.

use absem::{Op, Semantics, Sort, Term};
use indexmap::IndexSet;
use normalize::FuncId;

pub(crate) fn measures(semantics: &Semantics, function: FuncId, domain: &Term) -> Vec<Term> {
    let mut measures = IndexSet::new();
    for parameter in semantics.parameters(function) {
        match parameter.sort() {
            Sort::Data(_) => measures.insert(parameter.size()),
            _ => as_number(&parameter).is_some_and(|number| measures.insert(number)),
        };
    }
    let guards = semantics.recursive_calls(function).map(|site| &site.needed);
    let is_settled = |term: &Term| match term.op() {
        Op::Call(callee, ..) => !semantics.share_group(function, *callee),
        _ => true,
    };
    for test in guards.chain([domain]).flat_map(Term::subterms) {
        let (Op::Le | Op::Eq, [a, b]) = (test.op(), test.args()) else { continue };
        let Some((a, b)) = as_number(a).zip(as_number(b)) else { continue };
        if !test.has_locals() && test.subterms().all(is_settled) {
            let (up, down) = (a.minus(&b), b.minus(&a));
            match test.op() {
                Op::Eq => measures.extend([a.le(&b).ite(&down, &up)]),
                _ => measures.extend([up, down]),
            }
        }
    }
    measures.into_iter().collect()
}

/// An integer, or the code of a character.
pub(crate) fn as_number(term: &Term) -> Option<Term> {
    match term.sort() {
        Sort::Int => Some(term.clone()),
        Sort::Char => Some(term.ord()),
        _ => None,
    }
}
