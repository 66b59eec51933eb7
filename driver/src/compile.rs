//! From sources to annotated FlatCurry with all checks: the preprocessor, then the front end.

use std::path::Path;
use std::sync::Arc;

use contracts_transform::{Checked, Request};
use kics2_bridge::{Compiled, Message};

use crate::load::SET_FUNCTIONS;
use crate::project::SourceModule;
use crate::{Compilation, Diagnostic, Error, Progress, Project, Session, schedule};

/// An expression to compile in the scope of a project's main module, as `pact'main`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Main {
    pub expression: String,
    /// Its signature, if it is to have one.
    pub ty: Option<String>,
}

/// One of the user's modules, after the front end.
#[derive(Clone)]
pub struct CompiledModule {
    pub(crate) source: Arc<SourceModule>,
    checked: Arc<Checked>,
    compiled: Arc<Compiled>,
}

impl Session {
    /// Modules that do not import each other are compiled at once, and the errors of all count.
    pub fn compile(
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
            self.compile_module(
                source,
                &imports,
                main.filter(|_| source.name == project.main_module()),
            )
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
        let compilation = Compilation::new(self, project.clone(), main.cloned(), modules);
        compilation.refuse_shadowing()?;
        Ok(compilation)
    }

    fn compile_module(
        &self,
        source: &Arc<SourceModule>,
        imports: &[CompiledModule],
        main: Option<&Main>,
    ) -> Result<CompiledModule, Error> {
        self.tell(Progress::Compiling(&source.name));
        let expression = main.map_or("", |main| &main.expression);
        let input = |found: Vec<_>| {
            let mut errors: Vec<Diagnostic> = Vec::new();
            for error in found.into_iter().map(|it| source.diagnostic(it, expression)) {
                // One mistake in a contract can show at several places of its check.
                if !errors.iter().any(|said| said.to_string() == error.to_string()) {
                    errors.push(error);
                }
            }
            Error::Input(errors)
        };
        let mut request = self.request(source, imports, main)?;
        let interfaces: Vec<_> = imports.iter().map(|import| import.compiled.clone()).collect();
        loop {
            let transform = || contracts_transform::transform(&request);
            let checked = self.timed(|it| &mut it.transform, transform).map_err(input)?;
            match self.compiler().compile(&source.name, &checked.text, &interfaces) {
                Ok(_) if checked.unparsed.is_some() => {
                    return Err(input(checked.unparsed.into_iter().collect()));
                }
                Ok(compiled) => {
                    return Ok(CompiledModule {
                        source: source.clone(),
                        checked: checked.into(),
                        compiled,
                    });
                }
                // The marks only give positions, and must neither reject a module nor show in an error.
                Err(_) if request.marks && checked.has_marks => request.marks = false,
                Err(kics2_bridge::Error::Rejected { messages, .. }) => {
                    return Err(input(messages.iter().map(|it| explain(&checked, it)).collect()));
                }
                Err(other) => return Err(other.into()),
            }
        }
    }

    fn request<'a>(
        &self,
        source: &'a SourceModule,
        imports: &'a [CompiledModule],
        main: Option<&'a Main>,
    ) -> Result<Request<'a>, Error> {
        let mut request = Request::new(&source.name, &source.file.source);
        request.imports = imports.iter().map(|import| &import.checked.summary).collect();
        request.spec = source.spec.as_ref().map(|spec| &spec.source);
        request.main = main.map(|main| &*main.expression);
        request.main_type = main.and_then(|main| main.ty.as_deref());
        request.defines = self.system().defines();
        for name in SET_FUNCTIONS.into_iter().rev() {
            if self.system().library.source(name)?.is_some() {
                request.set_functions = name;
            }
        }
        Ok(request)
    }
}

fn explain(checked: &Checked, message: &Message) -> contracts_transform::Diagnostic {
    let (line, column) = message.span.map_or((0, 0), |(first, _)| (first.line, first.column));
    let mut diagnostic = checked.explain(line, column, &message.text);
    // Underline all that the front end does, where both ends are in the user's text.
    let last = message.span.and_then(|(_, last)| checked.origin(last.line, last.column));
    if diagnostic.span == checked.origin(line, column)
        && let (Some(span), Some(last)) = (&mut diagnostic.span, last)
        && last.file == span.file
    {
        span.end = span.end.max(last.end);
        diagnostic.message = without_quotation(&diagnostic.message);
    }
    diagnostic
}

/// A type error repeats its expression, in a spelling of its own, between its title and its facts.
fn without_quotation(message: &str) -> String {
    let mut lines: Vec<_> = message.lines().collect();
    let is_fact = |line: &&str| ["Term:", "Inferred type:"].iter().any(|it| line.starts_with(it));
    if let Some(facts) = lines.iter().position(is_fact).filter(|facts| *facts > 0) {
        lines.drain(1..facts);
    }
    lines.join("\n")
}

impl Main {
    pub fn new(expression: impl Into<String>) -> Main {
        Main { expression: expression.into(), ty: None }
    }
}

impl CompiledModule {
    pub fn name(&self) -> &str {
        &self.source.name
    }

    pub fn path(&self) -> &Path {
        &self.source.file.path
    }

    /// The folder at the top of its hierarchy.
    pub fn root(&self) -> &Path {
        crate::files::or_current(&self.source.root)
    }

    /// What the front end was given.
    pub fn checked(&self) -> &Checked {
        &self.checked
    }

    pub fn compiled(&self) -> &Arc<Compiled> {
        &self.compiled
    }
}
