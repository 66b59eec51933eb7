//! Curry packages: the source folders and the installed dependencies that `package.json` names.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::path::{Path, PathBuf};

use semver::{Version, VersionReq};
use serde::Deserialize;

use super::Files;
use crate::paths::{identity, shown, tidy};
use crate::{Diagnostic, Place};

pub(super) const MANIFEST: &str = "package.json";
/// The package of the Prelude, which is the system's library.
const BASE: &str = "base";

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Package {
    pub(super) sources: Vec<PathBuf>,
    /// The source folders of the dependencies, direct or not.
    pub(super) dependencies: Vec<PathBuf>,
    /// Only an error if a module turns out to be missing too.
    pub(super) not_installed: Vec<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Manifest {
    #[serde(default)]
    dependencies: BTreeMap<String, String>,
    #[serde(default)]
    source_dirs: Vec<PathBuf>,
}

impl Package {
    /// The package whose `package.json` is in `folder`.
    pub(super) fn at(folder: &Path, files: &mut Files) -> Result<Option<Package>, Diagnostic> {
        if !files.is_file(&folder.join(MANIFEST)) {
            return Ok(None);
        }
        let manifest = Manifest::read(folder, files)?;
        let mut package = Package { sources: manifest.sources(folder), ..Package::default() };
        let mut stores = vec![folder.join(".cpm/packages"), folder.join(".cpm/package_cache")];
        stores.extend(std::env::home_dir().map(|home| home.join(".cpm/packages")));

        let mut seen = BTreeSet::from([BASE.to_owned()]);
        let mut wanted: VecDeque<_> = manifest.dependencies.into_iter().collect();
        while let Some((name, versions)) = wanted.pop_front() {
            if !seen.insert(name.clone()) {
                continue;
            }
            match stores.iter().find_map(|store| installed(store, &name, &versions, files)) {
                Some(folder) => {
                    let manifest = Manifest::read(&folder, files)?;
                    package.dependencies.extend(manifest.sources(&folder));
                    wanted.extend(manifest.dependencies);
                }
                None => package.not_installed.push(format!("{name} {versions}")),
            }
        }
        Ok(Some(package))
    }

    /// The nearest package above `folder`. A `package.json` there may as well be another
    /// language's, so one that cannot be read is no error.
    pub(super) fn around(folder: &Path, files: &mut Files) -> Package {
        let current = identity(Path::new(""));
        let found = identity(folder).ancestors().find_map(|above| {
            Package::at(above.strip_prefix(&current).unwrap_or(above), files).transpose()
        });
        let is_curry = |package: &Package| {
            package.sources.iter().any(|source| identity(folder).starts_with(identity(source)))
                || !package.dependencies.is_empty()
                || package.sources.iter().any(|source| has_sources(source, files))
        };
        found.and_then(Result::ok).filter(is_curry).unwrap_or_default()
    }
}

fn has_sources(folder: &Path, files: &mut Files) -> bool {
    files.sources_below(folder).is_ok_and(|sources| !sources.is_empty())
}

impl Manifest {
    fn read(folder: &Path, files: &mut Files) -> Result<Manifest, Diagnostic> {
        let path = folder.join(MANIFEST);
        let text = files.read(&path)?.text;
        serde_json::from_str(&text).map_err(|cause| {
            Diagnostic::error(format!("{} does not describe a Curry package", shown(&path)))
                .at(Place::of_line(&shown(&path), &text, cause.line()))
                .label(cause.to_string())
        })
    }

    fn sources(&self, folder: &Path) -> Vec<PathBuf> {
        if self.source_dirs.is_empty() {
            return vec![folder.join("src")];
        }
        self.source_dirs.iter().map(|source| tidy(&folder.join(source))).collect()
    }
}

/// The newest `name-version` in `store` that `versions` allows.
fn installed(store: &Path, name: &str, versions: &str, files: &mut Files) -> Option<PathBuf> {
    let version = |folder: &Path| {
        let version = folder.file_name()?.to_str()?.strip_prefix(name)?.strip_prefix('-')?;
        Version::parse(version).ok().filter(|version| allows(versions, version))
    };
    let folders = files.list(store).ok()?.into_iter();
    folders.filter_map(|folder| Some((version(&folder)?, folder))).max().map(|(_, folder)| folder)
}

/// The package manager's constraints are Cargo's, with `||` between alternatives.
fn allows(versions: &str, version: &Version) -> bool {
    let release = Version::new(version.major, version.minor, version.patch);
    versions.replace("~>", "~").split("||").any(|alternative| {
        VersionReq::parse(alternative)
            .map_or(true, |wanted| wanted.matches(version) || wanted.matches(&release))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn constraints_read_as_the_package_manager_reads_them() {
        let allowed = |versions| {
            ["1.2.3", "1.3.0", "3.0.0-b1"].map(|it| allows(versions, &Version::parse(it).unwrap()))
        };
        assert_eq!(allowed(">= 1.0.0, < 2.0.0"), [true, true, false]);
        assert_eq!(allowed("~> 1.2.0"), [true, false, false]);
        assert_eq!(allowed("= 1.3.0 || >= 3.0.0"), [false, true, true]);
    }
}
