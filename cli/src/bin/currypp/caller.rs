//! The front end that has called us. It passes on neither its import path nor its output folder
//! nor its CPP symbols, so we read them from its command line.

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// A shell and perhaps a few wrapper scripts stand between the front end and us.
const MAX_GENERATIONS: usize = 5;

pub(crate) struct Caller {
    program: PathBuf,
    /// Each flag under its short name if it has one, with its value.
    flags: Vec<(String, Option<OsString>)>,
}

/// The front end's flags that take a value, by their short and long names.
const WITH_VALUE: [(&str, &str); 11] = [
    ("-i", "--import-dir"),
    ("-P", "--lib-dir"),
    ("-o", "--output-dir"),
    ("-D", "--cpp"),
    ("-X", "-X"),
    ("-O", "-O"),
    ("-W", "-W"),
    ("-v", "--verbosity"),
    ("-c", "--case-mode"),
    ("--pgmF", "--pgmF"),
    ("--optF", "--optF"),
];

/// Each target of the front end with the extensions that its file may have.
const TARGETS: [(&str, &[&str]); 5] = [
    ("--flat", &["fcy"]),
    ("--typed-flat", &["tfcy"]),
    ("--type-annotated-flat", &["afcy", "tafcy"]),
    ("--acy", &["acy"]),
    ("--uacy", &["uacy"]),
];

impl Caller {
    /// `None` if we were started by hand, or the system has no `/proc`.
    pub(crate) fn find() -> Option<Caller> {
        let ancestors = std::iter::successors(Some(std::os::unix::process::parent_id()), |id| {
            let status = fs::read_to_string(format!("/proc/{id}/status")).ok()?;
            status.lines().find_map(|line| line.strip_prefix("PPid:")?.trim().parse().ok())
        });
        ancestors.take(MAX_GENERATIONS).find_map(|id| {
            let line = fs::read(format!("/proc/{id}/cmdline")).ok()?;
            let mut words = line.split(|&byte| byte == 0).map(OsStr::from_bytes);
            let name = Path::new(words.next()?).file_name()?.to_string_lossy();
            let program = fs::read_link(format!("/proc/{id}/exe")).ok()?;
            name.ends_with("-frontend").then(|| Caller { program, flags: flags(words) })
        })
    }

    pub(crate) fn import_folders(&self) -> Vec<PathBuf> {
        self.values("-i").chain(self.values("-P")).flat_map(env::split_paths).collect()
    }

    pub(crate) fn output_folder(&self) -> &Path {
        let is_flat = self.flags.iter().any(|(flag, _)| flag == "--no-subdir");
        Path::new(self.values("-o").last().unwrap_or(if is_flat { "." } else { ".curry" }.as_ref()))
    }

    pub(crate) fn defines(&self) -> Vec<(String, i64)> {
        let define = |value: &OsStr| {
            let (symbol, number) = value.to_str()?.split_once('=')?;
            Some((symbol.into(), number.parse().ok()?))
        };
        self.values("-D").filter_map(define).collect()
    }

    /// For each file that the caller makes of a module, the extensions that it may have.
    pub(crate) fn products(&self) -> impl Iterator<Item = &'static [&'static str]> {
        let is_wanted = |target: &&(&str, _)| self.flags.iter().any(|(flag, _)| flag == target.0);
        TARGETS.iter().filter(is_wanted).map(|(_, extensions)| *extensions).chain([&["icurry"][..]])
    }

    /// The caller's own command, without its modules, its preprocessor and its messages.
    pub(crate) fn command(&self) -> Command {
        let mut command = Command::new(&self.program);
        for (flag, value) in &self.flags {
            if !matches!(flag.as_str(), "-F" | "--pgmF" | "--optF" | "-f" | "--force" | "-v" | "-W")
            {
                command.arg(flag).args(value);
            }
        }
        command.args(["--no-verb", "--no-warn"]);
        command
    }

    fn values(&self, wanted: &str) -> impl Iterator<Item = &OsStr> {
        self.flags.iter().filter(move |(flag, _)| flag == wanted).filter_map(|(_, v)| v.as_deref())
    }
}

fn flags<'a>(mut words: impl Iterator<Item = &'a OsStr>) -> Vec<(String, Option<OsString>)> {
    let mut flags = Vec::new();
    while let Some(word) = words.next() {
        let bytes = word.as_bytes();
        let with_value = WITH_VALUE.iter().find_map(|(short, long)| {
            let rest =
                if long.starts_with("--") { bytes.strip_prefix(long.as_bytes()) } else { None };
            let value = match rest {
                Some(rest) if rest.is_empty() => rest,
                Some(rest) => rest.strip_prefix(b"=")?,
                None => bytes.strip_prefix(short.as_bytes())?,
            };
            Some((*short, OsStr::from_bytes(value)))
        });
        match with_value {
            Some((flag, value)) => {
                let value = if value.is_empty() { words.next() } else { Some(value) };
                flags.push((flag.into(), value.map(OsString::from)));
            }
            None if bytes.starts_with(b"-") => flags.push((word.to_string_lossy().into(), None)),
            None => {}
        }
    }
    flags
}
