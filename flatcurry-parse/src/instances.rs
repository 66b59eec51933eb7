//! Builds dictionaries, as the front end would for a type that it knew.
//!
//! For `Show [Int]`, the instance `Show a => Show [a]` matches with `a = Int`, and its context needs
//! `Show Int`. The dictionary is `_inst#Prelude.Show#[] _inst#Prelude.Show#Prelude.Int`.

use rustc_hash::FxHashMap;

use crate::ast::{CombKind, Expr, Function, Module, QName, Type};
use crate::mangling;
use crate::traverse::with_stack;

/// Contexts of flexible instances can ask for ever larger types.
const MAX_DEPTH: usize = 100;

/// The instances of a program, by their class.
#[derive(Clone, Debug, Default)]
pub struct Instances<'a>(FxHashMap<QName, Vec<Instance<'a>>>);

#[derive(Clone, Debug)]
pub struct Instance<'a> {
    pub function: &'a Function,
    /// The types of the dictionaries that it takes.
    pub context: Vec<&'a Type>,
    /// The type of the dictionary that it gives.
    pub head: &'a Type,
}

impl<'a> Instance<'a> {
    /// `None` unless `function` builds the dictionary of an instance.
    pub fn of(function: &'a Function) -> Option<Instance<'a>> {
        if !mangling::is_instance(&function.name.name) {
            return None;
        }
        let (context, head) = function.ty.split_arrows(function.arity.checked_sub(1)?);
        Some(Instance { function, context, head })
    }
}

impl<'a> Instances<'a> {
    pub fn of(modules: &[&'a Module]) -> Instances<'a> {
        let mut instances = Instances::default();
        for instance in modules.iter().flat_map(|it| &it.functions).filter_map(Instance::of) {
            if let Some((class, _)) = instance.head.as_constraint() {
                instances.0.entry(class).or_default().push(instance);
            }
        }
        instances
    }

    /// `class` is named as in the source: `Prelude.Eq`.
    pub fn of_class(&self, class: QName) -> &[Instance<'a>] {
        self.0.get(&class).map_or(&[], Vec::as_slice)
    }

    /// An annotated expression of type `wanted`, which is a [`Type::dictionary`].
    pub fn dictionary(&self, wanted: &Type) -> Option<Expr> {
        self.dictionary_within(wanted, MAX_DEPTH)
    }

    fn dictionary_within(&self, wanted: &Type, depth: usize) -> Option<Expr> {
        let depth = depth.checked_sub(1)?;
        let (class, _) = wanted.as_constraint()?;
        let mut candidates = self.of_class(class).iter();
        let (instance, chosen) =
            candidates.find_map(|it| Some((it, it.head.instantiation(wanted)?)))?;
        let image = |var| chosen.iter().find(|(it, _)| *it == var).map(|(_, ty)| ty.clone());
        let mut args = Vec::new();
        for needed in &instance.context {
            args.push(with_stack(|| self.dictionary_within(&needed.substitute(&image), depth))?);
        }
        Some(Expr::annotated(
            CombKind::FuncPartCall(1),
            instance.function.name,
            args,
            wanted.clone(),
        ))
    }
}
