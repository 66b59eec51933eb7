//! Modules with integrated code. The transformation reads their translation, and its spans lead
//! back to what the user wrote.

use std::borrow::Cow;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use integrated_code::{Import, Message, Model, Translation};

use crate::diagnostic::{Diagnostic, File, Span};
use crate::source::Source;
use crate::syntax::{Conditionals, Unit, advance};

/// The path and the text of a model file, or why there is none.
pub type ModelFile = Result<(PathBuf, String), String>;

/// A translation, with the text that its origins are in.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Translated {
    pub(crate) translation: Translation,
    written: String,
    line_starts: Vec<usize>,
}

#[doc(hidden)]
impl Source {
    /// Translates the quotations, if there are any. `model` is called only for SQL.
    pub fn translate(&mut self, model: impl FnOnce() -> ModelFile) -> Result<(), Vec<Diagnostic>> {
        if !self.may_need_translation() {
            return Ok(());
        }
        let written = self.code().into_owned();
        let place =
            |range: Range<usize>| Span::of_bytes(File::Module, &written, range.start, range.end);
        let model = match integrated_code::first_sql_quotation(&written) {
            Some(range) => Some(parse_model(model(), place(range)).map_err(|error| vec![error])?),
            None => None,
        };
        let error = |Message { range, text, hint }| Diagnostic {
            hint,
            ..Diagnostic::error(text, place(range))
        };
        let translation = integrated_code::translate(&written, &self.all_imports(), model.as_ref())
            .map_err(|errors| errors.into_iter().map(error).collect::<Vec<_>>())?;
        self.translated = translation.map(|it| Arc::new(Translated::new(it, written)));
        Ok(())
    }

    /// The program as the transformation reads it: without prose, and with its quotations translated.
    pub fn plain_text(&self) -> Cow<'_, str> {
        match &self.translated {
            Some(translated) => translated.translation.text.as_str().into(),
            None => self.code(),
        }
    }

    pub(crate) fn may_need_translation(&self) -> bool {
        self.translated.is_none() && self.text().contains("``")
    }

    pub(crate) fn quotation_warnings(&self, file: File) -> Vec<Diagnostic> {
        let Some(translated) = &self.translated else { return Vec::new() };
        let warning = |Message { range, text, hint }| Diagnostic {
            hint,
            ..Diagnostic::warning(text, translated.written_span(file, range))
        };
        translated.translation.warnings.iter().cloned().map(warning).collect()
    }

    /// Quotations are translated in every branch of a conditional.
    fn all_imports(&self) -> Vec<Import> {
        let unit = Unit::header(self, Conditionals::AllBranches);
        let imports = unit.tree.imports.iter().map(|import| Import {
            module: unit.text(import.module).into(),
            alias: import.alias.map(|alias| unit.text(alias).into()),
            qualified: import.qualified,
        });
        imports.collect()
    }
}

fn parse_model(file: ModelFile, quotation: Span) -> Result<Model, Diagnostic> {
    let (path, text) = file.map_err(|why| {
        Diagnostic::error(why, quotation)
            .with_hint("`erd2curry` writes the model file, and `--optF=--model:FILE` names one")
    })?;
    Model::parse(&text).map_err(|Message { range, text: problem, .. }| {
        let Span { line, column, .. } = Span::of_bytes(File::Module, &text, range.start, range.end);
        let place = format!("{}:{line}:{column}", path.display());
        Diagnostic::error(format!("the model is damaged at {place}: {problem}"), quotation)
    })
}

impl Translated {
    fn new(translation: Translation, written: String) -> Translated {
        let later_lines = written.match_indices('\n').map(|(end, _)| end + 1);
        let line_starts = [0].into_iter().chain(later_lines).collect();
        Translated { translation, written, line_starts }
    }

    /// What the user wrote for `range` of the translation.
    pub(crate) fn span(&self, file: File, range: Range<usize>) -> Span {
        self.written_span(file, self.translation.origin(range))
    }

    /// The column, as layout counts, at which the user wrote what is at `offset` in the translation.
    pub(crate) fn written_indent(&self, offset: usize) -> u32 {
        let (_, before) = self.line_up_to(self.translation.origin(offset..offset).start);
        advance(1, 1, before).1
    }

    fn written_span(&self, file: File, Range { start, end }: Range<usize>) -> Span {
        let (line, before) = self.line_up_to(start);
        Span { file, start, end, line, column: before.chars().count() as u32 + 1 }
    }

    fn line_up_to(&self, offset: usize) -> (u32, &str) {
        let line = self.line_starts.partition_point(|start| *start <= offset);
        (line as u32, &self.written[self.line_starts[line - 1]..offset])
    }
}
