//! Proves one claim: directly, or by an induction whose cases may ask for lemmas in their turn.

mod cases;
mod stuck;
mod tactics;

use absem::Term;

use super::explore;
use super::generalise::generalisations;
use super::induction::{Opening, Plan, plans};
use super::instances::Induction;
use super::sequent::Sequent;
use super::state::{Effort, Reach, Search, Status};
use super::terms::Clause;
use crate::proof::{Source, Step};
use cases::all;
use tactics::explore_until_a_lemma;

/// How many lemmas may wait for each other.
const DEPTH: usize = 5;
/// The share of the remaining budget that one lemma, and one plan among several, may use.
const LEMMA_SHARE: f64 = 0.7;
const PLAN_SHARE: f64 = 0.7;
/// What each offer may spend at first, in the units of the budget.
const FIRST_TRY: usize = 40_000;

type Steps = Option<Vec<Step>>;

/// Proves a goal of the verifier's. Its conjuncts and cases each get their own induction.
pub(super) fn goal(search: &mut Search, formula: &Term) -> Option<Step> {
    let (claim, variables) = formula.canonical();
    if search.is_exhausted() {
        return None;
    }
    search.meet(&claim);
    let is_conjunction = Clause::of(&claim).conclusion.conjuncts().len() > 1;
    let mut source = attempt(search, &claim, None, Effort::Direct);
    if source.is_none() && search.add_user_claims() {
        source = attempt(search, &claim, None, Effort::Direct);
    }
    if source.is_none() {
        // Small lemmas of this kind spare every later step the search for its own special case.
        for pattern in explore::foreseen(search, &claim) {
            let limits = (Reach::Near, Effort::Direct);
            explore_until_a_lemma(search, &[pattern], limits, FIRST_TRY);
        }
    }
    let share = if is_conjunction { PLAN_SHARE } else { 1.0 };
    let source = source
        .or_else(|| is_conjunction.then(|| by_induction(search, &claim, Effort::Direct)).flatten())
        .or_else(|| search.with_share(share, |it| attempt(it, &claim, None, Effort::WithNewLemmas)))
        .or_else(|| {
            is_conjunction.then(|| by_induction(search, &claim, Effort::WithNewLemmas)).flatten()
        })?;
    search.adopt(source, claim, false);
    Some(Step::Instance(source, variables))
}

/// Proves a lemma, and returns the step that uses it at its own variables.
fn lemma(search: &mut Search, formula: &Term, effort: Effort, is_oriented: bool) -> Option<Step> {
    let (claim, variables) = formula.canonical();
    match search.claims.get(&claim) {
        Some(Status::Proved(source)) => return Some(Step::Instance(*source, variables)),
        Some(Status::Failed(tried, _)) if *tried < effort => {}
        Some(Status::Failed(_, Some(budget))) if search.budget() > 2 * budget => {}
        Some(_) => return None,
        None => {}
    }
    if search.depth >= DEPTH || search.is_exhausted() {
        return None;
    }
    let is_new = search.claims.insert(claim.clone(), Status::InProgress).is_none();
    search.note(if effort == Effort::Direct { "try" } else { "try with lemmas" }, &claim);
    search.depth += 1;
    let budget = search.budget();
    let (source, ran_out) = search.with_share(LEMMA_SHARE, |search| {
        let start = search.budget();
        (prove_lemma(search, &claim, effort, is_new), search.budget() < start / 3)
    });
    search.depth -= 1;
    search.note(if source.is_some() { "proved" } else { "failed" }, &claim);
    let Some(source) = source else {
        search.claims.insert(claim.clone(), Status::Failed(effort, ran_out.then_some(budget)));
        if effort == Effort::WithNewLemmas {
            search.wanted.push(claim);
        }
        return None;
    };
    search.adopt(source, claim, is_oriented);
    Some(Step::Instance(source, variables))
}

/// That a measure gets smaller, or the like. The same one comes up in many cases.
fn side_condition(search: &mut Search, clause: &Clause) -> Option<Step> {
    let (claim, variables) = clause.formula().canonical();
    if !search.side_conditions.contains_key(&claim) {
        let is_likely = search.tester.is_likely(&claim);
        let general =
            is_likely.then(|| generalisations(search, &[Clause::of(&claim)]).pop()).flatten();
        let depth = std::mem::replace(&mut search.depth, DEPTH - 3);
        let step = general.and_then(|general| {
            let Step::Instance(source, args) =
                lemma(search, &general.clause.formula(), Effort::WithNewLemmas, false)?
            else {
                return None;
            };
            search.lemmas.retain(|lemma| lemma.source != source);
            Some((source, args.iter().map(|arg| general.restore(arg)).collect()))
        });
        search.depth = depth;
        if step.is_none() && is_likely && search.is_exhausted() {
            return None;
        }
        search.side_conditions.insert(claim.clone(), step);
    }
    let (source, args) = search.side_conditions[&claim].as_ref()?;
    Some(Step::Instance(*source, args.iter().map(|arg| arg.with(&variables)).collect()))
}

fn prove_lemma(search: &mut Search, claim: &Term, effort: Effort, is_new: bool) -> Option<Source> {
    if is_new && let Some(source) = by_induction(search, claim, Effort::Direct) {
        return Some(source);
    }
    if let Some(source) = attempt(search, claim, None, Effort::Direct) {
        return Some(source);
    }
    if effort == Effort::Direct {
        return None;
    }
    by_induction(search, claim, effort).or_else(|| attempt(search, claim, None, effort))
}

fn by_induction(search: &mut Search, claim: &Term, effort: Effort) -> Option<Source> {
    let mut rewriter = search.rewriter();
    let normal = rewriter.normal(claim);
    let plans = plans(search, &mut rewriter, &normal);
    plans.iter().enumerate().find_map(|(index, plan)| {
        let share = if index + 1 == plans.len() { 1.0 } else { PLAN_SHARE };
        search.with_share(share, |search| attempt(search, claim, Some(plan), effort))
    })
}

/// Closes every case, and has the kernel check the whole.
fn attempt(
    search: &mut Search,
    claim: &Term,
    plan: Option<&Plan>,
    effort: Effort,
) -> Option<Source> {
    let (whole, mut steps) = (Sequent::of(claim), Vec::new());
    let cases = match plan.map(|plan| &plan.opening) {
        None => vec![whole],
        Some(Opening::Split(variable)) => whole.by_constructor(search, variable),
        Some(Opening::Unfold(call)) => vec![opened(search, whole, call, &mut steps)?],
    };
    if let Some(plan) = plan {
        search.note("induction on", &plan.measure);
    }
    let induction = plan.map(|plan| Induction { claim: claim.clone(), plan: plan.clone() });
    steps.extend(all(search, cases, induction.as_ref(), effort)?);
    let source = search.check(claim, plan.map(|plan| &plan.measure), &steps);
    if source.is_none() {
        search.note("rejected by the kernel", claim);
    }
    source
}

/// `sequent` with the body of `call` in its place.
fn opened(
    search: &mut Search,
    mut sequent: Sequent,
    call: &Term,
    steps: &mut Vec<Step>,
) -> Option<Sequent> {
    let mut rewriter = search.rewriter();
    sequent.goal = rewriter.normal(&sequent.goal);
    sequent.hypotheses = sequent.hypotheses.iter().map(|it| rewriter.normal(it)).collect();
    let has_value = search.symbols.semantics.call_in(call)?.defined();
    for aspect in [call, &has_value].into_iter().filter(|it| it.is_application()) {
        sequent = sequent.replacing(aspect, &rewriter.unfolded(aspect)?);
    }
    steps.extend(search.steps_of(&rewriter));
    Some(sequent)
}
