//! Runs an expression in the scope of a case.

use std::collections::BTreeSet;

use driver::{Checks, Kind};

use super::Case;

pub(super) enum Ending {
    Values(BTreeSet<String>),
    Violation(Kind, String),
    NoValue,
}

pub(super) fn fault(_: &Case, _: &str, _: &[Checks], _: &Ending) -> Option<String> {
    None
}
