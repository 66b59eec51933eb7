//! Conservation laws: what is measured of a call's result is a sum of what is measured of its arguments.
//!
//! ```text
//! count e (items (add x t))                          ==  count e [x] + count e (items t)
//! count e (fst (deal xs)) + count e (snd (deal xs))  ==  count e xs
//! count e (items (remove x t))                       <=  count e (items t)
//! ```
//!
//! These are too large for the enumeration of terms to reach. But they have one shape, so it is enough
//! to try each subset of the arguments.

use absem::{Op, Sort, Term};

use super::state::Search;
use super::terms::{
    Clause, applications, is_variable, outermost_applications, replaced, selected_from,
};
use crate::generator::callee_of;

/// How many arguments of one call are measured.
const PARTS: usize = 5;

/// A pattern, taken as a measure of one call's result.
pub(super) struct Balance {
    /// That measure, or for a tuple the sum of those of all its components.
    result: Term,
    is_tuple: bool,
    /// The sums of the measures of some arguments, the shortest first.
    pub(super) sums: Vec<Term>,
    /// If it counts an element: that this is none of the arguments.
    is_other: Option<Term>,
}

/// The calls within `term`, each an argument of the one before, with the selections around them.
pub(super) fn spine(term: &Term) -> Vec<(usize, &Term)> {
    let is_made = |(_, arg): &(usize, &Term)| {
        let call = selected_from(arg);
        // The tail of a result is no result of its own.
        let is_tail = call != *arg && call.sort() == arg.sort();
        matches!(arg.sort(), Sort::Data(_)) && callee_of(call).is_some() && !is_tail
    };
    let inner = |outer| selected_from(outer).args().iter().enumerate().find(is_made);
    std::iter::successors(inner(term), |(_, outer)| inner(outer)).collect()
}

/// Whether the formula compares measures, one of them of a call's result.
pub(super) fn is_balance(formula: &Term) -> bool {
    let conclusion = Clause::of(formula).conclusion;
    let is_number = |it: &Term| it.sort() == Sort::Int;
    matches!(conclusion.op(), Op::Le | Op::Eq)
        && conclusion.args().iter().all(is_number)
        && outermost_applications(formula).iter().all(is_number)
        && applications([formula]).iter().any(|it| !spine(it).is_empty())
}

impl Balance {
    pub(super) fn of(search: &Search, pattern: &Term) -> Option<Balance> {
        let data = &search.symbols.semantics.data;
        let spine: Vec<&Term> = spine(pattern).into_iter().map(|(_, it)| it).rev().collect();
        let call = selected_from(spine.first()?);
        if pattern.sort() != Sort::Int || !call.args().iter().all(is_variable) {
            return None;
        }
        let counts = *pattern.op() == Op::Count;
        let measure = |value: &Term| {
            let alone = data.singleton(value);
            let mut forms = [Some(value), alone.as_ref()].into_iter().flatten();
            let in_place = forms.find_map(|form| {
                let place = spine.iter().find(|it| it.sort() == form.sort())?;
                Some(search.rewriter().normal(&replaced(pattern, place, form)))
            });
            in_place.or_else(|| (!counts && data.is_recursive(value.sort())).then(|| value.size()))
        };
        let mut result = pattern.clone();
        if let (Op::Field(tuple, _), [_]) = (spine[0].op(), data.constructors(call.sort()))
            && spine[0].args()[0] == *call
        {
            result = sum(data.destruct(*tuple, call).1.iter().filter_map(measure));
        }
        let mut parts: Vec<Term> = call.args().iter().filter_map(measure).collect();
        parts.extend((!counts).then(|| Term::int(1)));
        parts.truncate(PARTS);
        let mut subsets: Vec<usize> = (1..1 << parts.len()).collect();
        subsets.sort_by_key(|it| it.count_ones());
        let of_subset = |subset: usize| {
            sum((0..parts.len()).filter(|at| subset >> at & 1 == 1).map(|at| parts[at].clone()))
        };
        let is_other = counts.then(|| {
            let element = &pattern.args()[1];
            let alike = call.args().iter().filter(|it| it.sort() == element.sort());
            Term::all(alike.map(|it| it.equals(element).not()))
        });
        let sums = subsets.into_iter().map(of_subset).collect();
        Some(Balance { is_tuple: result != *pattern, result, sums, is_other })
    }

    /// The equations about all components of the result together.
    pub(super) fn of_tuple(self) -> Vec<Term> {
        let sums = if self.is_tuple { &self.sums[..] } else { &[] };
        sums.iter().map(|sum| self.result.equals(sum)).collect()
    }

    /// For a count that equals no sum: lists of candidates, each with the strongest first. One list is
    /// about where the result's elements come from, the other about which elements it keeps.
    pub(super) fn bounds(&self) -> Vec<Vec<Term>> {
        let Balance { is_other: Some(is_other), result, .. } = self else {
            return Vec::new();
        };
        let occurs = |count: &Term| Term::int(1).le(count);
        let (ascending, descending) = (|| self.sums.iter(), || self.sums.iter().rev());
        let no_more = ascending().map(|sum| result.le(sum));
        let no_new = ascending().map(|sum| occurs(result).implies(&occurs(sum)));
        let all = descending().map(|sum| occurs(sum).implies(&occurs(result)));
        let others = descending().map(|sum| is_other.implies(&sum.le(result)));
        vec![no_more.chain(no_new).collect(), all.chain(others).collect()]
    }
}

/// For an element that a call on variables has `picked`: that it is among those of the arguments, and
/// that it is the least or the greatest. `lists` show how other data is turned into such elements.
pub(super) fn of_picked(
    search: &Search,
    picked: &Term,
    element: &Term,
    lists: &[Term],
) -> Vec<Term> {
    let data = &search.symbols.semantics.data;
    let as_list = |value: &Term| {
        if data.element(value.sort()) == Some(element.sort()) {
            return Some(value.clone());
        }
        if value.sort() == element.sort() {
            return data.singleton(value);
        }
        let views = lists.iter().flat_map(|list| {
            let places = list.subterms().filter(|it| it.sort() == value.sort());
            places.map(|place| replaced(list, place, value))
        });
        views.into_iter().find(|view| view.variables() == std::slice::from_ref(value))
    };
    let args = selected_from(picked).args();
    if args.iter().all(|arg| arg.sort() == element.sort()) {
        return Vec::new();
    }
    let sources: Vec<Term> = args.iter().filter_map(as_list).collect();
    let occurs = |it: &Term| Term::int(1).le(&sum(sources.iter().map(|list| data.count(list, it))));
    let rank = |it: &Term| match it.sort() {
        Sort::Int | Sort::Char | Sort::Opaque(_) => Some(it.clone()),
        sort => search.numerals.injections.contains_key(&sort).then(|| it.size()),
    };
    let mut claims = vec![occurs(picked)];
    if let Some((own, other)) = rank(picked).zip(rank(element)) {
        claims.extend([own.le(&other), other.le(&own)].map(|it| occurs(element).implies(&it)));
    }
    claims.retain(|claim| !claim.is_literal());
    claims
}

fn sum(terms: impl Iterator<Item = Term>) -> Term {
    terms.fold(Term::int(0), |sum, term| sum.plus(&term))
}
