//! Predicates such as `sorted` and `distinct`, which relate each element of a list to all later ones.
//!
//! That relation is what the predicate says of `[x, y]`. In its terms, two lemmas turn a question
//! about the list into one about its elements:
//!
//! ```text
//! sorted (xs ++ ys) == (sorted xs && sorted ys && (null ys || every (<= head ys) xs))
//! sorted xs && count e xs >= 1  ==>  head xs == e || head xs <= e
//! ```

use absem::{Sort, Term};

use super::rewrite::Rewriter;
use super::state::Search;
use super::terms::{is_variable, replaced};
use crate::generator::callee_of;

/// What a predicate says of a list with just these two elements.
struct Relation {
    first: Term,
    second: Term,
    formula: Term,
}

fn relation(search: &mut Search, call: &Term, list: &Term) -> Option<Relation> {
    let data = &search.symbols.semantics.data;
    let (_, cons) = data.list(list.sort())?;
    let sort = data.element(list.sort())?;
    let (first, second) = (search.fresh(sort), search.fresh(sort));
    let alone = data.singleton(&second)?;
    let both = data.construct(list.sort(), cons, &[first.clone(), alone.clone()]);
    let mut rewriter = Rewriter::new(search.symbols, Vec::new());
    if call.sort() != Sort::Bool || !rewriter.normal(&replaced(call, list, &alone)).is_true() {
        return None;
    }
    let formula = rewriter.normal(&replaced(call, list, &both));
    let is_binary = formula.contains(&first) && formula.contains(&second) && formula.is_pure();
    is_binary.then_some(Relation { first, second, formula })
}

/// The argument of `pattern` that puts two variables of its own sort together.
pub(super) fn joined(pattern: &Term) -> Option<&Term> {
    pattern.args().iter().find(|whole| {
        let is_part = |it: &Term| is_variable(it) && it.sort() == whole.sort();
        callee_of(whole).is_some()
            && matches!(whole.args(), [u, v] if u != v && is_part(u) && is_part(v))
    })
}

/// For a predicate of two lists put together: what it may be in terms of each, in either order. Where
/// the relation is not transitive, the head of the second does not speak for all its elements.
pub(super) fn of_parts(search: &mut Search, pattern: &Term) -> Vec<Term> {
    let data = &search.symbols.semantics.data;
    let Some(whole) = joined(pattern) else { return Vec::new() };
    let Some(Relation { first, second, formula }) = relation(search, pattern, whole) else {
        return Vec::new();
    };
    let Some((nil, cons)) = data.list(whole.sort()) else { return Vec::new() };
    let in_order = |(front, back): (usize, usize)| {
        let (front, back) = (&whole.args()[front], &whole.args()[back]);
        let each = replaced(pattern, whole, front).and(&replaced(pattern, whole, back));
        let head = &data.destruct(cons, back).1[0];
        let to_head = replaced(&data.every(front, &first, &formula), &second, head);
        let to_all = data.every(front, &first, &data.every(back, &second, &formula));
        [data.destruct(nil, back).0.or(&to_head), to_all].map(|across| each.and(&across))
    };
    [(0, 1), (1, 0)].map(in_order).concat()
}

/// For a predicate of one list: that it may say that no element occurs twice.
pub(super) fn by_counts(search: &mut Search, pattern: &Term) -> Option<Term> {
    let data = &search.symbols.semantics.data;
    let [list] = pattern.args() else { return None };
    if !is_variable(list) {
        return None;
    }
    let element = relation(search, pattern, list)?.first;
    let other = search.fresh(list.sort());
    let at_most_once = data.every(list, &element, &data.count(&other, &element).le(&Term::int(1)));
    Some(replaced(&at_most_once, &other, list))
}

/// That the head of `list`, a variable of `call`, stands in the relation to `element` if that is in it.
pub(super) fn of_head(
    search: &mut Search,
    call: &Term,
    list: &Term,
    element: &Term,
) -> Option<Term> {
    let data = &search.symbols.semantics.data;
    let Relation { first, second, formula } = relation(search, call, list)?;
    let head = &data.destruct(data.list(list.sort())?.1, list).1[0];
    let related = replaced(&replaced(&formula, &first, head), &second, element);
    let premise = call.and(&Term::int(1).le(&data.count(list, element)));
    Some(premise.implies(&head.equals(element).or(&related)))
}
