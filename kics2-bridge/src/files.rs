//! Where a module's files are, and how to write one so that no reader sees half of it.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::{Error, scratch};

/// `Data/List.fcy` for `Data.List` and `fcy`.
pub fn module_path(module: &str, extension: &str) -> PathBuf {
    format!("{}.{extension}", module.replace('.', "/")).into()
}

/// Makes the folders above `path` as needed. A run that is killed leaves the old file or the new.
pub fn write_atomically(path: &Path, content: &[u8]) -> Result<(), Error> {
    // A symbolic link stays one.
    let real = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    replace(&real, content, folder_of(&real)).map_err(Error::io("write", path))
}

/// The file is written in the folder `staging`, which is on its file system, and then moved. It
/// keeps its permissions.
pub(crate) fn replace(path: &Path, content: &[u8], staging: &Path) -> io::Result<()> {
    fs::create_dir_all(folder_of(path))?;
    let mut file = scratch::file_in(staging)?;
    if let Ok(old) = fs::metadata(path) {
        // Some file systems have none.
        let _ = file.as_file().set_permissions(old.permissions());
    }
    file.write_all(content)?;
    file.persist(path)?;
    Ok(())
}

/// Writes a file in a folder that is private to this run.
pub(crate) fn write_private(path: &Path, content: &[u8]) -> Result<(), Error> {
    fs::create_dir_all(folder_of(path))
        .and_then(|()| fs::write(path, content))
        .map_err(Error::io("write", path))
}

fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."))
}
