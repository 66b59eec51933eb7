//! The machine, through its public interface, on Curry source.

mod programs;
mod support;
