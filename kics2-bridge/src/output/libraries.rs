//! Brings a system's own library modules up to date before ours are dated.
//!
//! A system compiles a library module when it is first loaded. That interface is then newer than our
//! files, so the system would compile the user's module anew, from a source that has no checks.

use std::path::Path;
use std::process::{Command, Stdio};

use super::{Emitted, INTERFACE, modified};
use crate::compiled::closure;
use crate::{Compiled, Error, System, module_path};

/// The front end's flag for each kind of file that a system may ask of it.
const TARGETS: [(&str, &str); 3] =
    [("fcy", "--flat"), ("afcy", "--type-annotated-flat"), ("acy", "--acy")];

impl System {
    pub(super) fn compile_libraries_of(&self, modules: &[Emitted<'_>]) -> Result<(), Error> {
        let imports = Vec::from_iter(modules.iter().flat_map(|it| &it.compiled.imports).cloned());
        for module in closure(&imports).into_iter().filter(|it| it.is_library()) {
            let source = |root: &Path| root.join(module_path(module.name(), "curry"));
            if let Some(root) = self.library.folders().iter().find(|it| source(it).is_file()) {
                self.compile_library(root, &source(root), module)?;
            }
        }
        Ok(())
    }

    fn compile_library(&self, root: &Path, source: &Path, module: &Compiled) -> Result<(), Error> {
        // The Prelude shows which kinds of file this system asks for.
        let mut targets = Vec::from(TARGETS);
        if self.output(root, "Prelude", INTERFACE).exists() {
            targets.retain(|(kind, _)| self.output(root, "Prelude", kind).exists());
        }
        let time = |name, kind| modified(&self.output(root, name, kind));
        let imports = module.imports.iter().map(|it| time(it.name(), INTERFACE));
        let needed = imports.chain([modified(source)]).max().flatten();
        let has_interface = || time(module.name(), INTERFACE).is_some();
        if has_interface() && targets.iter().all(|(kind, _)| time(module.name(), kind) >= needed) {
            return Ok(());
        }
        let run = Command::new(&self.front_end)
            .args(["--no-verb", "--no-warn", "-o"])
            .arg(&self.output_folder)
            .args(targets.iter().map(|(_, flag)| flag))
            .args(&self.flags)
            .args(self.library.folders().iter().flat_map(|it| [Path::new("-i"), it]))
            .arg(module.name())
            .current_dir(root)
            .env("LC_ALL", "C.UTF-8")
            .env_remove("GHCRTS")
            .stdin(Stdio::null())
            .output()
            .map_err(Error::io("run", &self.front_end))?;
        // If a read-only library keeps an old interface, the system cannot renew it either.
        if has_interface() {
            return Ok(());
        }
        let (system, name) = (self.backend.title(), module.name());
        let cause = String::from_utf8_lossy(&run.stderr);
        Err(Error::Missing {
            problem: format!(
                "{system} has not compiled its library module {name} yet, and that fails here: {}",
                cause.trim()
            ),
            remedy: format!(
                "load {name} in {system} once, as a user who may write to {}",
                root.display()
            ),
        })
    }
}
