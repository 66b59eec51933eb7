//! Runs the real binaries in a folder of the test's own.

use std::ffi::{OsStr, OsString};
use std::fmt;
use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Output, Stdio};
use std::sync::LazyLock;

use driver::{Backend, Session, Settings, WORKER_ARGUMENT, solver};
use kics2_bridge::{Cache, Compiler, write_atomically};
use tempfile::TempDir;

pub(crate) const CURRY_PACT: &str = env!("CARGO_BIN_EXE_curry-pact");

/// The root of the checkout.
pub(crate) fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

/// For tests that go through the library: the embedded system, and the real workers.
pub(crate) fn settings() -> Settings {
    let mut settings = Settings::new(solver::Config::new(CURRY_PACT, &[WORKER_ARGUMENT]));
    settings.backend = Some(Backend::Embedded);
    settings
}

/// One for all tests, so that each library module is parsed once.
pub(crate) fn session() -> &'static Session {
    static SESSION: LazyLock<Session> = LazyLock::new(|| Session::new(settings()).unwrap());
    &SESSION
}

/// A working folder, and an environment in which no setting of the developer's shows.
pub(crate) struct Sandbox {
    folder: TempDir,
    environment: Vec<(OsString, OsString)>,
}

pub(crate) struct Run {
    /// `-1` after a signal.
    pub(crate) code: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Sandbox {
    /// It uses the user's cache, which spares front-end calls from one test run to the next.
    pub(crate) fn new() -> Sandbox {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir(folder.path().join("work")).unwrap();
        let inherited = std::env::var_os("PATH").unwrap_or_default();
        let ours = Path::new(CURRY_PACT).parent().unwrap().to_owned();
        let path =
            std::env::join_paths([ours].into_iter().chain(std::env::split_paths(&inherited)));
        let home = folder.path().join("home");
        Sandbox { folder, environment: Vec::new() }
            .env("PATH", path.unwrap())
            .env("HOME", home)
            .env("CURRY_PACT_BACKEND", "embedded")
            .env("CURRY_PACT_FRONTEND", &session().system().front_end)
            .env("CURRY_PACT_CACHE", session().compiler().cache().root())
    }

    /// A cache that holds the compiled Prelude and nothing else.
    pub(crate) fn with_own_cache(self) -> Sandbox {
        static SEED: LazyLock<PathBuf> = LazyLock::new(|| {
            let cache = Cache::at(&Path::new(env!("CARGO_TARGET_TMPDIR")).join("seed")).unwrap();
            let compiler = Compiler::new(session().system().clone(), cache.clone()).unwrap();
            compiler.library("Prelude").unwrap();
            cache.root().to_owned()
        });
        let cache = self.cache();
        for file in files_below(&SEED) {
            let copy = cache.join(file.strip_prefix(&*SEED).unwrap());
            write_atomically(&copy, &fs::read(file).unwrap()).unwrap();
        }
        self.env("CURRY_PACT_CACHE", cache)
    }

    pub(crate) fn env(mut self, name: &str, value: impl AsRef<OsStr>) -> Sandbox {
        self.environment.push((name.into(), value.as_ref().into()));
        self
    }

    pub(crate) fn file(self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) -> Sandbox {
        self.write(name, content);
        self
    }

    pub(crate) fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    /// Writes a shell script that can be run.
    pub(crate) fn script(&self, name: &str, script: &str) {
        self.write(name, format!("#!/bin/sh\n{script}\n"));
        fs::set_permissions(self.path(name), fs::Permissions::from_mode(0o755)).unwrap();
    }

    pub(crate) fn read(&self, name: impl AsRef<Path>) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub(crate) fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.folder.path().join("work").join(name)
    }

    /// Where [`Sandbox::with_own_cache`] puts it.
    pub(crate) fn cache(&self) -> PathBuf {
        self.folder.path().join("cache")
    }

    /// Every file in the working folder, sorted.
    pub(crate) fn files(&self) -> Vec<String> {
        let root = self.path("");
        let relative = |path: &PathBuf| path.strip_prefix(&root).unwrap().display().to_string();
        files_below(&root).iter().map(relative).collect()
    }

    /// Any program, in the working folder, with our binaries first on the PATH.
    pub(crate) fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.path("")).env_clear().envs(self.environment.clone());
        command.stdin(Stdio::null());
        command
    }

    /// Starts `curry-pact`, with its output piped.
    pub(crate) fn spawn(&self, arguments: &[&str]) -> Child {
        let mut command = self.command(CURRY_PACT);
        command.args(arguments).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
    }

    /// Runs `curry-pact`.
    pub(crate) fn run(&self, arguments: &[&str]) -> Run {
        self.command(CURRY_PACT).args(arguments).output().unwrap().into()
    }
}

impl Run {
    #[track_caller]
    pub(crate) fn exits(self, code: i32) -> Run {
        assert_eq!(self.code, code, "{self}");
        self
    }

    /// Asserts that standard output or standard error has `text`.
    #[track_caller]
    pub(crate) fn says(self, text: &str) -> Run {
        assert!(self.stdout.contains(text) || self.stderr.contains(text), "no {text:?} in\n{self}");
        self
    }

    #[track_caller]
    pub(crate) fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|cause| panic!("{cause} in\n{self}"))
    }

    /// The obligations of a JSON report, each as `pre fac in main 12:8 proved`.
    #[track_caller]
    pub(crate) fn verdicts(&self) -> Vec<String> {
        let describe = |it: &serde_json::Value| {
            let text = |field: &str| it[field].as_str().unwrap().to_owned();
            let caller =
                it["caller"].as_str().map(|name| format!(" in {name}")).unwrap_or_default();
            let (kind, operation, verdict) = (text("kind"), text("operation"), text("verdict"));
            format!("{kind} {operation}{caller} {}:{} {verdict}", it["line"], it["column"])
        };
        let document = self.json();
        let modules = document["modules"].as_array().unwrap().iter();
        modules.flat_map(|module| module["obligations"].as_array().unwrap()).map(describe).collect()
    }
}

impl From<Output> for Run {
    fn from(output: Output) -> Run {
        Run {
            code: output.status.code().unwrap_or(-1),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

/// All that the user sees, for snapshots.
impl fmt::Display for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (name, text) in [("stdout", &self.stdout), ("stderr", &self.stderr)] {
            if !text.is_empty() {
                writeln!(f, "--- {name}\n{}", text.trim_end())?;
            }
        }
        write!(f, "--- exit {}", self.code)
    }
}

/// Sorted. It follows no symbolic link to a folder.
pub(crate) fn files_below(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        if entry.file_type().unwrap().is_dir() {
            files.extend(files_below(&entry.path()));
        } else {
            files.push(entry.path());
        }
    }
    files.sort();
    files
}

/// A module with two obligations that are proved.
pub(crate) const DOWN: &str = "\
down'pre :: Int -> Bool
down'pre n = n >= 0

down :: Int -> Int
down n = if n == 0 then 0 else down (n - 1)

main :: Int
main = down 3
";

/// A postcondition that stays open for good: it is false, but only of a list that no search can build.
pub(crate) const WRAPS_AROUND: &str = "\
data Item = Item Int deriving Show

count :: [Item] -> Int
count []       = 0
count (_ : xs) = (count xs + 1) `mod` 1000000000000

size'post :: [Item] -> Int -> Bool
size'post xs r = r == length xs

size :: [Item] -> Int
size xs = count xs
";
