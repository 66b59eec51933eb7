//! What a run is told, and what it reports.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use contracts_transform::names::{Condition, parse_violation};
use flatcurry_parse::QName;

use crate::value::Value;

/// The next thing that a run has to report. After any but the last two it can go on with the
/// remaining choices.
#[derive(Clone, Debug, PartialEq)]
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

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Violation {
    pub message: String,
    /// For a postcondition the result comes last. What is too large, or has no value that is quick
    /// to compute, is [`Value::Unknown`].
    pub arguments: Vec<Value>,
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
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// A step is a call, or a like amount of other work. Steps on the side do not count.
    pub max_steps: Option<u64>,
    /// In bytes that are alive, the stack included.
    pub max_heap: Option<usize>,
    /// A path with more choices than this fails, and sets [`Statistics::pruned`].
    pub max_choices: Option<u32>,
    /// If there are any, nothing waits for a free variable that can be guessed: a rigid `case`
    /// narrows it, and a primitive tries those of these literals that have the right type.
    pub guesses: Vec<Value>,
    /// `x == c` on a free number or character does not wait. It is `True` with `x` bound to `c`, and
    /// then `False` on the condition that `x` never is.
    pub solve_equations: bool,
    /// The goal is an IO action, to be performed.
    pub perform: bool,
    /// The steps for each audit, and for each argument of a violation.
    pub audit_steps: u64,
    /// The run stops soon after this is set.
    pub interrupt: Option<Arc<AtomicBool>>,
    /// The bytes to allocate between two collections.
    pub nursery: Option<usize>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    pub steps: u64,
    /// Some path had no value because it waited for a free variable that nothing bound.
    pub suspended: bool,
    /// Some path had no value because an expression needed its own.
    pub looped: bool,
    pub pruned: bool,
    pub audits: u64,
    /// The audits that ran out of steps, or met an error or a violation.
    pub unfinished_audits: u64,
    pub collections: u64,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GoalError {
    #[error("`{0}` is not among the roots of the compiled program")]
    NoRoot(QName),
    #[error("the program has no constructor `{0}` that takes {1} arguments")]
    NoConstructor(QName, usize),
}

impl Default for Options {
    fn default() -> Options {
        Options {
            max_steps: None,
            max_heap: None,
            max_choices: None,
            guesses: Vec::new(),
            solve_equations: false,
            perform: false,
            audit_steps: 100_000,
            interrupt: None,
            nursery: None,
        }
    }
}

/// The report in currypp's words, but for its last line.
impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut words: Vec<String> =
            self.arguments.iter().map(|argument| argument.as_argument().to_string()).collect();
        if let (Some((Condition::Post, ..)), [.., result]) =
            (parse_violation(&self.message), self.arguments.as_slice())
        {
            words.pop();
            words.push(format!("-> {result}"));
        }
        f.write_str(&self.message)?;
        if words.is_empty() { Ok(()) } else { write!(f, " for:\n{}", words.join(" ")) }
    }
}
