//! The tactics that prove more than the stuck case asks for: a premise, or a generalisation.

use absem::Term;
use indexmap::IndexSet;

use super::cases::{all, close};
use super::stuck::Stuck;
use super::{DEPTH, LEMMA_SHARE, Steps, lemma};
use crate::proof::Step;
use crate::search::abduce::{self, Abduction};
use crate::search::generalise::Generalisation;
use crate::search::instances::Induction;
use crate::search::sequent::Sequent;
use crate::search::state::{Effort, Search};
use crate::search::terms::{Clause, applications};

const DISCHARGES: usize = 4;

/// Proves the premises of instances where the samples say that they hold, and returns the case with
/// the conclusions for hypotheses.
pub(super) fn discharge(search: &mut Search, stuck: &Stuck) -> Option<(Sequent, Vec<Step>)> {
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

pub(super) fn by_generalisation(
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

pub(super) fn by_abduction(search: &mut Search, stuck: &Stuck) -> Steps {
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
