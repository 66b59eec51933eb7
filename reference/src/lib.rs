//! The reference semantics: a plain interpreter of FlatCurry, as the front end writes it.
//!
//! [`Program::link`] numbers the functions and variables, and erases newtypes as PAKCS and KiCS2
//! do. It inlines and analyses nothing. A [`Machine`] then rewrites a graph lazily, with sharing and
//! call-time choice, and tells how each path of the depth-first search ends:
//!
//! ```text
//! let x = 0 ? 1 ? y in div 6 x  where y free      Error, Value(6), Suspension
//! ```
//!
//! Invariant: this crate shares no code with `normalize`, `absem` or `eval`, so that a misreading
//! of Curry in those shows as a disagreement with it. It is itself held against real systems.
//!
//! # Supported surface
//!
//! None: what this crate exports serves `difftest`, and may change in any release.

#![forbid(unsafe_code)]

mod code;
mod heap;
mod link;
mod machine;
mod run;
mod value;

#[doc(hidden)]
pub use {
    code::{Program, probe},
    link::LinkError,
    machine::Machine,
    run::{Alarm, Dialect, Ending, Harm, Options, Run},
    value::Value,
};
