//! How hard the prover tries on a program.
//!
//! Most of its time goes into guessing lemmas and inductions, and that is not trusted. So most
//! programs of a campaign do without, and try the trusted rules on several times as many operations.

use std::sync::Arc;

use absem::{Frame, Semantics, Term};
use conjecture::{Findings, Guesser, Heuristics, Kernel, Vocabulary};
use indexmap::IndexMap;
use normalize::FuncId;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    /// As `curry-pact` has it by default.
    Full,
    /// Nothing is guessed from samples, and a goal is given up where a search would start.
    Short,
}

impl Effort {
    pub(crate) fn options(self) -> verifier::Options {
        let mut options = verifier::Options::default();
        if self == Effort::Short {
            options.guesser = Arc::new(WithoutSamples);
        }
        options
    }
}

#[derive(Debug)]
struct WithoutSamples;

impl Guesser for WithoutSamples {
    fn search(&self, _: &Semantics, _: &dyn Kernel, _: &[Term], goals: &[Term]) -> Findings {
        Findings { refuted: goals.to_vec(), ..Findings::default() }
    }

    fn lemmas(&self, _: &Semantics, _: FuncId, _: &Vocabulary) -> Vec<Term> {
        Vec::new()
    }

    fn measures(&self, semantics: &Semantics, function: FuncId, domain: &Term) -> Vec<Term> {
        Heuristics.measures(semantics, function, domain)
    }

    fn termination_domains(&self, _: &Semantics, _: FuncId) -> Vec<Term> {
        Vec::new()
    }

    fn value_domains(
        &self,
        _: &Semantics,
        _: FuncId,
        _: &dyn Fn(FuncId) -> Option<Term>,
    ) -> Vec<Term> {
        Vec::new()
    }

    fn invariants(
        &self,
        _: &Semantics,
        _: &[Frame],
        _: &dyn Fn(FuncId, Vec<Term>) -> Vocabulary,
    ) -> IndexMap<FuncId, Vec<Term>> {
        IndexMap::new()
    }

    fn topics(&self, semantics: &Semantics, goals: &[Term]) -> Vec<Term> {
        Heuristics.topics(semantics, goals)
    }
}
