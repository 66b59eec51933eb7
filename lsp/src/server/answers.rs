//! The answers to requests about a document, from the findings on it.

use lsp_types::{
    CodeAction, CodeActionKind, CodeLens, Command, Hover, HoverContents, InlayHint, MarkupContent,
    MarkupKind, Position, Range, TextEdit, WorkspaceEdit,
};

use super::documents::Document;
use crate::findings::{Findings, Fix, Mark};

/// Of calls within calls, the innermost counts.
pub(super) fn hover(findings: &Findings, position: Position) -> Option<Hover> {
    let around =
        findings.hovers.iter().filter(|it| (it.range.start..it.range.end).contains(&position));
    let innermost = around.max_by_key(|it| (it.range.start, std::cmp::Reverse(it.range.end)))?;
    let all_there = findings.hovers.iter().filter(|it| it.range == innermost.range);
    let value = all_there.map(|it| &*it.markdown).collect::<Vec<_>>().join("\n\n---\n\n");
    let contents = HoverContents::Markup(MarkupContent { kind: MarkupKind::Markdown, value });
    Some(Hover { contents, range: Some(innermost.range) })
}

pub(super) fn code_actions(
    findings: &Findings,
    document: &Document,
    range: Range,
) -> Vec<CodeAction> {
    let is_here = |fix: &&Fix| {
        fix.range.start.line <= range.end.line && range.start.line <= fix.range.end.line
    };
    let edit =
        |edit: &TextEdit| TextEdit::new(edit.range, edit.new_text.replace('\n', document.line_end));
    let action = |fix: &Fix| {
        let changes = [(document.uri.clone(), fix.edits.iter().map(edit).collect())];
        let mended = findings.diagnostics.iter().filter(|it| it.range == fix.range);
        CodeAction {
            title: fix.title.clone(),
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(mended.cloned().collect()),
            edit: Some(WorkspaceEdit::new(changes.into())),
            ..CodeAction::default()
        }
    };
    let mut actions: Vec<_> = findings.fixes.iter().filter(is_here).map(action).collect();
    // Several calls in one line may suggest the same.
    actions.dedup_by(|a, b| a.edit == b.edit);
    actions
}

pub(super) fn inlay_hints(findings: &Findings, range: Range) -> Vec<InlayHint> {
    let hint = |mark: &Mark| InlayHint {
        position: mark.range.end,
        label: mark.label.clone().into(),
        tooltip: Some(mark.sentence.clone().into()),
        padding_left: Some(true),
        padding_right: None,
        kind: None,
        text_edits: None,
        data: None,
    };
    let is_inside = |mark: &&Mark| (range.start..=range.end).contains(&mark.range.end);
    findings.marks.iter().filter(is_inside).map(hint).collect()
}

pub(super) fn code_lenses(findings: &Findings) -> Vec<CodeLens> {
    let lens = |mark: &Mark| CodeLens {
        range: Range::new(mark.range.start, mark.range.start),
        // A lens with an empty command is only a label.
        command: Some(Command::new(mark.sentence.clone(), String::new(), None)),
        data: None,
    };
    findings.marks.iter().map(lens).collect()
}
