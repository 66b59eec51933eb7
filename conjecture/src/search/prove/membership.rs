//! Closes a case by asking about single elements: which lists they are in, and what follows from that.
//!
//! To show `all (< y) (items (remove x t))`, take an exception `w`. It is in `remove x t`, so by a
//! conservation law it is in `t`, and the hypothesis `all (< y) (items t)` says that `w < y`.

use absem::{Op, Sort, Term};
use indexmap::IndexSet;

use super::stuck::Stuck;
use super::{Steps, explore_until_a_lemma, lemma, private_lemma, side_condition};
use crate::generator::callee_of;
use crate::proof::Step;
use crate::search::chains;
use crate::search::conservation::{self, spine};
use crate::search::elements::{counts_of_lists, elements, pointwise, polarities};
use crate::search::instances::instances;
use crate::search::patterns::patterns;
use crate::search::sequent::Sequent;
use crate::search::state::{Effort, Reach, Search};
use crate::search::terms::{atom, on_variables, replaced, selected_from};

/// How deep pointwise functions may stand in each other's predicates.
const NESTING: usize = 2;
const LEMMAS: usize = 8;
/// What the lemma about a head, or about a picked element, may spend.
const AUXILIARY: usize = 30_000;

/// Instances of lemmas about elements.
#[derive(Default)]
struct Facts {
    formulas: IndexSet<Term>,
    steps: Vec<Step>,
}

/// Whether the goal is plainly about elements, so that this tactic should come early.
pub(super) fn is_about_elements(search: &mut Search, goal: &Term) -> bool {
    let data = &search.symbols.semantics.data;
    let looks_into_call = |it: &Term| {
        matches!(it.op(), Op::Field(_, 0) | Op::Is(_))
            && data.list(it.args()[0].sort()).is_some()
            && selected_from(&it.args()[0]).is_application()
    };
    goal.subterms().any(|it| looks_into_call(it) || matches!(it.op(), Op::Every(_) | Op::Count))
        || pointwise(search, atom(goal).0).is_some()
}

/// Shows `all p xs` from `p e` for every `e`, in the list or not, if the samples bear that out.
pub(super) fn by_any_element(search: &mut Search, stuck: &Stuck) -> Steps {
    let (application, truth) = atom(&stuck.goals[0]);
    let it = pointwise(search, application).filter(|it| it.passes == truth)?;
    let claim = it.at(application, &it.predicate);
    if search.symbols.domain(&claim).is_none() || !search.tester.is_likely(&claim) {
        return None;
    }
    let exception = it.at(application, &it.exception);
    let at_exception = |term: &Term| replaced(&it.at(application, term), &it.element, &exception);
    let mut steps = Vec::new();
    for (claim, effort) in [(&claim, Effort::WithNewLemmas), (&it.of_exception, Effort::Direct)] {
        let Step::Instance(source, args) = lemma(search, claim, effort, false)? else {
            return None;
        };
        steps.push(Step::Instance(source, args.iter().map(at_exception).collect()));
    }
    Some(steps)
}

pub(super) fn by_elements(search: &mut Search, stuck: &mut Stuck) -> Steps {
    // 1. Say what the case says of whole lists about single elements.
    let case: Vec<Term> = stuck.assumptions().chain([stuck.goals[0].not()]).collect();
    let mut facts = Facts::default();
    let (universal, witnesses) = facts.add_exceptions(search, polarities(&case));
    let elements = elements(&search.symbols.semantics.data, &case, witnesses);
    facts.add_members(search, universal, &elements);
    facts.add_heads(search, &case, &elements);
    facts.add_picked(search, &case, &elements);
    if facts.formulas.is_empty() && !matches!(atom(&stuck.goals[0]).0.op(), Op::Is(_)) {
        return None;
    }
    facts.formulas.extend(counts_of_lists(&mut stuck.rewriter, &case, &elements));

    // 2. Find lemmas about the counts in that, until the solver has enough.
    for _ in 0..LEMMAS {
        let mut rewriter = search.rewriter();
        let normal: Vec<Term> =
            facts.formulas.iter().flat_map(|it| rewriter.normal(it).conjuncts()).collect();
        let about_counts =
            Sequent { hypotheses: normal.clone(), ..stuck.sequent.showing(Term::bool(false)) };
        let bounds = instances(search, &mut rewriter, &about_counts, None, side_condition);
        let known = [normal, bounds.of_lemmas].concat();
        let rewritten = search.steps_of(&rewriter);
        if stuck.is_closed(search, &known) {
            search.has_used_elements = true;
            return Some([facts.steps, rewritten].concat());
        }
        let mut patterns = patterns(search, &known, &[]);
        patterns.retain(|it| {
            it.term.sort() == Sort::Int && !spine(&it.term).is_empty() && it.reach == Reach::Near
        });
        let mut explores =
            |effort| explore_until_a_lemma(search, &patterns, (Reach::Near, effort), usize::MAX);
        if !explores(Effort::Direct) && !explores(Effort::WithNewLemmas) {
            break;
        }
    }
    None
}

impl Facts {
    /// Names an exception for each pointwise call that may have one. Returns the calls that may hold of
    /// all elements, and those exceptions.
    fn add_exceptions(
        &mut self,
        search: &mut Search,
        mut calls: IndexSet<(Term, bool)>,
    ) -> (IndexSet<Term>, Vec<Term>) {
        let (mut universal, mut witnesses, mut next) = (IndexSet::new(), Vec::new(), 0);
        while let Some((call, truth)) = calls.get_index(next).cloned() {
            next += 1;
            let Some(it) = pointwise(search, &call) else { continue };
            if truth == it.passes {
                universal.insert(call);
            } else if self.add(search, &it.of_exception, Effort::Direct, &|term| it.at(&call, term))
            {
                let witness = it.at(&call, it.sought.as_ref().unwrap_or(&it.exception));
                let predicate = replaced(&it.at(&call, &it.predicate), &it.element, &witness);
                calls.extend(polarities(&[predicate.not()]));
                witnesses.push(witness);
            }
        }
        (universal, witnesses)
    }

    fn add_members(&mut self, search: &mut Search, mut calls: IndexSet<Term>, elements: &[Term]) {
        for _ in 0..=NESTING {
            let mut consequences = Vec::new();
            for call in &calls {
                let Some(it) = pointwise(search, call) else { continue };
                let sought = Vec::from_iter(it.sought.iter().map(|term| it.at(call, term)));
                let values = if sought.is_empty() { elements } else { &sought };
                for value in values.iter().filter(|value| value.sort() == it.element.sort()) {
                    let at = |term: &Term| replaced(&it.at(call, term), &it.element, value);
                    self.add(search, &it.of_member, Effort::Direct, &at);
                    consequences.push(at(&it.predicate));
                }
            }
            calls = self.add_exceptions(search, polarities(&consequences)).0;
        }
    }

    /// Relates the head of each sorted list to the elements.
    fn add_heads(&mut self, search: &mut Search, case: &[Term], elements: &[Term]) {
        let data = &search.symbols.semantics.data;
        for (call, _) in polarities(case).into_iter().filter(|(_, truth)| *truth) {
            let has_head = |list: &Term| {
                let head = data.list(list.sort()).map(|(_, cons)| data.destruct(cons, list).1);
                head.is_some_and(|fields| elements.contains(&fields[0]))
            };
            let Some(position) = call.args().iter().position(has_head) else { continue };
            let Some(sort) = data.element(call.args()[position].sort()) else { continue };
            let (general, element) = on_variables_and(&call, sort);
            let claim = chains::of_head(search, &general, &general.args()[position], &element);
            self.add_at_elements(search, claim.as_slice(), &call, &element, elements);
        }
    }

    /// Says where each element that a call returns comes from.
    fn add_picked(&mut self, search: &mut Search, case: &[Term], elements: &[Term]) {
        let data = &search.symbols.semantics.data;
        for picked in elements {
            let call = selected_from(picked);
            let is_head = |it: &Term| data.list(it.sort()).is_some();
            if callee_of(call).is_none() || (picked != call && picked.args().iter().any(is_head)) {
                continue;
            }
            let mut lists: Vec<Term> = case.iter().flat_map(Term::subterms).cloned().collect();
            lists.retain(|it| data.element(it.sort()) == Some(picked.sort()));
            let (general, element) = on_variables_and(call, picked.sort());
            let claims = conservation::of_picked(
                search,
                &replaced(picked, call, &general),
                &element,
                &lists,
            );
            self.add_at_elements(search, &claims, call, &element, elements);
        }
    }

    /// Each of `claims` that is likely and can be proved, at the call's arguments and each element.
    fn add_at_elements(
        &mut self,
        search: &mut Search,
        claims: &[Term],
        call: &Term,
        element: &Term,
        elements: &[Term],
    ) {
        for claim in claims {
            if !search.is_proved(claim) && !search.tester.is_likely(claim) {
                continue;
            }
            for value in elements.iter().filter(|it| it.sort() == element.sort()) {
                let args = [call.args(), std::slice::from_ref(value)].concat();
                search.with_at_most(AUXILIARY, |search| {
                    self.add(search, claim, Effort::WithNewLemmas, &|term| term.with(&args))
                });
            }
        }
    }

    fn add(
        &mut self,
        search: &mut Search,
        claim: &Term,
        effort: Effort,
        at: &dyn Fn(&Term) -> Term,
    ) -> bool {
        let Some((source, args)) = private_lemma(search, claim, effort) else { return false };
        if self.formulas.insert(at(claim)) {
            self.steps.push(Step::Instance(source, args.iter().map(at).collect()));
        }
        true
    }
}

/// The call on variables, and the next variable, of `sort`.
fn on_variables_and(call: &Term, sort: Sort) -> (Term, Term) {
    (on_variables(call), Term::var(call.args().len(), sort))
}
