//! Integrated code, which only the original currypp can translate.

use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use contracts_transform::{Diagnostic, Span};

use crate::arguments::Job;
use crate::{Failure, cannot};

const SETTING: &str = "CURRY_PACT_CURRYPP";
/// The programs that already have the job, so that none hands it back.
const TRIED: &str = "CURRY_PACT_CURRYPP_TRIED";

/// Leaves the translation in the job's output file.
pub(crate) fn translate(job: &Job, quotation: Span) -> Result<(), Failure> {
    let mut tried: Vec<PathBuf> = env::var_os(TRIED).iter().flat_map(env::split_paths).collect();
    tried.extend(env::current_exe().and_then(fs::canonicalize));
    let original = find_original(&tried).ok_or_else(|| {
        Diagnostic::error(
            "integrated code needs the original currypp, and none was found",
            quotation,
        )
        .with_hint(format!("put it further along the PATH than this one, or name it in {SETTING}"))
    })?;
    // It may be a script that starts a copy of us.
    tried.extend(fs::canonicalize(&original));
    let status = Command::new(&original)
        .args([&job.original, &job.input, &job.output])
        .arg("foreigncode")
        .args(&job.foreign_arguments)
        .env(TRIED, env::join_paths(tried).unwrap_or_default())
        .status()
        .map_err(cannot("run", &original))?;
    let problem = match fs::metadata(&job.output) {
        _ if !status.success() => format!("failed with {status}"),
        Ok(output) if output.len() > 0 => return Ok(()),
        _ => "wrote nothing".into(),
    };
    Err(Diagnostic::error(
        format!("{} {problem} on this integrated code", original.display()),
        quotation,
    )
    .into())
}

fn find_original(tried: &[PathBuf]) -> Option<PathBuf> {
    let is_new = |path: &PathBuf| !fs::canonicalize(path).is_ok_and(|real| tried.contains(&real));
    let named = env::var_os(SETTING).filter(|name| !name.is_empty()).map(PathBuf::from);
    let path = env::var_os("PATH").unwrap_or_default();
    let on_path = env::split_paths(&path).map(|folder| folder.join("currypp"));
    named.into_iter().chain(on_path.filter(|path| is_program(path))).find(is_new)
}

fn is_program(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|about| about.is_file() && about.permissions().mode() & 0o111 != 0)
}
