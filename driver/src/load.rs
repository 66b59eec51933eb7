//! Reads the modules that the user names, and those that they import.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use kics2_bridge::{Header, KeyBuilder, Library, System};

use crate::files::{Files, identity, shown};
use crate::package::Package;
use crate::project::{SourceFile, SourceModule};
use crate::targets::{self, SPEC_SUFFIX, SearchPath};
use crate::{Diagnostic, Error, Place, Project, Session};

/// The names that set functions have had, newest first. Checks may import them.
pub(crate) const SET_FUNCTIONS: [&str; 2] = ["Control.Search.SetFunctions", "Control.SetFunctions"];

/// All that was read for one command.
#[non_exhaustive]
pub struct Inputs {
    /// One for each hierarchy of modules, since two may use the same name.
    pub projects: Vec<Project>,
    /// Why something that was asked for is in no project.
    pub errors: Vec<Diagnostic>,
    files: Files,
}

impl Inputs {
    /// Whether loading again could give something else. It reads no source.
    pub fn have_changed(&self) -> bool {
        self.files.have_changed()
    }
}

impl Session {
    /// A target is a module name, a file or a folder. No target means the current package.
    pub fn load(&self, targets: &[PathBuf]) -> Result<Inputs, Error> {
        let (mut files, mut errors, mut paths) = (Files::default(), Vec::new(), Vec::new());
        let (extra, read_at) = (&self.settings.search_path, SystemTime::now());
        let mut found: Vec<_> =
            targets.iter().map(|it| targets::expand(it, extra, &mut files)).collect();
        found.extend(targets.is_empty().then(|| targets::of_package(&mut files)));
        for found in found {
            found.map_or_else(|error| errors.push(error), |found| paths.extend(found));
        }

        let mut loaders: Vec<Loader<'_>> = Vec::new();
        let mut searches = BTreeMap::new();
        let mut seen = BTreeSet::new();
        for path in paths.iter().filter(|path| seen.insert(location(path))) {
            let file = match SourceFile::read(path, &mut files) {
                Ok(file) => file,
                Err(error) => {
                    errors.push(error);
                    continue;
                }
            };
            let name = name_of(&file);
            let root = targets::root_of(path, &name);
            let search = searches
                .entry(identity(&root))
                .or_insert_with(|| SearchPath::new(&root, extra, &mut files));
            // A file that an import of its name would not find shares no project.
            let found = targets::find(&name, &search.folders, &mut files);
            let is_shared = found.is_some_and(|(_, found)| location(&found) == location(path));
            let index =
                loaders.iter().position(|it| is_shared && it.is_shared && it.search == *search);
            let index = index.unwrap_or_else(|| {
                loaders.push(Loader::new(self.system(), search.clone(), is_shared));
                loaders.len() - 1
            });
            loaders[index].add_target(name, file, root, &mut files)?;
        }
        let mut projects = Vec::new();
        for loader in loaders {
            projects.extend(loader.finish(read_at, &mut errors)?);
        }
        let mut said = BTreeSet::new();
        errors.retain(|error| said.insert(error.to_string()));
        Ok(Inputs { projects, errors, files })
    }

    /// One module, by its name or its path, with its imports.
    pub fn project(&self, target: &Path) -> Result<Project, Error> {
        let mut files = Files::default();
        let paths = targets::expand(target, &self.settings.search_path, &mut files)?;
        if paths.len() > 1 {
            let message = format!("{} holds {} modules", target.display(), paths.len());
            return Err(Diagnostic::error(message).hint("name one of them").into());
        }
        let Inputs { mut projects, errors, .. } = self.load(&paths)?;
        projects.pop().filter(|_| errors.is_empty()).ok_or(Error::Input(errors))
    }

    /// Modules that are in no file, by name and text. A text may import the texts before it.
    pub fn project_of_texts(&self, texts: &[(&str, &str)]) -> Result<Project, Error> {
        let search = SearchPath { folders: Vec::new(), package: Package::default() };
        let mut loader = Loader::new(self.system(), search, false);
        for (name, text) in texts {
            let file =
                SourceFile::decode(&kics2_bridge::module_path(name, "curry"), text.as_bytes())?;
            loader.add_target((*name).into(), file, PathBuf::new(), &mut Files::default())?;
        }
        let mut errors = Vec::new();
        let project = loader.finish(SystemTime::now(), &mut errors)?;
        project.filter(|_| errors.is_empty()).ok_or(Error::Input(errors))
    }
}

/// Collects one project.
struct Loader<'a> {
    system: &'a System,
    search: SearchPath,
    is_shared: bool,
    modules: Vec<Arc<SourceModule>>,
    targets: Vec<String>,
    /// Whether each module that was met is whole, with all its imports.
    loaded: BTreeMap<String, bool>,
    /// The modules whose imports are being loaded, outermost first.
    importers: Vec<String>,
    library_imports: BTreeSet<String>,
    errors: Vec<Diagnostic>,
}

impl<'a> Loader<'a> {
    fn new(system: &'a System, search: SearchPath, is_shared: bool) -> Loader<'a> {
        let (modules, targets, loaded, importers, library_imports, errors) = Default::default();
        Loader {
            system,
            search,
            is_shared,
            modules,
            targets,
            loaded,
            importers,
            library_imports,
            errors,
        }
    }

    fn add_target(
        &mut self,
        name: String,
        file: SourceFile,
        root: PathBuf,
        files: &mut Files,
    ) -> Result<(), Error> {
        if name == "Prelude" {
            let message = "the Prelude belongs to the Curry system, and cannot be replaced";
            self.errors.push(Diagnostic::error(message).at(file.start()));
            return Ok(());
        }
        if !self.loaded.contains_key(&name) {
            self.add(&name, file, root, files)?;
        }
        self.targets.extend(self.loaded[&name].then_some(name));
        Ok(())
    }

    fn add(
        &mut self,
        name: &str,
        file: SourceFile,
        root: PathBuf,
        files: &mut Files,
    ) -> Result<(), Error> {
        let errors = self.errors.len();
        let mut spec_stem = file.path.with_extension("").into_os_string();
        spec_stem.push(SPEC_SUFFIX);
        let spec =
            (!self.search.folders.is_empty()).then(|| files.source(spec_stem.as_ref())).flatten();
        let spec = spec.and_then(|path| {
            SourceFile::read(&path, files).map_err(|it| self.errors.push(it)).ok()
        });

        self.importers.push(name.into());
        let mut imports = Vec::new();
        for (is_spec, part) in
            std::iter::once((false, &file)).chain(spec.iter().map(|it| (true, it)))
        {
            for import in part.source.header_with(&self.system.defines()).imports {
                if !(is_spec && import.module == name) && !imports.contains(&import.module) {
                    let is_ours = self.import(&import.module, part.place(import.span), files)?;
                    imports.extend(is_ours.then_some(import.module));
                }
            }
        }
        self.importers.pop();

        let is_whole = self.errors.len() == errors && imports.iter().all(|it| self.loaded[it]);
        self.loaded.insert(name.into(), is_whole);
        if is_whole {
            let is_dependency = self.search.package.dependencies.contains(&root);
            let volatile = file.source.header().other_preprocessor.map(|_| SystemTime::now());
            let module = SourceModule {
                name: name.into(),
                file,
                spec,
                root,
                imports,
                is_dependency,
                volatile,
            };
            self.modules.push(module.into());
        }
        Ok(())
    }

    /// Whether `name` is a module of the user's.
    fn import(&mut self, name: &str, at: Place, files: &mut Files) -> Result<bool, Error> {
        if let Some(start) = self.importers.iter().position(|importer| importer == name) {
            let cycle = self.importers[start..].join(" imports ");
            let error = Diagnostic::error(format!("the import of `{name}` closes a cycle"));
            self.errors.push(error.at(at).note(format!("{cycle} imports {name}")));
            return Ok(false);
        }
        if self.loaded.contains_key(name) {
            return Ok(true);
        }
        let local = targets::find(name, &self.search.folders, files).filter(|_| name != "Prelude");
        if local.is_none() && self.system.library.source(name)?.is_some() {
            self.library_imports.insert(name.into());
            return Ok(false);
        }
        let found = local.or_else(|| targets::find(name, &self.search.package.dependencies, files));
        let Some((root, path)) = found else {
            self.errors.push(self.not_found(name, files).at(at));
            return Ok(false);
        };
        match SourceFile::read(&path, files) {
            Ok(file) if name_of(&file) == name => self.add(name, file, root, files)?,
            Ok(file) => {
                let message =
                    format!("{} holds the module `{}`, not `{name}`", shown(&path), name_of(&file));
                let hint = format!("start that file with `module {name} where`");
                self.errors.push(Diagnostic::error(message).at(at).hint(hint));
                return Ok(false);
            }
            Err(error) => {
                self.errors.push(error);
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn not_found(&self, name: &str, files: &mut Files) -> Diagnostic {
        let mut known = self.search.neighbours(name, files);
        known.extend(Library::embedded_modules().map(String::from));
        let error = Diagnostic::error(format!("cannot find the module `{name}`"))
            .note(format!("looked in the system's library and in: {}", self.search.describe()))
            .did_you_mean(name, known);
        match &self.search.package.not_installed[..] {
            [] if !error.hints.is_empty() => error,
            [] => error.hint("name its folder with `-i`, or in CURRYPATH"),
            missing => error
                .note(format!("these dependencies are not installed: {}", missing.join("; ")))
                .hint("run `cypm install` in the package"),
        }
    }

    fn finish(
        mut self,
        read_at: SystemTime,
        errors: &mut Vec<Diagnostic>,
    ) -> Result<Option<Project>, Error> {
        errors.append(&mut self.errors);
        let mut library_key = KeyBuilder::default();
        let mut wanted: Vec<_> = self.library_imports.into_iter().collect();
        wanted.push("Prelude".into());
        wanted.extend(SET_FUNCTIONS.map(String::from));
        let mut seen = BTreeSet::new();
        while let Some(name) = wanted.pop() {
            let Some(text) =
                self.system.library.source(&name)?.filter(|_| seen.insert(name.clone()))
            else {
                continue;
            };
            library_key.part(&name).part(&*text);
            wanted.extend(Header::of(&text).imports);
        }
        let (modules, targets) = (self.modules, self.targets);
        Ok((!targets.is_empty()).then(|| Project {
            modules,
            targets,
            library_key: library_key.finish(),
            read_at,
        }))
    }
}

/// A module with no header has the name of its file.
fn name_of(file: &SourceFile) -> String {
    file.source.header().name.unwrap_or_else(|| {
        let stem = file.path.file_stem().unwrap_or_default().to_string_lossy();
        stem.replace(|c: char| c == '.' || c.is_control(), "_")
    })
}

/// A link to a file is a module of its own, with the imports that stand beside the link.
fn location(file: &Path) -> PathBuf {
    identity(file.parent().unwrap_or(file)).join(file.file_name().unwrap_or_default())
}
