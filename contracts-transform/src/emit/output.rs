//! The text that is being written, and where each part of it came from.

use std::ops::Range;

use super::edits::Edits;
use crate::analysis::Definition;
use crate::diagnostic::Span;
use crate::names::Role;
use crate::source::push_blanked;
use crate::syntax::{Extent, TokenId, Unit, advance};

/// The lines of a generated declaration, each with the definition to blame for an error in it.
pub(super) type Declaration = Vec<(String, Option<Blame>)>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Blame {
    pub(crate) operation: String,
    /// The contract or default rule.
    pub(crate) name: String,
    pub(crate) role: Option<Role>,
    pub(crate) span: Span,
}

impl Blame {
    pub(super) fn new(operation: &Definition, blamed: &Definition, role: Option<Role>) -> Blame {
        Blame {
            operation: operation.name.into(),
            name: blamed.name.into(),
            role,
            span: blamed.span(),
        }
    }
}

/// From the front end's positions in the output back to the user's text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct SourceMap {
    /// The line and column at which the text for each token starts, in order.
    tokens: Vec<((u32, u32), Span)>,
    blames: Vec<(u32, Blame)>,
}

pub(super) struct Output {
    pub(super) text: String,
    pub(super) map: SourceMap,
    line: u32,
    column: u32,
    /// The column of the top-level declarations.
    margin: u32,
    has_braces: bool,
    has_declarations: bool,
    has_grown: bool,
    maps_tokens: bool,
}

impl Output {
    pub(super) fn new(unit: &Unit, maps_tokens: bool) -> Output {
        let has_braces = unit.tree.closing_brace.is_some();
        let has_declarations = !unit.tree.decls.is_empty() || !unit.tree.imports.is_empty();
        Output {
            text: String::with_capacity(unit.code.len() * 2),
            map: SourceMap::default(),
            line: 1,
            column: 1,
            margin: if has_braces || !has_declarations {
                1
            } else {
                unit.tokens[unit.tree.body_start].indent
            },
            has_braces,
            has_declarations,
            has_grown: false,
            maps_tokens,
        }
    }

    pub(super) fn push(&mut self, text: &str) {
        (self.line, self.column) = advance(self.line, self.column, text);
        self.text.push_str(text);
    }

    /// Writes the module up to where new declarations go, and returns the rest of it.
    ///
    /// An edit moves what follows it on its line to the right, never to the left. If a block opens
    /// there, its later lines must move as far, to keep the layout:
    ///
    /// ```text
    /// f x = do a          f'pact'body x = do a
    ///          b                             b
    /// ```
    pub(super) fn module<'u>(
        &mut self,
        unit: &'u Unit,
        edits: &Edits,
        blanked: &[Range<usize>],
    ) -> &'u str {
        let end = unit.tree.closing_brace.unwrap_or(unit.tokens.len() - 1);
        let mut shifts: Vec<u32> = Vec::with_capacity(end);
        let mut written = 0;
        for (index, token) in unit.tokens[..end].iter().enumerate() {
            self.gap(unit, written..token.start, edits, blanked);
            let moves_with = match index.checked_sub(1) {
                // A tab or a shorter text would take back some of the shift, and a block after it
                // would fall out of its parent, or leave its later lines behind.
                Some(previous) if unit.tokens[previous].line == token.line => Some(previous),
                _ => unit.layout.anchors.get(index).copied().flatten(),
            };
            if let Some(other) = moves_with {
                let wanted = token.indent + shifts[other];
                self.push(&" ".repeat(wanted.saturating_sub(self.column) as usize));
            }
            shifts.push(self.column.saturating_sub(token.indent));
            if index == unit.tree.body_start && !self.has_braces {
                self.margin = self.column;
            }
            self.token(unit, index, edits);
            written = token.end;
        }
        self.gap(unit, written..unit.tokens[end].start, edits, blanked);
        &unit.code[unit.tokens[end].start..]
    }

    fn token(&mut self, unit: &Unit, token: TokenId, edits: &Edits) {
        if self.maps_tokens {
            self.map.tokens.push(((self.line, self.column), unit.span(token)));
        }
        edits.apply(unit, token, |part| self.push(part));
    }

    fn gap(&mut self, unit: &Unit, range: Range<usize>, edits: &Edits, blanked: &[Range<usize>]) {
        let mut start = range.start;
        for flag in blanked.iter().filter(|flag| range.contains(&flag.start)) {
            let mut spaces = String::new();
            push_blanked(&mut spaces, &unit.code[flag.clone()]);
            self.push(&unit.code[start..flag.start]);
            self.push(&spaces);
            start = flag.end;
        }
        if let Some((line, text)) =
            edits.on_free_line.as_ref().filter(|(line, _)| range.contains(line))
        {
            self.push(&unit.code[start..*line]);
            self.push(&" ".repeat(self.margin as usize - 1));
            self.push(text);
            start = *line;
        }
        self.push(&unit.code[start..range.end]);
    }

    /// Writes tokens whose layout has been made explicit.
    pub(super) fn one_line(&mut self, unit: &Unit, extent: Extent, edits: &Edits) {
        for index in extent.tokens() {
            if index > extent.first && unit.tokens[index - 1].end < unit.tokens[index].start {
                self.push(" ");
            }
            self.token(unit, index, edits);
        }
    }

    pub(super) fn start_declaration(&mut self) {
        self.new_line(0);
        if self.has_braces && self.has_declarations {
            self.push("; ");
        }
        (self.has_declarations, self.has_grown) = (true, true);
    }

    pub(super) fn declaration(&mut self, lines: &Declaration) {
        for (index, (line, blame)) in lines.iter().enumerate() {
            if index == 0 {
                self.start_declaration()
            } else {
                self.new_line(2)
            }
            self.map.blames.extend(blame.clone().map(|blame| (self.line, blame)));
            self.push(line);
        }
    }

    fn new_line(&mut self, indent: u32) {
        if self.column > 1 {
            self.push("\n");
        }
        self.push(&" ".repeat((self.margin - 1 + indent) as usize));
    }

    pub(super) fn finish(&mut self, rest: &str) {
        if self.has_grown {
            self.push("\n");
        }
        self.push(rest);
    }
}

impl SourceMap {
    pub(crate) fn unchanged(unit: &Unit) -> SourceMap {
        let place = |token: TokenId| (unit.tokens[token].line, unit.tokens[token].indent);
        let tokens =
            unit.everything().tokens().map(|token| (place(token), unit.span(token))).collect();
        SourceMap { tokens, blames: Vec::new() }
    }

    /// The last token that starts on `line` at or before `column`, or else the first on that line.
    pub(crate) fn origin(&self, line: u32, column: u32) -> Option<Span> {
        let after = self.tokens.partition_point(|(start, _)| *start <= (line, column));
        let candidates = [after.checked_sub(1), Some(after)].into_iter().flatten();
        let mut candidates = candidates.filter_map(|index| self.tokens.get(index));
        candidates.find(|((other, _), _)| *other == line).map(|(_, span)| *span)
    }

    pub(crate) fn blame(&self, line: u32) -> Option<&Blame> {
        self.blames.iter().find(|(other, _)| *other == line).map(|(_, blame)| blame)
    }

    /// All that can be blamed for an error in the wrapper of `operation`.
    pub(crate) fn blames_of(&self, operation: &str) -> impl Iterator<Item = &Blame> {
        self.blames.iter().map(|(_, blame)| blame).filter(move |blame| blame.operation == operation)
    }
}
