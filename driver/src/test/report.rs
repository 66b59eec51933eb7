//! The verdicts on properties, in the user's names and at the user's places.

use std::fmt;

use refute::{Failure, Input, Tested};
use serde::{Deserialize, Serialize};

use crate::Place;

/// What [`Session::test`](crate::Session::test) found.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TestReport {
    /// Those that were asked for, each after its imports.
    pub modules: Vec<TestedModule>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TestedModule {
    pub name: String,
    pub path: String,
    /// In the order of the source.
    pub properties: Vec<Property>,
}

/// A property of the user's, or one that stands for a postcondition or a specification.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Property {
    /// For a contract of `f`: `fSatisfiesPostCondition` or `fSatisfiesSpecification`.
    pub name: String,
    /// Of the name in its first rule.
    pub place: Place,
    /// Its type is `PropIO`.
    pub is_action: bool,
    pub verdict: PropertyVerdict,
    /// What its proof assumes of instances and function arguments.
    pub proved_if: Vec<String>,
    /// How many tests it passed. None count if the prover has proved it with no assumption.
    pub tests: u32,
    /// How many inputs did not meet its condition.
    pub discarded: u32,
    /// On how many inputs a test did not end within its steps.
    pub cut_off: u32,
    /// The smallest of those, as a call.
    pub smallest_cut_off: Option<String>,
    /// The texts of `label` and its like, each with the number of tests that had it.
    pub labels: Vec<(String, u32)>,
    pub counterexample: Option<Falsification>,
    /// Why it is undecided, or why some of its tests could not be run.
    pub obstacle: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum PropertyVerdict {
    /// By the prover, or by tests on all its inputs.
    Proved,
    Passed,
    False,
    /// No input could be tried.
    Undecided,
}

/// An input on which a property is false.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Falsification {
    /// The call, in the scope of the property's module.
    pub expression: String,
    /// What `for` and `forAll` chose, or what the sides of `<=>` were applied to.
    pub arguments: Vec<String>,
    /// The values of both sides of a comparison, or of the one expression that was looked at.
    pub values: Vec<String>,
    /// What went wrong, if it is not just these values.
    pub reason: Option<String>,
}

impl TestReport {
    pub fn properties(&self) -> impl Iterator<Item = &Property> {
        self.modules.iter().flat_map(|module| &module.properties)
    }
}

impl Property {
    /// `proof` holds the assumptions, if the prover has proved it.
    pub(super) fn new(
        name: String,
        place: Place,
        is_action: bool,
        tested: Tested,
        proof: Option<Vec<String>>,
    ) -> Property {
        let verdict = if tested.failure.is_some() {
            PropertyVerdict::False
        } else if proof.is_some() || tested.is_exhaustive {
            PropertyVerdict::Proved
        } else if tested.passed > 0 {
            PropertyVerdict::Passed
        } else {
            PropertyVerdict::Undecided
        };
        // A proof for all inputs leaves nothing to say of some.
        let tested = match &proof {
            Some(assumptions) if assumptions.is_empty() => {
                Tested { failure: tested.failure, ..Tested::default() }
            }
            _ => tested,
        };
        let mut obstacle = tested.obstacle;
        if verdict == PropertyVerdict::Undecided && obstacle.is_none() {
            obstacle = Some(match (tested.cut_off, tested.discarded) {
                (0, 1) => "there was nothing to test".into(),
                (0, discarded) => format!("all {discarded} inputs were discarded"),
                (1, 0) => "its test did not end, and was cut off".into(),
                _ => "no test came to an end before it was cut off".into(),
            });
        }
        Property {
            name,
            place,
            is_action,
            verdict,
            proved_if: proof.unwrap_or_default(),
            tests: tested.passed,
            discarded: tested.discarded,
            cut_off: tested.cut_off,
            smallest_cut_off: tested.smallest_cut_off.map(call_with_arguments),
            labels: tested.labels,
            counterexample: tested.failure.map(|(input, it)| Falsification::new(input, it)),
            obstacle,
        }
    }
}

fn call_with_arguments(Input { call, arguments }: Input) -> String {
    if arguments.is_empty() { call } else { format!("{call} for {}", arguments.join(", ")) }
}

impl Falsification {
    fn new(input: Input, failure: Failure) -> Falsification {
        let (values, reason) = match failure {
            Failure::Falsified(values) => (values, None),
            Failure::OnlyLeft(it) => (vec![], Some(format!("only the left side can be `{it}`"))),
            Failure::OnlyRight(it) => (vec![], Some(format!("only the right side can be `{it}`"))),
            Failure::LacksValue(it) => {
                (vec![], Some(format!("it has no value, but its specification has `{it}`")))
            }
            Failure::NoValue => (vec![], Some("it has no value".into())),
            Failure::Error(message) => (vec![], Some(format!("it ends in an error: {message}"))),
            Failure::Violation(report) => (vec![], Some(report.replace(":\n", " "))),
        };
        Falsification { expression: input.call, arguments: input.arguments, values, reason }
    }
}

impl fmt::Display for PropertyVerdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            PropertyVerdict::Proved => "proved",
            PropertyVerdict::Passed => "passed",
            PropertyVerdict::False => "false",
            PropertyVerdict::Undecided => "undecided",
        })
    }
}
