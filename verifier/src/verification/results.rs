//! What a verification is asked for, and what it gives.

use std::collections::HashMap;
use std::sync::Arc;

use conjecture::{Guesser, Heuristics};
use explain::{Explanation, Written};
use flatcurry_parse::QName;
use indexmap::IndexMap;
use solver::Answer;

use crate::plan::Plan;
use crate::report::Obligation;

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Multiplies the solver's budget, and deepens unfolding by its logarithm.
    pub effort: u32,
    pub keep_scripts: bool,
    /// Also for [`Verification::explain`].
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

#[derive(Debug)]
pub struct Verification {
    pub(crate) obligations: Vec<Obligation>,
    pub(crate) plan: Plan,
    pub(super) scripts: Vec<Script>,
    pub(super) dumps: Vec<Dump>,
    pub(super) explanations: IndexMap<QName, Vec<Explanation>>,
}

/// A query that stands alone.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Script {
    /// Such as `Fac.fac.post.smt2`; no two are the same.
    pub name: String,
    pub text: String,
    pub answer: Answer,
    /// Its position in [`Verification::obligations`]; `None` for a step on the way, such as a lemma.
    pub obligation: Option<usize>,
}

/// An intermediate form.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Dump {
    /// Such as `Fac.normal.txt`.
    pub name: String,
    pub text: String,
}

impl Verification {
    /// By module, then by enclosing function. The postconditions of IO actions come last.
    pub fn obligations(&self) -> &[Obligation] {
        &self.obligations
    }

    /// The last query of each goal, and the proved steps that they rest on.
    pub fn scripts(&self) -> &[Script] {
        &self.scripts
    }

    pub fn dumps(&self) -> &[Dump] {
        &self.dumps
    }

    /// The assumptions, goals and inferred facts of the obligations in or about `operation`.
    pub fn explain(&self, operation: QName) -> Option<String> {
        Some(explain::joined(self.explanations.get(&operation)?, true))
    }

    /// The same, cut down to the open goals if there are any, and to the facts that bear on them.
    pub fn explain_briefly(&self, operation: QName) -> Option<String> {
        Some(explain::joined(self.explanations.get(&operation)?, false))
    }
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
