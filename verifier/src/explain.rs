//! Obligations as text for people.

mod dumps;
mod names;

use std::fmt::Write;

use absem::{Notation, Term};
use contract_conventions::names::user_name;
use flatcurry_parse::QName;
use indexmap::IndexSet;
use normalize::FuncId;

use crate::obligations::goal::Goal;
use crate::prove::axioms::{applications, vocabulary};
use crate::prove::knowledge::Tier;
use crate::prove::library::Library;
use crate::prove::problem::Problem;
use crate::prove::prover::Prover;
use crate::report::{Obligation, Subject, Verdict};
pub(crate) use dumps::dumps;
pub(crate) use names::Names;

pub(crate) fn obligation(
    library: &Library,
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
    goals.iter().for_each(|goal| write_goal(library, names, goal, &mut text));
    text
}

fn write_goal(library: &Library, names: &Names, goal: &Goal, text: &mut String) {
    let prover = library.prover();
    let semantics = prover.semantics;
    let variables = names.parameters(&semantics.program[goal.frame]);
    let mut notation = Notation::new(semantics.program, &variables, names);
    let _ = writeln!(text, "  in {}", notation.show(&semantics.own_call(goal.frame).result()));
    let assumptions = Term::all(goal.assumptions.iter().cloned()).conjuncts();
    section(text, "assume", assumptions.iter().map(|it| notation.show(it)).collect());
    let shown = goal.targets().skip(usize::from(!goal.conjuncts.is_empty())).map(|target| {
        let mark = if goal.is_proved() || target.solution.is_proved() { "proved" } else { "open" };
        format!("{}   -- {mark}", notation.show(&target.valid))
    });
    section(text, "show", shown.collect());
    let tier = goal.targets().map(|it| it.solution.tier).max().unwrap_or(Tier::Syntactic);
    let problem = goal.problem(goal.targets().map(|it| it.valid.clone()).collect());
    let calls =
        applications(prover, &problem, tier).into_iter().filter_map(|it| semantics.call_in(&it));
    let functions: IndexSet<FuncId> = calls.map(|call| call.function).collect();
    section(
        text,
        "facts",
        functions.into_iter().flat_map(|it| facts(prover, names, &problem, it, tier)).collect(),
    );
    let notes = &goal.whole.solution.notes;
    let mut notation = Notation::new(semantics.program, &[], names);
    section(text, "lemmas", notes.lemmas.iter().map(|it| notation.show(it)).collect());
    section(text, "wanted", notes.wanted.iter().map(|it| notation.show(it)).collect());
    section(
        text,
        "uses",
        notes.claims.iter().map(|&it| title(semantics.program[it].name)).collect(),
    );
}

/// What was found out about a function, each as a formula for all values of its variables.
fn facts(
    prover: Prover,
    names: &Names,
    problem: &Problem,
    function: FuncId,
    tier: Tier,
) -> Vec<String> {
    let semantics = prover.semantics;
    let call = semantics.own_call(function);
    let mut facts = prover.established.facts(function, tier).about(&call);
    if tier >= Tier::Observed && semantics.graph.is_recursive(function) {
        let lemmas = prover.established.lemmas(function, &vocabulary(prover, problem)).about(&call);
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

/// `Module.name`, with the name as the user knows it.
pub(crate) fn title(name: QName) -> String {
    format!("{}.{}", name.module, user_name(&name.name).unwrap_or("instance".into()))
}
