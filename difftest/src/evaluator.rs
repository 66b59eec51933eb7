//! Holds the product's evaluator to the reference semantics, and listens to its audits.

use contracts_transform::names;
use eval::{Code, Event, Io, Machine};
use reference::{Ending, Program, Run, Value};

use crate::fault::{Disagreement, Fault, Outcome, breakdown, show_ending, show_endings};
use crate::goal::Goal;

/// The evaluator inlines, so it needs fewer than the reference.
const STEPS: u64 = 1_000;
const STEPS_ASIDE: u64 = 500;
const MOST_EVENTS: usize = 40;

pub(crate) struct Evaluator<'a> {
    machine: Machine<'a>,
    /// It knows the newtypes.
    reference: &'a Program,
}

impl<'a> Evaluator<'a> {
    pub(crate) fn new(code: &'a Code, reference: &'a Program) -> Evaluator<'a> {
        Evaluator { machine: Machine::new(code).with_io(Io::discard()), reference }
    }

    /// `expected` is the reference's run of the emitted program.
    pub(crate) fn agrees(&mut self, goal: &Goal, expected: &Run) -> Outcome<()> {
        let actual = self.run(goal)?;
        // The evaluator refuses an effect after backtracking over another.
        if goal.action_result().is_some() && expected.endings.len() > 1 {
            return Ok(());
        }
        let (wanted, found) = (visible(expected, expected), visible(&actual, expected));
        let lacks = |endings: &[&Ending], ending| !endings.iter().any(|it| are_equal(it, ending));
        let missing = wanted.iter().find(|it| actual.is_complete() && lacks(&found, it));
        // Where the reference waits, the evaluator may narrow or solve an equation.
        let has_all = expected.is_complete() && !expected.has_waited;
        let extra = found.iter().find(|it| has_all && lacks(&wanted, it));
        let difference = match (missing, extra) {
            (Some(ending), _) => format!("lacks {}", show_ending(ending)),
            (_, Some(ending)) => format!("adds {}", show_ending(ending)),
            _ => return Ok(()),
        };
        let (expected, actual) = (show_endings(expected), show_endings(&actual));
        let detail =
            format!("the evaluator {difference}\nreference: {expected}\nevaluator: {actual}");
        Err(Disagreement::new(Fault::Evaluator, detail))
    }

    /// Failures and suspensions leave no trace.
    fn run(&mut self, goal: &Goal) -> Outcome<Run> {
        let mut options = eval::Options::default();
        options.max_steps = Some(STEPS);
        options.max_heap = Some(16 << 20);
        options.audit_steps = STEPS_ASIDE;
        options.solve_equations = true;
        options.perform = goal.action_result().is_some();
        self.machine.start(&to_evaluator(&goal.expression()), &options).map_err(breakdown)?;
        let mut run = Run::default();
        while run.endings.len() < MOST_EVENTS {
            run.endings.push(match self.machine.next_event() {
                Event::Value(value) => Ending::Value(self.to_reference(&value)),
                Event::Violation(violation) => Ending::Violation(violation.message.into()),
                Event::Error(_) => Ending::Error,
                Event::AuditFailure(message) => {
                    return Err(Disagreement::new(Fault::FalseProof, message));
                }
                Event::Done => return Ok(run),
                _ => break,
            });
        }
        run.endings.push(Ending::CutOff);
        Ok(run)
    }

    fn to_reference(&self, value: &eval::Value) -> Value {
        let all = |parts: &[eval::Value]| parts.iter().map(|it| self.to_reference(it)).collect();
        match value {
            eval::Value::Int(number) => Value::Int(number.clone()),
            eval::Value::Float(number) => Value::Float(*number),
            eval::Value::Char(code) => Value::Char(*code),
            eval::Value::Free(number) => Value::Free(*number),
            eval::Value::List(items) => Value::List(all(items)),
            eval::Value::Cons(name, fields) => match fields.as_slice() {
                [field] if self.reference.erases(*name) => self.to_reference(field),
                _ => Value::Cons(*name, all(fields)),
            },
            _ => Value::Function,
        }
    }
}

fn to_evaluator(value: &Value) -> eval::Value {
    let parts = value.parts().iter().map(to_evaluator).collect();
    match value {
        Value::Int(number) => eval::Value::Int(number.clone()),
        Value::Float(number) => eval::Value::Float(*number),
        Value::Char(code) => eval::Value::Char(*code),
        Value::Free(number) => eval::Value::Free(*number),
        Value::List(_) => eval::Value::List(parts),
        Value::Cons(name, _) => eval::Value::Cons(*name, parts),
        Value::Apply(name, _) => eval::Value::Apply(*name, parts),
        Value::Function | Value::Failed => eval::Value::Unknown,
    }
}

/// The endings of `run` on which both must agree, given what happened on the `reference`.
fn visible<'a>(run: &'a Run, reference: &Run) -> Vec<&'a Ending> {
    let mut endings = Vec::new();
    for ending in &run.endings {
        match ending {
            Ending::Value(_) => endings.push(ending),
            // Which of two threads gets to its end first is not laid down.
            Ending::Violation(_) | Ending::Error if reference.has_waited => {}
            Ending::Violation(_) | Ending::Error => {
                endings.push(ending);
                // Nor is where a search goes on once a set function has been aborted.
                if reference.has_encapsulated {
                    break;
                }
            }
            _ => {}
        }
    }
    endings
}

fn are_equal(a: &Ending, b: &Ending) -> bool {
    match (a, b) {
        (Ending::Value(a), Ending::Value(b)) => a.covers(b) && b.covers(a),
        (Ending::Violation(a), Ending::Violation(b)) => {
            names::parse_violation(a) == names::parse_violation(b)
        }
        _ => a == b,
    }
}
