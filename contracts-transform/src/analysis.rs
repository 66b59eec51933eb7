//! Names, types and determinism, as far as a module's text and its imports' summaries tell.
//!
//! Knowledge is partial: a name from a library that we have no interface for is unknown, and every
//! question about it gets the cautious answer.

mod classes;
mod data_types;
mod declare;
mod definition;
mod determinism;
mod exports;
mod hiding;
mod import;
mod infer;
mod interfaces;
mod overlap;
mod program;
mod summary;
mod ty;
mod unify;

pub(crate) use definition::Definition;
pub(crate) use determinism::Determinism;
pub(crate) use infer::Inference;
pub(crate) use program::Program;
pub use summary::Summary;
pub(crate) use summary::{GeneratedNames, InnerCopy, ValueKind};
pub(crate) use ty::{Bindings, Constraint, Ty};
pub(crate) use unify::Unifier;
