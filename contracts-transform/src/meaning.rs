//! What a module's names mean, as far as its own text and its imports' summaries tell.
//!
//! Knowledge is partial: a name from a library that we have no interface for is unknown, and every
//! question about it gets the cautious answer.

mod classes;
mod declare;
mod definition;
mod determinism;
mod import;
mod infer;
mod interfaces;
mod overlap;
mod program;
mod summary;
mod ty;
mod unify;

pub(crate) use definition::Definition;
pub(crate) use infer::Inference;
pub(crate) use program::Program;
pub use summary::Summary;
pub(crate) use summary::ValueKind;
pub(crate) use ty::{Constraint, Ty};
pub(crate) use unify::Unifier;
