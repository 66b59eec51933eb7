//! Runs an expression on the embedded evaluator.

mod defaults;
mod entry;
mod installed;
mod instances;
mod printed;
mod printer;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use contracts_transform::names;
use eval::{Code, Event, Io, Machine, Stop};
use flatcurry_parse::{Module, QName};

use crate::project::EXPRESSION;
use crate::{Checks, Compilation, Diagnostic, Error, Main, Project, Session};
pub(crate) use defaults::close_main;
pub use installed::Translated;
use printer::Printer;

/// What runs if no expression is given.
const DEFAULT_GOAL: &str = "main";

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

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Run {
    /// How many were printed. An action that is performed counts as one.
    pub values: u64,
    pub steps: u64,
    pub ending: Ending,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// No choice is left, or there are enough values.
    Finished,
    /// As `Finished`, but part of the search waits for a free variable that nothing binds.
    Suspended,
    /// As `Finished`, but in part of the search an expression needs its own value.
    Looped,
    /// The whole report, in currypp's words.
    Violation(String),
    /// The message of a check that was removed, and is false.
    AuditFailure(String),
    /// The program's own.
    Error(String),
    Stopped(Stop),
}

impl Session {
    /// Compiles `expression` in the scope of the project's main module; by default its `main`.
    /// Ambiguous types get defaults, so what this emits has a goal without parameters.
    pub fn compile_goal(
        &self,
        project: &Project,
        expression: Option<&str>,
    ) -> Result<Compilation<'_>, Error> {
        if expression.is_none() {
            // This is the program that `check` and `build` compile, so it may well be cached.
            let compilation = self.compile(project, None)?;
            if compilation.has_plain_goal()? {
                return Ok(compilation);
            }
        }
        let mut main = Main::new(expression.unwrap_or(DEFAULT_GOAL));
        let errors = match self.compile(project, Some(&main)) {
            Err(Error::Input(errors)) => errors,
            other => return other,
        };
        let in_expression =
            |error: &Diagnostic| error.place.as_ref().is_some_and(|it| it.path == EXPRESSION);
        if expression.is_none() && errors.iter().all(in_expression) {
            let message = format!("module `{}` has no `{DEFAULT_GOAL}`", project.main_module());
            return Err(Diagnostic::error(message)
                .hint("say what to run with `--eval EXPR`")
                .into());
        }
        // The front end chooses a type only for a number. A REPL chooses the others too.
        if errors
            .iter()
            .all(|error| error.message.to_lowercase().contains("ambiguous type variable"))
        {
            main.is_open = true;
            match self.compile(project, Some(&main)) {
                Err(Error::Input(_)) => {}
                other => return other,
            }
        }
        Err(Error::Input(errors))
    }
}

impl Compilation<'_> {
    /// For what [`Session::compile_goal`] returns. One compilation serves every kind of checks.
    pub fn runnable(&mut self, checks: Checks) -> Result<Runnable, Error> {
        let emitted = self.emit(checks)?;
        self.link(&emitted, self.goal())
    }

    /// Any function of `emitted` that has no parameters can be the goal.
    pub fn link(&self, emitted: &[Module], goal: QName) -> Result<Runnable, Error> {
        let libraries = self.libraries()?;
        let mut modules: Vec<&Module> = libraries.iter().map(|it| &**it).chain(emitted).collect();
        let (printer, module) = Printer::new(&modules, goal)?;
        modules.push(&module);
        match eval::link(&modules, &[Printer::root()]) {
            Ok(code) => Ok(Runnable { code, printer }),
            Err(error @ eval::CompileError::TooLarge(_)) => {
                Err(Diagnostic::error(error.to_string()).into())
            }
            Err(error) => Err(Error::internal(error)),
        }
    }

    fn goal(&self) -> QName {
        let name = if self.main.is_some() { names::MAIN } else { DEFAULT_GOAL };
        QName::new(self.project.main_module(), name)
    }

    fn has_plain_goal(&self) -> Result<bool, Error> {
        let goal = self.goal();
        let Some(module) = self.modules().iter().find(|it| goal.module == it.name()) else {
            return Ok(false);
        };
        Ok(module.compiled().parse()?.functions.iter().any(|it| it.name == goal && it.arity == 0))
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
        let ending = match last {
            Event::Done | Event::Value(_) if statistics.suspended => Ending::Suspended,
            Event::Done | Event::Value(_) if statistics.looped => Ending::Looped,
            Event::Done | Event::Value(_) => Ending::Finished,
            Event::Violation(report) => Ending::Violation(format!("{report}\n{}", names::ABORTED)),
            Event::AuditFailure(message) => Ending::AuditFailure(message),
            Event::Error(message) => Ending::Error(message),
            Event::Stopped(stop) => Ending::Stopped(stop),
        };
        Ok(Run { values, steps: statistics.steps, ending })
    }
}
