//! Other modules: those that the module imports, and the one that we make it import.

use std::collections::HashMap;
use std::env;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::rc::Rc;
use std::time::SystemTime;

use contracts_transform::{
    Diagnostic, Header, Import, Options, Request, Source, Summary, names, transform,
};

use crate::caller::Caller;
use crate::{Failure, cannot, foreign, is_literate};

pub(crate) struct SearchPath<'a> {
    folders: Vec<PathBuf>,
    caller: Option<&'a Caller>,
    summaries: HashMap<String, Option<Rc<Summary>>>,
}

struct Found<'a> {
    root: &'a Path,
    source: PathBuf,
}

impl<'a> SearchPath<'a> {
    pub(crate) fn new(original: &Path, module: &str, caller: Option<&'a Caller>) -> SearchPath<'a> {
        let own_root = original.ancestors().nth(module.split('.').count());
        let mut folders: Vec<PathBuf> = own_root.into_iter().map(Path::to_owned).collect();
        folders.push(".".into());
        folders.extend(caller.into_iter().flat_map(Caller::import_folders));
        folders.extend(env::var_os("CURRYPATH").iter().flat_map(env::split_paths));
        SearchPath { folders, caller, summaries: HashMap::new() }
    }

    /// What the imports in `header` tell of their types and operations.
    pub(crate) fn summaries(
        &mut self,
        header: &Header,
        defines: &[(String, i64)],
    ) -> Vec<Rc<Summary>> {
        let mut summaries = Vec::new();
        for Import { module, .. } in &header.imports {
            if !self.summaries.contains_key(module) {
                // This also ends a cycle of imports.
                self.summaries.insert(module.clone(), None);
                let summary = self.summary(module, defines).map(Rc::new);
                self.summaries.insert(module.clone(), summary);
            }
            summaries.extend(self.summaries[module].clone());
        }
        summaries
    }

    /// The system's libraries are too large to read on every call, and a module that we cannot read
    /// is simply not known.
    fn summary(&mut self, module: &str, defines: &[(String, i64)]) -> Option<Summary> {
        let found = self.find(module).filter(|found| !is_library(found.root))?;
        let path = found.source;
        let mut source = Source::decode(&fs::read(&path).ok()?, is_literate(&path)).ok()?;
        let header = source.header_with(defines);
        // Only a module that we have transformed can pass on a constraint from its own imports.
        let imports =
            if header.options.is_some() { self.summaries(&header, defines) } else { vec![] };
        let options = header.options.unwrap_or_else(Options::nothing);
        foreign::translate(&mut source, &path, &options).ok()?;
        let mut request = Request::new(module, &source);
        request.options = options;
        request.imports = imports.iter().map(Rc::as_ref).collect();
        request.defines = defines.to_vec();
        request.for_currypp = true;
        Some(transform(&request).ok()?.summary)
    }

    /// All but the system's library.
    pub(crate) fn user_folders(&self) -> impl Iterator<Item = &Path> {
        let folders = self.folders.iter().map(PathBuf::as_path);
        folders.filter(|folder| folder.is_dir() && !is_library(folder))
    }

    /// The name and the command of the system whose library is on the path.
    pub(crate) fn system(&self) -> Option<(&'static str, PathBuf)> {
        let library = self.folders.iter().find(|folder| is_library(folder))?;
        let commands = ["pakcs", "kics2"].map(|name| (name, library.join("../bin").join(name)));
        commands.into_iter().find(|(_, command)| command.is_file())
    }

    /// The name under which this system has the set functions.
    pub(crate) fn set_functions(&self) -> Option<&'static str> {
        names::SET_FUNCTIONS.into_iter().find(|module| self.has(module))
    }

    pub(crate) fn has(&self, module: &str) -> bool {
        self.find(module).is_some()
    }

    /// The front end has compiled only the imports that it saw before it called us.
    pub(crate) fn compile(&self, module: &str) -> Result<(), Failure> {
        let Some(caller) = self.caller else { return Ok(()) };
        let found = self.find(module).ok_or_else(|| {
            let need = "default rules, `DET`, `-e` and non-deterministic specifications";
            Diagnostic::unplaced(format!("{need} need set functions, and this system has none"))
                .with_hint("add the package `setfunctions`, or put its folder on CURRYPATH")
        })?;
        // Another run may be compiling it. Where files cannot be locked, we go on without.
        let lock = File::open(&found.source).map_err(cannot("read", &found.source))?;
        let _ = lock.lock();
        let product = |extension: &str| {
            found.root.join(caller.output_folder()).join(module_path(module, extension))
        };
        let is_fresh = |extension: &&str| modified(&product(extension)) >= modified(&found.source);
        if caller.products().all(|extensions| extensions.iter().any(is_fresh)) {
            return Ok(());
        }
        let mut command = caller.command();
        let run = command.arg("-i").arg(found.root).arg(module).stdin(Stdio::null()).output();
        let run = run.map_err(cannot("run", Path::new(command.get_program())))?;
        // In a read-only library the interface that is there must do.
        if run.status.success() || product("icurry").exists() {
            return Ok(());
        }
        let said = String::from_utf8_lossy(&run.stderr);
        Err(Diagnostic::unplaced(format!(
            "cannot compile {module}, which the checks need:\n{}",
            said.trim()
        ))
        .into())
    }

    fn find(&self, module: &str) -> Option<Found<'_>> {
        self.folders.iter().find_map(|root| {
            let root = if root.as_os_str().is_empty() { Path::new(".") } else { root };
            let sources =
                ["curry", "lcurry"].map(|extension| root.join(module_path(module, extension)));
            sources.into_iter().find(|source| source.is_file()).map(|source| Found { root, source })
        })
    }
}

fn is_library(folder: &Path) -> bool {
    folder.join("Prelude.curry").exists()
}

fn module_path(module: &str, extension: &str) -> String {
    format!("{}.{extension}", module.replace('.', "/"))
}

fn modified(path: &Path) -> Option<SystemTime> {
    fs::metadata(path).and_then(|about| about.modified()).ok()
}
