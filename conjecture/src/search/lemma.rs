//! A proved formula, prepared for use.
//!
//! `length (xs ++ ys) == length xs + length ys` becomes a rewrite rule. `sorted xs ==> sorted (insert
//! x xs)` has a premise, so it is instantiated wherever one of its *triggers* occurs.

use absem::{Op, Sort, Term};

use super::terms::{Clause, atom, is_constructed, is_variable, order, outermost_applications};
use crate::proof::Source;

pub(super) struct Lemma {
    pub(super) source: Source,
    pub(super) formula: Term,
    /// Of its variables, by their index.
    pub(super) sorts: Vec<Sort>,
    pub(super) usage: Usage,
}

pub(super) enum Usage {
    Rewrite {
        from: Term,
        to: Term,
        is_permutative: bool,
    },
    /// Those of the conclusion come first.
    Triggers(Vec<Term>),
}

impl Lemma {
    /// An equation is read from left to right if it `is_oriented`, and else from heavy to light.
    pub(super) fn new(source: Source, formula: Term, sorts: Vec<Sort>, is_oriented: bool) -> Lemma {
        let clause = Clause::of(&formula);
        let rule = if clause.premises.is_empty() { rule(&formula, is_oriented) } else { None };
        let usage = match rule {
            Some((from, to)) if from.variables().len() == sorts.len() => {
                Usage::Rewrite { is_permutative: from.canonical().0 == to.canonical().0, from, to }
            }
            _ => Usage::triggered_by(&formula),
        };
        Lemma { source, formula, sorts, usage }
    }
}

impl Usage {
    pub(super) fn triggered_by(formula: &Term) -> Usage {
        let mut triggers = outermost_applications(&Clause::of(formula).conclusion);
        triggers.extend(outermost_applications(formula));
        // One that leaves a variable open would match in vain, and bring junk.
        let is_whole = |it: &Term| it.variables().len() == formula.variables().len();
        if triggers.iter().any(|it| is_whole(it) && !it.args().iter().all(is_variable)) {
            triggers.retain(is_whole);
        }
        Usage::Triggers(triggers.into_iter().collect())
    }
}

fn rule(formula: &Term, is_oriented: bool) -> Option<(Term, Term)> {
    let (from, to) = match (formula.op(), formula.args()) {
        (Op::Eq, [left, right]) => {
            let is_lighter = !is_constructed(right) && order(left, right).is_lt();
            let is_backward = !is_oriented && (!left.is_application() || is_lighter);
            if is_backward { (right.clone(), left.clone()) } else { (left.clone(), right.clone()) }
        }
        _ => (atom(formula).0.clone(), Term::bool(atom(formula).1)),
    };
    let is_flat = from.args().iter().all(|arg| arg.args().is_empty());
    // From a flat left side to a larger term, a rule would fire on every call of the function.
    let grows = !is_oriented && is_flat && order(&from, &to).is_lt();
    (from.is_application() && !grows).then_some((from, to))
}
