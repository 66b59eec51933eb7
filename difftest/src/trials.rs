//! Chooses the calls that a program is tried on, and runs them past the oracle.

use std::collections::BTreeSet;

use contracts_transform::names;
use eval::Code;
use flatcurry_parse::{Expr, Module, QName};

use crate::Statistics;
use crate::goal::Goal;
use crate::inputs::Inputs;
use crate::oracle::{Disagreement, Modes, Oracle, Outcome, breakdown};

/// Calls of each operation that can reach a check.
const GOALS: usize = 40;
/// For each operation that can reach a check: more goals than needed, to choose from.
pub(crate) fn random_goals(seed: u64, libraries: &[&Module], checked: &[Module]) -> Vec<Vec<Goal>> {
    let mut reaching = BTreeSet::new();
    let is_reaching = |reaching: &BTreeSet<QName>, name: QName| {
        names::is_violated(&name.name) || reaching.contains(&name)
    };
    let mut size = None;
    while size.replace(reaching.len()) != Some(reaching.len()) {
        for function in checked.iter().flat_map(|module| &module.functions) {
            let parts = function.body().into_iter().flat_map(Expr::descendants);
            if parts.filter_map(Expr::callee).any(|name| is_reaching(&reaching, name)) {
                reaching.insert(function.name);
            }
        }
    }
    let mut inputs = Inputs::new(seed, libraries, checked);
    let operations = inputs.operations().into_iter().filter(|name| reaching.contains(name));
    let goals_for = |name| {
        let mut seen = BTreeSet::new();
        let goals = (0..3 * GOALS).filter_map(|_| inputs.goal(name));
        goals.filter(|goal| seen.insert(goal.to_string())).collect()
    };
    operations.map(goals_for).collect()
}

pub(crate) fn run_goals(
    libraries: &[&Module],
    programs: &Modes<Vec<Module>>,
    goals: &[Vec<Goal>],
    statistics: &mut Statistics,
) -> Outcome<()> {
    let link = |program: &Vec<Module>| link(libraries, program, goals.iter().flatten());
    let code = Modes {
        none: link(&programs.none)?,
        all: link(&programs.all)?,
        unproved: link(&programs.unproved)?,
        audit: link(&programs.audit)?,
        shadow: link(&programs.shadow)?,
    };
    let mut oracle = Oracle::new(&code);
    let mut found = Vec::new();
    for goals in goals {
        // A goal that violates its own precondition tests little else.
        let is_useful = |&(index, goal): &(usize, &Goal)| index < GOALS / 4 || oracle.admits(goal);
        let chosen: Vec<_> = goals.iter().enumerate().filter(is_useful).take(GOALS).collect();
        found.extend(chosen.into_iter().filter_map(|(_, goal)| oracle.judge(goal, statistics)));
    }
    let length = |it: &Disagreement| it.goal.as_ref().map(|goal| goal.to_string().len());
    found.into_iter().min_by_key(length).map_or(Ok(()), Err)
}

pub(crate) fn link<'a>(
    libraries: &[&Module],
    sources: &[Module],
    goals: impl Iterator<Item = &'a Goal>,
) -> Outcome<Code> {
    let roots: BTreeSet<QName> = goals.flat_map(Goal::roots).collect();
    let modules: Vec<&Module> = libraries.iter().copied().chain(sources).collect();
    eval::link(&modules, &Vec::from_iter(roots)).map_err(breakdown)
}
