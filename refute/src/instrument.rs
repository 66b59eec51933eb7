//! The program that the search runs: the fully checked one, made to tell which call site was
//! violated and which conjunct was `False`.
//!
//! The call of `f` with the label 7 in `M` goes to a copy of `f`'s check whose message is `M#7`. A
//! conjunct `c` with the label 9 becomes `if c then True else audit "M#9" False`.

use contracts_transform::audit;
use contracts_transform::names::{self, Condition};
use flatcurry_parse::{CaseKind, Expr, ExprKind, Function, Label, Module, QName, Symbol, Type};
use rustc_hash::{FxHashMap, FxHashSet};
use verifier::{Obligation, Subject};

use crate::build::{self, constant};
use crate::declarations::Declarations;
use crate::roots::{MODULE, Roots, generated};

/// Compiles the program for searches on `targets`.
pub(crate) fn compile(
    declarations: &Declarations<'_>,
    targets: &[&Obligation],
    roots: &Roots,
) -> Result<eval::Code, eval::CompileError> {
    let mut added = roots.module();
    let mut sites = FxHashMap::default();
    let mut conjuncts = FxHashSet::default();
    for target in targets {
        if let (Subject::Pre { call, .. }, Some(wrapper)) =
            (target.subject, declarations.function(target.operation))
        {
            let copy = wrapper_for(&tag(target.module, call), wrapper);
            sites.insert((target.module, call), (wrapper.name, copy.name));
            added.functions.push(copy);
        }
        let failed = target.outcome.failures.iter().filter_map(|failure| failure.conjunct.as_ref());
        conjuncts.extend(failed.map(|conjunct| (target.operation.module, conjunct.label)));
    }

    let edit = |module: Symbol, function: &mut Function| {
        let Some(body) = function.body_mut() else { return };
        body.rewrite(|expr| {
            let Some(label) = expr.label else { return };
            if let (Some((wrapper, copy)), ExprKind::Comb { name, .. }) =
                (sites.get(&(module, label)), &mut expr.kind)
                && name == wrapper
            {
                *name = *copy;
            }
            if conjuncts.contains(&(module, label)) {
                expr.label = None;
                *expr = reporting_false(expr.take(), &tag(module, label));
            }
        });
    };
    let mut modules = declarations.sources.to_vec();
    for module in &mut modules {
        module.functions.iter_mut().for_each(|function| edit(module.name, function));
    }
    added.functions.iter_mut().for_each(|function| edit(function.name.module, function));
    added.functions.push(audit::declaration(added.name));
    declare_ignoring_result(&mut added);
    modules.push(added);

    let all: Vec<&Module> = declarations.libraries.iter().copied().chain(&modules).collect();
    eval::link(&all, &[roots.names(), vec![ignoring_result()]].concat())
}

/// What the program says of a labelled place: as the message of a violation at a call site, or of
/// the audit that a `False` conjunct fails.
pub(crate) fn tag(module: Symbol, label: Label) -> String {
    format!("{module}#{}", label.0)
}

/// A copy of an operation's wrapper for one call site, which reports a violated precondition as
/// `tag`.
fn wrapper_for(tag: &str, wrapper: &Function) -> Function {
    let mut copy = wrapper.clone();
    copy.name.name = format!("{}{tag}", names::MARK).as_str().into();
    let is_precondition = |message: &Expr| {
        let text = message.as_string().unwrap_or_default();
        matches!(names::parse_violation(&text), Some((Condition::Pre, ..)))
    };
    if let Some(body) = copy.body_mut() {
        body.rewrite(|expr| {
            if let ExprKind::Comb { name, args, .. } = &mut expr.kind
                && names::is_violated(&name.name)
                && let Some(message) = args.first_mut().filter(|it| is_precondition(it))
            {
                *message = Expr::string(tag);
            }
        });
    }
    copy
}

/// The same Boolean; but where it is `False`, an audit fails first.
fn reporting_false(conjunct: Expr, tag: &str) -> Expr {
    let report =
        audit::call(MODULE.into(), constant("False"), Expr::string(tag), constant("False"));
    build::conditional(CaseKind::Flex, conjunct, constant("True"), report)
}

/// The root that performs an action, and returns `()` in the place of its result.
pub(crate) fn ignoring_result() -> QName {
    generated("ignoringResult")
}

fn declare_ignoring_result(module: &mut Module) {
    let io = |result| Type::cons(QName::prelude("IO"), [result]);
    let ty = |from| Type::func(from, io(Type::prelude("()")));
    let unit = build::prelude("returnIO", vec![constant("()")]);
    let finish = build::function(generated("finish"), 1, ty(Type::Var(0)), unit);
    let body = build::prelude("bindIO", vec![build::variable(1), build::call(&finish, Vec::new())]);
    module
        .functions
        .extend([finish, build::function(ignoring_result(), 1, ty(io(Type::Var(0))), body)]);
}
