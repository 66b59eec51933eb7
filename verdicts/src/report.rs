//! What the verifier says about each obligation.

use explain::Explanation;
use flatcurry_parse::{Label, QName, Symbol};
use indexmap::IndexMap;
use solver::Answer;

/// All that one verification has to say.
#[derive(Debug)]
pub struct Report {
    pub obligations: Vec<Obligation>,
    pub scripts: Vec<Script>,
    pub dumps: Vec<Dump>,
    /// Of the obligations in or about each operation.
    pub explanations: IndexMap<QName, Vec<Explanation>>,
}

/// One call of an operation with a precondition, or one operation with a postcondition.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Obligation {
    /// The module that holds the call, or the operation.
    pub module: Symbol,
    pub operation: QName,
    pub subject: Subject,
    /// Holds for every use of the enclosing operation.
    pub outcome: Outcome,
    /// Where the enclosing operation is overloaded: better outcomes at instances that are in use.
    pub instances: Vec<InstanceOutcome>,
    pub counterexample: Option<Counterexample>,
    /// A precondition for a caller that has none, in Curry: `use'pre x1 = x1 >= 0`.
    pub suggestion: Option<String>,
    /// Where the enclosing operation takes instances or functions: the assumptions about them under
    /// which the check is proved, if it is not without.
    pub proved_if: Option<Vec<String>>,
    /// The calls at which those assumptions could not be shown, and that therefore meet the check.
    pub breaches: Vec<Breach>,
    /// Whether it is proved, and not even a `seq` stays in its place.
    #[doc(hidden)]
    pub leaves_nothing: bool,
    /// The goal at which the proof is stuck, and a lemma that would help.
    #[doc(hidden)]
    pub stuck: Option<explain::Stuck>,
    #[doc(hidden)]
    pub lemma: Option<explain::Property>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Breach {
    /// The top-level FlatCurry function that holds the call, and the call's label in its module.
    pub caller: QName,
    pub call: Label,
    pub callee: QName,
    /// Such as "Ord Card: `<=` is a total preorder".
    pub law: String,
}

/// What became of a claim.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ClaimOutcome {
    /// On all finite arguments it has exactly one value, which is `True`, and violates no contract.
    Proved,
    /// The same, under these assumptions about the instances and functions that it takes.
    ProvedIf(Vec<String>),
    Unproved,
}

impl Obligation {
    pub(crate) fn new(
        module: Symbol,
        operation: QName,
        subject: Subject,
        outcome: Outcome,
    ) -> Obligation {
        Obligation {
            module,
            operation,
            subject,
            outcome,
            instances: Vec::new(),
            counterexample: None,
            suggestion: None,
            proved_if: None,
            breaches: Vec::new(),
            leaves_nothing: false,
            stuck: None,
            lemma: None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Subject {
    /// `caller` is the enclosing top-level FlatCurry function, less what was generated around the
    /// user's name, and `call` is the label of the call.
    Pre {
        caller: Symbol,
        call: Label,
    },
    Post,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    pub verdict: Verdict,
    /// Why a check stays; empty if it is proved.
    pub failures: Vec<Failure>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Kept,
    /// Some conjuncts are removed.
    Partly,
    Proved,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Failure {
    /// `None` if it is the contract as a whole that may have no value.
    pub conjunct: Option<Conjunct>,
    pub cause: Cause,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conjunct {
    /// The label of the conjunct in the module of the operation.
    pub label: Label,
    /// In Curry notation with made-up variable names, for when the source has no such place.
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// It does not follow from what is known.
    NotImplied,
    /// It is never `False`, as far as is known, but may fail, loop or run another check.
    MayNotReturn,
    /// It is about what an IO action returns, of which nothing is ever known.
    Action,
    /// The solver gave no answer; the text says why, as in "the solver ran out of memory".
    Solver(String),
    /// It is proved, but what else stays depends on how it evaluates its arguments.
    Needed,
    /// It is proved for lawful instances and well-behaved function arguments only.
    NeedsLaws,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct InstanceOutcome {
    /// The types, as in `Int` or `[Char], Bool`.
    pub instance: String,
    pub outcome: Outcome,
}

/// An input on which a run of the fully checked program violated the obligation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counterexample {
    /// An expression in the scope of the obligation's module.
    pub expression: String,
    /// The arguments of the violating call, as they are shown.
    pub arguments: Vec<String>,
    /// Its result, for a postcondition.
    pub result: Option<String>,
    /// The operation's observer, if `result` is what that makes of the result.
    pub observer: Option<String>,
    /// The conjunct that was `False`.
    pub conjunct: Option<Conjunct>,
}

impl Counterexample {
    #[doc(hidden)]
    pub fn new(
        expression: String,
        arguments: Vec<String>,
        result: Option<String>,
        observer: Option<String>,
        conjunct: Option<Conjunct>,
    ) -> Counterexample {
        Counterexample { expression, arguments, result, observer, conjunct }
    }
}

/// A query that stands alone.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Script {
    /// Such as `Fac.fac.post.smt2`; no two are the same.
    pub name: String,
    pub text: String,
    pub answer: Answer,
    /// Its position in `Verification::obligations`; `None` for a step on the way, such as a lemma.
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
