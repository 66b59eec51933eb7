//! Lets the embedded evaluator say which call has violated a precondition.
//!
//! A lazy call is often evaluated long after its caller has returned, so no stack tells. Instead
//! each call that keeps a check gets its own copy of the checking wrapper, which differs only
//! where the check has failed. So a run takes no step more.
//!
//! ```text
//! main   = half 0                     main   = half₁ 0
//! half n = if n > 0 then body n       half₁ n = if n > 0 then body n
//!          else violated …                      else blame "'main' at M.curry:9:8" (violated …)
//! ```

use std::collections::HashMap;

use contracts_transform::names::{self, Condition};
use contracts_transform::{Site, SiteKind, shape};
use flatcurry_parse::{
    CombKind, Expr, ExprKind, Function, Label, Literal, Module, QName, Rule, Type, Visibility,
};

use crate::CompiledModule;

const MODULE: &str = "pact'blame";
/// The evaluator's `String -> a -> a`, which notes the text for the next violation.
const EXTERNAL: &str = "CurryPact.blame";

/// `emitted` must still have its labels. It is in the order of `sources` and `sites`, and gains a
/// module for the copies.
pub(crate) fn add_callers(
    emitted: &mut Vec<Module>,
    sources: &[CompiledModule],
    sites: &[HashMap<Label, Site>],
) {
    let mut copier =
        Copier { wrappers: wrappers(emitted), copies: Vec::new(), unfinished: Vec::new() };
    for (own, module) in emitted.iter_mut().enumerate() {
        for function in &mut module.functions {
            let caller = function.name;
            let Some(body) = function.body_mut() else { continue };
            body.rewrite(|expr| {
                if let (Some(label), ExprKind::Comb { name, .. }) = (expr.label, &mut expr.kind)
                    && let Some(wrapper) = copier.wrappers.get(name)
                    && let Some((index, site)) = site_of(label, wrapper.checked, caller, own, sites)
                    && site.caller != names::MAIN
                {
                    let place = sources[index].source.place(site.span, "");
                    let (path, line, column) = (&place.path, place.line, place.column);
                    let text = format!("'{}' at {path}:{line}:{column}", site.caller);
                    *name = copier.copy(*name, &text);
                }
            });
        }
    }
    let mut functions = copier.copies;
    functions.push(declaration());
    let (imports, types, operators) = (Vec::new(), Vec::new(), Vec::new());
    emitted.push(Module { name: MODULE.into(), imports, types, functions, operators });
}

/// A function that checks the precondition of an operation, or a part of it.
struct Wrapper {
    checked: QName,
    function: Function,
}

struct Copier {
    wrappers: HashMap<QName, Wrapper>,
    copies: Vec<Function>,
    /// The originals that are being copied, so that a cycle of them ends.
    unfinished: Vec<QName>,
}

impl Copier {
    /// The copy differs in its module alone, so a partial application still prints as it did.
    fn copy(&mut self, original: QName, caller: &str) -> QName {
        let position = self.copies.len();
        let name = QName::new(&format!("{MODULE}{position}"), &original.name);
        let Wrapper { checked, function } = &self.wrappers[&original];
        let (checked, mut copy) = (*checked, Function { name, ..function.clone() });
        self.copies.push(copy.clone());
        self.unfinished.push(original);
        if let Some(body) = copy.body_mut() {
            self.mark(body, checked, caller);
        }
        self.unfinished.pop();
        self.copies[position] = copy;
        name
    }

    /// Follows the branches of the check, and stays out of the contract and the arguments.
    fn mark(&mut self, expr: &mut Expr, checked: QName, caller: &str) {
        if violated_precondition(expr) == Some(checked) {
            let ty = expr.ty.clone().unwrap_or(Type::Var(0));
            let args = vec![string(caller), expr.take()];
            *expr = Expr::annotated(CombKind::FuncCall, QName::new(MODULE, "blame"), args, ty);
        } else if let Some(whole) = hands_over_to(expr)
            && self.wrappers.get(&whole).is_some_and(|it| it.checked == checked)
            && !self.unfinished.contains(&whole)
            && let ExprKind::Comb { name, .. } = &mut expr.kind
        {
            *name = self.copy(whole, caller);
        } else {
            let count = outcomes(expr).len();
            for outcome in expr.children_mut().into_iter().rev().take(count) {
                self.mark(outcome, checked, caller);
            }
        }
    }
}

/// The functions that report a precondition's violation, and the entries that leave that to one.
fn wrappers(modules: &[Module]) -> HashMap<QName, Wrapper> {
    let functions = || modules.iter().flat_map(|module| &module.functions);
    let wrapper = |function: &Function, checked: &dyn Fn(&Expr) -> Option<QName>| {
        let mut pending = vec![function.body()?];
        while let Some(expr) = pending.pop() {
            if let Some(checked) = checked(expr) {
                return Some((function.name, Wrapper { checked, function: function.clone() }));
            }
            pending.extend(outcomes(expr));
        }
        None
    };
    let mut wrappers: HashMap<_, _> =
        functions().filter_map(|it| wrapper(it, &violated_precondition)).collect();
    let by_another = |expr: &Expr| Some(wrappers.get(&hands_over_to(expr)?)?.checked);
    let is_entry = |it: &&Function| {
        names::is_generated(&it.name.name)
            && names::body_of(&it.name.name).is_none()
            && !wrappers.contains_key(&it.name)
    };
    let entries = functions().filter(is_entry).filter_map(|it| wrapper(it, &by_another));
    let entries: Vec<_> = entries.collect();
    wrappers.extend(entries);
    wrappers
}

/// The subexpressions whose value may be that of `expr`. They are its last children.
fn outcomes(expr: &Expr) -> Vec<&Expr> {
    match &expr.kind {
        ExprKind::Case { branches, .. } => branches.iter().map(|it| &it.body).collect(),
        ExprKind::Let { body, .. } | ExprKind::Typed(body, _) => vec![body],
        ExprKind::Comb { name, args, .. } if name.is_prelude("seq") => {
            args.last().into_iter().collect()
        }
        _ => Vec::new(),
    }
}

/// The callee, if `expr` is a call that stands nowhere in the source.
fn hands_over_to(expr: &Expr) -> Option<QName> {
    if expr.label.is_some() { None } else { expr.callee() }
}

fn violated_precondition(expr: &Expr) -> Option<QName> {
    let message = shape::message_of(expr)?.as_string()?;
    match names::parse_violation(&message)? {
        (Condition::Pre, operation, module) => Some(QName::new(module, operation)),
        _ => None,
    }
}

/// With the index of its module. Labels count within a module, and the copy of an overloaded
/// operation brings those of another along, so the names of callee and caller decide.
fn site_of(
    label: Label,
    callee: QName,
    caller: QName,
    own: usize,
    sites: &[HashMap<Label, Site>],
) -> Option<(usize, &Site)> {
    let is_call = |site: &Site| {
        matches!(&site.kind, SiteKind::Call { module, operation }
            if callee.module == module.as_str() && callee.name == operation.as_str())
    };
    let candidates =
        sites.iter().enumerate().filter_map(|(index, it)| Some((index, it.get(&label)?)));
    candidates.filter(|(_, site)| is_call(site)).max_by_key(|(index, site)| {
        (caller.name.starts_with(&*names::stem(&site.caller)), *index == own)
    })
}

fn declaration() -> Function {
    let ty = Type::arrows([string_type(), Type::Var(0)], Type::Var(0));
    Function {
        name: QName::new(MODULE, "blame"),
        arity: 2,
        visibility: Visibility::Public,
        rule_ty: Some(ty.clone()),
        ty,
        rule: Rule::External(EXTERNAL.into()),
    }
}

/// With types, since the cache holds annotated FlatCurry.
fn string(text: &str) -> Expr {
    let list =
        |name, args| Expr::annotated(CombKind::ConsCall, QName::prelude(name), args, string_type());
    text.chars().rfold(list("[]", Vec::new()), |tail, head| {
        let head =
            Expr::new(ExprKind::Lit(Literal::Char(head.into())), Some(Type::prelude("Char")));
        list(":", vec![head, tail])
    })
}

fn string_type() -> Type {
    Type::cons(QName::prelude("[]"), [Type::prelude("Char")])
}
