//! Copies of operations with fewer checks, and the calls that go to them.

use super::{Emitter, Version};
use crate::names;
use crate::plan::{OperationCopy, Redirection};
use crate::syntax::{Extent, Node};

impl<'a> Emitter<'_, 'a> {
    pub(super) fn redirect(&mut self, redirections: &[Redirection<'a>]) {
        for Redirection { unit, token, target, import, .. } in redirections {
            let qualifier = import.map(|module| self.qualifier_of_import(module) + ".");
            self.edits(unit).rename(unit, *token, &(qualifier.unwrap_or_default() + target));
        }
    }

    /// Adds to an export list the copies that importers call.
    pub(super) fn export_copies(&mut self) {
        let (program, unit) = (self.program, self.program.units[0]);
        let list: String = program.inner_copies().map(|(_, copy)| copy + ", ").collect();
        if let Some(name) = unit.tree.name
            && !program.exports_everything()
            && !list.is_empty()
        {
            self.edits(unit).wrap(Extent::of(name + 1), "", list);
        }
    }

    /// Edits the rules as those of any operation, but in a layer of their own, which
    /// [`Emitter::write`] prints after the module.
    pub(super) fn copy(&mut self, copy: &OperationCopy<'a>) {
        let Some(operation) = self.program.definition(copy.original) else { return };
        let name = names::copy_name(copy.original, copy.kind);
        let version = Version {
            operation,
            name: &name,
            check: copy.check.as_ref(),
            search: copy.search.as_ref(),
            default_rule: copy.default_rule.as_deref(),
        };
        self.layer = Some(copy.kind);
        self.redirect(&copy.redirections);
        self.copy_signature(operation, &name);
        self.record_generated(operation, &name);
        if version.check.is_none() && version.search.is_none() {
            self.rename_rules(operation, &name);
        } else {
            self.copy_fixity(operation, &name);
        }
        version.search.into_iter().for_each(|search| self.search(&version, search));
        version.check.into_iter().for_each(|check| self.wrapper(&version, check));

        let unit = operation.unit;
        for &(extent, _) in &operation.rules {
            let index = unit.tree.decls.partition_point(|decl| decl.extent.first < extent.first);
            self.bind_lazy_patterns(unit, Node::Group(&unit.tree.decls[index..=index]));
        }
        let rules: Vec<Extent> = operation.rules.iter().map(|(extent, _)| *extent).collect();
        self.copied_rules.push((copy.kind, unit, rules));
        self.layer = None;
    }
}
