//! Follows imports, to collect one project.

mod quotations;

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::SystemTime;

use kics2_bridge::{Compiler, Key, KeyBuilder, Library};

use super::Files;
use super::search::{SearchPath, find};
use super::targets::SPEC_SUFFIX;
use crate::compile::SET_FUNCTIONS;
use crate::paths::shown;
use crate::source::{SourceFile, SourceModule};
use crate::{Diagnostic, Error, Place, Project};

const ELSEWHERE: &str = "name its folder with `-i` or in CURRYPATH, or add its package to the \
                         dependencies in package.json";

pub(super) struct Loader<'a> {
    compiler: &'a Compiler,
    pub(super) search: SearchPath,
    /// Further targets may join it.
    pub(super) is_shared: bool,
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
    pub(super) fn new(compiler: &'a Compiler, search: SearchPath, is_shared: bool) -> Loader<'a> {
        Loader {
            compiler,
            search,
            is_shared,
            modules: Vec::new(),
            targets: Vec::new(),
            loaded: BTreeMap::new(),
            importers: Vec::new(),
            library_imports: BTreeSet::new(),
            errors: Vec::new(),
        }
    }

    pub(super) fn add_target(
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
        if self.loaded[&name] {
            self.targets.push(name);
        }
        Ok(())
    }

    fn add(
        &mut self,
        name: &str,
        mut file: SourceFile,
        root: PathBuf,
        files: &mut Files,
    ) -> Result<(), Error> {
        let errors = self.errors.len();
        let mut spec = self.spec_of(&file, files);
        let options = file.source.header().options.unwrap_or_default();
        for part in std::iter::once(&mut file).chain(&mut spec) {
            self.errors.extend(quotations::translate(part, &options, files));
        }
        self.importers.push(name.into());
        let imports = self.imports(name, &file, spec.as_ref(), files)?;
        self.importers.pop();

        let is_whole = self.errors.len() == errors && imports.iter().all(|it| self.loaded[it]);
        self.loaded.insert(name.into(), is_whole);
        if is_whole {
            self.modules.push(Arc::new(SourceModule {
                name: name.into(),
                is_dependency: self.search.package.dependencies.contains(&root),
                volatile: file.source.header().other_preprocessor.map(|_| SystemTime::now()),
                file,
                spec,
                options,
                root,
                imports,
            }));
        }
        Ok(())
    }

    fn spec_of(&mut self, file: &SourceFile, files: &mut Files) -> Option<SourceFile> {
        // A text that is in no file has nothing beside it.
        self.search.folders.first()?;
        let mut stem = file.path.with_extension("").into_os_string();
        stem.push(SPEC_SUFFIX);
        let path = files.source(stem.as_ref())?;
        files.read(&path).map_err(|error| self.errors.push(error)).ok()
    }

    /// Loads the imports of the module `name`, and returns those that are the user's.
    fn imports(
        &mut self,
        name: &str,
        file: &SourceFile,
        spec: Option<&SourceFile>,
        files: &mut Files,
    ) -> Result<Vec<String>, Error> {
        let mut imports = Vec::new();
        for (is_spec, part) in std::iter::once((false, file)).chain(spec.map(|it| (true, it))) {
            for import in part.source.header_with(&self.compiler.system().defines()).imports {
                let is_specified = is_spec && import.module == name;
                if !is_specified
                    && !imports.contains(&import.module)
                    && self.import(&import.module, part.place(import.span), files)?
                {
                    imports.push(import.module);
                }
            }
        }
        if let Some(package) = self.package_of_set_functions(file, spec, files)?
            && !imports.iter().chain(&self.importers).any(|it| it == package)
            && self.import(package, file.start(), files)?
        {
            imports.push(package.into());
        }
        Ok(imports)
    }

    /// Older systems have set functions in a package, not in their library. Returns its module if
    /// it is installed and the checks of `file` may import it.
    fn package_of_set_functions(
        &self,
        file: &SourceFile,
        spec: Option<&SourceFile>,
        files: &mut Files,
    ) -> Result<Option<&'static str>, Error> {
        for name in SET_FUNCTIONS {
            if self.compiler.library_source(name)?.is_some() {
                return Ok(None);
            }
        }
        let mut texts = std::iter::once(file).chain(spec).map(|it| &it.text);
        let may_need = texts
            .any(|text| ["'spec", "'default", "DET"].iter().any(|it| text.contains(it)))
            || file.source.header().options.is_some_and(|options| options.encapsulate);
        let folders = [&self.search.folders, &self.search.package.dependencies];
        let mut is_installed = |name| folders.iter().any(|it| find(name, it, files).is_some());
        Ok(SET_FUNCTIONS.into_iter().find(|&name| may_need && is_installed(name)))
    }

    /// Loads `name` if it is a module of the user's, and returns whether it is.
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
        let is_in_library = self.compiler.library_source(name)?.is_some();
        let Some((root, path)) = self.source_of(name, is_in_library, files) else {
            if is_in_library {
                self.library_imports.insert(name.into());
            } else {
                self.errors.push(self.not_found(name, at, files));
            }
            return Ok(false);
        };
        let error = match files.read(&path) {
            Ok(file) if file.module_name() == name => {
                return self.add(name, file, root, files).map(|()| true);
            }
            Ok(file) => {
                let (path, other) = (shown(&path), file.module_name());
                Diagnostic::error(format!("{path} holds the module `{other}`, not `{name}`"))
                    .at(at)
                    .hint(format!("start that file with `module {name} where`"))
            }
            Err(error) => error,
        };
        self.errors.push(error);
        Ok(false)
    }

    /// The root and the file of the module `name`, unless it is to come from the library.
    fn source_of(
        &self,
        name: &str,
        is_in_library: bool,
        files: &mut Files,
    ) -> Option<(PathBuf, PathBuf)> {
        if name == "Prelude" {
            return None;
        }
        let own = find(name, &self.search.folders, files);
        // An installed system looks in its library last. The embedded library stands in for the
        // packages that are written for the internals of another system.
        let is_embedded = self.compiler.system().launcher.is_none();
        if own.is_some() || (is_in_library && is_embedded && !quotations::STAND_INS.contains(&name))
        {
            return own;
        }
        find(name, &self.search.package.dependencies, files)
    }

    fn not_found(&self, name: &str, at: Place, files: &mut Files) -> Diagnostic {
        let error = Diagnostic::error(format!("cannot find the module `{name}`"))
            .at(at)
            .note(format!("looked in the system's library and in: {}", self.search.describe()));
        // Before version 3 the library was flat, with `List` for `Data.List`.
        let is_moved = |it: &&str| it.rsplit_once('.').is_some_and(|(_, last)| last == name);
        let error = match Library::embedded_modules().find(is_moved) {
            Some(moved) => error.hint(format!("did you mean `{moved}`?")),
            None => {
                let library = Library::embedded_modules().map(String::from);
                error.did_you_mean(name, library.chain(self.search.neighbours(name, files)))
            }
        };
        let is_suggested = !error.hints.is_empty();
        let explained = self.search.package.explain(error.clone());
        if is_suggested || explained != error { explained } else { error.hint(ELSEWHERE) }
    }

    pub(super) fn finish(
        mut self,
        read_at: SystemTime,
        errors: &mut Vec<Diagnostic>,
    ) -> Result<Option<Project>, Error> {
        errors.append(&mut self.errors);
        let library_key = self.library_key()?;
        if self.targets.is_empty() {
            return Ok(None);
        }
        Ok(Some(Project { modules: self.modules, targets: self.targets, library_key, read_at }))
    }

    /// Of the library modules that the sources or their checks may import, directly or not.
    fn library_key(&self) -> Result<Key, Error> {
        let mut wanted: Vec<_> = self.library_imports.iter().cloned().collect();
        wanted.extend(SET_FUNCTIONS.into_iter().chain(["Prelude"]).map(String::from));
        let (mut key, mut seen) = (KeyBuilder::default(), BTreeSet::new());
        while let Some(name) = wanted.pop() {
            if seen.insert(name.clone())
                && let Some(text) = self.compiler.library_source(&name)?
            {
                key.part(&name).part(&*text);
                wanted.extend(self.compiler.system().imports(&name, &text));
            }
        }
        Ok(key.finish())
    }
}
