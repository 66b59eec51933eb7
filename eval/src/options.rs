//! What a run is told.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::value::Value;

/// The limits and the mode of one run. By default it has no limits, and performs no action.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// A step is a call, or a like amount of other work. Those of an audit do not count.
    pub max_steps: Option<u64>,
    /// In bytes that are alive, the stack included.
    pub max_heap: Option<usize>,
    /// A path with more choices than this fails, and sets `Statistics::pruned`.
    #[doc(hidden)]
    pub max_choices: Option<u32>,
    /// If there are any, nothing waits for a free variable that can be guessed: a rigid `case`
    /// narrows it, and a primitive tries those of these literals that have the right type.
    #[doc(hidden)]
    pub guesses: Vec<Value>,
    /// `x == c` on a free number or character does not wait. It is `True` with `x` bound to `c`, and
    /// then `False` on the condition that `x` never is.
    pub solve_equations: bool,
    /// The goal is an IO action, to be performed.
    pub perform: bool,
    /// The steps for each audit, and for each argument of a violation.
    #[doc(hidden)]
    pub audit_steps: u64,
    /// The run stops soon after this is set.
    pub interrupt: Option<Arc<AtomicBool>>,
    /// The bytes to allocate between two collections.
    #[doc(hidden)]
    pub nursery: Option<usize>,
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
