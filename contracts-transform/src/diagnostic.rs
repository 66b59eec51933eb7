//! Places in the user's text, and what we have to say about them.

/// A message for the user, in parts that a renderer lays out.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub span: Option<Span>,
    /// What to write beside `span`.
    pub label: Option<String>,
    pub related: Vec<(Span, String)>,
    pub hint: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    Error,
    Warning,
    Note,
}

/// A range of bytes in [`Source::text`](crate::Source::text), with the position of its start.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Span {
    pub file: File,
    pub start: usize,
    pub end: usize,
    /// From 1.
    pub line: u32,
    /// From 1, in characters: a tab counts as one.
    pub column: u32,
}

/// The texts that go into one checked module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum File {
    Module,
    /// The module `M_SPEC` of a module `M`.
    Spec,
    /// An expression to run in the scope of the module.
    Expression,
}

impl Diagnostic {
    /// An error that has no place in a text.
    #[doc(hidden)]
    pub fn unplaced(message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            severity: Severity::Error,
            message: message.into(),
            span: None,
            label: None,
            related: Vec::new(),
            hint: None,
        }
    }

    #[doc(hidden)]
    pub fn error(message: impl Into<String>, span: Span) -> Diagnostic {
        Diagnostic { span: Some(span), ..Diagnostic::unplaced(message) }
    }

    #[doc(hidden)]
    pub fn with_hint(self, hint: impl Into<String>) -> Diagnostic {
        Diagnostic { hint: Some(hint.into()), ..self }
    }

    pub(crate) fn warning(message: impl Into<String>, span: Span) -> Diagnostic {
        Diagnostic { severity: Severity::Warning, ..Diagnostic::error(message, span) }
    }

    pub(crate) fn note(message: impl Into<String>, span: Span) -> Diagnostic {
        Diagnostic { severity: Severity::Note, ..Diagnostic::error(message, span) }
    }

    pub(crate) fn with_label(self, label: impl Into<String>) -> Diagnostic {
        Diagnostic { label: Some(label.into()), ..self }
    }

    pub(crate) fn with_related(mut self, span: Span, label: impl Into<String>) -> Diagnostic {
        self.related.push((span, label.into()));
        self
    }
}

impl Span {
    pub(crate) fn of_bytes(file: File, text: &str, start: usize, end: usize) -> Span {
        let before = &text[..start];
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        let line = before.bytes().filter(|&byte| byte == b'\n').count() as u32 + 1;
        Span { file, start, end, line, column: before[line_start..].chars().count() as u32 + 1 }
    }
}
