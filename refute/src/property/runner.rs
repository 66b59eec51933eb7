//! Runs one test of a property, and tells how it went.

use std::path::Path;

use contracts_transform::names::{self, Condition};
use eval::{Code, Event, Io, Machine, Options, Stop, Value, Violation};
use flatcurry_parse::QName;

use super::plan::{Instance, Method, Plan};
use super::{Failure, equivalence, library};
use crate::term::Term;

const MAX_HEAP: usize = 256 << 20;
/// What starting a run costs, in steps.
const OVERHEAD: u64 = 100;
/// How the evaluator's error starts when a program needs more than it has.
const MISSING_EXTERNAL: &str = "the embedded evaluator does not have";

pub(super) enum Outcome {
    /// It is incomplete if `for` has more values than were tried.
    Holds {
        tests: u32,
        labels: Vec<String>,
        is_complete: bool,
    },
    Discarded,
    /// With what `for` and `forAll` chose.
    Fails(Failure, Vec<String>),
    CutOff,
    CannotRun(String),
}

pub(super) struct Runner<'a> {
    pub(super) plan: &'a Plan<'a>,
    pub(super) instance: &'a Instance,
    pub(super) checked: Machine<'a>,
    /// For `<=>`: a check evaluates more of a partial value than its operation does.
    pub(super) unchecked: Option<Machine<'a>>,
    /// The limit of each run.
    pub(super) max_steps: u64,
    /// How many values of `for` and `forAll` are tried on one input.
    pub(super) max_tests: u32,
    /// Whether a failure is to come with its texts, which may take long to compute.
    pub(super) explains: bool,
    /// The steps of all runs so far.
    pub(super) spent: u64,
}

/// A goal's values, as far as they were wanted.
pub(super) struct Search {
    pub(super) values: Vec<Value>,
    /// What came in the place of the next value: `None` if none was asked for.
    pub(super) ending: Option<Event>,
}

impl Outcome {
    pub(super) fn holds_once() -> Outcome {
        Outcome::Holds { tests: 1, labels: Vec::new(), is_complete: true }
    }

    pub(super) fn fails(failure: Failure) -> Outcome {
        Outcome::Fails(failure, Vec::new())
    }
}

pub(super) fn options(max_steps: u64) -> Options {
    let mut options = Options::default();
    options.max_steps = Some(max_steps);
    options.max_heap = Some(MAX_HEAP);
    options.solve_equations = true;
    options
}

/// For the properties of IO actions. They have no input, and their output is thrown away.
pub(super) fn machine_with_files<'a>(code: &'a Code, folder: &Path) -> Machine<'a> {
    let io = Io::new(std::io::empty(), std::io::sink(), std::io::sink());
    Machine::new(code).with_io(io.with_system_in(folder))
}

/// Runs `goal` until `wants_more` declines a value, or something else happens.
pub(super) fn search(
    machine: &mut Machine<'_>,
    goal: &Value,
    options: &Options,
    spent: &mut u64,
    mut wants_more: impl FnMut(&Value) -> bool,
) -> Search {
    if let Err(error) = machine.start(goal, options) {
        let ending = Event::Error(format!("{MISSING_EXTERNAL} all that is needed: {error}"));
        return Search { values: Vec::new(), ending: Some(ending) };
    }
    let mut values = Vec::new();
    let ending = loop {
        let event = machine.next_event();
        let Event::Value(value) = event else { break Some(event) };
        let goes_on = wants_more(&value);
        values.push(value);
        if !goes_on {
            break None;
        }
    };
    *spent += machine.statistics().steps + OVERHEAD;
    Search { values, ending }
}

impl Runner<'_> {
    pub(super) fn run(&mut self, call: &Term) -> Outcome {
        self.spent += 5 * call.size() as u64;
        let grammar = &self.instance.grammar;
        let arguments: Vec<Value> = call.fields().iter().map(|it| it.to_value(grammar)).collect();
        let is_input = |(term, value)| self.is_value(term, value) && self.meets_invariants(term);
        if !call.fields().iter().zip(&arguments).all(is_input) {
            return Outcome::Discarded;
        }
        match &self.instance.method {
            Method::Reports => self.reports(call.to_value(grammar)),
            Method::Perform => Outcome::CannotRun("it is an IO action".into()),
            Method::Equivalence { right, operations, .. } => {
                let sides = [call.to_value(grammar), Value::Apply(*right, arguments)];
                equivalence::compare(self, &sides, operations)
            }
            Method::Contract { admits, holds, arity, spec } => {
                let predicate = |root: &QName| Value::Apply(*root, arguments[..*arity].to_vec());
                let spec = spec.map(|root| Value::Apply(root, arguments.clone()));
                self.contract(&predicate(admits), &predicate(holds), &call.to_value(grammar), spec)
            }
        }
    }

    /// Runs a `PropIO` on a machine that may have run others before.
    pub(super) fn perform(&mut self, call: &Term, machine: &mut Machine<'_>) -> Outcome {
        let goal = Value::Apply(library::perform(), vec![call.to_value(&self.instance.grammar)]);
        let mut options = options(self.max_steps);
        options.perform = true;
        let is_pass = |value: &Value| fields(value).is_empty();
        let found = search(machine, &goal, &options, &mut self.spent, is_pass);
        match (found.values.last(), found.ending) {
            (Some(failure), None) => {
                Outcome::fails(Failure::Falsified(fields(failure).iter().flat_map(texts).collect()))
            }
            (Some(_), Some(Event::Done)) => Outcome::holds_once(),
            (_, ending) => self.stopped_by(ending),
        }
    }

    pub(super) fn search(&mut self, goal: &Value, more: impl FnMut(&Value) -> bool) -> Search {
        search(&mut self.checked, goal, &options(self.max_steps), &mut self.spent, more)
    }

    /// An argument that an abstract type's operations form is no input if they fail or choose.
    fn is_value(&mut self, term: &Term, value: &Value) -> bool {
        if !term.calls_operation(&self.instance.grammar) || term.is_partial() {
            return true;
        }
        let mut count = 0;
        let found = self.search(value, |_| {
            count += 1;
            count < 2
        });
        found.values.len() == 1 && found.ending == Some(Event::Done)
    }

    /// An invariant speaks of a whole value, so the parts of one that has some are not looked at.
    fn meets_invariants(&mut self, term: &Term) -> bool {
        let grammar = &self.instance.grammar;
        let invariants = &grammar[grammar.sort_of(term)].invariants;
        if invariants.is_empty() {
            return term.fields().iter().all(|field| self.meets_invariants(field));
        }
        invariants.iter().all(|predicate| {
            let goal = Value::Apply(*predicate, vec![term.to_value(grammar)]);
            let found = self.search(&goal, |value| constructor(value) == "True");
            found.ending == Some(Event::Done) && !found.values.is_empty()
        })
    }

    fn reports(&mut self, prop: Value) -> Outcome {
        let (explains, max_tests) = (self.explains, self.max_tests);
        let (mut tried, mut has_failed) = (0, false);
        let found = self.search(&Value::Apply(library::reports(), vec![prop]), |report| {
            match (constructor(report), has_failed) {
                ("Argument" | "Shown", _) => true,
                (_, true) => false,
                ("Fails", _) => {
                    has_failed = true;
                    explains
                }
                _ => {
                    tried += 1;
                    tried <= max_tests
                }
            }
        });
        let all =
            |name: &'static str| found.values.iter().filter(move |it| constructor(it) == name);
        // Within a search, a value may be missing because its computation waits or is circular.
        let statistics = self.checked.statistics();
        if statistics.looped {
            return Outcome::CutOff;
        } else if statistics.suspended {
            return Outcome::CannotRun(
                "a test waits for a free variable that nothing binds".into(),
            );
        } else if has_failed {
            let texts = |name| all(name).flat_map(fields).filter_map(Value::as_text).collect();
            return Outcome::Fails(Failure::Falsified(texts("Shown")), texts("Argument"));
        }
        let tests = all("Holds").count().min(max_tests as usize) as u32;
        let labels = all("Holds").take(tests as usize).flat_map(fields).flat_map(texts).collect();
        match found.ending {
            Some(Event::Done) if all("End").next().is_some() => match tests {
                0 => Outcome::Discarded,
                _ => Outcome::Holds { tests, labels, is_complete: true },
            },
            None | Some(Event::Stopped(Stop::Steps | Stop::Heap)) if tests > 0 => {
                Outcome::Holds { tests, labels, is_complete: false }
            }
            None => Outcome::CutOff,
            Some(Event::Violation(it))
                if is_precondition(&it, &[self.plan.property.operation()]) =>
            {
                Outcome::Discarded
            }
            ending => self.stopped_by(ending),
        }
    }

    fn contract(
        &mut self,
        admits: &Value,
        holds: &Value,
        call: &Value,
        spec: Option<Value>,
    ) -> Outcome {
        let is_true = |value: &Value| constructor(value) == "True";
        if self.search(admits, |it| !is_true(it)).ending.is_some() {
            return Outcome::Discarded;
        }
        let found = self.search(holds, is_true);
        match found.ending {
            None => Outcome::fails(self.violation_by(call)),
            Some(Event::Done) if !found.values.is_empty() => Outcome::holds_once(),
            Some(Event::Done) => match spec {
                Some(spec) => self.compare_definedness(call, &spec),
                None => Outcome::Discarded,
            },
            Some(Event::Stopped(_)) => self.stopped_by(found.ending),
            Some(Event::Error(message)) if message.starts_with(MISSING_EXTERNAL) => {
                Outcome::CannotRun(message)
            }
            // An error says nothing of a result, and another check has a test or a report of its own.
            Some(_) => Outcome::Discarded,
        }
    }

    /// The report with which the checked operation ends.
    fn violation_by(&mut self, call: &Value) -> Failure {
        if self.explains
            && let Some(Event::Violation(violation)) = self.search(call, |_| true).ending
        {
            return Failure::Violation(self.plan.scope.declarations.notation.violation(&violation));
        }
        Failure::Falsified(Vec::new())
    }

    fn compare_definedness(&mut self, call: &Value, spec: &Value) -> Outcome {
        let has_none = self.search(call, |_| false).ending == Some(Event::Done)
            && !self.checked.statistics().suspended;
        match self.search(spec, |_| false).values.first() {
            Some(value) if has_none => Outcome::fails(Failure::LacksValue(self.show_result(value))),
            _ => Outcome::Discarded,
        }
    }

    /// A value of the type of the grammar's calls.
    pub(super) fn show_result(&self, value: &Value) -> String {
        let ty = self.instance.entry.assigned().result;
        self.plan.scope.declarations.notation.value(value, &ty).to_string()
    }

    /// The outcome of a test that did not come to a verdict.
    pub(super) fn stopped_by(&self, ending: Option<Event>) -> Outcome {
        match ending {
            Some(Event::Violation(violation)) => {
                let report = self.plan.scope.declarations.notation.violation(&violation);
                Outcome::fails(Failure::Violation(report))
            }
            Some(Event::Error(message)) if message.starts_with(MISSING_EXTERNAL) => {
                Outcome::CannotRun(message)
            }
            Some(Event::Error(message)) => Outcome::fails(Failure::Error(message)),
            Some(Event::Done) => Outcome::fails(Failure::NoValue),
            Some(Event::Stopped(Stop::ForbiddenIo)) => {
                Outcome::CannotRun("it uses input or files outside of an IO action".into())
            }
            Some(Event::Stopped(Stop::Exit(code))) => {
                Outcome::fails(Failure::Error(format!("the program exits with {code}")))
            }
            _ => Outcome::CutOff,
        }
    }
}

/// Whether this is the violation of a precondition of one of `operations`.
pub(super) fn is_precondition(violation: &Violation, operations: &[QName]) -> bool {
    matches!(names::parse_violation(&violation.message),
        Some((Condition::Pre, name, module)) if operations.contains(&QName::new(module, name)))
}

fn constructor(value: &Value) -> &'static str {
    if let Value::Cons(name, _) = value { name.name.as_str() } else { "" }
}

fn fields(value: &Value) -> &[Value] {
    if let Value::Cons(_, fields) = value { fields } else { &[] }
}

fn texts(list: &Value) -> Vec<String> {
    let Value::List(elements) = list else { return Vec::new() };
    elements.iter().filter_map(Value::as_text).collect()
}
