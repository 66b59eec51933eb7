//! Runs the user's generators, whose values then are all the terms of their sorts.
//!
//! With `genInt = genCons0 0 ||| genCons1 (+ 2) genInt` in a module, its properties get the numbers
//! `0`, `2`, `4` and so on, in the order in which a breadth-first search finds them.

use eval::{Code, Event, Machine, Notation, Value};
use flatcurry_parse::QName;

use super::Budget;
use super::runner::options;
use crate::enumerate;
use crate::grammar::{Generator, Grammar};
use crate::literals::Literals;

const MAX_SAMPLES: u32 = 2_000;
const STEPS: u64 = 10_000_000;
/// How many values a generator gets for each parameter of its type.
const ELEMENTS: usize = 8;

pub(super) fn draw(
    grammar: &mut Grammar,
    literals: &Literals,
    notation: &Notation,
    code: &Code,
    budget: Budget,
) {
    let mut machine = Machine::new(code);
    // A generator may need the values of another.
    while let Some(generator) = grammar.take_ready_generator() {
        let trees = generator.parameters.iter().map(|&sort| {
            let terms = enumerate::terms(grammar, literals, sort).take(ELEMENTS);
            tree_of(&terms.map(|term| term.to_value(grammar)).collect::<Vec<_>>(), &generator)
        });
        let tree = Value::Apply(generator.root, trees.collect());
        let values = first_values(&mut machine, &generator, &tree, budget);
        let shown = |value: Value| {
            let text = notation.value(&value, &generator.ty).to_string();
            (text, value)
        };
        grammar.add_samples(&generator, values.into_iter().map(shown));
    }
}

/// A tree may be endless and still have few values, so fewer are asked for until the search ends.
fn first_values(
    machine: &mut Machine<'_>,
    generator: &Generator,
    tree: &Value,
    budget: Budget,
) -> Vec<Value> {
    let options = options(STEPS * u64::from(budget.effort));
    let mut count = budget.tests.min(MAX_SAMPLES);
    while count > 0 {
        let all = Value::Apply(generator.traversal, vec![tree.clone()]);
        let goal = Value::Apply(QName::prelude("take"), vec![Value::int(count), all]);
        if machine.start(&goal, &options).is_ok()
            && let Event::Value(Value::List(values)) = &mut machine.next_event()
        {
            return std::mem::take(values);
        }
        count /= 4;
    }
    Vec::new()
}

/// A balanced search tree.
fn tree_of(values: &[Value], generator: &Generator) -> Value {
    let node = |name, fields| Value::Cons(QName::new(&generator.traversal.module, name), fields);
    match values {
        [] => node("Fail", vec![Value::int(0)]),
        [only] => node("Value", vec![only.clone()]),
        _ => {
            let (left, right) = values.split_at(values.len() / 2);
            node("Or", vec![tree_of(left, generator), tree_of(right, generator)])
        }
    }
}
