//! The command line of `curry-pact`: arguments, diagnostics and JSON.
//!
//! Invariant: this crate holds no logic that a user of the library `driver` would need.
//!
//! What is supported is the commands, as `docs/command-line.md` describes them. This library only
//! lets the binaries, the tests and the benchmarks share their code, and may change.

mod args;
mod commands;
mod console;
mod exit;
mod interrupt;
mod progress;
mod render;

use std::env;
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{ColorChoice, CommandFactory, Parser};

use crate::args::{Cli, Command};
use crate::commands::{contracts, fcypp};
use crate::console::Console;
use crate::exit::{Exit, Failure};

/// The grammar of the command line.
#[doc(hidden)]
pub fn command() -> clap::Command {
    Cli::command()
}

/// Runs `curry-pact` on the arguments of this process; or `curry-contracts` or `curry-pact-fcypp`,
/// if the process was started under that name.
#[doc(hidden)]
pub fn main() -> ExitCode {
    let name = PathBuf::from(env::args_os().next().unwrap_or_default());
    if name.ends_with("curry-contracts") {
        let args = contracts::Args::parse_from(env::args_os().map(contracts::respell));
        guarded(ColorChoice::Auto, |console| contracts::run(&args, console))
    } else if name.ends_with("curry-pact-fcypp") {
        let args = fcypp::Args::parse();
        guarded(ColorChoice::Auto, |console| fcypp::run(&args, console))
    } else {
        let cli = Cli::parse();
        guarded(cli.color, |console| run(&cli.command, console))
    }
}

fn guarded(color: ColorChoice, work: impl FnOnce(&Console) -> Result<Exit, Failure>) -> ExitCode {
    let console = Console::new(color);
    let exit = match panic::catch_unwind(AssertUnwindSafe(|| work(&console))) {
        Ok(Ok(exit)) => exit,
        Ok(Err(failure)) => console.fail(&failure),
        Err(_) => console
            .fail(&driver::Error::Internal("curry-pact crashed; please report it".into()).into()),
    };
    ExitCode::from(exit as u8)
}

fn run(command: &Command, console: &Console) -> Result<Exit, Failure> {
    match command {
        Command::Check(args) => commands::check::run(args, console),
        Command::Build(args) => commands::build::run(args, console),
        Command::Run(args) => commands::run::run(args, console),
        Command::Test(args) => commands::test::run(args, console),
        Command::Explain(args) => commands::explain::run(args, console),
        Command::Lsp(args) => commands::lsp::run(args, console),
        Command::Doctor(args) => commands::doctor::run(args, console),
        Command::Completions(args) => commands::generate::completions(args, console),
        Command::ManPages(args) => commands::generate::man_pages(args),
        Command::ProveInSource(args) => commands::in_source::run(args, console),
        Command::SolverWorker => Ok(driver::solver::serve().map(|()| Exit::Done)?),
    }
}
