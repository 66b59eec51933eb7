//! Messages about places in the user's files.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

/// An error, a warning or a note, in parts that a renderer lays out.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Diagnostic {
    pub severity: Severity,
    /// The first line is the title.
    pub message: String,
    pub place: Option<Place>,
    /// What to say at `place`.
    pub label: Option<String>,
    pub related: Vec<(Place, String)>,
    pub notes: Vec<String>,
    pub hints: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    Error,
    Warning,
    Note,
}

/// A range of a source file.
#[derive(Clone, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Place {
    /// As the user would write it.
    pub path: String,
    /// From 1.
    pub line: u32,
    /// From 1, in characters.
    pub column: u32,
    /// Bytes of `file`.
    pub range: Range<usize>,
    /// The whole file, decoded.
    #[serde(skip)]
    pub file: Arc<str>,
}

#[doc(hidden)]
impl Diagnostic {
    pub fn new(severity: Severity, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            severity,
            message: message.into(),
            place: None,
            label: None,
            related: Vec::new(),
            notes: Vec::new(),
            hints: Vec::new(),
        }
    }

    pub fn error(message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Error, message)
    }

    pub fn at(self, place: impl Into<Option<Place>>) -> Diagnostic {
        Diagnostic { place: place.into(), ..self }
    }

    pub fn label(self, label: impl Into<String>) -> Diagnostic {
        Diagnostic { label: Some(label.into()), ..self }
    }

    pub fn note(mut self, note: impl Into<String>) -> Diagnostic {
        self.notes.push(note.into());
        self
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Diagnostic {
        self.hints.push(hint.into());
        self
    }

    /// Adds a hint if one of `candidates` is close to the misspelt `name`.
    pub(crate) fn did_you_mean<S: AsRef<str>>(
        self,
        name: &str,
        candidates: impl IntoIterator<Item = S>,
    ) -> Diagnostic {
        let distance =
            |other: &str| strsim::osa_distance(&name.to_lowercase(), &other.to_lowercase());
        let closest = candidates
            .into_iter()
            .map(|candidate| (distance(candidate.as_ref()), candidate.as_ref().to_owned()))
            .filter(|(distance, other)| *distance <= name.len().div_ceil(4) && other != name)
            .min();
        match closest {
            Some((_, other)) => self.hint(format!("did you mean `{other}`?")),
            None => self,
        }
    }

    pub(crate) fn places_mut(&mut self) -> impl Iterator<Item = &mut Place> {
        self.place.iter_mut().chain(self.related.iter_mut().map(|(place, _)| place))
    }
}

impl Place {
    /// The given line of a file that is not Curry.
    pub(crate) fn of_line(path: &str, file: &str, line: usize) -> Place {
        let start = file.split_inclusive('\n').take(line.saturating_sub(1)).map(str::len).sum();
        let end = start + file[start..].lines().next().map_or(0, str::len);
        let line = u32::try_from(line).unwrap_or(u32::MAX);
        Place { path: path.into(), line, column: 1, range: start..end, file: file.into() }
    }

    /// The text at this place, on one line.
    pub(crate) fn quote(&self) -> String {
        let text = self.file.get(self.range.clone()).unwrap_or_default();
        text.lines().map(str::trim).collect::<Vec<_>>().join(" ")
    }
}

impl PartialEq for Place {
    fn eq(&self, other: &Place) -> bool {
        self.path == other.path && self.range == other.range
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.path, self.line, self.column)
    }
}

impl fmt::Debug for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = &self.place {
            write!(f, "{place}: ")?;
        }
        f.write_str(&self.message)
    }
}
