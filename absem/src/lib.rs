//! The assertion-collecting semantics of the paper's Fig. 3: from programs to formulas.
//!
//! Invariant: every formula is about a *completion* of a run, in which each heap node has a finite
//! value that agrees with the part evaluated so far, and an unevaluated call has the value that its
//! rule gives. Each axiom that this crate hands out holds in such a completion. It does no I/O and
//! knows no solver.
//!
//! # A way in
//!
//! [`Semantics`] runs the rules on each function of a typed program, and keeps the outcome as a
//! [`Summary`]: [`Term`]s over the function's parameters. For
//!
//! ```text
//! fac n = if n == 0 then 1 else n * fac (n - 1)
//! ```
//!
//! the summary's value is `if n == 0 then 1 else n * fac (n - 1)`, and its one [`CallSite`] says that
//! `fac (n - 1)` is reached only if `n /= 0`. In those terms the inner `fac` is a [`Call`], a symbol
//! with no meaning. The [`Unfolder`] gives it one, a few levels deep, by axioms without quantifiers.
//!
//! # Supported surface
//!
//! None: these pages are for contributors. What this crate exports serves the other crates of this
//! workspace, and may change in any release.

pub mod axioms;
mod builtin;
mod call;
mod contract;
mod data;
mod equality;
mod logic;
mod notation;
mod primitives;
mod reduce;
mod rules;
mod semantics;
mod summary;
mod unfold;

pub use call::{Call, Class};
pub use contract::{Contract, Part, Reading};
pub use data::Data;
pub use logic::{Aspect, Op, Seed, Substitution, Term};
pub use normalize::Sort;
pub use notation::{FlatNames, Idioms, Notation};
pub use rules::cases::{Case, Fork};
pub use semantics::Semantics;
pub use summary::{CallSite, Frame, Summary};
pub use unfold::{Mode, Unfolder};
