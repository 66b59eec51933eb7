//! The modules of a program, labelled and catalogued.

use std::sync::Arc;

use flatcurry_parse::{Function, Module, QName, Symbol};
use indexmap::IndexSet;

use crate::catalogue::Catalogue;

/// The name of a function among the claims' that is never inlined. To call it is to claim that all of
/// its argument has one value.
pub const WHOLE_VALUE: &str = "pact'whole";

pub struct Program {
    pub(crate) libraries: Vec<Arc<Module>>,
    pub(crate) sources: Vec<Module>,
    pub(crate) catalogue: Catalogue,
    pub(crate) claims: Vec<QName>,
    /// The claims themselves, and what they call beyond the modules.
    pub(crate) claim_functions: Vec<Function>,
}

impl Program {
    /// The `sources` are annotated FlatCurry with all checks; the `libraries` are never rewritten.
    pub fn new(libraries: Vec<Arc<Module>>, mut sources: Vec<Module>) -> Program {
        let catalogue = Catalogue::new(&mut sources);
        Program { libraries, sources, catalogue, claims: Vec::new(), claim_functions: Vec::new() }
    }

    /// `claims` are those of `functions` that are said to be `True` on all finite arguments, in the
    /// order of their sources. Each function has a new name in the module that states it. Once proved,
    /// a claim is a lemma for that module and its importers. None of this is ever emitted.
    #[doc(hidden)]
    pub fn set_claims(&mut self, mut functions: Vec<Function>, claims: Vec<QName>) {
        for body in functions.iter_mut().filter_map(Function::body_mut) {
            body.rewrite(|expr| expr.label = None);
        }
        (self.claim_functions, self.claims) = (functions, claims);
    }

    pub fn sources(&self) -> &[Module] {
        &self.sources
    }

    pub fn libraries(&self) -> &[Arc<Module>] {
        &self.libraries
    }

    /// The libraries, then the sources.
    pub(crate) fn modules(&self) -> Vec<&Module> {
        self.libraries.iter().map(|it| &**it).chain(&self.sources).collect()
    }

    /// A function of the sources, or of the claims.
    pub(crate) fn function(&self, name: QName) -> Option<&Function> {
        let among_claims = || self.claim_functions.iter().find(|it| it.name == name);
        self.catalogue.function(&self.sources, name).or_else(among_claims)
    }

    /// `module`, and all the sources that it imports, however indirectly.
    pub(crate) fn seen_from(&self, module: Symbol) -> IndexSet<Symbol> {
        let (mut seen, mut next) = (IndexSet::from([module]), 0);
        while let Some(&name) = seen.get_index(next) {
            next += 1;
            let source = self.sources.iter().find(|source| source.name == name);
            seen.extend(source.into_iter().flat_map(|source| &source.imports));
        }
        seen
    }
}
