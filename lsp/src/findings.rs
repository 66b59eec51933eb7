//! What the server and an analysis say to each other, as one line of JSON each.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use lsp_types::{Diagnostic, Range, TextEdit};
use serde::{Deserialize, Serialize};

/// What the server asks of an analysis. All paths are those of [`crate::uri::path_of`].
#[derive(Serialize, Deserialize)]
pub(crate) struct Job {
    /// The text of each open file, with line feeds for line ends.
    pub(crate) buffers: BTreeMap<PathBuf, String>,
    /// The files that have changed since an analysis last ran to its end, open or not.
    pub(crate) changed: BTreeSet<PathBuf>,
}

/// All that is known about one file. It replaces the findings of an earlier stage.
#[derive(Serialize, Deserialize)]
pub(crate) struct Findings {
    pub(crate) path: PathBuf,
    pub(crate) stage: Stage,
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) marks: Vec<Mark>,
    pub(crate) hovers: Vec<Hover>,
    pub(crate) fixes: Vec<Fix>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Stage {
    /// It or an import has errors. Nothing follows.
    Broken,
    /// The front end has accepted it.
    Compiled,
    /// It has verdicts, and counterexamples or those on properties may follow.
    Verified,
    Complete,
}

/// A verdict, to be shown after `range`.
#[derive(Serialize, Deserialize)]
pub(crate) struct Mark {
    pub(crate) range: Range,
    /// For a place in the line.
    pub(crate) label: String,
    /// For a line of its own.
    pub(crate) sentence: String,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Hover {
    pub(crate) range: Range,
    pub(crate) markdown: String,
}

/// A code action.
#[derive(Serialize, Deserialize)]
pub(crate) struct Fix {
    /// It is offered on these lines.
    pub(crate) range: Range,
    pub(crate) title: String,
    /// Of the same file, with line feeds for line ends.
    pub(crate) edits: Vec<TextEdit>,
}

impl Findings {
    pub(crate) fn new(path: PathBuf, stage: Stage, diagnostics: Vec<Diagnostic>) -> Findings {
        let (marks, hovers, fixes) = (Vec::new(), Vec::new(), Vec::new());
        Findings { path, stage, diagnostics, marks, hovers, fixes }
    }
}
