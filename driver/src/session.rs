//! What stays the same for a whole command: the Curry system, the cache and the solver's workers.

use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use kics2_bridge::{Backend, Cache, Compiler, Key, KeyBuilder, System};
use verifier::solver::{self, Pool};

use crate::Error;
use crate::stored::Answers;

/// The hidden subcommand with which `curry-pact` serves as a worker of the solver.
pub const WORKER_ARGUMENT: &str = "solver-worker";

/// A Curry system, the cache and the solver's workers. Any number of threads may share one.
pub struct Session {
    pub(crate) settings: Settings,
    /// Of this very build, the system and the settings.
    pub(crate) key: Key,
    compiler: Compiler,
    pool: Pool,
    timings: Mutex<Timings>,
}

/// The options of a [`Session`].
#[derive(Clone)]
#[non_exhaustive]
pub struct Settings {
    /// Its `jobs` bound the front ends that run at once, too.
    pub solver: solver::Config,
    /// By default an installed system, else the embedded one.
    pub backend: Option<Backend>,
    /// The `bin/pakcs` or `bin/kics2` of `backend`, in place of the one that would be found.
    pub launcher: Option<PathBuf>,
    /// Where to look for imports, after the folder of the importing hierarchy.
    pub search_path: Vec<PathBuf>,
    /// Run `cypm deps -p` where the installed system would, and the package manager has stored no
    /// load path. That writes into the package's `.cpm`, so it is off by default.
    pub runs_package_manager: bool,
    /// A factor on the budget of each obligation.
    pub effort: u32,
    /// Without it only the library is cached.
    pub use_cache: bool,
    /// Keep the solver's scripts and every intermediate form, for [`Compilation::explain`].
    ///
    /// [`Compilation::explain`]: crate::Compilation::explain
    pub inspect: bool,
    /// Hears of each step, on any thread.
    pub progress: Arc<dyn Fn(Progress<'_>) + Send + Sync>,
}

/// What a session is starting on.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Progress<'a> {
    /// A sentence that the user should see even if progress is not shown.
    Notice(&'a str),
    /// The module of this name.
    Compiling(&'a str),
    Verifying,
    Refuting,
    /// The property of this name.
    Testing(&'a str),
    /// An installed system makes an executable.
    Translating(Backend),
}

/// The time of each stage so far. The first two stages run on several threads, and are sums.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Timings {
    pub transform: Duration,
    pub front_end: Duration,
    pub front_end_calls: usize,
    pub parse: Duration,
    pub verify: Duration,
    pub refute: Duration,
    pub emit: Duration,
    /// Running the tests of properties. Their proofs count as `verify`.
    pub test: Duration,
}

impl Session {
    /// Fetches the front end if it must. It starts no worker yet.
    pub fn new(settings: Settings) -> Result<Session, Error> {
        let cache = Cache::of_user()?;
        let cache = if settings.use_cache { cache } else { cache.only_for_libraries() };
        let announce = |text: &str| (settings.progress)(Progress::Notice(text));
        let system = match (settings.backend, &settings.launcher) {
            (Some(backend), Some(launcher)) => System::launched_by(backend, launcher, &cache)?,
            (backend, _) => System::choose(backend, &cache, &announce)?,
        };
        let compiler = Compiler::new(system, cache.clone())?;

        let build = this_build()?;
        let mut key = KeyBuilder::default();
        key.key(build).key(compiler.key()).part(solver::version());
        let key = key.part(settings.effort.to_le_bytes()).finish();

        let mut config = settings.solver.clone();
        config.cache = config.cache.or(Some(Arc::new(Answers { cache, build })));
        Ok(Session { settings, key, compiler, pool: Pool::new(config), timings: Mutex::default() })
    }

    /// The system that was chosen.
    pub fn backend(&self) -> Backend {
        self.system().backend
    }

    #[doc(hidden)]
    pub fn system(&self) -> &System {
        self.compiler.system()
    }

    #[doc(hidden)]
    pub fn compiler(&self) -> &Compiler {
        &self.compiler
    }

    #[doc(hidden)]
    pub fn pool(&self) -> &Pool {
        &self.pool
    }

    #[doc(hidden)]
    pub fn timings(&self) -> Timings {
        let usage = self.compiler.usage();
        let ours = *self.timings.lock().unwrap_or_else(PoisonError::into_inner);
        Timings { front_end: usage.time, front_end_calls: usage.calls, ..ours }
    }

    pub(crate) fn timed<T>(
        &self,
        stage: fn(&mut Timings) -> &mut Duration,
        work: impl FnOnce() -> T,
    ) -> T {
        let start = Instant::now();
        let result = work();
        self.add_time(stage, start.elapsed());
        result
    }

    pub(crate) fn add_time(&self, stage: fn(&mut Timings) -> &mut Duration, time: Duration) {
        *stage(&mut self.timings.lock().unwrap_or_else(PoisonError::into_inner)) += time;
    }

    pub(crate) fn tell(&self, progress: Progress<'_>) {
        (self.settings.progress)(progress);
    }
}

impl Settings {
    pub fn new(solver: solver::Config) -> Settings {
        Settings {
            solver,
            backend: None,
            launcher: None,
            search_path: Vec::new(),
            runs_package_manager: false,
            effort: 1,
            use_cache: true,
            inspect: false,
            progress: Arc::new(|_| ()),
        }
    }

    /// Adds one folder to the search path, or a list of them in the form of `CURRYPATH`.
    pub fn search_in(&mut self, folders: &OsStr) {
        // A folder may have the separator in its name.
        if Path::new(folders).is_dir() {
            self.search_path.push(folders.into());
        } else {
            self.search_path.extend(env::split_paths(folders));
        }
    }
}

/// Two builds of one version may differ in their verdicts, so a version would not do as a key.
fn this_build() -> Result<Key, Error> {
    let mut key = KeyBuilder::default();
    // On Linux this is the program that runs, even after another has replaced its file.
    if key.program("/proc/self/exe".as_ref()).is_err() {
        key.program(&env::current_exe().map_err(Error::internal)?)?;
    }
    Ok(key.finish())
}
