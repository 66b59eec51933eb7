//! Walks over expressions of any depth: a long string literal is a deep chain of conses.

use std::{fmt, mem};

use crate::ast::{Expr, ExprKind, Type};

/// Runs `step`, on a new piece of stack if little is left. Every recursion over an [`Expr`] goes
/// through here.
pub fn with_stack<R>(step: impl FnOnce() -> R) -> R {
    stacker::maybe_grow(256 * 1024, 8 * 1024 * 1024, step)
}

impl Expr {
    pub fn new(kind: ExprKind, ty: Option<Type>) -> Expr {
        Expr { kind, ty, label: None }
    }

    /// Moves the expression out, and leaves a placeholder.
    pub fn take(&mut self) -> Expr {
        mem::replace(self, Expr::new(ExprKind::Var(0), None))
    }

    /// The direct subexpressions, in the order of the file.
    pub fn children(&self) -> Vec<&Expr> {
        match &self.kind {
            ExprKind::Var(_) | ExprKind::Lit(_) => Vec::new(),
            ExprKind::Comb { args, .. } => args.iter().collect(),
            ExprKind::Let { bindings, body } => {
                bindings.iter().map(|(_, bound)| bound).chain([&**body]).collect()
            }
            ExprKind::Free { body, .. } | ExprKind::Typed(body, _) => vec![body],
            ExprKind::Or(left, right) => vec![left, right],
            ExprKind::Case { scrutinee, branches, .. } => {
                [&**scrutinee].into_iter().chain(branches.iter().map(|b| &b.body)).collect()
            }
        }
    }

    pub fn children_mut(&mut self) -> Vec<&mut Expr> {
        match &mut self.kind {
            ExprKind::Var(_) | ExprKind::Lit(_) => Vec::new(),
            ExprKind::Comb { args, .. } => args.iter_mut().collect(),
            ExprKind::Let { bindings, body } => {
                bindings.iter_mut().map(|(_, bound)| bound).chain([&mut **body]).collect()
            }
            ExprKind::Free { body, .. } | ExprKind::Typed(body, _) => vec![body],
            ExprKind::Or(left, right) => vec![left, right],
            ExprKind::Case { scrutinee, branches, .. } => [&mut **scrutinee]
                .into_iter()
                .chain(branches.iter_mut().map(|b| &mut b.body))
                .collect(),
        }
    }

    /// This expression and all within it, parents first.
    pub fn descendants(&self) -> impl Iterator<Item = &Expr> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.children().into_iter().rev());
            Some(next)
        })
    }

    /// Lets `edit` change each expression, parents first, and goes on with what it leaves.
    pub fn rewrite(&mut self, mut edit: impl FnMut(&mut Expr)) {
        let mut pending = vec![self];
        while let Some(next) = pending.pop() {
            edit(next);
            pending.extend(next.children_mut().into_iter().rev());
        }
    }
}

impl Clone for Expr {
    fn clone(&self) -> Expr {
        with_stack(|| Expr { kind: self.kind.clone(), ty: self.ty.clone(), label: self.label })
    }
}

/// Labels are no part of the program, so they do not count.
impl PartialEq for Expr {
    fn eq(&self, other: &Expr) -> bool {
        with_stack(|| self.ty == other.ty && self.kind == other.kind)
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        with_stack(|| self.kind.fmt(f))
    }
}

impl Drop for Expr {
    fn drop(&mut self) {
        if !matches!(self.kind, ExprKind::Var(_) | ExprKind::Lit(_)) {
            let kind = mem::replace(&mut self.kind, ExprKind::Var(0));
            with_stack(|| drop(kind));
        }
    }
}
