//! What we assume of the standard library, whichever system's it is.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use super::program::Program;
use super::summary::Summary;
use crate::diagnostic::File;
use crate::source::Source;
use crate::syntax::{Conditionals, Unit};

/// These export no types but the Prelude's, and what they export beyond our interfaces is
/// deterministic, but for [`FREE_VARIABLE_SOURCES`].
pub(super) const PLAIN_MODULES: [&str; 8] = [
    "Prelude",
    "Data.List",
    "Data.Maybe",
    "Data.Char",
    "Data.Either",
    "Data.Function",
    "Control.Monad",
    "Numeric",
];
pub(super) const FREE_VARIABLE_SOURCES: [&str; 3] = ["aValue", "=:<=", "=:<<="];

static INTERFACES: [(&str, &str, OnceLock<Option<Summary>>); 5] = [
    ("Prelude", include_str!("interfaces/Prelude.curry"), OnceLock::new()),
    ("Data.List", include_str!("interfaces/Data.List.curry"), OnceLock::new()),
    ("Data.Maybe", include_str!("interfaces/Data.Maybe.curry"), OnceLock::new()),
    ("Data.Char", include_str!("interfaces/Data.Char.curry"), OnceLock::new()),
    ("Control.Monad", include_str!("interfaces/Control.Monad.curry"), OnceLock::new()),
];

impl Summary {
    pub(crate) fn of_library(name: &str) -> Option<&'static Summary> {
        let (_, text, summary) = INTERFACES.iter().find(|(module, ..)| *module == name)?;
        let read = || {
            let source = Source::decode(text.as_bytes(), false).ok()?;
            let unit = Unit::module(File::Module, &source, Conditionals::AllBranches);
            let program = Program::new(name, vec![&unit], &[], true);
            Some(Summary { is_complete: false, ..Summary::of(&program, BTreeMap::new()) })
        };
        summary.get_or_init(read).as_ref()
    }

    pub(crate) fn libraries() -> impl Iterator<Item = &'static Summary> {
        INTERFACES.iter().filter_map(|(name, ..)| Summary::of_library(name))
    }
}
