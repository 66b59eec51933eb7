//! From sources to annotated FlatCurry with all checks: the preprocessor, then the front end.

mod in_source;
mod rejection;

use std::borrow::Cow;
use std::sync::Arc;

use contracts_transform::{Checked, Request, names};
use kics2_bridge::{Backend, Compiled};

use crate::source::SourceModule;
use crate::{Compilation, Diagnostic, Error, Progress, Project, Session, schedule};

/// The names that set functions have had, newest first. Checks may import them.
pub(crate) const SET_FUNCTIONS: [&str; 2] = ["Control.Search.SetFunctions", "Control.SetFunctions"];

/// An expression to compile in the scope of a project's main module, as `pact'main`.
#[derive(Clone, Debug)]
pub(crate) struct Main {
    pub(crate) expression: String,
    /// See [`Request::main_is_open`].
    pub(crate) is_open: bool,
}

/// One of the user's modules, after the front end.
#[derive(Clone)]
pub struct CompiledModule {
    pub(crate) source: Arc<SourceModule>,
    checked: Arc<Checked>,
    compiled: Arc<Compiled>,
}

impl Session {
    /// Adds all checks and calls the front end, for the modules that the cache does not hold.
    pub fn compile(&self, project: &Project) -> Result<Compilation<'_>, Error> {
        self.compile_with(project, None)
    }

    /// Modules that do not import each other are compiled at once, and the errors of all count.
    pub(crate) fn compile_with(
        &self,
        project: &Project,
        main: Option<&Main>,
    ) -> Result<Compilation<'_>, Error> {
        let index = |name: &String| project.modules.iter().position(|it| it.name == *name);
        let needs: Vec<Vec<usize>> = project
            .modules
            .iter()
            .map(|it| it.imports.iter().filter_map(index).collect())
            .collect();
        let results = schedule::run(&needs, self.pool().jobs(), |index, imports| {
            let source = &project.modules[index];
            let main = if source.name == project.main_module() { main } else { None };
            self.compile_module(project, source, &imports, main)
        });
        let (mut modules, mut errors) = (Vec::new(), Vec::new());
        for result in results.into_iter().flatten() {
            match result {
                Ok(module) => modules.push(module),
                Err(Error::Input(found)) => errors.extend(found),
                Err(other) => return Err(other),
            }
        }
        if !errors.is_empty() {
            return Err(Error::Input(errors));
        }
        Ok(Compilation::new(self, project.clone(), main.cloned(), modules))
    }

    fn compile_module(
        &self,
        project: &Project,
        source: &Arc<SourceModule>,
        imports: &[CompiledModule],
        main: Option<&Main>,
    ) -> Result<CompiledModule, Error> {
        self.tell(Progress::Compiling(&source.name));
        let expression = main.map_or("", |main| &main.expression);
        let input = |found: Vec<_>| {
            Error::Input(found.into_iter().map(|it| source.diagnostic(it, expression)).collect())
        };
        let mut request = self.request(source, imports, main)?;
        let interfaces: Vec<_> = imports.iter().map(|import| import.compiled.clone()).collect();
        loop {
            let transform = || contracts_transform::transform(&request);
            let checked = self.timed(|it| &mut it.transform, transform).map_err(input)?;
            if let Err(error) = self.refuse_shadowing(project, source, &checked.text) {
                // A report can do without the modules that show its values.
                if std::mem::take(&mut request.shows_values) {
                    continue;
                }
                return Err(error);
            }
            self.require_set_functions(source, &checked, request.set_functions)?;
            let text = source.volatile.map_or(Cow::from(&checked.text), |time| {
                format!("{}\n-- {time:?}\n", checked.text).into()
            });
            match self.compiler().compile(&source.name, &text, &interfaces) {
                Ok(_) if checked.unparsed.is_some() => {
                    return Err(input(checked.unparsed.into_iter().collect()));
                }
                Ok(compiled) => {
                    let (source, checked) = (source.clone(), checked.into());
                    return Ok(CompiledModule { source, checked, compiled });
                }
                // The marks only give positions, and must neither reject a module nor show in an error.
                Err(error) if request.marks && checked.has_marks && is_about_the_text(&error) => {
                    request.marks = false
                }
                Err(kics2_bridge::Error::Rejected { messages, .. }) => {
                    if let Some(error) = checked.needs_newer_front_end.clone()
                        && self.has_old_front_end()
                    {
                        let error = source.diagnostic(error, expression);
                        return Err(rejection::how_to_get_newer(error, self.backend()).into());
                    }
                    let errors = rejection::explain(source, &checked, &messages, expression);
                    return Err(Error::Input(errors));
                }
                Err(other) => return Err(other.into()),
            }
        }
    }

    /// Found by trying, which also serves for a front end between two releases.
    fn has_old_front_end(&self) -> bool {
        let text = "{-# LANGUAGE MultiParamTypeClasses #-}\nmodule Probe where\n";
        matches!(
            self.compiler().compile("Probe", text, &[]),
            Err(kics2_bridge::Error::Rejected { .. })
        )
    }

    /// A program has one module of each name, so a user's may not hide one that the library needs.
    fn refuse_shadowing(
        &self,
        project: &Project,
        source: &SourceModule,
        text: &str,
    ) -> Result<(), Error> {
        let imports = self.system().imports(&source.name, text);
        let mut libraries = Vec::new();
        for import in imports.iter().filter(|import| !source.imports.contains(import)) {
            libraries.extend(self.compiler().library(import)?);
        }
        let names = Compiled::library_names(&libraries);
        let Some(hiding) = project.modules.iter().find(|it| names.contains(&&*it.name)) else {
            return Ok(());
        };
        let message = format!(
            "`{}` needs the library's module `{}`, which this one hides",
            source.name, hiding.name
        );
        Err(Diagnostic::error(message)
            .at(hiding.file.start())
            .hint("give this module another name")
            .into())
    }

    /// `name` is the module of set functions, which the checks of `source` may have come to import.
    fn require_set_functions(
        &self,
        source: &SourceModule,
        checked: &Checked,
        name: &str,
    ) -> Result<(), Error> {
        if checked.added_imports.iter().all(|it| it != name) || self.can_import(source, name)? {
            return Ok(());
        }
        let message =
            format!("`{}` needs set functions, which this system's library lacks", source.name);
        let hint = "install the package `setfunctions`, and name its folders in CURRYPATH";
        Err(Diagnostic::error(message).at(source.file.start()).hint(hint).into())
    }

    fn can_import(&self, source: &SourceModule, module: &str) -> Result<bool, Error> {
        Ok(source.imports.iter().any(|it| it == module)
            || self.compiler().library_source(module)?.is_some())
    }

    fn request<'a>(
        &self,
        source: &'a SourceModule,
        imports: &'a [CompiledModule],
        main: Option<&'a Main>,
    ) -> Result<Request<'a>, Error> {
        let mut request = Request::new(&source.name, &source.file.source);
        request.imports = imports.iter().map(|import| &import.checked.summary).collect();
        request.options = source.options.clone();
        request.marks = true;
        request.spec = source.spec.as_ref().map(|spec| &spec.source);
        request.main = main.map(|main| &*main.expression);
        request.main_is_open = main.is_some_and(|main| main.is_open);
        request.defines = self.system().defines();
        request.has_set_functions = false;
        for name in SET_FUNCTIONS.into_iter().rev() {
            if self.can_import(source, name)? {
                (request.set_functions, request.has_set_functions) = (name, true);
            }
        }
        request.shows_values = self.backend() != Backend::Embedded;
        for name in names::REPORTING_MODULES {
            request.shows_values &= self.compiler().library_source(name)?.is_some();
        }
        Ok(request)
    }
}

/// As opposed to a front end that was killed, or a full disk.
fn is_about_the_text(error: &kics2_bridge::Error) -> bool {
    match error {
        kics2_bridge::Error::FrontEndFailed { output, .. } => output.contains("Internal error"),
        other => matches!(other, kics2_bridge::Error::Rejected { .. }),
    }
}

impl CompiledModule {
    pub fn name(&self) -> &str {
        &self.source.name
    }

    /// What the front end was given.
    pub fn checked(&self) -> &Checked {
        &self.checked
    }

    pub fn compiled(&self) -> &Arc<Compiled> {
        &self.compiled
    }
}
