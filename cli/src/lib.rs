//! The command line of `curry-pact`: arguments, diagnostics and JSON.
//!
//! Invariant: this crate holds no logic that a user of the library `driver` would need.

mod args;
mod commands;
mod console;
mod exit;
mod progress;
mod render;

use std::panic::{self, AssertUnwindSafe};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::args::{Cli, Command};
use crate::console::Console;
use crate::exit::{Exit, Failure};

/// The grammar of the command line.
pub fn command() -> clap::Command {
    Cli::command()
}

/// Runs `curry-pact` on the arguments of this process.
pub fn main() -> ExitCode {
    let cli = Cli::parse();
    let console = Console::new(cli.color);
    let exit = match panic::catch_unwind(AssertUnwindSafe(|| run(&cli.command, &console))) {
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
        Command::Explain(args) => commands::explain::run(args, console),
        Command::Doctor(args) => commands::doctor::run(args, console),
        Command::SolverWorker => Ok(driver::solver::serve().map(|()| Exit::Done)?),
    }
}
