//! The layout of a diagnostic, in the style of rustc. Every command prints its messages with this.

use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use crate::diagnostic::{Diagnostic, Severity, Span};

/// A diagnostic with the texts that it quotes.
pub struct Message<'a> {
    pub severity: Severity,
    pub title: &'a str,
    /// The file to name, if nothing is quoted.
    pub origin: Option<&'a str>,
    pub main: Option<Quote<'a>>,
    pub related: Vec<Quote<'a>>,
    pub notes: Vec<&'a str>,
    pub hints: Vec<&'a str>,
}

/// A range of a file to underline.
pub struct Quote<'a> {
    pub path: &'a str,
    pub file: &'a str,
    pub range: Range<usize>,
    pub label: Option<&'a str>,
}

type Underline<'m, 'a> = (&'m Quote<'a>, AnnotationKind);

impl<'a> Message<'a> {
    /// For a diagnostic whose places are all in `file`, which the user calls `path`.
    pub fn in_file(diagnostic: &'a Diagnostic, path: &'a str, file: &'a str) -> Message<'a> {
        let quote = |span: &Span, label| Quote { path, file, range: span.start..span.end, label };
        Message {
            severity: diagnostic.severity,
            title: &diagnostic.message,
            origin: Some(path),
            main: diagnostic.span.map(|span| quote(&span, diagnostic.label.as_deref())),
            related: diagnostic.related.iter().map(|(it, text)| quote(it, Some(text))).collect(),
            notes: Vec::new(),
            hints: diagnostic.hint.as_deref().into_iter().collect(),
        }
    }

    /// Without a line end after the last line.
    pub fn render(&self, colour: bool) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Note => Level::NOTE,
        };
        let snippets = self.snippets();
        let origin = if snippets.is_empty() { self.origin } else { None };
        let group = Group::with_title(level.primary_title(self.title))
            .elements(origin.map(Origin::path))
            .elements(snippets)
            .elements(self.notes.iter().map(|&note| Level::NOTE.message(note)))
            .elements(self.hints.iter().map(|&hint| Level::HELP.message(hint)));
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&[group])
    }

    /// One for each file, that of the main place first.
    fn snippets(&self) -> Vec<Snippet<'a, Annotation<'a>>> {
        let main = self.main.iter().map(|quote| (quote, AnnotationKind::Primary));
        let related = self.related.iter().map(|quote| (quote, AnnotationKind::Context));
        let mut underlines: Vec<Underline> = main.chain(related).collect();
        underlines.retain(|(quote, _)| quote.file.get(quote.range.clone()).is_some());
        let mut snippets = Vec::new();
        while let Some(&(first, _)) = underlines.first() {
            let in_file: Vec<_>;
            (in_file, underlines) =
                underlines.into_iter().partition(|(it, _)| it.path == first.path);
            snippets.push(snippet(first, &in_file));
        }
        snippets
    }
}

/// Only the lines from the first underline to the last, since the renderer reads all that it is given.
fn snippet<'a>(first: &Quote<'a>, underlines: &[Underline<'_, 'a>]) -> Snippet<'a, Annotation<'a>> {
    let file = first.file;
    let start = underlines.iter().map(|(quote, _)| quote.range.start).min().unwrap_or(0);
    let start = file[..start].rfind('\n').map_or(0, |newline| newline + 1);
    let end = underlines.iter().map(|(quote, _)| quote.range.end).max().unwrap_or(0);
    let end = file[end..].find('\n').map_or(file.len(), |newline| end + newline + 1);
    let annotation = |&(quote, kind): &Underline<'_, 'a>| {
        kind.span(quote.range.start - start..quote.range.end - start).label(quote.label)
    };
    Snippet::source(&file[start..end])
        .path(first.path)
        .line_start(file[..start].matches('\n').count() + 1)
        .annotations(underlines.iter().map(annotation))
}
