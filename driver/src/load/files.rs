//! The file system as loading saw it, so that a watcher can tell when to load again.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::time::Duration;

use contracts_transform::MAX_SOURCE_BYTES;
use kics2_bridge::Stamp;

use crate::Diagnostic;
use crate::paths::{identity, is_source, location, or_current, shown};
use crate::source::SourceFile;

/// Two writes this close together may leave the same file time: FAT counts in two seconds.
const TICK: Duration = Duration::from_secs(2);

/// Remembers each file and folder that was looked for, found or not, as it was first seen.
#[derive(Debug, Default)]
pub(crate) struct Files {
    stamps: BTreeMap<PathBuf, Option<Stamp>>,
    /// The bytes of each file that was read within a [`TICK`] of a write, whose stamp may miss an edit.
    contents: BTreeMap<PathBuf, Vec<u8>>,
    folders: BTreeMap<PathBuf, bool>,
    listings: BTreeMap<PathBuf, Vec<PathBuf>>,
    /// Texts that are read in place of a file, by its [`location`].
    supplied: BTreeMap<PathBuf, String>,
}

impl Files {
    /// The file system, with each of `texts` [supplied](Files::supply).
    pub(crate) fn with(texts: &[(&Path, &str)]) -> Files {
        let mut files = Files::default();
        texts.iter().for_each(|(path, text)| files.supply(path, text));
        files
    }

    pub(crate) fn is_file(&mut self, path: &Path) -> bool {
        self.stamp(path).is_some() || self.supplied(path).is_some()
    }

    /// From now on `path` has this text, whatever is on disk. Its folder does not list it.
    pub(crate) fn supply(&mut self, path: &Path, text: &str) {
        self.supplied.insert(location(path), text.into());
    }

    pub(crate) fn is_folder(&mut self, path: &Path) -> bool {
        *self.folders.entry(path.into()).or_insert_with(|| or_current(path).is_dir())
    }

    /// A Curry source, or another text in any encoding that a source may have.
    pub(crate) fn read(&mut self, path: &Path) -> Result<SourceFile, Diagnostic> {
        if let Some(text) = self.supplied(path) {
            return SourceFile::decode(path, text.as_bytes());
        }
        // The stamp comes first, so that a write during the read counts as a change.
        let is_fresh = self.stamp(path).is_some_and(|it| it.changed_within(TICK));
        let bytes = content(path)?;
        if is_fresh {
            self.contents.entry(path.into()).or_insert_with(|| bytes.clone());
        }
        SourceFile::decode(path, &bytes)
    }

    /// The Curry sources and the folders in `folder`, sorted, but for hidden ones.
    pub(crate) fn list(&mut self, folder: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
        let listing = listing(folder);
        let seen = || listing.as_ref().map(Vec::clone).unwrap_or_default();
        self.listings.entry(folder.into()).or_insert_with(seen);
        listing.map_err(|cause| unreadable(folder, &cause))
    }

    /// Follows symbolic links, but visits no folder twice.
    pub(crate) fn sources_below(&mut self, root: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
        let (mut sources, mut seen) = (Vec::new(), BTreeSet::new());
        let mut folders = VecDeque::from([root.to_owned()]);
        while let Some(folder) = folders.pop_front() {
            if seen.insert(identity(&folder)) {
                let (below, here): (Vec<_>, Vec<_>) =
                    self.list(&folder)?.into_iter().partition(|path| path.is_dir());
                // Neither a pipe nor a link to nowhere is a source.
                sources.extend(here.into_iter().filter(|path| self.is_file(path)));
                folders.extend(below);
            }
        }
        Ok(sources)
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
            || self.contents.iter().any(|(path, seen)| content(path).as_ref() != Ok(seen))
            || self.folders.iter().any(|(path, seen)| or_current(path).is_dir() != *seen)
            || self.listings.iter().any(|(path, seen)| listing(path).unwrap_or_default() != *seen)
    }

    fn supplied(&self, path: &Path) -> Option<&String> {
        // Comparing names first spares most calls of the file system.
        self.supplied.keys().find(|it| it.file_name() == path.file_name())?;
        self.supplied.get(&location(path))
    }

    fn stamp(&mut self, path: &Path) -> Option<Stamp> {
        *self.stamps.entry(path.into()).or_insert_with(|| stamp(path))
    }
}

fn content(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes))
        .map_err(|cause| unreadable(path, &cause))?;
    if bytes.len() > MAX_SOURCE_BYTES {
        let (path, limit) = (shown(path), MAX_SOURCE_BYTES >> 20);
        return Err(Diagnostic::error(format!(
            "{path} is over the limit of {limit} MiB for a file"
        )));
    }
    Ok(bytes)
}

fn stamp(path: &Path) -> Option<Stamp> {
    fs::metadata(path).ok().filter(fs::Metadata::is_file).map(|file| Stamp::of(&file))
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edit_is_seen_even_if_it_leaves_the_same_stamp() {
        let folder = tempfile::tempdir().unwrap();
        let (path, mut files) = (folder.path().join("M.curry"), Files::default());
        fs::write(&path, "x = 1").unwrap();
        files.read(&path).unwrap();
        assert!(!files.have_changed());
        fs::write(&path, "x = 2").unwrap();
        // As on a file system whose clock has not moved.
        files.stamps.insert(path.clone(), stamp(&path));
        assert!(files.have_changed());
    }

    #[test]
    fn a_second_look_does_not_hide_a_change() {
        let folder = tempfile::tempdir().unwrap();
        let mut files = Files::default();
        files.list(folder.path()).unwrap();
        fs::write(folder.path().join("New.curry"), "").unwrap();
        files.list(folder.path()).unwrap();
        assert!(files.have_changed());
    }
}
