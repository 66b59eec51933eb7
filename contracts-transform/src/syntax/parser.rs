//! The parser's cursor, with the offside rule.

use flatcurry_parse::with_stack;
use rustc_hash::FxHashSet;

use super::lexer::{Token, TokenId, TokenKind};
use super::tree::Extent;

/// How deeply expressions, types and blocks may nest.
pub const MAX_NESTING: usize = 1000;

pub(super) type Parsed<T> = Result<T, ParseError>;

#[derive(Clone, Copy)]
pub(crate) enum ParseError {
    Expected(&'static str, TokenId),
    TooDeep(TokenId),
}

/// What the offside rule made of a text.
#[derive(Default)]
pub(crate) struct Layout {
    /// For each token, the first token of the innermost implicit block around it. If an edit moves
    /// that one to the right, a line that starts with this token must follow.
    pub(crate) anchors: Vec<Option<TokenId>>,
    /// The implicit blocks that are not empty.
    pub(crate) blocks: Vec<Extent>,
    /// The tokens that start an item after the first, with no semicolon before them.
    pub(crate) item_starts: Vec<TokenId>,
}

/// The names that look like a constructor and are none, or the other way round.
///
/// With `data Box = box Int`, `let box x = …` binds `x`. Without, it defines `box`.
#[derive(Default)]
pub(crate) struct MisleadingNames(pub(crate) FxHashSet<String>);

impl MisleadingNames {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn is_constructor(&self, name: &str) -> bool {
        looks_like_constructor(name) != self.0.contains(name)
    }
}

pub(crate) fn looks_like_constructor(name: &str) -> bool {
    name.starts_with(|c: char| c == ':' || c.is_uppercase())
}

struct Block {
    /// `None` between explicit braces.
    indent: Option<u32>,
    anchor: Option<TokenId>,
}

pub(super) struct Parser<'a> {
    code: &'a str,
    tokens: &'a [Token],
    pub(super) misleading: &'a MisleadingNames,
    pub(super) position: TokenId,
    /// Whether the offside rule has yet to deal with the token at `position`.
    at_line_start: bool,
    open: Vec<Block>,
    depth: usize,
    pub(super) layout: Layout,
}

impl<'a> Parser<'a> {
    pub(super) fn new(
        code: &'a str,
        tokens: &'a [Token],
        misleading: &'a MisleadingNames,
    ) -> Parser<'a> {
        let (open, layout) = (Vec::new(), Layout::default());
        Parser {
            code,
            tokens,
            misleading,
            position: 0,
            at_line_start: false,
            open,
            depth: 0,
            layout,
        }
    }

    /// Items between braces, or lined up under each other.
    pub(super) fn block(&mut self, mut item: impl FnMut(&mut Self) -> Parsed<()>) -> Parsed<()> {
        if self.at("{") {
            return self.braces(|parser| parser.items(&mut item));
        }
        if !self.at_item() {
            return Ok(());
        }
        let first = self.position;
        self.anchor();
        self.at_line_start = false;
        self.open.push(Block { indent: Some(self.tokens[first].indent), anchor: Some(first) });
        self.nested(|parser| parser.items(&mut item))?;
        if self.peek() != TokenKind::Offside {
            // The block ends at a token that cannot continue it, and that token is not offside.
            self.anchor();
        }
        self.open.pop();
        self.layout.blocks.push(self.since(first));
        Ok(())
    }

    fn items(&mut self, item: &mut impl FnMut(&mut Self) -> Parsed<()>) -> Parsed<()> {
        loop {
            if self.at_item() {
                item(self)?;
            }
            if self.peek() == TokenKind::NextItem {
                self.at_line_start = false;
                self.layout.item_starts.push(self.position);
            } else if !self.eat(";") {
                return Ok(());
            }
        }
    }

    fn at_item(&self) -> bool {
        match self.peek() {
            TokenKind::Fixed(word) => !matches!(
                word,
                ";" | "}" | ")" | "]" | "," | "in" | "then" | "else" | "of" | "where"
            ),
            kind => !matches!(kind, TokenKind::End | TokenKind::NextItem | TokenKind::Offside),
        }
    }

    /// Parses `{`, then `inside` with the offside rule off, then `}`.
    pub(super) fn braces<T>(&mut self, inside: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.expect("{")?;
        self.open.push(Block { indent: None, anchor: self.open.last().and_then(|b| b.anchor) });
        let parsed = self.nested(inside)?;
        self.expect("}")?;
        self.open.pop();
        Ok(parsed)
    }

    /// Every cycle in the grammar passes through here.
    pub(super) fn nested<T>(&mut self, inside: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth >= MAX_NESTING {
            return Err(ParseError::TooDeep(self.position));
        }
        self.depth += 1;
        let parsed = with_stack(|| inside(self));
        self.depth -= 1;
        parsed
    }

    pub(super) fn separated<T>(
        &mut self,
        separator: &'static str,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    pub(super) fn peek(&self) -> TokenKind {
        let token = &self.tokens[self.position];
        match self.open.last().and_then(|block| block.indent) {
            Some(indent) if self.at_line_start && token.kind != TokenKind::End => {
                if token.indent < indent {
                    TokenKind::Offside
                } else if token.indent == indent && token.kind != TokenKind::Fixed("where") {
                    TokenKind::NextItem
                } else {
                    token.kind
                }
            }
            _ => token.kind,
        }
    }

    /// The token `distance` after the current one, whatever the layout.
    pub(super) fn ahead(&self, distance: usize) -> TokenKind {
        self.tokens.get(self.position + distance).map_or(TokenKind::End, |token| token.kind)
    }

    pub(super) fn text(&self, token: TokenId) -> &'a str {
        &self.code[self.tokens[token].start..self.tokens[token].end]
    }

    pub(super) fn is_qualified(&self, token: TokenId) -> bool {
        self.tokens[token].name_start > self.tokens[token].start
    }

    pub(super) fn bump(&mut self) -> TokenId {
        self.anchor();
        let token = self.position;
        self.position = (token + 1).min(self.tokens.len() - 1);
        self.at_line_start = self.tokens[self.position].starts_line;
        token
    }

    /// Only the first call for a token counts.
    fn anchor(&mut self) {
        if self.layout.anchors.len() == self.position {
            self.layout.anchors.push(self.open.last().and_then(|block| block.anchor));
        }
    }

    pub(super) fn at(&self, word: &'static str) -> bool {
        self.peek() == TokenKind::Fixed(word)
    }

    pub(super) fn eat(&mut self, word: &'static str) -> bool {
        self.take(TokenKind::Fixed(word)).is_some()
    }

    /// Skips a name that is special only here, such as `hiding` or `-`.
    pub(super) fn eat_name(&mut self, kind: TokenKind, name: &str) -> bool {
        self.text(self.position) == name && self.take(kind).is_some()
    }

    pub(super) fn take(&mut self, kind: TokenKind) -> Option<TokenId> {
        (self.peek() == kind).then(|| self.bump())
    }

    pub(super) fn expect(&mut self, word: &'static str) -> Parsed<TokenId> {
        self.take(TokenKind::Fixed(word)).ok_or(self.expected(word))
    }

    pub(super) fn identifier(&mut self) -> Parsed<TokenId> {
        self.take(TokenKind::Identifier).ok_or(self.expected("a name"))
    }

    pub(super) fn expected(&self, what: &'static str) -> ParseError {
        ParseError::Expected(what, self.position)
    }

    /// From `first` to the last token read.
    pub(super) fn since(&self, first: TokenId) -> Extent {
        Extent { first, last: self.position.saturating_sub(1).max(first) }
    }
}
