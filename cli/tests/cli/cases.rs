//! Holds the tool to the expectations in the sources under `tests/cases`, whose README lists them.
//!
//! `CASES=text` picks the cases whose path has that text.

mod directive;
mod run;

use std::cell::LazyCell;
use std::fs;
use std::panic::AssertUnwindSafe;
use std::path::Path;
use std::sync::Mutex;

use driver::{
    Checks, Compilation, Diagnostic, Error, Obligation, Project, Session, TestOptions, TestReport,
    Verdict,
};

use self::directive::{Claim, Directive, Expectation};
use self::run::{Expected, Trial};
use crate::support::{files_below, repository, session};

#[test]
fn every_case_holds() {
    hold(session(), &[""]);
}

/// The cases in these folders of `tests/cases`, with the session's library and the embedded evaluator.
pub(crate) fn hold(session: &Session, folders: &[&str]) {
    let wanted = std::env::var("CASES").unwrap_or_default();
    let mut paths = Vec::new();
    for folder in folders {
        paths.extend(files_below(&repository().join("tests/cases").join(folder)));
    }
    paths.retain(|path| {
        path.to_str().is_some_and(|it| it.ends_with("curry") && it.contains(&wanted))
    });
    assert!(!paths.is_empty(), "no case matches");

    let (queue, faults) = (Mutex::new(paths.iter()), Mutex::new(Vec::new()));
    let next = || queue.lock().unwrap().next();
    let work = || {
        while let Some(path) = next() {
            let name = path.strip_prefix(repository()).unwrap().display();
            let found = std::panic::catch_unwind(AssertUnwindSafe(|| faults_of(session, path)))
                .unwrap_or(vec!["panicked".into()]);
            faults.lock().unwrap().extend(found.iter().map(|fault| format!("{name}: {fault}")));
        }
    };
    std::thread::scope(|scope| (0..session.pool().jobs()).for_each(|_| drop(scope.spawn(work))));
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
        "proved if: all",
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
    let path = folder.path().join("M.curry");
    fs::write(
        &path,
        format!("{directives}{}\nuse :: Int -> Int\nuse n = down n\n", crate::support::DOWN),
    )
    .unwrap();
    let faults = faults_of(session(), &path);
    let noticed: Vec<_> = faults.iter().filter_map(|fault| fault.lines().next()).collect();
    assert_eq!(noticed, wrong);
}

fn faults_of(session: &Session, path: &Path) -> Vec<String> {
    let directives = Directive::all_in(&String::from_utf8_lossy(&fs::read(path).unwrap()));
    if directives.is_empty() {
        return Vec::new();
    }
    let mut faults = Vec::new();
    let case = check(session, path, &mut faults);
    let tested = LazyCell::new(|| {
        let mut options = TestOptions::default();
        options.tests = 100;
        session.test(&session.project(path)?, &options)
    });
    let mut found: Vec<Option<String>> = Vec::new();
    let mut trials: Vec<(usize, Trial)> = Vec::new();
    for (index, directive) in directives.iter().enumerate() {
        found.push(match (&case, &directive.expectation) {
            (Err(Error::Input(errors)), Expectation::Rejected(text)) if says(errors, text) => None,
            (Err(error), _) => Some(error.to_string()),
            (Ok(_), Expectation::Rejected(_)) => Some("it is accepted".into()),
            (Ok((_, obligations)), Expectation::Verdict(claim, selection)) => {
                let is_selected =
                    |it: &&Obligation| selection.as_ref().is_none_or(|wanted| wanted.has(it));
                let selected: Vec<_> = obligations.iter().filter(is_selected).collect();
                if *claim == Claim::Violated {
                    trials.extend(selected.iter().filter_map(|it| Some((index, replay(it)?))));
                }
                verdict_fault(*claim, &selected)
            }
            (Ok(_), Expectation::Property(name, verdict)) => match &*tested {
                Ok(report) => property_fault(report, name, verdict),
                Err(error) => Some(error.to_string()),
            },
            (Ok(_), Expectation::Run(trial)) => {
                trials.push((index, trial.clone()));
                None
            }
        });
    }
    if let Ok((project, _)) = &case {
        let runs = run::faults(
            session,
            project,
            &trials.iter().map(|(_, trial)| trial).collect::<Vec<_>>(),
        );
        for ((index, _), fault) in trials.iter().zip(runs) {
            found[*index] = found[*index].take().or(fault);
        }
    }
    for (Directive { text, is_gap, .. }, fault) in directives.iter().zip(found) {
        match (fault, is_gap) {
            (Some(fault), false) => faults.push(format!("{text}\n    {fault}")),
            (None, true) => faults.push(format!("{text}\n    this holds now: remove `gap:`")),
            _ => {}
        }
    }
    faults
}

/// Returns the obligations that stand in the case's own module.
fn check(
    session: &Session,
    path: &Path,
    faults: &mut Vec<String>,
) -> Result<(Project, Vec<Obligation>), Error> {
    let project = session.project(path)?;
    let mut compilation = session.compile(&project)?;
    compilation.refute()?;
    let own =
        compilation.report()?.modules.into_iter().filter(|it| it.name == project.main_module());
    let obligations = own.flat_map(|module| module.obligations).collect();
    for checks in [Checks::None, Checks::All, Checks::Unproved, Checks::Audit] {
        faults.extend(type_errors(&mut compilation, checks)?);
    }
    Ok((project, obligations))
}

fn says(errors: &[Diagnostic], text: &str) -> bool {
    errors.iter().any(|error| {
        let related = error.related.iter().map(|(_, label)| label);
        let mut parts = error.label.iter().chain(related).chain(&error.notes).chain(&error.hints);
        error.to_string().contains(text) || parts.any(|part| part.contains(text))
    })
}

fn verdict_fault(claim: Claim, obligations: &[&Obligation]) -> Option<String> {
    let any = |verdict| obligations.iter().any(|it| it.verdict == verdict);
    let is_refuted = obligations.iter().any(|it| it.counterexample.is_some());
    let holds = match claim {
        _ if obligations.is_empty() => return Some("there is no such obligation".into()),
        Claim::Proved => !any(Verdict::Kept) && !any(Verdict::Partly),
        Claim::ProvedIf => {
            obligations.iter().all(|it| it.verdict == Verdict::Proved || it.proved_if.is_some())
        }
        Claim::Partly => any(Verdict::Partly),
        Claim::Kept => any(Verdict::Kept) || any(Verdict::Partly),
        Claim::Violated => is_refuted,
        Claim::NotViolated => !is_refuted,
    };
    let describe = |it: &&Obligation| {
        format!(
            "line {}: {} {} {}",
            it.place.line,
            it.check,
            it.verdict,
            it.reason().unwrap_or_default()
        )
    };
    (!holds).then(|| obligations.iter().map(describe).collect::<Vec<_>>().join("\n    "))
}

fn property_fault(report: &TestReport, name: &str, expected: &str) -> Option<String> {
    let Some(property) = report.properties().find(|it| it.name == name) else {
        return Some("there is no such property".into());
    };
    let verdict = property.verdict.to_string();
    let holds =
        verdict == expected || expected == "holds" && ["proved", "passed"].contains(&&*verdict);
    (!holds).then(|| format!("{property:?}"))
}

/// A counterexample must violate its contract when it is run.
fn replay(obligation: &Obligation) -> Option<Trial> {
    Some(Trial {
        expression: obligation.counterexample.as_ref()?.expression.clone(),
        modes: vec![Checks::All],
        expected: Expected::Violation(obligation.check.kind, obligation.check.operation.clone()),
    })
}

fn type_errors(compilation: &mut Compilation<'_>, checks: Checks) -> Result<Vec<String>, Error> {
    let (emitted, libraries) = (compilation.emit(checks)?, compilation.libraries()?);
    let all: Vec<_> = libraries.iter().map(|library| &**library).chain(&emitted).collect();
    let errors = emitted.iter().filter_map(|module| flatcurry_parse::typecheck(module, &all).err());
    Ok(errors.flatten().map(|error| format!("ill-typed with {checks:?} checks: {error}")).collect())
}
