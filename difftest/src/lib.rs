//! Holds the verifier to its guarantee, on programs that nobody chose.
//!
//! A [`Tester`] generates well-typed Curry modules whose contracts are true, or false by a small
//! margin. It runs each operation on many inputs, on the crate `reference`, and judges each path of
//! the emitted program by those of the fully checked one. The evaluator, and an installed system if
//! one is asked for, must agree with the reference. A program that shows a [`Fault`] is shrunk to a
//! small [`Finding`].
//!
//! Invariant: it takes the verifier's verdicts, and none of its reasoning; and a run that meets a
//! limit is never evidence that a value is missing.
//!
//! # Supported surface
//!
//! None: what this crate exports serves its own command and tests, and may change in any
//! release.

mod answers;
mod campaign;
mod case;
mod effort;
mod evaluator;
mod fault;
mod generate;
mod goal;
mod inputs;
mod instrument;
mod oracle;
mod properties;
mod replay;
mod shrink;
mod statistics;
mod system;
mod tester;
mod trials;
mod types;

#[doc(hidden)]
pub use {
    campaign::{Campaign, Finding},
    case::Modules,
    fault::Fault,
    replay::{has_cvc5, replay},
    statistics::Statistics,
    tester::Tester,
};
