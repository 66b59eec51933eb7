//! Facts that nobody wrote down: lemmas, domains and invariants.
//!
//! Everything here only guesses. A guess counts once an induction has proved it.

mod bounds;
mod conjecture;
mod domain;
mod elements;
mod equations;
mod feature;
mod generator;
mod invariants;

mod observe;
mod parts;
mod polynomial;
mod property;
mod rows;
mod samples;
mod type_match;
mod vocabulary;

pub(crate) use conjecture::guess_lemmas;
pub(crate) use elements::of_picked_elements;
pub(crate) use vocabulary::Vocabulary;
