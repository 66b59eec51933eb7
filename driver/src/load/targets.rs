//! From what the user names to source files, and from module names to where they are.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::Diagnostic;
use crate::files::{Files, identity, is_source, or_current, shown, tidy};
use crate::package::Package;

pub(crate) const SPEC_SUFFIX: &str = "_SPEC";

/// Where the imports of a project are looked for.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SearchPath {
    /// These come before the system's library, and the package's dependencies after it.
    pub(crate) folders: Vec<PathBuf>,
    pub(crate) package: Package,
}

impl SearchPath {
    /// For the modules in the hierarchy at `root`.
    pub(crate) fn new(root: &Path, extra: &[PathBuf], files: &mut Files) -> SearchPath {
        let package = Package::around(root, files);
        let is_root = |folder: &PathBuf| identity(folder) == identity(root);
        let mut folders = package.sources.clone();
        if !folders.iter().any(is_root) {
            folders.insert(0, root.into());
        }
        // A Curry system puts its own library on CURRYPATH when it calls a tool.
        let is_library = |folder: &PathBuf| folder.join("Prelude.curry").is_file();
        folders.extend(extra.iter().map(|folder| tidy(folder)).filter(|it| !is_library(it)));
        folders.push(PathBuf::new());
        let mut seen = BTreeSet::new();
        folders.retain(|folder| seen.insert(identity(folder)));
        SearchPath { folders, package }
    }

    /// The modules that stand where `name` would, to suggest one of them.
    pub(crate) fn neighbours(&self, name: &str, files: &mut Files) -> Vec<String> {
        let prefix = name.rfind('.').map_or("", |dot| &name[..=dot]);
        let folders = self.folders.iter().chain(&self.package.dependencies);
        folders
            .flat_map(|root| files.list(&root.join(prefix.replace('.', "/"))).unwrap_or_default())
            .filter(|path| is_source(path))
            .filter_map(|path| Some(format!("{prefix}{}", path.file_stem()?.to_str()?)))
            .collect()
    }

    pub(crate) fn describe(&self) -> String {
        let folders = self.folders.iter().chain(&self.package.dependencies);
        folders.map(|folder| shown(folder)).collect::<Vec<_>>().join(", ")
    }
}

/// The root and the file of the module `name`.
pub(crate) fn find(name: &str, roots: &[PathBuf], files: &mut Files) -> Option<(PathBuf, PathBuf)> {
    let stem = name.replace('.', "/");
    roots.iter().find_map(|root| Some((root.clone(), files.source(&root.join(&stem))?)))
}

/// The source files that an argument stands for: a file, a module, a package or a folder.
pub(crate) fn expand(
    target: &Path,
    extra: &[PathBuf],
    files: &mut Files,
) -> Result<Vec<PathBuf>, Diagnostic> {
    let path = tidy(target);
    let only_a_folder =
        target.as_os_str().as_encoded_bytes().ends_with(b"/") || path == Path::new("");
    if is_source(&path) && files.is_file(&path) {
        return Ok(vec![specified(path, files)]);
    }
    if !only_a_folder && let Some(file) = files.source(&path) {
        return Ok(vec![specified(file, files)]);
    }
    if target.is_dir() {
        return folder(&path, files);
    }
    let search = SearchPath::new(Path::new(""), extra, files);
    let name = path.to_str().filter(|name| is_module_name(name));
    if let Some((_, file)) = name.and_then(|name| find(name, &search.folders, files)) {
        return Ok(vec![specified(file, files)]);
    }
    Err(match name {
        _ if files.is_file(&path) => {
            Diagnostic::error(format!("{} is not a Curry source", shown(&path)))
                .hint("the name of a source ends in `.curry` or `.lcurry`")
        }
        Some(name) => Diagnostic::error(format!("cannot find the module `{name}`"))
            .note(format!("looked in: {}", search.describe()))
            .did_you_mean(name, search.neighbours(name, files)),
        None if target.is_symlink() => {
            Diagnostic::error(format!("{} is a symbolic link to no file", shown(&path)))
        }
        None => {
            let beside = files.list(path.parent().unwrap_or(&path)).unwrap_or_default();
            Diagnostic::error(format!("cannot find the file {}", target.display())).did_you_mean(
                &shown(&path),
                beside.iter().filter(|path| is_source(path)).map(|path| shown(path)),
            )
        }
    })
}

/// The sources of the package in the current folder.
pub(crate) fn of_package(files: &mut Files) -> Result<Vec<PathBuf>, Diagnostic> {
    let current = identity(Path::new(""));
    let mut above =
        current.ancestors().enumerate().map(|(depth, _)| PathBuf::from("../".repeat(depth)));
    match above.find(|folder| files.is_file(&folder.join("package.json"))) {
        Some(package) => folder(&tidy(&package), files),
        None => Err(Diagnostic::error("no module is named, and there is no package.json here")
            .hint("name a module, a file or a folder; `.` is every module below this folder")),
    }
}

fn folder(path: &Path, files: &mut Files) -> Result<Vec<PathBuf>, Diagnostic> {
    let roots = Package::at(path, files)?.map_or(vec![path.into()], |package| package.sources);
    let mut sources = Vec::new();
    for root in roots.iter().filter(|root| or_current(root).is_dir()) {
        sources.extend(sources_below(root, files)?);
    }
    if sources.is_empty() {
        let roots = roots.iter().map(|root| shown(root)).collect::<Vec<_>>().join(", ");
        return Err(Diagnostic::error(format!("there is no Curry source in {roots}")));
    }
    Ok(sources.into_iter().map(|source| specified(source, files)).collect())
}

/// Follows symbolic links, but visits no folder twice.
pub(crate) fn sources_below(root: &Path, files: &mut Files) -> Result<Vec<PathBuf>, Diagnostic> {
    let (mut sources, mut seen) = (Vec::new(), BTreeSet::new());
    let mut folders = std::collections::VecDeque::from([root.to_owned()]);
    while let Some(folder) = folders.pop_front() {
        if seen.insert(identity(&folder)) {
            let (below, here): (Vec<_>, Vec<_>) =
                files.list(&folder)?.into_iter().partition(|path| path.is_dir());
            // Neither a pipe nor a link to nowhere is a source.
            sources.extend(here.into_iter().filter(|path| files.is_file(path)));
            folders.extend(below);
        }
    }
    Ok(sources)
}

/// `M` for `M_SPEC`, which is read as part of it.
fn specified(file: PathBuf, files: &mut Files) -> PathBuf {
    let stem = file.file_stem().and_then(|stem| stem.to_str()?.strip_suffix(SPEC_SUFFIX));
    stem.and_then(|stem| files.source(&file.with_file_name(stem))).unwrap_or(file)
}

/// The folder at the top of the hierarchy that holds the module `name` in `file`.
pub(crate) fn root_of(file: &Path, name: &str) -> PathBuf {
    let folder = file.parent().unwrap_or(Path::new(""));
    let Some((qualifier, _)) = name.rsplit_once('.') else { return folder.into() };
    let below = PathBuf::from(qualifier.replace('.', "/"));
    let depth = below.components().count();
    if folder.ends_with(&below) {
        folder.ancestors().nth(depth).unwrap_or(folder).into()
    } else if identity(folder).ends_with(&below) {
        tidy(&folder.join("../".repeat(depth)))
    } else {
        folder.into()
    }
}

fn is_module_name(text: &str) -> bool {
    let is_part = |part: &str| {
        part.starts_with(char::is_alphabetic)
            && part.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '\'')
    };
    text.split('.').all(is_part) && !is_source(Path::new(text))
}
