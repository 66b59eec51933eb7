//! Decides the obligations of one unit: at large, at one instance, or for all lawful ones.

mod frames;
pub(crate) mod goal;
pub(crate) mod removal;
mod sites;

use std::cell::LazyCell;
use std::collections::{BTreeMap, BTreeSet};

use absem::Frame;
use contract_conventions::names;
use flatcurry_parse::{Label, QName};
use indexmap::IndexSet;
use normalize::FuncId;

use crate::catalogue::{Catalogue, Condition};
use crate::plan::{Context, Decisions, Entry, Variant};
use crate::prove::invariants::{candidates, invariants};
use crate::prove::knowledge::Tier;
use crate::prove::problem::Attempt;
use crate::prove::prover::Prover;
use goal::{Goal, Labels};
use sites::Sites;

/// A call keeps its check if specialisation has copied it to more places than this, as nested uses of
/// `twice f = f . f` do.
const PLACES: usize = 64;

pub(crate) struct Decided {
    /// Each call goes to its operation at large.
    pub(crate) decisions: Decisions,
    /// By call; `None` is the postcondition. A call has a goal for each place that can make it.
    pub(crate) goals: BTreeMap<Option<Label>, Vec<Goal>>,
    /// For each call, the specialisations of its callee at those places.
    pub(crate) callees: BTreeMap<Label, IndexSet<FuncId>>,
}

/// `at_large` has what is settled for all instances, if `root` is one of them.
pub(crate) fn decide(
    prover: Prover,
    catalogue: &Catalogue,
    root: FuncId,
    at_large: Option<&Decisions>,
) -> Decided {
    // 1. Find the places at which the unit's calls can be made.
    let name = prover.semantics.program[root].name;
    let prover = Prover { deepest: deepest_tier(prover, root), ..prover };
    let sites = Sites::of(catalogue, name);
    let frames = frames::collect(prover.semantics, root, &sites);
    let mut callees: BTreeMap<Label, IndexSet<FuncId>> = BTreeMap::new();
    for site in frames.iter().flat_map(|frame| &frame.calls) {
        sites
            .label(site)
            .into_iter()
            .for_each(|it| _ = callees.entry(it).or_default().insert(site.call.function));
    }

    // 2. Prove the checks that are not settled at large.
    let settled = |call: Option<Label>| {
        let general = at_large.map(|it| call.map_or(&it.post, |label| &it.sites[&label].pre));
        general.cloned().unwrap_or_default()
    };
    let is_open = |call| !settled(call).whole && !name.name.starts_with(names::MARK);
    let pre_of = |label: Label| {
        let callee = sites.unit.sites[&label];
        let pre = catalogue.operations.get(&callee)?.pre.as_ref()?;
        is_open(Some(label)).then(|| labels(catalogue, callee, pre))
    };
    let mut goals = prove_calls(prover, &frames, &sites, &pre_of);
    if let Some(post) = catalogue.operations.get(&name).and_then(|it| it.post.as_ref())
        && is_open(None)
        && let Some(goal) = Goal::post(prover, root, &labels(catalogue, name, post))
    {
        goals.insert(None, vec![prove_post(prover, goal)]);
    }

    // 3. Work out what the proofs allow to be removed.
    let removal = |call| {
        let own = goals.get(&call).map(|places| removal::removal(prover.semantics, places));
        own.filter(|own| own.exceeds(&settled(call))).unwrap_or_else(|| settled(call))
    };
    let entry = |(&label, &callee)| {
        (label, Entry { context: Context::at_large(callee), pre: removal(Some(label)) })
    };
    let decisions =
        Decisions { post: removal(None), sites: sites.unit.sites.iter().map(entry).collect() };
    Decided { decisions, goals, callees }
}

/// An instance gets no long search if the lawful variant has had one and leaves no dictionary open:
/// what that missed, it would miss again.
fn deepest_tier(prover: Prover, root: FuncId) -> Tier {
    let program = prover.semantics.program;
    let is_instance = matches!(Context::of(&program[root]).variant, Variant::Instance(_));
    let lawful = program.root(program[root].name).and_then(|it| program[it].at_stand_ins);
    let covers = |it: FuncId| program[it].parameters.iter().all(|ty| ty.as_dictionary().is_none());
    if is_instance && lawful.is_some_and(covers) { Tier::Observed } else { Tier::Deep }
}

fn labels(catalogue: &Catalogue, operation: QName, condition: &Condition) -> Vec<Labels> {
    let both = |&own: &Label| Labels { own, normalized: catalogue.global(operation.module, own) };
    condition.conjuncts.keys().map(both).collect()
}

fn prove_post(prover: Prover, mut goal: Goal) -> Goal {
    goal.attempt(prover, &prover.attempts(Tier::Syntactic..=Tier::Proved));
    // A search for the theorem about all calls serves the callers too, so it comes first.
    goal.attempt_own_theorems(prover, Tier::Searched);
    let mut attempts = prover.attempts(Tier::Searched..=Tier::Observed);
    let searches_again = !goal.is_proved() && has_more_to_go_on(prover, goal.frame);
    if !goal.is_proved() && !searches_again {
        attempts.retain(|attempt| !attempt.searches);
        goal.mark_refuted(prover);
    }
    goal.attempt(prover, &attempts);
    if goal.targets().any(|target| target.solution.is_unknown()) {
        goal.attempt_own_theorems(prover, Tier::Observed);
    }
    goal.attempt_induction(prover);
    goal.attempt_own_theorems(prover, prover.deepest);
    if searches_again {
        goal.attempt(prover, &prover.attempts(Tier::Deep..=Tier::Deep));
    }
    goal
}

/// Whether a search for the postcondition of a run could do better than that for the theorem did.
fn has_more_to_go_on(prover: Prover, function: FuncId) -> bool {
    let (semantics, facts) = (prover.semantics, |it| prover.established.facts(it, Tier::Searched));
    let calls = semantics.summary(function).into_iter().flat_map(|summary| &summary.calls);
    let mut others = calls
        .map(|site| site.call.function)
        .filter(|&it| it != function && semantics.meets_checks(it));
    let own = facts(function);
    !own.is_deterministic
        || own.has_value_if().is_none()
        || !prover.claims.is_empty()
        || others.any(|callee| !facts(callee).is_complete)
}

fn prove_calls(
    prover: Prover,
    frames: &[Frame],
    sites: &Sites,
    pre_of: &dyn Fn(Label) -> Option<Vec<Labels>>,
) -> BTreeMap<Option<Label>, Vec<Goal>> {
    let (mut all, mut in_loops) = (Vec::new(), Vec::new());
    let (mut places, mut lost) = (BTreeMap::<Label, usize>::new(), BTreeSet::new());
    for frame in frames {
        let is_loop = frame.function != frames[0].function;
        for (position, site) in frame.calls.iter().enumerate() {
            let Some(label) = sites.label(site) else { continue };
            let Some(conjuncts) = pre_of(label) else { continue };
            if lost.contains(&label) {
                continue;
            }
            let Some(mut goal) =
                Goal::pre(prover, frame.function, &frame.assumed, site, &conjuncts)
            else {
                // Without a goal the call would count as dead, and lose its check.
                unreachable!("a function with a precondition is specialised along with it");
            };
            let count = places.entry(label).or_default();
            *count += 1;
            if *count > PLACES {
                lost.insert(label);
                all.push((label, goal));
                continue;
            }
            if is_loop {
                // There, an invariant is likelier to help than a lemma.
                goal.attempt(
                    prover,
                    &[Attempt::at(Tier::Syntactic, 1), Attempt::at(Tier::Proved, 1)],
                );
                in_loops.push((label, goal));
                continue;
            }
            goal.attempt(prover, &prover.attempts(Tier::Syntactic..=Tier::Observed));
            if position < frame.direct_calls {
                goal.attempt_induction(prover);
            }
            goal.attempt(prover, &prover.attempts(Tier::Deep..=Tier::Deep));
            // One place where nothing is proved keeps the whole check, whatever the others say.
            if !goal.is_proved() && !goal.targets().any(|it| it.solution.is_proved()) {
                lost.insert(label);
            }
            all.push((label, goal));
        }
    }
    let guesses = LazyCell::new(|| candidates(prover, frames));
    for (tier, tiers) in [
        (Tier::Proved, Tier::Proved..=Tier::Searched),
        (Tier::Observed, Tier::Searched..=Tier::Deep),
    ] {
        if in_loops.iter().all(|(_, goal)| goal.is_proved()) {
            break;
        }
        let invariants = invariants(prover, frames, guesses.clone(), tier);
        let attempts = prover.attempts(tiers);
        for (_, goal) in in_loops.iter_mut().filter(|(_, goal)| !goal.is_proved()) {
            invariants
                .get(&goal.frame)
                .into_iter()
                .for_each(|invariant| goal.assume(invariant.clone()));
            goal.attempt(prover, &attempts);
        }
    }
    // A call with no place is in dead code, and has no goal to fail.
    let labels = sites.unit.sites.keys().filter(|&&label| pre_of(label).is_some());
    let mut goals: BTreeMap<_, Vec<Goal>> =
        labels.map(|&label| (Some(label), Vec::new())).collect();
    for (label, goal) in all.into_iter().chain(in_loops) {
        goals.entry(Some(label)).or_default().push(goal);
    }
    goals
}
