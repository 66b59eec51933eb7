//! Qualified names and types. Both repeat endlessly in an annotated file, so each distinct one is
//! built once and then shared.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Reader;
use super::token::{Input, Parsed, expected, index, list, pair, skip_space, string, term, unknown};
use crate::ast::{Kind, QName, Type, TypeParameter};
use crate::traverse::with_stack;

/// Functions on types recurse on the native stack, so a type's depth must be bounded.
const MAX_DEPTH: u32 = 2000;
const SHALLOWER: &str = "a type nested at most 2000 deep";

/// The table holds every prefix of a type's arguments.
const MAX_ARGUMENTS: u32 = 255;

/// An index into [`TypeTable::types`].
type TypeId = usize;

#[derive(Default)]
pub(super) struct TypeTable {
    types: Vec<Arc<Type>>,
    ids: FxHashMap<Shape, TypeId>,
}

/// The top of a type, whose parts are already in the table.
#[derive(PartialEq, Eq, Hash)]
enum Shape {
    Var(u32),
    Func(TypeId, TypeId),
    Name(QName),
    /// One argument at a time, so that looking a type up allocates nothing.
    Applied(TypeId, TypeId),
    Forall(Vec<TypeParameter>, TypeId),
}

impl TypeTable {
    fn intern(&mut self, shape: Shape) -> TypeId {
        let types = &mut self.types;
        *self.ids.entry(shape).or_insert_with_key(|shape| {
            let ty = match shape {
                Shape::Var(index) => Type::Var(*index),
                Shape::Func(from, to) => Type::Func(types[*from].clone(), types[*to].clone()),
                Shape::Name(name) => Type::cons(*name, []),
                Shape::Applied(head, last) => {
                    let mut applied = Type::clone(&types[*head]);
                    if let Type::Cons(_, args) = &mut applied {
                        *args = args.iter().chain([&*types[*last]]).cloned().collect();
                    }
                    applied
                }
                Shape::Forall(bound, body) => Type::Forall(bound[..].into(), types[*body].clone()),
            };
            types.push(Arc::new(ty));
            types.len() - 1
        })
    }
}

impl<'a> Reader<'a> {
    pub(super) fn qname(&self, input: Input<'a>) -> Parsed<'a, QName> {
        let input = skip_space(input);
        // A guess at the extent: it is used only if exactly this text was read as a name before.
        let near = &input[..input.len().min(256)];
        let end = memchr::memchr_iter(b')', near).find(|&at| input[..at].ends_with(b"\""));
        let (text, rest) = input.split_at(end.map_or(0, |at| at + 1));
        if let Some(name) = self.names.borrow().get(text) {
            return Ok((rest, *name));
        }
        let (rest, (module, name)) = pair(input, string, string)?;
        let name = QName { module, name };
        self.names.borrow_mut().insert(&input[..input.len() - rest.len()], name);
        Ok((rest, name))
    }

    pub(super) fn ty(&self, input: Input<'a>) -> Parsed<'a, Type> {
        let (input, id) = self.type_id(input, 0)?;
        Ok((input, Type::clone(&self.types.borrow().types[id])))
    }

    /// A type if the format has one here, else nothing.
    #[inline]
    pub(super) fn ty_if(&self, present: bool, input: Input<'a>) -> Parsed<'a, Option<Type>> {
        if present { self.ty(input).map(|(rest, ty)| (rest, Some(ty))) } else { Ok((input, None)) }
    }

    fn type_id(&self, input: Input<'a>, depth: u32) -> Parsed<'a, TypeId> {
        let part = |input| match depth {
            MAX_DEPTH => expected(input, SHALLOWER),
            _ if depth % 8 == 7 => with_stack(|| self.type_id(input, depth + 1)),
            _ => self.type_id(input, depth + 1),
        };
        term(input, "a type", |keyword, input| {
            let (input, shape) = match keyword {
                b"TCons" => {
                    let (input, name) = self.qname(input)?;
                    let mut id = self.types.borrow_mut().intern(Shape::Name(name));
                    let mut count = 0;
                    let (input, _) = list(input, |input| {
                        count += 1;
                        if count > MAX_ARGUMENTS {
                            return expected(input, "a type with at most 255 arguments");
                        }
                        let (input, argument) = part(input)?;
                        id = self.types.borrow_mut().intern(Shape::Applied(id, argument));
                        Ok((input, ()))
                    })?;
                    return Ok((input, id));
                }
                b"FuncType" => {
                    let (input, from) = part(input)?;
                    let (input, to) = part(input)?;
                    (input, Shape::Func(from, to))
                }
                b"TVar" => index(input).map(|(input, index)| (input, Shape::Var(index)))?,
                b"ForallType" => {
                    let (input, bound) = type_parameters(input)?;
                    let (input, body) = part(input)?;
                    (input, Shape::Forall(bound, body))
                }
                _ => return unknown(),
            };
            Ok((input, self.types.borrow_mut().intern(shape)))
        })
    }
}

pub(super) fn type_parameters(input: Input<'_>) -> Parsed<'_, Vec<TypeParameter>> {
    list(input, |input| {
        let (input, (index, kind)) = pair(input, index, |input| kind(input, 0))?;
        Ok((input, TypeParameter { index, kind }))
    })
}

fn kind(input: Input<'_>, depth: u32) -> Parsed<'_, Kind> {
    term(input, "a kind", |keyword, input| match keyword {
        b"KStar" => Ok((input, Kind::Star)),
        b"KArrow" if depth == MAX_DEPTH => expected(input, SHALLOWER),
        b"KArrow" => with_stack(|| {
            let (input, from) = kind(input, depth + 1)?;
            let (input, to) = kind(input, depth + 1)?;
            Ok((input, Kind::Arrow(Arc::new(from), Arc::new(to))))
        }),
        _ => unknown(),
    })
}
