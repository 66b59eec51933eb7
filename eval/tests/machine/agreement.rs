//! The machine gives the values and errors of the reference interpreter, in the same order.
//!
//! `CURRY_PACT_TEST_PROGRAMS=100000 cargo test --release -p eval agreement` tries more programs.

use eval::{Event, Machine, Options, Value};
use flatcurry_parse::{Module, QName};

use crate::reference::{self, Outcome};
use crate::{generate, support};

const REFERENCE_STEPS: usize = 3_000;

#[test]
fn the_machine_agrees_with_the_natural_semantics() {
    let programs = std::env::var("CURRY_PACT_TEST_PROGRAMS").map_or(300, |n| n.parse().unwrap());
    let prelude = support::modules("module Empty where").swap_remove(0);
    let mut seen = Seen::default();
    for seed in 0..programs {
        check(seed, &prelude, &generate::module(seed), &mut seen);
    }
    // Or the test would be idle.
    let goals = programs as usize * generate::GOALS;
    assert!(seen.complete > goals * 3 / 4, "{seen:?}");
    assert!(seen.several_values > goals / 4 && seen.errors > goals / 20, "{seen:?}");
}

#[derive(Debug, Default)]
struct Seen {
    complete: usize,
    several_values: usize,
    errors: usize,
}

fn check(seed: u64, prelude: &Module, module: &Module, seen: &mut Seen) {
    let goals = module.functions.iter().rev().take(generate::GOALS);
    let goals: Vec<QName> = goals.map(|goal| goal.name).collect();
    let code = eval::link(&[prelude, module], &goals).unwrap();
    let program = reference::program(&[prelude, module]);
    let mut machine = Machine::new(&code);
    for goal in goals {
        let outcomes = reference::outcomes(&program, goal, REFERENCE_STEPS);
        let is_complete = !matches!(outcomes.last(), Some(Outcome::OutOfSteps));
        let mut expected: Vec<Event> = outcomes.into_iter().filter_map(event).collect();
        let values = expected.iter().filter(|event| matches!(event, Event::Value(_))).count();
        seen.complete += usize::from(is_complete);
        seen.several_values += usize::from(values > 1);
        seen.errors += usize::from(values < expected.len());
        expected.extend(is_complete.then_some(Event::Done));

        for nursery in [None, Some(0), Some(1024)] {
            let mut options = Options::default();
            options.max_steps = Some(10 * REFERENCE_STEPS as u64);
            options.nursery = nursery;
            machine.start(&Value::Apply(goal, Vec::new()), &options).unwrap();
            let found: Vec<Event> = expected.iter().map(|_| machine.next_event()).collect();
            assert_eq!(found, expected, "{goal}, seed {seed}, nursery {nursery:?}:\n{module}");
        }
    }
}

fn event(outcome: Outcome) -> Option<Event> {
    match outcome {
        Outcome::Value(value) => Some(Event::Value(value)),
        Outcome::Error(message) => Some(Event::Error(message)),
        Outcome::Stuck | Outcome::OutOfSteps => None,
    }
}
