//! What the search and the verifier's kernel say to each other.

use absem::Term;
use normalize::FuncId;

/// What the search may ask. No answer obliges the kernel to anything.
pub trait Kernel {
    /// What the search may spend in vain. A unit is about a microsecond, but counts work and not time, so
    /// that a verdict does not depend on the machine's load.
    fn budget(&self) -> usize;

    fn knowledge(&self, function: FuncId) -> Knowledge;

    /// The user's own claims that may serve as lemmas: Boolean functions, said to be always `True`.
    fn claims(&self) -> Vec<FuncId>;

    /// Whether one of them could be proved.
    fn claim_holds(&self, claim: FuncId) -> bool;

    /// Whether the solver finds that `goal` follows, with no function unfolded. `None` if it gave up.
    fn follows(&self, assumptions: &[Term], goal: &Term) -> Option<bool>;

    /// If the proof is right, its claim becomes a theorem, which later steps can name.
    fn check(&self, proof: &Proof) -> Option<Source>;
}

/// What has been proved of a function.
#[derive(Clone, Debug, Default)]
pub struct Knowledge {
    pub is_deterministic: bool,
    /// Whether all of its postcondition is proved.
    pub is_complete: bool,
    /// Over its parameters.
    pub has_value_if: Option<Term>,
    /// Formulas about [`Semantics::own_call`](absem::Semantics::own_call).
    pub postconditions: Vec<Term>,
}

/// A proof that `claim` holds for all values of its variables.
#[derive(Clone, Debug)]
pub struct Proof {
    pub claim: Term,
    /// For an induction: an integer over the claim's variables.
    pub measure: Option<Term>,
    /// What the solver needs to be told.
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// This application equals the body of its function.
    Unfold(Term),
    /// What the source says, with these terms for its variables.
    Instance(Source, Vec<Term>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Source {
    /// The claim that is being proved, where the measure is smaller.
    Hypothesis,
    Theorem(usize),
    /// The postconditions in the function's [`Knowledge`].
    Postconditions(FuncId),
    /// One of the user's claims.
    Claim(FuncId),
}

#[derive(Clone, Debug, Default)]
pub struct Findings {
    pub steps: Vec<Step>,
    /// The goals that a sample has made false. More work on them would be wasted.
    pub refuted: Vec<Term>,
    /// Formulas that passed their tests and would have helped, but that were not proved.
    pub wanted: Vec<Term>,
    /// What the search tried, for whoever looks into a lost proof.
    pub log: Vec<Event>,
}

#[derive(Clone, Debug)]
pub struct Event {
    /// How much of the budget was spent, and how many lemmas were waiting for this one.
    pub spent: usize,
    pub depth: usize,
    pub what: &'static str,
    pub about: Term,
}
