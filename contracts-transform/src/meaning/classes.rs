//! The instances and superclasses that we know of, and what follows from them.

use std::collections::BTreeMap;

use flatcurry_parse::with_stack;

use super::ty::{Constraint, Head, Ty};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Classes {
    /// By [`key`].
    instances: BTreeMap<String, Instance>,
    superclasses: BTreeMap<String, Vec<String>>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Instance {
    /// Classes of the type's parameters, by their position.
    context: Vec<(String, usize)>,
    /// It stands in another module than its type, so not all who see the type can see it.
    is_orphan: bool,
}

/// A data type with the classes that it derives.
pub(super) struct Derivation {
    pub(super) ty: Ty,
    pub(super) fields: Vec<Ty>,
    pub(super) classes: Vec<String>,
}

impl Classes {
    /// Whether `wanted` certainly holds where `given` does.
    pub(crate) fn entails(&self, given: &[Constraint], wanted: &Constraint) -> bool {
        let is_given = |g: &Constraint| g.ty == wanted.ty && self.implies(&g.class, &wanted.class);
        let is_certain = |part: &Ty| !part.is_open();
        given.iter().any(is_given) && wanted.ty.parts().all(is_certain)
            || self.premises(wanted).is_some_and(|premises| {
                with_stack(|| premises.iter().all(|premise| self.entails(given, premise)))
            })
    }

    /// The constraints on type variables that `wanted` certainly needs.
    pub(crate) fn on_variables(&self, wanted: Constraint) -> Vec<Constraint> {
        self.simplify(wanted).into_iter().filter(is_on_variable).collect()
    }

    /// Reduces `wanted` by the known instances, as far as they go.
    fn simplify(&self, wanted: Constraint) -> Vec<Constraint> {
        let (mut pending, mut simplest) = (vec![wanted], Vec::new());
        while let Some(next) = pending.pop() {
            match self.premises(&next) {
                Some(premises) => pending.extend(premises.into_iter().rev()),
                None => simplest.push(next),
            }
        }
        simplest
    }

    fn premises(&self, wanted: &Constraint) -> Option<Vec<Constraint>> {
        let Constraint { class, ty } = wanted;
        let constructor = ty.constructor()?;
        let on = |class: &String, ty: &Ty| Constraint { class: class.clone(), ty: ty.clone() };
        // Every Prelude has these instances for lists and for tuples of up to five.
        let is_structural = constructor == "[]" && ty.arguments.len() == 1
            || ty.is_tuple() && ty.arguments.len() <= 5;
        if is_structural
            && let Some("Eq" | "Ord" | "Show" | "Data") = class.strip_prefix("Prelude.")
        {
            return Some(ty.arguments.iter().map(|argument| on(class, argument)).collect());
        }
        let instance = self.instances.get(&key(class, constructor))?;
        instance
            .context
            .iter()
            .map(|(class, index)| Some(on(class, ty.arguments.get(*index)?)))
            .collect()
    }

    fn implies(&self, class: &str, other: &str) -> bool {
        let mut reached = vec![class];
        let mut next = 0;
        while let Some(&class) = reached.get(next) {
            for superclass in self.superclasses.get(class).into_iter().flatten() {
                if !reached.contains(&superclass.as_str()) {
                    reached.push(superclass);
                }
            }
            next += 1;
        }
        reached.contains(&other)
    }

    pub(super) fn add_class(&mut self, class: &Constraint, superclasses: Vec<Constraint>) {
        let names = superclasses.into_iter().filter(|s| s.ty == class.ty).map(|s| s.class);
        self.superclasses.insert(class.class.clone(), names.collect());
    }

    /// Instances other than `C (T a b)` with constraints on `a` and `b` stay unknown.
    pub(super) fn add_instance(&mut self, module: &str, head: &Constraint, context: &[Constraint]) {
        let is_parameter = |ty: &Ty| {
            ty.arguments.is_empty()
                && !matches!(ty.head, Head::Con(_))
                && (!ty.is_open() || ty.show(0) == "_")
        };
        let Some(constructor) = head.ty.constructor() else { return };
        if let Some(context) = by_position(&head.ty, context)
            && head.ty.arguments.iter().all(is_parameter)
        {
            let is_orphan = constructor.rsplit_once('.').is_none_or(|(home, _)| home != module);
            self.instances.insert(key(&head.class, constructor), Instance { context, is_orphan });
        }
    }

    /// Finds the contexts of derived instances, which may depend on each other.
    pub(super) fn derive(&mut self, derivations: &[Derivation]) {
        let all = || {
            derivations.iter().flat_map(|derivation| {
                let constructor = derivation.ty.constructor().unwrap_or_default();
                derivation
                    .classes
                    .iter()
                    .map(move |class| (key(class, constructor), class, derivation))
            })
        };
        self.instances.extend(all().map(|(key, ..)| (key, Instance::default())));
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (key, class, derivation) in all().filter(|(.., d)| !d.ty.arguments.is_empty()) {
                let needed = self.derived_context(class, derivation);
                let Some(instance) = self.instances.get_mut(&key) else { continue };
                let Some(needed) = needed else {
                    changed = self.instances.remove(&key).is_some();
                    continue;
                };
                for constraint in needed {
                    if !instance.context.contains(&constraint) {
                        instance.context.push(constraint);
                        changed = true;
                    }
                }
            }
        }
    }

    /// `None` if it depends on an instance that we do not know.
    fn derived_context(
        &self,
        class: &str,
        derivation: &Derivation,
    ) -> Option<Vec<(String, usize)>> {
        let of_field = |ty: &Ty| self.simplify(Constraint { class: class.into(), ty: ty.clone() });
        let needed = derivation.fields.iter().flat_map(of_field);
        by_position(&derivation.ty, &needed.filter(|c| c.ty.has_variables()).collect::<Vec<_>>())
    }

    pub(super) fn import(&mut self, other: &Classes) {
        self.instances.extend(other.instances.clone());
        self.superclasses.extend(other.superclasses.clone());
    }

    pub(super) fn exported(&self) -> Classes {
        let mut exported = self.clone();
        exported.instances.retain(|_, instance| !instance.is_orphan);
        exported
    }
}

fn is_on_variable(constraint: &Constraint) -> bool {
    matches!(constraint.ty.head, Head::Var(_)) && constraint.ty.arguments.is_empty()
}

fn by_position(ty: &Ty, context: &[Constraint]) -> Option<Vec<(String, usize)>> {
    let position = |c: &Constraint| ty.arguments.iter().position(|parameter| *parameter == c.ty);
    context.iter().map(|c| Some((c.class.clone(), position(c)?))).collect()
}

fn key(class: &str, constructor: &str) -> String {
    format!("{class} {constructor}")
}
