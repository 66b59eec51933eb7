//! The sources of a system's library.

use std::borrow::Cow;
use std::fs;
use std::path::{Path, PathBuf};

use crate::{Error, module_path};

/// The embedded library's modules and their texts, sorted by name.
const EMBEDDED: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/library.rs"));

#[derive(Clone, Debug)]
pub enum Library {
    Embedded,
    Folders(Vec<PathBuf>),
}

impl Library {
    /// The text of a module, if the library has it.
    pub fn source(&self, module: &str) -> Result<Option<Cow<'static, str>>, Error> {
        if let Library::Embedded = self {
            let found = EMBEDDED.iter().find(|(name, _)| *name == module);
            return Ok(found.map(|(_, text)| (*text).into()));
        }
        let Some(path) = self.path(module) else { return Ok(None) };
        let bytes = fs::read(&path).map_err(Error::io("read", &path))?;
        Ok(Some(String::from_utf8_lossy(&bytes).into_owned().into()))
    }

    /// Whether `path` is a file of the library.
    pub fn has_file(&self, path: &Path) -> bool {
        let mut roots = self.folders().iter().filter_map(|root| fs::canonicalize(root).ok());
        fs::canonicalize(path).is_ok_and(|path| roots.any(|root| path.starts_with(root)))
    }

    pub fn embedded_modules() -> impl Iterator<Item = &'static str> {
        EMBEDDED.iter().map(|(name, _)| *name)
    }

    pub(crate) fn path(&self, module: &str) -> Option<PathBuf> {
        let mut paths = self.folders().iter().map(|root| root.join(module_path(module, "curry")));
        paths.find(|path| path.is_file())
    }

    pub(crate) fn folders(&self) -> &[PathBuf] {
        match self {
            Library::Embedded => &[],
            Library::Folders(folders) => folders,
        }
    }
}
