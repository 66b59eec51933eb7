//! Whether a contract can call an operation without running into another check.
//!
//! Removing such a contract would hide the inner violation from every run.

use absem::Seed;
use normalize::FuncId;

use super::{Problem, Prover, Scope};

impl Prover<'_> {
    /// Whether every check that a call meets after its own precondition passes.
    pub(super) fn is_safe(&self, function: FuncId) -> bool {
        let group = self.semantics.graph.group_of(function);
        self.safe
            .get(group, || self.semantics.graph.groups()[group].iter().all(|&it| self.passes(it)))
    }

    fn passes(&self, function: FuncId) -> bool {
        let Some(summary) = self.semantics.summary(function) else { return false };
        let mut goals = vec![summary.safe.clone()];
        if let Some(post) = self.semantics.post(function) {
            let args = self.semantics.parameters_and(function, &summary.value);
            goals.push(summary.evaluated.implies(&post.valid(&args, Seed::of("goal"))));
        }
        let problem =
            Problem::new(function, Scope::Safety, vec![self.precondition(function)], goals);
        self.holds(&problem, &self.ladder()).into_iter().all(|holds| holds)
    }
}
