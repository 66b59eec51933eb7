//! The front end's errors, which are about the checked text, as errors about the user's.

use contracts_transform::Checked;
use kics2_bridge::{Backend, Message};

use crate::source::SourceModule;
use crate::{Diagnostic, Place};

/// `expression` is the text that was given to `--eval`.
pub(super) fn explain(
    source: &SourceModule,
    checked: &Checked,
    messages: &[Message],
    expression: &str,
) -> Vec<Diagnostic> {
    let mut errors: Vec<Diagnostic> = Vec::new();
    for message in messages {
        let found = at_origin(checked, message);
        let has_origin = found.span.is_some();
        let mut error = source.diagnostic(found, expression);
        // Where no token is, as in an unfinished string, the line still holds.
        if !has_origin && let Some((first, _)) = message.span {
            let file = source.file.start();
            let line = file.file.trim_end().lines().count().min(first.line as usize).max(1);
            error = error.at(Place::of_line(&file.path, &file.file, line));
        }
        if source.volatile.is_some() && message.text.starts_with("Preprocessor") {
            error = error
                .hint("it runs in a private folder: put it on the PATH, or give its absolute path");
        }
        // One mistake in a contract can show at several places of its check.
        if !errors.iter().any(|said| said.to_string() == error.to_string()) {
            errors.push(error);
        }
    }
    errors
}

/// Completes the error for a module that front end 2 cannot read.
pub(super) fn how_to_get_newer(error: Diagnostic, backend: Backend) -> Diagnostic {
    let error = error.note("version 2 is in use, and this came with version 3");
    match backend {
        Backend::Embedded => error.hint(
            "name a `curry-frontend` 3.1.0 in CURRY_PACT_FRONTEND, \
             or choose a newer PAKCS or KiCS2 with `--backend`",
        ),
        installed => error.hint(format!(
            "install a newer {}, or use `--backend embedded` with a `curry-frontend` 3.1.0 \
             named in CURRY_PACT_FRONTEND",
            installed.title()
        )),
    }
}

fn at_origin(checked: &Checked, message: &Message) -> contracts_transform::Diagnostic {
    let (line, column) = message.span.map_or((0, 0), |(first, _)| (first.line, first.column));
    let mut diagnostic = checked.explain(line, column, &message.text);
    // Underline all that the front end does, where both ends are in the user's text.
    let last = message.span.and_then(|(_, last)| checked.origin(last.line, last.column));
    if diagnostic.span == checked.origin(line, column)
        && let (Some(span), Some(last)) = (&mut diagnostic.span, last)
        && last.file == span.file
    {
        // An application that a quotation has generated ends in the embedded Curry that is at fault.
        if span.start < last.start && last.end < span.end {
            *span = last;
        }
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
