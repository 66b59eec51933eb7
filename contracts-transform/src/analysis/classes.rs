//! The instances and superclasses that we know of, and what follows from them.
//!
//! With `Ord a` given, `Eq [Maybe a]` holds: two instances reduce it to `Eq a`, and that is a
//! superclass of `Ord a`.

use std::collections::BTreeMap;

use super::ty::{Bindings, Constraint, Head, Ty};

/// Instances of classes with several parameters can lead in a circle.
const MAX_STEPS: usize = 10_000;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Classes {
    /// By [`key`].
    instances: BTreeMap<String, Vec<Instance>>,
    classes: BTreeMap<String, Class>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Class {
    pub(super) head: Constraint,
    pub(super) superclasses: Vec<Constraint>,
    pub(super) dependencies: Vec<Dependency>,
}

/// A functional dependency, by the positions of the class's parameters.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Dependency {
    pub(super) from: Vec<usize>,
    pub(super) to: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Instance {
    head: Vec<Ty>,
    /// On the variables of `head`.
    context: Vec<Constraint>,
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
        let given = self.with_superclasses(given);
        let is_given =
            |it: &Constraint| given.contains(it) && !it.component_types().any(Ty::is_open);
        self.simplify(wanted.clone(), is_given).is_empty()
    }

    /// The constraints on type variables that `wanted` certainly needs.
    pub(crate) fn on_variables(&self, wanted: Constraint) -> Vec<Constraint> {
        let mut needed = self.simplify(wanted, |_| false);
        needed.retain(|it| {
            it.types.iter().any(Ty::is_variable) && !it.component_types().any(Ty::is_open)
        });
        needed
    }

    /// `constraints`, then all that they imply.
    pub(crate) fn with_superclasses(&self, constraints: &[Constraint]) -> Vec<Constraint> {
        let mut reached = constraints.to_vec();
        for next in 0..MAX_STEPS {
            let Some(constraint) = reached.get(next) else { break };
            let Some(class) = self.classes.get(&constraint.class) else { continue };
            let Some(bindings) = Bindings::matching(&class.head.types, &constraint.types) else {
                continue;
            };
            for implied in class.superclasses.iter().map(|it| it.map(|ty| bindings.apply(ty))) {
                if !reached.contains(&implied) {
                    reached.push(implied);
                }
            }
        }
        reached
    }

    /// The pairs of types that functional dependencies make equal. For `class Has c e | c -> e`,
    /// the wanted `Has c ?1` and the given `Has c e` yield `(?1, e)`.
    pub(crate) fn improvements(&self, given: &[Constraint], wanted: &Constraint) -> Vec<(Ty, Ty)> {
        let mut equal = Vec::new();
        let dependencies =
            self.classes.get(&wanted.class).into_iter().flat_map(|it| &it.dependencies);
        for Dependency { from, to } in dependencies {
            let known = select(&wanted.types, from);
            let mut agree =
                |types: Vec<Ty>| equal.extend(select(&wanted.types, to).into_iter().zip(types));
            for other in self.with_superclasses(given) {
                if other.class == wanted.class && select(&other.types, from) == known {
                    agree(select(&other.types, to));
                }
            }
            for instance in self.instances_of(&wanted.class) {
                if let Some(bindings) = Bindings::matching(&select(&instance.head, from), &known) {
                    agree(select(&instance.head, to).iter().map(|ty| bindings.apply(ty)).collect());
                }
            }
        }
        equal
    }

    /// What is left of `wanted` once the known instances and `is_given` have done what they can.
    fn simplify(
        &self,
        wanted: Constraint,
        is_given: impl Fn(&Constraint) -> bool,
    ) -> Vec<Constraint> {
        let mut pending = vec![wanted];
        let mut left = Vec::new();
        for _ in 0..MAX_STEPS {
            let Some(next) = pending.pop() else { break };
            if is_given(&next) {
                continue;
            }
            match self.premises(&next) {
                Some(premises) => pending.extend(premises.into_iter().rev()),
                None => left.push(next),
            }
        }
        left.extend(pending);
        left
    }

    /// The context of the instance that matches `wanted`.
    fn premises(&self, wanted: &Constraint) -> Option<Vec<Constraint>> {
        let Constraint { class, types } = wanted;
        // Every Prelude has these instances for lists and for tuples of up to five.
        if let [ty] = &types[..]
            && (ty.list_element().is_some() || ty.is_tuple() && ty.arguments.len() <= 5)
            && let Some("Eq" | "Ord" | "Show" | "Data") = class.strip_prefix("Prelude.")
        {
            return Some(ty.arguments.iter().map(|it| Constraint::on(class, it.clone())).collect());
        }
        let keys = [key(class, types), key(class, &[])];
        let mut candidates = keys.iter().filter_map(|key| self.instances.get(key)).flatten();
        candidates.find_map(|instance| {
            let bindings = Bindings::matching(&instance.head, types)?;
            Some(instance.context.iter().map(|it| it.map(|ty| bindings.apply(ty))).collect())
        })
    }

    fn instances_of(&self, class: &str) -> impl Iterator<Item = &Instance> {
        let start = key(class, &[]);
        let from_start = self.instances.range(start.clone()..);
        from_start.take_while(move |(key, _)| key.starts_with(&start)).flat_map(|(_, it)| it)
    }

    pub(super) fn add_class(&mut self, class: Class) {
        self.classes.insert(class.head.class.clone(), class);
    }

    /// An instance stays unknown unless its context is on variables of its head.
    pub(super) fn add_instance(
        &mut self,
        module: &str,
        head: Constraint,
        context: Vec<Constraint>,
    ) {
        let is_in_head =
            |ty: &Ty| ty.is_variable() && head.component_types().any(|part| part == ty);
        if !context.iter().flat_map(|it| &it.types).all(is_in_head) {
            return;
        }
        let is_own = |name: &str| name.rsplit_once('.').is_some_and(|(home, _)| home == module);
        let is_orphan =
            !is_own(&head.class) && !head.component_types().filter_map(Ty::constructor).any(is_own);
        let instances = self.instances.entry(key(&head.class, &head.types)).or_default();
        instances.push(Instance { head: head.types, context, is_orphan });
    }

    /// Finds the contexts of derived instances, which may depend on each other. They start empty,
    /// and grow until the fields need no more.
    pub(super) fn derive(&mut self, derivations: &[Derivation]) {
        let mut derived = Vec::new();
        for derivation in derivations {
            for class in &derivation.classes {
                let head = vec![derivation.ty.clone()];
                let key = key(class, &head);
                let instance = Instance { head, context: Vec::new(), is_orphan: false };
                self.instances.insert(key.clone(), vec![instance]);
                if !derivation.ty.arguments.is_empty() {
                    derived.push((key, class, derivation));
                }
            }
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (key, class, derivation) in &derived {
                let Some(needed) = self.derived_context(class, derivation) else {
                    changed |= self.instances.remove(key).is_some();
                    continue;
                };
                for instance in self.instances.get_mut(key).into_iter().flatten() {
                    for constraint in &needed {
                        if !instance.context.contains(constraint) {
                            instance.context.push(constraint.clone());
                            changed = true;
                        }
                    }
                }
            }
        }
    }

    /// `None` if it depends on an instance that we do not know.
    fn derived_context(&self, class: &str, derivation: &Derivation) -> Option<Vec<Constraint>> {
        let of_field = |ty: &Ty| self.simplify(Constraint::on(class, ty.clone()), |_| false);
        let mut needed: Vec<Constraint> = derivation.fields.iter().flat_map(of_field).collect();
        needed.retain(|it| it.component_types().any(|part| matches!(part.head, Head::Var(_))));
        let is_parameter = |ty: &Ty| derivation.ty.arguments.contains(ty);
        needed.iter().flat_map(|it| &it.types).all(is_parameter).then_some(needed)
    }

    pub(super) fn import(&mut self, other: &Classes) {
        for (key, instances) in &other.instances {
            let known = self.instances.entry(key.clone()).or_default();
            let new: Vec<_> = instances.iter().filter(|it| !known.contains(it)).cloned().collect();
            known.extend(new);
        }
        self.classes.extend(other.classes.clone());
    }

    pub(super) fn exported(&self) -> Classes {
        let mut exported = self.clone();
        exported.instances.values_mut().for_each(|all| all.retain(|it| !it.is_orphan));
        exported
    }
}

fn select(types: &[Ty], positions: &[usize]) -> Vec<Ty> {
    positions.iter().filter_map(|&position| types.get(position).cloned()).collect()
}

/// The class, and the type constructor of its first argument if there is one.
fn key(class: &str, types: &[Ty]) -> String {
    format!("{class} {}", types.first().and_then(Ty::constructor).unwrap_or_default())
}
