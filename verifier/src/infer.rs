//! Facts that nobody wrote down: lemmas, domains and invariants.
//!
//! Everything here only guesses. A guess counts once an induction has proved it.

mod bounds;
mod conjecture;
mod domain;
mod elements;
mod equations;
mod feature;
mod goal_induction;
mod invariants;
mod lemmas;
mod observe;
mod polynomial;
mod property;
mod rows;
mod samples;
mod vocabulary;

pub(crate) use lemmas::Lemmas;
pub(crate) use vocabulary::Vocabulary;
