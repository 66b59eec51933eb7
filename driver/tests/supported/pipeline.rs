//! `driver`

use std::ffi::OsStr;
use std::fmt::{Debug, Display};
use std::io::Write;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use driver::{
    Backend, Baseline, Cause, Check, Checks, Compilation, Conjunct, Counterexample, Diagnostic,
    Ending, Error, Failure, Inputs, Instance, Io, Kind, Limits, ModuleReport, Obligation, Place,
    Project, Report, Run, Runnable, Session, Settings, Severity, Stop, Translated, Verdict, solver,
};
use flatcurry_parse::Module;
use serde::Serialize;
use serde::de::DeserializeOwned;

type Progress = driver::Progress<'static>;
type Compiled = Compilation<'static>;
type Outcome<T> = Result<T, Error>;

fields! {
    Diagnostic {
        severity: Severity, message: String, place: Option<Place>, label: Option<String>,
        related: Vec<(Place, String)>, notes: Vec<String>, hints: Vec<String>,
    }
    Place { path: String, line: u32, column: u32, range: Range<usize>, file: Arc<str> }
    Report { modules: Vec<ModuleReport>, diagnostics: Vec<Diagnostic> }
    ModuleReport {
        name: String, path: String, obligations: Vec<Obligation>, reachable_checks: Option<Vec<Check>>,
    }
    Check { kind: Kind, operation: String, operation_module: String }
    Obligation {
        check: Check, caller: Option<String>, place: Place, verdict: Verdict, failures: Vec<Failure>,
        instances: Vec<Instance>, counterexample: Option<Counterexample>, suggestion: Option<String>,
    }
    Instance { types: String, verdict: Verdict }
    Failure { conjunct: Conjunct, cause: Cause }
    Conjunct { text: String, place: Option<Place> }
    Counterexample {
        expression: String, arguments: Vec<String>, result: Option<String>, observer: Option<String>,
        conjunct: Option<Conjunct>,
    }
    Limits {
        values: Option<u64>, steps: Option<u64>, heap: Option<usize>,
        interrupt: Option<Arc<AtomicBool>>,
    }
    Run { values: u64, steps: u64, ending: Ending }
    Settings {
        solver: solver::Config, backend: Option<Backend>, launcher: Option<PathBuf>,
        search_path: Vec<PathBuf>, effort: u32, use_cache: bool, inspect: bool,
        progress: Arc<dyn Fn(driver::Progress<'_>) + Send + Sync>,
    }
}

all_variants! {
    Verdict { Kept, Partly, Proved }
}

variants! {
    Checks { None, All, Unproved, Audit }
    Severity { Error, Warning, Note }
    Error { Input(Vec<Diagnostic>), Toolchain(kics2_bridge::Error), Internal(String) }
    Kind { Pre, Post }
    Cause { NotImplied, MayNotReturn, Action, Solver(String) }
    Ending {
        Finished, Suspended, Looped, Violation(String), AuditFailure(String), Error(String),
        Stopped(Stop),
    }
    Progress {
        Notice(&'static str), Compiling(&'static str), Verifying, Refuting, Translating(Backend),
    }
}

functions! {
    Settings::new => fn(solver::Config) -> Settings;
    Settings::search_in => fn(&mut Settings, &OsStr);
    Session::new => fn(Settings) -> Outcome<Session>;
    Session::backend => fn(&Session) -> Backend;
    Session::load => fn(&Session, &[PathBuf]) -> Outcome<Inputs>;
    Session::project => fn(&Session, &Path) -> Outcome<Project>;
    Session::project_of_texts => fn(&Session, &[(&str, &str)]) -> Outcome<Project>;
    Session::check => fn(&Session, &Project) -> Outcome<Report>;
    Session::compile => for<'a> fn(&'a Session, &Project) -> Outcome<Compilation<'a>>;
    Session::compile_goal => for<'a> fn(&'a Session, &Project, Option<&str>) -> Outcome<Compilation<'a>>;
    |inputs, work| inputs.gather(work)
        => fn(&Inputs, &mut dyn FnMut(&Project) -> Outcome<Report>) -> (Report, Vec<Error>);
    Inputs::have_changed => fn(&Inputs) -> bool;
    Project::main_module => fn(&Project) -> &str;
    Compiled::refute => fn(&mut Compiled) -> Outcome<()>;
    Compiled::report => fn(&mut Compiled) -> Outcome<Report>;
    Compiled::emit => fn(&mut Compiled, Checks) -> Outcome<Vec<Module>>;
    Compiled::libraries => fn(&Compiled) -> Outcome<Vec<Arc<Module>>>;
    Compiled::explain => fn(&mut Compiled, &str) -> Outcome<Option<String>>;
    Compiled::write => fn(&mut Compiled, Checks) -> Outcome<Vec<PathBuf>>;
    Compiled::runnable => fn(&mut Compiled, Checks) -> Outcome<Runnable>;
    Compiled::translated => fn(&mut Compiled, Checks, Option<u64>) -> Outcome<Translated>;
    Runnable::run => fn(&Runnable, &Limits, Io<'_>) -> Outcome<Run>;
    Translated::run => fn(&Translated, &mut dyn Write, &mut (dyn Write + Send)) -> Outcome<Run>;
    |report| report.obligations().collect() => fn(&Report) -> Vec<&Obligation>;
    Report::merge => fn(&mut Report, Report);
    Obligation::reason => fn(&Obligation) -> Option<String>;
    Error::diagnostics => fn(&Error) -> Vec<Diagnostic>;
    Baseline::read => fn(&Path) -> Outcome<Baseline>;
    Baseline::read_or_new => fn(&Path) -> Outcome<Baseline>;
    Baseline::compare => fn(&Baseline, &Report) -> Vec<Diagnostic>;
    Baseline::update => fn(&mut Baseline, &Report) -> Outcome<()>;

    // These are the types of the other crates.
    |it| it => fn(Io<'static>) -> eval::Io<'static>;
    |it| it => fn(Stop) -> eval::Stop;
    |it| it => fn(Backend) -> kics2_bridge::Backend;
    |it| it => fn(solver::Config) -> verifier::solver::Config;
    |it| it => fn(solver::Pool) -> verifier::solver::Pool;
    |it| it => fn(solver::Answer) -> verifier::solver::Answer;
    solver::serve => fn() -> std::io::Result<()>;
    solver::version => fn() -> &'static str;
}

implements! {
    Session, Inputs, Runnable => [Send + Sync];
    Settings, Project => [Clone + Send + Sync];
    Baseline => [Debug];
    Checks => [Copy + Debug + Default + Eq];
    Progress => [Copy + Debug];
    Limits, Report => [Clone + Debug + Default + Send + Sync];
    Run, Ending => [Clone + Debug + Eq];
    Error => [std::error::Error + From<Diagnostic> + From<kics2_bridge::Error> + Send + Sync];
    Report, ModuleReport, Check, Kind, Obligation, Instance, Verdict, Failure, Conjunct, Cause,
    Counterexample, Diagnostic, Severity, Place => [Clone + Debug + Serialize + DeserializeOwned];
    Diagnostic, Place, Failure, Conjunct => [PartialEq];
    Instance, Cause => [Eq];
    Check => [Ord];
    Kind, Verdict => [Copy + Ord];
    Severity => [Copy + Eq];
    Diagnostic, Place, Obligation, Failure, Check, Kind, Verdict => [Display];
}
