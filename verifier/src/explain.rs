//! Obligations as text for people.

mod dumps;
mod names;

use std::fmt::Write;

use absem::{Notation, Seed, Semantics, Term};
use contracts_transform::names::user_name;
use flatcurry_parse::QName;
use indexmap::IndexSet;
use normalize::FuncId;

use crate::obligations::goal::Goal;
use crate::prove::{Prover, Tier};
use crate::report::{Obligation, Subject, Verdict};
pub(crate) use dumps::dumps;
pub(crate) use names::Names;

pub(crate) fn obligation(
    prover: &Prover,
    names: &Names,
    obligation: &Obligation,
    instance: Option<&str>,
    goals: &[Goal],
) -> String {
    let operation = obligation.operation.name;
    let mut text = match obligation.subject {
        Subject::Pre { caller, .. } => {
            format!("precondition of `{operation}`, called in `{caller}`")
        }
        Subject::Post => format!("postcondition of `{operation}`"),
    };
    text.extend(instance.map(|instance| format!(", at {instance}")));
    text += match obligation.outcome.verdict {
        Verdict::Proved => ": proved\n",
        Verdict::Partly => ": partly proved\n",
        Verdict::Kept => ": kept\n",
    };
    if goals.is_empty() {
        text += "  the call is never evaluated\n";
    }
    goals.iter().for_each(|goal| write_goal(prover, names, goal, &mut text));
    text
}

fn write_goal(prover: &Prover, names: &Names, goal: &Goal, text: &mut String) {
    let (semantics, subject) = (prover.semantics, goal.problem.subject);
    let variables = names.parameters(&semantics.program[subject]);
    let mut notation = Notation::new(semantics.program, &variables, names);
    let _ = writeln!(text, "  in {}", notation.show(&own_call(semantics, subject).result()));
    let assumptions = Term::all(goal.problem.assumptions.iter().cloned()).conjuncts();
    section(text, "assume", assumptions.iter().map(|it| notation.show(it)).collect());
    let shown = (usize::from(goal.checks() > 1)..goal.checks()).map(|index| {
        let mark =
            if goal.is_proved() || goal.solutions[index].is_proved() { "proved" } else { "open" };
        format!("{}   -- {mark}", notation.show(&goal.problem.goals[index]))
    });
    section(text, "show", shown.collect());
    let tier = goal.solutions.iter().map(|solution| solution.tier).max().unwrap_or(Tier::Syntactic);
    let calls = prover
        .applications(&goal.problem, tier)
        .into_iter()
        .filter_map(|it| semantics.call_in(&it));
    let functions: IndexSet<FuncId> = calls.map(|call| call.function).collect();
    section(
        text,
        "facts",
        functions.into_iter().flat_map(|it| facts(prover, names, goal, it, tier)).collect(),
    );
}

/// What was found out about a function, each as a formula for all values of its variables.
fn facts(prover: &Prover, names: &Names, goal: &Goal, function: FuncId, tier: Tier) -> Vec<String> {
    let semantics = prover.semantics;
    let call = own_call(semantics, function);
    let mut facts = prover.facts(function, tier).about(&call);
    if tier == Tier::Inferred && semantics.graph.is_recursive(function) {
        let lemmas = prover.lemmas(function, &prover.vocabulary(&goal.problem)).about(&call);
        facts.extend(
            lemmas.iter().map(|it| it.guard.implies(&it.claim.with(&call.args_and_result()))),
        );
    }
    let mut variables = names.parameters(&semantics.program[function]);
    variables.push("result".into());
    let mut notation = Notation::new(semantics.program, &variables, names);
    facts.iter().filter(|fact| !fact.is_true()).map(|fact| notation.show(fact)).collect()
}

fn section(text: &mut String, title: &str, lines: Vec<String>) {
    for (index, line) in lines.iter().enumerate() {
        let _ = writeln!(text, "    {:<7}{line}", if index == 0 { title } else { "" });
    }
}

fn own_call(semantics: &Semantics, function: FuncId) -> absem::Call {
    semantics.call(function, &semantics.parameters(function), Seed::of("shown"))
}

/// `Module.name`, with the name as the user knows it.
pub(crate) fn title(name: QName) -> String {
    format!("{}.{}", name.module, user_name(&name.name).unwrap_or("instance".into()))
}
