//! The machine, through its public interface, on Curry source.

mod agreement;
mod generate;
mod goals;
mod programs;
mod reference;
mod space;
mod support;
