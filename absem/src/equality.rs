//! Recognises a function that compares by structure, as a derived `==` does.
//!
//! ```text
//! eq []     []     = True
//! eq (x:xs) (y:ys) = x == y && eq xs ys
//! eq _      _      = False
//! ```
//!
//! Suppose that the recursive calls are equality. If the body is then equality for each pair of
//! constructors, and the recursion ends, so is the function, by induction. Its calls become equations
//! of the logic, whose laws the solver has built in.

use normalize::Sort;
use rustc_hash::FxHashSet;

use crate::data::Data;
use crate::logic::Term;

/// Each pair of constructors is tried.
const CONSTRUCTORS: usize = 32;

/// Whether `value`, a term over two variables of `sort`, says that they are equal.
pub(crate) fn is_equality(data: &Data, sort: Sort, value: &Term) -> bool {
    let agrees_at = |left: &Term, right: &Term| {
        let conjuncts = |term: Term| term.conjuncts().into_iter().collect::<FxHashSet<Term>>();
        conjuncts(value.with(&[left.clone(), right.clone()])) == conjuncts(left.equals(right))
    };
    if agrees_at(&Term::var(0, sort), &Term::var(1, sort)) {
        return true;
    }
    let constructors = data.constructors(sort);
    if constructors.is_empty() || constructors.len() > CONSTRUCTORS || data.is_endless(sort) {
        return false;
    }
    let patterns = |side: usize| -> Vec<Term> {
        let pattern = |(id, fields): &(_, Vec<Sort>)| {
            let fields = fields.iter().enumerate().map(|(at, &it)| Term::var(2 * at + side, it));
            data.construct(sort, *id, &Vec::from_iter(fields))
        };
        constructors.iter().map(pattern).collect()
    };
    let (lefts, rights) = (patterns(0), patterns(1));
    lefts.iter().all(|left| rights.iter().all(|right| agrees_at(left, right)))
}
