//! The order in which the tactics are tried: cheap and certain ones first.

use absem::{Op, Term};
use indexmap::IndexSet;

use super::abduce::{self, Abduction};
use super::elements::{counts_of_lists, elements, pointwise, polarities};
use super::explore::{self, Pattern};
use super::generalise::{Generalisation, contradiction, fertilised, generalisations, is_equation};
use super::induction::{Opening, Plan, plans};
use super::instances::{Induction, Instances, instances};
use super::rewrite::Rewriter;
use super::sequent::{Sequent, condition_in};
use super::state::{Effort, Reach, Search, Status};
use super::terms::{Clause, applications, atom, replaced};
use super::tester::Outcome;
use crate::proof::{Source, Step};

/// How many lemmas may wait for each other.
const DEPTH: usize = 5;
/// The share of the remaining budget that one lemma, and one plan among several, may use.
const LEMMA_SHARE: f64 = 0.7;
const PLAN_SHARE: f64 = 0.7;
/// What each offer may spend at first, in the units of the budget.
const FIRST_TRY: usize = 40_000;
const DISCHARGES: usize = 4;
const ELEMENT_ROUNDS: usize = 2;
const ELEMENT_LEMMAS: usize = 8;

type Steps = Option<Vec<Step>>;

/// A case that rewriting and the solver could not close.
struct Stuck<'s, 'a> {
    sequent: &'s Sequent,
    rewriter: Rewriter<'a>,
    instances: Instances,
    /// The goal, and its forms after fertilisation.
    goals: Vec<Term>,
}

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

fn all(
    search: &mut Search,
    cases: Vec<Sequent>,
    induction: Option<&Induction>,
    effort: Effort,
) -> Steps {
    let mut steps = Vec::new();
    for case in cases {
        steps.extend(close(search, case, induction, effort)?);
    }
    Some(steps)
}

/// The steps by which the solver can prove this case.
fn close(
    search: &mut Search,
    mut sequent: Sequent,
    induction: Option<&Induction>,
    effort: Effort,
) -> Steps {
    if search.is_exhausted() {
        return None;
    }
    // 1. Rewrite, and make the splits that only uncover more to rewrite.
    let mut steps = Vec::new();
    let mut rewriter = sequent.simplify(search, &mut steps);
    let cases = if sequent.goal.is_true() {
        Some(Vec::new())
    } else {
        evident_cases(search, &mut rewriter, &sequent)
    };
    if let Some(cases) = cases {
        steps.extend(search.steps_of(&rewriter));
        steps.extend(all(search, cases, induction, effort)?);
        return Some(steps);
    }
    let simplified = search.steps_of(&rewriter);

    // 2. Ask the solver, with the induction hypothesis and the lemmas.
    let instances = instances(search, &mut rewriter, &sequent, induction, side_condition);
    let equations = sequent.hypotheses.iter().chain(instances.all()).filter(|it| is_equation(it));
    let equations: Vec<Term> = equations.cloned().collect();
    let mut goals = vec![rewriter.normal(&sequent.goal)];
    goals.extend(fertilised(&mut rewriter, &goals[0], &equations));
    let mut stuck = Stuck { sequent: &sequent, rewriter, instances, goals };
    if stuck.is_closed(search, &[]) {
        steps.extend(search.steps_of(&stuck.rewriter));
        return Some(steps);
    }

    // 3. Take the goal apart, and only then look for lemmas.
    steps.extend(simplified);
    steps.extend(match smaller_cases(&sequent) {
        Some(cases) => all(search, cases, induction, effort)?,
        None => unstick(search, &mut stuck, induction, effort)?,
    });
    Some(steps)
}

fn evident_cases(
    search: &mut Search,
    rewriter: &mut Rewriter,
    sequent: &Sequent,
) -> Option<Vec<Sequent>> {
    if sequent.conditions_left == 0 {
        return None;
    }
    if let Some(variable) = sequent.evident_variable(rewriter) {
        return Some(sequent.by_constructor(search, &variable));
    }
    sequent.hiding_condition().map(|condition| sequent.by_condition(&condition))
}

fn smaller_cases(sequent: &Sequent) -> Option<Vec<Sequent>> {
    let conjuncts = sequent.goal.conjuncts();
    if conjuncts.len() > 1 {
        let case =
            |at: usize| sequent.assuming(conjuncts[..at].to_vec()).showing(conjuncts[at].clone());
        return Some((0..conjuncts.len()).map(case).collect());
    }
    let Clause { premises, conclusion } = Clause::of(&sequent.goal);
    if !premises.is_empty() {
        return Some(vec![sequent.assuming(premises).showing(conclusion)]);
    }
    let condition = sequent.formulas().find_map(condition_in)?;
    (sequent.conditions_left > 0).then(|| sequent.by_condition(&condition))
}

fn unstick(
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
                    let at = |term: &Term| {
                        let pairs = it.call.args().iter().zip(application.args());
                        let term =
                            pairs.fold(term.clone(), |term, (from, to)| replaced(&term, from, to));
                        replaced(&term, &it.element, &value)
                    };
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

impl Stuck<'_, '_> {
    fn assumptions(&self) -> impl Iterator<Item = Term> {
        self.sequent.hypotheses.iter().chain(self.instances.all()).cloned()
    }

    fn is_closed(&self, search: &mut Search, more: &[Term]) -> bool {
        let goal = Term::any(self.goals.iter().cloned());
        let assumptions: Vec<Term> = self.assumptions().chain(more.iter().cloned()).collect();
        if goal.is_true() || assumptions.iter().any(Term::is_false) {
            return true;
        }
        // With nothing to go on, the solver cannot equate two terms that rewriting left different.
        let has_no_logic = |it: &Term| {
            !matches!(
                it.op(),
                Op::Le
                    | Op::Ite
                    | Op::And
                    | Op::Or
                    | Op::Not
                    | Op::Is(_)
                    | Op::Field(..)
                    | Op::Mul
                    | Op::Div
                    | Op::Mod
                    | Op::Call(_, absem::Aspect::Defined, _)
            )
        };
        if assumptions.is_empty() && goal.subterms().all(has_no_logic) {
            return false;
        }
        search.follows(&assumptions, &goal)
    }

    /// The case as one implication, without the equations unless it `keeps_equations`.
    fn clause(&self, goal: &Term, keeps_equations: bool) -> Clause {
        let is_plain = |it: &Term| Clause::of(it).premises.is_empty();
        let mut premises = self.sequent.hypotheses.clone();
        premises.extend(
            self.instances
                .of_hypothesis
                .iter()
                .filter(|it| is_plain(it) && (keeps_equations || !is_equation(it)))
                .cloned(),
        );
        premises.extend(
            self.instances.of_lemmas.iter().filter(|it| is_plain(it) && !is_equation(it)).cloned(),
        );
        Clause { premises, conclusion: goal.clone() }
    }

    /// The forms of the case that are worth generalising: the fertilised ones first.
    fn variants(&self, induction: Option<&Induction>) -> Vec<Clause> {
        let fertilised =
            self.goals[1..].iter().filter(|it| !it.is_false()).map(|goal| self.clause(goal, false));
        let plain = [self.clause(&self.goals[0], true)];
        match induction {
            Some(_) => fertilised.chain(plain).collect(),
            None => plain.into_iter().chain(fertilised).collect(),
        }
    }
}
