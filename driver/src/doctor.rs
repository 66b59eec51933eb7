//! What this machine has of the toolchain, what it lacks, and how to get that.

use std::process::Command;

use kics2_bridge::{
    Backend, Cache, FRONT_END_VERSION, FrontEndOrigin, Library, System, find_front_end,
};
use serde::Serialize;

use crate::{Error, Session, Settings, Verdict, solver};

#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Finding {
    pub subject: String,
    pub status: Status,
    pub detail: String,
    pub remedy: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Ok,
    /// Not there, and either not needed or fetched when it is.
    Absent,
    Broken,
}

/// Fetches nothing. If there is a Curry system, it tries the whole pipeline on a small module.
pub fn examine_toolchain(settings: &Settings) -> Vec<Finding> {
    let mut findings = vec![ok("solver", solver::version().into())];
    let cache = match Cache::of_user().and_then(|cache| cache.scratch().map(|_| cache)) {
        Ok(cache) => cache,
        Err(error) => return [findings, vec![broken("cache", &error.into())]].concat(),
    };
    let (size, limit) = cache.usage();
    let detail = format!("{}, {} of {} MB used", cache.root().display(), size >> 20, limit >> 20);
    findings.push(ok("cache", detail));

    let systems =
        [front_end(&cache), installed(Backend::Pakcs, &cache), installed(Backend::Kics2, &cache)];
    let is_usable = match settings.backend {
        Some(Backend::Embedded) => systems[0].status == Status::Ok,
        Some(_) => true,
        None => systems.iter().any(|system| system.status == Status::Ok),
    };
    findings
        .push(ok("library", format!("{} embedded modules", Library::embedded_modules().count())));
    findings.extend(systems);
    if is_usable {
        findings.push(trial(settings).unwrap_or_else(|error| broken("trial", &error)));
    }
    findings
}

fn front_end(cache: &Cache) -> Finding {
    const SUBJECT: &str = "front end";
    let (path, origin) = match find_front_end(cache) {
        Ok(Some(found)) => found,
        Err(error) => return broken(SUBJECT, &error.into()),
        Ok(None) => {
            let remedy = format!(
                "the first command that needs it fetches curry-frontend=={FRONT_END_VERSION} through \
                 pip; offline, name a copy in CURRY_PACT_FRONTEND"
            );
            return absent(SUBJECT, "the embedded system's is not fetched yet", remedy);
        }
    };
    let origin = match origin {
        FrontEndOrigin::Setting => "named by CURRY_PACT_FRONTEND",
        FrontEndOrigin::Bundled => "bundled",
        FrontEndOrigin::Cache => "fetched",
    };
    match Command::new(&path).arg("--numeric-version").env_remove("GHCRTS").output() {
        Ok(run) if run.status.success() => {
            let version = String::from_utf8_lossy(&run.stdout);
            ok(SUBJECT, format!("{}, {origin}: {}", version.trim(), path.display()))
        }
        failed => {
            let cause = failed.map_or_else(|cause| cause.to_string(), |run| run.status.to_string());
            let problem = format!("{} does not run: {cause}", path.display());
            let remedy =
                "delete it to have it fetched again, or name another in CURRY_PACT_FRONTEND".into();
            broken(SUBJECT, &kics2_bridge::Error::Missing { problem, remedy }.into())
        }
    }
}

fn installed(backend: Backend, cache: &Cache) -> Finding {
    match System::installed(backend, cache) {
        Ok(Some(system)) => {
            let launcher = system.launcher.unwrap_or_default();
            ok(backend.title(), format!("{}: {}", system.version, launcher.display()))
        }
        Ok(None) => {
            let setting = backend.setting();
            let remedy = format!(
                "it is optional; to use it, put `{backend}` on the PATH or name it in {setting}"
            );
            absent(backend.title(), "not found", remedy)
        }
        Err(error) => broken(backend.title(), &error.into()),
    }
}

fn trial(settings: &Settings) -> Result<Finding, Error> {
    const MODULE: &str = "next'post :: Int -> Int -> Bool
next'post n r = r > n
next :: Int -> Int
next n = n + 1";
    let session = Session::new(Settings { use_cache: false, ..settings.clone() })?;
    let report = session.check(&session.project_of_texts(&[("Trial", MODULE)])?)?;
    match report.obligations().next() {
        Some(obligation) if obligation.verdict == Verdict::Proved => {
            Ok(ok("trial", format!("proved a contract with the back end `{}`", session.backend())))
        }
        other => {
            Err(Error::internal(other.and_then(|it| it.reason()).unwrap_or("no obligation".into())))
        }
    }
}

fn ok(subject: &str, detail: String) -> Finding {
    Finding { subject: subject.into(), status: Status::Ok, detail, remedy: None }
}

fn absent(subject: &str, detail: &str, remedy: String) -> Finding {
    Finding { status: Status::Absent, remedy: Some(remedy), ..ok(subject, detail.into()) }
}

fn broken(subject: &str, error: &Error) -> Finding {
    let remedy = error.diagnostics().into_iter().flat_map(|diagnostic| diagnostic.hints).next();
    Finding { status: Status::Broken, remedy, ..ok(subject, error.to_string()) }
}
