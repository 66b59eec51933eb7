//! Compares the runs of one goal, as the three guarantees say.

use std::fmt;

use eval::{Code, Machine, Value};

use crate::Statistics;
use crate::goal::Goal;
use crate::instrument::PROVED;
use crate::run::{Limits, Run};

/// What must not happen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// Guarantee 1: a run of the fully checked program violates a proved obligation.
    LostViolation,
    /// Guarantee 2: a value of the fully checked program is none of the emitted one.
    LostValue,
    /// Guarantee 2: a value of the emitted program is none of the unchecked one.
    InventedValue,
    /// Guarantee 3: a removed check is `False` in a run of the emitted program.
    FalseProof,
    /// The emitted program runs past a check that is `False`, whatever its verdict.
    LostCheck,
    /// Auditing changes the values.
    AuditInterferes,
    IllTyped,
    /// Optimising twice gives different bytes.
    Unrepeatable,
    /// cvc5 finds a model for a script that Z3 found none for, or cannot read it.
    SecondSolver,
    /// A stage panics, or refuses the program, or the solver refuses a query.
    Breakdown,
}

#[derive(Clone, Debug)]
pub(crate) struct Disagreement {
    pub(crate) fault: Fault,
    pub(crate) goal: Option<Goal>,
    pub(crate) detail: String,
}

pub(crate) type Outcome<T> = Result<T, Disagreement>;

pub(crate) fn breakdown(error: impl std::fmt::Display) -> Disagreement {
    Disagreement::new(Fault::Breakdown, error)
}

impl Disagreement {
    pub(crate) fn new(fault: Fault, detail: impl fmt::Display) -> Disagreement {
        Disagreement { fault, goal: None, detail: detail.to_string() }
    }

    /// A broken candidate of the shrinker must not pass for the breakdown that is being shrunk.
    pub(crate) fn is_like(&self, other: &Disagreement) -> bool {
        let gist = |it: &Disagreement| -> String {
            it.detail.chars().filter(|c| c.is_alphabetic()).take(30).collect()
        };
        self.fault == other.fault && (self.fault != Fault::Breakdown || gist(self) == gist(other))
    }
}

/// One `T` for each variant of a program.
pub(crate) struct Modes<T> {
    pub(crate) none: T,
    /// With the proved checks marked.
    pub(crate) all: T,
    pub(crate) unproved: T,
    pub(crate) audit: T,
    /// Every check is audited, and none is enforced.
    pub(crate) shadow: T,
}

pub(crate) struct Oracle<'a>(Modes<Machine<'a>>);

impl<'a> Oracle<'a> {
    pub(crate) fn new(code: &'a Modes<Code>) -> Oracle<'a> {
        let Modes { none, all, unproved, audit, shadow } = code;
        let [none, all, unproved, audit, shadow] =
            [none, all, unproved, audit, shadow].map(Machine::new);
        Oracle(Modes { none, all, unproved, audit, shadow })
    }

    /// Whether the goal's own precondition is certainly `True`.
    pub(crate) fn admits(&mut self, goal: &Goal) -> bool {
        let holds = |test| Run::of(&mut self.0.none, &test, Limits::USUAL).is_always(true);
        goal.precondition().is_none_or(holds)
    }

    pub(crate) fn judge(
        &mut self,
        goal: &Goal,
        statistics: &mut Statistics,
    ) -> Option<Disagreement> {
        let expression = goal.expression();
        let Modes { none, all, unproved, audit, .. } = &mut self.0;
        let [none, all, unproved, audit] = [none, all, unproved, audit]
            .map(|machine| Run::of(machine, &expression, Limits::USUAL));
        statistics.goals += 1;
        statistics.with_values += u64::from(!all.values.is_empty());
        statistics.with_several_values += u64::from(none.values.len() > 1);
        statistics.with_violations += u64::from(!all.violations.is_empty());
        statistics.with_inner_violations +=
            u64::from(!all.violations.is_empty() && self.admits(goal));
        statistics.cut_off += u64::from(!none.is_complete || !unproved.is_complete);
        statistics.audits += audit.audits;

        let shown = |fault, value: Option<&Value>| value.map(|value| (fault, value.to_string()));
        let marked = all.violations.iter().find(|message| message.starts_with(PROVED));
        let (fault, detail) = None
            .or(audit.audit_failures.first().map(|message| (Fault::FalseProof, message.clone())))
            .or(marked.map(|message| (Fault::LostViolation, message.clone())))
            .or(shown(Fault::LostValue, all.value_missing_from(&unproved)))
            .or(shown(Fault::InventedValue, unproved.value_missing_from(&none)))
            .or(shown(Fault::AuditInterferes, unproved.value_missing_from(&audit)))
            .or(shown(Fault::AuditInterferes, audit.value_missing_from(&unproved)))
            .or_else(|| self.lost_to_a_loop(&expression, &all, &unproved))
            .or_else(|| self.lost_check(&expression, &all, &unproved))?;
        Some(Disagreement { fault, goal: Some(goal.clone()), detail })
    }

    /// Without choices, the emitted program does a part of what the fully checked one does.
    fn lost_to_a_loop(
        &mut self,
        goal: &Value,
        all: &Run,
        unproved: &Run,
    ) -> Option<(Fault, String)> {
        let value = all.values.first().filter(|_| unproved.values.is_empty())?;
        let limits = Limits { choices: false, ..Limits::USUAL };
        Run::of(&mut self.0.all, goal, limits).values.first()?;
        let longer =
            Run::of(&mut self.0.unproved, goal, Limits { steps: 100 * limits.steps, ..limits });
        longer
            .values
            .is_empty()
            .then(|| (Fault::LostValue, format!("{value}, in 100 times the steps")))
    }

    /// A violation may vanish because only a removed check evaluated the offending call. But every
    /// check on the way to the value itself is still there, or proved.
    fn lost_check(&mut self, goal: &Value, all: &Run, unproved: &Run) -> Option<(Fault, String)> {
        if all.violations.is_empty()
            || !unproved.violations.is_empty()
            || unproved.values.is_empty()
        {
            return None;
        }
        // A kept check may settle a choice, which the shadow would leave open for the checks after it.
        let limits = Limits { choices: false, ..Limits::USUAL };
        if !Run::of(&mut self.0.unproved, goal, limits).is_complete {
            return None;
        }
        let shadow = Run::of(&mut self.0.shadow, goal, limits);
        let message = shadow.audit_failures.first().filter(|_| shadow.is_complete)?;
        Some((Fault::LostCheck, message.clone()))
    }
}
