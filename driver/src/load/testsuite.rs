//! The modules that a package's `testsuite` names.

use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::package::Manifest;
use super::{Files, Inputs, targets};
use crate::paths::{shown, tidy};
use crate::{Diagnostic, Error, Session};

#[derive(Deserialize)]
#[serde(untagged)]
enum Suites {
    One(Suite),
    Many(Vec<Suite>),
}

/// One with a `script` has no modules.
#[derive(Deserialize)]
struct Suite {
    #[serde(rename = "src-dir")]
    folder: PathBuf,
    #[serde(default)]
    modules: Vec<String>,
}

impl Session {
    /// As [`Session::load`], but a package stands for the modules of its `testsuite` too.
    pub fn load_tests(&self, targets: &[PathBuf]) -> Result<Inputs, Error> {
        let mut files = Files::default();
        let mut named = targets.to_vec();
        if targets.is_empty() {
            // With a slash, it is never taken for a module.
            named.extend(targets::current_package(&mut files).map(|it| it.join("./")));
        }
        let mut all = named.clone();
        for folder in &named {
            if Manifest::is_in(folder, &mut files) {
                all.extend(test_modules(folder, &mut files)?);
            }
        }
        self.load(&all)
    }
}

fn test_modules(package: &Path, files: &mut Files) -> Result<Vec<PathBuf>, Diagnostic> {
    let Some(member) = Manifest::read(package, files)?.testsuite else { return Ok(Vec::new()) };
    let suites = match serde_json::from_value(member) {
        Ok(Suites::One(suite)) => vec![suite],
        Ok(Suites::Many(suites)) => suites,
        Err(_) => {
            let path = shown(&tidy(&package.join("package.json")));
            return Err(Diagnostic::error(format!("cannot read the `testsuite` of {path}"))
                .hint(r#"it is { "src-dir": "test", "modules": ["TestM"] }, or a list of such"#));
        }
    };
    let mut paths = Vec::new();
    for Suite { folder, modules } in suites {
        for module in modules {
            let stem = tidy(&package.join(&folder).join(module.replace('.', "/")));
            paths.push(files.source(&stem).unwrap_or_else(|| stem.with_extension("curry")));
        }
    }
    Ok(paths)
}
