//! Errors and warnings.

use std::ops::Range;

/// An error or a warning about a range of bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    pub range: Range<usize>,
    pub text: String,
    pub hint: Option<String>,
}

pub(crate) type Result<T> = std::result::Result<T, Message>;

/// How deep parentheses may nest in a quotation. The parsers recurse on them.
pub(crate) const MAX_NESTING: usize = 100;

impl Message {
    pub(crate) fn new(range: Range<usize>, text: impl Into<String>) -> Message {
        Message { range, text: text.into(), hint: None }
    }

    pub(crate) fn hint(self, hint: impl Into<String>) -> Message {
        Message { hint: Some(hint.into()), ..self }
    }

    pub(crate) fn too_deep(range: Range<usize>) -> Message {
        let text =
            format!("this is nested more than {MAX_NESTING} levels deep, which is the limit");
        Message::new(range, text)
    }
}
