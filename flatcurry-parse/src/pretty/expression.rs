//! Printing expressions.

use std::fmt::{self, Display, Formatter};

use super::{Position, Printer, is_operator, is_tuple};
use crate::ast::{Binder, Branch, CaseKind, Expr, ExprKind, Literal, Pattern, QName};
use crate::escape::{show_char, show_string};
use crate::traverse::with_stack;

impl Printer<'_, '_> {
    pub(super) fn expr(&mut self, expr: &Expr, position: Position) -> fmt::Result {
        with_stack(|| match &expr.kind {
            ExprKind::Var(index) => write!(self.out, "v{index}"),
            ExprKind::Lit(literal) => self.literal(literal, position),
            ExprKind::Comb { .. } if as_cons(expr).is_some() => self.list(expr, position),
            ExprKind::Comb { name, args, .. } => {
                self.application(*name, args, position, |p, arg, position| p.expr(arg, position))
            }
            ExprKind::Typed(inner, ty) => self.parenthesised(position > Position::Free, |p| {
                p.expr(inner, Position::Operand)?;
                p.text(" :: ")?;
                p.ty(ty, Position::Free)
            }),
            _ if position == Position::Free => self.block(expr),
            _ => self.parenthesised(true, |p| p.indented(|p| p.block(expr))),
        })
    }

    /// What follows `=` or `->`. A block that has no keyword to hang from starts a line.
    pub(super) fn right_hand_side(&mut self, expr: &Expr) -> fmt::Result {
        if matches!(expr.kind, ExprKind::Let { .. } | ExprKind::Free { .. } | ExprKind::Or(..)) {
            self.indented(|p| p.newline().and_then(|()| p.expr(expr, Position::Free)))
        } else {
            self.text(" ")?;
            self.expr(expr, Position::Free)
        }
    }

    /// An expression of several lines.
    fn block(&mut self, expr: &Expr) -> fmt::Result {
        match &expr.kind {
            ExprKind::Let { bindings, body } => {
                for (position, (binder, bound)) in bindings.iter().enumerate() {
                    let lead = if position == 0 { "let" } else { "   " };
                    write!(self.out, "{lead} v{} =", binder.index)?;
                    self.indented(|p| p.indented(|p| p.right_hand_side(bound)))?;
                    self.newline()?;
                }
                self.text("in")?;
                self.right_hand_side(body)
            }
            ExprKind::Free { variables, body } => {
                self.commas(["let ", " free"], variables, |p, v| write!(p.out, "v{}", v.index))?;
                self.newline()?;
                self.text("in")?;
                self.right_hand_side(body)
            }
            ExprKind::Or(left, right) => {
                self.expr(left, Position::Operand)?;
                self.newline()?;
                self.text("or ")?;
                self.expr(right, Position::Free)
            }
            ExprKind::Case { kind, scrutinee, branches } => {
                self.text(if *kind == CaseKind::Flex { "fcase " } else { "case " })?;
                self.indented(|p| p.expr(scrutinee, Position::Free))?;
                self.text(" of")?;
                self.indented(|p| branches.iter().try_for_each(|branch| p.branch(branch)))
            }
            _ => self.expr(expr, Position::Free),
        }
    }

    fn branch(&mut self, branch: &Branch) -> fmt::Result {
        self.newline()?;
        match &branch.pattern {
            Pattern::Lit(literal) => self.literal(literal, Position::Free)?,
            Pattern::Cons { name, fields, .. } => {
                self.application(*name, fields, Position::Free, |p, v, _| {
                    write!(p.out, "v{}", v.index)
                })?;
            }
        }
        self.text(" ->")?;
        self.right_hand_side(&branch.body)
    }

    fn application<T>(
        &mut self,
        name: QName,
        args: &[T],
        position: Position,
        mut argument: impl FnMut(&mut Self, &T, Position) -> fmt::Result,
    ) -> fmt::Result {
        match args {
            [] => self.prefix_name(name),
            _ if is_tuple(name, args.len()) => {
                self.commas(["(", ")"], args, |p, arg| argument(p, arg, Position::Free))
            }
            [left, right] if is_operator(name) => {
                self.parenthesised(position > Position::Free, |p| {
                    argument(p, left, Position::Operand)?;
                    p.text(" ")?;
                    p.name(name)?;
                    p.text(" ")?;
                    argument(p, right, Position::Operand)
                })
            }
            _ => self.parenthesised(position == Position::Argument, |p| {
                p.prefix_name(name)?;
                args.iter().try_for_each(|arg| {
                    p.text(" ")?;
                    argument(p, arg, Position::Argument)
                })
            }),
        }
    }

    /// A chain of conses: a string, a list in brackets, or `x : y : rest`.
    fn list(&mut self, expr: &Expr, position: Position) -> fmt::Result {
        let mut elements = Vec::new();
        let mut rest = expr;
        while let Some((head, tail)) = as_cons(rest) {
            elements.push(head);
            rest = tail;
        }
        if !matches!(&rest.kind, ExprKind::Comb { name, .. } if name.is_prelude("[]")) {
            return self.parenthesised(position > Position::Free, |p| {
                for element in elements {
                    p.expr(element, Position::Operand)?;
                    p.text(" : ")?;
                }
                p.expr(rest, Position::Operand)
            });
        }
        let as_char = |element: &&Expr| match element.kind {
            ExprKind::Lit(Literal::Char(code)) => Some(code),
            _ => None,
        };
        match elements.iter().map(as_char).collect::<Option<Vec<u32>>>() {
            Some(codes) => self.text(&show_string(codes)),
            None => self.commas(["[", "]"], elements, |p, element| p.expr(element, Position::Free)),
        }
    }

    fn literal(&mut self, literal: &Literal, position: Position) -> fmt::Result {
        let text = literal.to_string();
        self.parenthesised(position > Position::Free && text.starts_with('-'), |p| p.text(&text))
    }

    pub(super) fn binders(&mut self, binders: &[Binder]) -> fmt::Result {
        binders.iter().try_for_each(|binder| write!(self.out, " v{}", binder.index))
    }
}

impl Display for Literal {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Literal::Int(value) => value.fmt(f),
            Literal::Float(value) => value.fmt(f),
            Literal::Char(code) => f.write_str(&show_char(*code)),
        }
    }
}

fn as_cons(expr: &Expr) -> Option<(&Expr, &Expr)> {
    match &expr.kind {
        ExprKind::Comb { name, args, .. } if name.is_prelude(":") && args.len() == 2 => {
            Some((&args[0], &args[1]))
        }
        _ => None,
    }
}
