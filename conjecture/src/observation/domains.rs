//! Guesses where a function terminates or has a value, when it does not everywhere.
//!
//! `fac` returns on the samples with `n >= 0` and on no other, so that is its domain. `map fac` asks
//! that of the head of its list, so the guess is that it asks it of every element.

use absem::{Op, Semantics, Term};
use normalize::FuncId;

use super::elements::generalise;
use super::lemmas::literals;
use super::observe::Subject;
use super::samples::{Draw, Samples};
use super::vocabulary::Vocabulary;
use crate::sample_set::separate;

/// What the body asks of its callees, asked of all elements.
pub(crate) fn required_of_elements(
    semantics: &Semantics,
    function: FuncId,
    has_value: &dyn Fn(FuncId) -> Option<Term>,
) -> Vec<Term> {
    let Some(summary) = semantics.summary(function) else { return Vec::new() };
    let required = summary.defined.replace(&|term| {
        let call = semantics.call_in(term).filter(|call| call.defined() == *term)?;
        match semantics.share_group(function, call.function) {
            true => Some(Term::bool(true)),
            false => Some(has_value(call.function)?.with(call.args())),
        }
    });
    let guesses = generalise(semantics, function, &Term::bool(true), &required);
    guesses.into_iter().filter(|guess| matches!(guess.op(), Op::Every(_))).collect()
}

/// A condition under which the samples return; if `is_strict`, with a value that is known.
pub(crate) fn seen_to_return(
    semantics: &Semantics,
    function: FuncId,
    is_strict: bool,
) -> Option<Term> {
    let subject = Subject::new(semantics, function, &Vocabulary::of_sizes(semantics, function));
    let mut samples = Samples::draw(semantics, &subject, Draw::All { is_strict });
    let (literals, _) = literals(subject.input_tests(), &mut samples);
    let (good, bad) = (samples.recurred, samples.all() - samples.returned);
    let domain = separate(good, bad, &literals, 2, 1).pop();
    domain.map(|domain| domain.term).filter(|it| !it.is_true())
}
