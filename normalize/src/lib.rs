//! The paper's normal form of FlatCurry programs, and analyses on it.
//!
//! Invariant: a normalized function has the values of the FlatCurry that it came from, in the same
//! order and with the same sharing, unless producers are fused. This crate knows nothing of SMT.

mod call_graph;
mod demand;
mod determinism;
mod instantiate;
mod ir;
mod link;
mod pretty;
mod primitive;
mod size_change;
mod specialize;
mod tidy;
mod translate;
mod visit;

pub use call_graph::CallGraph;
pub use demand::Demand;
pub use determinism::Determinism;
pub use ir::{
    Body, Branch, ConsId, Constructor, DataType, Expr, FuncId, Function, Pattern, Program, Shape,
    TypeId, Var,
};
pub use link::{LinkError, is_lifted};
pub use primitive::Primitive;
pub use size_change::{Change, SizeChange, terminates};
pub use specialize::{Companions, Options};
