//! From a condition on one element of a list to the same condition on all of them.

use absem::{Op, Semantics, Sort, Term};
use flatcurry_parse::{Type, with_stack};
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
    let is_closed = |term: &Term| !term.has_locals();
    let mut found = vec![weaken(premise, &is_closed).implies(goal), goal.clone()];
    found.retain(is_closed);
    let [element, rest] = [0, 1].map(|offset| parameters.len() + offset);
    for (index, list) in parameters.iter().enumerate() {
        let Some((_, cons)) = semantics.sorts.list(list.sort()) else { continue };
        let (element, rest) = (Term::var(element, Sort::Int), Term::var(rest, list.sort()));
        let mut args = parameters.clone();
        args[index] = semantics.sorts.construct(cons, &[element.clone(), rest.clone()]);
        let is_pointwise = |term: &Term| is_closed(term) && !term.variables().contains(&rest);
        let goal = goal.with(&args);
        if is_pointwise(&goal) && goal.variables().contains(&element) {
            let guarded = weaken(&premise.with(&args), &is_pointwise).implies(&goal);
            found.extend([goal, guarded].map(|predicate| every(list, &element, &predicate)));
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
            let element = Term::var(usize::MAX, Sort::Int);
            let test = assuming_chosen(atom, picked);
            let test = test.replace(&|part| (part == picked).then(|| element.coerce(part.sort())));
            let is_data = |variable: &Term| matches!(variable.sort(), Sort::Data(_));
            if !test.has_locals() && !test.variables().iter().any(is_data) {
                found.push(every(&list, &element, &if is_wanted { test } else { test.not() }));
            }
        }
    }
    found
}

/// The list whose elements have the type of this result.
fn picked_from(semantics: &Semantics, result: &Term) -> Option<Term> {
    let call = semantics.call_in(result).filter(|call| call.result() == *result)?;
    let function = &semantics.program[call.function];
    let list = Type::list(function.result.clone());
    let position = function.parameters.iter().position(|ty| *ty == list)?;
    let mut list = &call.args[position];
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
    lists
        .map(|own| Term::build(need.op().clone(), [&[own], further].concat(), Sort::Bool))
        .collect()
}

/// The predicate's variables are numbered by appearance, so that equal ones are the same term.
fn every(list: &Term, element: &Term, predicate: &Term) -> Term {
    let mut variables = predicate.variables();
    variables.retain(|variable| variable != element);
    variables.insert(0, element.clone());
    let number =
        |term: &Term| Some(Term::var(variables.iter().position(|it| it == term)?, term.sort()));
    let predicate = predicate.replace(&number);
    variables[0] = list.clone();
    Term::build(Op::Every(predicate), variables, Sort::Bool)
}

/// A consequence of `formula` whose parts are all `allowed`, and say nothing of what was evaluated.
fn weaken(formula: &Term, allowed: &dyn Fn(&Term) -> bool) -> Term {
    let is_plain = |term: &Term| {
        term.subterms().all(|it| !matches!(it.op(), Op::Call(_, absem::Aspect::Forced, _)))
    };
    let part = |conjunct: Term| match conjunct.op() {
        _ if allowed(&conjunct) && is_plain(&conjunct) => conjunct,
        Op::Or if conjunct.depth() < 12 => {
            Term::any(conjunct.args().iter().map(|it| with_stack(|| weaken(it, allowed))))
        }
        _ => Term::bool(true),
    };
    Term::all(formula.conjuncts().into_iter().map(part))
}
