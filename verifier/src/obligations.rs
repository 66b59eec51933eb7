//! Decides the obligations of one unit, at large or at one instance.

pub(crate) mod frames;
pub(crate) mod goal;
mod sites;

use std::cell::LazyCell;
use std::collections::BTreeMap;

use contracts_transform::names;
use flatcurry_parse::Label;
use indexmap::IndexSet;
use normalize::FuncId;
use rustc_hash::FxHashMap;

use crate::catalogue::Catalogue;
use crate::plan::{Context, Decisions, Entry};
use crate::prove::{Prover, Tier};
use frames::Frames;
use goal::Goal;
use sites::Sites;

pub(crate) struct Decided {
    pub(crate) decisions: Decisions,
    /// By call; `None` is the postcondition. A call has a goal for each place that can make it.
    pub(crate) goals: BTreeMap<Option<Label>, Vec<Goal>>,
    /// The instances that the unit's calls go to.
    pub(crate) instances: IndexSet<FuncId>,
}

/// `at_large` has what is settled for all instances, if `root` is one of them.
pub(crate) fn decide(
    prover: &Prover,
    catalogue: &Catalogue,
    root: FuncId,
    at_large: Option<&Decisions>,
) -> Decided {
    let name = prover.semantics.program[root].name;
    let sites = Sites::of(catalogue, name);
    let frames = Frames::collect(prover, root, &sites);
    let settled = |call: Option<Label>| {
        let general = at_large.map(|it| call.map_or(&it.post, |label| &it.sites[&label].pre));
        general.cloned().unwrap_or_default()
    };
    let is_open = |call| !settled(call).whole && !name.name.starts_with(names::MARK);
    let mut goals = prove_calls(prover, catalogue, &frames, &sites, &is_open);
    let post = catalogue.operations.get(&name).and_then(|operation| operation.post.as_ref());
    let post = post
        .filter(|_| is_open(None))
        .and_then(|it| Goal::post(prover, root, &catalogue.conjuncts(name, it)));
    if let Some(mut goal) = post {
        goal.attempt(prover, &prover.ladder());
        goal.attempt_own_theorems(prover);
        goal.attempt_induction(prover);
        goals.insert(None, vec![goal]);
    }
    let removal = |call| {
        let own = goals.get(&call).map(|goals| Goal::removal(goals));
        own.filter(|own| own.exceeds(&settled(call))).unwrap_or_else(|| settled(call))
    };
    let (mut entries, mut instances) = (BTreeMap::new(), IndexSet::new());
    let targets = targets(prover, &frames, &sites);
    for (&label, &callee) in &sites.unit.sites {
        let instance = targets.get(&label).copied().flatten();
        let context = instance
            .map_or(Context::at_large(callee), |it| Context::of(&prover.semantics.program[it]));
        instances.extend(instance.filter(|_| !context.is_at_large()));
        entries.insert(label, Entry { context, pre: removal(Some(label)) });
    }
    Decided { decisions: Decisions { post: removal(None), sites: entries }, goals, instances }
}

fn prove_calls(
    prover: &Prover,
    catalogue: &Catalogue,
    frames: &Frames,
    sites: &Sites,
    is_open: &dyn Fn(Option<Label>) -> bool,
) -> BTreeMap<Option<Label>, Vec<Goal>> {
    let pre_of = |label: Label| {
        let callee = sites.unit.sites[&label];
        let pre =
            catalogue.operations.get(&callee)?.pre.as_ref().filter(|_| is_open(Some(label)))?;
        Some(catalogue.conjuncts(callee, pre))
    };
    let ladder = prover.ladder();
    let mut all = Vec::new();
    for (index, frame) in frames.all().enumerate() {
        for (position, site) in frame.calls.iter().enumerate() {
            let Some((label, conjuncts)) = sites.label(site).and_then(|it| Some((it, pre_of(it)?)))
            else {
                continue;
            };
            let Some(mut goal) =
                Goal::pre(prover, frame.function, &frame.assumed, site, &conjuncts)
            else {
                continue;
            };
            // In a loop, an invariant is likelier to help than a lemma.
            goal.attempt(prover, if index == 0 { &ladder } else { &ladder[..2] });
            if index == 0 && position < frame.direct_calls {
                goal.attempt_induction(prover);
            }
            all.push((label, index > 0, goal));
        }
    }
    let guesses = LazyCell::new(|| prover.guess_invariants(frames));
    for tier in [Tier::Proved, Tier::Inferred] {
        let mut open =
            all.iter_mut().filter(|(_, in_loop, goal)| *in_loop && !goal.is_proved()).peekable();
        let Some(invariants) =
            open.peek().map(|_| prover.invariants(frames, guesses.clone(), tier))
        else {
            break;
        };
        let attempts: Vec<_> =
            ladder.iter().copied().filter(|attempt| attempt.tier == tier).collect();
        for (_, _, goal) in open {
            goal.problem.assumptions.extend(invariants.get(&goal.problem.subject).cloned());
            goal.attempt(prover, &attempts);
        }
    }
    // A call with no place is in dead code, and has no goal to fail.
    let labels = sites.unit.sites.keys().filter(|&&label| pre_of(label).is_some());
    let mut goals: BTreeMap<_, Vec<Goal>> =
        labels.map(|&label| (Some(label), Vec::new())).collect();
    all.into_iter().for_each(|(label, _, goal)| goals.entry(Some(label)).or_default().push(goal));
    goals
}

/// For each call, the instance of its callee, if it is the same at all its places.
fn targets(prover: &Prover, frames: &Frames, sites: &Sites) -> FxHashMap<Label, Option<FuncId>> {
    let mut targets = FxHashMap::default();
    for site in frames.all().flat_map(|frame| &frame.calls) {
        let instance = prover.semantics.program[site.call.function].at_dictionaries;
        if let Some(label) = sites.label(site) {
            targets.entry(label).or_insert(instance).take_if(|known| Some(*known) != instance);
        }
    }
    targets
}
