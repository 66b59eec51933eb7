//! Translates integrated code as a module is loaded, since that may add to its imports.

use std::path::Path;

use contracts_transform::{Model, ModelFile, Options};

use crate::Diagnostic;
use crate::load::Files;
use crate::paths::shown;
use crate::source::SourceFile;

/// The embedded library has these for quotations, and gives way to the package that a user installs.
pub(super) const STAND_INS: [&str; 2] = ["Data.Format", "RegExp"];

/// Returns the errors.
pub(super) fn translate(
    file: &mut SourceFile,
    options: &Options,
    files: &mut Files,
) -> Vec<Diagnostic> {
    if !options.foreign_code {
        return Vec::new();
    }
    let errors = file.source.translate(|| model_file(&file.path, options, files)).err();
    errors.into_iter().flatten().map(|error| file.diagnostic(error)).collect()
}

fn model_file(source: &Path, options: &Options, files: &mut Files) -> ModelFile {
    let path = Model::find(source, options.model.as_deref())?;
    let file = files.read(&path).map_err(|error| error.message)?;
    Ok((shown(&path).into(), file.source.text().into()))
}
