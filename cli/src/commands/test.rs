//! `curry-pact test`

use std::io;
use std::path::PathBuf;

use clap::ValueHint;
use driver::{Diagnostic, Error, PropertyVerdict, Report, Session, TestOptions, TestReport};

use super::verify::Outcome;
use crate::args::{Format, SessionArgs};
use crate::console::Console;
use crate::exit::{Exit, Failure};
use crate::render;

const EXAMPLES: &str = "\
Examples:
  curry-pact test Rev.curry
  curry-pact test                         the sources and the testsuite of this package
  curry-pact test Rev --only twice --tests 100000 --seed 7";

/// Prove the properties of Test.Prop, or else test them
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Module names, source files or folders [default: the package in this folder]
    #[arg(value_name = "MODULE", value_hint = ValueHint::AnyPath)]
    targets: Vec<PathBuf>,
    /// Take just the property NAME; may be given several times
    #[arg(long, value_name = "NAME")]
    only: Vec<String>,
    /// How many tests a property is to pass if it is not proved
    #[arg(short = 'n', long, value_name = "N", default_value_t = TestOptions::default().tests,
          value_parser = clap::value_parser!(u32).range(1..=10_000_000))]
    tests: u32,
    /// Choose other random inputs
    #[arg(long, value_name = "N", default_value_t = TestOptions::default().seed)]
    seed: u64,
    /// How to print the report
    #[arg(long, default_value = "text")]
    format: Format,
    /// Leave out the list of all verdicts
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    session: SessionArgs,
}

pub(crate) fn run(args: &Args, console: &Console) -> Result<Exit, Failure> {
    let mut report = TestReport::default();
    let mut outcome = Outcome::default();
    match test(args, &mut report, console) {
        Ok(errors) => errors.iter().for_each(|error| outcome.fail(error)),
        Err(error) => outcome.fail(&error),
    }
    if outcome.diagnostics.is_empty() {
        unknown_names(args, &report).for_each(|error| outcome.fail(&error.into()));
    }
    if report.properties().any(|it| it.verdict == PropertyVerdict::False) {
        outcome.exit = outcome.exit.max(Exit::Violated);
    }

    let printed = match args.format {
        Format::Json => console.print(&render::json_of_tests(&report, &outcome.diagnostics)?),
        Format::Text if report.modules.is_empty() => Ok(()),
        Format::Text => console.print(&console.painter.tests(&report, !args.quiet, &args.flags())),
    };
    console.report(&outcome.diagnostics);
    match printed {
        // A reader that stops early does not change the exit code.
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => Err(cause.into()),
        _ => Ok(outcome.exit),
    }
}

/// Returns the errors of those modules that could not be tested.
fn test(args: &Args, report: &mut TestReport, console: &Console) -> Result<Vec<Error>, Error> {
    let session = Session::new(args.session.settings(console)?)?;
    let mut options = TestOptions::default();
    options.tests = args.tests;
    options.seed = args.seed;
    options.only.clone_from(&args.only);
    let (_, errors) = session.load_tests(&args.targets)?.gather(|project| {
        report.modules.extend(session.test(project, &options)?.modules);
        Ok(Report::default())
    });
    args.session.show_timings(&session, console);
    Ok(errors)
}

fn unknown_names(args: &Args, report: &TestReport) -> impl Iterator<Item = Diagnostic> {
    let unknown = args.only.iter().filter(|name| report.properties().all(|it| it.name != **name));
    unknown.map(|name| {
        Diagnostic::error(format!("there is no property `{name}` to test"))
            .hint("without `--only`, all properties are listed")
    })
}

impl Args {
    /// The words that another command needs, to run the same tests.
    fn flags(&self) -> Vec<String> {
        let (mut flags, defaults) = (self.session.flags(), TestOptions::default());
        if self.tests != defaults.tests {
            flags.push(format!("--tests={}", self.tests));
        }
        if self.seed != defaults.seed {
            flags.push(format!("--seed={}", self.seed));
        }
        flags
    }
}
