//! Where a module's files are, and how to write one so that no reader sees half of it.

use std::fs;
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use crate::Error;

/// `Data/List.fcy` for `Data.List` and `fcy`.
pub fn module_path(module: &str, extension: &str) -> PathBuf {
    format!("{}.{extension}", module.replace('.', "/")).into()
}

/// Makes the folders above `path` as needed. A run that is killed leaves the old file or the new.
pub fn write_atomically(path: &Path, content: &[u8]) -> Result<(), Error> {
    replace(path, content).map_err(Error::io("write", path))
}

fn replace(path: &Path, content: &[u8]) -> io::Result<()> {
    // A symbolic link stays one, and a file keeps its permissions.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let permissions = fs::metadata(&path).map(|old| old.permissions());
    let folder = path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    let mut file = tempfile::Builder::new()
        .prefix(".partial-")
        .permissions(permissions.unwrap_or_else(|_| fs::Permissions::from_mode(0o666)))
        .tempfile_in(folder)?;
    file.write_all(content)?;
    file.persist(&path)?;
    Ok(())
}

/// Writes a file in a folder that is private to this run.
pub(crate) fn write_private(path: &Path, content: &[u8]) -> Result<(), Error> {
    path.parent()
        .map_or(Ok(()), fs::create_dir_all)
        .and_then(|()| fs::write(path, content))
        .map_err(Error::io("write", path))
}
