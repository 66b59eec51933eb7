//! Puts what was decided for a unit into the words of the report.

use contract_conventions::names::{self, Role};
use contract_conventions::shape::after_action_test;
use explain::{Depth, Explanation, Source};
use flatcurry_parse::{Expr, Label, QName, Type};
use indexmap::IndexSet;
use normalize::{Assumable, FuncId, Shape};
use rustc_hash::FxHashMap;
use solver::Answer;

use super::explanation::{explanation, title};
use super::results::Options;
use crate::catalogue::referenced;
use crate::laws::Usage;
use crate::obligations::Decided;
use crate::obligations::goal::Goal;
use crate::obligations::removal::failures;
use crate::plan::{Context, Removal, Variant};
use crate::program::Program;
use crate::prove::library::Library;
use crate::report::{Breach, Cause, Conjunct, Failure, Obligation, Outcome, Subject, Verdict};
use crate::routing::{self, Lawful};

pub(super) struct Describer<'a> {
    pub(super) library: &'a Library<'a>,
    pub(super) program: &'a Program,
    pub(super) options: &'a Options,
    /// `None` for claims, which are not explained.
    pub(super) source: Option<&'a Source<'a>>,
}

pub(super) struct Described {
    pub(super) obligation: Obligation,
    pub(super) variant: Variant,
    /// The types, if the variant is an instance.
    pub(super) instance: Option<String>,
    pub(super) scripts: Vec<(String, Answer)>,
    pub(super) explanation: Option<Explanation>,
}

impl Describer<'_> {
    pub(super) fn describe(&self, root: FuncId, decided: &Decided) -> Vec<Described> {
        let function = &self.library.prover().semantics.program[root];
        let Some(caller) = names::user_name(&function.name.name) else { return Vec::new() };
        let (variant, instance) = (Context::of(function).variant, self.instance_name(root));
        let describe = |(&call, goals): (&Option<Label>, &Vec<Goal>)| {
            let (operation, subject) = match call {
                Some(call) => (
                    decided.decisions.sites[&call].context.operation,
                    Subject::Pre { caller: (*caller).into(), call },
                ),
                None => (function.name, Subject::Post),
            };
            let removal = decided.decisions.removal(call);
            let verdict = match (removal.whole, removal.is_empty()) {
                (true, _) => Verdict::Proved,
                (_, true) => Verdict::Kept,
                _ => Verdict::Partly,
            };
            let outcome =
                Outcome { verdict, failures: self.failures(operation, subject, goals, removal) };
            let mut obligation = Obligation::new(function.name.module, operation, subject, outcome);
            obligation.leaves_nothing = *removal == Removal::whole();
            let mut explanation = self.explain(root, &obligation, goals);
            if let Some(explanation) = &mut explanation {
                obligation.stuck = explanation.stuck.take();
                obligation.lemma = explanation.property.take();
            }
            let scripts = goals.iter().flat_map(scripts).collect();
            Described {
                obligation,
                variant: variant.clone(),
                instance: instance.clone(),
                scripts,
                explanation,
            }
        };
        decided.goals.iter().map(describe).collect()
    }

    /// What stays open in a generic operation is explained for lawful arguments, and its instances
    /// only in the full text.
    fn explain(
        &self,
        root: FuncId,
        obligation: &Obligation,
        goals: &[Goal],
    ) -> Option<Explanation> {
        let prover = self.library.prover_in(obligation.module);
        let (function, options) = (&prover.semantics.program[root], self.options);
        let is_open = obligation.outcome.verdict != Verdict::Proved;
        let (variant, is_instance) = match Context::of(function).variant {
            Variant::AtLarge if is_open && function.at_stand_ins.is_some() => return None,
            Variant::AtLarge => (None, false),
            Variant::Lawful => (Some("for lawful arguments".into()), false),
            _ => (self.instance_name(root).map(|it| format!("at {it}")), true),
        };
        let is_about = |it: QName| it == function.name || it == obligation.operation;
        let depth = match options.explained {
            Some(operation) if options.keep_dumps && is_about(operation) => Depth::Searched,
            None if options.keep_dumps => Depth::Text,
            _ if is_open && !is_instance && !options.written.is_empty() => Depth::Stuck,
            _ => return None,
        };
        let title = title(obligation, variant.as_deref());
        let mut found = explanation(prover, self.source?, title, root, goals, depth);
        if is_instance {
            found = Explanation { full: found.full, ..Explanation::default() };
        }
        Some(found)
    }

    /// The types at which the known dictionaries are.
    pub(super) fn instance_name(&self, function: FuncId) -> Option<String> {
        let shapes = &self.library.prover().semantics.program[function].shapes;
        let types = shapes.iter().filter_map(|shape| instance_types(self.program, shape)).flatten();
        let types: IndexSet<String> = types.map(|ty| ty.to_string()).collect();
        (!types.is_empty()).then(|| Vec::from_iter(types).join(", "))
    }

    /// Such as "Ord a: `<=` is a total preorder" and "p: is deterministic".
    pub(super) fn assumptions(
        &self,
        operation: QName,
        parameters: &[Option<Assumable>],
        usage: &Usage,
    ) -> Vec<String> {
        let mut all = IndexSet::new();
        for (position, parameter) in parameters.iter().enumerate() {
            let subject = self.parameter_name(operation, parameters, position);
            match parameter {
                Some(Assumable::Dictionary { class, .. }) => {
                    all.extend(
                        usage.of_dictionary(*class).iter().map(|law| format!("{subject}: {law}")),
                    );
                }
                _ => all.extend(
                    usage.of_function(position).iter().map(|law| format!("{subject} {law}")),
                ),
            }
        }
        all.into_iter().collect()
    }

    pub(super) fn breach(
        &self,
        breach: &routing::Breach,
        variants: &FxHashMap<QName, Lawful>,
    ) -> Breach {
        let routing::Breach { caller, call, callee, unshown } = breach;
        let parameters = &variants[callee].parameters;
        let subject = unshown
            .instance
            .clone()
            .unwrap_or_else(|| self.parameter_name(*callee, parameters, unshown.position));
        let law = match parameters[unshown.position] {
            Some(Assumable::Dictionary { .. }) => format!("{subject}: {}", unshown.law),
            _ => format!("{subject} {}", unshown.law),
        };
        Breach { caller: *caller, call: *call, callee: *callee, law }
    }

    fn parameter_name(
        &self,
        operation: QName,
        parameters: &[Option<Assumable>],
        position: usize,
    ) -> String {
        let source = self.program.function(operation);
        if let Some(Assumable::Dictionary { class, variable }) = parameters[position] {
            let variables =
                source.map_or(Vec::new(), |it| it.ty.split_context().1.free_variables());
            let written = self.options.type_variables.get(&operation);
            let name = match (written, variables.iter().position(|it| *it == variable)) {
                (Some(names), Some(at)) if names.len() == variables.len() => names[at].clone(),
                _ => Type::Var(variable).to_string(),
            };
            return format!("{} {name}", class.name());
        }
        let own = position.saturating_sub(source.map_or(0, |it| it.ty.split_context().0.len()));
        let name =
            self.options.parameter_names.get(&operation).and_then(|names| names.get(own)?.as_ref());
        name.map_or_else(|| format!("argument {}", own + 1), |name| format!("`{name}`"))
    }

    fn failures(
        &self,
        operation: QName,
        subject: Subject,
        goals: &[Goal],
        removal: &Removal,
    ) -> Vec<Failure> {
        let checks = &self.program.catalogue.operations[&operation];
        let condition = if subject == Subject::Post { &checks.post } else { &checks.pre };
        let mut found: Vec<Failure> = Vec::new();
        let mut all: Vec<_> =
            goals.iter().flat_map(|goal| failures(self.library.prover(), goal, removal)).collect();
        // Where a conjunct is not proved says more than where it is.
        all.sort_by_key(|(_, cause)| *cause == Cause::Needed);
        if all.iter().any(|(_, cause)| *cause != Cause::Needed) {
            all.retain(|(label, cause)| label.is_some() || *cause != Cause::Needed);
        }
        for (label, cause) in all {
            let conjunct = |label| {
                Some(Conjunct {
                    label,
                    text: conjunct_text(self.program, condition.as_ref()?.conjuncts.get(&label)?),
                })
            };
            let conjunct = label.and_then(conjunct);
            if found.iter().all(|known| known.conjunct != conjunct) {
                found.push(Failure { conjunct, cause });
            }
        }
        found
    }
}

/// The postconditions on what an IO action returns, which always stay.
pub(super) fn action_postconditions(program: &Program) -> impl Iterator<Item = Described> {
    let functions = program.sources.iter().flat_map(|module| &module.functions);
    functions.filter(|function| after_action_test(function).is_some()).filter_map(|function| {
        let (module, name) = (function.name.module, names::user_name(&function.name.name)?);
        let failures = vec![Failure { conjunct: None, cause: Cause::Action }];
        let outcome = Outcome { verdict: Verdict::Kept, failures };
        let obligation =
            Obligation::new(module, QName::new(&module, &name), Subject::Post, outcome);
        let text = format!(
            "{}\n\n  Nothing is known of what an IO action returns.\n",
            title(&obligation, None)
        );
        let explanation = Explanation {
            is_open: true,
            brief: text.clone(),
            full: text,
            ..Explanation::default()
        };
        Some(Described {
            obligation,
            variant: Variant::AtLarge,
            instance: None,
            scripts: Vec::new(),
            explanation: Some(explanation),
        })
    })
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

/// Only a conjunct with no place in the source needs this: it is, or compares with, a whole contract.
fn conjunct_text(program: &Program, conjunct: &Expr) -> String {
    // A set function gets its contract in a lambda.
    let lambdas = referenced(conjunct).filter(|name| normalize::is_lifted(*name));
    let bodies =
        lambdas.filter_map(|name| program.catalogue.function(&program.sources, name)?.body());
    let contracts = bodies
        .chain([conjunct])
        .flat_map(referenced)
        .filter_map(|name| Some((names::contract_of(&name.name)?.1, name.name)));
    let contracts: Vec<_> = contracts.filter(|(role, _)| *role != Role::Observe).collect();
    match contracts.iter().find(|(role, _)| *role == Role::Spec).or(contracts.first()) {
        Some((Role::Spec, name)) => format!("that the result agrees with {name}"),
        Some((_, name)) => name.to_string(),
        None => "the contract".into(),
    }
}

fn instance_types(program: &Program, dictionary: &Shape) -> Option<Vec<Type>> {
    let Shape::Closure { callee, args, .. } = dictionary else { return None };
    let mut modules = program.libraries.iter().map(|module| &**module).chain(&program.sources);
    let functions = &modules.find(|module| module.name == callee.module)?.functions;
    let (context, own) =
        functions.iter().find(|it| it.name == *callee)?.ty.split_arrows(args.len());
    let mut known = Vec::new();
    for (parameter, arg) in context.iter().zip(args) {
        known.extend(parameter.as_dictionary()?.1.iter().zip(instance_types(program, arg)?));
    }
    let image = |variable| {
        known.iter().find(|(ty, _)| **ty == Type::Var(variable)).map(|(_, it)| it.clone())
    };
    Some(own.as_dictionary()?.1.iter().map(|ty| ty.substitute(&image)).collect())
}
