//! The external operation by which the embedded evaluator tries a check on the side.

use flatcurry_parse::{
    CombKind, Expr, ExprKind, Function, Kind, QName, Rule, Symbol, Type, TypeParameter, Visibility,
};

use crate::names;

/// Its name in the evaluator.
pub const EXTERNAL: &str = "CurryPact.audit";

/// Tries `condition`, reports `message` if it is `False`, and goes on with `rest`. `module` must
/// have the [`declaration`].
pub fn call(module: Symbol, condition: Expr, message: Expr, rest: Expr) -> Expr {
    let ty = rest.ty.clone();
    let name_ty = ty.clone().map(signature);
    let (kind, name) = (CombKind::FuncCall, QName::new(&module, names::AUDIT));
    Expr::new(ExprKind::Comb { kind, name, name_ty, args: vec![condition, message, rest] }, ty)
}

pub fn declaration(module: Symbol) -> Function {
    let bound = [TypeParameter { index: 0, kind: Kind::Star }];
    let ty = Type::Forall(bound.into(), signature(Type::Var(0)).into());
    Function {
        name: QName::new(&module, names::AUDIT),
        arity: 3,
        visibility: Visibility::Private,
        rule_ty: Some(ty.clone()),
        ty,
        rule: Rule::External(EXTERNAL.into()),
    }
}

fn signature(result: Type) -> Type {
    let message = Type::list(Type::prelude("Char"));
    Type::arrows([Type::prelude("Bool"), message, result.clone()], result)
}
