//! `curry-pact lsp`

use std::env;
use std::process::Command;

use driver::{Session, Severity};

use crate::args::{SessionArgs, this_program};
use crate::console::Console;
use crate::exit::{Exit, Failure};
use crate::render::{obligation, properties};

const EXAMPLES: &str = "\
Examples:
  curry-pact lsp                          what an editor starts; see docs/editors.md
  curry-pact lsp --backend embedded -i ../lib";

/// Serve verdicts and counterexamples to an editor, over standard input and output
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Some clients pass it; there is no other transport
    #[arg(long, hide = true)]
    stdio: bool,
    /// Be one analysis of a server
    #[arg(long, hide = true)]
    analysis: bool,
    #[command(flatten)]
    session: SessionArgs,
}

pub(crate) fn run(args: &Args, console: &Console) -> Result<Exit, Failure> {
    if args.analysis {
        let wording = lsp::Wording {
            obligation: |module, it| obligation::diagnostic(module, it, Severity::Warning),
            breaches: |report| obligation::breaches(report, Severity::Warning),
            property: |module, it| properties::diagnostic(module, it, &[]),
        };
        lsp::analyse(|| Session::new(args.session.settings(console)?), wording)?;
        return Ok(Exit::Done);
    }
    let mut analysis = Command::new(this_program()?);
    analysis.args(env::args_os().skip(1)).arg("--analysis");
    Ok(match lsp::serve(&mut analysis)? {
        lsp::Ending::AfterShutdown => Exit::Done,
        // The protocol asks for the exit code 1.
        lsp::Ending::Abrupt => Exit::Violated,
    })
}
