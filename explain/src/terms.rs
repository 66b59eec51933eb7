//! The prover's own formulas as Curry: the lemmas that it has found, and those that it lacks.
//!
//! | module | its job |
//! | --- | --- |
//! | `formulas` | leaves out of a formula what a reader does not need |
//! | `variables` | turns tests and selectors back into patterns, and names the variables |
//! | `spelling`, `lambda` | terms, and the lambdas in them, as Curry |
//! | `lemmas` | the lemmas of a proof as lines, and a missing one as a property |

mod formulas;
mod lambda;
pub(crate) mod lemmas;
mod spelling;
mod variables;

pub(crate) use formulas::{is_about_evaluation, of_values};
