//! Measures the paper's Table 1, and the tool's own speed.
//!
//! Invariant: nothing is timed unless its result has been checked.
//!
//! Nothing here is supported: the library only lets the benchmarks and their tests share code.

mod clock;
mod progress;
pub mod scale;
pub mod stages;
pub mod table1;
pub mod workloads;

use std::env;
use std::path::Path;
use std::process::{Command, ExitCode};
use std::sync::Arc;

use driver::{Backend, Session, Settings, WORKER_ARGUMENT, solver};

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const AS_TOOL: &str = "CURRY_PACT_BENCH_AS_TOOL";

/// Each benchmark's `main` starts with this. Its program is also `curry-pact` and the solver's
/// worker, so it never measures a stale build of them.
pub fn serve_as_tool() -> Option<ExitCode> {
    let is_worker = env::args().nth(1).is_some_and(|first| first == WORKER_ARGUMENT);
    (is_worker || env::var_os(AS_TOOL).is_some()).then(curry_pact::main)
}

/// What a session takes from earlier runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reuse {
    Library,
    /// The front end's output, but no answer of the solver.
    FlatCurry,
    All,
}

struct NoAnswers;

impl solver::Cache for NoAnswers {
    fn get(&self, _: u128) -> Option<String> {
        None
    }

    fn put(&self, _: u128, _: &str) {}
}

/// A session on the embedded system.
pub fn session(reuse: Reuse) -> Result<Session> {
    let mut settings = Settings::new(solver::Config::new(env::current_exe()?, &[WORKER_ARGUMENT]));
    settings.backend = Some(Backend::Embedded);
    settings.use_cache = reuse != Reuse::Library;
    if reuse == Reuse::FlatCurry {
        settings.solver.cache = Some(Arc::new(NoAnswers));
    }
    Ok(Session::new(settings)?)
}

/// The command `curry-pact`.
pub fn tool() -> Result<Command> {
    let mut command = Command::new(env::current_exe()?);
    command.env(AS_TOOL, "1");
    Ok(command)
}

/// Runs `curry-pact check` on the embedded system.
fn check_command(target: &Path, options: &[&str]) -> Result<clock::Finished> {
    clock::finish(tool()?.args(["check", "--backend", "embedded"]).args(options).arg(target))
}

/// The processor and the number of its cores that we may use.
fn hardware() -> String {
    let info = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = info.lines().find_map(|line| line.strip_prefix("model name")?.split_once(':'));
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    format!("{}, {cores} cores", model.map_or(env::consts::ARCH, |(_, name)| name.trim()))
}

/// A Markdown table whose first column is text, and the others figures.
fn markdown(header: &[&str], rows: &[Vec<String>]) -> String {
    let rule = "| --- |".to_owned() + &" ---: |".repeat(header.len() - 1);
    let rows: String = rows.iter().map(|row| format!("| {} |\n", row.join(" | "))).collect();
    format!("| {} |\n{rule}\n{rows}", header.join(" | "))
}

/// Three significant digits, without an exponent.
fn figure(value: f64) -> String {
    let decimals = if value > 0.0 { (2.0 - value.log10().floor()).clamp(0.0, 9.0) } else { 0.0 };
    format!("{value:.0$}", decimals as usize)
}
