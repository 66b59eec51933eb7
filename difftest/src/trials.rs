//! Chooses the calls that a program is tried on, and runs them past the oracle and the evaluator.

use std::collections::{BTreeMap, BTreeSet};

use contracts_transform::names::{self, Condition};
use flatcurry_parse::{Expr, Module, QName};
use reference::{Dialect, Ending, Program, Run};
use verifier::Obligation;

use crate::Statistics;
use crate::evaluator::Evaluator;
use crate::fault::{Disagreement, Outcome, breakdown};
use crate::goal::Goal;
use crate::inputs::Inputs;
use crate::instrument::{Variant, instrument};
use crate::oracle::{Oracle, Variants};

/// Calls of each operation that can reach a check.
const GOALS: usize = 32;
/// So many of them may violate their own precondition, which tests little else.
const REFUSED_GOALS: usize = 5;
/// After so many that are cut off, an operation is not worth more.
const ENDLESS_GOALS: usize = 4;

/// What the verifier made of a program.
pub(crate) struct Verified<'a> {
    pub(crate) libraries: Vec<&'a Module>,
    pub(crate) obligations: &'a [Obligation],
    pub(crate) unchecked: Vec<Module>,
    pub(crate) checked: Vec<Module>,
    pub(crate) emitted: Vec<Module>,
    pub(crate) audited: Vec<Module>,
}

#[derive(Default)]
pub(crate) struct Trials {
    /// For each fault and operation, the one with the shortest goal.
    pub(crate) disagreements: Vec<Disagreement>,
    /// The other goals, each with its run of the emitted program.
    pub(crate) runs: Vec<(Goal, Run)>,
}

/// For each operation that can reach a check: more goals than needed, to choose from.
pub(crate) fn random_goals(seed: u64, libraries: &[&Module], checked: &[Module]) -> Vec<Vec<Goal>> {
    let reaching = reaching(checked, is_violation);
    let mut inputs = Inputs::new(seed, libraries, checked);
    let mut all = Vec::new();
    for operation in inputs.operations().into_iter().filter(|name| reaching.contains(name)) {
        let mut goals: Vec<Goal> = Vec::new();
        for goal in (0..2 * GOALS).filter_map(|_| inputs.goal(operation)) {
            let observer = |goal: &Goal| goal.observer.as_ref().map(|it| it.function);
            let is_same =
                |it: &Goal| it.arguments == goal.arguments && observer(it) == observer(&goal);
            if !goals.iter().any(is_same) {
                goals.push(goal);
            }
        }
        all.push(goals);
    }
    all
}

/// The functions that are a target, or that lead to a call of one.
pub(crate) fn reaching(modules: &[Module], is_target: impl Fn(QName) -> bool) -> BTreeSet<QName> {
    let mut callers: BTreeMap<QName, Vec<QName>> = BTreeMap::new();
    for function in modules.iter().flat_map(|module| &module.functions) {
        callers.entry(function.name).or_default();
        let parts = function.body().into_iter().flat_map(Expr::descendants);
        for callee in parts.filter_map(Expr::callee) {
            callers.entry(callee).or_default().push(function.name);
        }
    }
    let mut pending: Vec<QName> = callers.keys().copied().filter(|&it| is_target(it)).collect();
    let mut reaching = BTreeSet::new();
    while let Some(name) = pending.pop() {
        if reaching.insert(name) {
            pending.extend(callers.get(&name).into_iter().flatten());
        }
    }
    reaching
}

impl Verified<'_> {
    /// The evaluator takes part only in its own `dialect`.
    pub(crate) fn try_goals(
        &self,
        goals: &[Vec<Goal>],
        dialect: Dialect,
        statistics: &mut Statistics,
    ) -> Outcome<Trials> {
        let roots: BTreeSet<QName> = goals.iter().flatten().flat_map(Goal::roots).collect();
        let roots = Vec::from_iter(roots);
        let variant =
            |variant| instrument(&self.checked, self.obligations, variant).map_err(breakdown);
        let link = |sources: &[Module]| link(&self.libraries, sources, &roots);
        let watched = variant(Variant::Watched)?;
        let programs = Variants {
            unchecked: link(&self.unchecked)?,
            emitted: link(&self.emitted)?,
            watched: link(&watched.modules)?,
            relaxed: link(&variant(Variant::Relaxed)?.modules)?,
            whole_checks: link(&variant(Variant::WholeChecks)?.modules)?,
        };
        let mut codes = Vec::new();
        if dialect == Dialect::Standard {
            for sources in [&self.emitted, &self.audited] {
                let modules: Vec<&Module> = self.libraries.iter().copied().chain(sources).collect();
                codes.push(eval::link(&modules, &roots).map_err(breakdown)?);
            }
        }
        let mut parties = Parties {
            oracle: Oracle::new(&programs, &watched.watches, dialect),
            evaluators: codes.iter().map(|code| Evaluator::new(code, &programs.emitted)).collect(),
            trials: Trials::default(),
            statistics,
        };
        goals.iter().for_each(|goals| parties.try_operation(goals));
        Ok(parties.trials)
    }
}

struct Parties<'a> {
    oracle: Oracle<'a>,
    evaluators: Vec<Evaluator<'a>>,
    trials: Trials,
    statistics: &'a mut Statistics,
}

impl Parties<'_> {
    fn try_operation(&mut self, goals: &[Goal]) {
        let (mut tried, mut refused, mut endless) = (0, 0, 0);
        let mut shortest = BTreeMap::new();
        for goal in goals {
            let outcome = self.oracle.watch(goal).and_then(|all| {
                let is_refused = is_refused(goal, &all);
                refused += usize::from(is_refused);
                if is_refused && refused > REFUSED_GOALS {
                    return Ok(());
                }
                tried += 1;
                endless += usize::from(!all.is_complete());
                self.judge(goal, &all, is_refused)
            });
            if let Err(found) = outcome {
                let length = goal.to_string().len();
                if shortest.get(&found.fault).is_none_or(|&(best, _)| length < best) {
                    shortest.insert(found.fault, (length, found.on(goal)));
                }
            }
            if tried == GOALS || endless == ENDLESS_GOALS {
                break;
            }
        }
        self.trials.disagreements.extend(shortest.into_values().map(|(_, found)| found));
    }

    fn judge(&mut self, goal: &Goal, all: &Run, is_refused: bool) -> Outcome<()> {
        let emitted = self.oracle.compare(goal, all, self.statistics)?;
        let statistics = &mut *self.statistics;
        statistics.goals += 1;
        statistics.with_values += u64::from(all.values().next().is_some());
        statistics.with_several_paths += u64::from(all.endings.len() > 1);
        statistics.with_violations += u64::from(all.has_violation());
        statistics.with_inner_violations += u64::from(all.has_violation() && !is_refused);
        statistics.suspended += u64::from(all.has(&Ending::Suspension));
        statistics.cut_off += u64::from(!all.is_complete());
        statistics.watched += all.watched;
        self.evaluators.iter_mut().try_for_each(|evaluator| evaluator.agrees(goal, &emitted))?;
        self.trials.runs.push((goal.clone(), emitted));
        Ok(())
    }
}

/// Whether all that happens is a violation of the operation's own precondition.
pub(crate) fn is_refused(goal: &Goal, run: &Run) -> bool {
    let [Ending::Violation(message)] = run.endings.as_slice() else { return false };
    matches!(names::parse_violation(message), Some((Condition::Pre, name, _)) if goal.operation.name == name)
}

pub(crate) fn link(libraries: &[&Module], sources: &[Module], roots: &[QName]) -> Outcome<Program> {
    let modules: Vec<&Module> = libraries.iter().copied().chain(sources).collect();
    Program::link(&modules, roots, &is_violation).map_err(breakdown)
}

fn is_violation(function: QName) -> bool {
    names::is_violated(&function.name)
}
