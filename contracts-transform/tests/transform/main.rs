//! Tests of the transformation as its callers see it.

mod classes;
mod decoding;
mod front_end;
mod headers;
mod robustness;
mod snapshots;

use std::fmt::Write;

use contracts_transform::{Checked, Diagnostic, Request, Source, Span, transform};

#[expect(clippy::disallowed_methods, reason = "the samples are files")]
fn read(path: &std::path::Path) -> String {
    std::fs::read_to_string(path).expect("the sample is readable")
}

fn source(text: &str) -> Source {
    Source::decode(text.as_bytes(), false).expect("text decodes")
}

/// Transforms `text` as the module `Main`, with marks unless `adjust` says otherwise.
fn transformed(text: &str, adjust: impl FnOnce(&mut Request)) -> Result<Checked, Vec<Diagnostic>> {
    let source = source(text);
    let mut request = Request::new("Main", &source);
    request.marks = true;
    adjust(&mut request);
    transform(&request)
}

fn quote(text: &str, span: Span) -> String {
    format!("{}:{} `{}`", span.line, span.column, &text[span.start..span.end])
}

fn describe(text: &str, diagnostics: &[Diagnostic]) -> String {
    let mut out = String::new();
    for Diagnostic { severity, message, span, label, related, hint, .. } in diagnostics {
        let _ = writeln!(out, "{severity:?}: {message}");
        let primary = span.map(|span| (span, label.clone().unwrap_or_default()));
        for (span, label) in primary.iter().chain(related) {
            let _ = writeln!(out, "{}", format!("  at {} {label}", quote(text, *span)).trim_end());
        }
        out.extend(hint.iter().map(|hint| format!("  hint: {hint}\n")));
    }
    out
}
