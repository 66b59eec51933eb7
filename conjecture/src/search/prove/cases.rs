//! Closes one case of a proof: by rewriting, by the solver, or by splitting it further.

use absem::Term;

use super::stuck::Stuck;
use super::tactics::unstick;
use super::{Steps, side_condition};
use crate::search::generalise::{fertilised, is_equation};
use crate::search::instances::{Induction, instances};
use crate::search::rewrite::Rewriter;
use crate::search::sequent::{Sequent, condition_in};
use crate::search::state::{Effort, Search};
use crate::search::terms::Clause;

pub(super) fn all(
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
pub(super) fn close(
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
