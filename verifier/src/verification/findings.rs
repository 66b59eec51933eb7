//! Collects the obligations of all units and their variants, with their scripts and explanations.

use std::collections::BTreeSet;

use contract_conventions::names::user_name;
use explain::Explanation;
use flatcurry_parse::{Label, QName};
use indexmap::{IndexMap, IndexSet};
use normalize::Assumable;
use rustc_hash::FxHashMap;
use solver::Answer;

use super::describe::{Described, Describer};
use super::results::{Dump, Script, Verification};
use crate::plan::{Context, Plan, Variant};
use crate::prove::prover::Prover;
use crate::report::{Cause, InstanceOutcome, Obligation, Outcome, Subject, Verdict};
use crate::routing::{Lawful, Routes, breaches};

/// A unit, and one of its calls or its postcondition.
type Key = (QName, Option<Label>);

#[derive(Default)]
pub(super) struct Findings {
    obligations: IndexMap<Key, Obligation>,
    /// For all lawful arguments, where that is not settled at large.
    lawful: IndexMap<Key, Outcome>,
    scripts: IndexMap<String, Script>,
    explanations: IndexMap<QName, Vec<Explanation>>,
}

impl Findings {
    /// The obligation at large comes before those of its variants.
    pub(super) fn add(&mut self, unit: QName, described: Described) {
        let Described { obligation, variant, instance, scripts, explanation } = described;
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
        let advice = (obligation.stuck.clone(), obligation.lemma.clone());
        let entry = self.obligations.entry((unit, call));
        let position = entry.index();
        let general = entry.or_insert(obligation);
        match (variant, instance) {
            (Variant::Lawful, _) => {
                for failure in &mut general.outcome.failures {
                    let stays = outcome.failures.iter().find(|it| it.conjunct == failure.conjunct);
                    failure.cause = stays.map_or(Cause::NeedsLaws, |it| it.cause.clone());
                }
                (general.stuck, general.lemma) = advice;
                self.lawful.insert((unit, call), outcome);
            }
            (_, Some(instance)) if outcome.verdict > general.outcome.verdict => {
                general.instances.push(InstanceOutcome { instance, outcome });
            }
            _ => {}
        }
        for (text, answer) in scripts {
            self.add_script(&stem, text, answer, Some(position));
        }
    }

    pub(super) fn all_hold_if_lawful(&self, unit: QName) -> bool {
        self.lawful
            .iter()
            .all(|((it, _), outcome)| *it != unit || outcome.verdict == Verdict::Proved)
    }

    /// Says under which assumptions the generic obligations hold, at which instances that has been
    /// used, and which calls do not meet them.
    pub(super) fn add_assumptions(
        &mut self,
        describer: &Describer,
        plan: &Plan,
        variants: &FxHashMap<QName, Lawful>,
        routes: &Routes,
    ) {
        let breaches = breaches(plan, routes);
        let served = served_instances(describer, plan, variants, routes);
        for (&(unit, call), outcome) in &self.lawful {
            let (Some(variant), Some(general)) =
                (variants.get(&unit), self.obligations.get_mut(&(unit, call)))
            else {
                continue;
            };
            for instance in
                served.iter().filter(|(it, _)| *it == unit).map(|(_, instance)| instance)
            {
                let is_listed = general.instances.iter().any(|it| it.instance == *instance);
                if outcome.verdict > general.outcome.verdict && !is_listed {
                    general.instances.push(InstanceOutcome {
                        instance: instance.clone(),
                        outcome: outcome.clone(),
                    });
                }
            }
            if outcome.verdict != Verdict::Proved {
                continue;
            }
            general.proved_if =
                Some(describer.assumptions(unit, &variant.parameters, &variant.usage));
            for (context, calls) in breaches.iter().filter(|(context, _)| context.operation == unit)
            {
                if plan.contexts.get(context).is_none_or(|it| !it.removal(call).whole) {
                    general.breaches.extend(calls.iter().map(|it| describer.breach(it, variants)));
                }
            }
            general.breaches.dedup();
        }
    }

    pub(super) fn add_auxiliary_scripts(&mut self, prover: Prover) {
        let named = prover.queries.recorded().into_iter();
        let named = named.map(|(function, text)| {
            let QName { module, name } = prover.semantics.program[function].name;
            (format!("{module}.{}", user_name(&name).unwrap_or("instance".into())), text)
        });
        for (name, text) in named.collect::<BTreeSet<_>>() {
            self.add_script(&format!("{name}.step"), text, Answer::Proved, None);
        }
    }

    pub(super) fn into_verification(
        self,
        plan: Plan,
        dumps: Vec<(String, String)>,
    ) -> Verification {
        Verification {
            obligations: self.obligations.into_values().collect(),
            plan,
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

/// The operations and instances whose calls go to the lawful variant, where the dictionaries alone
/// decide that.
fn served_instances(
    describer: &Describer,
    plan: &Plan,
    variants: &FxHashMap<QName, Lawful>,
    routes: &Routes,
) -> IndexSet<(QName, String)> {
    let takes_functions =
        |it: &Lawful| it.parameters.iter().any(|it| matches!(it, Some(Assumable::Function { .. })));
    let mut served = IndexSet::new();
    for (decisions, routes) in
        routes.iter().filter_map(|(it, routes)| Some((plan.contexts.get(it)?, routes)))
    {
        for (label, route) in routes {
            let Some(instance) = route.dictionaries.and_then(|it| describer.instance_name(it))
            else {
                continue;
            };
            let Context { operation, variant } = &decisions.sites[label].context;
            if *variant == Variant::Lawful
                && variants.get(operation).is_some_and(|it| !takes_functions(it))
            {
                served.insert((*operation, instance));
            }
        }
    }
    served
}
