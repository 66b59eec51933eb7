//! Runs calls on the evaluator, within a budget, and tells what became of one obligation.

use contracts_transform::names::{self, Condition};
use eval::{Code, Event, Io, Machine, Options, Value};
use verifier::{Conjunct, Obligation, Subject};

use crate::instrument::{ignoring_result, tag};
use crate::literals::Literals;
use crate::narrowing;
use crate::search::Start;
use crate::term::Term;

const MAX_HEAP: usize = 32 << 20;
/// The steps for evaluating each argument of a violation, as long as nobody is to see them.
const GLANCE: u64 = 16;
/// What starting a run costs, in steps, and what taking a violation does.
const OVERHEAD: u64 = 100;

pub(crate) struct Trials<'a> {
    machine: Machine<'a>,
    target: &'a Obligation,
    /// The steps that are left.
    pub(crate) fuel: u64,
}

pub(crate) enum Trial {
    Violates {
        steps: u64,
    },
    /// The run ended, or reached its limit, with no violation or error.
    Passes,
    /// Another violation came first, most often of the entry's own precondition, or an error.
    Aborts,
}

#[derive(Default)]
pub(crate) struct Evidence {
    /// Those of the violating call; for a postcondition, with the result last.
    pub(crate) arguments: Vec<Value>,
    pub(crate) conjunct: Option<Conjunct>,
}

impl<'a> Trials<'a> {
    /// An action runs without its console output, up to its first other effect.
    pub(crate) fn new(code: &'a Code, target: &'a Obligation) -> Trials<'a> {
        Trials { machine: Machine::new(code).with_io(Io::discard()), target, fuel: 0 }
    }

    pub(crate) fn run(&mut self, start: &Start, call: &Term, max_steps: u64) -> Trial {
        let (trial, _) = self.replay(&goal(start, call), &options(start, max_steps));
        self.spend(self.machine.statistics().steps + OVERHEAD + 5 * call.size() as u64);
        trial
    }

    /// What there is to show of a call that violates the obligation.
    pub(crate) fn evidence(
        &mut self,
        start: &Start,
        call: &Term,
        max_steps: u64,
    ) -> Option<Evidence> {
        let mut options = options(start, max_steps);
        options.audit_steps = Options::default().audit_steps;
        let (trial, evidence) = self.replay(&goal(start, call), &options);
        matches!(trial, Trial::Violates { .. }).then_some(evidence)
    }

    /// Runs `goal` as `run --checks all` would: depth first, up to the first violation or error.
    fn replay(&mut self, goal: &Value, options: &Options) -> (Trial, Evidence) {
        let mut evidence = Evidence::default();
        if self.machine.start(goal, options).is_err() {
            return (Trial::Aborts, evidence);
        }
        loop {
            match self.machine.next_event() {
                Event::Value(_) => {}
                Event::AuditFailure(message) => {
                    evidence.conjunct = self.conjunct(&message).or(evidence.conjunct);
                }
                Event::Violation(violation) if is_about(self.target, &violation.message) => {
                    evidence.arguments = violation.arguments;
                    return (Trial::Violates { steps: self.machine.statistics().steps }, evidence);
                }
                Event::Done | Event::Stopped(_) => return (Trial::Passes, evidence),
                _ => return (Trial::Aborts, evidence),
            }
        }
    }

    /// Calls that narrowing proposes, within the fuel that is left.
    pub(crate) fn narrow(&mut self, start: &Start, literals: &Literals) -> Vec<Term> {
        let Trials { machine, target, fuel } = self;
        narrowing::find(
            machine,
            &start.grammar,
            literals,
            options(start, 0),
            fuel,
            |event| matches!(event, Event::Violation(violation) if is_about(target, &violation.message)),
        )
    }

    pub(crate) fn spend(&mut self, steps: u64) {
        self.fuel = self.fuel.saturating_sub(steps);
    }

    fn conjunct(&self, message: &str) -> Option<Conjunct> {
        let mut unproved =
            self.target.outcome.failures.iter().filter_map(|it| it.conjunct.as_ref());
        unproved.find(|it| message == tag(self.target.operation.module, it.label)).cloned()
    }
}

fn is_about(target: &Obligation, message: &str) -> bool {
    let operation = target.operation;
    match target.subject {
        Subject::Pre { call, .. } => message == tag(target.module, call),
        Subject::Post => {
            names::parse_violation(message)
                == Some((Condition::Post, &operation.name, &operation.module))
        }
    }
}

/// It evaluates no more of the call than `run` does.
fn goal(start: &Start, call: &Term) -> Value {
    let call = call.to_value(&start.grammar);
    if start.entry.has_unused_result() { Value::Apply(ignoring_result(), vec![call]) } else { call }
}

fn options(start: &Start, max_steps: u64) -> Options {
    let mut options = Options::default();
    options.max_steps = Some(max_steps);
    options.max_heap = Some(MAX_HEAP);
    options.audit_steps = GLANCE;
    options.solve_equations = true;
    options.perform = start.entry.is_action();
    options
}
