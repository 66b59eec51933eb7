//! The modules of the kernel stand in layers, so that each can be read without those above it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use crate::support::{files_below, repository};

type Uses = BTreeMap<String, BTreeSet<String>>;

/// For each module directly within `parent`, those beside it that it or one of its parts imports.
fn uses(parent: &str) -> Uses {
    let (root, mut uses) = (repository().join("verifier/src"), Uses::new());
    for file in files_below(&root) {
        let own = file.strip_prefix(&root).unwrap().with_extension("");
        let own = format!("crate::{}", own.to_str().unwrap().replace('/', "::"));
        let Some(user) = child(parent, &own) else { continue };
        for line in fs::read_to_string(&file).unwrap().lines() {
            let Some((_, path)) = line.split_once("use ") else { continue };
            let path = path.replacen("super", own.rsplit_once("::").unwrap().0, 1);
            let (prefix, names) = path.split_once('{').unwrap_or(("", &path));
            let paths = names.split(", ").map(|name| format!("{prefix}{name}"));
            let used = paths.filter_map(|it| child(parent, &it)).filter(|it| *it != user);
            uses.entry(user.clone()).or_default().extend(used);
        }
    }
    uses
}

fn child(parent: &str, path: &str) -> Option<String> {
    let rest = path.strip_prefix(parent)?.strip_prefix("::")?;
    Some(rest.split([':', ';', '}']).next()?.to_owned())
}

#[test]
fn no_modules_of_the_verifier_import_each_other() {
    for parent in ["crate", "crate::prove", "crate::obligations"] {
        let mut left = uses(parent);
        assert!(left.values().any(|used| !used.is_empty()), "no import found in {parent}");
        while let Some(lowest) =
            left.iter().find(|(_, used)| !used.iter().any(|it| left.contains_key(it)))
        {
            let lowest = lowest.0.clone();
            left.remove(&lowest);
        }
        assert!(left.is_empty(), "a cycle in {parent}, among {left:#?}");
    }
}
