//! From what the user names to source files.

use std::path::{Path, PathBuf};

use super::Files;
use super::package::Manifest;
use super::search::{SearchPath, find};
use crate::paths::{identity, is_source, shown, tidy};
use crate::{Diagnostic, Session};

pub(super) const SPEC_SUFFIX: &str = "_SPEC";

/// The source files that an argument stands for: a file, a module, a package or a folder.
pub(super) fn expand(
    target: &Path,
    session: &Session,
    files: &mut Files,
) -> Result<Vec<PathBuf>, Diagnostic> {
    let path = tidy(target);
    let only_a_folder =
        target.as_os_str().as_encoded_bytes().ends_with(b"/") || path == Path::new("");
    if is_source(&path) && files.is_file(&path) {
        return Ok(vec![specified(path, files)]);
    }
    if !only_a_folder && let Some(file) = files.source(&path) {
        return Ok(vec![specified(file, files)]);
    }
    if files.is_folder(&path) {
        return folder(&path, files);
    }
    let search = SearchPath::new(Path::new(""), session, files);
    let name = path.to_str().filter(|name| is_module_name(name));
    if let Some((_, file)) = name.and_then(|name| find(name, &search.folders, files)) {
        return Ok(vec![specified(file, files)]);
    }
    Err(not_found(target, name, &search, files))
}

/// `name` is `target`, if that could be the name of a module.
fn not_found(
    target: &Path,
    name: Option<&str>,
    search: &SearchPath,
    files: &mut Files,
) -> Diagnostic {
    let path = tidy(target);
    match name {
        _ if files.is_file(&path) => {
            Diagnostic::error(format!("{} is not a Curry source", shown(&path)))
                .hint("the name of a source ends in `.curry` or `.lcurry`")
        }
        Some(name) => search.package.explain(
            Diagnostic::error(format!("cannot find the module `{name}`"))
                .note(format!("looked in: {}", search.describe()))
                .did_you_mean(name, search.neighbours(name, files)),
        ),
        None if target.is_symlink() => {
            Diagnostic::error(format!("{} is a symbolic link to no file", shown(&path)))
        }
        None => {
            let beside = files.list(path.parent().unwrap_or(&path)).unwrap_or_default();
            Diagnostic::error(format!("cannot find the file {}", target.display())).did_you_mean(
                &shown(&path),
                beside.iter().filter(|path| is_source(path)).map(|path| shown(path)),
            )
        }
    }
}

/// The sources of the package in the current folder.
pub(super) fn of_package(files: &mut Files) -> Result<Vec<PathBuf>, Diagnostic> {
    match current_package(files) {
        Some(package) => folder(&tidy(&package), files),
        None => Err(Diagnostic::error("no module is named, and there is no package.json here")
            .hint("name a module, a file or a folder; `.` is every module below this folder")),
    }
}

/// The nearest folder with a manifest, from the current one up.
pub(super) fn current_package(files: &mut Files) -> Option<PathBuf> {
    let current = identity(Path::new(""));
    let mut above =
        current.ancestors().enumerate().map(|(depth, _)| PathBuf::from("../".repeat(depth)));
    above.find(|folder| Manifest::is_in(folder, files))
}

fn folder(path: &Path, files: &mut Files) -> Result<Vec<PathBuf>, Diagnostic> {
    let roots = if Manifest::is_in(path, files) {
        Manifest::read(path, files)?.sources(path)
    } else {
        vec![path.into()]
    };
    let mut sources = Vec::new();
    for root in &roots {
        if files.is_folder(root) {
            sources.extend(files.sources_below(root)?);
        }
    }
    if sources.is_empty() {
        let roots = roots.iter().map(|root| shown(root)).collect::<Vec<_>>().join(", ");
        return Err(Diagnostic::error(format!("there is no Curry source in {roots}")));
    }
    Ok(sources.into_iter().map(|source| specified(source, files)).collect())
}

/// `M` for `M_SPEC`, which is read as part of it.
pub(super) fn specified(file: PathBuf, files: &mut Files) -> PathBuf {
    let stem = file.file_stem().and_then(|stem| stem.to_str()?.strip_suffix(SPEC_SUFFIX));
    stem.and_then(|stem| files.source(&file.with_file_name(stem))).unwrap_or(file)
}

/// The folder at the top of the hierarchy that holds the module `name` in `file`.
pub(super) fn root_of(file: &Path, name: &str) -> PathBuf {
    let folder = file.parent().unwrap_or(Path::new(""));
    let Some((qualifier, _)) = name.rsplit_once('.') else { return folder.into() };
    let below = PathBuf::from(qualifier.replace('.', "/"));
    let depth = below.components().count();
    if folder.ends_with(&below) {
        folder.ancestors().nth(depth).unwrap_or(folder).into()
    } else if identity(folder).ends_with(&below) {
        tidy(&folder.join("../".repeat(depth)))
    } else {
        folder.into()
    }
}

fn is_module_name(text: &str) -> bool {
    let is_part = |part: &str| {
        part.starts_with(char::is_alphabetic)
            && part.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '\'')
    };
    text.split('.').all(is_part) && !is_source(Path::new(text))
}
