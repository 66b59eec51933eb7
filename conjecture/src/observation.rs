//! Guesses from runs of one function: what held on all samples, in the words of the goal at hand.
//!
//! Say a goal speaks of `length`, and calls `filter p`. That is run on a few hundred lists:
//!
//! ```text
//! length xs        0  1  3  3  4 …
//! length result    0  0  3  1  2 …       guess:  length result <= length xs
//! ```
//!
//! The verifier keeps those guesses that together survive an induction, as Houdini does.

mod bounds;
mod components;
mod domains;
mod elements;
mod equations;
mod feature;
mod invariants;
mod lemmas;
mod observe;
mod polynomial;
mod property;
mod samples;
mod vocabulary;

pub(crate) use domains::{required_of_elements, seen_to_return};
pub(crate) use elements::of_picked_elements;
pub(crate) use invariants::invariants;
pub(crate) use lemmas::lemmas;
pub use vocabulary::Vocabulary;
