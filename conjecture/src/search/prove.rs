//! Proves lemmas, each once: directly, or by an induction whose cases may ask for lemmas in their turn.

mod attempt;
mod cases;
mod goal;
mod membership;
mod nested;
mod strengthen;
mod stuck;
mod tactics;

use absem::Term;

use super::conservation::is_balance;
use super::explore;
use super::generalise::{Generalisation, generalisations};
use super::patterns::{Pattern, foreseen, measured_callees};
use super::state::{Effort, Reach, Search, Status};
use super::terms::Clause;
use crate::proof::{Source, Step};
use attempt::{attempt, by_induction};
pub(super) use goal::goal;

/// How many lemmas may wait for each other.
const DEPTH: usize = 5;
/// The share of the remaining budget that one lemma, and one plan among several, may use.
const LEMMA_SHARE: f64 = 0.8;
const PLAN_SHARE: f64 = 0.75;
/// What each offer may spend at first, in the units of the budget.
const FIRST_TRY: usize = 40_000;
/// And an attempt without new lemmas, and one at a conservation law.
const DIRECT: usize = 45_000;
const BALANCE: usize = 80_000;

type Steps = Option<Vec<Step>>;

/// Small lemmas of this kind spare every later step the search for its own special case.
fn prove_foreseen(search: &mut Search, claim: &Term) {
    let claim = search.rewriter().normal(claim);
    for pattern in foreseen(search, &claim) {
        explore_until_a_lemma(search, &[pattern], (Reach::Near, Effort::Direct), usize::MAX);
    }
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
    let guide = search.guide.take();
    let budget = search.budget();
    let prove = |search: &mut Search| {
        let start = search.budget();
        let source = search.refunding(|search| prove_lemma(search, &claim, effort, is_new));
        (source, search.budget() < start / 3)
    };
    // To break off an attempt that will end by itself, or is all but sure to succeed, only wastes it.
    let (source, ran_out) = match effort {
        Effort::Direct => search.with_own(DIRECT, prove),
        _ if is_balance(&claim) && is_oriented => search.with_own(BALANCE, prove),
        _ => search.with_share(LEMMA_SHARE, prove),
    };
    (search.depth, search.guide) = (search.depth - 1, guide);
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

/// Each conjecture may spend `units`.
fn explore_until_a_lemma(
    search: &mut Search,
    patterns: &[Pattern],
    (reach, effort): (Reach, Effort),
    units: usize,
) -> bool {
    let mut is_found = false;
    for pattern in patterns.iter().filter(|it| it.reach <= reach) {
        if search.is_exhausted() || search.depth >= DEPTH || is_found {
            break;
        }
        for conjecture in explore::conjectures(search, pattern, reach) {
            let is_known = search.is_proved(&conjecture);
            let prove = |search: &mut Search| lemma(search, &conjecture, effort, true);
            is_found |= !is_known && search.with_at_most(units, prove).is_some();
        }
    }
    is_found
}

/// A lemma whose triggers would match everywhere, so that only the caller makes its instances. Returns
/// it with its variables.
fn private_lemma(
    search: &mut Search,
    formula: &Term,
    effort: Effort,
) -> Option<(Source, Vec<Term>)> {
    let Step::Instance(source, variables) = lemma(search, formula, effort, false)? else {
        return None;
    };
    search.lemmas.retain(|lemma| lemma.source != source);
    Some((source, variables))
}

/// That a measure gets smaller, or the like. The same one comes up in many cases.
fn side_condition(search: &mut Search, clause: &Clause) -> Option<Step> {
    let (claim, variables) = clause.formula().canonical();
    if !search.side_conditions.contains_key(&claim) {
        let is_likely = search.tester.is_likely(&claim);
        let special = Generalisation::of(Clause::of(&claim));
        let mut forms = Vec::new();
        if is_likely {
            forms.extend(generalisations(search, std::slice::from_ref(&special.clause)));
            forms.push(special);
        }
        let depth = std::mem::replace(&mut search.depth, DEPTH - 3);
        let step = forms.iter().find_map(|form| {
            let (source, args) = search.with_at_most(FIRST_TRY, |search| {
                private_lemma(search, &form.clause.formula(), Effort::WithNewLemmas)
            })?;
            Some((source, args.iter().map(|arg| form.restore(arg)).collect()))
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
    prove_foreseen(search, claim);
    for pattern in measured_callees(search, claim) {
        explore_until_a_lemma(search, &[pattern], (Reach::Near, effort), FIRST_TRY);
    }
    by_induction(search, claim, effort).or_else(|| attempt(search, claim, None, effort))
}
