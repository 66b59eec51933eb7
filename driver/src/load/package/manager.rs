//! What the package manager knows: its settings, its stores, and the load path that it has found.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::rc::Rc;
use std::{env, fs};

use kics2_bridge::{Library, System};

use super::manifest::{MANIFEST, Manifest};
use super::resolve::{BASE, Candidate};
use super::version::Version;
use crate::load::Files;
use crate::paths::{identity, or_current};

/// The package manager, as it is set up for one Curry system.
pub(super) struct Manager<'a> {
    system: &'a System,
    /// `~/.cpm`
    folder: PathBuf,
    global_store: PathBuf,
    pub(super) executables: PathBuf,
    home_package: Option<PathBuf>,
}

impl<'a> Manager<'a> {
    /// Reads `~/.cpmrc`, whose lines are `NAME = value`.
    pub(super) fn of(system: &'a System, files: &mut Files) -> Manager<'a> {
        let home = env::home_dir().unwrap_or_else(|| "/".into());
        let folder = home.join(".cpm");
        let (global_store, executables) = (folder.join("packages"), folder.join("bin"));
        let mut manager = Manager { system, folder, global_store, executables, home_package: None };
        let settings = files.read(&home.join(".cpmrc")).map(|file| file.text).unwrap_or_default();
        for line in settings.lines().filter(|line| line.starts_with(char::is_alphabetic)) {
            let Some((name, value)) = line.split_once('=') else { continue };
            let path = PathBuf::from(value.trim().replace("$HOME", &home.to_string_lossy()));
            match &*name.trim().replace('_', "").to_uppercase() {
                _ if value.trim().is_empty() => {}
                "PACKAGEINSTALLPATH" => manager.global_store = path,
                "BININSTALLPATH" => manager.executables = path,
                "HOMEPACKAGEPATH" => manager.home_package = Some(path),
                _ => {}
            }
        }
        manager
    }

    /// The package that holds the dependencies of the modules that are in none. Each version of a
    /// system has its own. The embedded system takes that of another, if there is just one.
    pub(super) fn home_package(&self, files: &mut Files) -> Option<PathBuf> {
        let mut folders = match (&self.home_package, self.compiler()) {
            (Some(folder), _) => vec![folder.clone()],
            // Until 2023 the version in the folder's name had dots.
            (None, Some((name, version))) => [version.replace('.', "_"), version.into()]
                .map(|version| self.folder.join(format!("{name}-{version}-homepackage")))
                .into(),
            (None, None) => {
                let mut all = files.list(&self.folder).unwrap_or_default();
                all.retain(|folder| folder.to_string_lossy().ends_with("-homepackage"));
                if all.len() == 1 { all } else { Vec::new() }
            }
        };
        folders.retain(|folder| Manifest::is_in(folder, files));
        folders.into_iter().next()
    }

    /// The load path that the package manager has stored for the package in `package`, if it would
    /// use that again. The file has the path, the compiler and the version of `base`, a line each.
    pub(super) fn stored_path(&self, package: &Path, files: &mut Files) -> Option<Vec<PathBuf>> {
        let file = package.join(".cpm/CURRYPATH_CACHE");
        let text = files.read(&file).ok()?.text;
        let [path, compiler, _, ..] = text.lines().collect::<Vec<_>>()[..] else { return None };
        let modified = |path: &Path| fs::metadata(path).and_then(|it| it.modified()).ok();
        let is_outdated = modified(&file)? <= modified(&package.join(MANIFEST))?;
        let is_of_another_compiler =
            self.compiler().is_some_and(|(name, version)| compiler != format!("{name} {version}"));
        if is_outdated || is_of_another_compiler {
            return None;
        }
        Some(env::split_paths(path).collect())
    }

    /// Runs `cypm deps -p` if the system's launcher would, and returns the load path. That copies
    /// the dependencies into the package's `.cpm`, which is where the system loads them from.
    pub(super) fn computed_path(&self, package: &Path) -> Option<Vec<PathBuf>> {
        let launcher = self.system.launcher.as_ref()?;
        if !self.folder.join("index").join(BASE).is_dir() {
            return None;
        }
        let ask = |program: PathBuf| {
            Command::new(program)
                .args(["-v", "quiet", "-d", &format!("CURRYBIN={}", launcher.display())])
                .args(["deps", "-p"])
                .current_dir(or_current(package))
                .stdin(Stdio::null())
                .output()
                .ok()
        };
        let programs =
            [launcher.with_file_name("cypm"), self.folder.join("bin/cypm"), "cypm".into()];
        let answer = programs.into_iter().find_map(ask).filter(|it| it.status.success())?;
        Some(env::split_paths(String::from_utf8_lossy(&answer.stdout).lines().last()?).collect())
    }

    /// A function from the name of a package to the versions of it that the package in `package`
    /// can use. Those that `cypm install` has linked into it come first, and newer before older.
    pub(super) fn installed(
        &self,
        package: &Path,
        files: &mut Files,
    ) -> impl FnMut(&str) -> Vec<Rc<Candidate>> {
        let mut list = |store: &Path| files.list(store).unwrap_or_default();
        let linked = list(&package.join(".cpm/package_cache"));
        let copied = list(&package.join(".cpm/packages"));
        let global = list(&self.global_store);
        let global_store = identity(&self.global_store);
        let base = self.base_version(files);

        let mut known = HashMap::new();
        move |name| {
            let find = || {
                let (mut preferred, copies) = (versions(name, &linked), versions(name, &copied));
                // A link into the global store has the content of its copy, which the system loads.
                for (version, folder) in &mut preferred {
                    if identity(folder).starts_with(&global_store)
                        && let Some((_, copy)) = copies.iter().find(|(it, _)| it == version)
                    {
                        folder.clone_from(copy);
                    }
                }
                let mut others = [copies, versions(name, &global)].concat();
                others.sort_by(|(a, _), (b, _)| b.cmp(a));
                others.dedup_by(|(a, _), (b, _)| a == b);
                others.retain(|(version, _)| preferred.iter().all(|(it, _)| it != version));

                let candidate = |(version, folder): (Version, PathBuf)| {
                    let manifest = Manifest::read(&folder, files);
                    let incompatibility =
                        manifest.as_ref().ok().and_then(|it| self.incompatibility(it, &base));
                    Rc::new(Candidate { version, folder, manifest, incompatibility })
                };
                preferred.into_iter().chain(others).map(candidate).collect::<Vec<_>>()
            };
            known.entry(name.to_owned()).or_insert_with(find).clone()
        }
    }

    /// No package names the embedded system, so it is held against no constraint.
    fn incompatibility(&self, manifest: &Manifest, base: &Option<Version>) -> Option<String> {
        let (compiler, version) = self.compiler()?;
        match manifest.compilers.iter().find(|(name, _)| *name == compiler) {
            None if !manifest.compilers.is_empty() => {
                return Some(format!("is not for {compiler}"));
            }
            Some((_, needed)) if !needed.allows(&Version::parse(version)?) => {
                return Some(format!("needs {compiler} {needed}, and this is {version}"));
            }
            _ => {}
        }
        let base = base.as_ref()?;
        let (_, needed) = manifest.dependencies.iter().find(|(name, _)| name == BASE)?;
        if needed.allows(base) {
            return None;
        }
        Some(format!("needs {BASE} {needed}, and {compiler} {version} has {base}"))
    }

    /// The name and the version of an installed system.
    fn compiler(&self) -> Option<(String, &str)> {
        self.system.launcher.as_ref()?;
        Some((self.system.backend.to_string(), &self.system.version))
    }

    fn base_version(&self, files: &mut Files) -> Option<Version> {
        let Library::Folders(folders) = &self.system.library else { return None };
        Version::parse(files.read(&folders.first()?.join("VERSION")).ok()?.text.trim())
    }
}

/// Those of `folders` that are called `name-VERSION`, the newest first.
fn versions(name: &str, folders: &[PathBuf]) -> Vec<(Version, PathBuf)> {
    let version = |folder: &PathBuf| {
        let version = folder.file_name()?.to_str()?.strip_prefix(name)?.strip_prefix('-')?;
        Some((Version::parse(version)?, folder.clone()))
    };
    let mut found: Vec<_> = folders.iter().filter_map(version).collect();
    found.sort_by(|a, b| b.cmp(a));
    found
}
