//! Closes one case of a proof: by rewriting, by the solver, or by splitting it further.

use absem::{Op, Sort, Term};
use num_traits::ToPrimitive;

use super::stuck::Stuck;
use super::tactics::unstick;
use super::{Steps, side_condition};
use crate::generator::callee_of;
use crate::search::generalise::{fertilised, is_equation};
use crate::search::instances::{Induction, instances};
use crate::search::rewrite::Rewriter;
use crate::search::sequent::{Sequent, condition_in};
use crate::search::state::{Effort, Search};
use crate::search::terms::{Clause, applications};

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
    steps.extend(match smaller_cases(search, &sequent) {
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
    if let Some(condition) = sequent.hiding_condition() {
        return Some(sequent.by_condition(&condition));
    }
    sequent.evident_variable(rewriter).map(|variable| sequent.by_constructor(search, &variable))
}

fn smaller_cases(search: &Search, sequent: &Sequent) -> Option<Vec<Sequent>> {
    let conjuncts = sequent.goal.conjuncts();
    if conjuncts.len() > 1 {
        let case =
            |at: usize| sequent.assuming(conjuncts[..at].to_vec()).showing(conjuncts[at].clone());
        return Some((0..conjuncts.len()).map(case).collect());
    }
    if let (Op::Eq, [left, right]) = (sequent.goal.op(), sequent.goal.args())
        && [left, right].iter().any(|side| *side.op() == Op::And)
    {
        let case =
            |(from, to): (&Term, &Term)| sequent.assuming([from.clone()]).showing(to.clone());
        return Some([(left, right), (right, left)].map(case).to_vec());
    }
    let Clause { premises, conclusion } = Clause::of(&sequent.goal);
    if !premises.is_empty() {
        return Some(vec![sequent.assuming(premises).showing(conclusion)]);
    }
    let condition = sequent.formulas().find_map(condition_in);
    let condition = condition.or_else(|| guard_at_successor(search, &sequent.goal))?;
    (sequent.conditions_left > 0).then(|| sequent.by_condition(&condition))
}

/// The guard of a call that counts down from `n + 1`, which is to an integer what `S n` is to a numeral.
fn guard_at_successor(search: &Search, goal: &Term) -> Option<Term> {
    let offset = |term: &Term| match (term.op(), term.args()) {
        (Op::Add, [_, constant]) => constant.as_int()?.to_i64(),
        _ => None,
    };
    applications([goal]).iter().find_map(|call| {
        let function = callee_of(call)?;
        let guard = search.symbols.definition(function)?.guard.clone()?;
        let counts_down = |at: usize| {
            let mut sites = search.symbols.semantics.recursive_calls(function);
            guard.contains(&Term::var(at, Sort::Int))
                && sites
                    .all(|site| site.call.args().get(at).and_then(offset).is_some_and(|it| it < 0))
        };
        let is_due = |at: usize| offset(&call.args()[at]) > Some(0) && counts_down(at);
        (0..call.args().len()).any(is_due).then(|| guard.with(call.args()))
    })
}
