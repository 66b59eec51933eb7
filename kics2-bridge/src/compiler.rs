//! Module texts to FlatCurry, with a front-end call only for what the cache does not hold.
//!
//! A result is keyed by the module's text and the interfaces of its imports. So an edit that
//! leaves a module's interface alone recompiles that module and no other.

use std::collections::{BTreeMap, HashMap};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::{Duration, Instant};

use crate::compiled::closure;
use crate::front_end::{self, Job, Output, Target};
use crate::{Cache, Compiled, Error, Key, KeyBuilder, Section, System, locked};

/// Any number of threads may compile through one `Compiler` at once.
pub struct Compiler {
    system: System,
    cache: Cache,
    front_end_key: Key,
    library_sources: Mutex<HashMap<String, Option<Arc<str>>>>,
    libraries: Mutex<HashMap<String, Arc<Compiled>>>,
    usage: Mutex<Usage>,
}

/// How often the front end ran, and for how long in sum.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Usage {
    pub calls: usize,
    pub time: Duration,
}

impl Compiler {
    pub fn new(system: System, cache: Cache) -> Result<Compiler, Error> {
        let mut key = KeyBuilder::default();
        let front_end_key = key.program(&system.front_end)?.part(system.flags.join("\0")).finish();
        Ok(Compiler {
            system,
            cache,
            front_end_key,
            library_sources: Mutex::default(),
            libraries: Mutex::default(),
            usage: Mutex::default(),
        })
    }

    pub fn system(&self) -> &System {
        &self.system
    }

    pub fn cache(&self) -> &Cache {
        &self.cache
    }

    /// Changes with the front end and its flags.
    pub fn key(&self) -> Key {
        self.front_end_key
    }

    pub fn usage(&self) -> Usage {
        *locked(&self.usage)
    }

    /// Compiles a user's module to annotated FlatCurry. Its imports are taken from `modules`, or
    /// else from the library; the front end reports one that is in neither.
    pub fn compile(
        &self,
        name: &str,
        text: &str,
        modules: &[Arc<Compiled>],
    ) -> Result<Arc<Compiled>, Error> {
        let mut imports = Vec::new();
        for import in self.system.imports(name, text) {
            match modules.iter().find(|module| module.name == import) {
                Some(module) => imports.push(module.clone()),
                None => imports.extend(self.library(&import)?),
            }
        }
        self.cached_or_compiled(name, text, Target::Annotated, imports)
    }

    /// The text of a library module, as it was when first asked for. So a key that is made from it
    /// fits what [`Compiler::library`] holds, even if the library is updated meanwhile.
    pub fn library_source(&self, name: &str) -> Result<Option<Arc<str>>, Error> {
        let mut sources = locked(&self.library_sources);
        if !sources.contains_key(name) {
            sources.insert(name.into(), self.system.library.source(name)?.map(Arc::from));
        }
        Ok(sources[name].clone())
    }

    /// A module of the system's library as plain FlatCurry, built when it is first needed.
    pub fn library(&self, name: &str) -> Result<Option<Arc<Compiled>>, Error> {
        self.library_below(name, &[])
    }

    /// `above` are the modules that wait for this one. The front end reports a cycle among them.
    fn library_below(&self, name: &str, above: &[&str]) -> Result<Option<Arc<Compiled>>, Error> {
        if let Some(module) = locked(&self.libraries).get(name) {
            return Ok(Some(module.clone()));
        }
        let Some(text) = self.library_source(name)? else { return Ok(None) };
        let above = [above, &[name]].concat();
        let mut imports = Vec::new();
        for import in self.system.imports(name, &text) {
            if !above.contains(&import.as_str()) {
                imports.extend(self.library_below(&import, &above)?);
            }
        }
        match self.cached_or_compiled(name, &text, Target::Plain, imports) {
            Ok(module) => {
                Ok(Some(locked(&self.libraries).entry(name.into()).or_insert(module).clone()))
            }
            Err(Error::Rejected { module, messages }) => {
                Err(Error::BrokenLibrary { module, messages })
            }
            Err(other) => Err(other),
        }
    }

    fn cached_or_compiled(
        &self,
        name: &str,
        text: &str,
        target: Target,
        imports: Vec<Arc<Compiled>>,
    ) -> Result<Arc<Compiled>, Error> {
        let mut context = KeyBuilder::default();
        context.key(self.front_end_key).part(name);
        for import in &imports {
            context.key(import.interface_key);
        }
        let key = context.clone().part(target.flag()).part(text).finish();
        let section = if target == Target::Plain { Section::Libraries } else { Section::Modules };
        let cached = || self.cache.get(section, key).and_then(Output::unpack);
        let build = || {
            let run = || self.run_front_end(name, text, target, &imports);
            let output = self.unless_rejected_before(name, key, run)?;
            self.cache.put(section, key, &output.pack());
            Ok::<_, Error>(output)
        };
        let output = match cached() {
            Some(output) => output,
            None if section == Section::Libraries => {
                // Every run needs the Prelude, and it takes seconds: let one run build it.
                let _lock = self.cache.lock(name)?;
                cached().map_or_else(build, Ok)?
            }
            None => build()?,
        };
        let interface_key = context.part(&output.interface).finish();
        let (name, parsed) = (name.into(), OnceLock::new());
        Ok(Arc::new(Compiled { name, imports, target, output, interface_key, parsed }))
    }

    /// A rejection is a result too: an unchanged module gets the same errors with no call.
    fn unless_rejected_before(
        &self,
        module: &str,
        key: Key,
        run: impl FnOnce() -> Result<Output, Error>,
    ) -> Result<Output, Error> {
        let key = KeyBuilder::default().key(key).part("rejected").finish();
        let entry = self.cache.get(Section::Modules, key);
        if let Some(messages) = entry.and_then(|entry| serde_json::from_slice(&entry).ok()) {
            return Err(Error::Rejected { module: module.into(), messages });
        }
        run().inspect_err(|error| {
            if let Error::Rejected { messages, .. } = error
                && let Ok(entry) = serde_json::to_vec(messages)
            {
                self.cache.put(Section::Modules, key, &entry);
            }
        })
    }

    fn run_front_end(
        &self,
        module: &str,
        text: &str,
        target: Target,
        imports: &[Arc<Compiled>],
    ) -> Result<Output, Error> {
        let interfaces: BTreeMap<_, _> =
            closure(imports).iter().map(|it| (it.name(), &it.output.interface[..])).collect();
        let job = Job { module, text, target, interfaces: interfaces.into_iter().collect() };
        let folder = self.cache.scratch()?;
        let start = Instant::now();
        let output = front_end::run(&self.system, &job, folder.path());
        let mut usage = locked(&self.usage);
        usage.calls += 1;
        usage.time += start.elapsed();
        output
    }
}

#[cfg(test)]
mod tests;
