//! What the verifier has decided, in the words of its reports.
//!
//! Invariant: nothing here decides a verdict, or changes what is emitted. The verifier hands over each
//! [`Decision`] as plain data. It is [`Described`], and [`Findings`] merges the variants of one
//! operation into one [`Obligation`].
//!
//! # Supported surface
//!
//! What `verifier` re-exports, under the names that it has there. The rest serves the other crates of
//! this workspace, and may change in any release.

mod assumptions;
mod decision;
mod describe;
mod findings;
mod names;
mod options;
mod reachable;
mod report;

pub use decision::{Assumption, Call, Decision, Unproved, Variant};
pub use describe::Described;
pub use findings::Findings;
pub use names::Names;
pub use options::Options;
pub use reachable::reachable_checks;
pub use report::{
    Breach, Cause, ClaimOutcome, Conjunct, Counterexample, Dump, Failure, InstanceOutcome,
    Obligation, Outcome, Report, Script, Subject, Verdict,
};
