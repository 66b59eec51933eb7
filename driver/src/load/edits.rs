//! The sources whose verdicts an edit can change.

use std::collections::{BTreeSet, VecDeque};
use std::path::{Path, PathBuf};

use super::Files;
use super::search::SearchPath;
use super::targets::{SPEC_SUFFIX, root_of, specified};
use crate::Session;
use crate::paths::{is_source, location};

/// The search for importers looks into no more, since a loose file may be in a home folder.
const MOST_FOLDERS: usize = 500;

/// `unsaved` is that of [`Session::load_unsaved`]. The paths that are returned have no symbolic
/// link in their folders.
#[doc(hidden)]
impl Session {
    /// The `edited` files, each with the other part of its module: `M` and `M_SPEC` are one.
    pub fn whole_modules(&self, edited: &[PathBuf], unsaved: &[(&Path, &str)]) -> Vec<PathBuf> {
        let mut files = Files::with(unsaved);
        let all: BTreeSet<_> =
            edited.iter().flat_map(|it| files_of_module(it, &mut files)).collect();
        all.into_iter().collect()
    }

    /// The other sources that import one of `edited`, directly or not. They are looked for in
    /// `unsaved`, and in the hierarchy and the package of each edited file.
    pub fn importers(&self, edited: &[PathBuf], unsaved: &[(&Path, &str)]) -> Vec<PathBuf> {
        let mut files = Files::with(unsaved);
        let mut candidates: BTreeSet<_> = unsaved.iter().map(|(path, _)| location(path)).collect();
        for root in self.roots(edited, &mut files) {
            candidates.extend(modules_below(&root, &mut files));
        }
        let defines = self.system().defines();
        let mut imports = Vec::new();
        for path in candidates {
            if let Ok(file) = files.read(&path) {
                for import in file.source.header_with(&defines).imports {
                    imports.push((path.clone(), PathBuf::from(import.module.replace('.', "/"))));
                }
            }
        }

        let edited = self.whole_modules(edited, unsaved);
        let mut reached = edited.clone();
        let mut pending = edited.clone();
        while let Some(file) = pending.pop() {
            let stem = file.with_extension("");
            for (importer, module) in &imports {
                if stem.ends_with(module) && !reached.contains(importer) {
                    let own = files_of_module(importer, &mut files);
                    reached.extend(own.clone());
                    pending.extend(own);
                }
            }
        }
        reached.split_off(edited.len())
    }

    fn roots(&self, edited: &[PathBuf], files: &mut Files) -> BTreeSet<PathBuf> {
        let mut roots = BTreeSet::new();
        for path in edited {
            let name = files.read(path).map(|file| file.module_name()).unwrap_or_default();
            let root = root_of(path, &name);
            roots.extend(SearchPath::new(&root, self, files).package.sources);
            roots.insert(root);
        }
        roots
    }
}

/// The file of the module that `file` is part of, and its `M_SPEC` if it has one.
fn files_of_module(file: &Path, files: &mut Files) -> Vec<PathBuf> {
    let module = specified(location(file), files);
    let mut stem = module.with_extension("").into_os_string();
    stem.push(SPEC_SUFFIX);
    let spec = files.source(stem.as_ref());
    [module].into_iter().chain(spec).collect()
}

/// Only a folder whose name starts with a capital can be part of a module's name.
fn modules_below(root: &Path, files: &mut Files) -> Vec<PathBuf> {
    let mut sources = Vec::new();
    let mut folders = VecDeque::from([root.to_owned()]);
    for _ in 0..MOST_FOLDERS {
        let Some(folder) = folders.pop_front() else { break };
        for path in files.list(&folder).unwrap_or_default() {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            if is_source(&path) && files.is_file(&path) {
                sources.push(location(&path));
            } else if name.starts_with(char::is_uppercase) {
                folders.push_back(path);
            }
        }
    }
    sources
}
