//! From the driver's places and diagnostics to the protocol's.

use std::path::{Path, PathBuf};

use driver::{Diagnostic, Place, Severity};
use lsp_types::{DiagnosticRelatedInformation, DiagnosticSeverity, Location, Range};

use super::text;
use crate::uri;

const SOURCE: &str = "curry-pact";

pub(super) fn file_of(place: &Place) -> PathBuf {
    uri::resolved(place.path.as_ref())
}

/// The message has all parts that are not at another place, since many clients show no more.
pub(super) fn diagnostic(diagnostic: &Diagnostic) -> lsp_types::Diagnostic {
    let mut lines = vec![diagnostic.message.clone()];
    lines.extend(diagnostic.label.clone());
    lines.extend(diagnostic.notes.iter().map(|note| format!("note: {note}")));
    lines.extend(diagnostic.hints.iter().map(|hint| format!("help: {hint}")));
    let related = diagnostic.related.iter().filter_map(|(place, text)| related(place, text));
    lsp_types::Diagnostic {
        range: diagnostic.place.as_ref().map(text::range).unwrap_or_default(),
        severity: Some(match diagnostic.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            _ => DiagnosticSeverity::INFORMATION,
        }),
        source: Some(SOURCE.into()),
        message: lines.join("\n"),
        related_information: Some(related.collect()),
        ..lsp_types::Diagnostic::default()
    }
}

pub(crate) fn error_at_start(message: String) -> lsp_types::Diagnostic {
    diagnostic(&Diagnostic::error(message))
}

/// Why `file` has no verdicts: those of `errors` that are in it. If there are none and it
/// `hears_of_others`, it gets the first of the others.
pub(super) fn errors(
    file: &Path,
    errors: &[Diagnostic],
    hears_of_others: bool,
) -> Vec<lsp_types::Diagnostic> {
    let is_here = |place: &Place| file_of(place) == file;
    let own = errors.iter().filter(|it| it.place.as_ref().is_some_and(is_here));
    let own: Vec<_> = own.map(diagnostic).collect();
    if !own.is_empty() || !hears_of_others {
        return own;
    }
    let Some(cause) = errors.iter().find(|it| it.severity == Severity::Error) else { return own };
    let Some(place) = &cause.place else { return vec![diagnostic(cause)] };
    let title = cause.message.lines().next().unwrap_or_default();
    let import = cause.related.iter().find(|(place, _)| is_here(place));
    vec![lsp_types::Diagnostic {
        range: import.map_or(Range::default(), |(place, _)| text::range(place)),
        severity: Some(DiagnosticSeverity::WARNING),
        related_information: Some(related(place, title).into_iter().collect()),
        ..error_at_start(format!("no verdicts, because of an error at {place}: {title}"))
    }]
}

fn related(place: &Place, message: &str) -> Option<DiagnosticRelatedInformation> {
    let location = Location::new(uri::of_path(&file_of(place))?, text::range(place));
    Some(DiagnosticRelatedInformation { location, message: message.into() })
}
