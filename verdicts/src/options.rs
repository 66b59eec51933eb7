//! What a verification is asked for.

use std::collections::HashMap;
use std::sync::Arc;

use conjecture::{Guesser, Heuristics};
use explain::Written;
use flatcurry_parse::QName;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Multiplies the solver's budget, and deepens unfolding by its logarithm.
    pub effort: u32,
    pub keep_scripts: bool,
    /// Also for `Verification::explain`.
    pub keep_dumps: bool,
    /// What the source calls the parameters of an operation.
    #[doc(hidden)]
    pub parameter_names: HashMap<QName, Vec<Option<String>>>,
    /// And the variables of its type, in the order in which they appear after the context.
    #[doc(hidden)]
    pub type_variables: HashMap<QName, Vec<String>>,
    /// Its rules. If there are any, an open obligation says at which one it is stuck.
    #[doc(hidden)]
    pub written: HashMap<QName, Written>,
    /// Only this operation is explained, and with more effort.
    #[doc(hidden)]
    pub explained: Option<QName>,
    /// Where conjectures come from. No verdict can be wrong for it.
    #[doc(hidden)]
    pub guesser: Arc<dyn Guesser>,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            effort: 1,
            keep_scripts: false,
            keep_dumps: false,
            parameter_names: HashMap::new(),
            type_variables: HashMap::new(),
            written: HashMap::new(),
            explained: None,
            guesser: Arc::new(Heuristics),
        }
    }
}
