//! `curry-pact check`

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::thread::sleep;
use std::time::Duration;

use clap::ValueHint;
use driver::{Baseline, Error, Inputs, Session, Severity};

use super::verify::{Outcome, VerifyArgs};
use crate::args::SessionArgs;
use crate::console::Console;
use crate::exit::{Exit, Failure};

const EXAMPLES: &str = "\
Examples:
  curry-pact check Fac.curry
  curry-pact check                        the package in this folder
  curry-pact check src/ --watch
  curry-pact check src/ --baseline contracts.baseline --update-baseline
  curry-pact check Sort --effort 10 --format json";

const CLEAR_SCREEN: &str = "\x1b[H\x1b[2J";
const POLL: Duration = Duration::from_millis(100);

/// Prove contracts, and look for inputs that violate the rest
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    verify: VerifyArgs,
    /// Check again whenever a source is saved
    #[arg(short, long)]
    watch: bool,
    /// Exit with 1 if a contract that FILE lists as proved no longer is
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    baseline: Option<PathBuf>,
    /// Write the verdicts to the baseline instead
    #[arg(long, requires = "baseline")]
    update_baseline: bool,
    #[command(flatten)]
    session: SessionArgs,
}

pub(crate) fn run(args: &Args, console: &Console) -> Result<Exit, Failure> {
    let session = match args.verify.open(&args.session, console) {
        Ok(session) => session,
        Err(error) => return args.verify.conclude(&Outcome::of_error(&error), console),
    };
    loop {
        let inputs = match session.load(&args.verify.targets) {
            Ok(inputs) => inputs,
            Err(error) => return args.verify.conclude(&Outcome::of_error(&error), console),
        };
        let outcome =
            check(args, &session, &inputs).unwrap_or_else(|error| Outcome::of_error(&error));
        args.session.show_timings(&session, console);
        if !args.watch {
            return args.verify.conclude(&outcome, console);
        }
        if io::stdout().is_terminal() && !args.verify.is_json() {
            console.print(CLEAR_SCREEN)?;
        }
        args.verify.show(&outcome, true, console)?;
        console.say("watching for changes; Ctrl-C ends this\n");
        while !inputs.have_changed() {
            sleep(POLL);
        }
        // An editor saves in several steps.
        sleep(POLL / 4);
    }
}

fn check(args: &Args, session: &Session, inputs: &Inputs) -> Result<Outcome, Error> {
    let read: fn(&Path) -> _ =
        if args.update_baseline { Baseline::read_or_new } else { Baseline::read };
    let baseline = args.baseline.as_deref().map(read).transpose()?;
    let mut outcome = args.verify.walk(inputs, |project, outcome| {
        if !args.verify.inspects() {
            return session.check(project);
        }
        let mut compilation = session.compile(project)?;
        compilation.refute()?;
        args.verify.inspect(&mut compilation, outcome)?;
        compilation.report()
    });
    match baseline {
        // Part of a report would make a wrong record.
        Some(_) if args.update_baseline && outcome.exit >= Exit::BadInput => {}
        Some(mut baseline) if args.update_baseline => {
            baseline.update(&outcome.report).unwrap_or_else(|error| outcome.fail(&error));
        }
        Some(baseline) => {
            let differences = baseline.compare(&outcome.report);
            if differences.iter().any(|it| it.severity == Severity::Error) {
                outcome.exit = outcome.exit.max(Exit::Violated);
            }
            outcome.diagnostics.extend(differences);
        }
        None => {}
    }
    Ok(outcome)
}
