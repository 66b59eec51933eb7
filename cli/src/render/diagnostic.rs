//! A diagnostic in the style of rustc.

use contracts_transform::render::{Message, Quote};
use driver::{Diagnostic, Place, Severity};

use super::Painter;

/// The front end quotes whole equations in its errors.
const MAX_LINES: usize = 24;

impl Painter {
    pub(crate) fn diagnostic(self, diagnostic: &Diagnostic) -> String {
        let severity = match diagnostic.severity {
            Severity::Error => contracts_transform::Severity::Error,
            Severity::Warning => contracts_transform::Severity::Warning,
            _ => contracts_transform::Severity::Note,
        };
        let (title, details) =
            diagnostic.message.split_once('\n').unwrap_or((&diagnostic.message, ""));
        let details = Some(abridged(details)).filter(|details| !details.is_empty());
        let message = Message {
            severity,
            title,
            origin: None,
            main: diagnostic.place.as_ref().map(|it| quote(it, diagnostic.label.as_deref())),
            related: diagnostic.related.iter().map(|(it, text)| quote(it, Some(text))).collect(),
            notes: details.iter().chain(&diagnostic.notes).map(String::as_str).collect(),
            hints: diagnostic.hints.iter().map(String::as_str).collect(),
        };
        message.render(self.colour) + if diagnostic.place.is_some() { "\n\n" } else { "\n" }
    }
}

fn quote<'a>(place: &'a Place, label: Option<&'a str>) -> Quote<'a> {
    Quote { path: &place.path, file: &place.file, range: place.range.clone(), label }
}

/// The end of a long message says what is wrong.
fn abridged(text: &str) -> String {
    let mut lines: Vec<_> = text.lines().map(super::clipped).collect();
    if lines.len() > MAX_LINES {
        lines.splice(MAX_LINES / 2..lines.len() - MAX_LINES / 2, ["…".into()]);
    }
    lines.join("\n")
}
