//! The file system as loading saw it, so that a watcher can tell when to load again.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Read};
use std::os::unix::fs::MetadataExt;
use std::path::{Component, Path, PathBuf};

use contracts_transform::MAX_SOURCE_BYTES;

use crate::Diagnostic;

/// Remembers each file that was looked for, found or not, and each folder that was listed.
#[derive(Debug, Default)]
pub(crate) struct Files {
    stamps: BTreeMap<PathBuf, Option<Stamp>>,
    listings: BTreeMap<PathBuf, Vec<PathBuf>>,
}

/// Any write changes one of these figures.
type Stamp = (u64, u64, i64, i64, i64, i64);

impl Files {
    pub(crate) fn is_file(&mut self, path: &Path) -> bool {
        self.stamps.entry(path.into()).or_insert_with(|| stamp(path)).is_some()
    }

    pub(crate) fn read(&mut self, path: &Path) -> Result<Vec<u8>, Diagnostic> {
        // The stamp comes first, so that a write during the read counts as a change.
        self.is_file(path);
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes))
            .map_err(|cause| unreadable(path, &cause))?;
        if bytes.len() > MAX_SOURCE_BYTES {
            let limit = MAX_SOURCE_BYTES >> 20;
            return Err(Diagnostic::error(format!(
                "{} is over the limit of {limit} MiB for a file",
                shown(path)
            )));
        }
        Ok(bytes)
    }

    /// The Curry sources and the folders in `folder`, sorted, but for hidden ones.
    pub(crate) fn list(&mut self, folder: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
        let listing = listing(folder);
        self.listings.insert(folder.into(), listing.as_ref().map(Vec::clone).unwrap_or_default());
        listing.map_err(|cause| unreadable(folder, &cause))
    }

    /// The first of `stem.curry` and `stem.lcurry` that exists.
    pub(crate) fn source(&mut self, stem: &Path) -> Option<PathBuf> {
        let mut paths = [".curry", ".lcurry"].into_iter().map(|extension| {
            let mut path = stem.as_os_str().to_owned();
            path.push(extension);
            PathBuf::from(path)
        });
        paths.find(|path| self.is_file(path))
    }

    pub(crate) fn have_changed(&self) -> bool {
        self.stamps.iter().any(|(path, seen)| stamp(path) != *seen)
            || self.listings.iter().any(|(path, seen)| listing(path).unwrap_or_default() != *seen)
    }
}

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

fn stamp(path: &Path) -> Option<Stamp> {
    let file = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
    Some((
        file.ino(),
        file.size(),
        file.mtime(),
        file.mtime_nsec(),
        file.ctime(),
        file.ctime_nsec(),
    ))
}

fn listing(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in fs::read_dir(or_current(folder))? {
        let name = entry?.file_name();
        let path = folder.join(&name);
        if !name.as_encoded_bytes().starts_with(b".") && (is_source(&path) || path.is_dir()) {
            paths.push(path);
        }
    }
    paths.sort();
    Ok(paths)
}

fn unreadable(path: &Path, cause: &io::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot read {}: {cause}", shown(path)))
}
