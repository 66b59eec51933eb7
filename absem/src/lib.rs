//! The assertion-collecting semantics of the paper's Fig. 3: from programs to formulas.
//!
//! Invariant: every formula is about a *completion* of a run, in which each heap node has a finite
//! value that agrees with the part evaluated so far, and an unevaluated call has the value that its
//! rule gives. Each axiom that this crate hands out holds in such a completion. It does no I/O and
//! knows no solver.
//!
//! # Supported surface
//!
//! None: what this crate exports serves the other crates of this workspace, and may change in any
//! release.

mod builtin;
mod call;
mod contract;
mod interpret;
mod logic;
mod mistake;
mod notation;
mod primitives;
mod reduce;
mod rules;
mod semantics;
mod sorts;
mod summary;
mod unfold;

#[cfg(feature = "mistakes")]
pub use mistake::Mistake;
#[doc(hidden)]
pub use {
    call::{Call, Class},
    contract::{Contract, Part, Reading},
    interpret::{Interpreter, Value},
    logic::{Aspect, Op, Seed, Sort, Substitution, Term},
    notation::{FlatNames, Naming, Notation},
    semantics::Semantics,
    sorts::Sorts,
    summary::{CallSite, Summary},
    unfold::{Mode, Unfolder},
};
