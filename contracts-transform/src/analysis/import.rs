//! What one import declaration brings into scope.

use rustc_hash::FxHashSet;

use super::summary::{Summary, Value};
use crate::diagnostic::File;
use crate::syntax::{Entity, ImportDecl, Unit};

pub(super) struct ImportScope<'a> {
    pub(super) summary: Option<&'a Summary>,
    pub(super) qualifier: &'a str,
    pub(super) unqualified: bool,
    pub(super) module: &'a str,
    /// Whether it takes everything but what is listed, or only that.
    hiding: bool,
    listed: FxHashSet<&'a str>,
    listed_with_parts: FxHashSet<&'a str>,
    /// `None` for the implicit import of the Prelude, and for an import of an `M_SPEC`.
    pub(super) declaration: Option<&'a ImportDecl>,
    /// What we add to its `hiding` list.
    pub(super) also_hidden: Vec<&'a str>,
}

impl<'a> ImportScope<'a> {
    pub(super) fn everything(module: &'a str, summary: Option<&'a Summary>) -> ImportScope<'a> {
        ImportScope {
            summary,
            qualifier: module,
            unqualified: true,
            module,
            hiding: true,
            listed: FxHashSet::default(),
            listed_with_parts: FxHashSet::default(),
            declaration: None,
            also_hidden: Vec::new(),
        }
    }

    pub(super) fn new(
        unit: &'a Unit,
        import: &'a ImportDecl,
        summary: Option<&'a Summary>,
    ) -> ImportScope<'a> {
        let mut scope = ImportScope::everything(unit.text(import.module), summary);
        scope.qualifier = unit.text(import.alias.unwrap_or(import.module));
        scope.declaration = (unit.file == File::Module).then_some(import);
        scope.unqualified = !import.qualified;
        scope.hiding = import.hiding || import.entities.is_none();
        for entity in import.entities.iter().flatten() {
            if let Entity::Name(token) | Entity::WithAllParts(token) = entity {
                scope.listed.insert(unit.name(*token));
            }
            if let Entity::WithAllParts(token) = entity {
                scope.listed_with_parts.insert(unit.name(*token));
            }
        }
        scope
    }

    /// An import that lists what it takes gets nothing that we have added to a module.
    pub(super) fn takes_unlisted(&self) -> bool {
        self.hiding
    }

    pub(super) fn can_hide_more(&self) -> bool {
        self.hiding && self.unqualified && self.declaration.is_some()
    }

    pub(super) fn hide(&mut self, name: &'a str) {
        if self.listed.insert(name) {
            self.also_hidden.push(name);
        }
    }

    pub(super) fn value(&self, name: &str) -> Option<&'a Value> {
        self.summary?.values.get(name).filter(|value| self.admits(name, value.parent()))
    }

    pub(super) fn is_fully_known(&self) -> bool {
        self.summary.is_some_and(|summary| summary.is_complete)
    }

    pub(super) fn takes_everything(&self) -> bool {
        self.hiding && self.listed.is_empty()
    }

    pub(super) fn lists(&self, name: &str) -> bool {
        !self.hiding && self.listed.contains(name)
    }

    /// Like `admits`, for a name that may be a part of any `T(..)` in the list.
    pub(super) fn may_admit(&self, name: &str) -> bool {
        self.admits(name, None) || !self.listed_with_parts.is_empty()
    }

    pub(super) fn admits(&self, name: &str, parent: Option<&str>) -> bool {
        let is_listed = self.listed.contains(name)
            || parent.is_some_and(|parent| self.listed_with_parts.contains(parent));
        is_listed != self.hiding
    }
}
