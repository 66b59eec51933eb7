//! Proves one claim: directly, or by an induction whose cases may ask for lemmas in their turn.

mod cases;
mod membership;
mod nested;
mod strengthen;
mod stuck;
mod tactics;

use absem::{Aspect, Op, Term};

use super::conservation::is_balance;
use super::generalise::{Generalisation, generalisations};
use super::induction::{Plan, plans};
use super::instances::Induction;
use super::patterns::{Pattern, foreseen, measured_callees};
use super::sequent::Sequent;
use super::state::{Effort, Reach, Search, Status};
use super::terms::Clause;
use super::{explore, numerals};
use crate::generator::callee_of;
use crate::proof::{Source, Step};
use cases::all;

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
/// And each reading of a function on Peano numbers.
const READING: usize = 20_000;

type Steps = Option<Vec<Step>>;

/// Proves a goal of the verifier's. Its conjuncts and cases each get their own induction.
pub(super) fn goal(search: &mut Search, formula: &Term) -> Option<Step> {
    let (claim, variables) = formula.canonical();
    if search.is_exhausted() {
        return None;
    }
    search.meet(&claim);
    let mut source = attempt(search, &claim, None, Effort::Direct);
    if source.is_none() && search.add_user_claims() {
        source = attempt(search, &claim, None, Effort::Direct);
    }
    if source.is_none() && read_numerals(search) {
        source = attempt(search, &claim, None, Effort::Direct);
    }
    if source.is_none() {
        prove_foreseen(search, &claim);
    }
    let conjuncts = Clause::of(&claim).conclusion.conjuncts();
    // Whether a partial function has a value depends on what the value is, so one induction shows both.
    let is_partial = conjuncts.iter().any(|it| matches!(it.op(), Op::Call(_, Aspect::Defined, _)));
    let ways: &[(bool, Effort)] = match conjuncts.len() {
        1 => &[(false, Effort::WithNewLemmas)],
        _ if is_partial => &[(true, Effort::WithNewLemmas), (false, Effort::WithNewLemmas)],
        _ => {
            &[(true, Effort::Direct), (false, Effort::WithNewLemmas), (true, Effort::WithNewLemmas)]
        }
    };
    let by_way = |(index, &(is_inductive, effort)): (usize, &(bool, Effort))| {
        let share = if index + 1 == ways.len() { 1.0 } else { PLAN_SHARE };
        search.with_share(share, |search| match is_inductive {
            true => by_induction(search, &claim, effort),
            false => attempt(search, &claim, None, effort),
        })
    };
    let source = source.or_else(|| ways.iter().enumerate().find_map(by_way))?;
    search.adopt(source, claim, false);
    Some(Step::Instance(source, variables))
}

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

/// Proves what the functions at hand do to Peano numbers, callees first. Returns whether there are any.
fn read_numerals(search: &mut Search) -> bool {
    let semantics = search.symbols.semantics;
    let mut functions = Vec::from_iter(search.functions.iter().copied());
    functions.retain(|it| !search.numerals.readings.contains_key(it));
    functions.sort_by_key(|&it| semantics.graph.group_of(it));
    let prove = |search: &mut Search, claim: Term| {
        let proof =
            search.with_at_most(READING, |it| private_lemma(it, &claim, Effort::WithNewLemmas));
        Some((proof?.0, claim))
    };
    for &function in &functions {
        let program = semantics.program;
        for sort in [program.parameter_sorts(function), &[program.result_sort(function)]].concat() {
            if numerals::is_numeral(&semantics.data, sort)
                && !search.numerals.injections.contains_key(&sort)
            {
                search.numerals.injections.insert(sort, None);
                let injection = prove(search, numerals::injection(sort));
                search.numerals.injections.insert(sort, injection);
            }
        }
    }
    if search.numerals.injections.is_empty() {
        return false;
    }
    for function in functions {
        let reading = numerals::reading(search, function).and_then(|it| prove(search, it));
        search.numerals.readings.insert(function, reading);
    }
    true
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
