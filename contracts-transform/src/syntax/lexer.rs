//! Curry's tokens. Comments and white space are the gaps between them.

use std::ops::Range;

use crate::names::is_symbol;

/// An index into the tokens of one text.
pub(crate) type TokenId = usize;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub(crate) kind: TokenKind,
    pub(crate) start: usize,
    /// Where the name starts, after its qualifier.
    pub(crate) name_start: usize,
    pub(crate) end: usize,
    pub(crate) line: u32,
    /// In characters.
    pub(crate) column: u32,
    /// With tab stops, as layout counts.
    pub(crate) indent: u32,
    /// Whether the offside rule looks at it. A line end inside a comment does not count.
    pub(crate) starts_line: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenKind {
    Identifier,
    Operator,
    Integer,
    Float,
    Char,
    String,
    /// A keyword, a reserved operator or punctuation.
    Fixed(&'static str),
    /// Where integrated code opens. Nothing after it is read.
    Quotation,
    /// What the front end cannot read either. Nothing after it is read.
    Invalid(&'static str),
    End,
    /// Made by the offside rule: the next item of a block starts.
    NextItem,
    /// Made by the offside rule: a block ends.
    Offside,
}

pub(super) struct Lexed {
    /// Ends in [`TokenKind::End`].
    pub(super) tokens: Vec<Token>,
    /// The text between `{-#` and `#-}` of each pragma.
    pub(super) pragmas: Vec<Range<usize>>,
    /// The starts of the lines that hold nothing but white space or a line comment, and that come
    /// after the pragmas of the header.
    pub(super) free_lines: Vec<usize>,
}

/// Reads `code` to its end, or until `is_last` accepts a token.
pub(super) fn lex(code: &str, mut is_last: impl FnMut(&Token) -> bool) -> Lexed {
    let tokens = Vec::with_capacity((code.len() / 2).min(1 << 16));
    let mut lexed = Lexed { tokens, pragmas: Vec::new(), free_lines: Vec::new() };
    let mut cursor = Cursor { code, offset: 0, line: 1, column: 1, indent: 1 };
    loop {
        let starts_line = cursor.skip_gap(&mut lexed) || lexed.tokens.is_empty();
        let Cursor { offset: start, line, column, indent, .. } = cursor;
        let (kind, name_offset, length) = token(&code[start..]);
        cursor.advance(length);
        let (name_start, end) = (start + name_offset, start + length);
        let token = Token { kind, start, name_start, end, line, column, indent, starts_line };
        lexed.tokens.push(token);
        if kind == TokenKind::End {
            return lexed;
        }
        if matches!(kind, TokenKind::Quotation | TokenKind::Invalid(_)) || is_last(&token) {
            lexed.tokens.push(Token { kind: TokenKind::End, start: end, name_start: end, ..token });
            return lexed;
        }
    }
}

/// The line and the layout column after `text`.
pub(crate) fn advance(line: u32, column: u32, text: &str) -> (u32, u32) {
    // Without branches, so that the compiler looks at many bytes at once.
    if text.bytes().fold(true, |is_plain, byte| is_plain & (b' '..=b'~').contains(&byte)) {
        return (line, column + text.len() as u32);
    }
    text.chars().fold((line, column), |(line, column), c| match c {
        '\n' => (line + 1, 1),
        '\t' => (line, column + 8 - (column - 1) % 8),
        _ => (line, column + 1),
    })
}

#[derive(Clone, Copy)]
struct Cursor<'a> {
    code: &'a str,
    offset: usize,
    line: u32,
    column: u32,
    indent: u32,
}

impl Cursor<'_> {
    fn advance(&mut self, length: usize) {
        let text = &self.code[self.offset..self.offset + length];
        (self.line, self.indent) = advance(self.line, self.indent, text);
        self.column = text.chars().fold(self.column, |at, c| if c == '\n' { 1 } else { at + 1 });
        self.offset += length;
    }

    /// Returns whether the gap ends a line.
    fn skip_gap(&mut self, lexed: &mut Lexed) -> bool {
        let mut ends_line = false;
        let mut free_line = (self.offset == 0).then_some(0);
        loop {
            let rest = &self.code[self.offset..];
            let length = match rest.chars().next() {
                Some('\n') => {
                    ends_line = true;
                    lexed.free_lines.extend(free_line.replace(self.offset + 1));
                    1
                }
                Some(c) if c.is_whitespace() => c.len_utf8(),
                Some('-') if rest.starts_with("--") => rest.find('\n').unwrap_or(rest.len()),
                Some('{') if rest.starts_with("{-") => {
                    let Some(length) = comment_length(rest) else { return ends_line };
                    let is_pragma = length >= 6 && rest.starts_with("{-#");
                    if is_pragma && rest[..length].ends_with("#-}") {
                        lexed.pragmas.push(self.offset + 3..self.offset + length - 3);
                        if lexed.tokens.is_empty() {
                            lexed.free_lines.clear();
                        }
                    }
                    free_line = None;
                    length
                }
                _ => return ends_line,
            };
            self.advance(length);
        }
    }
}

fn comment_length(text: &str) -> Option<usize> {
    let (bytes, mut depth, mut index) = (text.as_bytes(), 0, 0);
    loop {
        match bytes.get(index..index + 2)? {
            b"{-" => (depth, index) = (depth + 1, index + 2),
            b"-}" if depth == 1 => return Some(index + 2),
            b"-}" => (depth, index) = (depth - 1, index + 2),
            _ => index += 1,
        }
    }
}

/// The kind of the token that `text` starts with, the length of its qualifier, and its own.
fn token(text: &str) -> (TokenKind, usize, usize) {
    let Some(first) = text.chars().next() else { return (TokenKind::End, 0, 0) };
    let (kind, length) = match first {
        '{' if text.starts_with("{-") => (TokenKind::Invalid("this comment is never closed"), 2),
        '`' if text.starts_with("``") => {
            let quotes = run(text, |c| c == '`');
            (TokenKind::Quotation, quotes + run(&text[quotes..], is_identifier))
        }
        '"' => literal(text, b'"', TokenKind::String, "this string is never closed"),
        '\'' => literal(text, b'\'', TokenKind::Char, "this character literal is never closed"),
        '0'..='9' => number(text),
        _ if is_letter(first) => return name(text),
        _ if is_symbol(first) => {
            let length = run(text, is_symbol);
            (fixed(&text[..length]).unwrap_or(TokenKind::Operator), length)
        }
        _ => {
            let length = first.len_utf8();
            let stray =
                TokenKind::Invalid("this character cannot stand outside a string or comment");
            (fixed(&text[..length]).unwrap_or(stray), length)
        }
    };
    (kind, 0, length)
}

/// Curry does not go by case: `f.g` is the name `g` of a module `f`.
fn name(text: &str) -> (TokenKind, usize, usize) {
    let (mut start, mut end) = (0, run(text, is_identifier));
    if let Some(keyword) = fixed(&text[..end]) {
        return (keyword, 0, end);
    }
    while let Some(rest) = text[end..].strip_prefix('.') {
        let is_name = rest.starts_with(is_letter);
        let length = run(rest, if is_name { is_identifier } else { is_symbol });
        let part = &rest[..length];
        let is_range = part == "." && rest[1..].starts_with(is_identifier);
        if part.is_empty() || part == ":" || is_range || fixed(part).is_some() {
            break;
        }
        (start, end) = (end + 1, end + 1 + length);
        if !is_name {
            return (TokenKind::Operator, start, end);
        }
    }
    (TokenKind::Identifier, start, end)
}

fn number(text: &str) -> (TokenKind, usize) {
    let digits = |from: usize, radix| text.get(from..).map_or(0, |t| run(t, |c| c.is_digit(radix)));
    let bytes = text.as_bytes();
    let radix = radix_of(text);
    if radix != 10 && digits(2, radix) > 0 {
        return (TokenKind::Integer, 2 + digits(2, radix));
    }
    let whole = digits(0, 10);
    let mut end = whole;
    if bytes.get(end) == Some(&b'.') && digits(end + 1, 10) > 0 {
        end += 1 + digits(end + 1, 10);
    }
    if let Some(b'e' | b'E') = bytes.get(end) {
        let exponent = end + 1 + usize::from(matches!(bytes.get(end + 1), Some(b'+' | b'-')));
        if digits(exponent, 10) > 0 {
            end = exponent + digits(exponent, 10);
        }
    }
    (if end == whole { TokenKind::Integer } else { TokenKind::Float }, end)
}

fn radix_of(number: &str) -> u32 {
    match number.as_bytes() {
        [b'0', b'x' | b'X', ..] => 16,
        [b'0', b'o' | b'O', ..] => 8,
        [b'0', b'b' | b'B', ..] => 2,
        _ => 10,
    }
}

/// The value of a [`TokenKind::Integer`], if it fits.
pub(super) fn small_integer(text: &str) -> Option<u8> {
    let radix = radix_of(text);
    u8::from_str_radix(if radix == 10 { text } else { text.get(2..)? }, radix).ok()
}

fn literal(text: &str, quote: u8, kind: TokenKind, unclosed: &'static str) -> (TokenKind, usize) {
    let bytes = text.as_bytes();
    // The front end reads `'''` as the quote character.
    let mut index = if text.starts_with("'''") { 2 } else { 1 };
    loop {
        index += match bytes.get(index..).unwrap_or_default() {
            [] | [b'\n', ..] => return (TokenKind::Invalid(unclosed), 1),
            [byte, ..] if *byte == quote => return (kind, index + 1),
            [b'\\', b'^', ..] => 3,
            [b'\\', next, ..] if next.is_ascii_whitespace() && kind == TokenKind::String => {
                2 + run(&text[index + 1..], char::is_whitespace)
            }
            [b'\\', ..] => 2,
            _ => 1,
        };
    }
}

fn fixed(text: &str) -> Option<TokenKind> {
    macro_rules! one_of {
        ($($word:literal)*) => {
            match text {
                $($word => Some(TokenKind::Fixed($word)),)*
                _ => None,
            }
        };
    }
    one_of!(
        "case" "class" "data" "default" "deriving" "do" "else" "external" "fcase" "free" "if"
        "import" "in" "infix" "infixl" "infixr" "instance" "let" "module" "newtype" "of" "then"
        "type" "where" "@" "::" ".." "=" "\\" "|" "<-" "->" "~" "=>" "(" ")" "," ";" "[" "]" "_"
        "`" "{" "}"
    )
}

fn run(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|c| !belongs(c)).unwrap_or(text.len())
}

fn is_letter(c: char) -> bool {
    c.is_alphabetic()
}

/// Outside ASCII the front end decides what is a letter; we only need to find the name's end.
fn is_identifier(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '\'' || !c.is_ascii() && !c.is_whitespace()
}
