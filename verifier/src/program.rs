//! The modules of a program, labelled and catalogued.

use std::sync::Arc;

use flatcurry_parse::Module;
use normalize::LinkError;
use solver::Pool;

use crate::catalogue::Catalogue;
use crate::emit::{Checks, emit};
use crate::verification::{Options, Verification, verify};

pub struct Program {
    pub(crate) libraries: Vec<Arc<Module>>,
    pub(crate) sources: Vec<Module>,
    pub(crate) catalogue: Catalogue,
}

impl Program {
    /// The `sources` are annotated FlatCurry with all checks; the `libraries` are never rewritten.
    pub fn new(libraries: Vec<Arc<Module>>, mut sources: Vec<Module>) -> Program {
        let catalogue = Catalogue::new(&mut sources);
        Program { libraries, sources, catalogue }
    }

    /// Decides every obligation of the sources, on as many threads as `pool` has workers.
    pub fn verify(&self, pool: &Pool, options: &Options) -> Result<Verification, LinkError> {
        verify(self, pool, options)
    }

    /// The sources, in their order, with the chosen checks.
    pub fn emit(&self, checks: Checks<'_>) -> Vec<Module> {
        emit(self, checks)
    }

    pub fn sources(&self) -> &[Module] {
        &self.sources
    }

    pub fn libraries(&self) -> &[Arc<Module>] {
        &self.libraries
    }
}
