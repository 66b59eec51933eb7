//! One attempt at a claim: its first cases by a plan, and the kernel's check of the whole.

use absem::Term;

use super::PLAN_SHARE;
use super::cases::all;
use super::nested;
use crate::generator::callee_of;
use crate::proof::{Source, Step};
use crate::search::induction::{Plan, plans};
use crate::search::instances::Induction;
use crate::search::sequent::Sequent;
use crate::search::state::{Effort, Search};

pub(super) fn by_induction(search: &mut Search, claim: &Term, effort: Effort) -> Option<Source> {
    let mut rewriter = search.rewriter();
    let normal = rewriter.normal(claim);
    let plans = plans(search, &mut rewriter, &normal);
    plans.iter().enumerate().find_map(|(index, plan)| {
        let share = if index + 1 == plans.len() { 1.0 } else { PLAN_SHARE };
        search.with_share(share, |search| attempt(search, claim, Some(plan), effort))
    })
}

/// Closes every case, and has the kernel check the whole.
pub(super) fn attempt(
    search: &mut Search,
    claim: &Term,
    plan: Option<&Plan>,
    effort: Effort,
) -> Option<Source> {
    let guide = plan.and_then(|plan| plan.guide.as_ref());
    let outer_guide = std::mem::replace(&mut search.guide, guide.and_then(callee_of));
    let mut steps = Vec::new();
    let closed = first_cases(search, claim, plan, &mut steps).and_then(|cases| {
        let induction = plan.map(|plan| Induction { claim: claim.clone(), plan: plan.clone() });
        all(search, cases, induction.as_ref(), effort)
    });
    search.guide = outer_guide;
    steps.extend(closed?);
    let source = search.check(claim, plan.map(|plan| &plan.measure), &steps);
    if source.is_none() {
        search.note("rejected by the kernel", claim);
    }
    source
}

fn first_cases(
    search: &mut Search,
    claim: &Term,
    plan: Option<&Plan>,
    steps: &mut Vec<Step>,
) -> Option<Vec<Sequent>> {
    let mut cases = vec![Sequent::of(claim)];
    let Some(Plan { measure, split, guide }) = plan else { return Some(cases) };
    search.note("induction on", measure);
    if let Some(variable) = split {
        let split = cases[0].by_constructor(search, variable).into_iter();
        cases =
            split.map(|it| nested::with_children(search, it, (claim, variable), steps)).collect();
    }
    let Some(guide) = guide else { return Some(cases) };
    cases.into_iter().map(|case| opened(search, &guide.with(&case.values), case, steps)).collect()
}

/// `sequent` with the body of `call` in its place.
fn opened(
    search: &mut Search,
    call: &Term,
    mut sequent: Sequent,
    steps: &mut Vec<Step>,
) -> Option<Sequent> {
    let mut rewriter = search.rewriter();
    sequent.goal = rewriter.normal(&sequent.goal);
    sequent.hypotheses = sequent.hypotheses.iter().map(|it| rewriter.normal(it)).collect();
    let call = call.rebuilt(call.args().iter().map(|arg| rewriter.normal(arg)).collect());
    let has_value = search.symbols.semantics.call_in(&call)?.defined();
    for aspect in [&call, &has_value].into_iter().filter(|it| it.is_application()) {
        sequent = sequent.replacing(aspect, &rewriter.unfolded(aspect)?);
    }
    steps.extend(search.steps_of(&rewriter));
    Some(sequent)
}
