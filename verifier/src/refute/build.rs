//! Pieces of plain FlatCurry, for a program that is only run.

use flatcurry_parse::{CombKind, Expr, ExprKind, Function, Literal, QName};

pub(super) fn comb(kind: CombKind, name: QName, args: Vec<Expr>) -> Expr {
    Expr::new(ExprKind::Comb { kind, name, name_ty: None, args }, None)
}

pub(super) fn constant(name: &str) -> Expr {
    comb(CombKind::ConsCall, QName::prelude(name), Vec::new())
}

pub(super) fn string(text: &str) -> Expr {
    text.chars().rfold(constant("[]"), |tail, c| {
        let head = Expr::new(ExprKind::Lit(Literal::Char(c.into())), None);
        comb(CombKind::ConsCall, QName::prelude(":"), vec![head, tail])
    })
}

/// `function` applied to any number of arguments.
pub(super) fn call(function: &Function, mut args: Vec<Expr>) -> Expr {
    let surplus = args.split_off(function.arity.min(args.len()));
    let kind = match function.arity - args.len() {
        0 => CombKind::FuncCall,
        missing => CombKind::FuncPartCall(missing),
    };
    surplus.into_iter().fold(comb(kind, function.name, args), |head, argument| {
        comb(CombKind::FuncCall, QName::prelude("apply"), vec![head, argument])
    })
}

/// The text of a string literal.
pub(super) fn as_string(mut expr: &Expr) -> Option<String> {
    let mut text = String::new();
    loop {
        let ExprKind::Comb { name, args, .. } = &expr.kind else { return None };
        match &args[..] {
            [] if name.is_prelude("[]") => return Some(text),
            [Expr { kind: ExprKind::Lit(Literal::Char(code)), .. }, tail]
                if name.is_prelude(":") =>
            {
                text.push(char::from_u32(*code)?);
                expr = tail;
            }
            _ => return None,
        }
    }
}
