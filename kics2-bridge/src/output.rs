//! Writes FlatCurry where its system loads it, so that the system keeps it.
//!
//! An installed system goes by file times. It keeps a module's files while all of them exist and
//! none is older than the source or than the `.icurry` of an import; else its front end writes
//! them anew from the source. That rule is also what keeps our code from going stale.

mod libraries;

use std::borrow::Cow;
use std::collections::HashMap;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use flatcurry_parse::{Format, Module};

use crate::binding_optimiser;
use crate::{Backend, Compiled, Compiler, Error, System, module_path, write_atomically};

/// A user's module, as it is to run.
#[derive(Clone, Copy)]
pub struct Emitted<'a> {
    /// The folder that holds the module's hierarchy.
    pub root: &'a Path,
    pub source: &'a Path,
    /// A further source, of which the system knows nothing.
    pub spec: Option<&'a Path>,
    pub compiled: &'a Compiled,
    /// Annotated FlatCurry with every name of `compiled`'s interface.
    pub module: &'a Module,
}

/// A file's extension and its content.
pub(crate) type OutputFile = (&'static str, Vec<u8>);

/// The format of `.fcy` is the system's.
const FLAT: [(&str, Option<Format>); 3] =
    [("fcy", None), ("afcy", Some(Format::Annotated)), ("fint", Some(Format::Interface))];
const INTERFACE: &str = "icurry";

impl Compiler {
    /// Writes `modules`, each of which follows its imports, and returns the paths of all their
    /// files. `read_at` is a time before the sources were read. What is already right is left
    /// alone, so the system does not translate it again.
    pub fn write(
        &self,
        modules: &[Emitted<'_>],
        read_at: SystemTime,
    ) -> Result<Vec<PathBuf>, Error> {
        // Modules of two builds with other checks must not end up side by side.
        let _lock = self.cache().lock("output")?;
        self.system().write(modules, read_at)
    }
}

impl System {
    /// The FlatCurry that the system would go on loading for `module`, although `spec` has changed
    /// since it was written.
    pub fn outdated(
        &self,
        root: &Path,
        module: &str,
        source: &Path,
        spec: &Path,
    ) -> Option<PathBuf> {
        self.launcher.as_ref()?;
        let path = self.output(root, &stem(module, source), "fcy");
        let written = modified(&path)?;
        (modified(source)? <= written && written < modified(spec)?).then_some(path)
    }

    pub(crate) fn write(
        &self,
        modules: &[Emitted<'_>],
        read_at: SystemTime,
    ) -> Result<Vec<PathBuf>, Error> {
        if self.launcher.is_some() {
            self.compile_libraries_of(modules)?;
        }
        let roots: HashMap<_, _> = modules.iter().map(|it| (it.compiled.name(), it.root)).collect();
        let mut paths = Vec::new();
        for emitted in modules {
            let name = &*stem(emitted.compiled.name(), emitted.source);
            let contents = self.output_files(emitted)?;
            let files: Vec<_> = contents
                .iter()
                .map(|(kind, text)| (self.output(emitted.root, name, kind), text))
                .collect();
            if self.launcher.is_some() {
                let imports = emitted.compiled.imports.iter();
                let newest_import = imports.filter_map(|it| self.interface_time(it.name(), &roots));
                self.make_stick(emitted, &files, newest_import.max(), read_at)?;
            } else {
                for (path, text) in files.iter().filter(|(path, text)| !holds(path, text)) {
                    write_atomically(path, text)?;
                }
            }
            paths.extend(files.into_iter().map(|(path, _)| path));
        }
        Ok(paths)
    }

    /// The interface is last: a build that is killed before it leaves a module to compile anew.
    pub(crate) fn output_files(&self, emitted: &Emitted<'_>) -> Result<Vec<OutputFile>, Error> {
        let mut contents = Vec::new();
        let module = match self.backend {
            Backend::Pakcs => binding_optimiser::shielded(emitted.module),
            _ => Cow::Borrowed(emitted.module),
        };
        let tafcy = self.wants_tafcy.then_some(("tafcy", Some(Format::Annotated)));
        for (kind, format) in FLAT.into_iter().chain(tafcy) {
            let text = flatcurry_parse::write(&module, format.unwrap_or(self.plain_format));
            let path = self.output(emitted.root, emitted.compiled.name(), kind);
            let text = text.map_err(|cause| Error::io("write", &path)(io::Error::other(cause)))?;
            contents.push((kind, text.into_bytes()));
        }
        if self.launcher.is_some() {
            contents.push(("acy", emitted.compiled.output.abstract_curry.clone()));
            contents.push((INTERFACE, emitted.compiled.interface().to_vec()));
        }
        Ok(contents)
    }

    fn make_stick(
        &self,
        emitted: &Emitted<'_>,
        files: &[(PathBuf, &Vec<u8>)],
        newest_import: Option<SystemTime>,
        read_at: SystemTime,
    ) -> Result<(), Error> {
        let (root, name) = (emitted.root, &*stem(emitted.compiled.name(), emitted.source));
        let sources = [emitted.source].into_iter().chain(emitted.spec);
        if let Some(source) = sources.clone().find(|it| modified(it) > Some(read_at)) {
            return Err(Error::SourceTooNew { path: source.into(), system: self.backend.title() });
        }
        let edited = sources.filter_map(modified).max();
        let needed = edited.max(newest_import);
        if files.iter().all(|(path, text)| modified(path) >= needed && holds(path, text)) {
            return Ok(());
        }
        remove(&self.output(root, name, INTERFACE))?;
        for translation in self.translations(root, name) {
            remove(&translation)?;
        }
        // Dated before the source was read, the files are older than any edit that they lack.
        let date = newest_import.map_or(read_at, |import| import.max(read_at));
        for (path, text) in files {
            write_atomically(path, text)?;
            let file = File::options().write(true).open(path);
            file.and_then(|it| it.set_modified(date)).map_err(Error::io("date", path))?;
        }
        Ok(())
    }

    /// What the system makes of FlatCurry. PAKCS compares times in whole seconds, and KiCS2 does
    /// not look at the time of the FlatCurry at all, so these have to go.
    fn translations(&self, root: &Path, module: &str) -> Vec<PathBuf> {
        match self.backend {
            Backend::Embedded => Vec::new(),
            Backend::Pakcs => ["pl", "po"].map(|kind| self.output(root, module, kind)).into(),
            Backend::Kics2 => {
                let (above, last) = module.split_at(module.rfind('.').map_or(0, |dot| dot + 1));
                let renamed = |prefix| self.output(root, &format!("{above}{prefix}{last}"), "hs");
                ["Curry_", "Curry_Trace_"].map(renamed).into()
            }
        }
    }

    fn interface_time(&self, module: &str, roots: &HashMap<&str, &Path>) -> Option<SystemTime> {
        let time = |root: &Path| modified(&self.output(root, module, INTERFACE));
        match roots.get(module) {
            Some(root) => time(root),
            None => self.library.folders().iter().find_map(|root| time(root)),
        }
    }

    fn output(&self, root: &Path, module: &str, kind: &str) -> PathBuf {
        root.join(&self.output_folder).join(module_path(module, kind))
    }
}

/// The module's name, unless its file has another. A system loads by the name of the file, so
/// `old.curry` with `module Main` must not replace what is built from `Main.curry`.
fn stem(module: &str, source: &Path) -> String {
    match source.file_stem().unwrap_or_default().to_string_lossy() {
        file if module.rsplit('.').next() == Some(&file) => module.into(),
        file => file.replace('.', "_"),
    }
}

fn holds(path: &Path, content: &[u8]) -> bool {
    fs::read(path).is_ok_and(|old| old == content)
}

fn modified(path: &Path) -> Option<SystemTime> {
    fs::metadata(path).and_then(|about| about.modified()).ok()
}

fn remove(path: &Path) -> Result<(), Error> {
    match fs::remove_file(path) {
        Err(cause) if cause.kind() != io::ErrorKind::NotFound => {
            Err(Error::io("remove", path)(cause))
        }
        _ => Ok(()),
    }
}
