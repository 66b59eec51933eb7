//! The program that the search runs: the fully checked one, made to tell which call site was
//! violated and which conjunct was `False`.

use contracts_transform::names::{self, Condition};
use flatcurry_parse::{
    Binder, Branch, CaseKind, CombKind, Expr, ExprKind, Function, Label, Module, Pattern, QName,
    Rule, Symbol, Type, Visibility,
};
use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::build;
use super::catalog::{Catalog, Signature};
use crate::{Obligation, Subject};

/// The module of the functions that are made here.
const MODULE: &str = "pact'refute";

/// The functions that a search may call.
#[derive(Default)]
pub(super) struct Roots {
    names: IndexSet<QName>,
    /// Overloaded functions with their dictionaries filled in, so that those are resolved once.
    instances: Vec<Function>,
}

impl Roots {
    /// The root that is `function` at the types of `signature`, if it has the instances for them.
    pub(super) fn add(
        &mut self,
        function: &Function,
        signature: &Signature,
        catalog: &Catalog<'_>,
    ) -> Option<QName> {
        if signature.constraints.is_empty() {
            self.names.insert(function.name);
            return Some(function.name);
        }
        let dictionaries = signature.constraints.iter().map(|it| catalog.dictionary(it));
        let mut args: Vec<Expr> = dictionaries.collect::<Option<_>>()?;
        let ty = signature.after(0);
        let name = QName::new(MODULE, &format!("{} :: {ty}", function.name));
        if self.names.insert(name) {
            let indices = 1..=signature.parameters.len() as u32;
            args.extend(indices.clone().map(|index| Expr::new(ExprKind::Var(index), None)));
            let parameters = indices.map(|index| Binder { index, ty: None }).collect();
            let rule = Rule::Defined { parameters, body: build::call(function, args) };
            self.instances.push(declare(name, signature.parameters.len(), ty, rule));
        }
        Some(name)
    }

    pub(super) fn names(&self) -> Vec<QName> {
        self.names.iter().copied().collect()
    }

    /// Declares the roots that the program does not.
    pub(super) fn module(&self) -> Module {
        let (imports, types, operators) = Default::default();
        Module { name: MODULE.into(), imports, types, functions: self.instances.clone(), operators }
    }
}

/// Compiles the program for searches on `targets`.
pub(super) fn compile(
    catalog: &Catalog<'_>,
    targets: &[&Obligation],
    roots: &Roots,
) -> Result<eval::Code, eval::CompileError> {
    let mut added = roots.module();
    let mut sites = FxHashMap::default();
    let mut conjuncts = FxHashSet::default();
    for target in targets {
        if let (Subject::Pre { call, .. }, Some(wrapper)) =
            (target.subject, catalog.function(target.operation))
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
    let mut modules = catalog.sources.to_vec();
    for module in &mut modules {
        module.functions.iter_mut().for_each(|function| edit(module.name, function));
    }
    added.functions.iter_mut().for_each(|function| edit(function.name.module, function));
    let external = Rule::External("CurryPact.audit".into());
    let parameters = [Type::prelude("Bool"), Type::list(Type::prelude("Char")), Type::Var(0)];
    added.functions.push(declare(audit(), 3, Type::arrows(parameters, Type::Var(0)), external));
    modules.push(added);

    let all: Vec<&Module> = catalog.libraries.iter().copied().chain(&modules).collect();
    eval::link(&all, &roots.names())
}

/// What the program says of a labelled place: as the message of a violation at a call site, or of
/// the audit that a `False` conjunct fails.
pub(super) fn tag(module: Symbol, label: Label) -> String {
    format!("{module}#{}", label.0)
}

/// A copy of an operation's wrapper for one call site, which reports a violated precondition as
/// `tag`.
fn wrapper_for(tag: &str, wrapper: &Function) -> Function {
    let mut copy = wrapper.clone();
    copy.name.name = format!("{}{tag}", names::MARK).as_str().into();
    let is_precondition = |message: &Expr| {
        let text = build::as_string(message).unwrap_or_default();
        matches!(names::parse_violation(&text), Some((Condition::Pre, ..)))
    };
    if let Some(body) = copy.body_mut() {
        body.rewrite(|expr| {
            if let ExprKind::Comb { name, args, .. } = &mut expr.kind
                && names::is_violated(&name.name)
                && let Some(message) = args.first_mut().filter(|it| is_precondition(it))
            {
                *message = build::string(tag);
            }
        });
    }
    copy
}

/// The same Boolean; but where it is `False`, an audit fails first.
fn reporting_false(conjunct: Expr, tag: &str) -> Expr {
    let branch = |name: &str, body| {
        let pattern =
            Pattern::Cons { name: QName::prelude(name), name_ty: None, fields: Vec::new() };
        Branch { pattern, pattern_ty: None, body }
    };
    let args = vec![build::constant("False"), build::string(tag), build::constant("False")];
    let report = build::comb(CombKind::FuncCall, audit(), args);
    let branches = vec![branch("False", report), branch("True", build::constant("True"))];
    Expr::new(
        ExprKind::Case { kind: CaseKind::Flex, scrutinee: Box::new(conjunct), branches },
        None,
    )
}

fn audit() -> QName {
    QName::new(MODULE, names::AUDIT)
}

fn declare(name: QName, arity: usize, ty: Type, rule: Rule) -> Function {
    Function { name, arity, visibility: Visibility::Public, ty, rule_ty: None, rule }
}
