//! What the verifier hands over.

use flatcurry_parse::{Expr, Label, QName};
use normalize::FuncId;
use solver::Answer;

use crate::report::{Cause, Verdict};

/// What the callers of an operation are taken to pass.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Variant {
    /// Anything.
    AtLarge,
    /// Certain dictionaries.
    Instance,
    /// Instances and functions that obey the laws.
    Lawful,
}

/// One check in one variant of a top-level function.
pub struct Decision<'a> {
    /// That variant.
    pub root: FuncId,
    pub variant: Variant,
    /// The call and its callee; `None` for the postcondition.
    pub call: Option<(Label, QName)>,
    pub verdict: Verdict,
    /// Whether it is proved, and not even a `seq` stays in its place.
    pub leaves_nothing: bool,
    /// For all the places at which the check is reached.
    pub unproved: Vec<Unproved<'a>>,
    pub scripts: Vec<(String, Answer)>,
}

/// A part of a check that stays.
pub struct Unproved<'a> {
    /// `None` if it is the contract as a whole.
    pub conjunct: Option<(Label, &'a Expr)>,
    pub cause: Cause,
}

/// A law that a parameter of a generic operation is taken to obey.
#[derive(Clone, Debug)]
pub struct Assumption {
    pub position: usize,
    /// Such as "is deterministic".
    pub law: String,
    /// The instance that it is about, as `Ord Card`, where that is known.
    pub instance: Option<String>,
}

/// Where one call goes. Variants are named by their roots.
pub struct Call {
    pub caller: FuncId,
    pub label: Label,
    pub target: FuncId,
    /// The callee's specialisation to the call's dictionaries, if those are the same at all its places.
    pub dictionaries: Option<FuncId>,
    /// What keeps it from the callee's lawful variant.
    pub unshown: Option<Assumption>,
}
