//! Which functions make no choice of their own.
//!
//! `length` makes none, even if its argument is `[1] ? []`: that choice is the argument's. `coin` and
//! all that call it do. Overlapping rules count as a choice here, though their guards may exclude each
//! other.

use crate::assumed::Assumed;
use crate::call_graph::CallGraph;
use crate::ir::{Body, Expr, FuncId, Program};

#[derive(Debug)]
pub struct Determinism {
    choices: Vec<Choice>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Choice {
    None,
    Disjunction,
    /// A free variable, an unknown function or an external operation.
    Unknown,
}

impl Determinism {
    pub fn new(program: &Program, graph: &CallGraph) -> Determinism {
        let mut choices = vec![Choice::None; program.functions().len()];
        for group in graph.groups() {
            let mut changed = true;
            while std::mem::take(&mut changed) {
                for &id in group {
                    let choice = choice_of(program, id, &choices);
                    changed |= choice != choices[id.index()] && graph.is_recursive(id);
                    choices[id.index()] = choice;
                }
            }
        }
        Determinism { choices }
    }

    /// Whether a call meets no disjunction, free variable, unknown function or external.
    pub fn of(&self, function: FuncId) -> bool {
        self.choices[function.index()] == Choice::None
    }

    /// Whether it would be deterministic if the sides of each disjunction excluded each other.
    pub fn but_for_disjunctions(&self, function: FuncId) -> bool {
        self.choices[function.index()] <= Choice::Disjunction
    }
}

fn choice_of(program: &Program, id: FuncId, known: &[Choice]) -> Choice {
    if matches!(program[id].body, Body::External(_)) {
        let is_assumed = Assumed::named(program[id].name).is_some();
        return if is_assumed { Choice::None } else { Choice::Unknown };
    }
    let choices = program[id].expressions().map(|expr| match expr {
        Expr::Or(..) => Choice::Disjunction,
        Expr::Free | Expr::Apply(..) => Choice::Unknown,
        Expr::Call { function, .. } => known[function.index()],
        _ => Choice::None,
    });
    choices.max().unwrap_or(Choice::None)
}
