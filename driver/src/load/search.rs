//! From module names to where they are.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::Files;
use super::package::Package;
use crate::Session;
use crate::paths::{identity, is_source, shown, tidy};

/// Where the imports of a project are looked for.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct SearchPath {
    /// These come before the system's library and the package's dependencies.
    pub(super) folders: Vec<PathBuf>,
    pub(super) package: Package,
}

impl SearchPath {
    /// For the modules in the hierarchy at `root`.
    pub(super) fn new(root: &Path, session: &Session, files: &mut Files) -> SearchPath {
        let package = Package::around(root, session, files);
        let is_root = |folder: &PathBuf| identity(folder) == identity(root);
        let mut folders = package.sources.clone();
        if !folders.iter().any(is_root) {
            folders.insert(0, root.into());
        }
        // A Curry system puts its own library on CURRYPATH when it calls a tool.
        let is_library = |folder: &PathBuf| folder.join("Prelude.curry").is_file();
        // It puts the package's dependencies there too.
        let dependencies: BTreeSet<_> =
            package.dependencies.iter().map(|it| identity(it)).collect();
        let extra = session.settings.search_path.iter().map(|folder| tidy(folder));
        folders.extend(extra.filter(|it| !is_library(it) && !dependencies.contains(&identity(it))));
        folders.push(PathBuf::new());
        let mut seen = BTreeSet::new();
        folders.retain(|folder| seen.insert(identity(folder)));
        SearchPath { folders, package }
    }

    /// The modules that stand where `name` would, to suggest one of them.
    pub(super) fn neighbours(&self, name: &str, files: &mut Files) -> Vec<String> {
        let prefix = name.rfind('.').map_or("", |dot| &name[..=dot]);
        let folders = self.folders.iter().chain(&self.package.dependencies);
        folders
            .flat_map(|root| files.list(&root.join(prefix.replace('.', "/"))).unwrap_or_default())
            .filter(|path| is_source(path))
            .filter_map(|path| Some(format!("{prefix}{}", path.file_stem()?.to_str()?)))
            .collect()
    }

    pub(super) fn describe(&self) -> String {
        let folders = self.folders.iter().chain(&self.package.dependencies);
        folders.map(|folder| shown(folder)).collect::<Vec<_>>().join(", ")
    }
}

/// The root and the file of the module `name`.
pub(super) fn find(name: &str, roots: &[PathBuf], files: &mut Files) -> Option<(PathBuf, PathBuf)> {
    let stem = name.replace('.', "/");
    roots.iter().find_map(|root| Some((root.clone(), files.source(&root.join(&stem))?)))
}
