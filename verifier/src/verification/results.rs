//! What a verification gives.

use flatcurry_parse::QName;
use verdicts::{Dump, Obligation, Report, Script};

use crate::plan::Plan;

#[derive(Debug)]
pub struct Verification {
    pub(crate) report: Report,
    pub(crate) plan: Plan,
}

impl Verification {
    /// By module, then by enclosing function. The postconditions of IO actions come last.
    pub fn obligations(&self) -> &[Obligation] {
        &self.report.obligations
    }

    /// The last query of each goal, and the proved steps that they rest on.
    pub fn scripts(&self) -> &[Script] {
        &self.report.scripts
    }

    pub fn dumps(&self) -> &[Dump] {
        &self.report.dumps
    }

    /// The assumptions, goals and inferred facts of the obligations in or about `operation`.
    pub fn explain(&self, operation: QName) -> Option<String> {
        Some(explain::joined(self.report.explanations.get(&operation)?, true))
    }

    /// The same, cut down to the open goals if there are any, and to the facts that bear on them.
    pub fn explain_briefly(&self, operation: QName) -> Option<String> {
        Some(explain::joined(self.report.explanations.get(&operation)?, false))
    }
}
