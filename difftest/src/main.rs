//! The long differential run.

use std::error::Error;
use std::io::{IsTerminal, Write};
use std::num::NonZero;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use clap::{Parser, ValueEnum};
use difftest::{Campaign, Finding, Statistics, Tester};
use driver::{Backend, WORKER_ARGUMENT, solver};

/// Like `println!`, but a reader that has gone away is no error.
macro_rules! say {
    ($($text:tt)*) => {{ _ = writeln!(std::io::stdout(), $($text)*); }};
}

/// How often a campaign prints its totals, so that one that is stopped still has its figures.
const REPORT_INTERVAL: Duration = Duration::from_secs(120);

/// Tests curry-pact's guarantee on generated programs, and exits with 1 if any breaks it.
#[derive(Parser)]
struct Args {
    /// Test these files as one program, the main module last, instead of generated ones
    files: Vec<PathBuf>,
    /// Stop after this many operations with contracts
    #[arg(long, default_value_t = 20_000)]
    operations: u64,
    /// Stop sooner, after this many minutes
    #[arg(long)]
    minutes: Option<u64>,
    /// The seed of the first program; the others count up from it
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Print the first program, and test nothing
    #[arg(long)]
    show: bool,
    /// Prove every Nth program with full effort; the others get no search and no guessed lemmas
    #[arg(long, value_name = "N", default_value_t = 10)]
    full_every: u64,
    /// Optimise every Nth program twice, and replay its proofs on cvc5
    #[arg(long, value_name = "N", default_value_t = 100)]
    repeat_every: u64,
    /// Stop after this many findings
    #[arg(long, value_name = "N", default_value_t = 10)]
    max_findings: usize,
    /// Try this many smaller programs for each finding
    #[arg(long, value_name = "N", default_value_t = 120)]
    shrink: usize,
    /// Report this many findings of one program
    #[arg(long, value_name = "N", default_value_t = 1)]
    findings_of_a_program: usize,
    /// The idioms and random operations in a program, before their callers are added
    #[arg(long, value_name = "N", default_value_t = 18)]
    size: usize,
    /// Verify against this installed system's library, and run a sample of the calls on it
    #[arg(long)]
    system: Option<System>,
    /// Judge each program again, as `currypp --prove` writes it
    #[arg(long)]
    currypp: bool,
    /// The folder for findings
    #[arg(long, value_name = "DIR", default_value = "target/difftest")]
    out: PathBuf,
    /// Programs to test at once [default: one for each core]
    #[arg(long, short)]
    jobs: Option<NonZero<usize>>,
}

#[derive(Clone, Copy, ValueEnum)]
enum System {
    Pakcs,
    Kics2,
}

fn main() -> ExitCode {
    let is_worker = std::env::args_os().nth(1).is_some_and(|first| first == WORKER_ARGUMENT);
    let result = if is_worker {
        solver::serve().map(|()| true).map_err(Into::into)
    } else {
        run(&Args::parse())
    };
    match result {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

/// Whether nothing was found.
fn run(args: &Args) -> Result<bool, Box<dyn Error>> {
    let mut workers = solver::Config::new(std::env::current_exe()?, &[WORKER_ARGUMENT]);
    workers.jobs = args.jobs.unwrap_or(workers.jobs);
    let backend = match args.system {
        Some(System::Pakcs) => Backend::Pakcs,
        Some(System::Kics2) => Backend::Kics2,
        None => Backend::Embedded,
    };
    let tester = Tester::new(&workers, backend)?.with_currypp(args.currypp);
    let mut campaign = Campaign::new(args.seed..u64::MAX);
    campaign.size = args.size;
    campaign.full_every = args.full_every;
    campaign.repeat_every = Some(args.repeat_every);
    campaign.shrink_attempts = args.shrink;
    campaign.findings_of_a_program = args.findings_of_a_program;
    if args.show {
        tester.program(&campaign, args.seed).iter().for_each(|(_, text)| say!("{text}"));
        return Ok(true);
    }
    if !difftest::has_cvc5() {
        eprintln!("note: cvc5 is not installed, so no proof is replayed");
    }
    if args.files.is_empty() {
        return Ok(run_campaign(&tester, &campaign, args));
    }
    let modules: Vec<_> = args.files.iter().map(|path| read(path)).collect::<Result<_, _>>()?;
    let result = tester.test_program(&modules, args.seed);
    say!("{}", result.as_ref().map_or_else(Finding::to_string, Statistics::to_string));
    Ok(result.is_ok())
}

fn run_campaign(tester: &Tester, campaign: &Campaign, args: &Args) -> bool {
    let (start, mut findings) = (Instant::now(), 0);
    let (mut last_report, mut next_seed) = (start, args.seed);
    let report = |total: &Statistics, findings: usize, next_seed: u64| {
        say!("{total}{findings:>9} disagreements");
        say!("{:>9} seconds", start.elapsed().as_secs());
        say!("to go on from here: --seed {next_seed}\n");
    };
    let total = tester.run(campaign, |total, found| {
        next_seed += 1;
        for (index, finding) in found.iter().enumerate() {
            findings += 1;
            match save(finding, &args.out.join(format!("{}-{index}", finding.seed))) {
                Ok(folder) => {
                    say!("seed {}: {:?}, in {}", finding.seed, finding.fault, folder.display())
                }
                Err(error) => {
                    say!("cannot write to {}: {error}\n{finding}", args.out.display())
                }
            }
        }
        if std::io::stderr().is_terminal() {
            eprint!("{} of {} operations\r", total.operations, args.operations);
        }
        let is_late = args.minutes.is_some_and(|it| start.elapsed().as_secs() / 60 >= it);
        let is_done =
            total.operations >= args.operations || findings >= args.max_findings || is_late;
        if is_done {
            return ControlFlow::Break(());
        }
        if last_report.elapsed() >= REPORT_INTERVAL {
            report(total, findings, next_seed);
            last_report = Instant::now();
        }
        ControlFlow::Continue(())
    });
    report(&total, findings, next_seed);
    findings == 0
}

fn read(path: &Path) -> Result<(String, String), String> {
    let text =
        std::fs::read_to_string(path).map_err(|error| format!("{}: {error}", path.display()))?;
    Ok((path.file_stem().unwrap_or_default().to_string_lossy().into_owned(), text))
}

fn save(finding: &Finding, folder: &Path) -> std::io::Result<PathBuf> {
    std::fs::create_dir_all(folder)?;
    for (name, text) in &finding.modules {
        std::fs::write(folder.join(format!("{name}.curry")), text)?;
    }
    Ok(folder.to_owned())
}
