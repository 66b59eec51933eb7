//! What must not happen.

use std::fmt;

use reference::{Ending, Run};

use crate::goal::{Goal, atom};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Fault {
    /// In the fully checked program, a removed check or conjunct is `False`, or by its own rules it
    /// fails, meets an error or violates another check.
    LostViolation,
    /// A value of the fully checked program is none of the emitted one.
    LostValue,
    /// A value of the emitted program is none of the unchecked one.
    InventedValue,
    /// The emitted program gets to a value past a check that does harm, whatever its verdict.
    LostCheck,
    /// A path of the emitted program ends in a violation, failure, error or suspension that leaving
    /// out harmless tests does not explain.
    ChangedEnding,
    /// The evaluator's audit finds a removed check `False`.
    FalseProof,
    /// A property that the prover has proved fails a test.
    FalseProperty,
    /// The evaluator disagrees with the reference semantics.
    Evaluator,
    /// PAKCS or KiCS2 disagrees with the reference semantics.
    RealSystem,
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
    pub(crate) goal: Option<Box<Goal>>,
    pub(crate) detail: String,
}

pub(crate) type Outcome<T> = Result<T, Disagreement>;

pub(crate) fn breakdown(error: impl fmt::Display) -> Disagreement {
    Disagreement::new(Fault::Breakdown, error)
}

impl Disagreement {
    pub(crate) fn new(fault: Fault, detail: impl fmt::Display) -> Disagreement {
        Disagreement { fault, goal: None, detail: detail.to_string() }
    }

    pub(crate) fn on(self, goal: &Goal) -> Disagreement {
        Disagreement { goal: Some(goal.clone().into()), ..self }
    }

    /// A broken candidate of the shrinker must not pass for the breakdown that is being shrunk.
    pub(crate) fn is_like(&self, other: &Disagreement) -> bool {
        let gist = |it: &Disagreement| -> String {
            it.detail.chars().filter(|c| c.is_alphabetic()).take(30).collect()
        };
        self.fault == other.fault && (self.fault != Fault::Breakdown || gist(self) == gist(other))
    }
}

pub(crate) fn show_ending(ending: &Ending) -> String {
    match ending {
        Ending::Value(value) => atom(value).chars().take(120).collect(),
        Ending::Violation(message) => format!("\"{message}\""),
        other => format!("{other:?}").to_lowercase(),
    }
}

/// The first few that differ.
pub(crate) fn show_endings(run: &Run) -> String {
    let mut shown: Vec<String> = Vec::new();
    for ending in run.endings.iter().map(show_ending) {
        if shown.len() < 6 && !shown.contains(&ending) {
            shown.push(ending);
        }
    }
    shown.join(" | ")
}
