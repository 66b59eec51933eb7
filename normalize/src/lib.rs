//! The paper's normal form of FlatCurry programs, and analyses on it.
//!
//! Invariant: a normalized function has the values of the FlatCurry that it came from, in the same
//! order and with the same sharing. This crate knows nothing of SMT.

mod ir;
mod primitive;

pub use ir::*;
pub use primitive::Primitive;
