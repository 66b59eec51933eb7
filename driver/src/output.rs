//! Puts emitted modules where the Curry system loads them.

use std::path::PathBuf;

use flatcurry_parse::Module;
use kics2_bridge::Emitted;

use crate::{Compilation, Error};

impl Compilation<'_> {
    /// `emitted` comes from [`Compilation::emit`]. Returns the paths of the FlatCurry files.
    pub fn write(&self, emitted: &[Module]) -> Result<Vec<PathBuf>, Error> {
        let written = self.session.compiler().write(&self.placed(emitted), self.project.read_at);
        Ok(written.map_err(Error::of_output)?.iter().map(|path| crate::files::tidy(path)).collect())
    }

    pub(crate) fn placed<'a>(&'a self, emitted: &'a [Module]) -> Vec<Emitted<'a>> {
        let modules = self.modules().iter().zip(emitted);
        modules
            .map(|(it, module)| Emitted {
                root: it.root(),
                source: it.path(),
                compiled: it.compiled(),
                module,
            })
            .collect()
    }
}
