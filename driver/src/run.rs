//! Runs an expression on the embedded evaluator.

mod blame;
mod defaults;
mod entry;
mod goal;
mod installed;
mod printer;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use contracts_transform::names;
use eval::{Code, Event, Io, Machine, Stop};
use flatcurry_parse::{Module, QName};

use crate::{Checks, Compilation, Diagnostic, Error};
pub(crate) use blame::add_callers;
pub(crate) use defaults::close_main;
pub use installed::Translated;
use printer::Printer;

/// A goal with all that it needs, compiled for the embedded evaluator.
pub struct Runnable {
    code: Code,
    printer: Printer,
}

/// When a run ends before its search does.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Limits {
    pub values: Option<u64>,
    pub steps: Option<u64>,
    /// In bytes that are alive.
    pub heap: Option<usize>,
    pub interrupt: Option<Arc<AtomicBool>>,
}

/// How a run went.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Run {
    /// How many were printed. An action that is performed counts as one.
    pub values: u64,
    pub steps: u64,
    pub ending: Ending,
    /// The call that has violated a precondition, as `'main' at Main.curry:9:8`. Only the embedded
    /// evaluator tells, and not of a call in the goal's own expression.
    pub caller: Option<String>,
}

/// Why a run is over.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// No choice is left, or there are enough values.
    Finished,
    /// As `Finished`, but part of the search waits for a free variable that nothing binds.
    Suspended,
    /// As `Finished`, but in part of the search an expression needs its own value.
    Looped,
    /// PAKCS gave up the rest of the search, after some values, at a branch that was suspended.
    CutShort,
    /// The whole report, in currypp's words.
    Violation(String),
    /// The message of a check that was removed, and is false.
    AuditFailure(String),
    /// The program's own.
    Error(String),
    Stopped(Stop),
}

impl Compilation<'_> {
    /// For what [`Session::compile_goal`](crate::Session::compile_goal) returns. One compilation
    /// serves every kind of checks.
    pub fn runnable(&mut self, checks: Checks) -> Result<Runnable, Error> {
        let emitted = self.emit_with(checks, true)?;
        self.link(&emitted, self.goal())
    }

    /// Any function of `emitted` that has no parameters can be the goal.
    #[doc(hidden)]
    pub fn link(&self, emitted: &[Module], goal: QName) -> Result<Runnable, Error> {
        let libraries = self.libraries()?;
        let mut modules: Vec<&Module> = libraries.iter().map(|it| &**it).chain(emitted).collect();
        let (printer, module) = Printer::new(&modules, self.modules(), goal)?;
        modules.push(&module);
        match eval::link(&modules, &[Printer::root()]) {
            Ok(code) => Ok(Runnable { code, printer }),
            Err(error @ eval::CompileError::TooLarge(_)) => {
                Err(Diagnostic::error(error.to_string()).into())
            }
            Err(error) => Err(Error::internal(error)),
        }
    }
}

impl Runnable {
    /// Prints each value on a line of `io`'s output as soon as it is found, depth first.
    pub fn run(&self, limits: &Limits, io: Io<'_>) -> Result<Run, Error> {
        let mut options = eval::Options::default();
        options.max_steps = limits.steps;
        options.max_heap = limits.heap;
        options.interrupt = limits.interrupt.clone();
        options.solve_equations = true;
        options.perform = self.printer.is_action;
        let mut machine = Machine::new(&self.code).with_io(io);
        let goal = eval::Value::Apply(Printer::root(), Vec::new());
        machine.start(&goal, &options).map_err(Error::internal)?;

        let mut values = 0;
        let last = loop {
            if Some(values) == limits.values {
                break machine.flush().err().unwrap_or(Event::Done);
            }
            let event = machine.next_event();
            let Event::Value(result) = &event else { break event };
            if let Some(Err(failure)) = self.printer.line(result).map(|line| machine.print(&line)) {
                break failure;
            }
            values += 1;
        };
        let statistics = machine.statistics();
        let mut caller = None;
        let ending = match last {
            Event::Done | Event::Value(_) if statistics.suspended => Ending::Suspended,
            Event::Done | Event::Value(_) if statistics.looped => Ending::Looped,
            Event::Done | Event::Value(_) => Ending::Finished,
            Event::Violation(report) => {
                caller.clone_from(&report.caller);
                Ending::violation(&self.printer.notation.violation(&report))
            }
            Event::AuditFailure(message) => Ending::AuditFailure(message),
            Event::Error(message) => Ending::Error(message),
            Event::Stopped(Stop::Exit(0)) => {
                values = values.max(1);
                Ending::Finished
            }
            Event::Stopped(Stop::Exit(status)) => {
                Ending::Error(format!("the program exited with status {status}"))
            }
            Event::Stopped(stop) => Ending::Stopped(stop),
            other => return Err(Error::internal(format!("the evaluator reported {other:?}"))),
        };
        Ok(Run { values, steps: statistics.steps, ending, caller })
    }
}

impl Ending {
    fn violation(report: &impl std::fmt::Display) -> Ending {
        Ending::Violation(format!("{report}\n{}", names::ABORTED))
    }
}
