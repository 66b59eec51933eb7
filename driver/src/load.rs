//! Reads the modules that the user names, and sorts them into projects.

mod edits;
mod files;
mod loader;
mod package;
mod search;
mod targets;
mod testsuite;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::paths::{identity, location};
use crate::source::SourceFile;
use crate::{Diagnostic, Error, Project, Report, Session};
pub(crate) use files::Files;
use loader::Loader;
use search::SearchPath;

/// All that was read for one command.
pub struct Inputs {
    /// One for each hierarchy of modules, since two may use the same name.
    projects: Vec<Project>,
    /// Why something that was asked for is in no project.
    errors: Vec<Diagnostic>,
    files: Files,
}

impl Session {
    /// A target is a module name, a file or a folder. No target means the current package.
    pub fn load(&self, targets: &[PathBuf]) -> Result<Inputs, Error> {
        self.load_unsaved(targets, &[])
    }

    /// As [`Session::load`], with the text of an editor's buffer in place of each file in `unsaved`.
    /// Such a file need not exist.
    #[doc(hidden)]
    pub fn load_unsaved(
        &self,
        targets: &[PathBuf],
        unsaved: &[(&Path, &str)],
    ) -> Result<Inputs, Error> {
        let (mut files, mut errors, read_at) =
            (Files::with(unsaved), Vec::new(), SystemTime::now());
        let found = match targets {
            [] => vec![targets::of_package(&mut files)],
            _ => targets.iter().map(|it| targets::expand(it, self, &mut files)).collect(),
        };
        let mut paths: Vec<_> = keep_errors(found, &mut errors).concat();
        let mut seen = BTreeSet::new();
        paths.retain(|path| seen.insert(location(path)));
        let sources = keep_errors(paths.iter().map(|path| files.read(path)), &mut errors);

        let mut projects = Vec::new();
        for loader in self.loaders(sources, &mut files)? {
            projects.extend(loader.finish(read_at, &mut errors)?);
        }
        let mut said = BTreeSet::new();
        errors.retain(|error| said.insert(error.to_string()));
        Ok(Inputs { projects, errors, files })
    }

    /// One module, by its name or its path, with its imports.
    pub fn project(&self, target: &Path) -> Result<Project, Error> {
        let mut files = Files::default();
        let paths = targets::expand(target, self, &mut files)?;
        if paths.len() > 1 {
            let message = format!("{} holds {} modules", target.display(), paths.len());
            return Err(Diagnostic::error(message).hint("name one of them").into());
        }
        let Inputs { mut projects, errors, .. } = self.load(&paths)?;
        if_faultless(projects.pop(), errors)
    }

    /// Modules that are in no file, by name and text. A text may import the texts before it.
    pub fn project_of_texts(&self, texts: &[(&str, &str)]) -> Result<Project, Error> {
        let mut loader = Loader::new(self.compiler(), SearchPath::default(), false);
        for (name, text) in texts {
            let file =
                SourceFile::decode(&kics2_bridge::module_path(name, "curry"), text.as_bytes())?;
            loader.add_target((*name).into(), file, PathBuf::new(), &mut Files::default())?;
        }
        let mut errors = Vec::new();
        let project = loader.finish(SystemTime::now(), &mut errors)?;
        if_faultless(project, errors)
    }

    /// Sources share a loader, and so a project, if their imports are looked for in the same places.
    fn loaders(
        &self,
        sources: Vec<SourceFile>,
        files: &mut Files,
    ) -> Result<Vec<Loader<'_>>, Error> {
        let mut loaders: Vec<Loader<'_>> = Vec::new();
        let mut searches = BTreeMap::new();
        for file in sources {
            let name = file.module_name();
            let root = targets::root_of(&file.path, &name);
            let search = searches
                .entry(identity(&root))
                .or_insert_with(|| SearchPath::new(&root, self, files));
            // A file that an import of its name would not find shares no project.
            let found = search::find(&name, &search.folders, files);
            let is_shared = found.is_some_and(|(_, it)| location(&it) == location(&file.path));
            let index =
                loaders.iter().position(|it| is_shared && it.is_shared && it.search == *search);
            let index = index.unwrap_or_else(|| {
                loaders.push(Loader::new(self.compiler(), search.clone(), is_shared));
                loaders.len() - 1
            });
            loaders[index].add_target(name, file, root, files)?;
        }
        Ok(loaders)
    }
}

impl Inputs {
    /// Does `work`, such as [`Session::check`], on each project. Returns the reports as one, and
    /// the errors of loading and of `work`. A broken module hides only itself and its importers:
    /// `work` is tried again without them.
    pub fn gather(
        &self,
        mut work: impl FnMut(&Project) -> Result<Report, Error>,
    ) -> (Report, Vec<Error>) {
        let (mut report, mut errors) = (Report::default(), Vec::new());
        if !self.errors.is_empty() {
            errors.push(Error::Input(self.errors.clone()));
        }
        let mut pending: Vec<_> = self.projects.iter().rev().cloned().collect();
        while let Some(project) = pending.pop() {
            match work(&project) {
                Ok(found) => report.merge(found),
                Err(error) => {
                    pending.extend(project.without(&error.diagnostics()));
                    errors.push(error);
                }
            }
        }
        (report, errors)
    }

    /// Whether loading again could give something else. It is cheap enough to poll.
    pub fn have_changed(&self) -> bool {
        self.files.have_changed()
    }
}

fn if_faultless(project: Option<Project>, errors: Vec<Diagnostic>) -> Result<Project, Error> {
    match project {
        Some(project) if errors.is_empty() => Ok(project),
        _ => Err(Error::Input(errors)),
    }
}

fn keep_errors<T>(
    results: impl IntoIterator<Item = Result<T, Diagnostic>>,
    errors: &mut Vec<Diagnostic>,
) -> Vec<T> {
    results.into_iter().filter_map(|it| it.map_err(|error| errors.push(error)).ok()).collect()
}
