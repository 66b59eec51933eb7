//! Lets the program choose its own input.
//!
//! `f _` is run with a free variable for its argument. Where `f` matches `x : y : _`, the variable
//! becomes such a list on one path of the search, and something else on another. A path that
//! reaches the sought event tells the shape of an input that leads there, however rare it is.

use eval::{Event, Machine, Options, Value};

use crate::grammar::Grammar;
use crate::literals::Literals;
use crate::term::Term;

const MAX_FINDS: usize = 4;
/// Each answer of a deep path returns through all its frames, which no step pays for.
const MAX_DEPTH: u32 = 128;
/// What starting a run costs, in steps.
const RUN_COST: u64 = 100;
const EVENT_COST: u64 = 25;

/// Calls that may lead to an event that `is_sought` accepts. The number of choices on a path grows
/// until there are some, or `fuel` is spent.
pub(crate) fn find(
    machine: &mut Machine<'_>,
    grammar: &Grammar,
    literals: &Literals,
    mut options: Options,
    fuel: &mut u64,
    is_sought: impl Fn(&Event) -> bool,
) -> Vec<Term> {
    let Some(goal) = open_call(grammar) else { return Vec::new() };
    let count = grammar.arguments().len() as u32;
    options.guesses = literals.guesses();
    options.solve_equations = false;
    let mut finds: Vec<Vec<Value>> = Vec::new();
    let mut depth = 2;
    while depth <= MAX_DEPTH && *fuel > 0 && finds.is_empty() {
        options.max_steps = Some(*fuel);
        options.max_choices = Some(depth);
        if machine.start(&goal, &options).is_err() {
            break;
        }
        while finds.len() < MAX_FINDS && machine.statistics().steps < *fuel {
            match machine.next_event() {
                Event::Done | Event::Stopped(_) => break,
                event if is_sought(&event) => {
                    finds.push((0..count).map(|number| machine.variable(number)).collect());
                }
                _ => *fuel = fuel.saturating_sub(EVENT_COST),
            }
        }
        let statistics = machine.statistics();
        *fuel = fuel.saturating_sub(statistics.steps + RUN_COST);
        if !statistics.pruned {
            break;
        }
        depth += 1 + depth / 4;
    }
    finds.iter().filter_map(|arguments| Term::call(arguments, grammar)).collect()
}

/// The call whose arguments are free variables, numbered by their positions. Narrowing finds
/// constructors only, so functions and abstract values are fixed; `None` if all are.
fn open_call(grammar: &Grammar) -> Option<Value> {
    let mut arguments = Vec::new();
    for (position, &sort) in (0..).zip(grammar.arguments()) {
        let has_operations = grammar[sort].formers.iter().any(|it| grammar[*it].root.is_some());
        arguments.push(match &grammar[sort].smallest {
            Some(fixed) if has_operations => fixed.to_value(grammar),
            _ => Value::Free(position),
        });
    }
    arguments.iter().find(|it| matches!(it, Value::Free(_)))?;
    Some(Value::Apply(grammar[grammar.call()].root?, arguments))
}
