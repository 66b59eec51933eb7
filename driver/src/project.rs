//! Modules that are compiled and verified together, read and decoded.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use contracts_transform::{File, Source, Span};
use kics2_bridge::{Key, KeyBuilder};

use crate::files::{Files, has_extension, shown};
use crate::{Diagnostic, Place, Severity};

/// What messages call the text given to `--eval`.
pub(crate) const EXPRESSION: &str = "<eval>";

/// Some modules and all of the user's modules that they import.
#[derive(Clone)]
pub struct Project {
    /// Each follows its imports.
    pub(crate) modules: Vec<Arc<SourceModule>>,
    /// The modules that were asked for; never empty.
    pub(crate) targets: Vec<String>,
    /// Of the sources of the library modules that they can use.
    pub(crate) library_key: Key,
    /// A time before any source was read.
    pub(crate) read_at: SystemTime,
}

pub(crate) struct SourceModule {
    pub(crate) name: String,
    pub(crate) file: SourceFile,
    /// `M_SPEC`.
    pub(crate) spec: Option<SourceFile>,
    pub(crate) root: PathBuf,
    /// Those of its imports that are the user's.
    pub(crate) imports: Vec<String>,
    /// It belongs to an installed package: it is optimised, but not reported on.
    pub(crate) is_dependency: bool,
    /// Its pragma names another preprocessor, whose output may change while the source does not.
    /// This time is part of each key, so that no earlier result is used.
    pub(crate) volatile: Option<SystemTime>,
}

pub(crate) struct SourceFile {
    pub(crate) path: PathBuf,
    pub(crate) source: Source,
    pub(crate) text: Arc<str>,
}

impl Project {
    /// The last module that was asked for, in whose scope an expression is read.
    pub fn main_module(&self) -> &str {
        self.targets.last().map_or("", String::as_str)
    }

    /// What is left without the modules that `errors` are in and their importers, if anything is.
    pub fn without(&self, errors: &[Diagnostic]) -> Option<Project> {
        let errors = errors.iter().filter(|it| it.severity == Severity::Error);
        let broken: Vec<&str> = errors.filter_map(|it| Some(&*it.place.as_ref()?.path)).collect();
        let mut modules: Vec<Arc<SourceModule>> = Vec::new();
        let has = |modules: &[Arc<SourceModule>], name: &String| {
            modules.iter().any(|it| it.name == *name)
        };
        for module in &self.modules {
            if !module.files().any(|file| broken.contains(&&*shown(&file.path)))
                && module.imports.iter().all(|import| has(&modules, import))
            {
                modules.push(module.clone());
            }
        }
        let targets: Vec<_> = self.targets.iter().filter(|it| has(&modules, it)).cloned().collect();
        (!targets.is_empty() && modules.len() < self.modules.len()).then_some(Project {
            modules,
            targets,
            ..*self
        })
    }

    pub(crate) fn key(&self) -> Key {
        let mut key = KeyBuilder::default();
        key.key(self.library_key).part(self.targets.join("\0"));
        for module in &self.modules {
            key.part(&module.name)
                .part([u8::from(module.is_dependency), u8::from(module.spec.is_some())]);
            key.part(format!("{:?}", module.volatile));
            for file in module.files() {
                key.part(file.path.as_os_str().as_encoded_bytes()).part(&*file.text);
            }
        }
        key.finish()
    }
}

impl SourceModule {
    pub(crate) fn files(&self) -> impl Iterator<Item = &SourceFile> {
        std::iter::once(&self.file).chain(&self.spec)
    }

    /// `expression` is the text that was given to `--eval`.
    pub(crate) fn place(&self, span: Span, expression: &str) -> Place {
        match (span.file, &self.spec) {
            (File::Expression, _) => place(EXPRESSION.into(), expression.into(), span),
            (File::Spec, Some(spec)) => spec.place(span),
            _ => self.file.place(span),
        }
    }

    pub(crate) fn diagnostic(
        &self,
        found: contracts_transform::Diagnostic,
        expression: &str,
    ) -> Diagnostic {
        let diagnostic = convert(found, |span| self.place(span, expression));
        let place = diagnostic.place.clone().unwrap_or_else(|| self.file.start());
        diagnostic.at(place)
    }
}

impl SourceFile {
    pub(crate) fn read(path: &Path, files: &mut Files) -> Result<SourceFile, Diagnostic> {
        SourceFile::decode(path, &files.read(path)?)
    }

    pub(crate) fn decode(path: &Path, bytes: &[u8]) -> Result<SourceFile, Diagnostic> {
        let literate = has_extension(path, "lcurry");
        match Source::decode(bytes, literate) {
            Ok(source) => Ok(SourceFile { path: path.into(), text: source.text().into(), source }),
            Err(mut found) => {
                // There is no text to quote.
                let at = found.span.take().map(|span| format!(":{}:{}", span.line, span.column));
                found.message =
                    format!("{}{}: {}", shown(path), at.unwrap_or_default(), found.message);
                Err(convert(found, |span| place(shown(path), "".into(), span)))
            }
        }
    }

    /// A module with no header has the name of its file.
    pub(crate) fn module_name(&self) -> String {
        self.source.header().name.unwrap_or_else(|| {
            let stem = self.path.file_stem().unwrap_or_default().to_string_lossy();
            stem.replace(|c: char| c == '.' || c.is_control(), "_")
        })
    }

    pub(crate) fn place(&self, span: Span) -> Place {
        place(shown(&self.path), self.text.clone(), span)
    }

    pub(crate) fn start(&self) -> Place {
        Place { path: shown(&self.path), line: 1, column: 1, range: 0..0, file: self.text.clone() }
    }
}

/// A file of the user's that is not Curry, in any encoding that a source may have.
pub(crate) fn decode_text(path: &Path, files: &mut Files) -> Result<Arc<str>, Diagnostic> {
    Ok(SourceFile::read(path, files)?.text)
}

fn place(path: String, file: Arc<str>, span: Span) -> Place {
    Place { path, line: span.line, column: span.column, range: span.start..span.end, file }
}

fn convert(found: contracts_transform::Diagnostic, place: impl Fn(Span) -> Place) -> Diagnostic {
    let severity = match found.severity {
        contracts_transform::Severity::Error => Severity::Error,
        contracts_transform::Severity::Warning => Severity::Warning,
        _ => Severity::Note,
    };
    Diagnostic {
        place: found.span.map(&place),
        label: found.label,
        related: found.related.into_iter().map(|(span, text)| (place(span), text)).collect(),
        hints: found.hint.into_iter().collect(),
        ..Diagnostic::new(severity, found.message)
    }
}
