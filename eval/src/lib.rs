//! The embedded evaluator: the paper's natural semantics (Fig. 2), made fast.
//!
//! [`link`] compiles FlatCurry to register [`Code`], once. A [`Machine`] then evaluates any number
//! of goals on it, and yields their values depth first as [`Event`]s.
//!
//! Invariant: a run observes the choices, failures, errors and violations of lazy evaluation, in
//! the same order. This crate knows nothing of proofs, and reaches the outside world only through
//! the [`Io`] that it is given.

#![forbid(unsafe_code)]

mod code;
mod compile;
mod event;
mod externals;
mod heap;
mod io;
mod machine;
mod value;
mod word;

pub use code::Code;
pub use compile::{CompileError, link};
pub use event::{Event, GoalError, Options, Statistics, Stop, Violation};
pub use io::Io;
pub use machine::Machine;
pub use value::Value;
