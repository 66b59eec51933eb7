//! A diagnostic in the style of rustc.

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};
use driver::{Diagnostic, Place, Severity};

use super::Painter;

/// The front end quotes whole equations in its errors.
const MAX_LINES: usize = 24;

impl Painter {
    pub(crate) fn diagnostic(self, diagnostic: &Diagnostic) -> String {
        let level = match diagnostic.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            _ => Level::NOTE,
        };
        let (title, details) =
            diagnostic.message.split_once('\n').unwrap_or((&diagnostic.message, ""));
        let details = Some(abridged(details)).filter(|details| !details.is_empty());
        let notes = details.iter().chain(&diagnostic.notes).map(|note| Level::NOTE.message(note));
        let group = Group::with_title(level.primary_title(title))
            .elements(snippets(diagnostic))
            .elements(notes)
            .elements(diagnostic.hints.iter().map(|hint| Level::HELP.message(hint)));
        let renderer = if self.colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group]) + if diagnostic.place.is_some() { "\n\n" } else { "\n" }
    }
}

type Mark<'a> = (&'a Place, AnnotationKind, Option<&'a str>);

/// One for each file, that of the main place first.
fn snippets(diagnostic: &Diagnostic) -> Vec<Snippet<'_, Annotation<'_>>> {
    let main = diagnostic
        .place
        .iter()
        .map(|it| (it, AnnotationKind::Primary, diagnostic.label.as_deref()));
    let related =
        diagnostic.related.iter().map(|(it, text)| (it, AnnotationKind::Context, Some(&**text)));
    let mut marks: Vec<Mark<'_>> = main.chain(related).collect();
    marks.retain(|(place, ..)| place.file.get(place.range.clone()).is_some());
    let mut snippets = Vec::new();
    while let Some(&(first, ..)) = marks.first() {
        let in_file;
        (in_file, marks) = marks.into_iter().partition(|(place, ..)| place.path == first.path);
        snippets.push(snippet(first, &in_file));
    }
    snippets
}

/// Only the lines from the first mark to the last, since the renderer reads all that it is given.
fn snippet<'a>(first: &'a Place, marks: &[Mark<'a>]) -> Snippet<'a, Annotation<'a>> {
    let file = &*first.file;
    let start = marks.iter().map(|(place, ..)| place.range.start).min().unwrap_or(0);
    let start = file[..start].rfind('\n').map_or(0, |newline| newline + 1);
    let end = marks.iter().map(|(place, ..)| place.range.end).max().unwrap_or(0);
    let end = file[end..].find('\n').map_or(file.len(), |newline| end + newline + 1);
    let annotation = |&(place, kind, label): &Mark<'a>| {
        kind.span(place.range.start - start..place.range.end - start).label(label)
    };
    Snippet::source(&file[start..end])
        .path(&first.path)
        .line_start(file[..start].matches('\n').count() + 1)
        .annotations(marks.iter().map(annotation))
}

/// The end of a long message says what is wrong.
fn abridged(text: &str) -> String {
    let mut lines: Vec<_> = text.lines().map(super::clipped).collect();
    if lines.len() > MAX_LINES {
        lines.splice(MAX_LINES / 2..lines.len() - MAX_LINES / 2, ["…".into()]);
    }
    lines.join("\n")
}
