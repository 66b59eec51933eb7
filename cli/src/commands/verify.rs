//! What `check` and `build` share: their options, the walk over projects, and the answer.

use std::io;
use std::mem::take;
use std::path::PathBuf;

use clap::{ValueEnum, ValueHint};
use driver::{Checks, Compilation, Diagnostic, Error, Inputs, Project, Report, Session, Settings};

use crate::args::{Format, SessionArgs};
use crate::console::Console;
use crate::exit::{Exit, Failure};
use crate::render::{self, Style};

#[derive(clap::Args)]
pub(super) struct VerifyArgs {
    /// Module names, source files or folders [default: the package in this folder]
    #[arg(value_name = "MODULE", value_hint = ValueHint::AnyPath)]
    pub(super) targets: Vec<PathBuf>,
    /// Which run-time checks the emitted program has
    #[arg(long, value_name = "WHICH", default_value = "unproved")]
    checks: ChecksName,
    /// Exit with 1 if a check is kept, unless it is proved under assumptions that no call breaks
    #[arg(long)]
    deny_unproved: bool,
    /// How to print the report
    #[arg(long, default_value = "text")]
    format: Format,
    /// Leave out the list of all verdicts
    #[arg(short, long)]
    quiet: bool,
    /// Write each query to DIR, as an SMT-LIB script that stands alone
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    emit_smt: Option<PathBuf>,
    /// Write every intermediate form to DIR
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    dump: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum ChecksName {
    None,
    All,
    Unproved,
}

/// All that a command has found.
#[derive(Default)]
pub(super) struct Outcome {
    pub(super) report: Report,
    /// Those that are not about one obligation.
    pub(super) diagnostics: Vec<Diagnostic>,
    pub(super) written: Vec<PathBuf>,
    pub(super) exit: Exit,
    scripts: Vec<(String, String)>,
    dumps: Vec<(String, String)>,
}

impl VerifyArgs {
    pub(super) fn checks(&self) -> Checks {
        match self.checks {
            ChecksName::None => Checks::None,
            ChecksName::All => Checks::All,
            ChecksName::Unproved => Checks::Unproved,
        }
    }

    pub(super) fn inspects(&self) -> bool {
        self.emit_smt.is_some() || self.dump.is_some()
    }

    pub(super) fn is_json(&self) -> bool {
        self.format == Format::Json
    }

    pub(super) fn denies(&self, report: &Report) -> bool {
        self.deny_unproved && report.obligations().any(|it| !it.is_settled())
    }

    pub(super) fn open(&self, args: &SessionArgs, console: &Console) -> Result<Session, Error> {
        Session::new(self.settings(args, console)?)
    }

    pub(super) fn settings(
        &self,
        args: &SessionArgs,
        console: &Console,
    ) -> Result<Settings, Error> {
        let mut settings = args.settings(console)?;
        settings.inspect = self.inspects();
        Ok(settings)
    }

    /// Does `work` on each project, and writes the texts that it has kept for `--dump` and the like.
    pub(super) fn walk(
        &self,
        inputs: &Inputs,
        mut work: impl FnMut(&Project, &mut Outcome) -> Result<Report, Error>,
    ) -> Outcome {
        let mut outcome = Outcome::default();
        let (report, errors) = inputs.gather(|project| work(project, &mut outcome));
        outcome.report = report;
        errors.iter().for_each(|error| outcome.fail(error));
        let (scripts, dumps) = (take(&mut outcome.scripts), take(&mut outcome.dumps));
        for (folder, texts) in [(&self.emit_smt, scripts), (&self.dump, dumps)] {
            if let Some(Err(error)) = folder.as_ref().map(|it| driver::write_texts(it, &texts)) {
                outcome.fail(&error);
            }
        }
        let is_refuted = outcome.report.obligations().any(|it| it.counterexample.is_some());
        if is_refuted || self.denies(&outcome.report) {
            outcome.exit = outcome.exit.max(Exit::Violated);
        }
        outcome
    }

    pub(super) fn inspect(
        &self,
        compilation: &mut Compilation<'_>,
        outcome: &mut Outcome,
    ) -> Result<(), Error> {
        if self.emit_smt.is_some() {
            outcome.scripts.extend(compilation.scripts()?);
        }
        if self.dump.is_some() {
            outcome.dumps.extend(compilation.dumps(self.checks())?);
        }
        Ok(())
    }

    /// A reader that stops early does not change the exit code.
    pub(super) fn conclude(&self, outcome: &Outcome, console: &Console) -> Result<Exit, Failure> {
        match self.show(outcome, false, console) {
            Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => Err(cause.into()),
            _ => Ok(outcome.exit),
        }
    }

    /// With `one_line`, JSON documents can follow each other.
    pub(super) fn show(
        &self,
        outcome: &Outcome,
        one_line: bool,
        console: &Console,
    ) -> io::Result<()> {
        let Outcome { report, diagnostics, written, .. } = outcome;
        console.report(&report.diagnostics);
        let printed = if self.is_json() {
            console.print(&render::json(report, diagnostics, written, one_line)?)
        } else if report.modules.is_empty() {
            Ok(())
        } else {
            let style = Style {
                lists_all: !self.quiet,
                denies_unproved: self.deny_unproved,
                is_optimised: self.checks() == Checks::Unproved,
            };
            console.print(&console.painter.report(report, written, style))
        };
        // Errors come last, where the eye is.
        console.report(diagnostics);
        printed
    }
}

impl Outcome {
    pub(super) fn of_error(error: &Error) -> Outcome {
        let mut outcome = Outcome::default();
        outcome.fail(error);
        outcome
    }

    pub(super) fn fail(&mut self, error: &Error) {
        for diagnostic in error.diagnostics() {
            if !self.diagnostics.contains(&diagnostic) {
                self.diagnostics.push(diagnostic);
            }
        }
        self.exit = self.exit.max(Exit::of(error));
    }
}
