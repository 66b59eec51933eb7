//! The machine, through its public interface, on Curry source.

#![allow(clippy::unwrap_used, reason = "the helpers of tests fail as tests do")]

mod agreement;
mod generate;
mod goals;
mod programs;
mod reference;
mod reports;
mod space;
mod support;
