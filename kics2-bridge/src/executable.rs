//! Has an installed system translate a program into an executable.
//!
//! The translation happens in a private folder, so it neither reads nor changes what the user has
//! built, and the result is cached by content. The executable then runs in the user's folder.

mod run;

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::SystemTime;

use crate::compiled::closure;
use crate::files::write_private;
use crate::{Backend, Compiler, Emitted, Error, Key, KeyBuilder, Scratch, Section, module_path};
pub use run::Ending;
use run::end_with_parent;

/// The files beside a source that implement its external operations.
const EXTERNALS: [&str; 5] = ["pakcs", "pakcs.pl", "prim_c2p", "kics2", "kics2.hs"];
/// Apart from the working folder, where the executable `A` would meet the folder of `A.B`.
const SOURCES: &str = "sources";

/// What a program evaluates: an exported operation that takes no argument.
#[derive(Clone, Copy, Debug)]
pub struct Goal<'a> {
    pub module: &'a str,
    pub operation: &'a str,
    /// An `IO ()` is performed; anything else has its values printed.
    pub is_action: bool,
    /// The search ends with its first value.
    pub first_only: bool,
}

/// A program that PAKCS or KiCS2 has translated. Its file goes when this is dropped.
pub struct Executable {
    is_action: bool,
    path: PathBuf,
    _folder: Scratch,
}

impl Compiler {
    /// `modules` are the goal's module and the user's modules below it, each after its imports.
    pub fn executable(
        &self,
        modules: &[Emitted<'_>],
        goal: &Goal<'_>,
    ) -> Result<Executable, Error> {
        let system = self.system();
        let launcher = system.launcher.as_deref().ok_or_else(|| Error::Missing {
            problem: "the embedded system makes no executables".into(),
            remedy: "use `--backend pakcs` or `--backend kics2`".into(),
        })?;
        let arguments = arguments(system.backend, goal);
        let externals = externals(modules)?;
        let key = self.executable_key(launcher, &arguments, modules, &externals)?;
        let program = match self.cache().get(Section::Executables, key) {
            Some(program) => program,
            None => {
                // Both systems pass paths through a shell, so the cache's path may not do.
                let temporary = std::env::temp_dir();
                let stage = Scratch::new(&temporary).map_err(Error::io("write to", &temporary))?;
                self.stage(modules, &externals, &stage.path().join(SOURCES))?;
                let program = translate(system.backend, launcher, &arguments, goal, stage.path())?;
                self.cache().put(Section::Executables, key, &program);
                program
            }
        };
        let folder = self.cache().scratch()?;
        let path = folder.path().join(goal.module);
        write_private(&path, &program)?;
        fs::set_permissions(&path, fs::Permissions::from_mode(0o700))
            .map_err(Error::io("write", &path))?;
        Ok(Executable { is_action: goal.is_action, path, _folder: folder })
    }

    fn executable_key(
        &self,
        launcher: &Path,
        arguments: &[String],
        modules: &[Emitted<'_>],
        externals: &[(PathBuf, Vec<u8>)],
    ) -> Result<Key, Error> {
        let system = self.system();
        let mut key = KeyBuilder::default();
        key.key(self.key()).program(launcher)?.part(&system.version).part(arguments.join("\0"));
        for emitted in modules {
            for (_, content) in system.output_files(emitted)? {
                key.part(content);
            }
        }
        for (path, content) in externals {
            key.part(path.as_os_str().as_encoded_bytes()).part(content);
        }
        // The library is linked in, so an update of it is another executable.
        let imports: Vec<_> = modules.iter().flat_map(|it| it.compiled.imports.clone()).collect();
        for source in closure(&imports).iter().filter_map(|it| system.library.path(it.name())) {
            key.program(&source)?;
        }
        Ok(key.finish())
    }

    fn stage(
        &self,
        modules: &[Emitted<'_>],
        externals: &[(PathBuf, Vec<u8>)],
        root: &Path,
    ) -> Result<(), Error> {
        for (path, content) in externals {
            write_private(&root.join(path), content)?;
        }
        let mut sources = Vec::new();
        for emitted in modules {
            // A system wants to see a source. Should it ever compile this one in place of loading
            // our FlatCurry, the goal is undefined: that is an error, and never other code.
            let name = emitted.compiled.name();
            let source = root.join(module_path(name, "curry"));
            write_private(&source, format!("module {name} where\n").as_bytes())?;
            sources.push(source);
        }
        let staged: Vec<_> = modules
            .iter()
            .zip(&sources)
            .map(|(it, source)| Emitted { root, source, ..*it })
            .collect();
        self.system().write(&staged, SystemTime::now()).map(drop)
    }
}

/// The user's settings for the interactive system stay out. So does the binding optimiser, which
/// would run other code than was verified. KiCS2 reads `-D` only at the start of the line.
fn arguments(backend: Backend, goal: &Goal<'_>) -> Vec<String> {
    let settings = match (backend, goal.first_only) {
        (Backend::Kics2, false) => ":set v0 :set dfs :set -first",
        (Backend::Kics2, true) => ":set v0 :set dfs :set +first",
        (_, false) => "--quiet :set -first",
        (_, true) => "--quiet :set +first",
    };
    let name = format!("{}.{}", goal.module, goal.operation);
    let expression = match backend {
        // KiCS2 prints a deterministic value lazily, failures and all; a choice makes it search.
        Backend::Kics2 if !goal.is_action => format!("{name} Prelude.? Prelude.failed"),
        _ => name,
    };
    let options = "-Dbindingoptimization=no -Ddefaultparams= --nocypm --noreadline";
    let commands = [":load", goal.module, ":save", &expression, ":quit"];
    options.split(' ').chain(settings.split(' ')).chain(commands).map(String::from).collect()
}

fn translate(
    backend: Backend,
    launcher: &Path,
    arguments: &[String],
    goal: &Goal<'_>,
    stage: &Path,
) -> Result<Vec<u8>, Error> {
    let mut command = Command::new(launcher);
    command
        .args(arguments)
        .current_dir(stage)
        .env("CURRYPATH", stage.join(SOURCES))
        .env("LC_ALL", "C.UTF-8")
        // The hook would put what it builds from the placeholder in the place of our code.
        .env_remove("FCYPP")
        .stdin(Stdio::null());
    let run = end_with_parent(&mut command).output().map_err(Error::io("run", launcher))?;
    // KiCS2 exits with 0 after most errors.
    if run.status.success()
        && let Ok(program) = fs::read(stage.join(goal.module))
    {
        return Ok(program);
    }
    let said = String::from_utf8_lossy(&[run.stdout, run.stderr].concat()).trim().to_owned();
    let output = if said.is_empty() { run.status.to_string() } else { said };
    Err(Error::BackEndFailed { system: backend.title(), module: goal.module.into(), output })
}

/// Each with its path below the root of the hierarchy.
fn externals(modules: &[Emitted<'_>]) -> Result<Vec<(PathBuf, Vec<u8>)>, Error> {
    let mut found = Vec::new();
    for emitted in modules {
        for kind in EXTERNALS {
            let path = emitted.source.with_extension(kind);
            if path.is_file() {
                let content = fs::read(&path).map_err(Error::io("read", &path))?;
                found.push((module_path(emitted.compiled.name(), kind), content));
            }
        }
    }
    Ok(found)
}
