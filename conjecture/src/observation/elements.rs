//! From a condition on one element of a list to the same condition on all of them.
//!
//! A loop that needs `head xs > 0` and goes on with `tail xs` most likely needs `all (> 0) xs`.

use absem::{Op, Semantics, Sort, Term};
use flatcurry_parse::with_stack;
use normalize::FuncId;

use super::property::{assuming_chosen, atoms};

/// A formula about the parameters alone that implies `premise ==> goal` and is likely to be passed
/// on by a loop. What the premise says about anything else is left out.
pub(super) fn generalise(
    semantics: &Semantics,
    function: FuncId,
    premise: &Term,
    goal: &Term,
) -> Vec<Term> {
    let parameters = semantics.parameters(function);
    let is_closed = Term::is_pure;
    let mut found = vec![weaken(premise, &is_closed).implies(goal), goal.clone()];
    found.retain(is_closed);
    let [element, rest] = [0, 1].map(|offset| parameters.len() + offset);
    for (index, list) in parameters.iter().enumerate() {
        let data = &semantics.data;
        let Some(((_, cons), sort)) = data.list(list.sort()).zip(data.element(list.sort())) else {
            continue;
        };
        let (element, rest) = (Term::var(element, sort), Term::var(rest, list.sort()));
        let mut args = parameters.clone();
        args[index] = data.construct(list.sort(), cons, &[element.clone(), rest.clone()]);
        let is_pointwise = |term: &Term| is_closed(term) && !term.variables().contains(&rest);
        let goal = goal.with(&args);
        if is_pointwise(&goal) && goal.variables().contains(&element) {
            let guarded = weaken(&premise.with(&args), &is_pointwise).implies(&goal);
            found.extend([goal, guarded].map(|predicate| data.every(list, &element, &predicate)));
            found.dedup();
        }
    }
    found
}

/// What the goals want of a value that is picked from a list, as by `maximum`, asked of that list.
pub(crate) fn of_picked_elements(semantics: &Semantics, goals: &[Term]) -> Vec<Term> {
    let mut found = Vec::new();
    for (atom, is_wanted) in atoms(goals) {
        for picked in atom.subterms() {
            let Some(list) = picked_from(semantics, picked) else { continue };
            let element = Term::var(usize::MAX, picked.sort());
            let test = assuming_chosen(atom, picked);
            let test = test.replace(&|part| (part == picked).then(|| element.clone()));
            let is_data =
                |variable: &Term| *variable != element && matches!(variable.sort(), Sort::Data(_));
            if test.is_pure() && !test.variables().iter().any(is_data) {
                found.push(semantics.data.every(
                    &list,
                    &element,
                    &if is_wanted { test } else { test.not() },
                ));
            }
        }
    }
    found
}

/// The list whose elements have the type of this result.
fn picked_from(semantics: &Semantics, result: &Term) -> Option<Term> {
    let call = semantics.call_in(result).filter(|call| call.result() == *result)?;
    let has_such_elements = |arg: &&Term| semantics.data.element(arg.sort()) == Some(result.sort());
    let mut list = call.args().iter().find(has_such_elements)?;
    // A fold may start from the head, and get only the tail.
    while matches!(list.op(), Op::Field(..)) && list.args()[0].sort() == list.sort() {
        list = &list.args()[0];
    }
    semantics.graph.is_recursive(call.function).then(|| list.clone())
}

/// A condition on all elements of some list, said of each list among the parameters instead: the
/// range of an inner loop often lies within that of the outer one.
pub(super) fn of_own_lists(semantics: &Semantics, function: FuncId, need: &Term) -> Vec<Term> {
    let (Op::Every(_), [list, further @ ..]) = (need.op(), need.args()) else { return Vec::new() };
    let lists = semantics.parameters(function).into_iter();
    let lists = lists.filter(|own| own.sort() == list.sort() && !further.contains(own));
    lists.map(|own| need.rebuilt([&[own], further].concat())).collect()
}

/// A consequence of `formula` whose parts are all `allowed`.
fn weaken(formula: &Term, allowed: &dyn Fn(&Term) -> bool) -> Term {
    let part = |conjunct: Term| match conjunct.op() {
        _ if allowed(&conjunct) => conjunct,
        Op::Or if conjunct.depth() < 12 => {
            Term::any(conjunct.args().iter().map(|it| with_stack(|| weaken(it, allowed))))
        }
        _ => Term::bool(true),
    };
    Term::all(formula.conjuncts().into_iter().map(part))
}
