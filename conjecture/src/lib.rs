//! What nobody wrote down: lemmas, domains, invariants, measures and whole proofs by induction.
//!
//! Invariant: nothing here is trusted. All that a [`Guesser`] returns is plain data, which the
//! verifier checks for its sorts and then proves. A wrong guess costs a proof, never soundness. This
//! crate does no I/O, and reaches a solver only through the [`Kernel`] that it is handed.
//!
//! There are two ways to guess. `search` works back from a goal, as a person would: it tries an
//! induction, and looks for the lemma that the stuck step needs. `observation` works forward from
//! runs of one function, and reports what held in all of them.
//!
//! # Supported surface
//!
//! None: these pages are for contributors. What this crate exports serves the other crates of this
//! workspace, and may change in any release.

mod generator;
mod interpret;
mod measures;
mod observation;
mod proof;
mod sample_set;
mod search;

use std::fmt::Debug;
use std::panic::RefUnwindSafe;

use absem::{Frame, Semantics, Term};
use indexmap::IndexMap;
use normalize::FuncId;

pub use observation::Vocabulary;
pub use proof::{Event, Findings, Kernel, Knowledge, Proof, Source, Step};

/// Every kind of guess. Unless it says otherwise, a term is over the function's parameters.
pub trait Guesser: Debug + Send + Sync + RefUnwindSafe {
    /// Steps that may prove some of `goals` from `assumptions`.
    fn search(
        &self,
        semantics: &Semantics,
        kernel: &dyn Kernel,
        assumptions: &[Term],
        goals: &[Term],
    ) -> Findings;

    /// Claims about the parameters, the result after them, and any further variables.
    fn lemmas(&self, semantics: &Semantics, function: FuncId, vocabulary: &Vocabulary)
    -> Vec<Term>;

    /// Integers that may get smaller in each recursive call within `domain`.
    fn measures(&self, semantics: &Semantics, function: FuncId, domain: &Term) -> Vec<Term>;

    /// Where the recursion may end, if it does not everywhere.
    fn termination_domains(&self, semantics: &Semantics, function: FuncId) -> Vec<Term>;

    /// Where the function may have a value, given where the functions that it calls have one.
    fn value_domains(
        &self,
        semantics: &Semantics,
        function: FuncId,
        has_value: &dyn Fn(FuncId) -> Option<Term>,
    ) -> Vec<Term>;

    /// For each of `frames` but the first, what may hold whenever it is entered. `vocabulary` gives
    /// that of some formulas in a function.
    fn invariants(
        &self,
        semantics: &Semantics,
        frames: &[Frame],
        vocabulary: &dyn Fn(FuncId, Vec<Term>) -> Vocabulary,
    ) -> IndexMap<FuncId, Vec<Term>>;

    /// Terms beyond those in `goals` that are worth unfolding.
    fn topics(&self, semantics: &Semantics, goals: &[Term]) -> Vec<Term>;
}

/// The guesser that curry-pact uses.
#[derive(Debug)]
pub struct Heuristics;

impl Guesser for Heuristics {
    fn search(
        &self,
        semantics: &Semantics,
        kernel: &dyn Kernel,
        assumptions: &[Term],
        goals: &[Term],
    ) -> Findings {
        search::search(semantics, kernel, assumptions, goals)
    }

    fn lemmas(
        &self,
        semantics: &Semantics,
        function: FuncId,
        vocabulary: &Vocabulary,
    ) -> Vec<Term> {
        observation::lemmas(semantics, function, vocabulary)
    }

    fn measures(&self, semantics: &Semantics, function: FuncId, domain: &Term) -> Vec<Term> {
        measures::measures(semantics, function, domain)
    }

    fn termination_domains(&self, semantics: &Semantics, function: FuncId) -> Vec<Term> {
        Vec::from_iter(observation::seen_to_return(semantics, function, false))
    }

    fn value_domains(
        &self,
        semantics: &Semantics,
        function: FuncId,
        has_value: &dyn Fn(FuncId) -> Option<Term>,
    ) -> Vec<Term> {
        let mut domains = observation::required_of_elements(semantics, function, has_value);
        domains.extend(observation::seen_to_return(semantics, function, true));
        domains
    }

    fn invariants(
        &self,
        semantics: &Semantics,
        frames: &[Frame],
        vocabulary: &dyn Fn(FuncId, Vec<Term>) -> Vocabulary,
    ) -> IndexMap<FuncId, Vec<Term>> {
        observation::invariants(semantics, frames, vocabulary)
    }

    fn topics(&self, semantics: &Semantics, goals: &[Term]) -> Vec<Term> {
        observation::of_picked_elements(semantics, goals)
    }
}
