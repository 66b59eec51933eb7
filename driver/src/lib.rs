//! The whole pipeline, from Curry source to reports, emitted code and runs.
//!
//! Invariant: this crate never prints, and writes into a user's folder only in
//! [`Compilation::write`] and where it is given a path to write.
//!
//! The supported surface is what these pages show; start at [`Session`]. Items that are hidden from
//! them serve the commands and the tests, and may change. So may the form in which `serde` writes a
//! [`Report`], which is the cache's: the stable JSON is that of `curry-pact check --format json`.
//!
//! ```no_run
//! use driver::{Checks, Session, Settings, WORKER_ARGUMENT, solver};
//!
//! let workers = solver::Config::new("curry-pact", &[WORKER_ARGUMENT]);
//! let session = Session::new(Settings::new(workers))?;
//! let project = session.project("Fac.curry".as_ref())?;
//!
//! // Verdicts and counterexamples, from the cache if nothing has changed:
//! for obligation in session.check(&project)?.obligations() {
//!     println!("{}: {}", obligation.place, obligation.verdict);
//! }
//!
//! // FlatCurry, where the Curry system loads it:
//! session.compile(&project)?.write(Checks::Unproved)?;
//! # Ok::<(), driver::Error>(())
//! ```

#![allow(clippy::result_large_err, reason = "a diagnostic ends the work, so it is moved rarely")]

mod baseline;
mod check;
mod compilation;
mod compile;
mod diagnostic;
mod doctor;
mod error;
mod inspect;
mod load;
mod outline;
mod output;
mod paths;
mod project;
mod proofs;
mod report;
mod run;
mod schedule;
mod session;
mod source;
mod stored;
mod test;

pub use baseline::Baseline;
pub use compilation::{Checks, Compilation};
pub use diagnostic::{Diagnostic, Place, Severity};
pub use error::Error;
pub use eval::{Io, Stop};
pub use kics2_bridge::Backend;
pub use load::Inputs;
pub use project::Project;
pub use report::{
    Breach, Cause, Check, Conjunct, Counterexample, Failure, Instance, Kind, Lemma, ModuleReport,
    Obligation, OpenGoal, Report, Verdict,
};
pub use run::{Ending, Limits, Run, Runnable, Translated};
pub use session::{Progress, Session, Settings, WORKER_ARGUMENT};
pub use test::{Falsification, Property, PropertyVerdict, TestOptions, TestReport, TestedModule};
pub use verifier::solver;

#[doc(hidden)]
pub use self::{
    compile::CompiledModule,
    doctor::{Finding, Status, examine_toolchain},
    outline::{Definition, Outline},
    output::write_texts,
    proofs::contract_names,
    report::Operation,
    session::Timings,
};
