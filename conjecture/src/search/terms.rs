//! Small facts about terms that all tactics need.

use std::cmp::Ordering;

use absem::{Op, Term};
use indexmap::IndexSet;

/// A term is a graph, so it is weighed only up to this.
const HEAVIEST: u32 = 400;

/// A formula, read as an implication.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Clause {
    pub(super) premises: Vec<Term>,
    pub(super) conclusion: Term,
}

impl Clause {
    pub(super) fn of(formula: &Term) -> Clause {
        let (mut premises, mut conclusion) = (Vec::new(), formula.clone());
        loop {
            let alternatives = match (conclusion.op(), conclusion.args()) {
                (Op::Or, alternatives) => alternatives.to_vec(),
                (Op::Not, [all]) if *all.op() == Op::And => {
                    all.args().iter().map(Term::not).collect()
                }
                _ => return Clause { premises, conclusion },
            };
            let Some((last, others)) = alternatives.split_last() else { continue };
            premises.extend(others.iter().flat_map(|other| other.not().conjuncts()));
            conclusion = last.clone();
        }
    }

    pub(super) fn formula(&self) -> Term {
        Term::all(self.premises.iter().cloned()).implies(&self.conclusion)
    }

    pub(super) fn map(&self, change: impl Fn(&Term) -> Term) -> Clause {
        let premises = self.premises.iter().flat_map(|premise| change(premise).conjuncts());
        Clause { premises: premises.collect(), conclusion: change(&self.conclusion) }
    }
}

/// The same operation on variables, numbered from 0.
pub(super) fn on_variables(term: &Term) -> Term {
    term.rebuilt(term.args().iter().enumerate().map(|(at, it)| Term::var(at, it.sort())).collect())
}

pub(super) fn replaced(term: &Term, from: &Term, to: &Term) -> Term {
    term.replace(&|part| (part == from).then(|| to.clone()))
}

pub(super) fn is_variable(term: &Term) -> bool {
    matches!(term.op(), Op::Var(_))
}

pub(super) fn is_constructed(term: &Term) -> bool {
    matches!(term.op(), Op::Cons(_)) || term.is_literal()
}

/// The atom of a literal, and whether the literal asserts it.
pub(super) fn atom(literal: &Term) -> (&Term, bool) {
    if *literal.op() == Op::Not { (&literal.args()[0], false) } else { (literal, true) }
}

/// `term` without the field selections around it.
pub(super) fn selected_from(mut term: &Term) -> &Term {
    while let Op::Field(..) = term.op() {
        term = &term.args()[0];
    }
    term
}

/// The applications in `terms`, outer ones first.
pub(super) fn applications<'t>(terms: impl IntoIterator<Item = &'t Term>) -> IndexSet<Term> {
    terms.into_iter().flat_map(Term::subterms).filter(|it| it.is_application()).cloned().collect()
}

/// Those that are within no other.
pub(super) fn outermost_applications(term: &Term) -> IndexSet<Term> {
    let (mut found, mut pending, mut seen) = (IndexSet::new(), vec![term], IndexSet::new());
    while let Some(next) = pending.pop() {
        if next.is_application() {
            found.insert(next.clone());
        } else if seen.insert(next) {
            pending.extend(next.args().iter().rev());
        }
    }
    found
}

/// The number of nodes of the term as a tree.
pub(super) fn weight(term: &Term) -> usize {
    term.weight().min(HEAVIEST) as usize
}

/// A total order in the manner of Knuth and Bendix: by weight, then by head, then by arguments.
/// Rewriting only downward in it keeps commutativity from looping.
pub(super) fn order(a: &Term, b: &Term) -> Ordering {
    if a == b {
        return Ordering::Equal;
    }
    let arguments = || {
        let pairs = a.args().iter().zip(b.args());
        pairs.map(|(a, b)| order(a, b)).find(|it| it.is_ne()).unwrap_or(Ordering::Equal)
    };
    weight(a).cmp(&weight(b)).then_with(|| rank(a).cmp(&rank(b))).then_with(arguments)
}

fn rank(term: &Term) -> (u8, usize) {
    match term.op() {
        Op::Cons(id) => (1, id.index()),
        Op::Var(index) => (2, *index),
        Op::Field(_, index) => (3, *index),
        Op::Call(function, ..) => (5, function.index()),
        _ if term.is_literal() => (0, 0),
        _ => (4, 0),
    }
}
