//! The subcommands, and the options that several of them share.

use std::env;
use std::num::NonZero;
use std::path::PathBuf;

use clap::{ColorChoice, Parser, Subcommand, ValueEnum, ValueHint};
use driver::{Backend, Session, Settings, WORKER_ARGUMENT, solver};

use crate::commands;
use crate::console::Console;

const AFTER_HELP: &str = "\
Examples:
  curry-pact check Fac.curry              prove what can be proved, and refute what is false
  curry-pact build src/                   emit FlatCurry with only the unproved checks
  curry-pact run Fac --eval 'fac 10'      run it
  curry-pact test Fac                     prove its properties, or else test them
  curry-pact explain Fac fac              show what a proof can use

Exit codes:
  0  done; kept checks are no error
  1  a violation, a counterexample, a false property, a lost proof, or a kept check under
     --deny-unproved
  2  bad usage or input
  3  the toolchain or this tool is at fault
  4  run: no value, or the program's own error";

/// Checks the contracts of Curry programs: by proof where it can, at run time where it cannot
#[derive(Parser)]
#[command(name = "curry-pact", version, after_help = AFTER_HELP)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
    /// When to use colour; `auto` follows the terminal and NO_COLOR
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto", display_order = 100)]
    pub(crate) color: ColorChoice,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    Check(commands::check::Args),
    Build(commands::build::Args),
    Run(commands::run::Args),
    Test(commands::test::Args),
    Explain(commands::explain::Args),
    Lsp(commands::lsp::Args),
    Doctor(commands::doctor::Args),
    Completions(commands::generate::CompletionsArgs),
    ManPages(commands::generate::ManArgs),
    #[command(hide = true)]
    ProveInSource(commands::in_source::Args),
    #[command(name = WORKER_ARGUMENT, hide = true)]
    SolverWorker,
}

#[derive(clap::Args, Clone)]
#[command(next_help_heading = "Toolchain")]
pub(crate) struct SessionArgs {
    /// Look for imports in DIR too, before the folders of CURRYPATH
    #[arg(short = 'i', long = "import-dir", value_name = "DIR", value_hint = ValueHint::DirPath)]
    import_dirs: Vec<PathBuf>,
    /// The Curry system [default: an installed one, else the embedded one]
    #[arg(long, value_name = "SYSTEM", env = "CURRY_PACT_BACKEND", hide_env_values = true)]
    backend: Option<BackendName>,
    /// Spend up to N times the usual budget on each obligation
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..=1000))]
    effort: u32,
    /// Run at most N front ends or solvers at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZero<usize>>,
    /// Neither use nor keep earlier results, but for the compiled library
    #[arg(long)]
    no_cache: bool,
    /// Print the time of each stage on standard error
    #[arg(long)]
    timings: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum BackendName {
    Embedded,
    Kics2,
    Pakcs,
    // An environment variable that is empty counts as unset.
    #[value(name = "", hide = true)]
    Unset,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    #[default]
    Text,
    Json,
}

impl SessionArgs {
    pub(crate) fn settings(&self, console: &Console) -> Result<Settings, driver::Error> {
        let mut solver = solver::Config::new(this_program()?, &[WORKER_ARGUMENT]);
        solver.jobs = self.jobs.unwrap_or(solver.jobs);
        let mut settings = Settings::new(solver);
        self.import_dirs.iter().for_each(|folders| settings.search_in(folders.as_os_str()));
        env::var_os("CURRYPATH").iter().for_each(|folders| settings.search_in(folders));
        settings.backend = self.backend.and_then(|name| match name {
            BackendName::Embedded => Some(Backend::Embedded),
            BackendName::Kics2 => Some(Backend::Kics2),
            BackendName::Pakcs => Some(Backend::Pakcs),
            BackendName::Unset => None,
        });
        settings.effort = self.effort;
        settings.use_cache = !self.no_cache;
        settings.progress = console.progress();
        Ok(settings)
    }

    /// Those of the given options on which a verdict may depend, as `--name=value`.
    pub(crate) fn flags(&self) -> Vec<String> {
        let folders = self.import_dirs.iter();
        let mut flags: Vec<_> =
            folders.map(|it| format!("--import-dir={}", it.display())).collect();
        if let Some(backend) = self.backend.and_then(|it| it.to_possible_value())
            && env::var("CURRY_PACT_BACKEND").as_deref() != Ok(backend.get_name())
        {
            flags.push(format!("--backend={}", backend.get_name()));
        }
        if self.effort > 1 {
            flags.push(format!("--effort={}", self.effort));
        }
        flags
    }

    /// Call it when the work is done.
    pub(crate) fn show_timings(&self, session: &Session, console: &Console) {
        if self.timings {
            console.say(&crate::render::timings(&session.timings(), &session.pool().statistics()));
        }
    }
}

pub(crate) fn this_program() -> Result<PathBuf, driver::Error> {
    env::current_exe()
        .map_err(|cause| driver::Error::Internal(format!("cannot find this program: {cause}")))
}
