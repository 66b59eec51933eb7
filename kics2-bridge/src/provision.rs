//! The front end of the embedded system: found, or fetched once through pip.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use crate::files::write_private;
use crate::{Cache, Error, path_setting};

/// The version of the wheel `curry-frontend` that is fetched.
pub const FRONT_END_VERSION: &str = "2.0.0.post5";
/// For x86-64 and aarch64.
const WHEEL_HASHES: [&str; 2] = [
    "fb6f73b32f99b00253a6ffb3721a01a425bde13f1798b547663b44b7b96e1758",
    "0e37e0aa7aad8d0d371b5ee46130d4024b0a9d3555e1ef3623d3a8dae7750fbe",
];
const IN_WHEEL: &str = "curry_frontend/bin/curry-frontend";
const SETTING: &str = "CURRY_PACT_FRONTEND";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FrontEndOrigin {
    /// Named by `CURRY_PACT_FRONTEND`.
    Setting,
    /// In `libexec/curry-pact`, beside the folder of this executable.
    Bundled,
    Cache,
}

/// Looks in the order of [`FrontEndOrigin`], and fetches nothing.
pub fn find_front_end(cache: &Cache) -> Result<Option<(PathBuf, FrontEndOrigin)>, Error> {
    if let Some(path) = path_setting(SETTING) {
        return match std::path::absolute(&path) {
            Ok(path) if path.is_file() => Ok(Some((path, FrontEndOrigin::Setting))),
            _ => Err(Error::Missing {
                problem: format!("{SETTING} names {}, which is no file", path.display()),
                remedy: "set it to the program `curry-frontend`, or unset it".into(),
            }),
        };
    }
    let bundled = env::current_exe()
        .ok()
        .and_then(|tool| Some(tool.parent()?.parent()?.join("libexec/curry-pact/curry-frontend")));
    if let Some(path) = bundled.filter(|path| path.is_file()) {
        return Ok(Some((path, FrontEndOrigin::Bundled)));
    }
    Ok(cached(cache).map(|path| (path, FrontEndOrigin::Cache)))
}

pub(crate) fn find_or_fetch(cache: &Cache, announce: &dyn Fn(&str)) -> Result<PathBuf, Error> {
    if let Some((path, _)) = find_front_end(cache)? {
        return Ok(path);
    }
    let _lock = cache.lock("front-end")?;
    if let Some(path) = cached(cache) {
        return Ok(path);
    }
    let home = home(cache);
    announce(&format!("fetching {} through pip into {}, once", requirement(), home.display()));
    let scratch = cache.scratch()?;
    let unpacked = pip_install(scratch.path())?;
    let size = fs::metadata(unpacked.join(IN_WHEEL)).map_err(Error::io("unpack", &home))?.len();
    write_private(&unpacked.join("size"), size.to_string().as_bytes())?;
    let _ = fs::remove_dir_all(&home);
    fs::rename(unpacked, &home).map_err(Error::io("write", &home))?;
    Ok(home.join(IN_WHEEL))
}

/// The size of the program is recorded when it is fetched. A copy of another size, as a full disk
/// leaves it, does not count.
fn cached(cache: &Cache) -> Option<PathBuf> {
    let path = home(cache).join(IN_WHEEL);
    let size = fs::read_to_string(home(cache).join("size")).ok()?;
    if size.parse() == Ok(fs::metadata(&path).ok()?.len()) { Some(path) } else { None }
}

fn home(cache: &Cache) -> PathBuf {
    cache.root().join(format!("curry-frontend-{FRONT_END_VERSION}"))
}

fn requirement() -> String {
    format!("curry-frontend=={FRONT_END_VERSION}")
}

fn pip_install(scratch: &Path) -> Result<PathBuf, Error> {
    let hashes = WHEEL_HASHES.map(|hash| format!(" --hash=sha256:{hash}")).concat();
    write_private(&scratch.join("requirements.txt"), (requirement() + &hashes).as_bytes())?;
    let pip = |words: &[&str]| {
        let mut command = Command::new(words[0]);
        command.args(&words[1..]).current_dir(scratch).stdin(Stdio::null());
        command
    };
    let words = [&["python3", "-m", "pip"][..], &["pip3"], &["pip"]]
        .into_iter()
        .find(|words| pip(words).arg("--version").output().is_ok_and(|run| run.status.success()))
        .ok_or_else(|| not_fetched("pip is not installed"))?;
    let run = pip(words)
        .args(["install", "--quiet", "--no-input", "--disable-pip-version-check", "--no-compile"])
        .args(["--no-deps", "--only-binary=:all:", "--require-hashes", "--retries=1"])
        // The wheel asks for Python 3.11, but only its binary is used.
        .arg("--ignore-requires-python")
        .args(["--no-user", "--target=wheel", "--requirement=requirements.txt"])
        .output()
        .map_err(|cause| not_fetched(&format!("pip does not start: {cause}")))?;
    if !run.status.success() {
        let output = String::from_utf8_lossy(&run.stderr);
        let cause = output.lines().find(|line| line.starts_with("ERROR")).or(output.lines().last());
        return Err(not_fetched(&format!("pip says \"{}\"", cause.unwrap_or_default().trim())));
    }
    Ok(scratch.join("wheel"))
}

fn not_fetched(cause: &str) -> Error {
    Error::Missing {
        problem: format!("the Curry front end is missing, and fetching it failed: {cause}"),
        remedy: format!(
            "run again with pip and a network; or run `pip install --target DIR {} \
             --ignore-requires-python` on a Linux machine that has both, copy DIR here and set \
             {SETTING}=DIR/{IN_WHEEL}; or install PAKCS or KiCS2",
            requirement()
        ),
    }
}
