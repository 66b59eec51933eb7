//! Guesses where a function terminates or has a value, when it does not everywhere.

use absem::{Op, Term};
use normalize::FuncId;

use super::Vocabulary;
use super::conjecture::literals;
use super::elements::generalise;
use super::observe::Subject;
use super::rows::separate;
use super::samples::{Draw, Samples};

use crate::prove::{Prover, Tier, within};

impl Prover<'_> {
    /// What the body asks of its callees, asked of all elements.
    pub(crate) fn required_of_elements(&self, function: FuncId) -> Vec<Term> {
        let Some(summary) = self.semantics.summary(function) else { return Vec::new() };
        let required = summary.defined.replace(&|term| {
            let call = self.semantics.call_in(term).filter(|call| call.defined() == *term)?;
            match self.share_group(function, call.function) {
                true => Some(Term::bool(true)),
                false => {
                    let facts = self.facts(call.function, Tier::Inferred);
                    Some(within(&facts.domain?.and(&Term::any(facts.defined)), &call))
                }
            }
        });
        let guesses = generalise(self.semantics, function, &Term::bool(true), &required);
        guesses.into_iter().filter(|guess| matches!(guess.op(), Op::Every(_))).collect()
    }

    /// A condition under which the samples return; if `is_strict`, with a value that is known.
    pub(crate) fn seen_to_return(&self, function: FuncId, is_strict: bool) -> Option<Term> {
        let subject =
            Subject::new(self.semantics, function, &Vocabulary::of_sizes(self.semantics, function));
        let mut samples = Samples::draw(self.semantics, &subject, Draw::All { is_strict });
        let (literals, _) = literals(subject.input_tests(), &mut samples);
        let (good, bad) = (samples.recurred, samples.all() - samples.returned);
        separate(good, bad, &literals, 2, 1)
            .pop()
            .map(|domain| domain.term)
            .filter(|it| !it.is_true())
    }
}
