//! Holds the verifier to its guarantee, on programs that nobody chose.
//!
//! A [`Tester`] generates well-typed Curry modules whose contracts are true, or false by a small
//! margin, runs each operation on many inputs with `--checks none`, `all`, `unproved` and `audit`,
//! and compares the runs. It shrinks a program that shows a [`Fault`] to a small [`Finding`].
//!
//! Invariant: it takes the verifier's verdicts, and none of its reasoning; and a run that meets a
//! limit is never evidence that a value is missing.
//!
//! # Supported surface
//!
//! None: what this crate exports serves its own command and tests, and may change in any
//! release.

mod campaign;
mod case;
mod generate;
mod goal;
mod inputs;
mod instrument;
mod oracle;
mod replay;
mod run;
mod shrink;
mod statistics;
mod tester;
mod trials;

#[doc(hidden)]
pub use {
    campaign::{Campaign, Finding},
    oracle::Fault,
    replay::{has_cvc5, replay},
    statistics::Statistics,
    tester::Tester,
};
