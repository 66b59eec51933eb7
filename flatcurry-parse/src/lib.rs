//! FlatCurry's syntax tree, its reader, byte-exact writer and pretty printer.
//!
//! Invariant: this crate knows nothing of contracts.

mod ast;
mod traverse;

pub use ast::*;
pub use traverse::with_stack;
