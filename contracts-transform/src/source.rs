//! From the bytes that an editor saved to the text of a module.

mod encoding;

use std::borrow::Cow;
use std::sync::Arc;

use crate::diagnostic::{Diagnostic, File, Span};
use crate::integrated::Translated;

/// The largest source file that we read, in bytes.
pub const MAX_SOURCE_BYTES: usize = 8 << 20;

/// The decoded text of a Curry module.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    text: String,
    literate: bool,
    /// Where the first byte that is not UTF-8 went in `text`.
    first_latin1: Option<usize>,
    pub(crate) translated: Option<Arc<Translated>>,
}

impl Source {
    /// Reads UTF-8, UTF-16 or UTF-32, with any kind of line end. Bytes that are none of these are
    /// taken for Latin-1, with a warning when the module is transformed.
    pub fn decode(bytes: &[u8], literate: bool) -> Result<Source, Diagnostic> {
        if bytes.len() > MAX_SOURCE_BYTES {
            let limit = MAX_SOURCE_BYTES >> 20;
            return Err(Diagnostic::unplaced(format!(
                "the file has {} bytes, and the limit for a module is {limit} MiB",
                bytes.len()
            ))
            .with_hint("split it into several modules"));
        }
        let (decoded, first_latin1) = encoding::decode(bytes)?;
        let first_latin1 = first_latin1.map(|offset| normalize(&decoded[..offset]).len());
        let mut text = normalize(&decoded).into_owned();
        // The end-of-file mark of DOS editors.
        text.truncate(text.trim_end_matches('\u{1a}').len());
        if let Some(offset) = text.find('\0') {
            let line = Span::of_bytes(File::Module, &text, offset, offset).line;
            return Err(Diagnostic::unplaced(format!(
                "this is not a text file: line {line} holds a NUL byte"
            ))
            .with_hint("save the module as UTF-8"));
        }
        Ok(Source { text, literate, first_latin1, translated: None })
    }

    /// The text as the user sees it, with line feeds for line ends. Spans point into this.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// `text` as bytes for a program that wrote this source: Latin-1 if it was, else UTF-8.
    #[doc(hidden)]
    pub fn encode(&self, text: &str) -> Vec<u8> {
        let latin1 = || text.chars().map(encoding::latin1_byte).collect::<Option<Vec<u8>>>();
        let encoded = if self.first_latin1.is_some() { latin1() } else { None };
        encoded.unwrap_or_else(|| text.as_bytes().to_vec())
    }

    /// The program without its prose. Every token is at the same offset as in `text`.
    pub(crate) fn code(&self) -> Cow<'_, str> {
        if self.literate { unlit(&self.text).into() } else { self.text.as_str().into() }
    }

    pub(crate) fn warnings(&self, file: File) -> Vec<Diagnostic> {
        self.encoding_warning(file).into_iter().chain(self.quotation_warnings(file)).collect()
    }

    fn encoding_warning(&self, file: File) -> Option<Diagnostic> {
        let start = self.first_latin1?;
        let first = self.text.get(start..)?.chars().next()?;
        let span = Span::of_bytes(file, &self.text, start, start + first.len_utf8());
        let warning = Diagnostic::warning("the file is not UTF-8, so it was read as Latin-1", span)
            .with_label(format!("read as `{first}`"))
            .with_hint("save it as UTF-8");
        Some(warning)
    }
}

fn normalize(text: &str) -> Cow<'_, str> {
    let text = text.trim_start_matches('\u{feff}');
    if !text.contains('\r') {
        return text.into();
    }
    // Converting a CRLF file once more leaves CR CR LF.
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").into()
}

fn unlit(text: &str) -> String {
    let mut code = String::with_capacity(text.len());
    let mut in_block = false;
    for line in text.split_inclusive('\n') {
        let delimiter = if in_block { "\\end{code}" } else { "\\begin{code}" };
        if line.trim_end() == delimiter {
            in_block = !in_block;
            push_blanked(&mut code, line);
        } else if in_block {
            code.push_str(line);
        } else if let Some(rest) = line.strip_prefix('>') {
            code.push(' ');
            code.push_str(rest);
        } else {
            push_blanked(&mut code, line);
        }
    }
    code
}

/// Appends as many bytes of white space as `text` has, with its line ends.
pub(crate) fn push_blanked(out: &mut String, text: &str) {
    out.extend(text.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
}
