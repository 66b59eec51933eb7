//! The type of a specialised function, by unification with the types of its known arguments.

use flatcurry_parse::{Function, Type, with_stack};
use rustc_hash::FxHashMap;

use crate::ir::Shape;
use crate::link::Linked;

/// The types of the unknown arguments, and of the result.
pub(crate) fn signature(linked: &Linked, source: &Function, shapes: &[Shape]) -> (Vec<Type>, Type) {
    let mut unifier = Unifier { linked, bindings: Vec::new(), parameters: Vec::new() };
    let result = unifier.applied(&source.ty, shapes);
    (unifier.parameters.iter().map(|ty| unifier.resolved(ty)).collect(), unifier.resolved(&result))
}

struct Unifier<'a> {
    linked: &'a Linked<'a>,
    bindings: Vec<Option<Type>>,
    parameters: Vec<Type>,
}

impl Unifier<'_> {
    fn applied(&mut self, scheme: &Type, shapes: &[Shape]) -> Type {
        let mut ty = self.renamed(scheme, &mut FxHashMap::default());
        for shape in shapes {
            let (parameter, rest) = (self.fresh(), self.fresh());
            self.unify(&Type::Func(parameter.clone().into(), rest.clone().into()), &ty);
            ty = rest;
            let Shape::Closure { callee, is_constructor, args, .. } = shape else {
                self.parameters.push(parameter);
                continue;
            };
            let scheme = if *is_constructor {
                let id = self.linked.declarations.constructor_ids.get(callee);
                id.map(|&id| self.linked.constructor_type(id))
            } else {
                self.linked.function(*callee).map(|function| function.ty.clone())
            };
            let argument = self.applied(&scheme.unwrap_or(Type::Var(0)), args);
            self.unify(&parameter, &argument);
        }
        ty
    }

    fn fresh(&mut self) -> Type {
        self.bindings.push(None);
        Type::Var(self.bindings.len() as u32 - 1)
    }

    fn renamed(&mut self, ty: &Type, names: &mut FxHashMap<u32, Type>) -> Type {
        with_stack(|| match ty {
            Type::Var(index) => names.entry(*index).or_insert_with(|| self.fresh()).clone(),
            Type::Func(from, to) => {
                Type::Func(self.renamed(from, names).into(), self.renamed(to, names).into())
            }
            Type::Cons(name, args) => {
                Type::Cons(*name, args.iter().map(|arg| self.renamed(arg, names)).collect())
            }
            Type::Forall(_, body) => self.renamed(body, names),
        })
    }

    /// Skips what does not fit: the result is then more general than it could be, never wrong.
    fn unify(&mut self, left: &Type, right: &Type) {
        match (self.resolved(left), self.resolved(right)) {
            (Type::Var(index), other) | (other, Type::Var(index)) if !occurs(index, &other) => {
                self.bindings[index as usize] = Some(other);
            }
            (Type::Func(from, to), Type::Func(other_from, other_to)) => {
                self.unify(&from, &other_from);
                self.unify(&to, &other_to);
            }
            (Type::Cons(name, args), Type::Cons(other, others)) if name == other => {
                args.iter().zip(others.iter()).for_each(|(arg, other)| self.unify(arg, other));
            }
            _ => {}
        }
    }

    fn resolved(&self, ty: &Type) -> Type {
        with_stack(|| match ty {
            Type::Var(index) => match &self.bindings[*index as usize] {
                Some(bound) => self.resolved(bound),
                None => ty.clone(),
            },
            Type::Func(from, to) => {
                Type::Func(self.resolved(from).into(), self.resolved(to).into())
            }
            Type::Cons(name, args) => {
                let args: Vec<Type> = args.iter().map(|arg| self.resolved(arg)).collect();
                match args.as_slice() {
                    [Type::Cons(head, first), last] if name.is_prelude("Apply") => {
                        if head.is_prelude("Apply") {
                            return Type::Cons(*name, args.into());
                        }
                        Type::Cons(*head, first.iter().chain([last]).cloned().collect())
                    }
                    _ => Type::Cons(*name, args.into()),
                }
            }
            Type::Forall(_, body) => self.resolved(body),
        })
    }
}

fn occurs(index: u32, ty: &Type) -> bool {
    match ty {
        Type::Var(other) => index == *other,
        Type::Func(from, to) => occurs(index, from) || occurs(index, to),
        Type::Cons(_, args) => args.iter().any(|arg| occurs(index, arg)),
        Type::Forall(_, body) => occurs(index, body),
    }
}
