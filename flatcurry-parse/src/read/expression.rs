//! Expressions, patterns and binders.

use nom::Parser;

use super::Reader;
use super::token::{
    Input, Parsed, character, choice, count, float, index, integer, list, pair, skip_space, symbol,
    term, unknown,
};
use crate::ast::{
    Binder, Branch, CaseKind, CombKind, Expr, ExprKind, Literal, Pattern, QName, Type,
};
use crate::traverse::with_stack;

impl<'a> Reader<'a> {
    pub(super) fn expr(&self, input: Input<'a>) -> Parsed<'a, Expr> {
        type Arguments<'a> = fn(&Reader<'a>, Input<'a>) -> Parsed<'a, ExprKind>;
        let keywords = self.format.keywords();
        let (leaves, all) = (self.format.types_leaves(), self.format.types_all());
        term(input, "an expression", |keyword, input| {
            let is = |name: &str| keyword == name.as_bytes();
            let (has_type, arguments): (bool, Arguments<'a>) = match () {
                () if is(keywords.comb) => (leaves, Self::comb),
                () if is(keywords.var) => (leaves, |_, i| index.map(ExprKind::Var).parse(i)),
                () if is(keywords.lit) => (leaves, |_, i| literal.map(ExprKind::Lit).parse(i)),
                () if is(keywords.case) => (all, Self::case),
                () if is(keywords.let_) => (all, Self::let_),
                () if is(keywords.free) => (all, Self::free),
                () if is(keywords.or) => (all, Self::or),
                () if is(keywords.typed) => (all, Self::typed),
                () => return unknown(),
            };
            let (input, ty) = self.ty_if(has_type, input)?;
            let (input, kind) = with_stack(|| arguments(self, input))?;
            Ok((input, Expr::new(kind, ty)))
        })
    }

    fn boxed(&self, input: Input<'a>) -> Parsed<'a, Box<Expr>> {
        self.expr(input).map(|(input, expr)| (input, Box::new(expr)))
    }

    fn comb(&self, input: Input<'a>) -> Parsed<'a, ExprKind> {
        let (input, kind) = comb_kind(input)?;
        let (input, (name, name_ty)) = self.annotated_name(input)?;
        let (input, args) = list(input, |input| self.expr(input))?;
        Ok((input, ExprKind::Comb { kind, name, name_ty, args }))
    }

    fn case(&self, input: Input<'a>) -> Parsed<'a, ExprKind> {
        let kinds = [("Flex", CaseKind::Flex), ("Rigid", CaseKind::Rigid)];
        let (input, kind) = choice(input, "`Flex` or `Rigid`", &kinds)?;
        let (input, scrutinee) = self.boxed(input)?;
        let (input, branches) = list(input, |input| self.branch(input))?;
        Ok((input, ExprKind::Case { kind, scrutinee, branches }))
    }

    fn let_(&self, input: Input<'a>) -> Parsed<'a, ExprKind> {
        let (input, bindings) = list(input, |input| {
            let bound = |input| match self.format.types_leaves() {
                true => self.expr(input).map(|(input, bound)| (input, (None, bound))),
                false => self.plain_bound(input),
            };
            let (input, (mut binder, (ty, bound))) = pair(input, |i| self.binder(i), bound)?;
            binder.ty = binder.ty.or(ty);
            Ok((input, (binder, bound)))
        })?;
        let (input, body) = self.boxed(input)?;
        Ok((input, ExprKind::Let { bindings, body }))
    }

    /// What follows the variable of a plain `Let`: an expression, from 3.1.0 on after a type.
    fn plain_bound(&self, input: Input<'a>) -> Parsed<'a, (Option<Type>, Expr)> {
        let typed = self.has_typed_locals(|| self.ty(input).is_ok());
        let (input, ty) = self.ty_if(typed, input)?;
        let input = if typed { symbol(b',')(input)?.0 } else { input };
        self.expr(input).map(|(input, bound)| (input, (ty, bound)))
    }

    fn free(&self, input: Input<'a>) -> Parsed<'a, ExprKind> {
        let (input, variables) = list(input, |input| {
            let is_pair = || skip_space(input).starts_with(b"(");
            self.binder_with(self.format.types_leaves() || self.has_typed_locals(is_pair), input)
        })?;
        let (input, body) = self.boxed(input)?;
        Ok((input, ExprKind::Free { variables, body }))
    }

    fn has_typed_locals(&self, look: impl FnOnce() -> bool) -> bool {
        let typed = self.typed_locals.get().unwrap_or_else(look);
        self.typed_locals.set(Some(typed));
        typed
    }

    fn or(&self, input: Input<'a>) -> Parsed<'a, ExprKind> {
        let (input, left) = self.boxed(input)?;
        let (input, right) = self.boxed(input)?;
        Ok((input, ExprKind::Or(left, right)))
    }

    fn typed(&self, input: Input<'a>) -> Parsed<'a, ExprKind> {
        let (input, inner) = self.boxed(input)?;
        let (input, ty) = self.ty(input)?;
        Ok((input, ExprKind::Typed(inner, ty)))
    }

    fn branch(&self, input: Input<'a>) -> Parsed<'a, Branch> {
        term(input, "a branch", |keyword, input| {
            if keyword != self.format.keywords().branch.as_bytes() {
                return unknown();
            }
            let (input, (pattern_ty, pattern)) = self.pattern(input)?;
            let (input, body) = self.expr(input)?;
            Ok((input, Branch { pattern, pattern_ty, body }))
        })
    }

    fn pattern(&self, input: Input<'a>) -> Parsed<'a, (Option<Type>, Pattern)> {
        let keywords = self.format.keywords();
        term(input, "a pattern", |keyword, input| {
            let is_literal = keyword == keywords.literal_pattern.as_bytes();
            if !is_literal && keyword != keywords.pattern.as_bytes() {
                return unknown();
            }
            let (input, ty) = self.ty_if(self.format.types_leaves(), input)?;
            if is_literal {
                return literal(input).map(|(input, literal)| (input, (ty, Pattern::Lit(literal))));
            }
            let (input, (name, name_ty)) = self.annotated_name(input)?;
            let (input, fields) = list(input, |input| self.binder(input))?;
            Ok((input, (ty, Pattern::Cons { name, name_ty, fields })))
        })
    }

    fn annotated_name(&self, input: Input<'a>) -> Parsed<'a, (QName, Option<Type>)> {
        if self.format.types_all() {
            pair(input, |input| self.qname(input), |input| self.ty_if(true, input))
        } else {
            self.qname(input).map(|(input, name)| (input, (name, None)))
        }
    }

    pub(super) fn binder(&self, input: Input<'a>) -> Parsed<'a, Binder> {
        self.binder_with(self.format.types_leaves(), input)
    }

    fn binder_with(&self, has_type: bool, input: Input<'a>) -> Parsed<'a, Binder> {
        let (input, (index, ty)) = match has_type {
            true => pair(input, index, |input| self.ty_if(true, input))?,
            false => index.map(|index| (index, None)).parse(input)?,
        };
        Ok((input, Binder { index, ty }))
    }
}

fn comb_kind(input: Input<'_>) -> Parsed<'_, CombKind> {
    term(input, "a kind of call", |keyword, input| match keyword {
        b"FuncCall" => Ok((input, CombKind::FuncCall)),
        b"ConsCall" => Ok((input, CombKind::ConsCall)),
        b"FuncPartCall" => count.map(CombKind::FuncPartCall).parse(input),
        b"ConsPartCall" => count.map(CombKind::ConsPartCall).parse(input),
        _ => unknown(),
    })
}

fn literal(input: Input<'_>) -> Parsed<'_, Literal> {
    term(input, "a literal", |keyword, input| match keyword {
        b"Intc" => integer.map(Literal::Int).parse(input),
        b"Floatc" => float.map(Literal::Float).parse(input),
        b"Charc" => character.map(Literal::Char).parse(input),
        _ => unknown(),
    })
}
