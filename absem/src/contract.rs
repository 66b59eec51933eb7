//! A pre- or postcondition as formulas: what it gives when assumed, and what it takes to prove.

use flatcurry_parse::Label;

use crate::logic::{Seed, Substitution, Term};
use crate::summary::Summary;

#[derive(Debug)]
pub struct Contract {
    summary: Summary,
    arity: usize,
}

/// A contract at some arguments.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// Suffices for every choice to give `True` without failing or violating another contract.
    pub valid: Term,
    /// Suffices for no choice to give `False`.
    pub never_false: Term,
    pub parts: Vec<Part>,
}

/// A labelled part of a contract, wherever it is reached.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Part {
    pub label: Label,
    pub valid: Term,
    pub never_false: Term,
}

impl Contract {
    /// From a summary that has variables for its demands.
    pub(crate) fn new(summary: Summary, arity: usize) -> Contract {
        Contract { summary, arity }
    }

    /// Follows if the check has given `True`, and if it was proved. Another `seed` makes other choices.
    pub fn holds(&self, args: &[Term], seed: Seed) -> Term {
        self.instantiate(&self.summary.returns.and(&self.summary.value), args, seed)
    }

    pub fn valid(&self, args: &[Term], seed: Seed) -> Term {
        self.instantiate(&self.validity(), args, seed)
    }

    /// Each labelled part with no regard to what comes before it, which is the stronger claim.
    pub fn parts_alone(&self, args: &[Term], seed: Seed) -> Vec<Term> {
        let parts = self.summary.watched.iter();
        parts.map(|part| self.instantiate(&part.valid, args, seed)).collect()
    }

    /// `evaluated[i]` may be assumed from the point at which the check has evaluated argument `i`.
    pub fn read(&self, args: &[Term], evaluated: &[Term], seed: Seed) -> Reading {
        let args = self.padded(args, evaluated);
        let mut at = Substitution::new(&args, seed);
        let summary = &self.summary;
        let returns = at.apply(&summary.returns);
        let value = at.apply(&summary.value);
        let parts = summary.watched.iter().map(|part| {
            let reach = at.apply(&part.reach);
            let answered = reach.and(&at.apply(&part.evaluated));
            Part {
                label: part.label,
                valid: reach.implies(&at.apply(&part.valid)),
                never_false: answered.implies(&at.apply(&part.value)),
            }
        });
        Reading {
            parts: parts.collect(),
            valid: at.apply(&self.validity()),
            never_false: returns.implies(&value),
        }
    }

    /// Suffices for the check to have some answer, and for each labelled part to have one.
    pub fn answers(&self, args: &[Term], seed: Seed) -> Term {
        self.instantiate(&self.summary.defined.and(&self.summary.safe), args, seed)
    }

    fn validity(&self) -> Term {
        Term::all([&self.summary.defined, &self.summary.safe, &self.summary.value].map(Term::clone))
    }

    fn instantiate(&self, template: &Term, args: &[Term], seed: Seed) -> Term {
        Substitution::new(&self.padded(args, &[]), seed).apply(template)
    }

    fn padded(&self, args: &[Term], evaluated: &[Term]) -> Vec<Term> {
        let mut all = [args, evaluated].concat();
        all.resize(2 * self.arity, Term::bool(true));
        all
    }
}
