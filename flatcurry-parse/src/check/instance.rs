//! Whether one type is an instance of another.

use std::sync::Arc;

use crate::ast::{QName, Type};

impl Type {
    /// The types for this type's variables that make it `specific`, if there are any. Neither may
    /// hold a quantifier.
    #[doc(hidden)]
    pub fn instantiation(&self, specific: &Type) -> Option<Vec<(u32, Type)>> {
        let mut matcher = Matcher { open: &|_| true, chosen: Vec::new() };
        matcher.matches(self, specific).then_some(matcher.chosen)
    }
}

/// Whether choosing types for the variables of `general` that are `open` can make it `specific`.
/// Both are normal.
pub(super) fn is_instance(general: &Type, specific: &Type, open: &dyn Fn(u32) -> bool) -> bool {
    Matcher { open, chosen: Vec::new() }.matches(general, specific)
}

struct Matcher<'a> {
    open: &'a dyn Fn(u32) -> bool,
    chosen: Vec<(u32, Type)>,
}

impl Matcher<'_> {
    fn matches(&mut self, general: &Type, specific: &Type) -> bool {
        match (general, specific) {
            (Type::Var(index), _) if (self.open)(*index) => self.choose(*index, specific),
            (Type::Func(a, b), Type::Func(c, d)) => self.matches(a, c) && self.matches(b, d),
            // An instance for functions may spell the arrow as a type constructor.
            (Type::Cons(name, parts), Type::Func(c, d)) if name.is_prelude("(->)") => {
                matches!(&parts[..], [a, b] if self.matches(a, c) && self.matches(b, d))
            }
            (Type::Cons(name, these), Type::Cons(other, those)) if name == other => {
                these.len() == those.len()
                    && these.iter().zip(those.iter()).all(|(a, b)| self.matches(a, b))
            }
            (Type::Cons(name, parts), _) if name.is_prelude("Apply") && parts.len() == 2 => {
                let Some((head, last)) = split_last(specific) else { return false };
                self.matches(&parts[0], &head) && self.matches(&parts[1], last)
            }
            _ => general == specific,
        }
    }

    fn choose(&mut self, variable: u32, ty: &Type) -> bool {
        if let Some((_, earlier)) = self.chosen.iter().find(|(index, _)| *index == variable) {
            return earlier == ty;
        }
        self.chosen.push((variable, ty.clone()));
        true
    }
}

/// A type as a type constructor and its last argument.
fn split_last(ty: &Type) -> Option<(Type, &Type)> {
    match ty {
        Type::Func(from, to) => Some((Type::cons(QName::prelude("(->)"), [Type::clone(from)]), to)),
        Type::Cons(name, args) => {
            args.split_last().map(|(last, rest)| (Type::Cons(*name, rest.into()), last))
        }
        Type::Var(_) | Type::Forall(..) => None,
    }
}

/// Gives the variables of each quantifier numbers of their own, from `next` on: two methods of a
/// class may both quantify over `b`, and are instantiated apart.
pub(super) fn rename_apart(ty: &Type, next: &mut u32) -> Type {
    match ty {
        Type::Var(_) => ty.clone(),
        Type::Func(from, to) => Type::func(rename_apart(from, next), rename_apart(to, next)),
        Type::Cons(name, args) => {
            Type::Cons(*name, args.iter().map(|arg| rename_apart(arg, next)).collect::<Arc<_>>())
        }
        Type::Forall(bound, body) => {
            let first = *next;
            *next += bound.len() as u32;
            let renamed = body.substitute(&|index| {
                let position = bound.iter().position(|parameter| parameter.index == index)?;
                Some(Type::Var(first + position as u32))
            });
            rename_apart(&renamed, next)
        }
    }
}
