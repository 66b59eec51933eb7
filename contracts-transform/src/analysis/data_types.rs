//! What the values of a data type can hold.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::ty::{Head, Ty};

/// The data types of a module and of all below it, by their qualified names.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct DataTypes(BTreeMap<String, DataType>);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct DataType {
    /// Of all its constructors.
    pub(super) fields: Vec<Ty>,
    /// The classes, by their qualified names.
    pub(super) derives: Vec<String>,
}

impl DataTypes {
    pub(super) fn add(&mut self, name: &str, data_type: DataType) {
        self.0.insert(name.into(), data_type);
    }

    pub(super) fn import(&mut self, other: &DataTypes) {
        self.0.extend(other.0.clone());
    }

    /// A type that we cannot see into may.
    pub(crate) fn may_hold_function(&self, ty: &Ty) -> bool {
        self.contents(ty, |_| true).iter().any(|part| part.arity() > 0 || part.is_foreign())
    }

    /// Whether `==` on this type is certainly the same as unification.
    pub(crate) fn has_structural_equality(&self, ty: &Ty) -> bool {
        let is_structural = |part: &&Ty| match &part.head {
            // `0.0 == -0.0`, though the two do not unify.
            Head::Con(name) if &**name == "Prelude.Float" => false,
            Head::Con(name) => {
                let derives_eq = |it: &DataType| it.derives.iter().any(|it| it == "Prelude.Eq");
                part.is_tuple() || &**name == "[]" || self.0.get(&**name).is_some_and(derives_eq)
            }
            // A parameter of a declaration: its argument is among the parts.
            Head::Var(_) => part.arguments.is_empty(),
            Head::Meta(_) | Head::Unknown(_) => false,
        };
        !ty.has_variables() && self.contents(ty, |_| true).iter().all(is_structural)
    }

    /// The types whose instances of `class` the instance for `ty` may call.
    pub(crate) fn delegates<'t>(&'t self, class: &str, ty: &'t Ty) -> Vec<&'t Ty> {
        self.contents(ty, |data_type| data_type.derives.iter().any(|it| it == class))
    }

    /// The parts of `ty`, of the fields of the data types among them, and so on.
    fn contents<'t>(&'t self, ty: &'t Ty, is_entered: impl Fn(&DataType) -> bool) -> Vec<&'t Ty> {
        let mut found: Vec<&Ty> = ty.component_types().collect();
        let mut entered = FxHashSet::default();
        let mut next = 0;
        while let Some(part) = found.get(next) {
            next += 1;
            if let Some(name) = part.constructor()
                && let Some(data_type) = self.0.get(name)
                && is_entered(data_type)
                && entered.insert(name)
            {
                found.extend(data_type.fields.iter().flat_map(Ty::component_types));
            }
        }
        found
    }
}
