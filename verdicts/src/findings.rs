//! Merges what was decided for all variants of all operations into one report.

use std::collections::BTreeSet;

use contract_conventions::names::user_name;
use explain::Explanation;
use flatcurry_parse::{Label, Module, QName};
use indexmap::{IndexMap, IndexSet};
use normalize::FuncId;
use rustc_hash::{FxHashMap, FxHashSet};
use solver::Answer;

use crate::assumptions::{breaches, served_instances};
use crate::decision::{Assumption, Call, Variant};
use crate::describe::{Described, action_postconditions};
use crate::names::Names;
use crate::report::{
    Cause, Dump, InstanceOutcome, Obligation, Outcome, Report, Script, Subject, Verdict,
};

/// A top-level function, and one of its calls or its postcondition.
type Key = (QName, Option<Label>);

pub struct Findings<'a> {
    names: &'a Names<'a>,
    obligations: IndexMap<Key, Obligation>,
    /// For all lawful arguments, where that is not settled at large.
    lawful: IndexMap<Key, Outcome>,
    /// The checks that a variant has lost.
    proved: FxHashSet<(FuncId, Option<Label>)>,
    scripts: IndexMap<String, Script>,
    explanations: IndexMap<QName, Vec<Explanation>>,
}

impl<'a> Findings<'a> {
    pub fn new(names: &'a Names<'a>) -> Findings<'a> {
        Findings {
            names,
            obligations: IndexMap::new(),
            lawful: IndexMap::new(),
            proved: FxHashSet::default(),
            scripts: IndexMap::new(),
            explanations: IndexMap::new(),
        }
    }

    /// The obligation at large comes before those of its variants.
    pub fn add(&mut self, described: Described) {
        let Described { unit, root, variant, obligation, scripts, explanation } = described;
        let (call, caller) = match obligation.subject {
            Subject::Pre { caller, call } => {
                (Some(call), QName { module: unit.module, name: caller })
            }
            Subject::Post => (None, unit),
        };
        if let Some(explanation) = explanation.filter(|it| !it.full.is_empty()) {
            for operation in IndexSet::from([caller, obligation.operation]) {
                self.explanations.entry(operation).or_default().push(explanation.clone());
            }
        }
        let stem = match call {
            Some(_) => format!("{caller}.pre-{}", obligation.operation.name),
            None => format!("{caller}.post"),
        };
        let outcome = obligation.outcome.clone();
        if outcome.verdict == Verdict::Proved {
            self.proved.extend(root.map(|root| (root, call)));
        }
        let advice = (obligation.stuck.clone(), obligation.lemma.clone());
        let entry = self.obligations.entry((unit, call));
        let position = entry.index();
        let general = entry.or_insert(obligation);
        match variant {
            Variant::Lawful => {
                for failure in &mut general.outcome.failures {
                    let stays = outcome.failures.iter().find(|it| it.conjunct == failure.conjunct);
                    failure.cause = stays.map_or(Cause::NeedsLaws, |it| it.cause.clone());
                }
                (general.stuck, general.lemma) = advice;
                self.lawful.insert((unit, call), outcome);
            }
            Variant::Instance if outcome.verdict > general.outcome.verdict => {
                let instance = root.and_then(|root| self.names.instance(root));
                general
                    .instances
                    .extend(instance.map(|instance| InstanceOutcome { instance, outcome }));
            }
            _ => {}
        }
        for (text, answer) in scripts {
            self.add_script(&stem, text, answer, Some(position));
        }
    }

    /// Says under which assumptions the generic obligations hold, at which instances that has been
    /// used, and which calls do not meet them. `assumed` has each operation's lawful variant.
    pub fn add_assumptions(
        &mut self,
        assumed: &FxHashMap<QName, (FuncId, Vec<Assumption>)>,
        calls: &[Call],
    ) {
        let (names, program) = (self.names, self.names.program);
        // A generic operation is judged as its lawful callers use it.
        let is_entry = |variant: FuncId| {
            let root = program.root(program[variant].name);
            Some(variant) == root.and_then(|root| program[root].at_stand_ins).or(root)
        };
        let breaches = breaches(names, calls, is_entry);
        for (&(unit, call), outcome) in &self.lawful {
            let (Some((lawful, assumptions)), Some(general)) =
                (assumed.get(&unit), self.obligations.get_mut(&(unit, call)))
            else {
                continue;
            };
            for instance in served_instances(names, calls, *lawful) {
                let is_listed = general.instances.iter().any(|it| it.instance == instance);
                if outcome.verdict > general.outcome.verdict && !is_listed {
                    general.instances.push(InstanceOutcome { instance, outcome: outcome.clone() });
                }
            }
            if outcome.verdict != Verdict::Proved {
                continue;
            }
            general.proved_if = Some(names.assumptions(unit, assumptions));
            for (&variant, breaches) in &breaches {
                if program[variant].name == unit && !self.proved.contains(&(variant, call)) {
                    general.breaches.extend(breaches.iter().cloned());
                }
            }
            general.breaches.dedup();
        }
    }

    /// `steps` are the scripts of what was proved on the way, with the function that each is about.
    pub fn into_report(
        mut self,
        sources: &[Module],
        steps: Vec<(FuncId, String)>,
        dumps: Vec<(String, String)>,
    ) -> Report {
        action_postconditions(sources).for_each(|it| self.add(it));
        let named = steps.into_iter().map(|(function, text)| {
            let QName { module, name } = self.names.program[function].name;
            (format!("{module}.{}", user_name(&name).unwrap_or("instance".into())), text)
        });
        for (name, text) in named.collect::<BTreeSet<_>>() {
            self.add_script(&format!("{name}.step"), text, Answer::Proved, None);
        }
        Report {
            obligations: self.obligations.into_values().collect(),
            scripts: self.scripts.into_values().collect(),
            dumps: dumps.into_iter().map(|(name, text)| Dump { name, text }).collect(),
            explanations: self.explanations,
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
