//! Building types and taking them apart.

use std::sync::Arc;

use crate::ast::{Constructor, Function, QName, Type, TypeDecl};
use crate::mangling;

impl Type {
    pub fn func(from: Type, to: Type) -> Type {
        Type::Func(Arc::new(from), Arc::new(to))
    }

    /// `p1 -> .. -> pn -> result`.
    pub fn arrows(parameters: impl IntoIterator<Item = Type>, result: Type) -> Type {
        let parameters: Vec<Type> = parameters.into_iter().collect();
        parameters.into_iter().rfold(result, |to, from| Type::func(from, to))
    }

    pub fn cons(name: QName, args: impl IntoIterator<Item = Type>) -> Type {
        Type::Cons(name, args.into_iter().collect())
    }

    /// A type of the Prelude without parameters, such as `Int`.
    pub fn prelude(name: &str) -> Type {
        Type::cons(QName::prelude(name), [])
    }

    pub fn list(element: Type) -> Type {
        Type::cons(QName::prelude("[]"), [element])
    }

    /// This type applied to one more argument: `Prelude.Apply`, unless its head is known.
    #[doc(hidden)]
    pub fn apply(self, argument: Type) -> Type {
        match &self {
            Type::Cons(name, args) if name.is_prelude("(->)") && args.len() == 1 => {
                Type::func(args[0].clone(), argument)
            }
            Type::Cons(name, args) if !name.is_prelude("Apply") => {
                Type::cons(*name, args.iter().cloned().chain([argument]))
            }
            _ => Type::cons(QName::prelude("Apply"), [self, argument]),
        }
    }

    /// The type below all outer quantifiers.
    pub fn strip_forall(&self) -> &Type {
        let mut ty = self;
        while let Type::Forall(_, body) = ty {
            ty = body;
        }
        ty
    }

    /// The parameter and the result of a function type, looking through quantifiers.
    pub fn as_func(&self) -> Option<(&Type, &Type)> {
        match self.strip_forall() {
            Type::Func(from, to) => Some((from, to)),
            Type::Cons(name, args) if name.is_prelude("(->)") && args.len() == 2 => {
                Some((&args[0], &args[1]))
            }
            _ => None,
        }
    }

    /// The first `limit` parameters, or all if there are fewer, and the type that remains.
    pub fn split_arrows(&self, limit: usize) -> (Vec<&Type>, &Type) {
        let mut parameters = Vec::new();
        let mut rest = self;
        while let Some((from, to)) = rest.as_func()
            && parameters.len() < limit
        {
            parameters.push(from);
            rest = to;
        }
        (parameters, rest.strip_forall())
    }

    /// For the type of a dictionary, `() -> _Dict#C t..`: the name of `_Dict#C`, and `t..`.
    #[doc(hidden)]
    pub fn as_dictionary(&self) -> Option<(QName, &[Type])> {
        match self.as_func()? {
            (Type::Cons(unit, _), Type::Cons(name, args))
                if unit.is_prelude("()") && mangling::is_dictionary(&name.name) =>
            {
                Some((*name, args))
            }
            _ => None,
        }
    }

    /// The type of the dictionary for a constraint such as `Prelude.Eq Int`.
    #[doc(hidden)]
    pub fn dictionary(class: QName, types: impl IntoIterator<Item = Type>) -> Type {
        Type::func(Type::prelude("()"), Type::cons(mangling::dictionary_of(class), types))
    }

    /// The class, as the source names it, and the types of a [`Type::dictionary`].
    #[doc(hidden)]
    pub fn as_constraint(&self) -> Option<(QName, &[Type])> {
        let (dictionary, types) = self.as_dictionary()?;
        Some((mangling::class_of(dictionary)?, types))
    }

    /// The dictionaries that a function of this type takes first, and the type that a user reads.
    #[doc(hidden)]
    pub fn split_context(&self) -> (Vec<&Type>, &Type) {
        let (parameters, _) = self.split_arrows(usize::MAX);
        self.split_arrows(parameters.iter().map_while(|ty| ty.as_dictionary()).count())
    }

    /// This type with each of `parameters` replaced by the argument at its position, if there is one.
    #[doc(hidden)]
    pub fn instantiate(&self, parameters: &[u32], arguments: &[Type]) -> Type {
        self.substitute(&|var| arguments.get(parameters.iter().position(|&it| it == var)?).cloned())
    }

    /// Replaces the free variables for which `image` has a type, and resolves each `Prelude.Apply`
    /// whose head becomes known. Inner quantifiers shadow; they are not renamed.
    pub fn substitute(&self, image: &dyn Fn(u32) -> Option<Type>) -> Type {
        match self {
            Type::Var(index) => image(*index).unwrap_or_else(|| self.clone()),
            Type::Func(from, to) => Type::func(from.substitute(image), to.substitute(image)),
            Type::Cons(_, args) if args.is_empty() => self.clone(),
            Type::Cons(name, args) if name.is_prelude("Apply") && args.len() == 2 => {
                args[0].substitute(image).apply(args[1].substitute(image))
            }
            Type::Cons(name, args) => Type::cons(*name, args.iter().map(|a| a.substitute(image))),
            Type::Forall(bound, body) => {
                let is_bound = |index| bound.iter().any(|parameter| parameter.index == index);
                let inner = |index| if is_bound(index) { None } else { image(index) };
                Type::Forall(bound.clone(), Arc::new(body.substitute(&inner)))
            }
        }
    }

    /// The variables that no quantifier binds, each once, in the order of first occurrence.
    pub fn free_variables(&self) -> Vec<u32> {
        let mut found = Vec::new();
        self.collect_variables(&mut Vec::new(), &mut found);
        found
    }

    fn collect_variables(&self, bound: &mut Vec<u32>, found: &mut Vec<u32>) {
        match self {
            Type::Var(index) if bound.contains(index) || found.contains(index) => {}
            Type::Var(index) => found.push(*index),
            Type::Func(from, to) => {
                from.collect_variables(bound, found);
                to.collect_variables(bound, found);
            }
            Type::Cons(_, args) => args.iter().for_each(|a| a.collect_variables(bound, found)),
            Type::Forall(parameters, body) => {
                bound.extend(parameters.iter().map(|parameter| parameter.index));
                body.collect_variables(bound, found);
                bound.truncate(bound.len() - parameters.len());
            }
        }
    }
}

#[doc(hidden)]
impl TypeDecl {
    /// The types of the fields of one of its constructors, where the type has these `arguments`:
    /// `[Int, Tree Int]` for `Node a (Tree a)` at `[Int]`.
    pub fn field_types(&self, constructor: &Constructor, arguments: &[Type]) -> Vec<Type> {
        let parameters: Vec<u32> = self.parameters.iter().map(|it| it.index).collect();
        constructor.fields.iter().map(|field| field.instantiate(&parameters, arguments)).collect()
    }
}

#[doc(hidden)]
impl Function {
    /// Whether a dictionary is among the parameters of its rule.
    pub fn is_overloaded(&self) -> bool {
        self.ty.split_arrows(self.arity).0.iter().any(|ty| ty.as_dictionary().is_some())
    }
}
