//! One goal on one program, to its end or to a limit.

use eval::{Event, Machine, Options, Value};

use crate::goal::parts;

/// A run that has more events than this is cut off.
const MOST_EVENTS: usize = 40;

#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub(crate) steps: u64,
    /// Whether the run may choose or narrow.
    pub(crate) choices: bool,
}

impl Limits {
    pub(crate) const USUAL: Limits = Limits { steps: 5_000, choices: true };
}

/// All that happened in any branch: a violation ends only its own.
#[derive(Debug, Default)]
pub(crate) struct Run {
    pub(crate) values: Vec<Value>,
    pub(crate) violations: Vec<String>,
    pub(crate) audit_failures: Vec<String>,
    /// Whether every branch came to its end, so that there are no other values.
    pub(crate) is_complete: bool,
    pub(crate) audits: u64,
}

impl Run {
    /// A goal that names something unknown is an incomplete run in which nothing happens.
    pub(crate) fn of(machine: &mut Machine, goal: &Value, limits: Limits) -> Run {
        let mut options = Options::default();
        options.max_steps = Some(limits.steps);
        options.max_heap = Some(16 << 20);
        options.max_choices = (!limits.choices).then_some(0);
        options.audit_steps = 1_000;
        let mut run = Run::default();
        if machine.start(goal, &options).is_err() {
            return run;
        }
        for _ in 0..MOST_EVENTS {
            match machine.next_event() {
                Event::Value(value) => run.values.push(value),
                Event::Violation(violation) => run.violations.push(violation.message),
                Event::AuditFailure(message) => run.audit_failures.push(message),
                Event::Error(_) => {}
                Event::Done => {
                    // A check may bind a variable on which the unchecked program waits for ever.
                    let statistics = machine.statistics();
                    run.is_complete = !statistics.suspended && !statistics.pruned;
                    break;
                }
                _ => break,
            }
        }
        run.audits = machine.statistics().audits;
        run
    }

    /// A value of this run that `other` certainly lacks.
    pub(crate) fn value_missing_from(&self, other: &Run) -> Option<&Value> {
        let is_missing = |value: &&Value| !other.values.iter().any(|it| covers(it, value));
        self.values.iter().find(is_missing).filter(|_| other.is_complete)
    }

    /// Whether it was a test that came out as `expected` in every branch.
    pub(crate) fn is_always(&self, expected: bool) -> bool {
        self.is_complete && self.violations.is_empty() && self.values == [Value::bool(expected)]
    }
}

/// Whether `specific` is an instance of `general`. Functions cannot be compared, and all pass.
fn covers(general: &Value, specific: &Value) -> bool {
    let (general_parts, specific_parts) = (parts(general), parts(specific));
    let pairwise = || general_parts.iter().zip(specific_parts).all(|(a, b)| covers(a, b));
    match (general, specific) {
        (Value::Free(_) | Value::Apply(..) | Value::Function, _) => true,
        (_, Value::Apply(..) | Value::Function) => true,
        (Value::Float(a), Value::Float(b)) => a == b || a.is_nan() && b.is_nan(),
        (Value::List(a), Value::List(b)) => a.len() == b.len() && pairwise(),
        (Value::Cons(a, _), Value::Cons(b, _)) => a == b && pairwise(),
        // A list that ends in a free variable is spelt with `:`.
        (Value::Cons(_, cell), Value::List(items)) => {
            match (cell.as_slice(), items.split_first()) {
                ([head, tail], Some((first, rest))) => {
                    covers(head, first) && covers(tail, &Value::List(rest.to_vec()))
                }
                _ => false,
            }
        }
        _ => general == specific,
    }
}
