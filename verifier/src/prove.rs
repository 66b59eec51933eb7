//! Proves goals, with the cheapest means that will do.
//!
//! | module | its job |
//! | --- | --- |
//! | `problem`, `knowledge` | what is asked, and the forms in which results about functions are kept |
//! | `queries` | the solver's answer to one query |
//! | `guesses` | the gate through which every conjecture comes |
//! | `axioms` | what is known of the calls in a problem |
//! | `theorems` | checks the proofs that the search finds: induction on a measure |
//! | `solve` | climbs the ladder of attempts for a problem |
//! | `termination`, `induction`, `goal_induction`, `invariants` | one proof rule each |
//! | `facts`, `lemmas`, `safety`, `claims` | what those rules establish of a function |
//! | `library` | computes each of those once, when a proof first asks |
//!
//! Each imports only those above it. The way back up is the trait [`knowledge::Established`].

pub(crate) mod axioms;
pub(crate) mod claims;
mod facts;
pub(crate) mod goal_induction;
mod guesses;
mod induction;
pub(crate) mod invariants;
pub(crate) mod knowledge;
mod lemmas;
pub(crate) mod library;
pub(crate) mod memo;
pub(crate) mod problem;
pub(crate) mod prover;
mod queries;
mod safety;
pub(crate) mod solve;
mod termination;
pub(crate) mod theorems;
