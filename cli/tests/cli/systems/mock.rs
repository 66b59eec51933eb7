//! Installations that have the layout, the front end and the command line of the real ones.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::{Path, PathBuf};
use std::process::Command;

use kics2_bridge::{KeyBuilder, Library};

use crate::support::{Run, Sandbox, session};

const LAUNCHER: &str = include_str!("mock.sh");
const BASE_VERSION: &str = "3.1.0\n";
/// The shell must stay the hook's parent, as it does in PAKCS.
const HOOK_RUNNER: &str = "#!/bin/sh\nfor command in $FCYPP; do $command \"$1\" || exit; done\n";

#[derive(Clone, Copy)]
pub(crate) struct Mock {
    pub(super) name: &'static str,
    pub(super) output: &'static str,
    /// What the system makes of the module `Lib.Down`, below `output`.
    pub(super) translation: &'static str,
}

pub(crate) const PAKCS: Mock =
    Mock { name: "pakcs", output: ".curry/pakcs-3.4.1", translation: "Lib/Down.pl" };
pub(super) const KICS2: Mock =
    Mock { name: "kics2", output: ".curry/kics2-3.0.0", translation: "Lib/Curry_Down.hs" };

impl Mock {
    /// Made once for all runs of the tests, since its library takes seconds to compile.
    pub(super) fn root(self) -> PathBuf {
        let front_end = &session().system().front_end;
        let prelude = Library::Embedded.source("Prelude").unwrap().unwrap();
        let mut key = KeyBuilder::default();
        key.program(front_end).unwrap().part(&*prelude).part(LAUNCHER).part(HOOK_RUNNER);
        key.part(BASE_VERSION);
        let all = Path::new(env!("CARGO_TARGET_TMPDIR"));
        let root = all.join(format!("{}-{}", self.name, key.finish()));

        let lock = fs::File::create(all.join(format!("{}.lock", self.name))).unwrap();
        lock.lock().unwrap();
        if !root.join("ready").exists() {
            let _ = fs::remove_dir_all(&root);
            self.lay_out(&root, &prelude);
            let mut compile = Command::new("sh");
            compile.arg(root.join("bin").join(self.name)).args([":load", "Prelude"]);
            compile.env_remove("CURRYPATH").env_remove("FCYPP").env("LC_ALL", "C.UTF-8");
            Run::from(compile.current_dir(root.join("lib")).output().unwrap()).exits(0);
            fs::write(root.join("ready"), "").unwrap();
        }
        root
    }

    pub(super) fn lay_out(self, root: &Path, prelude: &str) {
        fs::create_dir_all(root.join("bin")).unwrap();
        fs::create_dir_all(root.join("lib")).unwrap();
        fs::write(root.join("lib/Prelude.curry"), prelude).unwrap();
        fs::write(root.join("lib/VERSION"), BASE_VERSION).unwrap();
        let front_end = root.join(format!("bin/{}-frontend", self.name));
        symlink(&session().system().front_end, front_end).unwrap();
        for (name, script) in [(self.name, LAUNCHER), ("pakcs-fcypp", HOOK_RUNNER)] {
            let path = root.join("bin").join(name);
            fs::write(&path, script).unwrap();
            fs::set_permissions(path, fs::Permissions::from_mode(0o755)).unwrap();
        }
    }

    pub(super) fn launcher(self) -> PathBuf {
        self.root().join("bin").join(self.name)
    }

    /// One in which `curry-pact` uses this system.
    pub(crate) fn sandbox(self) -> Sandbox {
        let setting = format!("CURRY_PACT_{}", self.name.to_uppercase());
        Sandbox::new().env("CURRY_PACT_BACKEND", self.name).env(&setting, self.launcher())
    }

    #[track_caller]
    pub(super) fn load(self, sandbox: &Sandbox, module: &str) -> Run {
        Run::from(sandbox.command(self.launcher()).args([":load", module]).output().unwrap())
            .exits(0)
    }
}
