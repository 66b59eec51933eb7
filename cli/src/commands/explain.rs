//! `curry-pact explain`

use std::path::PathBuf;

use clap::ValueHint;

use crate::args::SessionArgs;
use crate::console::Console;
use crate::exit::{Exit, Failure};

const EXAMPLES: &str = "\
Examples:
  curry-pact explain Fac fac
  curry-pact explain src/Lists.curry '++'";

/// Show what the proofs about an operation may assume and must show, rule by rule
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// A module name or a source file
    #[arg(value_hint = ValueHint::FilePath)]
    module: PathBuf,
    /// A top-level operation of that module; an operator may stand in parentheses
    operation: String,
    /// Show the proved goals and all facts too
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    session: SessionArgs,
}

pub(crate) fn run(args: &Args, console: &Console) -> Result<Exit, Failure> {
    let mut settings = args.session.settings(console)?;
    settings.inspect = true;
    let session = driver::Session::new(settings)?;
    let project = session.project(&args.module)?;
    let mut compilation = session.compile(&project)?;
    let explanation = match args.all {
        true => compilation.explain(&args.operation)?,
        false => compilation.explain_briefly(&args.operation)?,
    };
    args.session.show_timings(&session, console);
    let text = explanation.unwrap_or_else(|| {
        format!(
            "There is nothing to prove about `{}`: it has no postcondition, and calls no operation \
             with a precondition.",
            args.operation
        )
    });
    console.print(&format!("{}\n", text.trim_end()))?;
    Ok(Exit::Done)
}
