//! Proves contracts with Z3, and removes the proved checks.
//!
//! Invariant: whatever is not understood, or not proved within the budget, keeps its check. This
//! crate never prints. It is the trusted kernel: whatever `conjecture` hands it, it checks.
//!
//! # Supported surface
//!
//! A [`Program`] is verified on a [`solver::Pool`], and then emitted with the chosen [`Checks`]. A
//! later release may prove more, and word its texts otherwise. Items that these pages hide serve the
//! other crates of this workspace, and may change in any release.

mod catalogue;
mod emit;
#[doc(hidden)]
pub mod for_refute;
mod laws;
mod obligations;
mod parallel;
mod plan;
mod program;
mod prove;
mod routing;
mod smt;
mod split;
mod verification;

pub use emit::Checks;
pub use normalize::LinkError;
pub use program::Program;
#[doc(hidden)]
pub use program::WHOLE_VALUE;
pub use solver;
pub use verdicts::{
    Breach, Cause, Conjunct, Counterexample, Dump, Failure, InstanceOutcome, Obligation, Options,
    Outcome, Script, Subject, Verdict,
};
pub use verification::results::Verification;
#[doc(hidden)]
pub use {
    explain::Written,
    verdicts::{ClaimOutcome, reachable_checks},
};
