//! A postcondition or a specification as a predicate on the arguments of its operation.
//!
//! From the check of `f`, `if PRE then (let r = BODY in if POST && SPEC then r else ..) else ..`:
//!
//! ```text
//! admits xs = PRE
//! holds  xs = if PRE then (let r = BODY in r `seq` POST) else True
//! ```

use contracts_transform::names::{self, Role};
use contracts_transform::shape::{self, Check};
use flatcurry_parse::{CaseKind, Expr, ExprKind, Function, Rule, Type};

use crate::build::{self, constant, variable};
use crate::roots::generated;

/// Both have the parameters of the check, its dictionaries included.
pub(super) struct Predicates {
    pub(super) admits: Function,
    pub(super) holds: Function,
}

/// `None` if the operation's check is not about its result, but about what that returns when it is
/// performed.
pub(super) fn predicates(wrapper: &Function, role: Role) -> Option<Predicates> {
    let Check { pre, call, post } = Check::of(wrapper)?;
    let (result, post) = post?;
    let pre = pre.map_or_else(|| constant("True"), |test| test.condition);

    // What does not mention the specification is the postcondition, or an invariant of a type.
    let spec = names::contract_name(&wrapper.name.name, Role::Spec);
    let is_spec = |conjunct: &Expr| {
        conjunct.descendants().filter_map(Expr::callee).any(|callee| callee.name.contains(&spec))
    };
    let all = conjuncts(&post.condition);
    let mut own = all.clone();
    own.retain(|conjunct| is_spec(conjunct) == (role == Role::Spec));
    let tested = if own.is_empty() { all } else { own };
    let condition = tested.into_iter().cloned().reduce(|a, b| build::prelude("&&", vec![a, b]))?;

    let body = Box::new(shape::seq(variable(result.index), condition));
    let returned = Expr::new(ExprKind::Let { bindings: vec![(result, call)], body }, None);
    let holds = build::conditional(CaseKind::Rigid, pre.clone(), returned, constant("True"));
    Some(Predicates {
        admits: predicate(wrapper, &format!("admits{}", role.suffix()), pre),
        holds: predicate(wrapper, &format!("holds{}", role.suffix()), holds),
    })
}

fn conjuncts(condition: &Expr) -> Vec<&Expr> {
    match &condition.kind {
        ExprKind::Comb { name, args, .. } if name.is_prelude("&&") && args.len() == 2 => {
            args.iter().flat_map(conjuncts).collect()
        }
        _ => vec![condition],
    }
}

fn predicate(wrapper: &Function, purpose: &str, mut body: Expr) -> Function {
    body.rewrite(|expr| expr.label = None);
    let types = wrapper.ty.split_arrows(wrapper.arity).0.into_iter().cloned();
    let mut predicate = wrapper.clone();
    predicate.name = generated(&format!("{purpose} {}", wrapper.name));
    predicate.ty = Type::arrows(types, Type::prelude("Bool"));
    predicate.rule_ty = None;
    if let Rule::Defined { body: own, .. } = &mut predicate.rule {
        *own = body;
    }
    predicate
}
