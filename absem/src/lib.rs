//! The assertion-collecting semantics of the paper's Fig. 3: from programs to formulas.
//!
//! Invariant: every formula is about a *completion* of a run, in which each heap node has a finite
//! value that agrees with the part evaluated so far, and an unevaluated call has the value that its
//! rule gives. Each axiom that this crate hands out holds in such a completion. It does no I/O and
//! knows no solver.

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

pub use call::{Call, Class};
pub use contract::{Contract, Part, Reading};
pub use interpret::{Interpreter, Value};
pub use logic::{Aspect, Op, Seed, Sort, Substitution, Term};
#[cfg(feature = "mistakes")]
pub use mistake::Mistake;
pub use notation::{FlatNames, Naming, Notation};
pub use primitives::primitive;
pub use semantics::Semantics;
pub use sorts::Sorts;
pub use summary::{CallSite, Summary};
pub use unfold::{Mode, Unfolder};
