//! All that a proof rule has at hand.

use std::ops::RangeInclusive;

use absem::Semantics;
use normalize::FuncId;

use super::guesses::Guesses;
use super::knowledge::{Established, Facts, Tier};
use super::problem::{Attempt, Problem, Scope};
use super::queries::Queries;

#[derive(Clone, Copy)]
pub(crate) struct Prover<'a> {
    pub(crate) semantics: &'a Semantics<'a>,
    pub(crate) queries: &'a Queries<'a>,
    pub(crate) guesses: Guesses<'a>,
    pub(crate) established: &'a dyn Established,
    /// The user's claims that may serve as lemmas here.
    pub(crate) claims: &'a [FuncId],
    /// The last tier that is worth its time here.
    pub(crate) deepest: Tier,
}

impl Prover<'_> {
    /// The attempts for an obligation, cheapest first.
    pub(crate) fn ladder(&self) -> Vec<Attempt> {
        self.attempts(Tier::Syntactic..=Tier::Deep)
    }

    /// Those of the ladder that are at one of `tiers`.
    pub(crate) fn attempts(&self, tiers: RangeInclusive<Tier>) -> Vec<Attempt> {
        use Tier::{Deep, Observed, Proved, Searched, Syntactic};
        let mut ladder =
            vec![Attempt::at(Syntactic, 1), Attempt::at(Proved, 1), Attempt::at(Proved, 3)];
        ladder.extend([Attempt::at(Searched, 1), Attempt::search(Searched)]);
        ladder.extend([
            Attempt::at(Searched, 3),
            Attempt::at(Observed, 1),
            Attempt::at(Observed, 2),
        ]);
        let deeper =
            (1..=self.queries.effort.ilog2()).map(|extra| Attempt::at(Observed, 2 + 2 * extra));
        ladder.extend(deeper.chain([Attempt::search(Deep)]));
        ladder.retain(|attempt| tiers.contains(&attempt.tier) && attempt.tier <= self.deepest);
        ladder
    }

    /// The attempts for a step of an induction.
    pub(crate) fn short_ladder(&self, tier: Tier) -> Vec<Attempt> {
        (1..=2 + self.queries.effort.ilog2()).map(|depth| Attempt::at(tier, depth)).collect()
    }

    /// The facts that `problem` may use without resting on itself.
    pub(super) fn facts_for(&self, problem: &Problem, function: FuncId, tier: Tier) -> Facts {
        if let Scope::Facts { so_far } = problem.scope
            && let Some((_, facts)) = so_far.iter().find(|(member, _)| *member == function)
        {
            return facts.clone();
        }
        let tier = if self.may_consult(problem, function) { tier } else { Tier::Syntactic };
        self.established.facts(function, tier)
    }

    /// Whether results about `function` can be asked for without waiting for the problem's own. Only a
    /// guess can bring in a function for which they cannot.
    pub(super) fn may_consult(&self, problem: &Problem, function: FuncId) -> bool {
        let graph = &self.semantics.graph;
        let is_below = graph.group_of(function) < graph.group_of(problem.subject);
        let is_own = self.semantics.share_group(function, problem.subject);
        match problem.scope {
            Scope::Facts { .. } => is_below,
            Scope::Lemmas { vocabulary, .. } => {
                is_below || is_own || vocabulary.reaches(self.semantics, function)
            }
            Scope::Obligation | Scope::Invariants | Scope::Safety => true,
        }
    }
}
