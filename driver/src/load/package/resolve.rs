//! Chooses one installed version of each dependency, as the package manager does.
//!
//! It goes through the dependencies depth first, takes the most preferred version of each, and
//! goes back when a later constraint rules that out. With
//!
//! ```text
//! app        needs  list >= 1.0.0  and  queue >= 1.0.0
//! queue 1.0  needs  list < 2.0.0
//! ```
//!
//! it takes `list` 2.0 and `queue` 1.0, meets the conflict, and takes `list` 1.0 instead. It goes
//! straight back to the latest choice that had a part in the conflict (backjumping), which finds
//! the same versions as trying every combination in turn.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::rc::Rc;

use super::Problem;
use super::manifest::Manifest;
use super::version::{Constraint, Version};
use crate::Diagnostic;

/// The package of the Prelude, which is the system's library.
pub(super) const BASE: &str = "base";

/// One installed version of a package.
pub(super) struct Candidate {
    pub(super) version: Version,
    pub(super) folder: PathBuf,
    pub(super) manifest: Result<Manifest, Diagnostic>,
    /// Why the Curry system cannot use it.
    pub(super) incompatibility: Option<String>,
}

#[derive(Clone)]
struct Need {
    /// The package that has the dependency; none for the root.
    by: Option<String>,
    name: String,
    constraint: Constraint,
}

/// The packages whose chosen versions cannot all stay.
type Culprits = BTreeSet<String>;

struct Search<'a> {
    installed: &'a mut dyn FnMut(&str) -> Vec<Rc<Candidate>>,
    left_out: BTreeSet<String>,
    /// Each with the need that it was chosen for.
    chosen: Vec<(Need, Rc<Candidate>)>,
    /// The package at which the search first had to go back, and why.
    dead_end: Option<(String, Problem)>,
}

/// The versions for `root`, in the order of the load path. `installed` lists those of a package,
/// the preferred ones first. If no choice meets every constraint, packages are left out until one
/// does, each with a problem: the modules that do not need them can still be checked.
pub(super) fn resolve(
    root: &Manifest,
    installed: &mut dyn FnMut(&str) -> Vec<Rc<Candidate>>,
) -> (Vec<Rc<Candidate>>, Vec<Problem>) {
    let left_out = BTreeSet::from([BASE.to_owned()]);
    let mut search = Search { installed, left_out, chosen: Vec::new(), dead_end: None };
    let mut problems = Vec::new();
    while search.meet(&needs(None, root)).is_err()
        && let Some((name, problem)) = search.dead_end.take()
    {
        search.left_out.insert(name);
        problems.push(problem);
    }
    (search.chosen.into_iter().rev().map(|(_, candidate)| candidate).collect(), problems)
}

fn needs(by: Option<&str>, manifest: &Manifest) -> Vec<Need> {
    let need = |(name, constraint): &(String, Constraint)| Need {
        by: by.map(String::from),
        name: name.clone(),
        constraint: constraint.clone(),
    };
    manifest.dependencies.iter().map(need).collect()
}

impl Search<'_> {
    /// Extends `chosen` so that it meets all of `pending`, or leaves it as it was.
    fn meet(&mut self, pending: &[Need]) -> Result<(), Culprits> {
        for (index, need) in pending.iter().enumerate() {
            if self.left_out.contains(&need.name) {
                continue;
            }
            match self.chosen.iter().find(|(earlier, _)| earlier.name == need.name) {
                None => return self.choose(need, &pending[index + 1..]),
                Some((_, candidate)) if need.constraint.allows(&candidate.version) => {}
                Some((earlier, _)) => {
                    let problem = Problem::Conflict(format!(
                        "no installed version of `{}` is both {} and {}",
                        need.name,
                        earlier.describe(),
                        need.describe()
                    ));
                    self.dead_end.get_or_insert((need.name.clone(), problem));
                    return Err(need.by.iter().chain([&need.name]).cloned().collect());
                }
            }
        }
        Ok(())
    }

    fn choose(&mut self, need: &Need, later: &[Need]) -> Result<(), Culprits> {
        let mut culprits: Culprits = need.by.iter().cloned().collect();
        let mut problem = Problem::NotInstalled(format!("{} {}", need.name, need.constraint));
        for candidate in (self.installed)(&need.name) {
            if !need.constraint.allows(&candidate.version) {
                continue;
            }
            if let Some(cause) = &candidate.incompatibility {
                problem = Problem::Conflict(format!("{} {} {cause}", need.name, candidate.version));
                continue;
            }
            let own = match &candidate.manifest {
                Ok(manifest) => needs(Some(&need.name), manifest),
                // The system may well load this version, so no other may stand in for it.
                Err(error) => {
                    self.dead_end = Some((need.name.clone(), Problem::Unreadable(error.clone())));
                    return Err(Culprits::new());
                }
            };
            self.chosen.push((need.clone(), candidate));
            let Err(mut found) = self.meet(&[&own[..], later].concat()) else { return Ok(()) };
            self.chosen.pop();
            if !found.remove(&need.name) {
                // Another version of this package would meet the same conflict.
                return Err(found);
            }
            culprits.extend(found);
        }
        self.dead_end.get_or_insert((need.name.clone(), problem));
        Err(culprits)
    }
}

impl Need {
    fn describe(&self) -> String {
        match &self.by {
            Some(package) => format!("`{}` (for `{package}`)", self.constraint),
            None => format!("`{}`", self.constraint),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn manifest(dependencies: &str) -> Result<Manifest, Diagnostic> {
        Manifest::parse("", &format!(r#"{{"dependencies": {{{dependencies}}}}}"#))
    }

    /// Each of `store` is a name, a version and its dependencies.
    fn resolved(root: &str, store: &[(&str, &str, &str)]) -> (Vec<String>, Vec<Problem>) {
        let mut installed = |wanted: &str| {
            let candidate = |(name, version, dependencies): &(&str, &str, &str)| Candidate {
                version: Version::parse(version).unwrap(),
                folder: format!("{name}-{version}").into(),
                manifest: manifest(dependencies),
                incompatibility: None,
            };
            store.iter().filter(|it| it.0 == wanted).map(candidate).map(Rc::new).collect()
        };
        let (chosen, problems) = resolve(&manifest(root).unwrap(), &mut installed);
        (chosen.iter().map(|it| it.folder.display().to_string()).collect(), problems)
    }

    const LIST_AND_QUEUE: [(&str, &str, &str); 3] =
        [("list", "2.0.0", ""), ("list", "1.0.0", ""), ("queue", "1.0.0", r#""list": "< 2.0.0""#)];

    #[test]
    fn the_constraints_of_all_dependents_count() {
        let found = resolved(r#""list": ">= 1.0.0", "queue": ">= 1.0.0""#, &LIST_AND_QUEUE);
        assert_eq!(found, (vec!["queue-1.0.0".into(), "list-1.0.0".into()], vec![]));
    }

    #[test]
    fn a_package_in_conflict_is_left_out_and_both_constraints_are_named() {
        let (chosen, problems) = resolved(r#""list": "2.0.0", "queue": "1.0.0""#, &LIST_AND_QUEUE);
        let said = "no installed version of `list` is both `2.0.0` and `< 2.0.0` (for `queue`)";
        assert_eq!(chosen, ["queue-1.0.0"]);
        assert_eq!(problems, [Problem::Conflict(said.into())]);
    }

    #[test]
    fn an_older_version_is_taken_if_the_newer_needs_what_is_not_installed() {
        let store = [("a", "1.1.0", r#""absent": "1.0.0""#), ("a", "1.0.0", "")];
        assert_eq!(resolved(r#""a": "^1.0.0""#, &store), (vec!["a-1.0.0".into()], vec![]));
    }

    #[test]
    fn packages_may_depend_on_each_other() {
        let store = [("a", "1.0.0", r#""b": "1.0.0""#), ("b", "1.0.0", r#""a": "1.0.0""#)];
        assert_eq!(resolved(r#""a": "1.0.0""#, &store).0, ["b-1.0.0", "a-1.0.0"]);
    }

    #[test]
    fn a_missing_package_does_not_have_all_versions_of_the_others_combined() {
        let names: Vec<_> = (0..60).map(|index| format!("p{index}")).collect();
        let versions = |name| ["1.1.0", "1.0.0"].map(|version| (name, version, ""));
        let store: Vec<_> = names.iter().flat_map(|name| versions(name.as_str())).collect();
        let root: String = names.iter().map(|name| format!(r#""{name}": "^1.0.0", "#)).collect();
        let (chosen, problems) = resolved(&format!(r#"{root} "absent": "1.0.0""#), &store);
        assert_eq!(chosen.len(), 60);
        assert_eq!(problems, [Problem::NotInstalled("absent 1.0.0".into())]);
    }
}
