//! `curry-pact doctor`

use driver::Status;

use crate::args::{Format, SessionArgs};
use crate::console::Console;
use crate::exit::{Exit, Failure};
use crate::render;

const EXAMPLES: &str = "\
Examples:
  curry-pact doctor
  curry-pact doctor --backend pakcs       try the installed PAKCS";

/// Show what was found of the toolchain, what is missing and how to get it
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// How to print the findings
    #[arg(long, default_value = "text")]
    format: Format,
    #[command(flatten)]
    session: SessionArgs,
}

pub(crate) fn run(args: &Args, console: &Console) -> Result<Exit, Failure> {
    let findings = driver::examine_toolchain(&args.session.settings(console)?);
    console.print(&match args.format {
        Format::Text => console.painter.findings(&findings),
        Format::Json => render::json_findings(&findings)?,
    })?;
    Ok(if findings.iter().any(|it| it.status == Status::Broken) { Exit::Fault } else { Exit::Done })
}
