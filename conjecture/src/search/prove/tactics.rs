//! The order in which the tactics are tried on a stuck case: cheap and certain ones first.

use std::ops::ControlFlow;

use absem::Term;

use super::cases::{all, close};
use super::membership::{by_any_element, by_elements, is_about_elements};
use super::strengthen::{by_abduction, by_generalisation, discharge};
use super::stuck::Stuck;
use super::{FIRST_TRY, LEMMA_SHARE, Steps, explore_until_a_lemma};
use crate::search::generalise::{Generalisation, contradiction, generalisations};
use crate::search::instances::Induction;
use crate::search::patterns::{Pattern, patterns};
use crate::search::sequent::Sequent;
use crate::search::state::{Effort, Reach, Search};
use crate::search::terms::Clause;
use crate::search::tester::Outcome;

/// Abduction comes before the offers have had their full budget.
const ABDUCTION_SHARE: f64 = 0.5;

#[derive(Clone, Copy)]
enum Tactic {
    /// Split a variable that a match waits for.
    Cases(Effort),
    /// Prove the premises of the instances at hand, and use their conclusions.
    Discharge,
    /// Prove a generalisation of the case.
    Offers(Effort),
    /// Prove a lemma about a call in it, and try the case again.
    Explore(Reach, Effort),
    AnyElement,
    Elements,
    Abduction,
}

/// What a tactic may spend.
#[derive(Clone, Copy)]
enum Allowance {
    All,
    Share(f64),
    /// For each lemma that it tries.
    Units(usize),
}

struct Attempt<'t, 's, 'a> {
    stuck: &'t mut Stuck<'s, 'a>,
    induction: Option<&'t Induction>,
    /// The variable to split.
    variable: Option<Term>,
    /// These are computed when a tactic first needs them.
    offers: Option<Vec<Generalisation>>,
    patterns: Option<Vec<Pattern>>,
}

pub(super) fn unstick(
    search: &mut Search,
    stuck: &mut Stuck,
    induction: Option<&Induction>,
    effort: Effort,
) -> Steps {
    use Allowance::{All, Share, Units};
    use Effort::{Direct, WithNewLemmas};
    use Tactic::{Abduction, AnyElement, Cases, Discharge, Elements, Explore, Offers};

    let sequent = stuck.sequent;
    let lagging = sequent.lagging_variable(search, &mut stuck.rewriter);
    let variable = lagging.clone().or_else(|| sequent.half_matched_variable(&mut stuck.rewriter));
    let mut attempt = Attempt { stuck, induction, variable, offers: None, patterns: None };
    let usual = Share(LEMMA_SHARE);
    if let ControlFlow::Break(steps) = attempt.run(search, Cases(Direct), usual) {
        return steps;
    }
    let whole = attempt.stuck.clause(&attempt.stuck.goals[0], true).formula();
    if effort == Direct || search.is_exhausted() {
        search.note("left open", &whole);
        return None;
    }
    // A case has more structure than the claim, so its samples may show what the claim's did not.
    let case = Clause { premises: sequent.hypotheses.clone(), conclusion: sequent.goal.clone() };
    if matches!(search.tester.test(&case.formula()), Outcome::Refuted) {
        return None;
    }
    search.note("stuck", &whole);

    // 1. What needs no lemma but those that one induction proves, or that are known to serve.
    let is_step = induction.is_some();
    let of_elements = is_about_elements(search, &attempt.stuck.goals[0]);
    let elements_first = of_elements && search.has_used_elements;
    let cheap = [
        (is_step && lagging.is_some(), Cases(WithNewLemmas), usual),
        (elements_first, Elements, usual),
        (true, Discharge, All),
        (true, Offers(Direct), All),
        (true, Explore(Reach::Near, Direct), All),
        (of_elements, AnyElement, usual),
        (of_elements && !elements_first, Elements, usual),
    ];
    if let ControlFlow::Break(steps) = attempt.run_all(search, &cheap) {
        return steps;
    }

    // 2. Each lemma gets a small budget, so that a hard one does not starve an easy one after it, and
    // then a large one. In a step, a goal that has changed is near to its lemma; one that has not is no
    // easier than the claim. Outside a step, its own induction is likelier than an equation.
    let is_fertilised = attempt.stuck.variants(induction).len() > 1;
    let has_changed =
        attempt.offers(search).first().is_some_and(|it| is_fertilised || !it.originals.is_empty());
    let (offers, small) = (Offers(WithNewLemmas), Units(FIRST_TRY));
    let costly = [
        (is_step && has_changed, offers, small),
        (true, Explore(Reach::Near, WithNewLemmas), small),
        (!is_step, offers, small),
        (true, Cases(WithNewLemmas), Units(2 * FIRST_TRY)),
        (true, Abduction, Share(ABDUCTION_SHARE)),
        (is_step && has_changed, offers, All),
        (!is_step, offers, usual),
        (!of_elements, Elements, usual),
        (true, Explore(Reach::Far, WithNewLemmas), All),
        (true, offers, All),
        (true, Cases(WithNewLemmas), All),
    ];
    attempt.run_all(search, &costly).break_value().flatten()
}

impl Attempt<'_, '_, '_> {
    /// Tries each tactic that is flagged, until one settles the case.
    fn run_all(
        &mut self,
        search: &mut Search,
        tactics: &[(bool, Tactic, Allowance)],
    ) -> ControlFlow<Steps> {
        let mut flagged = tactics.iter().filter(|(applies, ..)| *applies);
        flagged.try_for_each(|&(_, tactic, allowance)| self.run(search, tactic, allowance))
    }

    /// A tactic that has changed the case, or the lemmas, settles it either way: the new attempt has
    /// tried all the others.
    fn run(
        &mut self,
        search: &mut Search,
        tactic: Tactic,
        allowance: Allowance,
    ) -> ControlFlow<Steps> {
        let (sequent, induction) = (self.stuck.sequent, self.induction);
        let (whole, each) = match allowance {
            Allowance::All => (usize::MAX, usize::MAX),
            Allowance::Share(share) => ((search.budget() as f64 * share) as usize, usize::MAX),
            Allowance::Units(units) => (usize::MAX, units),
        };
        let found = match tactic {
            Tactic::Cases(effort) => {
                let steps =
                    search.with_at_most(whole.min(each), |search| self.by_cases(search, effort));
                return steps.map_or(ControlFlow::Continue(()), |it| ControlFlow::Break(Some(it)));
            }
            _ if search.is_exhausted() => None,
            Tactic::Discharge => {
                let Some((better, steps)) = discharge(search, self.stuck) else {
                    return ControlFlow::Continue(());
                };
                let own = [steps, search.steps_of(&self.stuck.rewriter)].concat();
                let rest = close(search, better, induction, Effort::WithNewLemmas);
                return ControlFlow::Break(rest.map(|rest| [own, rest].concat()));
            }
            Tactic::Explore(reach, effort) => {
                let Some(retries_left) = sequent.retries_left.checked_sub(1) else {
                    return ControlFlow::Continue(());
                };
                let patterns = self.patterns(search);
                if !explore_until_a_lemma(search, patterns, (reach, effort), each) {
                    return ControlFlow::Continue(());
                }
                let again = Sequent { retries_left, ..sequent.clone() };
                return ControlFlow::Break(close(search, again, induction, Effort::WithNewLemmas));
            }
            Tactic::Offers(effort) => search.with_at_most(whole, |search| {
                let offers = self.offers(search);
                let mut by_offer = |offer| {
                    search.with_at_most(each, |search| {
                        by_generalisation(search, offer, induction, effort)
                    })
                };
                offers.iter().find_map(&mut by_offer).map(|step| vec![step])
            }),
            Tactic::AnyElement => search.with_at_most(whole, |it| by_any_element(it, self.stuck)),
            Tactic::Elements => search.with_at_most(whole, |it| by_elements(it, self.stuck)),
            Tactic::Abduction => search.with_at_most(whole, |it| by_abduction(it, self.stuck)),
        };
        match found {
            Some(steps) => {
                ControlFlow::Break(Some([steps, search.steps_of(&self.stuck.rewriter)].concat()))
            }
            None => ControlFlow::Continue(()),
        }
    }

    fn by_cases(&self, search: &mut Search, effort: Effort) -> Steps {
        let sequent = self.stuck.sequent;
        let split = Sequent { splits_left: sequent.splits_left.checked_sub(1)?, ..sequent.clone() };
        let cases = split.by_constructor(search, self.variable.as_ref()?);
        all(search, cases, self.induction, effort)
    }

    fn offers(&mut self, search: &mut Search) -> &[Generalisation] {
        let stuck = &*self.stuck;
        self.offers.get_or_insert_with(|| {
            match contradiction(search, &stuck.clause(&stuck.goals[0], false).premises) {
                Some(contradiction) => vec![contradiction],
                None => generalisations(search, &stuck.variants(self.induction)),
            }
        })
    }

    fn patterns(&mut self, search: &mut Search) -> &[Pattern] {
        let Stuck { sequent, instances, goals, .. } = &*self.stuck;
        let formulas = goals[..1].iter().chain(&instances.of_hypothesis).chain(&sequent.hypotheses);
        self.patterns.get_or_insert_with(|| {
            patterns(search, formulas.chain(&goals[1..]), &sequent.hypotheses)
        })
    }
}
