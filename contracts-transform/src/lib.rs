//! The source-level preprocessor that wraps Curry contracts as run-time checks, and translates
//! default rules and `DET`.
//!
//! Invariant: text in, text out. This crate reads no file and runs no process, and every line of
//! the source keeps its number.
//!
//! ```
//! use contracts_transform::{Request, Source, transform};
//!
//! let source = Source::decode(b"half'pre n = even n\nhalf n = n `div` 2\n", false).unwrap();
//! let checked = transform(&Request::new("Half", &source)).unwrap();
//! assert!(checked.text.contains("if half'pre x'1 then"));
//! ```
//!
//! # Supported surface
//!
//! What these pages show is supported. Items that they hide serve the other crates of this
//! workspace, and may change in any release. So may the names and the layout of generated code.
//!
//! # Inside
//!
//! A module passes through `syntax` (tokens, layout, scopes), `analysis` (names, types,
//! determinism), `plan` (what to generate, or why not) and `emit`. `explain` and `locate` lead back
//! from the front end's errors and FlatCurry to the user's text.

mod analysis;
mod checked;
mod constructor;
mod diagnostic;
mod emit;
mod explain;
mod header;
mod integrated;
mod locate;
mod newer_syntax;
mod operation;
mod options;
mod plan;
mod pragma;
mod proved;
#[doc(hidden)]
pub mod render;
mod request;
mod source;
mod spec;
mod spelling;
mod syntax;
mod transform;

pub use analysis::Summary;
pub use checked::Checked;
pub use diagnostic::{Diagnostic, File, Severity, Span};
pub use options::Options;
pub use request::Request;
pub use source::Source;
pub use transform::transform;
#[doc(hidden)]
pub use {
    contract_conventions::{Constructor, audit, names, shape},
    header::{Header, Import},
    integrated::ModelFile,
    integrated_code::Model,
    locate::{Site, SiteKind},
    operation::{Method, Operation},
    proved::{CallVerdict, Proved},
    source::MAX_SOURCE_BYTES,
    syntax::MAX_NESTING,
};
