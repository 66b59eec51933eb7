//! From a condition on the head of a list to the same condition on all its elements.

use absem::{Op, Semantics, Sort, Term};
use flatcurry_parse::with_stack;
use normalize::FuncId;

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
    let mut found =
        Vec::from_iter(Some(weaken(premise, &is_closed).implies(goal)).filter(is_closed));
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
