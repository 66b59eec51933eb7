//! Paths as the user spells them, and where they really lead.

use std::fs;
use std::path::{Component, Path, PathBuf};

pub(crate) fn is_source(path: &Path) -> bool {
    has_extension(path, "curry") || has_extension(path, "lcurry")
}

pub(crate) fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

/// Without `.` parts, so that the current folder is the empty path.
pub(crate) fn tidy(path: &Path) -> PathBuf {
    path.components().filter(|part| *part != Component::CurDir).collect()
}

pub(crate) fn or_current(folder: &Path) -> &Path {
    if folder.as_os_str().is_empty() { Path::new(".") } else { folder }
}

pub(crate) fn shown(path: &Path) -> String {
    or_current(path).display().to_string()
}

/// Where a folder really is, to tell two spellings of one from two folders.
pub(crate) fn identity(folder: &Path) -> PathBuf {
    fs::canonicalize(or_current(folder)).unwrap_or_else(|_| folder.into())
}

/// Where a file really is. A link to a file is a module of its own, with the imports that stand
/// beside the link, so that is not followed.
pub(crate) fn location(file: &Path) -> PathBuf {
    identity(file.parent().unwrap_or(file)).join(file.file_name().unwrap_or_default())
}
