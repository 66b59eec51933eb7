//! What can go of a check, given the goals at all the places where it is reached.
//!
//! A check is more than a truth value: it evaluates its arguments in an order, and binds free
//! variables. So a proof alone does not remove it. What is left must
//!
//! 1. evaluate only what the check would have, in the check's order and with no gap before it, and
//! 2. not wait on a variable that a removed conjunct would have bound.

use std::collections::BTreeSet;

use absem::{Semantics, Sort};
use flatcurry_parse::Label;
use normalize::{Expr, Narrowing};
use solver::Answer;
use verdicts::Cause;

use super::goal::{Goal, Target};
use crate::plan::Removal;
use crate::prove::knowledge::Tier;
use crate::prove::problem::{Attempt, Problem, Scope};
use crate::prove::prover::Prover;
use crate::prove::solve::holds;

pub(super) fn removal(semantics: &Semantics, places: &[Goal]) -> Removal {
    if let Some(forced) = common_forcing(places) {
        return Removal { forced, ..Removal::whole() };
    }
    let goes =
        |at: &usize| places.iter().all(|goal| is_proved_alone(goal, &goal.conjuncts[*at].target));
    let proved = (0..places[0].conjuncts.len()).filter(goes);
    let mut conjuncts: BTreeSet<Label> =
        proved.map(|at| places[0].conjuncts[at].labels.own).collect();
    // Keeping one conjunct can make another one needed, at any place.
    while let Some(needed) =
        places.iter().find_map(|goal| binding_conjunct(semantics, goal, &conjuncts))
    {
        conjuncts.remove(&needed);
    }
    Removal { conjuncts, ..Removal::default() }
}

/// The `seq`s with which the whole check can go. They run at every place, so each must begin with them.
fn common_forcing(places: &[Goal]) -> Option<Vec<usize>> {
    let mut longest: &[usize] = &[];
    for goal in places.iter().filter(|goal| !goal.whole.solution.is_proved()) {
        let forcing = goal.forcing.as_ref().filter(|it| it.target.solution.is_proved())?;
        if forcing.length > longest.len() {
            longest = &goal.evaluation_order[..forcing.length];
        }
    }
    places.iter().all(|goal| goal.evaluation_order.starts_with(longest)).then(|| longest.to_vec())
}

fn is_proved_alone(goal: &Goal, conjunct: &Target) -> bool {
    goal.whole.solution.is_proved() || conjunct.solution.is_proved()
}

/// One of the `removed` conjuncts that may bind a variable on which what stays would wait.
fn binding_conjunct(
    semantics: &Semantics,
    goal: &Goal,
    removed: &BTreeSet<Label>,
) -> Option<Label> {
    if removed.is_empty() {
        return None;
    }
    let narrowing = Narrowing::new(semantics.program, &semantics.graph, goal.contract);
    let nodes: Vec<&Expr> = semantics.program[goal.contract].expressions().collect();
    let conjunct_at = |(start, node): (usize, &&Expr)| {
        let Expr::Watched(label, _) = node else { return None };
        let own = goal.conjuncts.iter().find(|it| it.labels.normalized == *label)?.labels.own;
        Some((own, start..start + node.descendants().count()))
    };
    let conjuncts: Vec<_> = nodes.iter().enumerate().filter_map(conjunct_at).collect();
    let is_needed = |(_, own): &&(Label, std::ops::Range<usize>)| {
        let is_past = |at: &usize| {
            conjuncts.iter().any(|(label, it)| {
                it.contains(at) && (removed.contains(label) || it.end <= own.start)
            })
        };
        let mut waits_on = narrowing
            .effects((0..nodes.len()).filter(|at| !is_past(at)).map(|at| nodes[at]))
            .waits_on;
        // The wrapper's own `if` waits for the answer.
        waits_on.extend(narrowing.may_answer_with_variable().then_some(Sort::Bool));
        let effects = narrowing.effects(narrowing.with_bindings(nodes[own.start]).into_iter());
        narrowing.overlap(&effects.binds, &waits_on)
    };
    conjuncts
        .iter()
        .filter(|(label, _)| removed.contains(label))
        .find(is_needed)
        .map(|(label, _)| *label)
}

/// The conjuncts that stay, or the whole if it is none of them, and why.
pub(crate) fn failures(
    prover: Prover,
    goal: &Goal,
    removal: &Removal,
) -> Vec<(Option<Label>, Cause)> {
    if removal.whole {
        return Vec::new();
    }
    let kept = goal.conjuncts.iter().filter(|it| !removal.removes(it.labels.own));
    let (proved, open): (Vec<_>, Vec<_>) = kept.partition(|it| is_proved_alone(goal, &it.target));
    let mut open: Vec<_> = open.into_iter().map(|it| (Some(it.labels.own), &it.target)).collect();
    if open.is_empty() && !goal.whole.solution.is_proved() {
        open.push((None, &goal.whole));
    }
    let weaker = open.iter().map(|(_, target)| target.never_false.clone()).collect();
    let weaker = Problem { scope: Scope::Invariants, ..goal.problem(weaker) };
    let never_false = holds(prover, &weaker, &[Attempt::at(Tier::Proved, 1)]);
    let failure =
        |((label, target), never_false): ((_, &Target), bool)| match &target.solution.answer {
            _ if goal.is_proved() => (label, Cause::Needed),
            Answer::Unknown(reason) => (label, Cause::Solver(reason.clone())),
            _ if never_false => (label, Cause::MayNotReturn),
            _ => (label, Cause::NotImplied),
        };
    let needed = proved.into_iter().map(|it| (Some(it.labels.own), Cause::Needed));
    open.into_iter().zip(never_false).map(failure).chain(needed).collect()
}
