//! Guesses where a function is total, when it is not so everywhere.

use absem::{Op, Term};
use normalize::FuncId;

use super::Vocabulary;
use super::conjecture::literals;
use super::elements::generalise;
use super::observe::Subject;
use super::rows::separate;
use super::samples::Samples;
use crate::prove::induction::within;
use crate::prove::{Prover, Tier};

impl Prover<'_> {
    /// None for a function that is not recursive: unfolding it tells all.
    pub(crate) fn guess_domains(&self, function: FuncId) -> Vec<Term> {
        if !self.semantics.graph.is_recursive(function) {
            return Vec::new();
        }
        let mut guesses = self.required_of_elements(function);
        guesses.extend(self.seen_to_return(function));
        guesses
    }

    /// What the body asks of its callees, asked of all elements.
    fn required_of_elements(&self, function: FuncId) -> Vec<Term> {
        let Some(summary) = self.semantics.summary(function) else { return Vec::new() };
        let required = summary.defined.replace(&|term| {
            let call = self.semantics.call_in(term).filter(|call| call.defined() == *term)?;
            match self.share_group(function, call.function) {
                true => Some(Term::bool(true)),
                false => Some(within(&self.facts(call.function, Tier::Inferred).domain?, &call)),
            }
        });
        let guesses = generalise(self.semantics, function, &Term::bool(true), &required);
        guesses.into_iter().filter(|guess| matches!(guess.op(), Op::Every(_))).collect()
    }

    fn seen_to_return(&self, function: FuncId) -> Option<Term> {
        let sizes = self
            .semantics
            .parameters(function)
            .into_iter()
            .filter(|it| matches!(it.sort(), absem::Sort::Data(_)));
        let sizes: Vec<Term> = sizes.map(|parameter| parameter.size()).collect();
        let subject = Subject::new(
            self.semantics,
            function,
            &Vocabulary::of(self.semantics, &sizes, &|_| true),
        );
        let mut samples = Samples::draw(self.semantics, &subject, true);
        let (literals, _) = literals(subject.input_tests(), &mut samples);
        let (good, bad) = (samples.returned, samples.all() - samples.returned);
        separate(good, bad, &literals, 2, 1).pop().map(|domain| domain.term)
    }
}
