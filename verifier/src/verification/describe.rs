//! Puts what was decided for a unit into the words of the report.

use contracts_transform::names::{self, Role};
use contracts_transform::shape::after_action_test;
use flatcurry_parse::{Expr, Label, QName, Type};
use indexmap::IndexSet;
use normalize::{FuncId, Shape};
use solver::Answer;

use crate::catalogue::referenced;
use crate::explain::{self, Names};
use crate::obligations::Decided;
use crate::obligations::goal::Goal;
use crate::program::Program;
use crate::prove::Prover;
use crate::report::{Cause, Conjunct, Failure, Obligation, Outcome, Subject, Verdict};

pub(super) struct Describer<'a> {
    pub(super) prover: &'a Prover<'a>,
    pub(super) program: &'a Program,
    /// If explanations are wanted.
    pub(super) names: Option<&'a Names<'a>>,
}

pub(super) struct Described {
    pub(super) obligation: Obligation,
    /// If the outcome is that of an instance.
    pub(super) instance: Option<String>,
    pub(super) scripts: Vec<(String, Answer)>,
    pub(super) explanation: Option<String>,
}

impl Describer<'_> {
    pub(super) fn describe(&self, root: FuncId, decided: &Decided) -> Vec<Described> {
        let function = &self.prover.semantics.program[root];
        let Some(caller) = names::user_name(&function.name.name) else { return Vec::new() };
        let instance = instance_name(self.program, &function.shapes);
        let describe = |(&call, goals): (&Option<Label>, &Vec<Goal>)| {
            let (operation, subject, removal) = match call {
                Some(call) => {
                    let entry = &decided.decisions.sites[&call];
                    (
                        entry.context.operation,
                        Subject::Pre { caller: (*caller).into(), call },
                        &entry.pre,
                    )
                }
                None => (function.name, Subject::Post, &decided.decisions.post),
            };
            let verdict = match (removal.whole, removal.is_empty()) {
                (true, _) => Verdict::Proved,
                (_, true) => Verdict::Kept,
                _ => Verdict::Partly,
            };
            let obligation = Obligation {
                module: function.name.module,
                operation,
                subject,
                outcome: Outcome { verdict, failures: self.failures(operation, subject, goals) },
                instances: Vec::new(),
                counterexample: None,
                suggestion: None,
            };
            let explanation = self.names.map(|names| {
                explain::obligation(self.prover, names, &obligation, instance.as_deref(), goals)
            });
            Described {
                obligation,
                instance: instance.clone(),
                scripts: goals.iter().flat_map(scripts).collect(),
                explanation,
            }
        };
        decided.goals.iter().map(describe).collect()
    }

    fn failures(&self, operation: QName, subject: Subject, goals: &[Goal]) -> Vec<Failure> {
        let checks = &self.program.catalogue.operations[&operation];
        let condition = if subject == Subject::Post { &checks.post } else { &checks.pre };
        let mut failures: Vec<Failure> = Vec::new();
        for (label, cause) in goals.iter().flat_map(|goal| goal.failures(self.prover)) {
            let conjunct = |label| {
                Some(Conjunct {
                    label,
                    text: conjunct_text(self.program, condition.as_ref()?.conjuncts.get(&label)?),
                })
            };
            let conjunct = label.and_then(conjunct);
            if failures.iter().all(|known| known.conjunct != conjunct) {
                failures.push(Failure { conjunct, cause });
            }
        }
        failures
    }
}

/// The postconditions on what an IO action returns, which always stay.
pub(super) fn action_postconditions(program: &Program) -> impl Iterator<Item = Described> {
    let functions = program.sources.iter().flat_map(|module| &module.functions);
    functions.filter(|function| after_action_test(function).is_some()).filter_map(|function| {
        let (module, name) = (function.name.module, names::user_name(&function.name.name)?);
        let failures = vec![Failure { conjunct: None, cause: Cause::Action }];
        let obligation = Obligation {
            module,
            operation: QName::new(&module, &name),
            subject: Subject::Post,
            outcome: Outcome { verdict: Verdict::Kept, failures },
            instances: Vec::new(),
            counterexample: None,
            suggestion: None,
        };
        let explanation = format!(
            "postcondition of `{name}`: kept\n  nothing is known of what an IO action returns\n"
        );
        Some(Described {
            obligation,
            instance: None,
            scripts: Vec::new(),
            explanation: Some(explanation),
        })
    })
}

/// The query for the whole check and, unless that is proved, those for its conjuncts.
fn scripts(goal: &Goal) -> Vec<(String, Answer)> {
    let solutions =
        goal.proof().map_or(&goal.solutions[..goal.checks()], std::slice::from_ref).iter();
    let mut scripts: Vec<_> =
        solutions.filter_map(|it| Some((it.script.clone()?, it.answer.clone()))).collect();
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

/// The types at which the known dictionaries are.
fn instance_name(program: &Program, shapes: &[Shape]) -> Option<String> {
    let types = shapes.iter().filter_map(|shape| instance_types(program, shape)).flatten();
    let types: IndexSet<String> = types.map(|ty| ty.to_string()).collect();
    (!types.is_empty()).then(|| Vec::from_iter(types).join(", "))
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
