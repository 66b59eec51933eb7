//! Calls and string literals, made and recognised.

use crate::ast::{CombKind, Expr, ExprKind, Literal, QName, Type};

#[doc(hidden)]
impl Expr {
    /// A call or a constructor term, with no type annotations.
    pub fn combination(kind: CombKind, name: QName, args: Vec<Expr>) -> Expr {
        Expr::new(ExprKind::Comb { kind, name, name_ty: None, args }, None)
    }

    /// A call or a constructor term of type `ty`, whose `args` are annotated too.
    pub fn annotated(kind: CombKind, name: QName, args: Vec<Expr>, ty: Type) -> Expr {
        let name_ty = Some(Type::arrows(args.iter().filter_map(|it| it.ty.clone()), ty.clone()));
        Expr::new(ExprKind::Comb { kind, name, name_ty, args }, Some(ty))
    }

    /// A string literal, with no type annotations.
    pub fn string(text: &str) -> Expr {
        let list = |name, args| Expr::combination(CombKind::ConsCall, QName::prelude(name), args);
        text.chars().rfold(list("[]", Vec::new()), |tail, head| {
            list(":", vec![Expr::new(ExprKind::Lit(Literal::Char(head.into())), None), tail])
        })
    }

    /// The text, if this is a list of character literals.
    pub fn as_string(&self) -> Option<String> {
        let (mut text, mut rest) = (String::new(), self);
        loop {
            let ExprKind::Comb { name, args, .. } = &rest.kind else { return None };
            match &args[..] {
                [] if name.is_prelude("[]") => return Some(text),
                [Expr { kind: ExprKind::Lit(Literal::Char(code)), .. }, tail]
                    if name.is_prelude(":") =>
                {
                    text.push(char::from_u32(*code)?);
                    rest = tail;
                }
                _ => return None,
            }
        }
    }

    /// The function that this node calls or applies partially.
    pub fn callee(&self) -> Option<QName> {
        match self.kind {
            ExprKind::Comb {
                kind: CombKind::FuncCall | CombKind::FuncPartCall(_), name, ..
            } => Some(name),
            _ => None,
        }
    }
}
