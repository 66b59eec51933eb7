//! Whether a feature applies to a type, and at which instance of its variables.

use flatcurry_parse::Type;
use rustc_hash::FxHashMap;

pub(super) type Binding = FxHashMap<u32, Type>;

pub(super) fn bound(ty: &Type, binding: &Binding) -> Type {
    ty.substitute(&|variable| binding.get(&variable).cloned())
}

/// A type variable that is left has been sampled as an integer.
pub(super) fn fits(ty: &Type, wanted: &Type) -> bool {
    match (ty, wanted) {
        (_, Type::Var(_)) => ty.as_func().is_none(),
        (Type::Var(_), _) => ["Int", "Char"].iter().any(|name| *wanted == Type::prelude(name)),
        (Type::Cons(name, args), Type::Cons(other, others)) => {
            name == other && args.iter().zip(others.iter()).all(|(arg, other)| fits(arg, other))
        }
        _ => false,
    }
}

/// Binds variables of `ty` so that it fits `wanted`, if it can be done.
pub(super) fn specialise(ty: &Type, wanted: &Type, binding: &mut Binding) -> bool {
    fn extend(ty: &Type, wanted: &Type, binding: &mut Binding) -> bool {
        match (ty, wanted) {
            (_, Type::Var(_)) => true,
            (Type::Var(variable), _) => {
                let ground = || wanted.substitute(&|_| Some(Type::prelude("Int")));
                fits(binding.entry(*variable).or_insert_with(ground), wanted)
            }
            (Type::Cons(name, args), Type::Cons(other, others)) => {
                name == other
                    && args
                        .iter()
                        .zip(others.iter())
                        .all(|(arg, other)| extend(arg, other, binding))
            }
            _ => false,
        }
    }
    let mut extended = binding.clone();
    let is_possible = extend(ty, wanted, &mut extended);
    if is_possible {
        *binding = extended;
    }
    is_possible
}
