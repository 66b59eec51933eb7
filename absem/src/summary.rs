//! What the abstract semantics collects from one function: a template over its parameters.

use flatcurry_parse::Label;
use normalize::FuncId;

use crate::call::Call;
use crate::logic::{Substitution, Term};

/// In the judgement `[] : true | z ← e ⇓ D` for the body `e`, `D` is `evaluated ∧ z = value`.
#[derive(Debug)]
#[non_exhaustive]
pub struct Summary {
    pub value: Term,
    /// Holds once a run has the body in head normal form.
    pub evaluated: Term,
    /// The same for an evaluation without checks, which need not have happened.
    pub returns: Term,
    /// Suffices for the body to have a finite value.
    pub defined: Term,
    /// Suffices for the body to violate no contract.
    pub safe: Term,
    /// At most one side of each disjunction has a value.
    pub exclusive: Term,
    pub calls: Vec<CallSite>,
    /// The test that is made first.
    pub first_test: Option<Term>,
    pub(crate) watched: Vec<Watched>,
}

#[derive(Clone, Debug)]
pub struct CallSite {
    pub call: Call,
    pub label: Option<Label>,
    /// A partial application that leaves our sight. Its missing arguments are unknown.
    pub escapes: bool,
    /// Holds whenever a run makes the call: the conditions of the places that can demand it.
    pub reach: Term,
    /// The tests alone among those conditions: where this is false, no value depends on the call.
    pub needed: Term,
    /// What is known once an argument is in head normal form.
    pub arguments_evaluated: Vec<Term>,
    /// Which arguments are literals or constructors, and so need no evaluation.
    pub evident_arguments: Vec<bool>,
}

/// A labelled subexpression.
#[derive(Debug)]
pub(crate) struct Watched {
    pub(crate) label: Label,
    pub(crate) reach: Term,
    pub(crate) evaluated: Term,
    /// It has a value, which is `True`, and violates no contract.
    pub(crate) valid: Term,
    pub(crate) value: Term,
}

impl CallSite {
    pub fn substituted(&self, substitution: &mut Substitution) -> CallSite {
        CallSite {
            call: self.call.substituted(substitution),
            reach: substitution.apply(&self.reach),
            needed: substitution.apply(&self.needed),
            arguments_evaluated: Vec::from_iter(
                self.arguments_evaluated.iter().map(|term| substitution.apply(term)),
            ),
            evident_arguments: self.evident_arguments.clone(),
            ..*self
        }
    }
}

/// A function within which the calls of one top-level operation can be made: that operation itself,
/// or a loop that it runs, such as a local function or a `map` that is specialised to its lambda.
pub struct Frame {
    pub function: FuncId,
    /// The function's precondition.
    pub assumed: Term,
    /// The operation's own calls.
    pub calls: Vec<CallSite>,
    /// How many of them stand in the function's own body.
    pub direct_calls: usize,
    /// Its calls of loops.
    pub entries: Vec<CallSite>,
}
