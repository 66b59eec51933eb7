//! The gate through which every conjecture enters the kernel.
//!
//! A guess may be anything. What passes here is well sorted for its place, and says nothing about a
//! run: "this call has been evaluated" may be true wherever an induction looks, and false where its
//! result is used. Whether it is true is for the proof rules to find.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use absem::{Frame, Op, Seed, Semantics, Sort, Substitution, Term};
use conjecture::{Findings, Guesser, Kernel, Vocabulary};
use indexmap::IndexMap;
use normalize::FuncId;

const LEMMAS: usize = 64;
const MEASURES: usize = 8;
const DOMAINS: usize = 8;
const INVARIANTS: usize = 96;

#[derive(Clone, Copy)]
pub(crate) struct Guesses<'a> {
    pub(super) semantics: &'a Semantics<'a>,
    pub(super) guesser: &'a dyn Guesser,
}

impl Guesses<'_> {
    pub(super) fn search(
        &self,
        kernel: &dyn Kernel,
        assumptions: &[Term],
        goals: &[Term],
    ) -> Findings {
        contained(|| self.guesser.search(self.semantics, kernel, assumptions, goals))
    }

    /// Formulas about the parameters, the result after them, and any further variables.
    pub(super) fn lemmas(&self, function: FuncId, vocabulary: &Vocabulary) -> Vec<Term> {
        let program = self.semantics.program;
        let own = [program.parameter_sorts(function), &[program.result_sort(function)]].concat();
        let mut claims = contained(|| self.guesser.lemmas(self.semantics, function, vocabulary));
        claims.retain(|claim| {
            claim.sort() == Sort::Bool
                && !claim.speaks_of_a_run()
                && variable_sorts(claim, &own).is_some()
        });
        // Its unknowns must not be taken for those of the function's body.
        let apart = |claim: &Term| Substitution::new(&[], Seed::of("guess")).apply(claim);
        claims.iter().take(LEMMAS).map(apart).collect()
    }

    pub(super) fn measures(&self, function: FuncId, domain: &Term) -> Vec<Term> {
        let guesses = contained(|| self.guesser.measures(self.semantics, function, domain));
        self.over_parameters(
            function,
            self.without_own_calls(function, guesses),
            Sort::Int,
            MEASURES,
        )
    }

    pub(super) fn termination_domains(&self, function: FuncId) -> Vec<Term> {
        let guesses = contained(|| self.guesser.termination_domains(self.semantics, function));
        self.over_parameters(
            function,
            self.without_own_calls(function, guesses),
            Sort::Bool,
            DOMAINS,
        )
    }

    pub(super) fn value_domains(
        &self,
        function: FuncId,
        has_value: &dyn Fn(FuncId) -> Option<Term>,
    ) -> Vec<Term> {
        let guesses = contained(|| self.guesser.value_domains(self.semantics, function, has_value));
        self.over_parameters(function, guesses, Sort::Bool, DOMAINS)
    }

    /// For each loop. The first frame gets none, since anybody may enter it.
    pub(crate) fn invariants(
        &self,
        frames: &[Frame],
        vocabulary: &dyn Fn(FuncId, Vec<Term>) -> Vocabulary,
    ) -> IndexMap<FuncId, Vec<Term>> {
        let mut all = contained(|| self.guesser.invariants(self.semantics, frames, vocabulary));
        let admitted = |frame: &Frame| {
            let mut guesses = all.swap_remove(&frame.function).unwrap_or_default();
            guesses.retain(Term::has_variables);
            (frame.function, self.over_parameters(frame.function, guesses, Sort::Bool, INVARIANTS))
        };
        frames.iter().skip(1).map(admitted).collect()
    }

    /// Any term will do: it is only unfolded.
    pub(super) fn topics(&self, goals: &[Term]) -> Vec<Term> {
        contained(|| self.guesser.topics(self.semantics, goals))
    }

    /// That a recursion ends must not be argued from its own values.
    fn without_own_calls(&self, function: FuncId, mut guesses: Vec<Term>) -> Vec<Term> {
        let is_foreign = |callee| !self.semantics.share_group(callee, function);
        guesses.retain(|guess| guess.calls_only(&is_foreign));
        guesses
    }

    /// These are carried from one activation to the next, so they cannot name a heap node.
    fn over_parameters(
        &self,
        function: FuncId,
        mut guesses: Vec<Term>,
        sort: Sort,
        limit: usize,
    ) -> Vec<Term> {
        let parameters = self.semantics.program.parameter_sorts(function);
        guesses.retain(|it| it.sort() == sort && it.is_pure() && it.fits(parameters));
        guesses.truncate(limit);
        guesses
    }
}

/// The sort of each variable by its index, if each has only one and the first ones have `given`.
pub(super) fn variable_sorts(term: &Term, given: &[Sort]) -> Option<IndexMap<usize, Sort>> {
    let mut sorts: IndexMap<usize, Sort> = given.iter().copied().enumerate().collect();
    for variable in term.variables() {
        if let Op::Var(index) = *variable.op()
            && *sorts.entry(index).or_insert(variable.sort()) != variable.sort()
        {
            return None;
        }
    }
    Some(sorts)
}

/// A guesser that tries to build an ill-sorted term panics, which must cost the user no more than its
/// guesses. A debug build lets the panic through, so that tests notice.
fn contained<T: Default>(guess: impl FnOnce() -> T) -> T {
    match catch_unwind(AssertUnwindSafe(guess)) {
        Ok(guesses) => guesses,
        Err(panic) if cfg!(debug_assertions) => resume_unwind(panic),
        Err(_) => T::default(),
    }
}
