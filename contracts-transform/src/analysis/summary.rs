//! What the transformation of a module needs to know of the modules that it imports.

use std::collections::BTreeMap;

use super::classes::Classes;
use super::data_types::DataTypes;
use super::determinism::Determinism;
use super::program::Program;
use super::ty::{Constraint, Scheme, Ty};
use crate::syntax::{Entity, Fixity};

/// The exports of a module, with their types and fixities and whether they have a precondition.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Summary {
    pub(super) module: String,
    /// False if it exports things that we know nothing of, from a library.
    pub(super) is_complete: bool,
    pub(super) values: BTreeMap<String, Value>,
    pub(super) types: BTreeMap<String, TypeInfo>,
    pub(super) classes: Classes,
    pub(super) data_types: DataTypes,
    /// The methods that some instance here or below may implement with a choice.
    pub(super) uncertain_methods: BTreeMap<String, Determinism>,
    /// As far as the module exports them.
    pub(super) generated: GeneratedNames,
}

/// For each operation, the top-level names that we have made for it.
pub(crate) type GeneratedNames = BTreeMap<String, Vec<String>>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Value {
    pub(crate) module: String,
    pub(crate) kind: ValueKind,
    pub(crate) scheme: Option<Scheme>,
    /// What we add to the context of `scheme`, because a check needs it.
    pub(crate) added: Vec<Constraint>,
    pub(crate) fixity: Fixity,
    pub(crate) determinism: Determinism,
    /// An `M_SPEC` defines it.
    pub(super) is_from_spec: bool,
    /// The number of arguments of its precondition.
    pub(crate) precondition: Option<usize>,
    /// Its module exports a copy of it that checks no invariant, for the contracts of importers.
    pub(crate) inner_copy: Option<InnerCopy>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct InnerCopy {
    pub(crate) has_precondition: bool,
}

/// The `String` is the type or class that the value belongs to.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ValueKind {
    Operation,
    Constructor(String),
    Field(String),
    Method(String),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum TypeInfo {
    /// A data type or a class, by its qualified name.
    Nominal(String),
    Synonym(Vec<String>, Ty),
}

impl Value {
    pub(super) fn parent(&self) -> Option<&str> {
        match &self.kind {
            ValueKind::Operation => None,
            ValueKind::Constructor(name) | ValueKind::Field(name) | ValueKind::Method(name) => {
                Some(name)
            }
        }
    }
}

impl Summary {
    /// Whether a module that imports this one has anything to mark or to adapt.
    pub(crate) fn affects_importers(&self) -> bool {
        self.values.values().any(|value| value.precondition.is_some() || !value.added.is_empty())
    }

    pub(crate) fn of(program: &Program, generated: GeneratedNames) -> Summary {
        let mut summary = Summary {
            module: program.module.into(),
            is_complete: true,
            classes: program.classes.exported(),
            data_types: program.data_types.clone(),
            uncertain_methods: program.uncertain_methods.clone(),
            ..Summary::default()
        };
        let unit = program.units[0];
        summary.generated = match program.exports_everything() {
            true => generated,
            false => program.inner_copies().map(|(name, copy)| (name.into(), vec![copy])).collect(),
        };
        let Some(exports) = &unit.tree.exports else {
            summary.export_own(program);
            return summary;
        };
        for entity in exports {
            match *entity {
                Entity::Module(token) => summary.export_module(program, unit.text(token)),
                Entity::Name(token) | Entity::WithAllParts(token) => {
                    let name = unit.name(token);
                    summary
                        .values
                        .extend(program.value(unit, token).map(|v| (name.into(), v.clone())));
                    let info = program.type_info(unit, token);
                    summary.types.extend(info.map(|info| (name.into(), info.clone())));
                    summary.is_complete &= info.is_some() || summary.values.contains_key(name);
                    if matches!(entity, Entity::WithAllParts(_)) {
                        summary.export_parts(program, name);
                    }
                }
            }
        }
        summary
    }

    fn export_own(&mut self, program: &Program) {
        self.values.extend(program.values.iter().map(|(name, v)| (name.to_string(), v.clone())));
        self.types.extend(program.types.iter().map(|(name, t)| (name.to_string(), t.clone())));
    }

    fn export_module(&mut self, program: &Program, module: &str) {
        if module == program.module {
            self.export_own(program);
        }
        for import in program.imports.iter().filter(|i| i.qualifier == module && i.unqualified) {
            self.is_complete &= import.summary.is_some_and(|summary| summary.is_complete);
            let Some(summary) = import.summary else { continue };
            for (name, value) in summary.values.iter().filter(|(n, v)| import.admits(n, v.parent()))
            {
                self.values.entry(name.clone()).or_insert_with(|| value.clone());
                if import.takes_unlisted()
                    && let Some(generated) = summary.generated.get(name)
                {
                    self.generated.entry(name.clone()).or_insert_with(|| generated.clone());
                }
            }
            for (name, info) in summary.types.iter().filter(|(name, _)| import.admits(name, None)) {
                self.types.entry(name.clone()).or_insert_with(|| info.clone());
            }
        }
    }

    fn export_parts(&mut self, program: &Program, parent: &str) {
        let mut values: Vec<_> = program.values.iter().map(|(name, it)| (*name, it)).collect();
        if !program.types.contains_key(parent) {
            let imported = program.imports.iter().filter_map(|import| import.summary);
            values.extend(imported.flat_map(|it| &it.values).map(|(name, it)| (name.as_str(), it)));
        }
        for (name, value) in values {
            if value.parent() == Some(parent) {
                self.values.insert(name.into(), value.clone());
            }
        }
    }

    pub(crate) fn module(&self) -> &str {
        &self.module
    }

    pub(crate) fn value_names(&self) -> impl Iterator<Item = &str> {
        self.values.keys().map(String::as_str)
    }
}
