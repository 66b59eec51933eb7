//! Collects the obligations of all units and instances, with their scripts and explanations.

use std::collections::BTreeSet;

use flatcurry_parse::{Label, QName};
use indexmap::{IndexMap, IndexSet};
use solver::Answer;

use super::Script;
use super::describe::Described;
use crate::explain;
use crate::prove::Prover;
use crate::report::{InstanceOutcome, Obligation, Subject};

#[derive(Default)]
pub(super) struct Findings {
    /// By unit and call.
    pub(super) obligations: IndexMap<(QName, Option<Label>), Obligation>,
    pub(super) scripts: IndexMap<String, Script>,
    pub(super) explanations: IndexMap<QName, String>,
}

impl Findings {
    pub(super) fn add(&mut self, unit: QName, described: Described) {
        let Described { obligation, instance, scripts, explanation } = described;
        let (call, caller) = match obligation.subject {
            Subject::Pre { caller, call } => {
                (Some(call), QName { module: unit.module, name: caller })
            }
            Subject::Post => (None, unit),
        };
        if let Some(explanation) = explanation {
            for operation in IndexSet::from([caller, obligation.operation]) {
                let text = self.explanations.entry(operation).or_default();
                *text += &format!("{}{explanation}", if text.is_empty() { "" } else { "\n" });
            }
        }
        let stem = match call {
            Some(_) => format!("{caller}.pre-{}", obligation.operation.name),
            None => format!("{caller}.post"),
        };
        let outcome = obligation.outcome.clone();
        let entry = self.obligations.entry((unit, call));
        let position = entry.index();
        let general = entry.or_insert(obligation);
        if let Some(instance) = instance.filter(|_| outcome.verdict > general.outcome.verdict) {
            general.instances.push(InstanceOutcome { instance, outcome });
        }
        scripts
            .into_iter()
            .for_each(|(text, answer)| self.add_script(&stem, text, answer, Some(position)));
    }

    pub(super) fn add_auxiliary_scripts(&mut self, prover: &Prover) {
        let Some(Ok(scripts)) = prover.auxiliary.as_ref().map(|scripts| scripts.lock()) else {
            return;
        };
        let named = scripts.iter().map(|(function, text)| {
            (explain::title(prover.semantics.program[*function].name), text)
        });
        for (name, text) in named.collect::<BTreeSet<_>>() {
            self.add_script(&format!("{name}.step"), text.clone(), Answer::Proved, None);
        }
    }

    fn add_script(&mut self, stem: &str, text: String, answer: Answer, obligation: Option<usize>) {
        let taken = self.scripts.keys().rev().take_while(|name| name.starts_with(stem)).count();
        let mut numbered = (taken + 1..)
            .map(|n| if n == 1 { format!("{stem}.smt2") } else { format!("{stem}.{n}.smt2") });
        let name = numbered.find(|name| !self.scripts.contains_key(name)).unwrap_or_default();
        let expected = match &answer {
            Answer::Proved => "unsat, so the goal holds",
            Answer::Unproved => "sat, so the goal does not follow",
            Answer::Unknown(_) => "nothing",
        };
        let text = format!("; Z3 answered {expected}.\n{text}");
        self.scripts.insert(name.clone(), Script { name, text, answer, obligation });
    }
}
