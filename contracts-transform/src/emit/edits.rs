//! Changes to single tokens. None adds or removes a line.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::names;
use crate::syntax::{Extent, TokenId, TokenKind, Unit};

#[derive(Default)]
pub(super) struct Edits {
    tokens: FxHashMap<TokenId, TokenEdit>,
    wraps: usize,
    /// Text to put at the start of a line that holds no code, with the offset of that line.
    pub(super) on_free_line: Option<(usize, String)>,
}

#[derive(Default)]
struct TokenEdit {
    openings: BTreeMap<Depth, String>,
    replacement: Option<String>,
    closings: BTreeMap<Depth, String>,
}

/// Orders wraps from the outside in: by their width in tokens, and among equals the last added first.
type Depth = Reverse<(usize, usize)>;

impl Edits {
    pub(super) fn wrap(
        &mut self,
        extent: Extent,
        opening: impl Into<String>,
        closing: impl Into<String>,
    ) {
        self.wraps += 1;
        let depth = Reverse((extent.last - extent.first, self.wraps));
        self.tokens.entry(extent.first).or_default().openings.insert(depth, opening.into());
        self.tokens.entry(extent.last).or_default().closings.insert(depth, closing.into());
    }

    /// Puts `text` in front of `token` and of all that wraps it.
    pub(super) fn prefix(&mut self, token: TokenId, text: impl Into<String>) {
        self.wraps += 1;
        let depth = Reverse((usize::MAX, self.wraps));
        self.tokens.entry(token).or_default().openings.insert(depth, text.into());
    }

    pub(super) fn replace(&mut self, token: TokenId, text: impl Into<String>) {
        self.tokens.entry(token).or_default().replacement = Some(text.into());
    }

    pub(super) fn is_replaced(&self, token: TokenId) -> bool {
        self.tokens.get(&token).is_some_and(|edit| edit.replacement.is_some())
    }

    /// Replaces a name by the identifier `name`, whether it stands as `f`, `+` or `(+)`.
    pub(super) fn rename(&mut self, unit: &Unit, token: TokenId, name: &str) {
        let tokens = &unit.tokens;
        if !names::is_operator(unit.name(token)) {
            return self.replace(token, name);
        }
        let is_prefix = token > 0
            && tokens[token - 1].kind == TokenKind::Fixed("(")
            && tokens[token + 1].kind == TokenKind::Fixed(")");
        if !is_prefix {
            return self.replace(token, format!("`{name}`"));
        }
        // `(+) a b` must become `name a b`. But in `f(+)` the parentheses keep two names apart.
        let before = &unit.code[..tokens[token - 1].start];
        if before.ends_with(|c: char| c.is_alphanumeric() || "'_.".contains(c)) {
            return self.replace(token, name);
        }
        self.replace(token - 1, name);
        self.replace(token, "");
        self.replace(
            token + 1,
            if tokens[token + 1].end == tokens[token + 2].start { " " } else { "" },
        );
    }

    /// Writes out the braces and semicolons that the offside rule supplies. This comes last.
    pub(super) fn make_layout_explicit(&mut self, unit: &Unit) {
        let top_level = unit.goal.is_none().then_some(unit.tree.body_start);
        for block in unit.layout.blocks.iter().filter(|block| Some(block.first) != top_level) {
            self.wrap(*block, "{ ", " }");
        }
        for &token in &unit.layout.item_starts {
            if unit.layout.anchors.get(token) != Some(&top_level) {
                self.prefix(token, "; ");
            }
        }
    }

    /// An import that shares its line is replaced by one without effect, so that no `;` is left over.
    pub(super) fn remove_obsolete_imports(&mut self, unit: &Unit, has_implicit_prelude: bool) {
        let harmless = if has_implicit_prelude { "import Prelude" } else { "import Prelude ()" };
        for import in unit.tree.imports.iter().filter(|import| unit.is_obsolete(import)) {
            import.extent.tokens().for_each(|token| self.replace(token, ""));
            if !stands_alone(unit, import.extent) {
                self.replace(import.extent.first, harmless);
            }
        }
    }

    /// They come after the module's own, and if possible on a line that holds no code, where no
    /// column moves. The module must not be empty.
    pub(super) fn add_imports(&mut self, unit: &Unit, imports: &[String]) {
        let (tokens, start, text) = (&unit.tokens, unit.tree.body_start, imports.join("; "));
        let last_import = unit.tree.imports.last().map(|import| import.extent.last);
        let next = last_import.map_or(start, |last| last + 1);
        let gap = next.checked_sub(1).map_or(0, |last| tokens[last].end)..tokens[next].start;
        let is_lined_up = unit.tree.closing_brace.is_none()
            && tokens[next].starts_line
            && tokens[next].indent == tokens[start].indent;
        let mut free_lines =
            unit.free_lines.iter().filter(|line| is_lined_up && gap.contains(line));
        match (free_lines.next(), last_import) {
            (Some(&line), _) => {
                let space = if unit.code[line..].starts_with('\n') { "" } else { " " };
                self.on_free_line = Some((line, format!("{text}{space}")));
            }
            (None, Some(last)) if !self.is_replaced(last) => {
                self.wrap(Extent::of(last), "", format!("; {text}"))
            }
            (None, _) if next == start || tokens[next].starts_line && is_lined_up => {
                self.prefix(next, text + "; ")
            }
            (None, _) => self.prefix(start, text + "; "),
        }
    }

    /// Passes the text for `token` to `write`, piece by piece.
    pub(super) fn apply(&self, unit: &Unit, token: TokenId, mut write: impl FnMut(&str)) {
        let Some(edit) = self.tokens.get(&token) else { return write(unit.text(token)) };
        edit.openings.values().for_each(|text| write(text));
        write(edit.replacement.as_deref().unwrap_or(unit.text(token)));
        edit.closings.values().rev().for_each(|text| write(text));
    }
}

/// Whether the declaration has its lines to itself, and can go without disturbing the layout.
fn stands_alone(unit: &Unit, extent: Extent) -> bool {
    let (first, next) = (&unit.tokens[extent.first], &unit.tokens[extent.last + 1]);
    let is_separated =
        extent.first > 0 && unit.tokens[extent.first - 1].kind == TokenKind::Fixed(";");
    let next_is_lined_up =
        next.kind == TokenKind::End || next.starts_line && next.indent == first.indent;
    unit.tree.closing_brace.is_none() && !is_separated && next_is_lined_up
}
