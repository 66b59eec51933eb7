//! `curry-contracts`

use std::path::{Path, PathBuf};

use clap::{ArgAction, ValueEnum, ValueHint};
use driver::{Checks, Diagnostic, Report, Session, Severity, Verdict};

use crate::args::SessionArgs;
use crate::console::Console;
use crate::exit::{Exit, Failure};
use crate::render::Style;

/// Scripts look for this line.
const ALL_VERIFIED: &str = "ALL CONTRACTS VERIFIED!\n";

const EXAMPLES: &str = "\
Examples:
  curry-contracts Fac                     prove, and write FlatCurry and proof files
  curry-contracts -t NONE --noproof Fac   only prove
  curry-contracts --name '!!'             show how the contracts of an operator are named";

/// Prove contracts, and add run-time checks for the rest, with the options of the earlier prover
#[derive(clap::Parser)]
#[command(name = "curry-contracts", version, after_help = EXAMPLES)]
#[command(disable_help_flag = true, args_override_self = true, infer_long_args = true)]
pub(crate) struct Args {
    /// Module names or source files
    #[arg(value_name = "MODULE", required_unless_present = "name", value_hint = ValueHint::FilePath)]
    modules: Vec<PathBuf>,
    /// The same as -v0
    #[arg(short, long, overrides_with = "verbosity")]
    quiet: bool,
    /// 0: only the last line; 1: every verdict; 2, or -v alone, and 3: also the files written
    #[arg(short, long, value_name = "N", default_value_t = 1, default_missing_value = "2")]
    #[arg(num_args = 0..=1, require_equals = true, value_parser = clap::value_parser!(u8).range(0..=4))]
    verbosity: u8,
    /// Prove nothing, and add every check
    #[arg(short, long)]
    add: bool,
    /// Has no effect: the proofs hold for lazy evaluation
    #[arg(short, long)]
    strict: bool,
    /// The FlatCurry to write; any but NONE writes every format
    #[arg(short, long, default_value = "FCY", ignore_case = true)]
    target: Target,
    /// The budget of an obligation, as work that takes about so long; sets --effort
    #[arg(long, value_name = "SECONDS")]
    timeout: Option<u32>,
    /// Write no PROOF_*.smt files
    #[arg(long)]
    noproof: bool,
    /// Only show the names of the contracts of this operation
    #[arg(long, value_name = "OPERATION", allow_hyphen_values = true)]
    name: Option<String>,
    /// Print help
    #[arg(short, short_alias = '?', long, action = ArgAction::Help)]
    help: Option<bool>,
    #[command(flatten)]
    session: SessionArgs,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
#[value(rename_all = "UPPER")]
enum Target {
    None,
    Fcy,
    #[value(alias = "TFCY", alias = "AFCY")]
    Tafcy,
}

/// `-v2` is a level, but `-v M` is not, and clap has no such option: spells the first `-v=2`.
pub(crate) fn respell(argument: std::ffi::OsString) -> std::ffi::OsString {
    match argument.to_str().and_then(|it| it.strip_prefix("-v")) {
        Some(level) if level.parse::<u32>().is_ok() => format!("-v={level}").into(),
        _ => argument,
    }
}

pub(crate) fn run(args: &Args, console: &Console) -> Result<Exit, Failure> {
    if let Some(operation) = &args.name {
        let [pre, post] = driver::contract_names(operation);
        console.print(&format!(
            "Precondition for '{operation}':\n{pre}\nPostcondition for '{operation}':\n{post}\n"
        ))?;
        return Ok(Exit::Done);
    }
    let verbosity = if args.quiet { 0 } else { args.verbosity };
    if args.strict {
        let note = "-s is not needed, and changes nothing: the proofs hold for lazy evaluation";
        console.report(&[Diagnostic::new(Severity::Note, note)]);
    }
    let mut settings = args.session.settings(console)?;
    settings.effort = args.timeout.map_or(settings.effort, |seconds| seconds.clamp(1, 1000));
    settings.inspect = !args.noproof && !args.add;
    let session = Session::new(settings)?;

    let (mut report, mut written) = (Report::default(), Vec::new());
    for module in &args.modules {
        report.merge(prove(args, &session, module, &mut written)?);
    }
    args.session.show_timings(&session, console);
    if verbosity > 0 {
        console.report(&report.diagnostics);
    }
    if verbosity > 0 && !args.add {
        let is_optimised = args.target != Target::None;
        let style = Style { lists_all: true, denies_unproved: false, is_optimised };
        console.print(&console.painter.report(&report, &[], style))?;
    }
    if verbosity > 1 {
        for path in &written {
            console.print(&format!("wrote {}\n", path.display()))?;
        }
    }
    if !args.add && report.obligations().all(|it| it.verdict == Verdict::Proved) {
        console.print(ALL_VERIFIED)?;
    }
    Ok(Exit::Done)
}

fn prove(
    args: &Args,
    session: &Session,
    module: &Path,
    written: &mut Vec<PathBuf>,
) -> Result<Report, driver::Error> {
    let mut compilation = session.compile(&session.project(module)?)?;
    let report = if args.add { Report::default() } else { compilation.report()? };
    if args.target != Target::None {
        let checks = if args.add { Checks::All } else { Checks::Unproved };
        written.extend(compilation.write(checks)?);
    }
    if !args.noproof && !args.add {
        written.extend(compilation.write_proofs(module.parent().unwrap_or(Path::new("")))?);
    }
    Ok(report)
}
