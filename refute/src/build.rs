//! Makes FlatCurry without type annotations.

use flatcurry_parse::{
    Binder, Branch, CaseKind, CombKind, Expr, ExprKind, Function, Pattern, QName, Rule, Type,
    Visibility,
};

/// Its parameters are the first `arity` [`variables`].
pub(crate) fn function(name: QName, arity: usize, ty: Type, body: Expr) -> Function {
    let parameters = (1..=arity as u32).map(|index| Binder { index, ty: None }).collect();
    let rule = Rule::Defined { parameters, body };
    Function { name, arity, visibility: Visibility::Public, ty, rule_ty: None, rule }
}

pub(crate) fn variable(index: u32) -> Expr {
    Expr::new(ExprKind::Var(index), None)
}

pub(crate) fn variables(count: usize) -> Vec<Expr> {
    (1..=count as u32).map(variable).collect()
}

/// `function` applied to any number of arguments.
pub(crate) fn call(function: &Function, mut args: Vec<Expr>) -> Expr {
    let surplus = args.split_off(function.arity.min(args.len()));
    let kind = match function.arity - args.len() {
        0 => CombKind::FuncCall,
        missing => CombKind::FuncPartCall(missing),
    };
    surplus.into_iter().fold(Expr::combination(kind, function.name, args), apply)
}

pub(crate) fn apply(function: Expr, argument: Expr) -> Expr {
    prelude("apply", vec![function, argument])
}

/// A saturated call of a function of the Prelude.
pub(crate) fn prelude(name: &str, args: Vec<Expr>) -> Expr {
    Expr::combination(CombKind::FuncCall, QName::prelude(name), args)
}

/// A constructor of the Prelude without fields.
pub(crate) fn constant(name: &str) -> Expr {
    Expr::combination(CombKind::ConsCall, QName::prelude(name), Vec::new())
}

pub(crate) fn conditional(kind: CaseKind, test: Expr, if_true: Expr, if_false: Expr) -> Expr {
    let branch = |name: &str, body| {
        let pattern =
            Pattern::Cons { name: QName::prelude(name), name_ty: None, fields: Vec::new() };
        Branch { pattern, pattern_ty: None, body }
    };
    let branches = vec![branch("False", if_false), branch("True", if_true)];
    Expr::new(ExprKind::Case { kind, scrutinee: Box::new(test), branches }, None)
}

/// If this very node refers to `old`, it comes to refer to `new`.
pub(crate) fn redirect(expr: &mut Expr, old: QName, new: QName) {
    if let ExprKind::Comb { name, .. } = &mut expr.kind
        && *name == old
    {
        *name = new;
    }
}
