//! Table 1: each expression with no checks, with all of them, and with those that are not proved.

mod estimates;
mod svg;
mod text;

use std::path::Path;
use std::process::Command;

use driver::Session;

use crate::progress::Progress;
use crate::workloads::{MODES, Prepared, Sizes, WORKLOADS, Workload};
use crate::{Result, Reuse, clock};
pub use estimates::{ENTRY_CHECK, GROUP};

/// Each figure is the least of as many runs as fit into about this many seconds.
const SECONDS: f64 = 8.0;
/// The same on an installed system, where each run starts several processes.
const SECONDS_ON_SYSTEM: f64 = 2.0;
const PROCESSOR_TIME: &str = "of processor time";
const MOST_RUNS: usize = 2_000;

const CPYTHON_FIB: &str = "
import platform, time
def fib(x): return 0 if x == 0 else 1 if x == 1 else fib(x - 1) + fib(x - 2)
def once():
    start = time.process_time()
    assert fib(35) == 9227465
    return time.process_time() - start
print(platform.python_implementation(), platform.python_version(), min(once() for _ in range(3)))";

pub struct Table {
    /// An installed system, as `--backend` names it.
    backend: Option<String>,
    /// What the figures are milliseconds of.
    measure: &'static str,
    sizes: Sizes,
    rows: Vec<Measured>,
    /// The name and version of `python3`, and its seconds for `fib(35)`.
    python: Option<(String, f64)>,
    /// The peak megabytes of `curry-pact run` on `last`, by mode.
    memory_of_last: Option<[f64; 3]>,
}

/// In seconds.
struct Measured {
    row: &'static Workload,
    none: f64,
    dynamic: f64,
    optimised: f64,
    /// As `none`, but with the check at the entry where that is costly.
    baseline: f64,
}

impl Table {
    /// On the embedded evaluator.
    pub fn embedded(sizes: Sizes) -> Result<Table> {
        clock::keep_freed_memory();
        let session = crate::session(Reuse::All)?;
        let mut progress = Progress::new(WORKLOADS.len() + 2);
        let rows = WORKLOADS.iter().map(|row| {
            progress.begin(&row.title(sizes));
            in_process(&session, row, sizes)
        });
        let rows = rows.collect::<Result<_>>()?;
        drop(session);
        progress.begin("fib(35) in Python");
        let python = python();
        progress.begin("the memory of last");
        let memory_of_last = Some(memory_of_last(sizes)?);
        Ok(Table { backend: None, measure: PROCESSOR_TIME, sizes, rows, python, memory_of_last })
    }

    /// On PAKCS or KiCS2.
    pub fn installed(backend: &str, sizes: Sizes) -> Result<Table> {
        let mut progress = Progress::new(WORKLOADS.len());
        let rows = WORKLOADS.iter().map(|row| {
            progress.begin(&row.title(sizes));
            on_system(backend, row, sizes)
        });
        let rows = rows.collect::<Result<_>>()?;
        Ok(Table {
            backend: Some(backend.into()),
            measure: PROCESSOR_TIME,
            sizes,
            rows,
            python: None,
            memory_of_last: None,
        })
    }

    fn system(&self) -> &str {
        match self.backend.as_deref() {
            None => "the embedded evaluator",
            Some("pakcs") => "PAKCS",
            Some(_) => "KiCS2",
        }
    }
}

fn in_process(session: &Session, row: &'static Workload, sizes: Sizes) -> Result<Measured> {
    let [none, dynamic, optimised] = MODES.map(|(_, checks)| row.prepare(session, sizes, checks));
    let baseline = row.prepare_baseline(session, sizes)?;
    let time = |prepared: &Prepared| {
        let (result, seconds) = clock::timed(|| prepared.run());
        result.map(|_| seconds)
    };
    let [none, optimised, baseline] = least([none?, optimised?, baseline], SECONDS, time)?;
    let [dynamic] = least([dynamic?], SECONDS, time)?;
    let baseline = if row.with_entry_check.is_some() { baseline } else { none };
    Ok(Measured { row, none, dynamic, optimised, baseline })
}

/// Whole runs of `curry-pact run`, less one that only prints a number. The least time is that of a
/// run whose executable is cached.
fn on_system(backend: &str, row: &'static Workload, sizes: Sizes) -> Result<Measured> {
    let folder = row.saved()?;
    let (goal, output) = (row.goal(sizes), row.output(sizes));
    let baseline = row.with_entry_check.map_or(goal.clone(), |goal| row.at(goal, sizes));
    let runs = [
        ("0 :: Int", "none", "0\n"),
        (&goal, "none", &output),
        (&goal, "all", &output),
        (&goal, "unproved", &output),
        (&baseline, "none", &output),
    ];
    let time = |&(goal, checks, expected): &(&str, &str, &str)| {
        let run = clock::finish(&mut run_command(folder.path(), row, goal, checks, backend)?)?;
        if run.output != expected {
            return Err(format!("`{goal}` has a wrong result on {backend}").into());
        }
        Ok(run.processor_time)
    };
    runs.iter().try_for_each(|run| time(run).map(drop))?;
    let [idle, times @ ..] = least(runs, SECONDS_ON_SYSTEM, time)?;
    // The kernel's accounts are no finer than this.
    let [none, dynamic, optimised, baseline] = times.map(|time| (time - idle).max(0.001));
    let baseline = if row.with_entry_check.is_some() { baseline } else { none };
    Ok(Measured { row, none, dynamic, optimised, baseline })
}

/// The subjects take turns, so that a busy moment hits them alike.
fn least<T, const N: usize>(
    subjects: [T; N],
    seconds_each: f64,
    time: impl Fn(&T) -> Result<f64>,
) -> Result<[f64; N]> {
    let (mut least, mut spent) = ([f64::INFINITY; N], 0.0);
    for _ in 0..MOST_RUNS {
        for (subject, least) in subjects.iter().zip(&mut least) {
            let seconds = time(subject)?;
            (*least, spent) = (least.min(seconds), spent + seconds);
        }
        if spent > seconds_each * N as f64 {
            break;
        }
    }
    Ok(least)
}

fn python() -> Option<(String, f64)> {
    let run = clock::finish(Command::new("python3").args(["-c", CPYTHON_FIB])).ok()?;
    let (name, seconds) = run.output.trim().rsplit_once(' ')?;
    Some((name.into(), seconds.parse().ok()?))
}

fn memory_of_last(sizes: Sizes) -> Result<[f64; 3]> {
    let row = WORKLOADS.iter().find(|row| row.module == "Last").ok_or("no row for `last`")?;
    let folder = row.saved()?;
    let mut peaks = [0.0; 3];
    for (checks, peak) in ["none", "all", "unproved"].into_iter().zip(&mut peaks) {
        let mut command = run_command(folder.path(), row, &row.goal(sizes), checks, "embedded")?;
        // The first run compiles and proves.
        clock::finish(&mut command)?;
        let (run, megabytes) = clock::with_peak_memory(|| clock::finish(&mut command));
        *peak = run.map(|_| megabytes)?;
    }
    Ok(peaks)
}

fn run_command(
    folder: &Path,
    row: &Workload,
    goal: &str,
    checks: &str,
    backend: &str,
) -> Result<Command> {
    let mut command = crate::tool()?;
    command.current_dir(folder).args(["run", row.module, "--eval", goal]);
    command.args(["--checks", checks, "--backend", backend]);
    Ok(command)
}
