//! `curry-pact run`

use std::io;
use std::num::NonZero;
use std::path::PathBuf;

use clap::{ValueEnum, ValueHint};
use driver::{
    Backend, Checks, Diagnostic, Ending, Error, Io, Limits, Run, Runnable, Session, Settings,
    Severity, Stop,
};

use crate::args::SessionArgs;
use crate::console::Console;
use crate::exit::{Exit, Failure};
use crate::interrupt;

const EXAMPLES: &str = "\
Examples:
  curry-pact run Main.curry
  curry-pact run Fac --eval 'fac 10'
  curry-pact run Queens --eval 'queens 8' --first
  curry-pact run Fac --eval 'xs ++ ys =:= [1, 2] &> (xs, ys) where xs, ys free'
  curry-pact run Main -- -v input.txt     pass arguments to the program
  curry-pact run Fac --checks audit       try each removed check on the side";

/// Prove contracts, and run the program with the checks that are left
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// A module name or a source file
    #[arg(value_name = "MODULE", value_hint = ValueHint::FilePath)]
    module: PathBuf,
    /// The expression to run, in the scope of the module [default: main]
    #[arg(short, long, value_name = "EXPR", allow_hyphen_values = true)]
    eval: Option<String>,
    /// Which run-time checks the program has
    #[arg(long, value_name = "WHICH", default_value = "unproved")]
    checks: ChecksName,
    /// Stop after the first value
    #[arg(long, conflicts_with = "max_values")]
    first: bool,
    /// Stop after N values
    #[arg(long, value_name = "N")]
    max_values: Option<NonZero<u64>>,
    /// Give up after N steps; a step is about one call
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    /// Give up when the data in use exceeds SIZE: megabytes, or a number with K, M or G
    #[arg(long, value_name = "SIZE", default_value = "1G", value_parser = parse_size)]
    max_heap: usize,
    #[command(flatten)]
    session: SessionArgs,
    /// What `getArgs` returns to the program
    #[arg(last = true, value_name = "ARGUMENTS")]
    arguments: Vec<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum ChecksName {
    None,
    All,
    Unproved,
    /// As `unproved`, and exit with 3 if a removed check is false
    Audit,
}

pub(crate) fn run(args: &Args, console: &Console) -> Result<Exit, Failure> {
    let session = Session::new(args.settings(console)?)?;
    let project = session.project(&args.module)?;
    let mut compilation = session.compile_goal(&project, args.eval.as_deref())?;
    // The solver's workers need not wait for the program to end.
    let close = |session: Session| {
        args.session.show_timings(&session, console);
        console.end_progress();
    };
    let run = if session.backend() == Backend::Embedded {
        let runnable = compilation.runnable(args.checks())?;
        drop(compilation);
        close(session);
        run_embedded(&runnable, args)?
    } else {
        let translated = compilation.translated(args.checks(), args.max_values())?;
        drop(compilation);
        close(session);
        translated
            .with_arguments(args.arguments.clone())
            .run(&mut io::stdout(), &mut io::stderr())?
    };
    Ok(conclude(&run, args, console))
}

fn run_embedded(runnable: &Runnable, args: &Args) -> Result<Run, Error> {
    let mut limits = Limits::default();
    limits.values = args.max_values();
    limits.steps = args.max_steps;
    limits.heap = Some(args.max_heap);
    limits.interrupt = Some(interrupt::catch());
    let io = Io::standard().with_arguments(args.arguments.clone());
    let run = runnable.run(&limits, io.with_system())?;
    interrupt::pass_on();
    Ok(run)
}

impl Args {
    /// An option that only the embedded evaluator has chooses it.
    fn settings(&self, console: &Console) -> Result<Settings, Error> {
        let mut settings = self.session.settings(console)?;
        let audit = (self.checks() == Checks::Audit).then_some("--checks audit");
        if let Some(option) = audit.or(self.max_steps.map(|_| "--max-steps"))
            && *settings.backend.get_or_insert(Backend::Embedded) != Backend::Embedded
        {
            let error = Diagnostic::error(format!("`{option}` needs the embedded evaluator"));
            return Err(error.hint("use `--backend embedded`").into());
        }
        Ok(settings)
    }

    fn max_values(&self) -> Option<u64> {
        if self.first { Some(1) } else { self.max_values.map(NonZero::get) }
    }

    fn checks(&self) -> Checks {
        match self.checks {
            ChecksName::None => Checks::None,
            ChecksName::All => Checks::All,
            ChecksName::Unproved => Checks::Unproved,
            ChecksName::Audit => Checks::Audit,
        }
    }
}

fn conclude(run: &Run, args: &Args, console: &Console) -> Exit {
    let unanswered = |cause: &str| match run.values {
        0 => (Diagnostic::error("no value").note(format!("the evaluation {cause}")), Exit::NoValue),
        _ => {
            (Diagnostic::new(Severity::Warning, format!("part of the search {cause}")), Exit::Done)
        }
    };
    let (diagnostic, exit) = match &run.ending {
        Ending::Finished if run.values > 0 => return Exit::Done,
        Ending::Finished => (Diagnostic::error("no value"), Exit::NoValue),
        Ending::Suspended => unanswered("is suspended on a free variable that nothing binds"),
        Ending::Looped => unanswered("loops: an expression needs its own value"),
        Ending::CutShort => {
            let error = Diagnostic::error("the search is incomplete")
                .note("PAKCS stops at a branch that waits for a free variable which nothing binds")
                .hint("`--backend embedded` goes on with the other branches");
            (error, Exit::NoValue)
        }
        Ending::Violation(report) => {
            console.say(&format!("{report}\n"));
            if let Some(caller) = &run.caller {
                console.say(&format!("The call is in {caller}.\n"));
            }
            return Exit::Violated;
        }
        Ending::AuditFailure(check) => {
            let error = Diagnostic::error("audit: a check that was proved and removed is false");
            let error = error.note(check).hint("this is a fault of curry-pact; please report it");
            (error, Exit::Fault)
        }
        Ending::Error(message) => (Diagnostic::error(message), Exit::NoValue),
        // The reader has seen all that it wants.
        Ending::Stopped(Stop::ClosedOutput) => return Exit::Done,
        Ending::Stopped(Stop::Steps) => {
            let steps = args.max_steps.unwrap_or(u64::MAX);
            let error = Diagnostic::error(format!("the run passed its limit of {steps} steps"));
            (error.hint("raise it with `--max-steps`"), Exit::BadInput)
        }
        Ending::Stopped(Stop::Heap) => {
            let size = show_size(args.max_heap);
            let error = Diagnostic::error(format!("the run passed its heap limit of {size}"));
            let hint = "raise it with `--max-heap`, or look for an endless recursion or value";
            (error.hint(hint), Exit::BadInput)
        }
        other => (Diagnostic::error(format!("the run ended early: {other:?}")), Exit::Fault),
    };
    console.report(&[diagnostic]);
    exit
}

const UNITS: [(&str, usize); 3] = [("G", 1 << 30), ("M", 1 << 20), ("K", 1 << 10)];

fn parse_size(text: &str) -> Result<usize, String> {
    let text = text.to_uppercase();
    let (digits, unit) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let unit = if unit.is_empty() { "M" } else { unit.trim().trim_end_matches(['I', 'B']) };
    let unit = UNITS.iter().find(|(name, _)| *name == unit);
    let size = unit.and_then(|(_, bytes)| digits.parse::<usize>().ok()?.checked_mul(*bytes));
    size.filter(|&size| size > 0).ok_or_else(|| "expected a size such as 500M or 4G".into())
}

fn show_size(size: usize) -> String {
    let unit = UNITS.into_iter().find(|(_, bytes)| size.is_multiple_of(*bytes));
    unit.map_or(format!("{size} bytes"), |(name, bytes)| format!("{} {name}B", size / bytes))
}
