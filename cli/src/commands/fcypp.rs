//! `curry-pact-fcypp`

use std::fs;
use std::os::unix::process::parent_id;
use std::path::{Path, PathBuf};

use clap::ValueHint;
use driver::{Backend, Checks, Session};

use crate::args::SessionArgs;
use crate::console::Console;
use crate::exit::{Exit, Failure};

/// The module in which PAKCS wraps an expression. Its calls keep their checks.
const MAIN_EXPRESSION: &str = "PAKCS_Main_Exp";

const EXAMPLES: &str = "\
Examples:
  FCYPP=curry-pact-fcypp pakcs :load Fac         for every module that is loaded
  {-# PAKCS_OPTION_FCYPP curry-pact-fcypp #-}    for the module that has this line";

/// Build a module whenever PAKCS loads it, with only the checks that are not proved
#[derive(clap::Parser)]
#[command(name = "curry-pact-fcypp", version, after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The path of the module's source, without its extension
    #[arg(value_hint = ValueHint::FilePath)]
    module: PathBuf,
    #[command(flatten)]
    session: SessionArgs,
}

/// It builds from the source and ignores the FlatCurry that is there, so a second run changes nothing.
pub(crate) fn run(args: &Args, console: &Console) -> Result<Exit, Failure> {
    if args.module.ends_with(MAIN_EXPRESSION) {
        return Ok(Exit::Done);
    }
    let mut settings = args.session.settings(console)?;
    settings.backend = Some(Backend::Pakcs);
    settings.launcher = calling_pakcs();
    let session = Session::new(settings)?;

    // In PAKCS's order.
    let sources =
        ["lcurry", "curry"].map(|it| PathBuf::from(format!("{}.{it}", args.module.display())));
    let source = sources.into_iter().find(|it| it.is_file()).unwrap_or(args.module.clone());
    if !session.system().library.has_file(&source) {
        session.compile(&session.project(&source)?)?.write(Checks::Unproved)?;
    }
    args.session.show_timings(&session, console);
    Ok(Exit::Done)
}

/// PAKCS runs the hook from a script beside its launcher, and need not be the one on the `PATH`.
fn calling_pakcs() -> Option<PathBuf> {
    let line = fs::read_to_string(format!("/proc/{}/cmdline", parent_id())).ok()?;
    let script =
        line.split('\0').take(2).map(Path::new).find(|it| it.ends_with("bin/pakcs-fcypp"))?;
    Some(script.with_file_name("pakcs"))
}
