//! Curry packages: where the modules of a package and of its installed dependencies are.
//!
//! A proof about another version of a dependency than the Curry system loads is worth nothing. So
//! the answer of the package manager, `cypm`, is taken where there is one, and else its rules.

mod config_module;
mod manager;
mod manifest;
mod resolve;
mod version;

use std::path::{Path, PathBuf};

use super::Files;
use crate::paths::identity;
use crate::{Diagnostic, Session};
use manager::Manager;
pub(super) use manifest::Manifest;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Package {
    pub(super) sources: Vec<PathBuf>,
    /// The source folders of the dependencies, direct or not.
    pub(super) dependencies: Vec<PathBuf>,
    problems: Vec<Problem>,
}

/// Why some folders are not known. It is only an error if a module turns out to be missing.
#[derive(Clone, Debug, PartialEq)]
enum Problem {
    Unreadable(Diagnostic),
    /// A package and the constraint on it.
    NotInstalled(String),
    /// Why no installed version of a package will do.
    Conflict(String),
}

impl Package {
    /// The nearest package above `folder`, or else the home package.
    pub(super) fn around(folder: &Path, session: &Session, files: &mut Files) -> Package {
        let manager = Manager::of(session.system(), files);
        let may_run = session.settings.runs_package_manager;
        let (current, folder) = (identity(Path::new("")), identity(folder));
        let mut above = folder.ancestors().map(|it| it.strip_prefix(&current).unwrap_or(it));
        let mut problems = Vec::new();
        if let Some(root) = above.find(|it| Manifest::is_in(it, files)) {
            match Package::at(root, &manager, may_run, files) {
                Ok(package) if package.is_curry(&folder, files) => return package,
                Ok(_) => {}
                Err(error) => problems.push(Problem::Unreadable(error)),
            }
        }
        let mut package = Package { problems, ..Package::default() };
        match manager.home_package(files).map(|home| Package::at(&home, &manager, may_run, files)) {
            Some(Ok(home)) => {
                package.dependencies = [home.sources, home.dependencies].concat();
                package.problems.extend(home.problems);
            }
            Some(Err(error)) => package.problems.push(Problem::Unreadable(error)),
            None => {}
        }
        package
    }

    /// With `may_run`, the package manager is run if it has stored no answer.
    fn at(
        folder: &Path,
        manager: &Manager<'_>,
        may_run: bool,
        files: &mut Files,
    ) -> Result<Package, Diagnostic> {
        let manifest = Manifest::read(folder, files)?;
        let mut package = Package { sources: manifest.sources(folder), ..Package::default() };

        let stored = manager.stored_path(folder, files);
        let mut answer = stored.and_then(|path| package.dependencies_in(&path, folder, files));
        if answer.is_none() && may_run {
            let computed = manager.computed_path(folder);
            answer = computed.and_then(|path| package.dependencies_in(&path, folder, files));
        }
        match answer {
            Some(dependencies) => package.dependencies = dependencies,
            None => package.resolve(folder, &manifest, manager, files),
        }
        let load_path = [&package.sources[..], &package.dependencies].concat();
        config_module::supply(folder, &manifest, &load_path, &manager.executables, files);
        Ok(package)
    }

    /// What follows the package's own sources in the package manager's `load_path`. There is no
    /// such thing if the package has been moved or cleaned since.
    fn dependencies_in(
        &self,
        load_path: &[PathBuf],
        folder: &Path,
        files: &mut Files,
    ) -> Option<Vec<PathBuf>> {
        let (own, dependencies) = load_path.split_at_checked(self.sources.len())?;
        let root = identity(folder);
        let respell =
            |it: &PathBuf| it.strip_prefix(&root).map_or(it.clone(), |it| folder.join(it));
        let has_moved = !own.iter().map(respell).eq(self.sources.iter().cloned());
        let dependencies: Vec<_> = dependencies.iter().map(respell).collect();
        // A package need not have each of its source folders.
        let is_cleaned = dependencies.iter().any(|it| !files.is_folder(it.parent().unwrap_or(it)));
        if has_moved || is_cleaned { None } else { Some(dependencies) }
    }

    fn resolve(
        &mut self,
        folder: &Path,
        manifest: &Manifest,
        manager: &Manager<'_>,
        files: &mut Files,
    ) {
        let (chosen, problems) = resolve::resolve(manifest, &mut manager.installed(folder, files));
        self.problems = problems;
        for candidate in chosen {
            if let Ok(manifest) = &candidate.manifest {
                self.dependencies.extend(manifest.sources(&candidate.folder));
                // Only the main package has a load path.
                config_module::supply(
                    &candidate.folder,
                    manifest,
                    &[],
                    &manager.executables,
                    files,
                );
            }
        }
    }

    /// Other languages have a `package.json` too. `folder` is where a Curry source is.
    fn is_curry(&self, folder: &Path, files: &mut Files) -> bool {
        self.sources.iter().any(|source| folder.starts_with(identity(source)))
            || !self.dependencies.is_empty()
            || self.problems.iter().any(|it| !matches!(it, Problem::NotInstalled(_)))
            || self.sources.iter().any(|it| files.sources_below(it).is_ok_and(|it| !it.is_empty()))
    }

    /// Adds to `error`, which says that a module is missing, what may be the cause. A manifest that
    /// cannot be read takes its place.
    pub(super) fn explain(&self, mut error: Diagnostic) -> Diagnostic {
        let mut not_installed = Vec::new();
        for problem in &self.problems {
            match problem {
                Problem::Unreadable(cause) => {
                    let mut cause = Diagnostic { hints: error.hints, ..cause.clone() };
                    let consequence = format!("so curry-pact {}", error.message);
                    match error.place {
                        Some(import) => cause.related.push((import, consequence)),
                        None => cause.notes.push(consequence),
                    }
                    return cause;
                }
                Problem::NotInstalled(package) => not_installed.push(&**package),
                Problem::Conflict(cause) => error.notes.push(cause.clone()),
            }
        }
        if !not_installed.is_empty() {
            let packages = not_installed.join("; ");
            error.notes.push(format!("these dependencies are not installed: {packages}"));
        }
        if !self.problems.is_empty() {
            error.hints.push("run `cypm install` in the package".into());
        }
        error
    }
}
