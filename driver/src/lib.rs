//! The whole pipeline, from Curry source to reports, emitted code and runs.
//!
//! Invariant: this crate never prints, and writes into a user's folder only in
//! [`Compilation::write`] and where it is given a path to write.
//!
//! ```no_run
//! use driver::{Checks, Session, Settings, WORKER_ARGUMENT, solver};
//!
//! let session = Session::new(Settings::new(solver::Config::new("curry-pact", &[WORKER_ARGUMENT])))?;
//! let project = session.project("Fac.curry".as_ref())?;
//!
//! // All at once, from the cache if nothing has changed:
//! let report = session.check(&project)?;
//!
//! // Or stage by stage:
//! let mut compilation = session.compile(&project, None)?;
//! compilation.verify()?;
//! let modules = compilation.emit(Checks::Unproved)?;
//! compilation.write(&modules)?;
//! # Ok::<(), driver::Error>(())
//! ```

#![allow(clippy::result_large_err, reason = "a diagnostic ends the work, so it is moved rarely")]

mod baseline;
mod build;
mod compilation;
mod compile;
mod describe;
mod diagnostic;
mod doctor;
mod error;
mod files;
mod inspect;
mod load;
mod package;
mod project;
mod proofs;
mod refute;
mod rejection;
mod report;
mod run;
mod schedule;
mod session;
mod stored;
mod targets;

pub use baseline::Baseline;
pub use compilation::{Checks, Compilation};
pub use compile::{CompiledModule, Main};
pub use diagnostic::{Diagnostic, Place, Severity};
pub use doctor::{Finding, Status, survey};
pub use error::Error;
pub use eval::{Io, Stop};
pub use inspect::write_texts;
pub use kics2_bridge::Backend;
pub use load::Inputs;
pub use project::Project;
pub use proofs::contract_names;
pub use report::*;
pub use run::{Ending, Limits, Run, Runnable, Translated};
pub use session::{Progress, Session, Settings, Timings, WORKER_ARGUMENT};
pub use verifier::solver;
