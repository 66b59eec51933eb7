//! A module's decoded files, and places in them.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use contracts_transform::{File, Options, Source, Span};

use crate::paths::{has_extension, shown};
use crate::{Diagnostic, Place, Severity};

/// What messages call the text given to `--eval`.
pub(crate) const EXPRESSION: &str = "<eval>";

#[derive(Clone)]
pub(crate) struct SourceModule {
    pub(crate) name: String,
    pub(crate) file: SourceFile,
    /// `M_SPEC`.
    pub(crate) spec: Option<SourceFile>,
    /// Those of its pragma.
    pub(crate) options: Options,
    pub(crate) root: PathBuf,
    /// Those of its imports that are the user's.
    pub(crate) imports: Vec<String>,
    /// It belongs to an installed package: it is optimised, but not reported on.
    pub(crate) is_dependency: bool,
    /// Its pragma names another preprocessor, whose output may change while the source does not.
    /// This time is part of each key, so that no earlier result is used.
    pub(crate) volatile: Option<SystemTime>,
}

#[derive(Clone)]
pub(crate) struct SourceFile {
    pub(crate) path: PathBuf,
    pub(crate) source: Source,
    pub(crate) text: Arc<str>,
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

    pub(crate) fn diagnostic(&self, found: contracts_transform::Diagnostic) -> Diagnostic {
        convert(found, |span| self.place(span))
    }

    pub(crate) fn start(&self) -> Place {
        Place { path: shown(&self.path), line: 1, column: 1, range: 0..0, file: self.text.clone() }
    }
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
