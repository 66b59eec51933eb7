//! `curry-pact build`

use driver::{Error, Session};

use super::verify::{Outcome, VerifyArgs};
use crate::args::SessionArgs;
use crate::console::Console;
use crate::exit::{Exit, Failure};

const EXAMPLES: &str = "\
Examples:
  curry-pact build Fac.curry
  curry-pact build src/ --backend pakcs
  curry-pact build Fac --checks all       keep every check, proved or not";

/// Prove contracts, and write FlatCurry with only the checks that are left
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    verify: VerifyArgs,
    #[command(flatten)]
    session: SessionArgs,
}

pub(crate) fn run(args: &Args, console: &Console) -> Result<Exit, Failure> {
    let outcome = build(args, console).unwrap_or_else(|error| Outcome::of_error(&error));
    args.verify.conclude(&outcome, console)
}

fn build(args: &Args, console: &Console) -> Result<Outcome, Error> {
    let mut settings = args.verify.settings(&args.session, console)?;
    // Otherwise the system runs it when it starts, which replaces the dependencies that were built.
    settings.runs_package_manager = true;
    let session = Session::new(settings)?;
    let outcome = args.verify.walk(&session.load(&args.verify.targets)?, |project, outcome| {
        let mut compilation = session.compile(project)?;
        args.verify.inspect(&mut compilation, outcome)?;
        let report = compilation.report()?;
        if !args.verify.denies(&report) {
            outcome.written.extend(compilation.write(args.verify.checks())?);
            // Two projects may share a module.
            outcome.written.sort();
            outcome.written.dedup();
        }
        Ok(report)
    });
    args.session.show_timings(&session, console);
    Ok(outcome)
}
