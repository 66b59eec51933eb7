//! Lists every module under `library/`, so that the crate can hold their texts.

use std::fmt::Write as _;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=library");
    let mut modules = Vec::new();
    collect(Path::new("library"), "", &mut modules)?;
    modules.sort();
    let mut table = String::from("&[\n");
    for (name, path) in modules {
        let path = format!("/{}", path.display());
        let text = format!("include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), {path:?}))");
        writeln!(table, "    ({name:?}, {text}),").map_err(io::Error::other)?;
    }
    let out = env::var_os("OUT_DIR").ok_or_else(|| io::Error::other("OUT_DIR is not set"))?;
    fs::write(Path::new(&out).join("library.rs"), table + "]")
}

fn collect(folder: &Path, prefix: &str, modules: &mut Vec<(String, PathBuf)>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        if path.is_dir() && !stem.starts_with('.') {
            collect(&path, &format!("{prefix}{stem}."), modules)?;
        } else if path.extension().is_some_and(|extension| extension == "curry") {
            modules.push((format!("{prefix}{stem}"), path));
        }
    }
    Ok(())
}
