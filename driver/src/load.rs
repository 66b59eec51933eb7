//! Reads the modules that the user names, and sorts them into projects.

mod loader;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::files::{Files, identity};
use crate::package::Package;
use crate::project::SourceFile;
use crate::targets::{self, SearchPath};
use crate::{Diagnostic, Error, Project, Session};
use loader::Loader;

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
            let name = file.module_name();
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

/// A link to a file is a module of its own, with the imports that stand beside the link.
fn location(file: &Path) -> PathBuf {
    identity(file.parent().unwrap_or(file)).join(file.file_name().unwrap_or_default())
}
