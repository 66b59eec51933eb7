//! The top-level scope of a module: its definitions and what it imports.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::classes::Classes;
use super::data_types::DataTypes;
use super::definition::Definition;
use super::determinism::Determinism;
use super::import::ImportScope;
use super::interfaces::PLAIN_MODULES;
use super::summary::{InnerCopy, Summary, TypeInfo, Value, ValueKind};
use super::ty::{Head, Ty, unqualified};
use crate::syntax::{
    Fixity, ImportDecl, MisleadingNames, TokenId, Unit, Use, looks_like_constructor,
};

/// A module together with its `M_SPEC`.
pub(crate) struct Program<'a> {
    pub(crate) module: &'a str,
    /// The module itself comes first.
    pub(crate) units: Vec<&'a Unit>,
    /// In the order of the text.
    pub(crate) definitions: Vec<Definition<'a>>,
    pub(crate) values: FxHashMap<&'a str, Value>,
    pub(crate) classes: Classes,
    pub(crate) data_types: DataTypes,
    pub(super) index: FxHashMap<&'a str, usize>,
    pub(super) types: FxHashMap<&'a str, TypeInfo>,
    pub(super) imports: Vec<ImportScope<'a>>,
    /// The methods that some instance here or below may implement with a choice.
    pub(super) uncertain_methods: BTreeMap<String, Determinism>,
}

impl<'a> Program<'a> {
    /// `given` are the summaries of the user's modules among its imports.
    pub(crate) fn new(
        module: &'a str,
        units: Vec<&'a Unit>,
        given: &[&'a Summary],
        det_has_effect: bool,
    ) -> Program<'a> {
        let summary_of = |name: &str| {
            let user = given.iter().copied().find(|summary| summary.module == name);
            user.or_else(|| Summary::of_library(name))
        };
        let mut imports = Vec::new();
        for &unit in &units {
            let others = unit.tree.imports.iter().filter(|i| unit.text(i.module) != module);
            imports
                .extend(others.map(|i| ImportScope::new(unit, i, summary_of(unit.text(i.module)))));
        }
        if module != "Prelude" && has_implicit_prelude(&units) {
            imports.push(ImportScope::everything("Prelude", summary_of("Prelude")));
        }
        let mut program = Program {
            module,
            units,
            definitions: Vec::new(),
            values: FxHashMap::default(),
            classes: Classes::default(),
            data_types: DataTypes::default(),
            index: FxHashMap::default(),
            types: FxHashMap::default(),
            imports,
            uncertain_methods: BTreeMap::new(),
        };
        program.declare();
        program.hide_clashing_imports();
        program.find_determinism(det_has_effect);
        program
    }

    pub(crate) fn definition(&self, name: &str) -> Option<&Definition<'a>> {
        self.index.get(name).map(|&index| &self.definitions[index])
    }

    /// The operation of this module that `token` names.
    pub(crate) fn definition_at(&self, unit: &Unit, token: TokenId) -> Option<&Definition<'a>> {
        self.own_name(unit, token).and_then(|name| self.definition(name))
    }

    /// What `token` means if no local name hides it. The module's own names hide imported ones.
    pub(crate) fn value(&self, unit: &Unit, token: TokenId) -> Option<&Value> {
        let own = self.own_name(unit, token).and_then(|name| self.values.get(name));
        own.or_else(|| self.imported_value(unit.qualifier(token), unit.name(token)))
    }

    pub(crate) fn imported_value(&self, qualifier: Option<&str>, name: &str) -> Option<&'a Value> {
        self.imports_under(qualifier).find_map(|import| import.value(name))
    }

    /// The module whose import names `name` in its list.
    pub(crate) fn importer_by_name(&self, name: &str) -> Option<&'a str> {
        self.imports_under(None).find(|import| import.lists(name)).map(|import| import.module)
    }

    /// The names that each import must hide beyond its own list.
    pub(crate) fn hidden_imports(&self) -> impl Iterator<Item = (&'a ImportDecl, &[&'a str])> {
        let extended = self.imports.iter().filter(|import| !import.also_hidden.is_empty());
        extended.filter_map(|import| Some((import.declaration?, import.also_hidden.as_slice())))
    }

    /// The imported operation that `token` names, if we can call its [`InnerCopy`] from here.
    pub(crate) fn imported_inner_copy(
        &self,
        unit: &Unit,
        token: TokenId,
    ) -> Option<(&'a str, InnerCopy)> {
        let value = self.value(unit, token)?;
        let copy = value.inner_copy?;
        let import = self.imports.iter().find(|import| import.module == value.module)?;
        Some((import.module, copy))
    }

    /// Whether `ty` is built with a data type that this module declares.
    pub(crate) fn declares(&self, ty: &Ty) -> bool {
        let home = ty.constructor().and_then(|name| name.rsplit_once('.'));
        home.is_some_and(|(module, _)| module == self.module)
    }

    pub(super) fn type_info(&self, unit: &Unit, token: TokenId) -> Option<&TypeInfo> {
        self.type_named(unit.qualifier(token), unit.name(token))
    }

    fn type_named(&self, qualifier: Option<&str>, name: &str) -> Option<&TypeInfo> {
        if qualifier.is_none_or(|qualifier| qualifier == self.module)
            && let Some(own) = self.types.get(name)
        {
            return Some(own);
        }
        let admitting = self.imports_under(qualifier).filter(|import| import.admits(name, None));
        admitting.filter_map(|import| import.summary).find_map(|summary| summary.types.get(name))
    }

    /// Whether a check has added a constraint to a signature, here or in an import.
    pub(crate) fn has_added_constraints(&self) -> bool {
        let imported = self.imports.iter().filter_map(|import| import.summary);
        let imported = imported.flat_map(|summary| summary.values.values());
        self.values.values().chain(imported).any(|value| !value.added.is_empty())
    }

    /// The types and classes that need no qualifier, as far as we know them.
    pub(crate) fn type_names(&self) -> impl Iterator<Item = &str> {
        let imported = self.imports_under(None).filter_map(|import| import.summary);
        let imported = imported.flat_map(|summary| summary.types.keys().map(String::as_str));
        self.types.keys().copied().chain(imported)
    }

    /// The capitalised names in signatures that certainly are no types.
    pub(crate) fn unknown_types(&self) -> BTreeSet<&str> {
        let is_known = |it: &ImportScope| it.is_fully_known() || PLAIN_MODULES.contains(&it.module);
        if !self.imports_under(None).all(is_known) {
            return BTreeSet::new();
        }
        let schemes = self.values.values().filter_map(|value| value.scheme.as_ref());
        let names = schemes.flat_map(|scheme| scheme.ty.component_types()).filter_map(|part| {
            match &part.head {
                Head::Unknown(name) if name.starts_with(char::is_uppercase) => Some(&**name),
                _ => None,
            }
        });
        names.filter(|name| self.type_named(None, name).is_none()).collect()
    }

    /// A name for `class` in this module's scope.
    pub(crate) fn spell_class(&self, class: &str) -> Option<String> {
        if let Some(spelling) = class.strip_prefix('?') {
            return Some(spelling.into());
        }
        let name = unqualified(class);
        let mut qualifiers =
            [None].into_iter().chain(self.imports.iter().map(|i| Some(i.qualifier)));
        let found = qualifiers.find(|qualifier| {
            matches!(self.type_named(*qualifier, name), Some(TypeInfo::Nominal(id)) if id == class)
        })?;
        Some(found.map_or(name.into(), |qualifier| format!("{qualifier}.{name}")))
    }

    /// A qualifier under which all of `module`, and nothing else, is imported.
    pub(crate) fn qualifier_for(&self, module: &str) -> Option<&'a str> {
        let is_alone = |qualifier| {
            qualifier != self.module
                && self.imports_under(Some(qualifier)).all(|i| i.module == module)
        };
        let whole = |i: &&ImportScope| i.module == module && i.takes_everything();
        self.imports.iter().filter(whole).map(|import| import.qualifier).find(|q| is_alone(q))
    }

    pub(crate) fn imports(&self, module: &str) -> bool {
        self.imports.iter().any(|import| import.module == module)
    }

    pub(crate) fn has_implicit_prelude(&self) -> bool {
        has_implicit_prelude(&self.units)
    }

    /// `None` if we cannot be sure.
    pub(crate) fn fixity(&self, unit: &Unit, operator: TokenId) -> Option<Fixity> {
        match unit.uses[operator] {
            Use::Global if unit.text(operator) == ":" => {
                Some(Fixity { precedence: 5, to_the_right: true })
            }
            Use::Global => self.value(unit, operator).map(|value| value.fixity),
            Use::Local(binder) => Some(unit.local_fixity(binder)),
            Use::Binds | Use::Other => None,
        }
    }

    /// Whether a name that stands alone in a pattern is a constructor. Case alone does not tell.
    pub(crate) fn is_constructor(&self, unit: &Unit, token: TokenId) -> bool {
        match self.value(unit, token) {
            Some(value) => matches!(value.kind, ValueKind::Constructor(_)),
            None => {
                let may_be_imported =
                    self.imports.iter().any(|i| i.module != "Prelude" && !i.is_fully_known());
                let name = unit.name(token);
                name == ":" || may_be_imported && looks_like_constructor(name)
            }
        }
    }

    /// Those in the module, in its `M_SPEC`, and in an expression to run in its scope.
    pub(crate) fn misleading_names(&self, main: Option<&Unit>) -> MisleadingNames {
        let mut names = MisleadingNames::default();
        for unit in self.units.iter().copied().chain(main) {
            for token in unit.everything().tokens() {
                let name = unit.name(token);
                if unit.uses[token] != Use::Other
                    && unit.qualifier(token).is_none()
                    && looks_like_constructor(name) != self.is_constructor(unit, token)
                {
                    names.0.insert(name.into());
                }
            }
        }
        names
    }

    /// Whether every import that could provide the unknown name at `token` is one of `modules`.
    pub(super) fn comes_from(&self, unit: &Unit, token: TokenId, modules: &[&str]) -> bool {
        let name = unit.name(token);
        self.imports_under(unit.qualifier(token))
            .filter(|import| import.may_admit(name))
            .all(|import| modules.contains(&import.module) || import.is_fully_known())
    }

    fn own_name<'u>(&self, unit: &'u Unit, token: TokenId) -> Option<&'u str> {
        unit.qualifier(token).is_none_or(|q| q == self.module).then(|| unit.name(token))
    }

    fn imports_under(&self, qualifier: Option<&str>) -> impl Iterator<Item = &ImportScope<'a>> {
        self.imports.iter().filter(move |i| qualifier.map_or(i.unqualified, |q| q == i.qualifier))
    }
}

/// Only the module itself counts: an `M_SPEC`'s import of the Prelude is not copied into it.
fn has_implicit_prelude(units: &[&Unit]) -> bool {
    let unit = units[0];
    !unit.extensions().contains(&"NoImplicitPrelude")
        && unit.tree.imports.iter().all(|import| unit.text(import.module) != "Prelude")
}
