//! Integrated code: its model file, and the original currypp for those who ask for it.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use contracts_transform::{Diagnostic, Model, ModelFile, Options, Source, Span};

use crate::arguments::Job;
use crate::{Failure, cannot};

const SETTING: &str = "CURRY_PACT_CURRYPP";

/// Translates the quotations of the module at `path`, if that is among the targets.
pub(crate) fn translate(
    source: &mut Source,
    path: &Path,
    options: &Options,
) -> Result<(), Failure> {
    if !options.foreign_code {
        return Ok(());
    }
    source.translate(|| model_file(path, options)).map_err(Failure)
}

fn model_file(source: &Path, options: &Options) -> ModelFile {
    let path = Model::find(source, options.model.as_deref())?;
    match fs::read(&path) {
        Ok(bytes) => Ok((path, String::from_utf8_lossy(&bytes).into())),
        Err(cause) => Err(format!("cannot read {}: {cause}", path.display())),
    }
}

/// The program that the user wants quotations translated by.
pub(crate) fn named_original() -> Option<PathBuf> {
    env::var_os(SETTING).filter(|name| !name.is_empty()).map(PathBuf::from)
}

/// Leaves the original's translation in the job's output file.
pub(crate) fn hand_over(job: &Job, original: &Path, quotation: Span) -> Result<(), Failure> {
    let concerns_it = |word: &&String| word.starts_with("--model:") || word.starts_with("-v");
    let status = Command::new(original)
        .args([&job.original, &job.input, &job.output])
        .arg("foreigncode")
        .args(job.arguments.iter().filter(concerns_it))
        // It may be a copy of us, which must not hand the job on.
        .env_remove(SETTING)
        .status()
        .map_err(cannot("run", original))?;
    let problem = match fs::metadata(&job.output) {
        _ if !status.success() => format!("failed with {status}"),
        Ok(output) if output.len() > 0 => return Ok(()),
        _ => "wrote nothing".into(),
    };
    let message = format!("{} {problem} on this integrated code", original.display());
    Err(Diagnostic::error(message, quotation).into())
}
