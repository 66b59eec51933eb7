//! The conjuncts of a check: the operands of `&&` wherever a contract gives its answer.

use contract_conventions::names::{self, Role};
use contract_conventions::shape::{Check, message_of};
use flatcurry_parse::{CombKind, Expr, ExprKind, Function, Module, QName, Type, with_stack};

use super::{Condition, Labeller, Operation, Positions};

/// Labels the conjuncts, if the function at `index` is a wrapper.
pub(super) fn label(
    module: &mut Module,
    index: usize,
    positions: &Positions,
    labeller: &mut Labeller,
) -> Option<Operation> {
    let check = Check::of(&module.functions[index])?;
    let mut body = module.functions[index].body_mut()?.take();
    let mut conditions = Vec::new();
    body.rewrite(|expr| {
        if let ExprKind::Case { scrutinee, branches, .. } = &mut expr.kind
            && branches.last().is_some_and(|failed| message_of(&failed.body).is_some())
        {
            conditions.push(label_condition(scrutinee, module, positions, labeller));
        }
    });
    *module.functions[index].body_mut()? = body;
    let mut conditions = conditions.into_iter();
    let pre = if check.pre.is_some() { conditions.next() } else { None };
    Some(Operation { pre, post: conditions.next() })
}

fn label_condition(
    condition: &mut Expr,
    module: &mut Module,
    positions: &Positions,
    labeller: &mut Labeller,
) -> Condition {
    let mut found = Condition::default();
    let mut note = |conjunct: &mut Expr| {
        found.conjuncts.entry(labeller.label(conjunct)).or_insert_with(|| conjunct.clone());
    };
    let mut contracts = Vec::new();
    for_each(condition, &mut |conjunct| {
        let position = called(conjunct).filter(|name| name.module == module.name);
        let contract = position.and_then(|name| positions.get(&name));
        let contract = contract.map(|&(_, index)| &mut module.functions[index]);
        match contract.filter(|function| is_full_contract(function)) {
            Some(contract) => {
                contracts.push(contract.name);
                contract.body_mut().into_iter().for_each(|body| for_each(body, &mut note));
            }
            None => note(conjunct),
        }
    });
    Condition { contracts, ..found }
}

/// Visits the conjuncts of `expr`. A labelled expression is one, for the source calls it so.
pub(crate) fn for_each(expr: &mut Expr, visit: &mut dyn FnMut(&mut Expr)) {
    for_each_or_answer(expr, &mut |part| {
        if !is_answer(part) {
            visit(part);
        }
    });
}

/// Visits the conjuncts, and the constants that stand where a conjunct could.
pub(crate) fn for_each_or_answer(expr: &mut Expr, visit: &mut dyn FnMut(&mut Expr)) {
    if expr.label.is_some() {
        return visit(expr);
    }
    with_stack(|| match &mut expr.kind {
        ExprKind::Comb { name, args, .. } if name.is_prelude("&&") && args.len() == 2 => {
            args.iter_mut().for_each(|operand| for_each_or_answer(operand, visit));
        }
        ExprKind::Case { branches, .. } => {
            branches.iter_mut().for_each(|branch| for_each_or_answer(&mut branch.body, visit));
        }
        ExprKind::Let { body, .. } | ExprKind::Typed(body, _) => for_each_or_answer(body, visit),
        _ => visit(expr),
    })
}

fn called(expr: &Expr) -> Option<QName> {
    match &expr.kind {
        ExprKind::Comb { kind: CombKind::FuncCall, name, .. } => Some(*name),
        _ => None,
    }
}

/// There is nothing to remove from `True`, `False` or a failure.
fn is_answer(expr: &Expr) -> bool {
    matches!(&expr.kind, ExprKind::Comb { name, .. }
        if ["True", "False", "failed"].iter().any(|answer| name.is_prelude(answer)))
}

/// A point-free contract has no conjuncts of its own. Nor has one with a contract: it is a checked call.
fn is_full_contract(function: &Function) -> bool {
    matches!(names::contract_of(&function.name.name), Some((_, Role::Pre | Role::Post)))
        && function.body().is_some()
        && Check::of(function).is_none()
        && *function.ty.split_arrows(function.arity).1 == Type::prelude("Bool")
}
