//! The verdicts on a project, in the user's names and at the user's places.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::{Diagnostic, Place};

/// What [`Session::check`](crate::Session::check) found.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    /// Those that were asked for, and the imported ones that have obligations.
    pub modules: Vec<ModuleReport>,
    /// Warnings and notes on the sources.
    pub diagnostics: Vec<Diagnostic>,
    /// The imported modules that have no obligation, where a baseline may miss some.
    pub(crate) unlisted: Vec<ModuleReport>,
}

/// The verdicts on one module.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ModuleReport {
    pub name: String,
    pub path: String,
    #[doc(hidden)]
    pub operations: Vec<Operation>,
    /// Sorted by place.
    pub obligations: Vec<Obligation>,
    /// If it has a `main`: the checks that the optimised program can still reach from there.
    pub reachable_checks: Option<Vec<Check>>,
    /// Its importers may add to the `instances` or the `breaches` of an obligation.
    pub(crate) depends_on_importers: bool,
}

/// A top-level operation, and whether it has a contract of each kind.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Operation {
    pub name: String,
    pub(crate) place: Place,
    pub(crate) pre: bool,
    pub(crate) post: bool,
}

/// The pre- or postcondition of an operation.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Check {
    pub kind: Kind,
    pub operation: String,
    pub operation_module: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Kind {
    Pre,
    /// A postcondition, a specification, or both.
    Post,
}

/// One call of an operation with a precondition, or one operation with a postcondition.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Obligation {
    pub check: Check,
    /// The top-level operation that holds the call.
    pub caller: Option<String>,
    /// The call, or the operation's first rule.
    pub place: Place,
    pub verdict: Verdict,
    /// Why the check stays.
    pub failures: Vec<Failure>,
    pub instances: Vec<Instance>,
    /// In code that takes instances or functions: the assumptions about them under which it is proved.
    pub proved_if: Option<Vec<String>>,
    /// The calls at which those assumptions could not be shown, and that therefore meet the check.
    pub breaches: Vec<Breach>,
    pub counterexample: Option<Counterexample>,
    /// A precondition for a caller that has none, in Curry.
    pub suggestion: Option<String>,
    pub open_goal: Option<OpenGoal>,
    pub lemma: Option<Lemma>,
}

/// Where a proof is stuck. The texts are for people, and their wording may change.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct OpenGoal {
    /// With its guard, as in `insert x (y : ys) | otherwise`.
    pub rule: String,
    /// Of that guard, or of the rule's left side. A precondition has none but its call's.
    pub place: Option<Place>,
    /// The rule, what may be assumed there, and what is to be shown.
    pub text: String,
}

/// A property that passed its tests and would help the proof, but was not proved.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Lemma {
    /// The declarations that it needs, such as `import Test.Prop`.
    pub imports: Vec<String>,
    /// Its signature and its rule, for the top level of the obligation's module.
    pub text: String,
}

/// A call that passes an instance or a function of which an assumed law could not be shown.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Breach {
    /// The top-level operation that holds the call.
    pub caller: String,
    pub callee: String,
    /// The call, or the caller's first rule where its calls cannot be told apart.
    pub place: Place,
    /// Such as "Ord Card: `<=` is a total preorder".
    pub law: String,
}

/// In overloaded code: a better verdict at types that the program uses.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Instance {
    /// Such as `Int`.
    pub types: String,
    pub verdict: Verdict,
}

/// How much of a check is removed: nothing, some or all, in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Kept,
    /// Some conjuncts are removed.
    Partly,
    Proved,
}

/// A conjunct that stays.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Failure {
    pub conjunct: Conjunct,
    pub cause: Cause,
}

/// A conjunct of a contract, or a whole contract.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Conjunct {
    pub text: String,
    pub place: Option<Place>,
}

/// Why a conjunct stays.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Cause {
    NotImplied,
    /// It may fail, loop or run another check.
    MayNotReturn,
    /// It is about what an IO action returns.
    Action,
    /// The solver gave no answer, for this reason.
    Solver(String),
    /// It is proved, but what else stays depends on how it evaluates its arguments.
    Needed,
    /// It is proved for lawful instances and well-behaved function arguments only.
    NeedsLaws,
}

/// An input that a run has shown to violate the contract.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Counterexample {
    /// An expression in the scope of the obligation's module.
    pub expression: String,
    /// Of the violating call.
    pub arguments: Vec<String>,
    pub result: Option<String>,
    /// The operation's observer, if `result` is what that makes of the result.
    pub observer: Option<String>,
    /// The one that was `False`.
    pub conjunct: Option<Conjunct>,
}

impl Report {
    /// Those of all modules.
    pub fn obligations(&self) -> impl Iterator<Item = &Obligation> {
        self.modules.iter().flat_map(|module| &module.obligations)
    }

    /// Adds the report on another project. A module that both have is listed once, with the
    /// breaches of both.
    pub fn merge(&mut self, other: Report) {
        for (all, more) in
            [(&mut self.modules, other.modules), (&mut self.unlisted, other.unlisted)]
        {
            for module in more {
                let Some(known) = all.iter_mut().find(|known| known.path == module.path) else {
                    all.push(module);
                    continue;
                };
                for (own, other) in known.obligations.iter_mut().zip(module.obligations) {
                    own.add_breaches(other.breaches);
                }
            }
        }
        for diagnostic in other.diagnostics {
            if !self.diagnostics.contains(&diagnostic) {
                self.diagnostics.push(diagnostic);
            }
        }
    }

    /// The report on a project, from those on its modules.
    pub(crate) fn join(parts: impl IntoIterator<Item = Report>) -> Report {
        let mut whole = Report::default();
        parts.into_iter().for_each(|part| whole.merge(part));
        whole.modules.sort_by(|a, b| a.path.cmp(&b.path));
        whole
    }

    /// The unlisted ones too.
    pub(crate) fn all_modules(&self) -> impl Iterator<Item = &ModuleReport> {
        self.modules.iter().chain(&self.unlisted)
    }

    pub(crate) fn depends_on_importers(&self) -> bool {
        self.modules.iter().any(|module| module.depends_on_importers)
    }

    /// This report with the instances and breaches of `other`, which is on the same sources.
    pub(crate) fn with_uses(&self, other: Report) -> Report {
        let mut report = self.clone();
        let own = report.modules.iter_mut().flat_map(|module| &mut module.obligations);
        for (own, other) in own.zip(other.modules.into_iter().flat_map(|it| it.obligations)) {
            own.instances = other.instances;
            own.breaches = other.breaches;
        }
        report
    }

    pub(crate) fn places_mut(&mut self) -> Vec<&mut Place> {
        let mut places: Vec<_> =
            self.diagnostics.iter_mut().flat_map(Diagnostic::places_mut).collect();
        for module in self.modules.iter_mut().chain(&mut self.unlisted) {
            places.extend(module.operations.iter_mut().map(|operation| &mut operation.place));
            for obligation in &mut module.obligations {
                let Obligation { place, failures, breaches, counterexample, open_goal, .. } =
                    obligation;
                let failed = failures.iter_mut().map(|failure| &mut failure.conjunct);
                let refuted = counterexample.iter_mut().filter_map(|it| it.conjunct.as_mut());
                places.push(place);
                places.extend(open_goal.iter_mut().filter_map(|goal| goal.place.as_mut()));
                places.extend(breaches.iter_mut().map(|breach| &mut breach.place));
                places.extend(failed.chain(refuted).filter_map(|it| it.place.as_mut()));
            }
        }
        places
    }
}

impl Obligation {
    /// Whether it is proved, or proved under assumptions that no call breaks.
    pub fn is_settled(&self) -> bool {
        self.verdict == Verdict::Proved || (self.proved_if.is_some() && self.breaches.is_empty())
    }

    pub(crate) fn add_breaches(&mut self, breaches: impl IntoIterator<Item = Breach>) {
        for breach in breaches {
            if !self.breaches.contains(&breach) {
                self.breaches.push(breach);
            }
        }
        self.breaches.sort_by_key(|it| (it.place.path.clone(), it.place.range.start));
    }

    /// Why the check stays, in one line.
    pub fn reason(&self) -> Option<String> {
        let reasons: Vec<_> = self.failures.iter().map(Failure::to_string).collect();
        (!reasons.is_empty()).then(|| reasons.join("; "))
    }
}

/// ``precondition of `f` in `g` ``
impl fmt::Display for Obligation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.check)?;
        self.caller.iter().try_for_each(|caller| write!(f, " in `{caller}`"))
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = &self.conjunct.text;
        match &self.cause {
            Cause::NotImplied => write!(f, "cannot show {text}"),
            Cause::MayNotReturn => write!(f, "cannot show that {text} has a value"),
            Cause::Action => write!(f, "cannot show {text} of what an IO action returns"),
            Cause::Solver(why) => write!(f, "cannot show {text}: {why}"),
            Cause::Needed => write!(f, "{text} holds, but must be evaluated for what else stays"),
            Cause::NeedsLaws => write!(f, "{text} holds only of lawful instances and functions"),
        }
    }
}

impl fmt::Display for Check {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}condition of `{}`", self.kind, self.operation)
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if *self == Kind::Pre { "pre" } else { "post" })
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Verdict::Kept => "kept",
            Verdict::Partly => "partly",
            Verdict::Proved => "proved",
        })
    }
}
