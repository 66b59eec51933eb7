//! Sets and multisets: reduces what is said of all elements of a list to how often one of them occurs.
//!
//! `all p`, `notElem x` and `not . elem x` are *pointwise*: true of a list if some predicate is true of
//! each element. For each such `f`, two lemmas tie it to the logic's `count`:
//!
//! ```text
//! f xs && count e xs >= 1  ==>  p e
//! not (f xs)               ==>  count w xs >= 1 && not (p w)       where w is the first exception
//! ```
//!
//! To show `all p (sort xs)` from `all p xs`, take its exception `w`. All that is then left to find is
//! that `count w (sort xs) == count w xs`, which serves for every `p`.

use std::rc::Rc;

use absem::{Data, Op, Sort, Term};
use indexmap::IndexSet;

use super::rewrite::Rewriter;
use super::state::Search;
use super::terms::{is_variable, on_variables, replaced, selected_from};

const ELEMENTS: usize = 8;

/// What is known of a pointwise function, over variables of its own.
pub(super) struct Pointwise {
    /// The function's call on those variables.
    pub(super) call: Term,
    /// The truth value that the call has if all elements pass.
    pub(super) passes: bool,
    pub(super) element: Term,
    pub(super) predicate: Term,
    pub(super) of_member: Term,
    pub(super) of_exception: Term,
    pub(super) exception: Term,
    /// The only element that can be an exception, as `x` is for `notElem x`.
    pub(super) sought: Option<Term>,
}

/// `None` unless `application` is pointwise in one of its lists.
pub(super) fn pointwise(search: &mut Search, application: &Term) -> Option<Rc<Pointwise>> {
    if application.sort() != Sort::Bool || !application.is_application() {
        return None;
    }
    let key = on_variables(application);
    if !search.pointwise.contains_key(&key) {
        let found = analyse(search, application).map(Rc::new);
        search.pointwise.insert(key.clone(), found);
    }
    search.pointwise[&key].clone()
}

fn analyse(search: &mut Search, application: &Term) -> Option<Pointwise> {
    let data = &search.symbols.semantics.data;
    let variables: Vec<Term> =
        application.args().iter().map(|arg| search.fresh(arg.sort())).collect();
    let call = application.rebuilt(variables.clone());
    variables.iter().find_map(|list| {
        let (nil, cons) = data.list(list.sort())?;
        let element = search.fresh(data.element(list.sort())?);
        let mut rewriter = Rewriter::new(search.symbols, Vec::new());
        let mut at = |value: Term| rewriter.normal(&replaced(&call, list, &value));
        let of_empty = Some(at(data.construct(list.sort(), nil, &[]))).filter(Term::is_literal)?;
        let step = at(data.construct(list.sort(), cons, &[element.clone(), list.clone()]));
        let predicate = replaced(&step, &call, &of_empty).equals(&of_empty);
        if replaced(&step, &call, &of_empty.not()) != of_empty.not() || predicate.contains(list) {
            return None;
        }
        let holds = call.equals(&of_empty);
        let is_in = |it: &Term| Term::int(1).le(&data.count(list, it));
        let exception = data.exception(list, &element, &predicate);
        let is_exception = is_in(&exception).and(&replaced(&predicate, &element, &exception).not());
        let is_sought =
            |it: &&Term| [element.equals(it), it.equals(&element)].contains(&predicate.not());
        Some(Pointwise {
            sought: variables
                .iter()
                .filter(|it| it.sort() == element.sort())
                .find(is_sought)
                .cloned(),
            of_member: holds.and(&is_in(&element)).implies(&predicate),
            of_exception: holds.not().implies(&is_exception),
            call: call.clone(),
            passes: of_empty.is_true(),
            element,
            predicate,
            exception,
        })
    })
}

impl Pointwise {
    /// `term`, which is over the variables of `call`, at the arguments of `application`.
    pub(super) fn at(&self, application: &Term, term: &Term) -> Term {
        let pairs = self.call.args().iter().zip(application.args());
        pairs.fold(term.clone(), |term, (from, to)| replaced(&term, from, to))
    }
}

/// The applications in `assumed`, each with a truth value that the formulas may need it to have.
pub(super) fn polarities(assumed: &[Term]) -> IndexSet<(Term, bool)> {
    let mut pending: Vec<(&Term, bool)> = assumed.iter().rev().map(|it| (it, true)).collect();
    let (mut seen, mut found) = (IndexSet::new(), IndexSet::new());
    while let Some((term, truth)) = pending.pop() {
        match term.op() {
            _ if !seen.insert((term, truth)) => {}
            Op::Not => pending.push((&term.args()[0], !truth)),
            Op::And | Op::Or => pending.extend(term.args().iter().map(|it| (it, truth))),
            _ if term.is_application() => _ = found.insert((term.clone(), truth)),
            _ => pending.extend(term.args().iter().flat_map(|it| [(it, true), (it, false)])),
        }
    }
    found
}

/// The values that are worth counting in `formulas`: a few for each sort of list, `witnesses` first.
pub(super) fn elements(data: &Data, formulas: &[Term], witnesses: Vec<Term>) -> Vec<Term> {
    let parts = || formulas.iter().flat_map(Term::subterms);
    let counted = parts().filter(|it| *it.op() == Op::Count).map(|it| &it.args()[1]);
    let made =
        parts().filter(|it| matches!(it.op(), Op::Field(..)) || selected_from(it).is_application());
    let others = counted.chain(made).chain(parts().filter(|it| is_variable(it)));
    let all: IndexSet<&Term> = witnesses.iter().chain(others).collect();
    let sorts: IndexSet<Sort> = parts().filter_map(|it| data.element(it.sort())).collect();
    let of_sort = |&sort: &Sort| all.iter().filter(move |it| it.sort() == sort).take(ELEMENTS);
    sorts.iter().flat_map(of_sort).map(|&it| it.clone()).collect()
}

/// Of each list that a formula equates or tests for being empty: what that says about counts.
pub(super) fn counts_of_lists(
    rewriter: &mut Rewriter,
    formulas: &[Term],
    elements: &[Term],
) -> Vec<Term> {
    let data = &rewriter.symbols.semantics.data;
    let tests =
        formulas.iter().flat_map(Term::subterms).filter(|it| matches!(it.op(), Op::Is(_) | Op::Eq));
    let mut facts = Vec::new();
    for test in tests.collect::<IndexSet<&Term>>() {
        let list = &test.args()[0];
        let Some((_, cons)) = data.list(list.sort()) else { continue };
        let head = &data.destruct(cons, list).1[0];
        let own = matches!(test.op(), Op::Is(_)).then_some(head);
        for element in elements.iter().chain(own).filter(|it| it.sort() == head.sort()) {
            let counts: Vec<Term> =
                test.args().iter().map(|list| data.count(list, element)).collect();
            facts.extend(match &counts[..] {
                [left, right] => Some(test.implies(&left.equals(right))),
                _ => rewriter.unfolded(&counts[0]).map(|body| counts[0].equals(&body)),
            });
        }
    }
    facts
}
