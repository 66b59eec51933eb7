//! The order in which the tactics are tried on a stuck case: cheap and certain ones first.

use absem::{Op, Term};
use indexmap::IndexSet;

use super::cases::{all, close};
use super::stuck::Stuck;
use super::{DEPTH, FIRST_TRY, LEMMA_SHARE, Steps, lemma, side_condition};
use crate::proof::Step;
use crate::search::abduce::{self, Abduction};
use crate::search::elements::{counts_of_lists, elements, pointwise, polarities};
use crate::search::explore::{self, Pattern};
use crate::search::generalise::{Generalisation, contradiction, generalisations};
use crate::search::instances::{Induction, instances};
use crate::search::sequent::Sequent;
use crate::search::state::{Effort, Reach, Search, Status};
use crate::search::terms::{Clause, applications, atom, replaced};
use crate::search::tester::Outcome;

const DISCHARGES: usize = 4;
const ELEMENT_ROUNDS: usize = 2;
const ELEMENT_LEMMAS: usize = 8;

pub(super) fn unstick(
    search: &mut Search,
    stuck: &mut Stuck,
    induction: Option<&Induction>,
    effort: Effort,
) -> Steps {
    let sequent = stuck.sequent;
    let variable = if sequent.splits_left > 0 {
        sequent.half_matched_variable(&mut stuck.rewriter)
    } else {
        None
    };
    let by_cases = |search: &mut Search, effort| {
        let split = Sequent { splits_left: sequent.splits_left.checked_sub(1)?, ..sequent.clone() };
        let cases = split.by_constructor(search, variable.as_ref()?);
        all(search, cases, induction, effort)
    };
    if let Some(steps) = search.with_share(LEMMA_SHARE, |search| by_cases(search, Effort::Direct)) {
        return Some(steps);
    }
    if effort == Effort::Direct || search.is_exhausted() {
        return None;
    }
    // A case has more structure than the claim, so its samples may show what the claim's did not.
    let case = Clause { premises: sequent.hypotheses.clone(), conclusion: sequent.goal.clone() };
    if matches!(search.tester.test(&case.formula()), Outcome::Refuted) {
        return None;
    }
    search.note("stuck", &stuck.clause(&stuck.goals[0], true).formula());
    if let Some((better, mut steps)) = discharge(search, stuck) {
        steps.extend(search.steps_of(&stuck.rewriter));
        steps.extend(close(search, better, induction, effort)?);
        return Some(steps);
    }
    let variants = stuck.variants(induction);
    let offers = match contradiction(search, &stuck.clause(&stuck.goals[0], false).premises) {
        Some(contradiction) => vec![contradiction],
        None => generalisations(search, &variants),
    };
    let by_offers = |search: &mut Search, effort, units| {
        let mut by_offer = |it| {
            search.with_at_most(units, |search| by_generalisation(search, it, induction, effort))
        };
        offers.iter().find_map(&mut by_offer).map(|step| vec![step])
    };
    let formulas =
        stuck.goals.iter().take(1).chain(&stuck.instances.of_hypothesis).chain(&sequent.hypotheses);
    let patterns = explore::patterns(search, formulas.chain(&stuck.goals[1..]));
    let is_explored = |search: &mut Search, (reach, effort), units| {
        sequent.retries_left > 0 && explore_until_a_lemma(search, &patterns, (reach, effort), units)
    };
    let again = |search: &mut Search| {
        close(
            search,
            Sequent { retries_left: sequent.retries_left - 1, ..sequent.clone() },
            induction,
            effort,
        )
    };

    // First what one induction proves.
    let mut found = by_offers(search, Effort::Direct, usize::MAX);
    if found.is_none() && is_explored(search, (Reach::Near, Effort::Direct), usize::MAX) {
        return again(search);
    }
    let is_pointwise = pointwise(search, atom(&stuck.goals[0]).0).is_some();
    if found.is_none() && is_pointwise {
        found = search.with_share(LEMMA_SHARE, |search| by_any_element(search, stuck));
    }
    if found.is_none() && is_pointwise {
        found = search.with_share(LEMMA_SHARE, |search| by_elements(search, stuck));
    }
    // Then each offer gets a small budget, so that a hard one does not starve an easy one after it. In a
    // step, a goal that has changed is near to its lemma; one that has not is no easier than the claim.
    let is_general =
        offers.first().is_some_and(|it| !it.originals.is_empty() || variants.len() > 1);
    for (reach, units) in [(Reach::Near, FIRST_TRY), (Reach::Far, usize::MAX)] {
        if found.is_none() && is_general && induction.is_some() {
            found = by_offers(search, effort, units);
        }
        // Outside a step, the goal's own induction is likelier than an equation that may say more.
        if found.is_none() && reach == Reach::Far && induction.is_none() {
            found = search.with_share(LEMMA_SHARE, |search| by_offers(search, effort, units));
        }
        if found.is_none() && reach == Reach::Far && !is_pointwise {
            found = search.with_share(LEMMA_SHARE, |search| by_elements(search, stuck));
        }
        if found.is_none() && reach == Reach::Far && induction.is_some() {
            found = search.with_share(LEMMA_SHARE, |search| by_abduction(search, stuck));
        }
        if found.is_none() && is_explored(search, (reach, effort), units) {
            return again(search);
        }
        if found.is_none() && (induction.is_none() || reach == Reach::Far) {
            found = by_offers(search, effort, units);
        }
        if reach == Reach::Near {
            found = found
                .or_else(|| search.with_at_most(2 * FIRST_TRY, |search| by_cases(search, effort)));
        }
    }
    if found.is_none() && induction.is_none() {
        found = by_abduction(search, stuck);
    }
    match found {
        Some(steps) => Some([steps, search.steps_of(&stuck.rewriter)].concat()),
        None => by_cases(search, effort),
    }
}

/// Proves the premises of instances where the samples say that they hold, and returns the case with
/// the conclusions for hypotheses.
fn discharge(search: &mut Search, stuck: &Stuck) -> Option<(Sequent, Vec<Step>)> {
    if stuck.sequent.has_discharged {
        return None;
    }
    let mut better = Sequent { has_discharged: true, ..stuck.sequent.clone() };
    let (mut steps, mut proved, mut tried) = (Vec::new(), IndexSet::new(), IndexSet::new());
    let known: Vec<Term> = stuck.instances.all().cloned().collect();
    for Clause { premises, .. } in known.iter().map(Clause::of) {
        let premise = Term::all(premises);
        let clause = Clause { premises: better.hypotheses.clone(), conclusion: premise.clone() };
        if premise.is_true() || tried.len() >= DISCHARGES || tried.contains(&premise) {
            continue;
        }
        if !search.tester.is_likely(&clause.formula()) || premise.contains(&stuck.goals[0]) {
            continue;
        }
        tried.insert(premise.clone());
        let side = better.assuming(known.iter().cloned()).showing(premise.clone());
        if let Some(more) =
            search.with_share(LEMMA_SHARE, |it| close(it, side, None, Effort::WithNewLemmas))
        {
            steps.extend(more);
            better = better.assuming([premise.clone()]);
            proved.insert(premise);
        }
    }
    (!proved.is_empty()).then_some((better, steps))
}

fn by_generalisation(
    search: &mut Search,
    general: &Generalisation,
    induction: Option<&Induction>,
    effort: Effort,
) -> Option<Step> {
    let formula = general.clause.formula();
    // A special case of the claim is no easier than the claim.
    let is_special_case = |it: &Induction| {
        Clause::of(&it.claim).conclusion.matches(&general.clause.conclusion, &mut Vec::new())
            && Clause::of(&it.claim).premises.len() >= general.clause.premises.len()
    };
    if induction.is_some_and(is_special_case) || applications([&formula]).is_empty() {
        return None;
    }
    let Step::Instance(source, args) = lemma(search, &formula, effort, false)? else { return None };
    Some(Step::Instance(source, args.iter().map(|arg| general.restore(arg)).collect()))
}

/// Each conjecture may spend `units`.
pub(super) fn explore_until_a_lemma(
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
        for conjecture in explore::conjectures(search, &pattern.term, reach) {
            let is_known =
                matches!(search.claims.get(&conjecture.canonical().0), Some(Status::Proved(_)));
            let prove = |search: &mut Search| lemma(search, &conjecture, effort, true);
            is_found |= !is_known && search.with_at_most(units, prove).is_some();
        }
    }
    is_found
}

fn by_abduction(search: &mut Search, stuck: &Stuck) -> Steps {
    if search.depth >= DEPTH {
        return None;
    }
    let clause = &stuck.clause(&stuck.goals[0], true);
    abduce::candidates(search, clause).iter().find_map(|candidate| {
        if search.is_exhausted() {
            return None;
        }
        let Abduction { general, side_goals } = abduce::abduce(search, clause, candidate)?;
        let mut steps = vec![by_generalisation(search, &general, None, Effort::WithNewLemmas)?];
        let known = stuck.sequent.assuming(stuck.instances.all().cloned());
        let cases = side_goals.into_iter().map(|goal| known.showing(goal)).collect();
        search.depth += 1;
        let side = all(search, cases, None, Effort::WithNewLemmas);
        search.depth -= 1;
        steps.extend(side?);
        Some(steps)
    })
}

/// Shows `all p xs` from `p e` for every `e`, in the list or not, if the samples bear that out.
fn by_any_element(search: &mut Search, stuck: &Stuck) -> Steps {
    let (application, truth) = atom(&stuck.goals[0]);
    let it = pointwise(search, application).filter(|it| it.passes == truth)?;
    let claim = it.at(application, &it.predicate);
    if !search.tester.is_likely(&claim) {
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

/// Adds what the pointwise functions say about single elements, and lemmas about the counts in that.
fn by_elements(search: &mut Search, stuck: &mut Stuck) -> Steps {
    let mut formulas: Vec<Term> = stuck.assumptions().chain([stuck.goals[0].not()]).collect();
    let own = formulas.len();
    let mut steps = Vec::new();
    for _ in 0..ELEMENT_ROUNDS {
        // Exceptions come first, for they are the elements to ask about.
        for is_for_exceptions in [true, false] {
            for (application, truth) in polarities(&formulas) {
                let Some(it) = pointwise(search, &application) else { continue };
                if (truth != it.passes) != is_for_exceptions {
                    continue;
                }
                let claim = if is_for_exceptions { &it.of_exception } else { &it.of_member };
                let Some(Step::Instance(source, args)) =
                    lemma(search, claim, Effort::Direct, false)
                else {
                    continue;
                };
                // Their triggers would match everywhere, so they are instantiated only here.
                search.lemmas.retain(|lemma| lemma.source != source);
                let values = match is_for_exceptions {
                    true => vec![it.element.clone()],
                    false => elements(&formulas, it.exception.sort()),
                };
                for value in values {
                    let at =
                        |term: &Term| replaced(&it.at(&application, term), &it.element, &value);
                    steps.push(Step::Instance(source, args.iter().map(at).collect()));
                    formulas.push(at(claim));
                }
            }
        }
    }
    let is_about_emptiness = matches!(atom(&stuck.goals[0]).0.op(), Op::Is(_));
    if formulas.len() == own && !is_about_emptiness {
        return None;
    }
    let counts = counts_of_lists(&mut stuck.rewriter, &formulas);
    let added: IndexSet<Term> = formulas.split_off(own).into_iter().chain(counts).collect();
    for _ in 0..ELEMENT_LEMMAS {
        let mut rewriter = search.rewriter();
        let facts: Vec<Term> =
            added.iter().flat_map(|it| rewriter.normal(it).conjuncts()).collect();
        let about_counts =
            Sequent { hypotheses: facts.clone(), ..stuck.sequent.showing(Term::bool(false)) };
        let bounds = instances(search, &mut rewriter, &about_counts, None, side_condition);
        if stuck.is_closed(search, &[facts.clone(), bounds.of_lemmas].concat()) {
            return Some([steps, search.steps_of(&rewriter)].concat());
        }
        let mut patterns = explore::patterns(search, &facts);
        patterns.retain(|it| {
            *it.term.op() == Op::Count && it.term.args()[0].depth() > 0 && it.reach == Reach::Near
        });
        if !explore_until_a_lemma(
            search,
            &patterns,
            (Reach::Near, Effort::WithNewLemmas),
            usize::MAX,
        ) {
            break;
        }
    }
    None
}
