//! Hands what was decided to the crate `verdicts`, as plain data. No verdict comes of it.

use explain::Source;
use flatcurry_parse::Label;
use normalize::FuncId;
use solver::Answer;
use verdicts::{Decision, Described, Names, Unproved, Verdict};

use super::explanation::explanation;
use crate::catalogue::Catalogue;
use crate::obligations::Decided;
use crate::obligations::goal::Goal;
use crate::obligations::removal::failures;
use crate::plan::{Context, Removal, Variant};
use crate::prove::prover::Prover;

pub(super) struct Reporter<'a> {
    pub(super) catalogue: &'a Catalogue,
    pub(super) names: &'a Names<'a>,
    pub(super) source: &'a Source<'a>,
}

impl Reporter<'_> {
    pub(super) fn describe(
        &self,
        prover: Prover,
        root: FuncId,
        decided: &Decided,
    ) -> Vec<Described> {
        let context = Context::of(&prover.semantics.program[root]);
        let describe = |(&call, goals): (&Option<Label>, &Vec<Goal>)| {
            let removal = decided.decisions.removal(call);
            let call = call.map(|it| (it, decided.decisions.sites[&it].context.operation));
            let condition = match call {
                Some((_, callee)) => self.catalogue.operations[&callee].pre.as_ref(),
                None => self.catalogue.operations[&context.operation].post.as_ref(),
            };
            let unproved = |(label, cause): (Option<Label>, _)| Unproved {
                conjunct: label.and_then(|it| Some((it, condition?.conjuncts.get(&it)?))),
                cause,
            };
            let decision = Decision {
                root,
                variant: match context.variant {
                    Variant::AtLarge => verdicts::Variant::AtLarge,
                    Variant::Instance(_) => verdicts::Variant::Instance,
                    Variant::Lawful => verdicts::Variant::Lawful,
                },
                call,
                verdict: match (removal.whole, removal.is_empty()) {
                    (true, _) => Verdict::Proved,
                    (_, true) => Verdict::Kept,
                    _ => Verdict::Partly,
                },
                leaves_nothing: *removal == Removal::whole(),
                unproved: goals
                    .iter()
                    .flat_map(|it| failures(prover, it, removal))
                    .map(unproved)
                    .collect(),
                scripts: goals.iter().flat_map(scripts).collect(),
            };
            Described::new(self.names, decision, |title, depth| {
                explanation(prover, self.source, title, root, call, goals, depth)
            })
        };
        decided.goals.iter().filter_map(describe).collect()
    }
}

/// The query for the whole check and, unless that is proved, those for its conjuncts.
fn scripts(goal: &Goal) -> Vec<(String, Answer)> {
    let solutions =
        goal.proof().map_or_else(|| goal.targets().map(|it| &it.solution).collect(), |it| vec![it]);
    let mut scripts: Vec<_> =
        solutions.iter().filter_map(|it| Some((it.script.clone()?, it.answer.clone()))).collect();
    scripts.dedup();
    scripts
}
