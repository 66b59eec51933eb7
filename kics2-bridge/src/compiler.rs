//! Module texts to FlatCurry, with a front-end call only for what the cache does not hold.
//!
//! A result is keyed by the module's text and the interfaces of its imports. So an edit that
//! leaves a module's interface alone recompiles that module and no other.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use flatcurry_parse::Module;

use crate::front_end::{self, Job, Output, Target};
use crate::{Cache, Error, Key, KeyBuilder, Section, System};

/// Any number of threads may compile through one `Compiler` at once.
pub struct Compiler {
    system: System,
    cache: Cache,
    front_end_key: Key,
    libraries: Mutex<HashMap<String, Arc<Compiled>>>,
    usage: Mutex<Usage>,
}

/// What the front end made of one module.
pub struct Compiled {
    name: String,
    imports: Vec<Arc<Compiled>>,
    target: Target,
    output: Output,
    /// Of the interface, and of those that it may refer to.
    interface_key: Key,
    shared: OnceLock<Arc<Module>>,
}

/// How often the front end ran, and for how long in sum.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Usage {
    pub calls: usize,
    pub time: Duration,
}

/// In both lists a module follows its imports.
#[derive(Clone, Debug)]
pub struct FlatProgram {
    /// The library modules that the sources import, directly or not, as plain FlatCurry.
    pub libraries: Vec<Arc<Module>>,
    /// Annotated FlatCurry.
    pub sources: Vec<Module>,
}

/// Compiles plain Curry for the embedded system. A text may import the texts before it; one with
/// no header is the module `Main`.
pub fn flatcurry_of(texts: &[&str]) -> Result<FlatProgram, Error> {
    static COMPILER: Mutex<Option<Arc<Compiler>>> = Mutex::new(None);
    let compiler = match &mut *locked(&COMPILER) {
        Some(compiler) => compiler.clone(),
        absent => {
            let cache = Cache::of_user()?;
            let compiler = Compiler::new(System::embedded(&cache, &|_| ())?, cache)?;
            absent.insert(Arc::new(compiler)).clone()
        }
    };
    compiler.program(texts)
}

impl Compiler {
    pub fn new(system: System, cache: Cache) -> Result<Compiler, Error> {
        let mut key = KeyBuilder::default();
        let front_end_key = key.program(&system.front_end)?.part(system.flags.join("\0")).finish();
        let (libraries, usage) = Default::default();
        Ok(Compiler { system, cache, front_end_key, libraries, usage })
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

    /// Like [`flatcurry_of`], for this compiler's system.
    pub fn program(&self, texts: &[&str]) -> Result<FlatProgram, Error> {
        let mut sources: Vec<Arc<Compiled>> = Vec::new();
        for text in texts {
            let name = self.system.header(text).and_then(|it| it.name).unwrap_or("Main".into());
            sources.push(self.compile(&name, text, &sources)?);
        }
        Ok(FlatProgram {
            libraries: Compiled::libraries(&sources)?,
            sources: sources.iter().map(|source| source.parse()).collect::<Result<_, _>>()?,
        })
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

    /// A module of the system's library as plain FlatCurry, built when it is first needed.
    pub fn library(&self, name: &str) -> Result<Option<Arc<Compiled>>, Error> {
        self.library_below(name, &[])
    }

    fn library_below(&self, name: &str, above: &[&str]) -> Result<Option<Arc<Compiled>>, Error> {
        if let Some(module) = locked(&self.libraries).get(name) {
            return Ok(Some(module.clone()));
        }
        let Some(text) = self.system.library.source(name)? else { return Ok(None) };
        let above = [above, &[name]].concat();
        let mut imports = Vec::new();
        for import in
            self.system.imports(name, &text).iter().filter(|it| !above.contains(&it.as_str()))
        {
            imports.extend(self.library_below(import, &above)?);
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
        let cached = || self.cache.get(section, key).and_then(unpack);

        let mut output = cached();
        let mut _lock = None;
        if output.is_none() && section == Section::Libraries {
            // Every run needs the Prelude, and it takes seconds: let one run build it.
            _lock = Some(self.cache.lock(name)?);
            output = cached();
        }
        let output = match output {
            Some(output) => output,
            None => {
                let run = || self.run_front_end(name, text, target, &imports);
                let output = self.unless_rejected_before(name, key, run)?;
                self.cache.put(section, key, &pack(&output));
                output
            }
        };
        let interface_key = context.part(&output.interface).finish();
        let (name, shared) = (name.into(), OnceLock::new());
        Ok(Arc::new(Compiled { name, imports, target, output, interface_key, shared }))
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

impl Compiled {
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The front end's `.icurry`.
    pub fn interface(&self) -> &[u8] {
        &self.output.interface
    }

    pub(crate) fn abstract_curry(&self) -> &[u8] {
        &self.output.abstract_curry
    }

    pub(crate) fn imports(&self) -> &[Arc<Compiled>] {
        &self.imports
    }

    pub fn parse(&self) -> Result<Module, Error> {
        flatcurry_parse::read(&self.output.flatcurry).map(|(module, _)| module).map_err(|cause| {
            Error::UnreadableFlatCurry { module: self.name.clone(), cause: cause.to_string() }
        })
    }

    /// The names of the library modules among `modules` and their imports.
    pub fn library_names(modules: &[Arc<Compiled>]) -> Vec<&str> {
        closure(modules)
            .into_iter()
            .filter(|it| it.target == Target::Plain)
            .map(Compiled::name)
            .collect()
    }

    /// The library modules among `modules` and their imports. Each is parsed once for all callers.
    pub fn libraries(modules: &[Arc<Compiled>]) -> Result<Vec<Arc<Module>>, Error> {
        let shared = |module: &Compiled| match module.shared.get() {
            Some(parsed) => Ok(parsed.clone()),
            None => {
                module.parse().map(|parsed| module.shared.get_or_init(|| parsed.into()).clone())
            }
        };
        closure(modules).into_iter().filter(|it| it.target == Target::Plain).map(shared).collect()
    }
}

/// `modules` and all that they import, each after its imports.
fn closure(modules: &[Arc<Compiled>]) -> Vec<&Compiled> {
    let (mut seen, mut order) = (HashSet::new(), Vec::new());
    let mut stack: Vec<_> = modules.iter().rev().map(|module| (&**module, false)).collect();
    while let Some((module, imports_done)) = stack.pop() {
        if imports_done {
            order.push(module);
        } else if seen.insert((module.name(), module.target == Target::Plain)) {
            stack.push((module, true));
            stack.extend(module.imports.iter().rev().map(|import| (&**import, false)));
        }
    }
    order
}

fn pack(output: &Output) -> Vec<u8> {
    let mut entry = output.flatcurry.clone();
    for part in [&output.interface, &output.abstract_curry] {
        entry.extend(part);
        entry.extend((part.len() as u64).to_le_bytes());
    }
    entry
}

fn unpack(mut entry: Vec<u8>) -> Option<Output> {
    let mut last_part = || {
        let (rest, length) = entry.split_last_chunk()?;
        let start = rest.len().checked_sub(usize::try_from(u64::from_le_bytes(*length)).ok()?)?;
        let part = rest[start..].to_vec();
        entry.truncate(start);
        Some(part)
    };
    let (abstract_curry, interface) = (last_part()?, last_part()?);
    Some(Output { interface, abstract_curry, flatcurry: entry })
}

/// What the locks guard stays whole if a thread panics.
fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests;
