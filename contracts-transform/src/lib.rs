//! The source-level preprocessor that wraps Curry contracts as run-time checks.

pub mod names;
