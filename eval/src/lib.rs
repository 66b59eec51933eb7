//! The embedded evaluator: the paper's natural semantics (Fig. 2), made fast.
//!
//! [`link`] compiles FlatCurry to register [`Code`], once. A [`Machine`] then evaluates any number
//! of goals on it, and yields their values depth first as [`Event`]s.
//!
//! Invariant: a run observes the choices, failures, errors and violations of lazy evaluation, in
//! the same order. This crate knows nothing of proofs, and reaches the outside world only through
//! the [`Io`] that it is given.
//!
//! # Supported surface
//!
//! What these pages show is supported, but not the number of steps that a goal takes. Items that
//! they hide serve the other crates of this workspace, and may change in any release.

#![forbid(unsafe_code)]

mod code;
mod compile;
mod event;
mod externals;
mod heap;
mod io;
mod machine;
mod notation;
mod options;
mod read;
mod value;
mod word;

pub use code::Code;
pub use compile::{CompileError, link};
pub use event::{Event, GoalError, Statistics, Stop, Violation};
pub use io::Io;
pub use machine::Machine;
#[doc(hidden)]
pub use notation::Notation;
pub use options::Options;
#[doc(hidden)]
pub use read::{Escapes, read_printed};
pub use value::Value;
