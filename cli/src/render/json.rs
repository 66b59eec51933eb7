//! The JSON documents. Fields may be added; one that changes or goes needs a new `SCHEMA`.

mod properties;

use std::borrow::Cow;
use std::io;
use std::path::PathBuf;

use driver::{Cause, Check, Finding, Kind, Report, Severity, Verdict};
use serde::Serialize;

pub(crate) use properties::json_of_tests;

const SCHEMA: u32 = 1;

/// `errors` are the diagnostics that the report does not hold.
pub(crate) fn json(
    report: &Report,
    errors: &[driver::Diagnostic],
    written: &[PathBuf],
    one_line: bool,
) -> io::Result<String> {
    let document = Document {
        schema: SCHEMA,
        modules: report.modules.iter().map(Module::of).collect(),
        diagnostics: report.diagnostics.iter().chain(errors).map(Diagnostic::of).collect(),
        written: written.iter().map(|path| path.to_string_lossy()).collect(),
    };
    let text = if one_line {
        serde_json::to_string(&document)
    } else {
        serde_json::to_string_pretty(&document)
    };
    Ok(text? + "\n")
}

pub(crate) fn json_findings(findings: &[Finding]) -> io::Result<String> {
    #[derive(Serialize)]
    struct Document<'a> {
        schema: u32,
        version: &'a str,
        findings: &'a [Finding],
    }
    let document = Document { schema: SCHEMA, version: env!("CARGO_PKG_VERSION"), findings };
    Ok(serde_json::to_string_pretty(&document)? + "\n")
}

#[derive(Serialize)]
struct Document<'a> {
    schema: u32,
    modules: Vec<Module<'a>>,
    diagnostics: Vec<Diagnostic<'a>>,
    written: Vec<Cow<'a, str>>,
}

#[derive(Serialize)]
struct Module<'a> {
    name: &'a str,
    path: &'a str,
    obligations: Vec<Obligation<'a>>,
    reachable_checks: Option<&'a [Check]>,
}

#[derive(Serialize)]
struct Obligation<'a> {
    kind: Kind,
    operation: &'a str,
    operation_module: &'a str,
    caller: Option<&'a str>,
    #[serde(flatten)]
    place: Location<'a>,
    verdict: Verdict,
    reason: Option<String>,
    counterexample: Option<&'a str>,
    failures: Vec<Failure<'a>>,
    instances: Vec<Instance<'a>>,
    proved_if: Option<&'a [String]>,
    breaches: Vec<Breach<'a>>,
    suggestion: Option<&'a str>,
}

#[derive(Serialize)]
struct Failure<'a> {
    conjunct: &'a str,
    cause: &'a str,
    detail: Option<&'a str>,
    #[serde(flatten)]
    place: Location<'a>,
}

#[derive(Serialize)]
struct Breach<'a> {
    caller: &'a str,
    callee: &'a str,
    law: &'a str,
    #[serde(flatten)]
    place: Location<'a>,
}

#[derive(Serialize)]
struct Instance<'a> {
    instance: &'a str,
    verdict: Verdict,
}

#[derive(Serialize)]
struct Diagnostic<'a> {
    severity: Severity,
    message: &'a str,
    #[serde(flatten)]
    place: Location<'a>,
    hints: &'a [String],
}

#[derive(Serialize)]
struct Location<'a> {
    path: Option<&'a str>,
    line: Option<u32>,
    column: Option<u32>,
}

impl<'a> Module<'a> {
    fn of(module: &'a driver::ModuleReport) -> Module<'a> {
        Module {
            name: &module.name,
            path: &module.path,
            obligations: module.obligations.iter().map(Obligation::of).collect(),
            reachable_checks: module.reachable_checks.as_deref(),
        }
    }
}

impl<'a> Obligation<'a> {
    fn of(obligation: &'a driver::Obligation) -> Obligation<'a> {
        let instance =
            |it: &'a driver::Instance| Instance { instance: &it.types, verdict: it.verdict };
        Obligation {
            kind: obligation.check.kind,
            operation: &obligation.check.operation,
            operation_module: &obligation.check.operation_module,
            caller: obligation.caller.as_deref(),
            place: Location::of(Some(&obligation.place)),
            verdict: obligation.verdict,
            reason: obligation.reason(),
            counterexample: obligation.counterexample.as_ref().map(|it| &*it.expression),
            failures: obligation.failures.iter().map(Failure::of).collect(),
            instances: obligation.instances.iter().map(instance).collect(),
            proved_if: obligation.proved_if.as_deref(),
            breaches: obligation.breaches.iter().map(Breach::of).collect(),
            suggestion: obligation.suggestion.as_deref(),
        }
    }
}

impl<'a> Failure<'a> {
    fn of(failure: &'a driver::Failure) -> Failure<'a> {
        // The values of `cause` are fixed by the schema, so later ones refine them.
        let (cause, detail) = match failure.cause {
            Cause::MayNotReturn => ("may-not-return", None),
            Cause::Needed => ("may-not-return", Some("needed")),
            Cause::Action => ("io-action", None),
            Cause::Solver(_) => ("solver", None),
            Cause::NeedsLaws => ("not-implied", Some("needs-laws")),
            _ => ("not-implied", None),
        };
        Failure {
            conjunct: &failure.conjunct.text,
            cause,
            detail,
            place: Location::of(failure.conjunct.place.as_ref()),
        }
    }
}

impl<'a> Breach<'a> {
    fn of(breach: &'a driver::Breach) -> Breach<'a> {
        let driver::Breach { caller, callee, law, place, .. } = breach;
        Breach { caller, callee, law, place: Location::of(Some(place)) }
    }
}

impl<'a> Diagnostic<'a> {
    fn of(diagnostic: &'a driver::Diagnostic) -> Diagnostic<'a> {
        let driver::Diagnostic { severity, message, place, hints, .. } = diagnostic;
        Diagnostic { severity: *severity, message, place: Location::of(place.as_ref()), hints }
    }
}

impl<'a> Location<'a> {
    fn of(place: Option<&'a driver::Place>) -> Location<'a> {
        Location {
            path: place.map(|it| &*it.path),
            line: place.map(|it| it.line),
            column: place.map(|it| it.column),
        }
    }
}
