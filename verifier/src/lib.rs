//! Proves contracts with Z3, and removes the proved checks.
//!
//! Invariant: whatever is not understood, or not proved within the budget, keeps its check. This
//! crate never prints.

mod report;
pub mod solver;

pub use report::*;
