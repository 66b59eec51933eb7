//! Temporary files and folders that do not pile up when runs are killed.
//!
//! Each is locked for as long as it is in use, and a lock ends with its process. So whatever has our
//! prefix and no lock is abandoned, and the next run that works in the same folder removes it.

use std::collections::BTreeSet;
use std::fs::{self, File, Permissions};
use std::io;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use tempfile::{Builder, NamedTempFile, TempDir};

use crate::locked;

const PREFIX: &str = ".curry-pact-partial-";

/// A private folder, which goes when this is dropped.
pub struct Scratch {
    folder: TempDir,
    _lock: File,
}

impl Scratch {
    pub(crate) fn new(parent: &Path) -> io::Result<Scratch> {
        sweep_once(parent);
        loop {
            let private = Permissions::from_mode(0o700);
            let folder = Builder::new().prefix(PREFIX).permissions(private).tempdir_in(parent)?;
            match File::open(folder.path()) {
                Ok(lock) if claim(&lock, folder.path()) => {
                    return Ok(Scratch { folder, _lock: lock });
                }
                Err(cause) if cause.kind() != io::ErrorKind::NotFound => return Err(cause),
                _ => {}
            }
        }
    }

    pub(crate) fn path(&self) -> &Path {
        self.folder.path()
    }
}

/// With the permissions that any new file gets.
pub(crate) fn file_in(folder: &Path) -> io::Result<NamedTempFile> {
    sweep_once(folder);
    loop {
        let usual = Permissions::from_mode(0o666);
        let file = Builder::new().prefix(PREFIX).permissions(usual).tempfile_in(folder)?;
        if claim(file.as_file(), file.path()) {
            return Ok(file);
        }
    }
}

/// False if another run has swept `path` before it could be locked.
fn claim(file: &File, path: &Path) -> bool {
    // Where the file system has no locks, nothing is swept either.
    let _ = file.lock();
    path.exists()
}

fn sweep_once(folder: &Path) {
    static SWEPT: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
    if locked(&SWEPT).insert(folder.into()) {
        sweep(folder);
    }
}

fn sweep(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let is_ours = entry.file_name().as_encoded_bytes().starts_with(PREFIX.as_bytes());
        if is_ours
            && let Ok(kind) = entry.file_type()
            && (kind.is_file() || kind.is_dir())
            && let Ok(lock) = File::open(entry.path())
            && lock.try_lock().is_ok()
        {
            let remove = if kind.is_dir() { fs::remove_dir_all } else { fs::remove_file };
            let _ = remove(entry.path());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sweep_takes_only_what_is_ours_and_abandoned() {
        let parent = tempfile::tempdir().unwrap();
        let path = |name: &str| parent.path().join(name);
        let (folder, file) =
            (Scratch::new(parent.path()).unwrap(), file_in(parent.path()).unwrap());
        fs::write(path(".partial-notes"), "").unwrap();
        fs::write(path(&format!("{PREFIX}file")), "").unwrap();
        fs::create_dir_all(path(&format!("{PREFIX}folder/below"))).unwrap();
        sweep(parent.path());
        let left: BTreeSet<_> =
            fs::read_dir(parent.path()).unwrap().map(|it| it.unwrap().path()).collect();
        assert_eq!(left, [folder.path().into(), file.path().into(), path(".partial-notes")].into());
    }
}
