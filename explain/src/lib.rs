//! Shows an obligation as a proof state: one goal for each rule and guard of the source.
//!
//! ```text
//! insert x (y : ys) | otherwise            Sort.curry:16
//!   assume  sorted (y : ys)
//!           not (x <= y)
//!           sorted (insert x ys)           -- by induction
//!   show    sorted (y : insert x ys)       -- open
//! ```
//!
//! Invariant: nothing here decides a verdict. The verifier hands over what it has decided as an
//! [`Obligation`], and as a [`Judge`] answers the questions that mark each goal.
//!
//! | module | its job |
//! | --- | --- |
//! | `source` | what the modules and their text say of a name |
//! | `syntax` | looks into the source's expressions, and rewrites them |
//! | `goal` | one goal: what it assumes, what it must show, and which of that is open |
//! | `terms` | the lemmas of a proof, and a missing one as a property |
//! | `layout` | the text, within 100 columns |
//! | `obligation` | puts those together |
//! | `dumps` | the intermediate forms, for contributors |
//!
//! # Supported surface
//!
//! None: what this crate exports serves the other crates of this workspace, and may change in any
//! release.

mod dumps;
mod goal;
mod layout;
mod obligation;
mod source;
mod syntax;
mod terms;

pub use dumps::dumps;
pub use goal::{Judge, Mark};
pub use obligation::{
    Conjunct, Depth, Explanation, Goal, Obligation, Stuck, Subject, explain, joined,
};
pub use source::{Source, Written, property_name};
pub use terms::lemmas::Property;
