//! What a module's export list says of its operations.

use super::definition::Definition;
use super::program::Program;
use crate::names::{self, CopyKind};
use crate::syntax::Entity;

impl<'a> Program<'a> {
    /// Whether it exports all that it defines, and so all that we add to it.
    pub(crate) fn exports_everything(&self) -> bool {
        self.units[0].tree.exports.is_none() || self.exports_module(self.module)
    }

    /// Whether the export list has `module name`.
    pub(super) fn exports_module(&self, name: &str) -> bool {
        let unit = self.units[0];
        let mut exports = unit.tree.exports.iter().flatten();
        exports.any(|entity| matches!(entity, Entity::Module(token) if unit.text(*token) == name))
    }

    /// The operations of the module's own text that it exports, in the order of that text.
    pub(crate) fn exported_operations(&self) -> Vec<&Definition<'a>> {
        let unit = self.units[0];
        let named = |entity: &Entity| match entity {
            Entity::Name(token) => self.definition_at(unit, *token),
            _ => None,
        };
        let mut exported: Vec<&Definition> = match self.exports_everything() {
            true => self.definitions.iter().collect(),
            false => unit.tree.exports.iter().flatten().filter_map(named).collect(),
        };
        exported.retain(|it| it.unit.file == unit.file && it.is_defined());
        exported.sort_by_key(|it| it.first_mention);
        exported.dedup_by_key(|it| it.first_mention);
        exported
    }

    /// The operations that have an [`InnerCopy`](super::InnerCopy), each with the name of that.
    pub(crate) fn inner_copies(&self) -> impl Iterator<Item = (&'a str, String)> {
        let operations = self.definitions.iter().map(|definition| definition.name);
        let copied = operations.filter(|name| self.values[name].inner_copy.is_some());
        copied.map(|name| (name, names::copy_name(name, CopyKind::Inner)))
    }
}
