//! What the front end made of a module, and of all that it imports.

use std::collections::HashSet;
use std::sync::{Arc, OnceLock};

use flatcurry_parse::Module;

use crate::front_end::{Output, Target};
use crate::{Error, Key};

pub struct Compiled {
    pub(crate) name: String,
    pub(crate) imports: Vec<Arc<Compiled>>,
    pub(crate) target: Target,
    pub(crate) output: Output,
    /// Of the interface, and of those that it may refer to.
    pub(crate) interface_key: Key,
    /// Only for a library module, which nobody rewrites.
    pub(crate) parsed: OnceLock<Arc<Module>>,
}

impl Compiled {
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The front end's `.icurry`.
    pub fn interface(&self) -> &[u8] {
        &self.output.interface
    }

    pub fn parse(&self) -> Result<Module, Error> {
        flatcurry_parse::read(&self.output.flatcurry).map(|(module, _)| module).map_err(|cause| {
            Error::UnreadableFlatCurry { module: self.name.clone(), cause: cause.to_string() }
        })
    }

    /// The library modules among `modules` and their imports. Each is parsed once for all callers.
    pub fn libraries(modules: &[Arc<Compiled>]) -> Result<Vec<Arc<Module>>, Error> {
        closure(modules).into_iter().filter(|it| it.is_library()).map(Compiled::shared).collect()
    }

    /// The names of [`Compiled::libraries`].
    pub fn library_names(modules: &[Arc<Compiled>]) -> Vec<&str> {
        closure(modules).into_iter().filter(|it| it.is_library()).map(Compiled::name).collect()
    }

    fn shared(&self) -> Result<Arc<Module>, Error> {
        if let Some(parsed) = self.parsed.get() {
            return Ok(parsed.clone());
        }
        let parsed = self.parse()?;
        Ok(self.parsed.get_or_init(|| parsed.into()).clone())
    }

    pub(crate) fn is_library(&self) -> bool {
        self.target == Target::Plain
    }
}

/// `modules` and all that they import, each after its imports.
pub(crate) fn closure(modules: &[Arc<Compiled>]) -> Vec<&Compiled> {
    let (mut seen, mut order) = (HashSet::new(), Vec::new());
    let mut stack: Vec<_> = modules.iter().rev().map(|module| (&**module, false)).collect();
    while let Some((module, imports_done)) = stack.pop() {
        if imports_done {
            order.push(module);
        } else if seen.insert((module.name(), module.is_library())) {
            stack.push((module, true));
            stack.extend(module.imports.iter().rev().map(|import| (&**import, false)));
        }
    }
    order
}
