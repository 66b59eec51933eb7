//! Unification of Curry's types, higher-kinded ones included.

use flatcurry_parse::{QName, Type, with_stack};
use rustc_hash::FxHashMap;

pub(crate) struct Unifier {
    /// The variables below this are those of a signature, and equal only themselves.
    rigid: usize,
    bindings: Vec<Option<Type>>,
}

/// The fresh variable for each variable of a type scheme.
pub(crate) type Renaming = FxHashMap<u32, Type>;

impl Unifier {
    pub(crate) fn new(rigid: usize) -> Unifier {
        Unifier { rigid, bindings: vec![None; rigid] }
    }

    pub(crate) fn fresh(&mut self) -> Type {
        self.bindings.push(None);
        Type::Var(self.bindings.len() as u32 - 1)
    }

    /// A copy of `scheme` with fresh variables and no quantifier.
    pub(crate) fn instance(&mut self, scheme: &Type, renaming: &mut Renaming) -> Type {
        with_stack(|| match scheme {
            Type::Var(index) => renaming.entry(*index).or_insert_with(|| self.fresh()).clone(),
            Type::Func(from, to) => {
                Type::func(self.instance(from, renaming), self.instance(to, renaming))
            }
            Type::Cons(_, args) if args.is_empty() => scheme.clone(),
            Type::Cons(name, args) => {
                let args: Vec<Type> = args.iter().map(|arg| self.instance(arg, renaming)).collect();
                match args.as_slice() {
                    [from, to] if name.is_prelude("(->)") => Type::func(from.clone(), to.clone()),
                    _ => Type::cons(*name, args),
                }
            }
            Type::Forall(bound, body) => {
                let shadowed: Vec<_> =
                    bound.iter().map(|it| (it.index, renaming.remove(&it.index))).collect();
                let body = self.instance(body, renaming);
                for (index, outer) in shadowed {
                    renaming.remove(&index);
                    renaming.extend(outer.map(|outer| (index, outer)));
                }
                body
            }
        })
    }

    /// Whether the types could be made equal. The parts that fit stay unified either way.
    pub(crate) fn unify(&mut self, left: &Type, right: &Type) -> bool {
        with_stack(|| match (self.head(left), self.head(right)) {
            (Type::Var(one), Type::Var(other)) if one == other => true,
            (Type::Var(index), other) if self.is_open(index) => self.bind(index, other),
            (other, Type::Var(index)) if self.is_open(index) => self.bind(index, other),
            (Type::Func(from, to), Type::Func(other_from, other_to)) => {
                self.unify(&from, &other_from) & self.unify(&to, &other_to)
            }
            (Type::Cons(name, args), Type::Cons(other, others)) if name == other => {
                let pairs = args.iter().zip(others.iter());
                pairs.fold(args.len() == others.len(), |fits, (a, b)| self.unify(a, b) & fits)
            }
            (Type::Cons(name, args), other) | (other, Type::Cons(name, args))
                if name.is_prelude("Apply") && args.len() == 2 =>
            {
                without_last_argument(&other).is_some_and(|(head, last)| {
                    self.unify(&args[0], &head) & self.unify(&args[1], &last)
                })
            }
            _ => false,
        })
    }

    /// `ty` with all that is known put in, and `open` for each variable that is still open.
    pub(crate) fn resolve(&self, ty: &Type, open: &dyn Fn(u32) -> Type) -> Type {
        with_stack(|| {
            ty.substitute(&|index| match &self.bindings[index as usize] {
                Some(bound) => Some(self.resolve(bound, open)),
                None => self.is_open(index).then(|| open(index)),
            })
        })
    }

    fn is_open(&self, index: u32) -> bool {
        index as usize >= self.rigid
    }

    fn bind(&mut self, index: u32, ty: Type) -> bool {
        let is_finite = !self.occurs(index, &ty);
        if is_finite {
            self.bindings[index as usize] = Some(ty);
        }
        is_finite
    }

    /// `ty`, resolved until its outermost constructor shows.
    fn head(&self, ty: &Type) -> Type {
        let mut ty = ty;
        while let Type::Var(index) = ty
            && let Some(bound) = &self.bindings[*index as usize]
        {
            ty = bound;
        }
        match ty {
            Type::Cons(name, args) if name.is_prelude("Apply") && args.len() == 2 => {
                self.head(&args[0]).apply(args[1].clone())
            }
            _ => ty.clone(),
        }
    }

    fn occurs(&self, index: u32, ty: &Type) -> bool {
        with_stack(|| match self.head(ty) {
            Type::Var(other) => index == other,
            Type::Func(from, to) => self.occurs(index, &from) || self.occurs(index, &to),
            Type::Cons(_, args) => args.iter().any(|arg| self.occurs(index, arg)),
            Type::Forall(_, body) => self.occurs(index, &body),
        })
    }
}

/// `Either a` and `b` for `Either a b`.
pub(crate) fn without_last_argument(ty: &Type) -> Option<(Type, Type)> {
    match ty {
        Type::Func(from, to) => {
            Some((Type::cons(QName::prelude("(->)"), [(**from).clone()]), (**to).clone()))
        }
        Type::Cons(name, args) => {
            let (last, first) = args.split_last()?;
            Some((Type::cons(*name, first.iter().cloned()), last.clone()))
        }
        Type::Var(_) | Type::Forall(..) => None,
    }
}
