//! Variants of the fully checked program, made from the verdicts alone. With the probes of the
//! reference semantics they show what a plain run does not.
//!
//! For `f'pre x y = a && b`, at a call where only `a` is proved:
//!
//! ```text
//! watched     if watch a && b then …
//! relaxed     if optional (if optional a && optional b then True else refuted) then …
//!               where refuted = if a && b then failed else False
//! ```
//!
//! The relaxed program has every behaviour that removal may give a program: a harmless test may be
//! left out or cut short, and only the whole check reports a violation.

use std::collections::{BTreeMap, BTreeSet};

use contracts_transform::names::{self, Condition, Role};
use contracts_transform::shape;
use flatcurry_parse::{
    Branch, CaseKind, CombKind, Expr, ExprKind, Function, Label, Module, Pattern, QName,
};
use reference::probe;
use verifier::{Obligation, Outcome, Subject, Verdict};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Variant {
    /// What the verdicts say is removed raises an alarm whenever it does harm.
    Watched,
    /// Each check is optional, and so is each conjunct of one that is not wholly proved.
    Relaxed,
    /// Each check is optional as a whole.
    WholeChecks,
}

/// What the verdict of an obligation says has gone from its check.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Removed {
    Nothing,
    AllBut(BTreeSet<Label>),
    Whole,
}

pub(crate) struct Instrumented {
    pub(crate) modules: Vec<Module>,
    /// What each watch is about, by its number.
    pub(crate) watches: Vec<String>,
}

struct Instrumenter {
    variant: Variant,
    /// As the verifier got them, but with each call sent to the wrapper for its verdict.
    functions: BTreeMap<QName, Function>,
    added: Vec<Function>,
    watches: Vec<String>,
}

/// # Errors
///
/// If the program lacks the call of an obligation that has something removed.
pub(crate) fn instrument(
    checked: &[Module],
    obligations: &[Obligation],
    variant: Variant,
) -> Result<Instrumented, String> {
    let mut modules = checked.to_vec();
    let (mut postconditions, mut calls) = (BTreeMap::new(), BTreeMap::new());
    for Obligation { module, operation, subject, outcome, .. } in obligations {
        match (subject, removed(outcome)) {
            (_, Removed::Nothing) => {}
            (Subject::Post, removed) => drop(postconditions.insert(*operation, removed)),
            (Subject::Pre { call, .. }, removed) => {
                calls.insert((*module, *call, *operation), removed);
            }
        }
    }

    // A postcondition is proved for all calls, and a precondition for some: those go to a copy.
    let (mut copies, mut found) = (BTreeMap::new(), BTreeSet::new());
    for module in &mut modules {
        for body in module.functions.iter_mut().filter_map(Function::body_mut) {
            body.rewrite(|expr| {
                if let (Some(label), ExprKind::Comb { name, .. }) = (expr.label, &mut expr.kind)
                    && let Some(removed) = calls.get(&(module.name, label, *name))
                {
                    found.insert((module.name, label, *name));
                    let fresh = numbered(*name, "call", copies.len());
                    *name = *copies.entry((*name, removed.clone())).or_insert(fresh);
                }
            });
        }
    }
    if let Some((_, _, operation)) = calls.keys().find(|call| !found.contains(call)) {
        return Err(format!("no call of {operation} has its obligation's label"));
    }

    let functions = modules.iter_mut().flat_map(|module| std::mem::take(&mut module.functions));
    let functions: BTreeMap<QName, Function> = functions.map(|it| (it.name, it)).collect();
    let originals: Vec<_> =
        functions.keys().map(|&name| ((name, Removed::Nothing), name)).collect();
    let mut instrumenter =
        Instrumenter { variant, functions, added: Vec::new(), watches: Vec::new() };
    for ((operation, pre), name) in originals.into_iter().chain(copies) {
        let post = postconditions.get(&operation).unwrap_or(&Removed::Nothing);
        instrumenter.add_function(operation, name, &pre, post);
    }
    // Linking goes by names alone, so any module can hold them.
    if let Some(module) = modules.last_mut() {
        module.functions = instrumenter.added;
    }
    Ok(Instrumented { modules, watches: instrumenter.watches })
}

fn removed(outcome: &Outcome) -> Removed {
    let kept = outcome.failures.iter().filter_map(|it| Some(it.conjunct.as_ref()?.label));
    match outcome.verdict {
        Verdict::Kept => Removed::Nothing,
        Verdict::Partly => Removed::AllBut(kept.collect()),
        Verdict::Proved => Removed::Whole,
    }
}

impl Instrumenter {
    fn add_function(&mut self, original: QName, name: QName, pre: &Removed, post: &Removed) {
        let Some(mut function) = self.functions.get(&original).cloned() else { return };
        function.name = name;
        if let Some(body) = function.body_mut() {
            body.rewrite(|expr| {
                if let ExprKind::Case { scrutinee, branches, .. } = &mut expr.kind
                    && let Some(message) =
                        branches.iter().find_map(|it| shape::message_of(&it.body))
                    && let Some(message) = message.as_string()
                {
                    let is_pre =
                        matches!(names::parse_violation(&message), Some((Condition::Pre, ..)));
                    let removed = if is_pre { pre } else { post };
                    **scrutinee = self.condition(scrutinee.take(), removed, &message);
                }
            });
        }
        self.added.push(function);
    }

    fn condition(&mut self, mut whole: Expr, removed: &Removed, message: &str) -> Expr {
        match (self.variant, removed) {
            (Variant::Watched, Removed::Nothing) => whole,
            (Variant::Watched, Removed::Whole) => {
                self.watch(whole, format!("the check in \"{message}\""))
            }
            (Variant::Watched, Removed::AllBut(kept)) => {
                self.wrap_conjuncts(&mut whole, true, &mut |this, conjunct| match conjunct.label {
                    Some(label) if !kept.contains(&label) => {
                        this.watch(conjunct, format!("a conjunct of the check in \"{message}\""))
                    }
                    _ => conjunct,
                });
                whole
            }
            (Variant::WholeChecks, _) | (Variant::Relaxed, Removed::Whole) => {
                probe::optional(whole)
            }
            (Variant::Relaxed, _) => {
                let mut by_conjuncts = whole.clone();
                self.wrap_conjuncts(&mut by_conjuncts, true, &mut |_, conjunct| {
                    probe::optional(conjunct)
                });
                let constant =
                    |kind, name| Expr::combination(kind, QName::prelude(name), Vec::new());
                // If the whole passes, it is on another choice, which has a path of its own.
                let failed = constant(CombKind::FuncCall, "failed");
                let refuted = conditional(whole, failed, constant(CombKind::ConsCall, "False"));
                probe::optional(conditional(
                    by_conjuncts,
                    constant(CombKind::ConsCall, "True"),
                    refuted,
                ))
            }
        }
    }

    /// A conjunct stands where the answer is given. If `enters`, so do those of a called contract.
    fn wrap_conjuncts(
        &mut self,
        expr: &mut Expr,
        enters: bool,
        wrap: &mut dyn FnMut(&mut Instrumenter, Expr) -> Expr,
    ) {
        if is_answer(expr) {
            return;
        }
        if expr.label.is_some() {
            *expr = wrap(self, expr.take());
            return;
        }
        match &mut expr.kind {
            ExprKind::Comb { name, args, .. } if name.is_prelude("&&") => {
                args.iter_mut().for_each(|operand| self.wrap_conjuncts(operand, enters, wrap));
            }
            ExprKind::Case { branches, .. } => {
                branches.iter_mut().for_each(|it| self.wrap_conjuncts(&mut it.body, enters, wrap));
            }
            ExprKind::Let { body, .. } | ExprKind::Typed(body, _) => {
                self.wrap_conjuncts(body, enters, wrap);
            }
            ExprKind::Comb { name, .. } if enters && is_condition(*name) => {
                let Some(mut copy) = self.functions.get(name).cloned() else { return };
                if let Some(body) = copy.body_mut() {
                    self.wrap_conjuncts(body, false, wrap);
                }
                *name = numbered(*name, "contract", self.added.len());
                self.added.push(Function { name: *name, ..copy });
            }
            _ => {}
        }
    }

    fn watch(&mut self, test: Expr, subject: String) -> Expr {
        self.watches.push(subject);
        probe::watch(self.watches.len() as u32 - 1, test)
    }
}

/// A constant is never removed, so no verdict lists it as kept.
fn is_answer(expr: &Expr) -> bool {
    let ExprKind::Comb { name, .. } = &expr.kind else { return false };
    ["True", "False", "failed"].iter().any(|answer| name.is_prelude(answer))
}

fn is_condition(name: QName) -> bool {
    matches!(names::contract_of(&name.name), Some((_, Role::Pre | Role::Post)))
}

fn numbered(name: QName, kind: &str, number: usize) -> QName {
    QName::new(&name.module, &format!("{} {kind} {number}", name.name))
}

fn conditional(test: Expr, then: Expr, otherwise: Expr) -> Expr {
    let branch = |name, body| Branch {
        pattern: Pattern::Cons { name: QName::prelude(name), name_ty: None, fields: Vec::new() },
        pattern_ty: None,
        body,
    };
    let branches = vec![branch("True", then), branch("False", otherwise)];
    Expr::new(ExprKind::Case { kind: CaseKind::Rigid, scrutinee: test.into(), branches }, None)
}
