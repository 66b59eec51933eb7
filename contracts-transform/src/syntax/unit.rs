//! One text, read: its tokens, its tree and the uses of its names.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::conditionals::{self, Conditionals};
use super::lexer::{Token, TokenId, TokenKind, lex};
use super::parser::{Layout, MAX_NESTING, MisleadingNames, ParseError, Parser};
use super::scopes::{self, Use};
use super::tree::{Expr, ExprKind, Extent, Fixity, ImportDecl, Module, Name, Rhs};
use crate::diagnostic::{Diagnostic, File, Span};
use crate::integrated::Translated;
use crate::source::Source;

pub(crate) struct Unit {
    pub(crate) file: File,
    /// The program with its conditionals. Tokens point into this.
    pub(crate) code: String,
    pub(crate) tokens: Vec<Token>,
    pub(crate) tree: Module,
    /// What a [`File::Expression`] has instead of declarations.
    pub(crate) goal: Option<Rhs>,
    pub(crate) layout: Layout,
    pub(crate) uses: Vec<Use>,
    /// The starts of the lines that hold no code and are not under a conditional.
    pub(crate) free_lines: Vec<usize>,
    /// The names that must be spelt otherwise once this text is part of another module.
    pub(crate) renamed: FxHashMap<TokenId, Spelling>,
    local_fixities: FxHashMap<TokenId, Fixity>,
    pub(super) pragmas: Vec<Range<usize>>,
    error: Option<ParseError>,
    /// If `code` is the translation of a text with quotations.
    translated: Option<Arc<Translated>>,
}

/// A name, with the qualifier and its dot if it has one.
pub(crate) struct Spelling {
    pub(crate) text: String,
    pub(crate) name_start: usize,
}

impl Unit {
    pub(crate) fn module(file: File, source: &Source, conditionals: Conditionals) -> Unit {
        let read = |adjust: &dyn Fn(&mut Token)| Unit {
            translated: source.translated.clone(),
            ..Unit::read(file, source.plain_text().into_owned(), conditionals, |_| false, adjust)
        };
        let unit = read(&|_| ());
        // A translation moves what follows it on its line, and so breaks a block that opens there.
        if let (Some(translated), Some(_)) = (&source.translated, unit.error) {
            let as_written = read(&|token| token.indent = translated.written_indent(token.start));
            if as_written.error.is_none() {
                return as_written;
            }
        }
        unit
    }

    pub(crate) fn expression(text: &str) -> Unit {
        Unit::read(File::Expression, text.into(), Conditionals::AllBranches, |_| false, &|_| ())
    }

    /// Reads the imports, and hardly more.
    pub(crate) fn header(source: &Source, conditionals: Conditionals) -> Unit {
        let is_past_imports = |token: &Token| matches!(token.kind, TokenKind::Fixed("=" | "::"));
        let code = source.plain_text().into_owned();
        let unit = Unit::read(File::Module, code, conditionals, is_past_imports, &|_| ());
        Unit { translated: source.translated.clone(), ..unit }
    }

    fn read(
        file: File,
        code: String,
        conditionals: Conditionals,
        is_last: impl FnMut(&Token) -> bool,
        adjust: &dyn Fn(&mut Token),
    ) -> Unit {
        let selection = conditionals::select(&code, conditionals);
        let mut lexed = lex(selection.as_ref().map_or(&code, |s| &s.code), is_last);
        lexed.tokens.iter_mut().for_each(adjust);
        if let Some(selection) = &selection {
            lexed.free_lines.retain(|&start| {
                let next = selection.regions.partition_point(|region| region.end <= start);
                let is_conditional = selection.regions.get(next).is_some_and(|r| r.start <= start);
                !is_conditional && !code[start..].trim_start_matches([' ', '\t']).starts_with('#')
            });
        }
        let mut unit = Unit {
            file,
            layout: Layout::default(),
            code,
            tokens: lexed.tokens,
            tree: Module::default(),
            goal: None,
            uses: Vec::new(),
            free_lines: lexed.free_lines,
            renamed: FxHashMap::default(),
            local_fixities: FxHashMap::default(),
            pragmas: lexed.pragmas,
            error: None,
            translated: None,
        };
        unit.parse(&MisleadingNames::default());
        unit
    }

    /// The first reading of a text takes each name for what it looks like.
    pub(crate) fn knowing(mut self, misleading: &MisleadingNames) -> Unit {
        if !misleading.is_empty() {
            self.parse(misleading);
        }
        self
    }

    fn parse(&mut self, misleading: &MisleadingNames) {
        let mut parser = Parser::new(&self.code, &self.tokens, misleading);
        self.tree = Module::default();
        let outcome = match self.file {
            File::Expression => parser.goal().map(|parsed| self.goal = Some(parsed)),
            File::Module | File::Spec => parser.module(&mut self.tree),
        };
        (self.layout, self.error) = (parser.layout, outcome.err());
        (self.uses, self.local_fixities) = scopes::resolve(self);
    }

    /// The token as it is written, with its qualifier.
    pub(crate) fn text(&self, token: TokenId) -> &str {
        self.spelling(token).0
    }

    /// The token without its qualifier.
    pub(crate) fn name(&self, token: TokenId) -> &str {
        let (text, name_start) = self.spelling(token);
        &text[name_start..]
    }

    pub(crate) fn qualifier(&self, token: TokenId) -> Option<&str> {
        let (text, name_start) = self.spelling(token);
        text[..name_start].strip_suffix('.')
    }

    fn spelling(&self, token: TokenId) -> (&str, usize) {
        let Token { start, name_start, end, .. } = self.tokens[token];
        match self.renamed.get(&token) {
            Some(spelling) => (&spelling.text, spelling.name_start),
            None => (&self.code[start..end], name_start - start),
        }
    }

    /// The tokens on one line, without comments. They must hold no implicit block.
    pub(crate) fn one_line(&self, extent: Extent) -> String {
        self.one_line_with(extent, |_| None)
    }

    /// Like [`Unit::one_line`], with another text for the tokens for which `replace` has one.
    pub(crate) fn one_line_with(
        &self,
        extent: Extent,
        replace: impl Fn(TokenId) -> Option<String>,
    ) -> String {
        let mut line = String::new();
        for token in extent.tokens() {
            if token > extent.first && self.tokens[token - 1].end < self.tokens[token].start {
                line.push(' ');
            }
            line.push_str(replace(token).as_deref().unwrap_or(self.text(token)));
        }
        line
    }

    /// The tokens of `extent` that name something of the module or of an import.
    pub(crate) fn globals(&self, extent: Extent) -> impl Iterator<Item = TokenId> {
        extent.tokens().filter(|&token| self.uses[token] == Use::Global)
    }

    /// The token that binds the local name at `token`.
    pub(crate) fn binder(&self, token: TokenId) -> TokenId {
        match self.uses[token] {
            Use::Local(binder) => binder,
            _ => token,
        }
    }

    pub(crate) fn local_fixity(&self, binder: TokenId) -> Fixity {
        self.local_fixities.get(&binder).copied().unwrap_or(Fixity::DEFAULT)
    }

    /// Whether anything in `scope` refers to the local name that `binder` binds.
    pub(crate) fn is_used(&self, binder: TokenId, scope: Extent) -> bool {
        self.uses[scope.tokens()].contains(&Use::Local(binder))
    }

    /// Whether `pattern` is `_`, or a variable that nothing in `rule` uses.
    pub(crate) fn is_ignored(&self, pattern: &Expr, rule: Extent) -> bool {
        match pattern.without_parens().kind {
            ExprKind::Wildcard => true,
            ExprKind::Name(Name { token, .. }) => {
                self.uses[token] == Use::Binds
                    && !self.name(token).starts_with(char::is_uppercase)
                    && !self.is_used(token, rule)
            }
            _ => false,
        }
    }

    pub(crate) fn everything(&self) -> Extent {
        Extent { first: 0, last: self.tokens.len().saturating_sub(2) }
    }

    pub(crate) fn span(&self, token: TokenId) -> Span {
        self.span_of(Extent::of(token))
    }

    pub(crate) fn span_of(&self, extent: Extent) -> Span {
        let Token { start, line, column, .. } = self.tokens[extent.first];
        let end = self.tokens[extent.last].end;
        match &self.translated {
            Some(translated) => translated.span(self.file, start..end),
            None => Span { file: self.file, start, end, line, column },
        }
    }

    pub(crate) fn span_of_bytes(&self, range: Range<usize>) -> Span {
        match &self.translated {
            Some(translated) => translated.span(self.file, range),
            None => Span::of_bytes(self.file, &self.code, range.start, range.end),
        }
    }

    /// Whether `text` is the program that the user wrote.
    pub(crate) fn is_written_as(&self, text: &str) -> bool {
        self.translated.is_none() && text == self.code
    }

    /// Whether `import` only served the code that the old currypp generated. Its package may well
    /// be missing.
    pub(crate) fn is_obsolete(&self, import: &ImportDecl) -> bool {
        let calls_it = |name| self.code.contains(name);
        self.text(import.module) == "Test.Contract"
            && !["withContract", "withPreContract", "withPostContract"].into_iter().any(calls_it)
    }

    pub(crate) fn quotation(&self) -> Option<Span> {
        let last = self.everything().last;
        (self.tokens[last].kind == TokenKind::Quotation).then(|| self.span(last))
    }

    pub(crate) fn is_too_deep(&self) -> bool {
        matches!(self.error, Some(ParseError::TooDeep(_)))
    }

    pub(crate) fn syntax_error(&self) -> Option<Diagnostic> {
        Some(match self.error? {
            ParseError::TooDeep(token) => Diagnostic::error(
                format!("this is nested more than {MAX_NESTING} levels deep, which is the limit"),
                self.span(token),
            )
            .with_hint("give the inner parts names of their own"),
            ParseError::Expected(what, token) => {
                let what = if what.contains(' ') { what.into() } else { format!("`{what}`") };
                let message = match self.tokens[token].kind {
                    TokenKind::Invalid(reason) => reason.into(),
                    TokenKind::End => format!("expected {what}, but the text ends"),
                    _ => format!("expected {what}, found `{}`", self.text(token)),
                };
                Diagnostic::error(format!("syntax error: {message}"), self.span(token))
            }
        })
    }
}
