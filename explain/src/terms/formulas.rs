//! Leaves out of a formula what a reader does not need.

use absem::{Aspect, Op, Term};

/// Whether it says of a call that it has a value, is evaluated, or the like.
pub(crate) fn is_about_evaluation(term: &Term) -> bool {
    matches!(term.op(), Op::Call(_, aspect, _) if !matches!(aspect, Aspect::Value | Aspect::Result))
        || matches!(term.op(), Op::HasResult(_))
}

/// What `formula` says where all its calls have values.
pub(crate) fn of_values(formula: &Term) -> Term {
    formula.replace(&|part| is_about_evaluation(part).then(|| Term::bool(true)))
}

/// The conjuncts, with two comparisons of the same terms as one: `a == b` for `a <= b && b <= a`.
pub(crate) fn conjuncts(formula: &Term) -> Vec<Term> {
    let mut kept: Vec<Term> = Vec::new();
    for part in formula.conjuncts() {
        let joined = |(at, other)| Some((at, both(other, &part).or_else(|| both(&part, other))?));
        match kept.iter().enumerate().find_map(joined) {
            Some((at, joined)) => kept[at] = joined,
            None => kept.push(part),
        }
    }
    kept
}

fn both(one: &Term, other: &Term) -> Option<Term> {
    let is_unequal = |a: &Term, b: &Term| [a.equals(b), b.equals(a)].contains(&other.not());
    match (one.op(), one.args()) {
        (Op::Le, [a, b]) if *other == b.le(a) => Some(a.equals(b)),
        (Op::Le, [a, b]) if is_unequal(a, b) => Some(a.lt(b)),
        (Op::Not, [inner]) if *inner.op() == Op::Le => {
            is_unequal(&inner.args()[0], &inner.args()[1]).then(|| one.clone())
        }
        _ => None,
    }
}

/// The premises and the conclusion of a lemma: `(p && q, r)` for `not p || not q || r`.
pub(crate) fn implication(formula: &Term) -> (Term, Term) {
    if *formula.op() != Op::Or {
        return (Term::bool(true), formula.clone());
    }
    let mut premises = formula.not().conjuncts();
    let conclusion = premises.pop().map_or(Term::bool(false), |it| it.not());
    (Term::all(premises), conclusion)
}

#[cfg(test)]
mod tests {
    use absem::Sort;

    use super::*;

    #[test]
    fn two_comparisons_of_the_same_terms_are_one() {
        let [a, b, c] = [0, 1, 2].map(|index| Term::var(index, Sort::Int));
        let formula = Term::all([a.le(&b), b.equals(&c).not(), b.le(&a), c.le(&b)]);
        assert_eq!(conjuncts(&formula), [a.equals(&b), c.lt(&b)]);
    }
}
