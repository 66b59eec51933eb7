//! Writes a module's FlatCurry where its system loads it.

use std::fs;
use std::path::{Path, PathBuf};

use flatcurry_parse::{Format, Module};

use crate::{Error, System, module_path, write_atomically};

impl System {
    /// `root` is the folder that holds the hierarchy of the annotated `module`. Returns the paths
    /// of its files; one that already has the right content is left alone.
    pub fn write_module(&self, root: &Path, module: &Module) -> Result<Vec<PathBuf>, Error> {
        let formats =
            [("fcy", self.plain_format), ("afcy", Format::Annotated), ("fint", Format::Interface)];
        let mut paths = Vec::new();
        for (extension, format) in formats {
            let path = root.join(&self.output_folder).join(module_path(&module.name, extension));
            let text = flatcurry_parse::write(module, format)
                .map_err(|cause| Error::io("write", &path)(std::io::Error::other(cause)))?;
            if !fs::read(&path).is_ok_and(|old| old == text.as_bytes()) {
                write_atomically(&path, text.as_bytes())?;
            }
            paths.push(path);
        }
        Ok(paths)
    }
}
