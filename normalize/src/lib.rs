//! The paper's normal form of FlatCurry programs, and analyses on it.
//!
//! Invariant: a normalized function has the values of the FlatCurry that it came from, in the same
//! order and with the same sharing, unless producers are fused. This crate knows nothing of SMT.
//!
//! # Supported surface
//!
//! None: what this crate exports serves the other crates of this workspace, and may change in any
//! release.

mod assumed;
mod call_graph;
mod demand;
mod determinism;
mod evaluation_order;
mod ir;
mod link;
mod narrowing;
mod pretty;
mod primitive;
mod signature;
mod size_change;
mod specialize;
mod tidy;
mod translate;
mod typing;
mod unify;
mod visit;

#[doc(hidden)]
pub use {
    assumed::{Assumable, Assumed, LawfulClass, Method, Witness},
    call_graph::CallGraph,
    demand::Demand,
    determinism::Determinism,
    evaluation_order::{always_evaluated, evaluated_first},
    ir::{
        Body, Branch, ConsId, Constructor, DataType, Expr, FuncId, Function, Pattern, Program,
        Shape, TypeId, Var,
    },
    link::{LinkError, is_lifted},
    narrowing::{Effects, Narrowing},
    primitive::Primitive,
    size_change::{Change, SizeChange, terminates},
    specialize::{Companions, Options},
    typing::{DataId, DataSort, OpaqueId, Sort, Sorts, TypedProgram},
};
