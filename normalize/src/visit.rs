//! Walks over normalized expressions.

use crate::ir::{Body, Expr, FuncId, Function, Var};

impl Expr {
    /// The variables that this node uses itself, without those of its subexpressions.
    pub fn operands(&self) -> impl Iterator<Item = Var> {
        let (head, args): (Option<&Var>, &[Var]) = match self {
            Expr::Var(var) | Expr::Seq(var, _) | Expr::Case { scrutinee: var, .. } => {
                (Some(var), &[])
            }
            Expr::Apply(function, args) => (Some(function), args),
            Expr::Cons(_, args)
            | Expr::PartialCons(_, args)
            | Expr::Primitive(_, args)
            | Expr::Call { args, .. }
            | Expr::Partial { args, .. } => (None, args),
            _ => (None, &[]),
        };
        head.into_iter().chain(args).copied()
    }

    pub fn children(&self) -> Vec<&Expr> {
        match self {
            Expr::Let(bindings, body) | Expr::LetRec(bindings, body) => {
                bindings.iter().map(|(_, bound)| bound).chain([&**body]).collect()
            }
            Expr::Or(left, right) => vec![left, right],
            Expr::Case { branches, .. } => branches.iter().map(|branch| &branch.body).collect(),
            Expr::Seq(_, body) | Expr::Watched(_, body) => vec![body],
            _ => Vec::new(),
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

    pub(crate) fn rewrite(&mut self, mut edit: impl FnMut(&mut Expr)) {
        let mut pending = vec![self];
        while let Some(next) = pending.pop() {
            edit(next);
            match next {
                Expr::Let(bindings, body) | Expr::LetRec(bindings, body) => {
                    pending.push(body);
                    pending.extend(bindings.iter_mut().map(|(_, bound)| bound));
                }
                Expr::Or(left, right) => pending.extend([&mut **right, &mut **left]),
                Expr::Case { branches, .. } => {
                    pending.extend(branches.iter_mut().map(|branch| &mut branch.body));
                }
                Expr::Seq(_, body) | Expr::Watched(_, body) => pending.push(body),
                _ => {}
            }
        }
    }
}

impl Function {
    /// Every expression of the body; none if the function is external.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let body = match &self.body {
            Body::Rule(body) => Some(body),
            Body::External(_) => None,
        };
        body.into_iter().flat_map(Expr::descendants)
    }

    /// The functions that the body calls or applies partially, with repetitions.
    pub fn callees(&self) -> impl Iterator<Item = FuncId> {
        self.expressions().filter_map(|expr| match expr {
            Expr::Call { function, .. } | Expr::Partial { function, .. } => Some(*function),
            _ => None,
        })
    }
}
