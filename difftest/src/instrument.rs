//! Two variants of the fully checked program, made without the verifier's help. They let the oracle
//! see what the four modes do not show.

use std::collections::{BTreeMap, BTreeSet};

use contracts_transform::names::{self, Role};
use contracts_transform::{audit, shape};
use flatcurry_parse::{
    Binder, Branch, CombKind, Constructor, Expr, ExprKind, Function, Module, Pattern, QName,
};
use verifier::{Obligation, Subject, Verdict};

/// Starts the message of a violation that the verifier has declared impossible.
pub(crate) const PROVED: &str = "proved: ";

/// Marks the violations of proved obligations with [`PROVED`]. Where such a contract fails in its own
/// rules, that is a marked violation too. The program's values stay the same.
///
/// # Errors
///
/// If the program lacks the call or the check of a proved obligation.
pub(crate) fn mark_proved_checks(
    checked: &mut [Module],
    libraries: &[&Module],
    obligations: &[Obligation],
) -> Result<(), String> {
    let declarations = libraries.iter().copied().chain(&*checked).flat_map(|module| &module.types);
    let siblings =
        declarations.flat_map(|ty| ty.constructors().iter().map(|it| (it.name, ty.constructors())));
    let siblings = siblings.map(|(name, all)| (name, all.to_vec())).collect();
    let (mut postconditions, mut preconditions) = (BTreeSet::new(), BTreeSet::new());
    for obligation in obligations.iter().filter(|it| it.outcome.verdict == Verdict::Proved) {
        let Subject::Pre { call, caller } = obligation.subject else {
            postconditions.insert(obligation.operation);
            continue;
        };
        let mut found = false;
        let module = checked.iter_mut().filter(|module| module.name == obligation.module);
        for body in module.flat_map(|it| &mut it.functions).filter_map(Function::body_mut) {
            body.rewrite(|it| {
                found |= it.label == Some(call) && redirect(it, obligation.operation)
            });
        }
        if !found {
            return Err(format!(
                "no call of {} in {caller} has its obligation's label",
                obligation.operation
            ));
        }
        preconditions.insert(obligation.operation);
    }
    // A postcondition is proved for all calls, and a precondition for some: those go to a copy.
    for (role, operations) in [(Role::Post, postconditions), (Role::Pre, preconditions)] {
        for operation in operations {
            let module = checked.iter_mut().find(|module| module.name == operation.module);
            module
                .and_then(|module| mark_check(module, operation, role, &siblings))
                .ok_or_else(|| format!("{operation} has no check of its {}", role.noun()))?;
        }
    }
    Ok(())
}

type Siblings = BTreeMap<QName, Vec<Constructor>>;

fn mark_check(
    module: &mut Module,
    operation: QName,
    role: Role,
    siblings: &Siblings,
) -> Option<()> {
    let contract = QName::new(&module.name, &names::contract_name(&operation.name, role));
    if let Some(mut copy) = module.functions.iter().find(|it| it.name == contract).cloned() {
        copy.name = proved(contract);
        let message = format!("{PROVED}{} fails in its own rules", contract.name);
        report_failures(&mut copy, &violation(&module.name, &message), siblings);
        module.functions.push(copy);
    }
    let mut position = module.functions.iter().position(|it| it.name == operation)?;
    if role == Role::Pre {
        let copy = Function { name: proved(operation), ..module.functions[position].clone() };
        position = module.functions.len();
        module.functions.push(copy);
    }
    let start = if role == Role::Pre { "Precondition" } else { "Postcondition" };
    let mut found = false;
    module.functions[position].body_mut()?.rewrite(|expr| {
        redirect(expr, contract);
        let message = shape::message_of(expr).and_then(Expr::as_string);
        if let Some(message) = message.filter(|it| it.starts_with(start)) {
            *expr = violation(&module.name, &format!("{PROVED}{message}"));
            found = true;
        }
    });
    found.then_some(())
}

fn report_failures(function: &mut Function, report: &Expr, siblings: &Siblings) {
    // Above any index of the front end's.
    let mut fresh = 1_000_000..;
    let Some(body) = function.body_mut() else { return };
    body.rewrite(|expr| match &mut expr.kind {
        ExprKind::Comb { name, .. } if name.is_prelude("failed") => *expr = report.clone(),
        ExprKind::Case { branches, .. } => {
            let name = |branch: &Branch| match branch.pattern {
                Pattern::Cons { name, .. } => Some(name),
                Pattern::Lit(_) => None,
            };
            let present: Vec<QName> = branches.iter().filter_map(name).collect();
            let all = present.first().and_then(|name| siblings.get(name)).into_iter().flatten();
            for missing in all.filter(|it| !present.contains(&it.name)) {
                let fields = missing.fields.iter().zip(&mut fresh);
                let fields = fields.map(|(_, index)| Binder { index, ty: None }).collect();
                let pattern = Pattern::Cons { name: missing.name, name_ty: None, fields };
                branches.push(Branch { pattern, pattern_ty: None, body: report.clone() });
            }
        }
        _ => {}
    });
}

/// Turns every check into an audit: the program runs as if it had none, and reports each check that
/// would have been `False`.
pub(crate) fn audit_every_check(checked: &mut [Module]) {
    for module in checked {
        for body in module.functions.iter_mut().filter_map(Function::body_mut) {
            body.rewrite(|expr| {
                if let ExprKind::Case { scrutinee, branches, .. } = &mut expr.kind
                    && let [passed, failed] = branches.as_mut_slice()
                    && let Some(message) = shape::message_of(&failed.body).cloned()
                {
                    *expr = audit::call(module.name, scrutinee.take(), message, passed.body.take());
                }
            });
        }
        module.functions.push(audit::declaration(module.name));
    }
}

fn proved(name: QName) -> QName {
    QName::new(&name.module, &format!("{}'{}proved", name.name, names::MARK))
}

/// Sends a call of `callee` to its marked copy.
fn redirect(expr: &mut Expr, callee: QName) -> bool {
    match &mut expr.kind {
        ExprKind::Comb { name, .. } if *name == callee => *name = proved(callee),
        _ => return false,
    }
    true
}

fn violation(module: &str, message: &str) -> Expr {
    let unit = Expr::combination(CombKind::ConsCall, QName::prelude("()"), Vec::new());
    let violated = QName::new(module, &names::violated_name(module));
    Expr::combination(
        CombKind::FuncCall,
        violated,
        vec![Expr::string(message), unit, Expr::string("")],
    )
}
