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
//! A module passes through `syntax` (tokens, layout, scopes), `meaning` (names, types,
//! determinism), `plan` (what to generate, or why not) and `emit`.

#[doc(hidden)]
pub mod audit;
mod checked;
mod diagnostic;
mod emit;
mod header;
mod locate;
mod meaning;
pub mod names;
mod options;
mod plan;
pub mod shape;
mod source;
mod spec;
mod syntax;
mod transform;

pub use checked::{Checked, Operation};
pub use diagnostic::{Diagnostic, File, Severity, Span};
pub use header::{Header, Import};
pub use locate::{Site, SiteKind};
pub use meaning::Summary;
pub use options::Options;
pub use source::{MAX_SOURCE_BYTES, Source};
pub use syntax::MAX_NESTING;
pub use transform::{Request, transform};
