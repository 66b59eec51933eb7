//! What the preprocessor, the verifier and the evaluator must agree on: how contracts and generated
//! code are named, and what a check looks like in FlatCurry.
//!
//! Invariant: this crate reads no Curry source, and does no I/O.
//!
//! # Supported surface
//!
//! None. This crate serves the other crates of this workspace, and may change in any release.

#[doc(hidden)]
pub mod audit;
#[doc(hidden)]
pub mod names;
#[doc(hidden)]
pub mod outline;
#[doc(hidden)]
pub mod shape;

/// What printing a value needs to know of a constructor, and FlatCurry does not say.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constructor {
    pub name: String,
    /// Empty unless it is a record's.
    pub labels: Vec<String>,
    /// That of its fixity, declared or not.
    pub precedence: u8,
}
