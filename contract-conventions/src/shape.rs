//! The shape of a check, as the front end compiles the wrapper that the preprocessor writes:
//!
//! ```text
//! f xs = if PRE then (let r = f'pact'body xs in r `seq` (if POST then r else VIOLATION))
//!               else VIOLATION
//! ```
//!
//! A postcondition on what an IO action returns is tested in a function that the front end lifts
//! out of the wrapper, and that is no part of its [`Check`]:
//!
//! ```text
//! f'pact'body xs >>= \r -> r `seq` (if POST then return r else VIOLATION)
//! ```

use flatcurry_parse::{
    Binder, Branch, CaseKind, CombKind, Expr, ExprKind, Function, Pattern, QName, Type,
};

use crate::names;

/// A wrapper's body, taken apart.
#[derive(Clone, Debug)]
pub struct Check {
    pub pre: Option<Test>,
    /// The call of the user's rules.
    pub call: Expr,
    /// With the variable that holds the result.
    pub post: Option<(Binder, Test)>,
}

#[derive(Clone, Debug)]
pub struct Test {
    pub condition: Expr,
    pub violation: Expr,
}

impl Check {
    /// `None` unless `function` is a wrapper.
    pub fn of(function: &Function) -> Option<Check> {
        let mut rest = function.body()?;
        let pre = test(rest).map(|(test, passed)| {
            rest = passed;
            test
        });
        let (call, post) = match postcondition(rest) {
            Some((result, call, test)) => (call, Some((result.clone(), test))),
            None => (rest, None),
        };
        let body = names::body_name(&function.name.name);
        let is_body =
            |expr: &Expr| matches!(&expr.kind, ExprKind::Comb { name, .. } if name.name == body);
        let is_wrapper = (pre.is_some() || post.is_some()) && call.descendants().any(is_body);
        is_wrapper.then(|| Check { pre, call: call.clone(), post })
    }
}

impl Test {
    /// `if condition then passed else violation`
    pub fn guard(self, passed: Expr) -> Expr {
        let ty = passed.ty.clone();
        let branch = |name, body| Branch {
            pattern: Pattern::Cons {
                name: QName::prelude(name),
                name_ty: bool_type(),
                fields: Vec::new(),
            },
            pattern_ty: bool_type(),
            body,
        };
        let branches = vec![branch("True", passed), branch("False", self.violation)];
        let scrutinee = self.condition.into();
        Expr::new(ExprKind::Case { kind: CaseKind::Rigid, scrutinee, branches }, ty)
    }

    /// The report without its arguments: `Precondition of 'f' (module M, line N) violated`.
    pub fn message(&self) -> Option<&Expr> {
        message_of(&self.violation)
    }
}

/// If `function` tests what an action returns: what it does once the test has passed.
pub fn after_action_test(function: &Function) -> Option<&Expr> {
    let ExprKind::Comb { name, args, .. } = &function.body()?.kind else { return None };
    let [_, tested] = args.as_slice() else { return None };
    if name.is_prelude("seq") { test(tested).map(|(_, passed)| passed) } else { None }
}

/// The message, if `expr` is the call that reports a violation.
pub fn message_of(expr: &Expr) -> Option<&Expr> {
    match &expr.kind {
        ExprKind::Comb { name, args, .. } if names::is_violated(&name.name) => args.first(),
        _ => None,
    }
}

/// ``first `seq` then``
pub fn seq(first: Expr, then: Expr) -> Expr {
    let ty = then.ty.clone();
    let name_ty = first.ty.clone().zip(ty.clone()).map(|(a, b)| Type::arrows([a, b.clone()], b));
    let (kind, name) = (CombKind::FuncCall, QName::prelude("seq"));
    Expr::new(ExprKind::Comb { kind, name, name_ty, args: vec![first, then] }, ty)
}

fn test(expr: &Expr) -> Option<(Test, &Expr)> {
    let ExprKind::Case { scrutinee, branches, .. } = &expr.kind else { return None };
    let [passed, failed] = branches.as_slice() else { return None };
    message_of(&failed.body)?;
    let is_true = matches!(&passed.pattern, Pattern::Cons { name, .. } if name.is_prelude("True"));
    let test = Test { condition: (**scrutinee).clone(), violation: failed.body.clone() };
    is_true.then_some((test, &passed.body))
}

fn postcondition(expr: &Expr) -> Option<(&Binder, &Expr, Test)> {
    let ExprKind::Let { bindings, body } = &expr.kind else { return None };
    let [(result, call)] = bindings.as_slice() else { return None };
    let ExprKind::Comb { name, args, .. } = &body.kind else { return None };
    let [forced, tested] = args.as_slice() else { return None };
    let (test, passed) = test(tested)?;
    let is_result = |expr: &Expr| expr.kind == ExprKind::Var(result.index);
    (name.is_prelude("seq") && is_result(forced) && is_result(passed))
        .then_some((result, call, test))
}

fn bool_type() -> Option<Type> {
    Some(Type::prelude("Bool"))
}
