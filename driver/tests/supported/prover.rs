//! `verifier`

use std::error::Error;
use std::ffi::OsString;
use std::fmt::Debug;
use std::hash::Hash;
use std::num::NonZero;
use std::path::PathBuf;
use std::sync::Arc;

use flatcurry_parse::{Label, Module, QName, Symbol};
use verifier::solver::{self, Answer, Config, Pool};
use verifier::{
    Cause, Conjunct, Counterexample, Dump, Failure, InstanceOutcome, LinkError, Obligation,
    Options, Outcome, Program, Script, Subject, Verdict, Verification,
};

type Checks = verifier::Checks<'static>;

fields! {
    Obligation {
        module: Symbol, operation: QName, subject: Subject, outcome: Outcome,
        instances: Vec<InstanceOutcome>, counterexample: Option<Counterexample>,
        suggestion: Option<String>,
    }
    Outcome { verdict: Verdict, failures: Vec<Failure> }
    Failure { conjunct: Option<Conjunct>, cause: Cause }
    Conjunct { label: Label, text: String }
    InstanceOutcome { instance: String, outcome: Outcome }
    Counterexample {
        expression: String, arguments: Vec<String>, result: Option<String>, observer: Option<String>,
        conjunct: Option<Conjunct>,
    }
    Options { effort: u32, keep_scripts: bool, keep_dumps: bool }
    Script { name: String, text: String, answer: Answer, obligation: Option<usize> }
    Dump { name: String, text: String }
    Config { program: PathBuf, arguments: Vec<OsString>, jobs: NonZero<usize> }
}

all_variants! {
    Subject { Pre { caller: Symbol, call: Label }, Post }
    Verdict { Kept, Partly, Proved }
    Answer { Proved, Unproved, Unknown(String) }
}

variants! {
    Checks { None, All, Unproved(&'static Verification), Audit(&'static Verification) }
    Cause { NotImplied, MayNotReturn, Action, Solver(String) }
}

functions! {
    Program::new => fn(Vec<Arc<Module>>, Vec<Module>) -> Program;
    Program::verify => fn(&Program, &Pool, &Options) -> Result<Verification, LinkError>;
    Program::emit => fn(&Program, verifier::Checks<'_>) -> Vec<Module>;
    Program::sources => fn(&Program) -> &[Module];
    Program::libraries => fn(&Program) -> &[Arc<Module>];
    Verification::obligations => fn(&Verification) -> &[Obligation];
    Verification::scripts => fn(&Verification) -> &[Script];
    Verification::dumps => fn(&Verification) -> &[Dump];
    Verification::explain => fn(&Verification, QName) -> Option<String>;
    Config::new => fn(PathBuf, &[&str]) -> Config;
    Config::new => fn(&'static str, &[&str]) -> Config;
    Pool::new => fn(Config) -> Pool;
    Pool::jobs => fn(&Pool) -> usize;
    Pool::warm_up => fn(&Pool);
    solver::serve => fn() -> std::io::Result<()>;
    solver::version => fn() -> &'static str;
}

implements! {
    Program, Pool => [Send + Sync];
    Verification => [Debug + Send + Sync];
    Checks => [Copy];
    Config => [Clone + Send + Sync];
    Obligation, Script, Dump => [Clone + Debug + Send + Sync];
    Options => [Clone + Debug + Default];
    Subject => [Copy + Debug + Eq + Hash];
    Verdict => [Copy + Debug + Ord];
    Outcome, Failure, Conjunct, Cause, InstanceOutcome, Counterexample, Answer => [Clone + Debug + Eq];
    LinkError => [Clone + Error + Send + Sync];
}
