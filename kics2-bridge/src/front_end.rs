//! One run of the front end on one module, in a private folder.
//!
//! The folder holds the module and the interfaces of its imports, and nothing else. So the
//! front end's own rule for what is up to date, which goes by file times, decides nothing, and
//! no path of the user's reaches its command line.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::files::write_private;
use crate::message::parse_errors;
use crate::{Error, System, module_path};

const OUTPUT: &str = ".curry";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    /// For the library.
    Plain,
    /// For the user's modules.
    Annotated,
}

pub(crate) struct Job<'a> {
    pub(crate) module: &'a str,
    pub(crate) text: &'a str,
    pub(crate) target: Target,
    /// The name and the interface of each module that is imported, directly or not.
    pub(crate) interfaces: Vec<(&'a str, &'a [u8])>,
}

pub(crate) struct Output {
    pub(crate) interface: Vec<u8>,
    pub(crate) flatcurry: Vec<u8>,
    /// Empty, but for a user's module on an installed system, which loads none without it.
    pub(crate) abstract_curry: Vec<u8>,
}

pub(crate) fn run(system: &System, job: &Job<'_>, folder: &Path) -> Result<Output, Error> {
    let output = |module, extension| folder.join(OUTPUT).join(module_path(module, extension));
    let file = module_path(job.module, "curry");
    write_private(&folder.join(&file), job.text.as_bytes())?;
    for (module, interface) in &job.interfaces {
        write_private(&output(module, "icurry"), interface)?;
    }
    let with_acy = job.target == Target::Annotated && system.launcher.is_some();
    let run = Command::new(&system.front_end)
        .args(["--no-verb", "--no-warn", "-o", OUTPUT, job.target.flag()])
        .args(with_acy.then_some("--acy"))
        .args(&system.flags)
        .arg(Path::new(".").join(&file))
        .current_dir(folder)
        // In the C locale it crashes on the first character that is not ASCII.
        .env("LC_ALL", "C.UTF-8")
        .env_remove("GHCRTS")
        .stdin(Stdio::null())
        .output()
        .map_err(Error::io("run", &system.front_end))?;

    let failed = |output: String| Error::FrontEndFailed { module: job.module.into(), output };
    if !run.status.success() {
        let said = String::from_utf8_lossy(&run.stderr);
        let messages = parse_errors(&said, &file.to_string_lossy());
        return Err(match said.trim() {
            _ if !messages.is_empty() => Error::Rejected { module: job.module.into(), messages },
            "" => failed(run.status.to_string()),
            said => failed(said.into()),
        });
    }
    let read = |extensions: &[&'static str]| {
        let found = extensions.iter().find_map(|it| fs::read(output(job.module, it)).ok());
        found.ok_or_else(|| failed(format!("it wrote no .{} file", extensions[0])))
    };
    Ok(Output {
        interface: read(&["icurry"])?,
        flatcurry: read(job.target.extensions())?,
        abstract_curry: if with_acy { read(&["acy"])? } else { Vec::new() },
    })
}

impl Output {
    /// As an entry of the cache. The large part is first, so that unpacking does not copy it.
    pub(crate) fn pack(&self) -> Vec<u8> {
        let mut entry = self.flatcurry.clone();
        for part in [&self.interface, &self.abstract_curry] {
            entry.extend(part);
            entry.extend((part.len() as u64).to_le_bytes());
        }
        entry
    }

    pub(crate) fn unpack(mut entry: Vec<u8>) -> Option<Output> {
        let mut last_part = || {
            let (rest, length) = entry.split_last_chunk()?;
            let length = usize::try_from(u64::from_le_bytes(*length)).ok()?;
            let start = rest.len().checked_sub(length)?;
            let part = rest[start..].to_vec();
            entry.truncate(start);
            Some(part)
        };
        let (abstract_curry, interface) = (last_part()?, last_part()?);
        Some(Output { interface, abstract_curry, flatcurry: entry })
    }
}

impl Target {
    pub(crate) fn flag(self) -> &'static str {
        match self {
            Target::Plain => "--flat",
            Target::Annotated => "--type-annotated-flat",
        }
    }

    fn extensions(self) -> &'static [&'static str] {
        match self {
            Target::Plain => &["fcy"],
            Target::Annotated => &["afcy", "tafcy"],
        }
    }
}
