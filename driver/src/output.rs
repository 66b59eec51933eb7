//! What is written into the user's folders: emitted modules, and texts that were asked for.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use flatcurry_parse::Module;
use kics2_bridge::Emitted;

use crate::paths::{or_current, shown, tidy};
use crate::source::SourceModule;
use crate::{Checks, Compilation, CompiledModule, Diagnostic, Error, Session, Severity};

impl Compilation<'_> {
    /// Emits the modules where the Curry system loads them. Returns the paths of their FlatCurry.
    pub fn write(&mut self, checks: Checks) -> Result<Vec<PathBuf>, Error> {
        checks.refuse_audit()?;
        let emitted = self.emit(checks)?;
        let written = self.session.compiler().write(&self.placed(&emitted), self.project.read_at);
        Ok(written.map_err(Error::of_output)?.iter().map(|path| tidy(path)).collect())
    }

    pub(crate) fn placed<'a>(&'a self, emitted: &'a [Module]) -> Vec<Emitted<'a>> {
        let place = |(it, module): (&'a CompiledModule, _)| Emitted {
            root: or_current(&it.source.root),
            source: &it.source.file.path,
            spec: it.source.spec.as_ref().map(|spec| &*spec.path),
            compiled: it.compiled(),
            module,
        };
        self.modules().iter().zip(emitted).map(place).collect()
    }
}

impl Session {
    /// An installed system compiles a module anew when its source changes, but not its `M_SPEC`.
    pub(crate) fn outdated_build(&self, module: &SourceModule) -> Option<Diagnostic> {
        let (system, source, spec) =
            (self.system(), &module.file.path, &module.spec.as_ref()?.path);
        let built = system.outdated(&module.root, &module.name, source, spec)?;
        let (spec, built, system) = (shown(spec), shown(&built), system.backend.title());
        let message = format!("{spec} is newer than {built}, so {system} loads the old checks");
        Some(Diagnostic::new(Severity::Warning, message).hint("run `curry-pact build` again"))
    }
}

/// Writes named texts into `folder`. A name may come from Curry, and still names one file there.
pub fn write_texts(folder: &Path, texts: &[(String, String)]) -> Result<(), Error> {
    let unmade = |cause| Diagnostic::error(format!("cannot make {}: {cause}", folder.display()));
    std::fs::create_dir_all(folder).map_err(unmade)?;
    let mut taken = HashSet::new();
    for (name, text) in texts {
        let (stem, extension) = name.rsplit_once('.').unwrap_or((name, "txt"));
        let stem = file_stem(stem);
        let mut name = format!("{stem}.{extension}");
        for number in 2.. {
            if taken.insert(name.clone()) {
                break;
            }
            name = format!("{stem}-{number}.{extension}");
        }
        write_text(&folder.join(name), text)?;
    }
    Ok(())
}

pub(crate) fn write_text(path: &Path, text: &str) -> Result<(), Error> {
    kics2_bridge::write_atomically(path, text.as_bytes()).map_err(Error::of_output)
}

/// Short enough for any file system, and with nothing that a shell would read.
fn file_stem(name: &str) -> String {
    let mut stem = String::new();
    for c in name.chars() {
        match c {
            _ if stem.len() > 200 => break,
            '.' | '-' if !stem.is_empty() => stem.push(c),
            _ if c.is_alphanumeric() || c == '_' => stem.push(c),
            _ => stem.push_str(&format!("%{:02X}", u32::from(c))),
        }
    }
    stem
}
