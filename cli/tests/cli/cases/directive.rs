//! Reads the expectations in a case's comments.

use driver::{Checks, Kind, Obligation};

use super::run::{Expected, Trial};

pub(super) struct Directive {
    pub(super) text: String,
    /// The expectation must keep failing, so that a fix is noticed.
    pub(super) is_gap: bool,
    pub(super) expectation: Expectation,
}

pub(super) enum Expectation {
    /// On the selected obligations, or on all.
    Verdict(Claim, Option<Selection>),
    Run(Trial),
    /// The name of a property, and its verdict or `holds`.
    Property(String, String),
    Rejected(String),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Claim {
    Proved,
    ProvedIf,
    Partly,
    Kept,
    Violated,
    NotViolated,
}

pub(super) struct Selection {
    kind: Kind,
    operation: String,
    caller: Option<String>,
}

impl Directive {
    pub(super) fn all_in(source: &str) -> Vec<Directive> {
        let directive = |line: &str| {
            let text = line.strip_prefix("> ").unwrap_or(line).strip_prefix("-- ")?.trim_end();
            let gap = text.strip_prefix("gap: ");
            let expectation = expectation(gap.unwrap_or(text));
            assert!(gap.is_none() || expectation.is_some(), "no directive follows in `{text}`");
            Some(Directive { text: text.into(), is_gap: gap.is_some(), expectation: expectation? })
        };
        source.lines().filter_map(directive).collect()
    }
}

impl Selection {
    pub(super) fn has(&self, obligation: &Obligation) -> bool {
        (obligation.check.kind, &obligation.check.operation) == (self.kind, &self.operation)
            && (self.caller.is_none() || self.caller == obligation.caller)
    }
}

/// `None` for an ordinary comment.
fn expectation(text: &str) -> Option<Expectation> {
    let (word, rest) = text.split_once(": ")?;
    let verdict = |claim| Expectation::Verdict(claim, (rest != "all").then(|| selection(rest)));
    Some(match word {
        "proved" => verdict(Claim::Proved),
        "proved if" => verdict(Claim::ProvedIf),
        "partly" => verdict(Claim::Partly),
        "kept" => verdict(Claim::Kept),
        "violated" => verdict(Claim::Violated),
        "not violated" => verdict(Claim::NotViolated),
        "property" => {
            let (name, verdict) = rest.split_once(" => ")?;
            Expectation::Property(name.into(), verdict.into())
        }
        "rejected" => Expectation::Rejected(rest.into()),
        "run" => run(&[Checks::All, Checks::Unproved, Checks::Audit], rest),
        "run none" => run(&[Checks::None], rest),
        "run all" => run(&[Checks::All], rest),
        "run unproved" => run(&[Checks::Unproved], rest),
        "run audit" => run(&[Checks::Audit], rest),
        _ => return None,
    })
}

fn selection(text: &str) -> Selection {
    let (kind, operation, caller) = match text.split_whitespace().collect::<Vec<_>>()[..] {
        ["pre", operation] => (Kind::Pre, operation, None),
        ["pre", operation, "in", caller] => (Kind::Pre, operation, Some(caller.into())),
        ["post", operation] => (Kind::Post, operation, None),
        _ => panic!("`{text}` names no obligation"),
    };
    Selection { kind, operation: operation.into(), caller }
}

fn run(modes: &[Checks], text: &str) -> Expectation {
    let (expression, ending) =
        text.rsplit_once(" => ").unwrap_or_else(|| panic!("no `=>` in `{text}`"));
    let expected = match ending.strip_prefix("violation ").map(selection) {
        Some(Selection { kind, operation, .. }) => Expected::Violation(kind, operation),
        None if ending == "no value" => Expected::NoValue,
        None => Expected::Values(ending.split(" | ").map(String::from).collect()),
    };
    Expectation::Run(Trial { expression: expression.into(), modes: modes.into(), expected })
}
