//! Printing types.

use std::fmt;

use super::{Position, Printer, is_tuple};
use crate::ast::{Kind, Type, TypeParameter};

impl Printer<'_, '_> {
    pub(super) fn ty(&mut self, ty: &Type, position: Position) -> fmt::Result {
        match ty {
            Type::Var(index) => self.type_variable(*index),
            Type::Func(from, to) => self.parenthesised(position > Position::Free, |p| {
                p.ty(from, Position::Operand)?;
                p.text(" -> ")?;
                p.ty(to, Position::Free)
            }),
            Type::Forall(bound, body) if bound.is_empty() => self.ty(body, position),
            Type::Forall(bound, body) => self.parenthesised(position > Position::Free, |p| {
                p.text("forall")?;
                p.type_parameters(bound)?;
                p.text(". ")?;
                p.ty(body, Position::Free)
            }),
            Type::Cons(name, args) => match &args[..] {
                [] => self.prefix_name(*name),
                [_] if name.is_prelude("[]") => self.types(["[", "]"], args),
                _ if is_tuple(*name, args.len()) => self.types(["(", ")"], args),
                [head, rest @ ..] => self.parenthesised(position == Position::Argument, |p| {
                    if name.is_prelude("Apply") {
                        p.ty(head, Position::Operand)?;
                        p.type_arguments(rest)
                    } else {
                        p.prefix_name(*name)?;
                        p.type_arguments(args)
                    }
                }),
            },
        }
    }

    fn types(&mut self, brackets: [&str; 2], types: &[Type]) -> fmt::Result {
        self.commas(brackets, types, |p, ty| p.ty(ty, Position::Free))
    }

    pub(super) fn type_arguments(&mut self, arguments: &[Type]) -> fmt::Result {
        arguments.iter().try_for_each(|argument| {
            self.text(" ")?;
            self.ty(argument, Position::Argument)
        })
    }

    pub(super) fn type_parameters(&mut self, parameters: &[TypeParameter]) -> fmt::Result {
        parameters.iter().try_for_each(|parameter| {
            let has_kind = parameter.kind != Kind::Star;
            self.text(" ")?;
            self.parenthesised(has_kind, |p| {
                p.type_variable(parameter.index)?;
                if has_kind { write!(p.out, " :: {}", parameter.kind) } else { Ok(()) }
            })
        })
    }

    fn type_variable(&mut self, index: u32) -> fmt::Result {
        match ('a'..='z').nth(index as usize) {
            Some(letter) => write!(self.out, "{letter}"),
            None => write!(self.out, "t{index}"),
        }
    }
}
