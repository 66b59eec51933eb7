//! Holds the tool to the expectations in the sources under `tests/cases`, whose README lists them.
//!
//! `CASES=text` picks the cases whose path has that text.

mod directive;
mod run;

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use driver::{Checks, Compilation, Error, Obligation, Project, Report, Verdict};

use self::directive::{Claim, Directive, Expectation, Selection};
use crate::support::{files_below, repository, session};

#[test]
fn every_case_holds() {
    let wanted = std::env::var("CASES").unwrap_or_default();
    let mut paths = files_below(&repository().join("tests/cases"));
    paths.retain(|path| {
        path.to_str().is_some_and(|it| it.ends_with("curry") && it.contains(&wanted))
    });
    assert!(!paths.is_empty(), "no case matches");

    let (queue, faults) = (Mutex::new(paths.iter()), Mutex::new(Vec::new()));
    let next = || queue.lock().unwrap().next();
    let work = || {
        while let Some(path) = next() {
            let name = path.strip_prefix(repository()).unwrap().display();
            let found =
                std::panic::catch_unwind(|| faults_of(path)).unwrap_or(vec!["panicked".into()]);
            faults.lock().unwrap().extend(found.iter().map(|fault| format!("{name}: {fault}")));
        }
    };
    std::thread::scope(|scope| (0..session().pool().jobs()).for_each(|_| drop(scope.spawn(work))));
    let mut faults = faults.into_inner().unwrap();
    faults.sort();
    assert!(
        faults.is_empty(),
        "{} faults in {} cases:\n{}",
        faults.len(),
        paths.len(),
        faults.join("\n")
    );
}

#[test]
fn the_runner_notices_each_kind_of_wrong_expectation() {
    let folder = tempfile::tempdir().unwrap();
    let wrong = [
        "proved: all",
        "proved: pre down in nowhere",
        "kept: pre down in main",
        "partly: pre down in use",
        "violated: pre down in main",
        "not violated: pre down in use",
        "gap: proved: pre down in main",
        "rejected: down",
        "run: main => 1",
        "run: main => no value",
        "run all: use (-1) => violation post down",
    ];
    let directives: String = wrong.iter().map(|it| format!("-- {it}\n")).collect();
    let path: PathBuf = folder.path().join("M.curry");
    fs::write(
        &path,
        format!("{directives}{}\nuse :: Int -> Int\nuse n = down n\n", crate::support::DOWN),
    )
    .unwrap();
    let faults = faults_of(&path);
    let noticed: Vec<_> = faults.iter().filter_map(|fault| fault.lines().next()).collect();
    assert_eq!(noticed, wrong);
}

fn faults_of(path: &Path) -> Vec<String> {
    let directives = Directive::all_in(&String::from_utf8_lossy(&fs::read(path).unwrap()));
    if directives.is_empty() {
        return Vec::new();
    }
    let mut faults = Vec::new();
    let case = Case::check(path, &mut faults);
    for Directive { text, is_gap, expectation } in directives {
        let fault = match (&case, &expectation) {
            (Err(error @ Error::Input(_)), Expectation::Rejected(text)) => {
                let said = format!("{:?}", error.diagnostics()).replace("\\'", "'");
                (!said.contains(text)).then(|| error.to_string())
            }
            (Err(error), _) => Some(error.to_string()),
            (Ok(_), Expectation::Rejected(_)) => Some("it is accepted".into()),
            (Ok(case), Expectation::Verdict(claim, selection)) => {
                case.verdict_fault(*claim, selection.as_ref())
            }
            (Ok(case), Expectation::Run { modes, expression, ending }) => {
                run::fault(case, expression, modes, ending)
            }
        };
        match (fault, is_gap) {
            (Some(fault), false) => faults.push(format!("{text}\n    {fault}")),
            (None, true) => faults.push(format!("{text}\n    this holds now: remove `gap:`")),
            _ => {}
        }
    }
    faults
}

struct Case {
    project: Project,
    report: Report,
}

impl Case {
    fn check(path: &Path, faults: &mut Vec<String>) -> Result<Case, Error> {
        let project = session().project(path)?;
        let mut compilation = session().compile(&project, None)?;
        compilation.refute()?;
        let report = compilation.report()?;
        for checks in [Checks::None, Checks::All, Checks::Unproved, Checks::Audit] {
            faults.extend(type_errors(&mut compilation, checks)?);
        }
        Ok(Case { project, report })
    }

    fn verdict_fault(&self, claim: Claim, selection: Option<&Selection>) -> Option<String> {
        let own = self.report.modules.iter().filter(|it| it.name == self.project.main_module());
        let mut found: Vec<&Obligation> = own.flat_map(|module| &module.obligations).collect();
        found.retain(|it| selection.is_none_or(|selection| selection.has(it)));
        let any = |verdict| found.iter().any(|it| it.verdict == verdict);
        let is_refuted = found.iter().any(|it| it.counterexample.is_some());
        let holds = match claim {
            Claim::Proved => !any(Verdict::Kept) && !any(Verdict::Partly),
            Claim::Partly => any(Verdict::Partly),
            Claim::Kept => any(Verdict::Kept) || any(Verdict::Partly),
            Claim::Violated => is_refuted,
            Claim::NotViolated => !is_refuted,
        };
        if found.is_empty() {
            return Some("there is no such obligation".into());
        }
        if !holds {
            let describe = |it: &&Obligation| {
                format!(
                    "line {}: {} {} {}",
                    it.place.line,
                    it.check,
                    it.verdict,
                    it.reason().unwrap_or_default()
                )
            };
            return Some(found.iter().map(describe).collect::<Vec<_>>().join("\n    "));
        }
        found.iter().filter(|_| claim == Claim::Violated).find_map(|it| {
            let expression = &it.counterexample.as_ref()?.expression;
            let ending = run::Ending::Violation(it.check.kind, it.check.operation.clone());
            let fault = run::fault(self, expression, &[Checks::All], &ending)?;
            Some(format!("the counterexample `{expression}` does not replay: {fault}"))
        })
    }
}

fn type_errors(compilation: &mut Compilation<'_>, checks: Checks) -> Result<Vec<String>, Error> {
    let (emitted, libraries) = (compilation.emit(checks)?, compilation.libraries()?);
    let all: Vec<_> = libraries.iter().map(|library| &**library).chain(&emitted).collect();
    let errors = emitted.iter().filter_map(|module| flatcurry_parse::typecheck(module, &all).err());
    Ok(errors.flatten().map(|error| format!("ill-typed with {checks:?} checks: {error}")).collect())
}
