//! Proves contracts with Z3, and removes the proved checks.
//!
//! Invariant: whatever is not understood, or not proved within the budget, keeps its check. This
//! crate never prints.

mod catalogue;
mod emit;
mod explain;
mod infer;
mod obligations;
mod parallel;
mod plan;
mod program;
mod prove;
mod reachable;
mod refute;
mod report;
mod smt;
pub mod solver;
mod verification;

#[cfg(feature = "mistakes")]
pub use absem::Mistake;
pub use emit::Checks;
pub use normalize::LinkError;
pub use program::Program;
pub use reachable::reachable_checks;
pub use refute::{Import, refute};
pub use report::{
    Cause, Conjunct, Counterexample, Failure, InstanceOutcome, Obligation, Outcome, Subject,
    Verdict,
};
pub use verification::{Dump, Options, Script, Verification};
