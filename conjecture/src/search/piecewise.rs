//! Equations by cases, for a call on two lists put together. The cases are where its work ends:
//!
//! ```text
//! take n (xs ++ ys)   == if n <= length xs then take n xs else xs ++ take (n - length xs) ys
//! delete x (xs ++ ys) == if x `elem` xs then delete x xs ++ ys else xs ++ delete x ys
//! last (xs ++ ys)     == if null ys then last xs else last ys
//! ```

use absem::{Op, Sort, Term};

use super::chains::joined;
use super::state::Search;
use super::synthesis::{applied_to_all, templates};
use super::terms::is_variable;
use crate::generator::callee_of;

/// `case` finds a term for the pattern under a premise, with some further leaves to build on. If only
/// the first case has a term, the equation is for that one.
pub(super) fn piecewise(
    search: &mut Search,
    pattern: &Term,
    premise: &Term,
    case: impl Fn(&mut Search, &Term, &[Term]) -> Option<Term>,
) -> Option<Term> {
    let data = &search.symbols.semantics.data;
    let whole = joined(pattern)?;
    let is_appended = search.symbols.definition(callee_of(whole)?)?.is_fixed[1];
    if !is_appended || pattern.sort() == Sort::Bool || *pattern.op() == Op::Count {
        return None;
    }
    let ((nil, _), [front, back]) = (data.list(whole.sort())?, whole.args()) else { return None };
    let (mut conditions, mut remainders) = (Vec::new(), Vec::new());
    for other in pattern.args().iter().filter(|it| is_variable(it)) {
        if let Some((number, length)) = as_numbers(search, other, front) {
            conditions.extend([number.le(&length), number.lt(&length)]);
            remainders.extend(remainder(search, other, front, &length));
        }
        if data.element(front.sort()) == Some(other.sort()) {
            conditions.push(Term::int(1).le(&data.count(front, other)));
        }
    }
    conditions.extend((pattern.args().len() == 1).then(|| data.destruct(nil, back).0));
    conditions.iter().find_map(|condition| {
        let yes = case(search, &premise.and(condition), &[])?;
        Some(premise.implies(&match case(search, &premise.and(&condition.not()), &remainders) {
            Some(no) => pattern.equals(&condition.ite(&yes, &no)),
            None => condition.implies(&pattern.equals(&yes)),
        }))
    })
}

/// An integer or a numeral, and the length of `list`, both as integers. The length is in the program's
/// own words if it has some.
fn as_numbers(search: &mut Search, number: &Term, list: &Term) -> Option<(Term, Term)> {
    if number.sort() != Sort::Int {
        let is_numeral = search.numerals.injections.contains_key(&number.sort());
        return is_numeral.then(|| (number.size(), list.size()));
    }
    let mut lengths = calls_on(search, std::slice::from_ref(list), Sort::Int).into_iter();
    let own = lengths.find(|it| search.tester.is_likely(&it.equals(&list.size())));
    Some((number.clone(), own.unwrap_or_else(|| list.size())))
}

/// What is left of `number` after `list`, which has that `length`.
fn remainder(search: &mut Search, number: &Term, list: &Term, length: &Term) -> Option<Term> {
    if number.sort() == Sort::Int {
        return Some(number.minus(length));
    }
    let mut operands = calls_on(search, std::slice::from_ref(list), number.sort());
    operands.push(number.clone());
    let is_left = |it: &Term| {
        length.le(&number.size()).implies(&it.size().plus(length).equals(&number.size()))
    };
    calls_on(search, &operands, number.sort())
        .into_iter()
        .find(|it| search.tester.is_likely(&is_left(it)))
}

fn calls_on(search: &Search, operands: &[Term], sort: Sort) -> Vec<Term> {
    let fitting = templates(search).into_iter().filter(|it| it.sort() == sort);
    fitting.flat_map(|template| applied_to_all(&template, operands)).collect()
}
