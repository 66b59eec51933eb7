//! The `configModule` of a package, which the package manager generates when it installs one.

use std::path::{Path, PathBuf};

use super::manifest::Manifest;
use crate::load::Files;
use crate::paths::identity;

/// Has `files` hold that module, unless the package in `folder` names none or has it already.
/// `executables` is where the package manager installs those.
pub(super) fn supply(
    folder: &Path,
    manifest: &Manifest,
    load_path: &[PathBuf],
    executables: &Path,
    files: &mut Files,
) {
    let name = &manifest.config_module;
    let path = folder.join("src").join(kics2_bridge::module_path(name, "curry"));
    if name.is_empty() || files.is_file(&path) {
        return;
    }
    let text = |path: &Path| path.to_string_lossy().into_owned();
    let location = literal(&text(&identity(folder)));
    let load_path: Vec<_> = load_path.iter().map(|folder| text(&identity(folder))).collect();
    let installed: Vec<_> =
        manifest.executables.iter().map(|it| text(&executables.join(&it.name))).collect();

    let mut module = format!("module {name} where\n");
    let mut define = |name: &str, of_type: &str, value: &str| {
        let prefix = if of_type.starts_with("IO ") { "return " } else { "" };
        module += &format!("\n{name} :: {of_type}\n{name} = {prefix}{value}\n");
    };
    define("packageVersion", "String", &literal(&manifest.version));
    define("packagePath", "String", &location);
    define("getPackagePath", "IO String", &location);
    define("packageLoadPath", "String", &literal(&load_path.join(":")));
    define("getPackageLoadPath", "IO [String]", &list(&load_path));
    match &installed[..] {
        [] => {}
        [one] => {
            define("packageExecutable", "String", &literal(one));
            define("getPackageExecutable", "IO String", &literal(one));
        }
        several => {
            define("packageExecutables", "[String]", &list(several));
            define("getPackageExecutables", "IO [String]", &list(several));
        }
    }
    files.supply(&path, &module);
}

fn list(texts: &[String]) -> String {
    format!("[{}]", texts.iter().map(|text| literal(text)).collect::<Vec<_>>().join(", "))
}

fn literal(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
}
