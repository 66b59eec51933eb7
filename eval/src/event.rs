//! What a run reports.

use std::fmt;

use flatcurry_parse::QName;

use crate::notation::Notation;
use crate::value::Value;

/// The next thing that a run has to report. After any but the last two it can go on with the
/// remaining choices.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// A normal form of the goal, or of the result of its action.
    Value(Value),
    Violation(Violation),
    /// A check that was removed would have been `False`. This is its message. The path goes on.
    AuditFailure(String),
    /// A call of `error`, a division by zero, or an IO error that nothing caught.
    Error(String),
    Stopped(Stop),
    /// No choice is left.
    Done,
}

/// A check was `False`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Violation {
    pub message: String,
    /// For a postcondition the result comes last. What is too large, or has no value that is quick
    /// to compute, is [`Value::Unknown`].
    pub arguments: Vec<Value>,
    /// What the program passed to the external `CurryPact.blame` on its way here.
    #[doc(hidden)]
    pub caller: Option<String>,
}

/// Why a run ended before its time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    Steps,
    Heap,
    Interrupt,
    /// The machine has no [`Io`](crate::Io), or one that does not allow this.
    ForbiddenIo,
    ClosedOutput,
    /// The program called `exitWith`.
    Exit(i32),
}

/// What a run has done so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    pub steps: u64,
    /// Some path had no value because it waited for a free variable that nothing bound.
    pub suspended: bool,
    /// Some path had no value because an expression needed its own.
    pub looped: bool,
    #[doc(hidden)]
    pub pruned: bool,
    #[doc(hidden)]
    pub audits: u64,
    /// The audits that ran out of steps, or met an error or a violation.
    #[doc(hidden)]
    pub unfinished_audits: u64,
    #[doc(hidden)]
    pub collections: u64,
}

/// A goal names something that the code does not have.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GoalError {
    #[error("`{0}` is not among the roots of the compiled program")]
    NoRoot(QName),
    #[error("the program has no constructor `{0}` that takes {1} arguments")]
    NoConstructor(QName, usize),
}

/// The report in currypp's words, but for its last line.
impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Notation::default().violation(self))
    }
}
