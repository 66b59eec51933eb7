//! The type of a specialised function, by unification with the types of its known arguments.
//!
//! `map :: (a -> b) -> [a] -> [b]`, specialised to `ord`, takes a `[Char]` and gives an `[Int]`.

use flatcurry_parse::{Function, Type};

use crate::ir::Shape;
use crate::link::Linked;
use crate::unify::{Renaming, Unifier};

/// The types of the unknown arguments, and of the result. Variables are numbered from 0.
pub(crate) fn signature(linked: &Linked, source: &Function, shapes: &[Shape]) -> (Vec<Type>, Type) {
    let (mut unifier, mut parameters) = (Unifier::new(0), Vec::new());
    let result = applied(linked, &mut unifier, &source.ty, shapes, &mut parameters);
    let whole = unifier.resolve(&Type::arrows(parameters.clone(), result.clone()), &Type::Var);
    let variables = whole.free_variables();
    let number = |index| Type::Var(variables.iter().take_while(|&&it| it != index).count() as u32);
    let resolve = |ty: &Type| unifier.resolve(ty, &number);
    (parameters.iter().map(resolve).collect(), resolve(&result))
}

/// What does not unify is skipped: the type is then too general, which the typing of bodies notices.
fn applied(
    linked: &Linked,
    unifier: &mut Unifier,
    scheme: &Type,
    shapes: &[Shape],
    parameters: &mut Vec<Type>,
) -> Type {
    let mut ty = unifier.instance(scheme, &mut Renaming::default());
    for shape in shapes {
        let (parameter, rest) = (unifier.fresh(), unifier.fresh());
        unifier.unify(&Type::func(parameter.clone(), rest.clone()), &ty);
        ty = rest;
        let Shape::Closure { callee, is_constructor, args, .. } = shape else {
            parameters.push(parameter);
            continue;
        };
        let scheme = if *is_constructor {
            let id = linked.declarations.constructor_ids.get(callee);
            id.map(|&id| linked.declarations.constructor_type(id))
        } else {
            linked.function(*callee).map(|function| function.ty.clone())
        };
        let argument = applied(linked, unifier, &scheme.unwrap_or(Type::Var(0)), args, parameters);
        unifier.unify(&parameter, &argument);
    }
    ty
}
