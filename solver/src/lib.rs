//! The one crate that talks to Z3.
//!
//! Z3 can crash, or overrun its budget, so it runs in worker processes: a [`Pool`] starts them, and
//! each calls [`serve`]. Budgets are counted in Z3's own steps (`rlimit`), never in time, so an
//! answer does not depend on the machine's load.
//!
//! Invariant: only Z3's `unsat`, with no error beside it, proves a goal.

mod cache;
mod pool;
mod process;
mod protocol;
mod query;
mod session;
mod sexp;
#[cfg(test)]
mod tests;
mod watch;
mod worker;

#[doc(hidden)]
pub use cache::Cache;
#[doc(hidden)]
pub use pool::Statistics;
pub use pool::{Config, Pool};
pub use query::Answer;
#[doc(hidden)]
pub use query::{Datatype, Query};
#[doc(hidden)]
pub use sexp::Sexp;
#[doc(hidden)]
pub use watch::Limits;
pub use worker::serve;

/// The version of the Z3 library in use.
pub fn version() -> &'static str {
    z3::full_version()
}
