//! The paper's normal form of FlatCurry programs, and analyses on it.
//!
//! Invariant: a normalized function has the values of the FlatCurry that it came from, in the same
//! order and with the same sharing, unless producers are fused. This crate knows nothing of SMT.
//!
//! # Supported surface
//!
//! None: what this crate exports serves the other crates of this workspace, and may change in any
//! release.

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

#[doc(hidden)]
pub use {
    call_graph::CallGraph,
    demand::Demand,
    determinism::Determinism,
    ir::{
        Body, Branch, ConsId, Constructor, DataType, Expr, FuncId, Function, Pattern, Program,
        Shape, TypeId, Var,
    },
    link::{LinkError, is_lifted},
    primitive::Primitive,
    size_change::{Change, SizeChange, terminates},
    specialize::{Companions, Options},
};
