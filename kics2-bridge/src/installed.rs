//! Finds an installed PAKCS or KiCS2, and asks it what it is.

use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use flatcurry_parse::Format;

use crate::{Backend, Cache, Error, KeyBuilder, Library, Section, System, path_setting};

/// Older systems have a front end without type classes as we know them, and another layout.
const OLDEST_MAJOR: u32 = 3;
/// The files, one for each system, that hold the version which its launcher reports.
const KERNELS: [&str; 2] = ["src/pakcs", "bin/.local/kics2i"];

impl System {
    /// The system that is asked for; with none, an installed one, else the embedded one.
    /// `announce` hears of an installation that is passed over, and of a download.
    pub fn choose(
        backend: Option<Backend>,
        cache: &Cache,
        announce: &dyn Fn(&str),
    ) -> Result<System, Error> {
        match backend {
            Some(Backend::Embedded) => System::embedded(cache, announce),
            Some(backend) => System::installed(backend, cache)?.ok_or_else(|| absent(backend)),
            None => {
                for backend in by_preference() {
                    match System::installed(backend, cache) {
                        Ok(Some(system)) => return Ok(system),
                        Ok(None) => {}
                        // Whoever names a system means it.
                        Err(error) if named(backend).is_some() => return Err(error),
                        Err(error) => announce(&format!("{error}; going on without it")),
                    }
                }
                System::embedded(cache, announce)
            }
        }
    }

    /// The PAKCS or KiCS2 that its setting names, or else the one on the `PATH`.
    pub fn installed(backend: Backend, cache: &Cache) -> Result<Option<System>, Error> {
        let Some(launcher) = named(backend).or_else(|| on_path(backend)) else { return Ok(None) };
        System::launched_by(backend, &launcher, cache).map(Some)
    }

    /// The installation whose `bin/pakcs` or `bin/kics2` is `launcher`, or the target of that link.
    pub fn launched_by(backend: Backend, launcher: &Path, cache: &Cache) -> Result<System, Error> {
        let broken = |problem: String| Error::Missing {
            problem: format!("{} is no usable {}: {problem}", launcher.display(), backend.title()),
            remedy: remedy(backend),
        };
        let launcher = fs::canonicalize(launcher).map_err(|cause| broken(cause.to_string()))?;
        let root = root_of(&launcher);
        let front_end = root.join(format!("bin/{backend}-frontend"));
        let library = root.join("lib");
        for part in [&front_end, &library.join("Prelude.curry")] {
            if !part.is_file() {
                return Err(broken(format!("{} is missing", part.display())));
            }
        }
        let versions = Versions::of(backend, &launcher, &front_end, cache).map_err(broken)?;
        let (major, minor) = versions.system_numbers;
        let define = format!("-D__{}__={major}{minor:02}", backend.to_string().to_uppercase());
        let has_typed_locals = versions.front_end >= (3, 1);
        Ok(System {
            backend,
            output_folder: format!(".curry/{backend}-{}", versions.system).into(),
            version: versions.system,
            front_end,
            flags: vec!["--extended".into(), define],
            library: Library::Folders(vec![library]),
            plain_format: if has_typed_locals { Format::TypedLocals } else { Format::Plain },
            launcher: Some(launcher),
            wants_tafcy: versions.front_end < (3, 0),
        })
    }
}

/// What an installation says of itself.
struct Versions {
    system: String,
    /// Both are a major and a minor number.
    system_numbers: (u32, u32),
    front_end: (u32, u32),
}

impl Versions {
    /// Asking takes longer than checking an unchanged module may, so the answer is cached.
    fn of(
        backend: Backend,
        launcher: &Path,
        front_end: &Path,
        cache: &Cache,
    ) -> Result<Versions, String> {
        let kernels = KERNELS.map(|kernel| root_of(launcher).join(kernel));
        let kernels = kernels.iter().map(PathBuf::as_path).filter(|it| it.is_file());
        let mut key = KeyBuilder::default();
        key.part("installation");
        for program in [launcher, front_end].into_iter().chain(kernels) {
            key.program(program).map_err(|error| error.to_string())?;
        }
        if let Some(answers) = cache.get(Section::Libraries, key.finish()) {
            return Versions::parse(backend, &String::from_utf8_lossy(&answers));
        }
        let answers = ask(launcher, front_end)?;
        let versions = Versions::parse(backend, &answers)?;
        cache.put(Section::Libraries, key.finish(), answers.as_bytes());
        Ok(versions)
    }

    fn parse(backend: Backend, answers: &str) -> Result<Versions, String> {
        let [name, version, front_end] = answers.lines().collect::<Vec<_>>()[..] else {
            return Err(format!("asked for its name and version, it says {answers:?}"));
        };
        if name != backend.to_string() {
            return Err(format!("it calls itself {name:?}"));
        }
        let numbers = |text| major_minor(text).ok_or_else(|| format!("{text:?} is no version"));
        let system_numbers = numbers(version)?;
        if system_numbers.0 < OLDEST_MAJOR {
            return Err(format!("version {version} is older than {OLDEST_MAJOR}.0"));
        }
        Ok(Versions { system: version.into(), system_numbers, front_end: numbers(front_end)? })
    }
}

/// The system's name and version and its front end's version, a line for each.
fn ask(launcher: &Path, front_end: &Path) -> Result<String, String> {
    let output = |program: &Path, arguments: &[&str]| {
        let run = Command::new(program).args(arguments).stdin(Stdio::null()).output();
        let run = run.map_err(|cause| format!("{} does not start: {cause}", program.display()))?;
        if !run.status.success() {
            let said = String::from_utf8_lossy(&run.stderr);
            let said = said.lines().next().map_or(run.status.to_string(), str::to_owned);
            return Err(format!("`{} {}` fails: {said}", program.display(), arguments.join(" ")));
        }
        // The first start of a system also says that it has written its settings file.
        let said = String::from_utf8_lossy(&run.stdout);
        let words: Vec<_> = said.lines().filter(|it| it.split_whitespace().count() == 1).collect();
        Ok(words.join("\n"))
    };
    let system = output(launcher, &["--compiler-name", "--numeric-version"])?;
    Ok(format!("{system}\n{}", output(front_end, &["--numeric-version"])?))
}

fn major_minor(version: &str) -> Option<(u32, u32)> {
    let numbers: Vec<u32> = version.split('.').map(str::parse).collect::<Result<_, _>>().ok()?;
    Some((*numbers.first()?, *numbers.get(1)?))
}

/// The folder above the launcher's `bin`.
fn root_of(launcher: &Path) -> &Path {
    launcher.ancestors().nth(2).unwrap_or(Path::new("/"))
}

/// KiCS2, which is faster, unless the user's setting or `curry` command says PAKCS.
fn by_preference() -> [Backend; 2] {
    let mut order = [Backend::Kics2, Backend::Pakcs];
    order.sort_by_key(|&it| (named(it).is_none(), curry_command(it).is_none()));
    order
}

fn named(backend: Backend) -> Option<PathBuf> {
    path_setting(&backend.setting())
}

fn on_path(backend: Backend) -> Option<PathBuf> {
    command(&backend.to_string()).or_else(|| curry_command(backend))
}

/// Both systems install `curry` as a link to their launcher.
fn curry_command(backend: Backend) -> Option<PathBuf> {
    let target = fs::canonicalize(command("curry")?).ok()?;
    (target.file_name()? == backend.to_string().as_str()).then_some(target)
}

fn command(name: &str) -> Option<PathBuf> {
    let is_program =
        |about: fs::Metadata| about.is_file() && about.permissions().mode() & 0o111 != 0;
    env::split_paths(&env::var_os("PATH")?)
        .map(|folder| folder.join(name))
        .find(|path| fs::metadata(path).is_ok_and(is_program))
}

fn absent(backend: Backend) -> Error {
    Error::Missing {
        problem: format!("{} is not installed: no `{backend}` is on the PATH", backend.title()),
        remedy: remedy(backend),
    }
}

fn remedy(backend: Backend) -> String {
    format!(
        "set {} to the `bin/{backend}` of a complete installation, put that on the PATH, or use \
         `--backend embedded`",
        backend.setting()
    )
}
