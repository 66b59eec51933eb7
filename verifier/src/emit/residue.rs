//! Conditions less their proved conjuncts. The others keep their order.

use flatcurry_parse::{CombKind, Expr, ExprKind, Function, QName, Type, Visibility, with_stack};

use super::Emitter;
use crate::catalogue::conjuncts;
use crate::plan::{Context, Removal};

impl Emitter<'_> {
    /// With a `message`, each proved conjunct is audited where it stood. Auditing the whole condition
    /// would try the kept ones again, and one that chooses may then be `False`.
    pub(super) fn strike(
        &mut self,
        operation: QName,
        condition: &mut Expr,
        removal: &Removal,
        message: Option<&Expr>,
    ) {
        let contracts = &self.program.catalogue.operations[&operation];
        let contracts = contracts.pre.iter().chain(&contracts.post).flat_map(|it| &it.contracts);
        let contracts: Vec<QName> = contracts.copied().collect();
        conjuncts::for_each(condition, &mut |conjunct| {
            if let ExprKind::Comb { name, .. } = &mut conjunct.kind
                && contracts.contains(name)
            {
                *name = self.residue(operation, *name, removal, message);
            }
        });
        self.drop_conjuncts(condition, removal, message);
    }

    fn residue(
        &mut self,
        operation: QName,
        contract: QName,
        removal: &Removal,
        message: Option<&Expr>,
    ) -> QName {
        let key =
            (contract, Removal { conjuncts: removal.conjuncts.clone(), ..Removal::default() });
        if let Some(&name) = self.residues.get(&key) {
            return name;
        }
        let Some(mut copy) = self.source(contract) else { return contract };
        if !copy.body_mut().is_some_and(|body| self.drop_conjuncts(body, removal, message)) {
            return contract;
        }
        let name = self.numbered_name(operation, "rest");
        self.residues.insert(key, name);
        self.redirect(&mut copy, &Context::at_large(contract));
        self.added.push(Function { name, visibility: Visibility::Private, ..copy });
        name
    }

    /// Whether there was any to drop.
    fn drop_conjuncts(&self, expr: &mut Expr, removal: &Removal, message: Option<&Expr>) -> bool {
        let mut dropped = false;
        conjuncts::for_each(expr, &mut |conjunct| {
            if conjunct.label.is_some_and(|label| removal.removes(label)) {
                let ty = Some(Type::prelude("Bool"));
                let (kind, name) = (CombKind::ConsCall, QName::prelude("True"));
                let truth = Expr::new(
                    ExprKind::Comb { kind, name, name_ty: ty.clone(), args: Vec::new() },
                    ty,
                );
                *conjunct = self.audited(conjunct.take(), message, truth);
                dropped = true;
            }
        });
        drop_true_operands(expr);
        dropped
    }
}

fn drop_true_operands(expr: &mut Expr) {
    with_stack(|| expr.children_mut().into_iter().for_each(drop_true_operands));
    let is_true =
        |e: &Expr| matches!(&e.kind, ExprKind::Comb { name, .. } if name.is_prelude("True"));
    if let ExprKind::Comb { name, args, .. } = &mut expr.kind
        && name.is_prelude("&&")
        && args.len() == 2
        && let Some(position) = args.iter().position(is_true)
    {
        *expr = args[1 - position].take();
    }
}
