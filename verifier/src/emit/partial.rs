//! A check less its proved conjuncts.
//!
//! ```text
//! if a && b then e else violation      without a, becomes
//! if b then e else (if a && b then failed else violation)
//! ```
//!
//! The kept conjuncts stay in their order, under the same kind of `case`. Where they do not answer
//! `True` the whole check has the last word, since `a` might have failed before `b` was reached.

use contract_conventions::shape::Test;
use flatcurry_parse::{CombKind, Expr, ExprKind, Function, QName, Type, Visibility, with_stack};

use super::Emitter;
use crate::catalogue::{Operation, conjuncts};
use crate::plan::{Context, Removal};

impl Emitter<'_> {
    /// `test` with only the conjuncts that `removal` leaves, around `passed`.
    pub(super) fn partial_test(
        &mut self,
        operation: QName,
        test: Test,
        removal: &Removal,
        passed: Expr,
    ) -> Expr {
        let mut condition = test.condition.clone();
        self.strike(operation, &mut condition, removal);
        // The whole check passes only on another choice than the one that led here, which has a path
        // of its own.
        let name = QName::prelude("failed");
        let failed = ExprKind::Comb {
            kind: CombKind::FuncCall,
            name,
            name_ty: passed.ty.clone(),
            args: Vec::new(),
        };
        let violation = test.guard(Expr::new(failed, passed.ty.clone()));
        Test { condition, violation }.guard(passed)
    }

    fn strike(&mut self, operation: QName, condition: &mut Expr, removal: &Removal) {
        let contracts = self.contracts(operation);
        conjuncts::for_each(condition, &mut |conjunct| {
            if let ExprKind::Comb { name, .. } = &mut conjunct.kind
                && contracts.contains(name)
            {
                *name = self.shortened_contract(operation, *name, removal);
            }
        });
        drop_conjuncts(condition, removal);
    }

    fn shortened_contract(
        &mut self,
        operation: QName,
        contract: QName,
        removal: &Removal,
    ) -> QName {
        let key =
            (contract, Removal { conjuncts: removal.conjuncts.clone(), ..Removal::default() });
        if let Some(&name) = self.shortened.get(&key) {
            return name;
        }
        let Some(mut copy) = self.source(contract) else { return contract };
        if !copy.body_mut().is_some_and(|body| drop_conjuncts(body, removal)) {
            return contract;
        }
        let name = self.numbered_name(operation, "rest");
        self.shortened.insert(key, name);
        self.redirect(&mut copy, &Context::at_large(contract));
        self.added.push(Function { name, visibility: Visibility::Private, ..copy });
        name
    }

    /// What an audit tries: the condition in its own order, but only a removed conjunct can make it
    /// `False`. A kept one has passed, yet if it chooses it need not pass a second time.
    pub(super) fn trial(&mut self, operation: QName, condition: &Expr, removal: &Removal) -> Expr {
        let mut trial = condition.clone();
        if removal.whole {
            return trial;
        }
        let contracts = self.contracts(operation);
        conjuncts::for_each_or_answer(&mut trial, &mut |part| {
            if let ExprKind::Comb { name, .. } = &mut part.kind
                && contracts.contains(name)
                && let Some(mut copy) = self.source(*name)
                && let Some(body) = copy.body_mut()
            {
                conjuncts::for_each_or_answer(body, &mut |part| {
                    fail_if_kept_and_false(part, removal)
                });
                *name = self.numbered_name(operation, "trial");
                self.added.push(Function { name: *name, visibility: Visibility::Private, ..copy });
            } else {
                fail_if_kept_and_false(part, removal);
            }
        });
        trial
    }

    fn contracts(&self, operation: QName) -> Vec<QName> {
        let Operation { pre, post } = &self.program.catalogue.operations[&operation];
        pre.iter().chain(post).flat_map(|it| &it.contracts).copied().collect()
    }
}

/// Whether there was any to drop.
fn drop_conjuncts(expr: &mut Expr, removal: &Removal) -> bool {
    let mut dropped = false;
    conjuncts::for_each(expr, &mut |conjunct| {
        if conjunct.label.is_some_and(|label| removal.removes(label)) {
            *conjunct = truth();
            dropped = true;
        }
    });
    drop_true_operands(expr);
    dropped
}

fn fail_if_kept_and_false(part: &mut Expr, removal: &Removal) {
    if !part.label.is_some_and(|label| removal.removes(label)) {
        let ty = Type::prelude("Bool");
        let name_ty = Some(Type::arrows([ty.clone(), ty.clone()], ty.clone()));
        let (kind, name) = (CombKind::FuncCall, QName::prelude("cond"));
        let args = vec![part.take(), truth()];
        *part = Expr::new(ExprKind::Comb { kind, name, name_ty, args }, Some(ty));
    }
}

fn truth() -> Expr {
    let ty = Some(Type::prelude("Bool"));
    let (kind, name) = (CombKind::ConsCall, QName::prelude("True"));
    Expr::new(ExprKind::Comb { kind, name, name_ty: ty.clone(), args: Vec::new() }, ty)
}

/// `True && b` is `b`. But `b && True` is not: it narrows a free `b`, on which an `if` would wait.
fn drop_true_operands(expr: &mut Expr) {
    with_stack(|| expr.children_mut().into_iter().for_each(drop_true_operands));
    if let ExprKind::Comb { name, args, .. } = &mut expr.kind
        && let [first, second] = &mut args[..]
        && name.is_prelude("&&")
        && matches!(&first.kind, ExprKind::Comb { name, .. } if name.is_prelude("True"))
    {
        *expr = second.take();
    }
}
