//! What the translator of a language works with.

use std::ops::Range;

use crate::message::{Message, Result};
use crate::term::Term;

/// An import of the module that holds the quotations.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Import {
    pub module: String,
    pub alias: Option<String>,
    pub qualified: bool,
}

/// One quotation in translation. All ranges are of its `code`.
pub(crate) struct Job<'a> {
    pub(crate) code: &'a str,
    pub(crate) imports: &'a [Import],
    pub(crate) warnings: Vec<Message>,
    /// See [`Job::import`].
    pub(crate) added_imports: Vec<&'static str>,
}

impl Job<'_> {
    pub(crate) fn warn(&mut self, warning: Message) {
        self.warnings.push(warning);
    }

    /// What goes in front of a name to make it that of `module`, such as `Data.Format.` or `F.`.
    pub(crate) fn qualifier(&self, module: &str) -> Option<String> {
        let names_it = |it: &&Import| it.module == module || it.alias.as_deref() == Some(module);
        let import = self.imports.iter().find(names_it)?;
        Some(format!("{}.", import.alias.as_ref().unwrap_or(&import.module)))
    }

    /// Nothing, unless `modules` are imported only qualified. Names that stay unqualified may also
    /// come from a module that exports them again.
    pub(crate) fn qualifier_if_needed(&self, modules: &[&str]) -> String {
        let is_open = |it: &Import| !it.qualified && modules.contains(&it.module.as_str());
        if self.imports.iter().any(is_open) {
            return String::new();
        }
        modules.iter().find_map(|module| self.qualifier(module)).unwrap_or_default()
    }

    /// Adds an import, and returns its qualifier. A front end compiles only the imports that it saw
    /// before it called its preprocessor, so one of those must import `module` too.
    pub(crate) fn import(&mut self, module: &'static str) -> String {
        self.added_imports.push(module);
        format!("{}.", added_alias(module))
    }

    /// The Curry expression in `range`. `whole` is that with its delimiters.
    pub(crate) fn embedded(&self, range: Range<usize>, whole: Range<usize>) -> Result<Term> {
        let text = &self.code[range.clone()];
        if text.trim().is_empty() {
            return Err(Message::new(whole, "expected a Curry expression"));
        }
        let start = range.end - text.trim_start().len();
        Ok(Term::embedded(start..range.start + text.trim_end().len()))
    }
}

/// An added import has a name of its own, so that it changes the meaning of no other.
pub(crate) fn added_alias(module: &str) -> String {
    format!("Pact'{}", module.rsplit('.').next().unwrap_or(module))
}
