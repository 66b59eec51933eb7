//! Where a search starts: the exported operations that reach an obligation, at fitting types.

use std::collections::VecDeque;

use contracts_transform::names;
use flatcurry_parse::{Function, Kind, Label, Module, QName, Type, Visibility};
use rustc_hash::{FxHashMap, FxHashSet};
use verifier::{Obligation, Subject};

use crate::declarations::{Instance, callees};
use crate::scope::{Scope, is_written_by_user};
use crate::signature::{Assignment, Signature, assign};

const MAX_OPERATIONS: usize = 6;
const MAX_INSTANCES: usize = 3;

/// An operation that a module's client can call, with types for all its type variables.
#[derive(Clone)]
pub(crate) struct Entry<'p> {
    pub(crate) function: &'p Function,
    pub(crate) assignment: Assignment,
    pub(crate) is_action: bool,
}

/// Who refers to whom within one module.
pub(crate) struct Callers<'p> {
    of: FxHashMap<QName, Vec<&'p Function>>,
    holders: FxHashMap<Label, Vec<&'p Function>>,
}

impl<'p> Callers<'p> {
    pub(crate) fn new(module: &'p Module) -> Callers<'p> {
        let mut callers = Callers { of: FxHashMap::default(), holders: FxHashMap::default() };
        for function in &module.functions {
            for callee in callees(function) {
                callers.of.entry(callee).or_default().push(function);
            }
            for label in function
                .body()
                .into_iter()
                .flat_map(|it| it.descendants())
                .filter_map(|it| it.label)
            {
                callers.holders.entry(label).or_default().push(function);
            }
        }
        callers
    }

    /// The entries for an obligation, nearest first.
    pub(crate) fn entries(&self, obligation: &Obligation, scope: &Scope<'p>) -> Vec<Entry<'p>> {
        let mut pending: VecDeque<&Function> = match obligation.subject {
            Subject::Post => {
                scope.declarations.function(obligation.operation).into_iter().collect()
            }
            Subject::Pre { call, .. } => {
                self.holders.get(&call).cloned().unwrap_or_default().into()
            }
        };
        let mut seen = FxHashSet::default();
        let mut operations = Vec::new();
        while let Some(function) = pending.pop_front().filter(|_| operations.len() < MAX_OPERATIONS)
        {
            if seen.insert(function.name) {
                let entries = match is_operation(function) {
                    true => instances(function, Assignment::new(), scope),
                    false => self.as_method(function, scope).unwrap_or_default(),
                };
                operations.extend(Some(entries).filter(|entries| !entries.is_empty()));
                pending.extend(self.of.get(&function.name).into_iter().flatten());
            }
        }
        operations.concat()
    }

    /// An instance's method is entered through the class's method, at the instance's type.
    fn as_method(&self, function: &Function, scope: &Scope<'p>) -> Option<Vec<Entry<'p>>> {
        function.name.name.strip_prefix("_impl#")?;
        let instance = self.of.get(&function.name)?.iter().find_map(|it| Instance::of(it))?;
        let name = names::user_name(&function.name.name)?;
        let method = scope.declarations.function(QName::new(&instance.head.class.module, &name))?;
        let class = Signature::of(method).constraints.into_iter().next()?;
        let assignment = class.ty.instantiation(&at_int(&instance.head.ty))?;
        (method.visibility == Visibility::Public).then(|| instances(method, assignment, scope))
    }
}

/// Whether this is an exported operation, or the one that `run` starts. A contract is none: it may
/// rely on other contracts.
pub(crate) fn is_operation(function: &Function) -> bool {
    let name = &function.name.name;
    (function.visibility == Visibility::Public || *name == "main")
        && is_written_by_user(name)
        && names::contract_of(name).is_none()
        && names::default_of(name).is_none()
}

/// Completes `given`: with the first types that fit, `Int` if possible, and then with the types of
/// the user's own instances.
fn instances<'p>(function: &'p Function, given: Assignment, scope: &Scope<'p>) -> Vec<Entry<'p>> {
    let signature = Signature::of(function);
    let mut assignments = vec![given.clone()];
    for variable in signature.variables() {
        if given.iter().any(|(index, _)| *index == variable) {
            continue;
        }
        let candidates = candidates(function, &signature, variable, scope);
        let extend = |assignment: &Assignment| {
            let extended = candidates.iter().map(|(ty, is_users)| {
                ([&assignment[..], &[(variable, ty.clone())]].concat(), *is_users)
            });
            let mut fitting = extended.filter(|(it, _)| fits(&signature, it, scope));
            let first = fitting.next();
            first.into_iter().chain(fitting.filter(|(_, is_users)| *is_users)).collect::<Vec<_>>()
        };
        assignments =
            assignments.iter().flat_map(extend).map(|(it, _)| it).take(MAX_INSTANCES).collect();
    }
    let entry = |assignment| {
        let result = assign(&signature.result, &assignment);
        let is_action = matches!(result, Type::Cons(name, _) if name.is_prelude("IO"));
        Entry { function, assignment, is_action }
    };
    assignments.into_iter().map(entry).collect()
}

/// Whether each constraint whose variables all have types has an instance.
fn fits(signature: &Signature, assignment: &Assignment, scope: &Scope<'_>) -> bool {
    let mut constraints = signature.constraints.iter().map(|it| it.assign(assignment));
    constraints.all(|it| !it.ty.free_variables().is_empty() || scope.dictionary(&it).is_some())
}

/// Types to try for a variable, each with whether the user wrote an instance for it.
fn candidates(
    function: &Function,
    signature: &Signature,
    variable: u32,
    scope: &Scope<'_>,
) -> Vec<(Type, bool)> {
    let plainest: &[&str] =
        if is_constructor_variable(&function.ty, variable) { &["[]"] } else { &["Int", "Float"] };
    let has_users_class = signature
        .constraints
        .iter()
        .any(|it| it.mentions(variable) && scope.declarations.is_source(it.class.module));
    let mut found: Vec<_> =
        plainest.iter().map(|name| (Type::prelude(name), has_users_class)).collect();
    // Every type has an instance of `Data`, which no user can make unlawful.
    for constraint in signature.constraints.iter().filter(|it| !it.class.is_prelude("_Dict#Data")) {
        for instance in scope.instances(constraint.class) {
            let assignment = constraint.ty.instantiation(&at_int(&instance.head.ty));
            let ty = assignment.into_iter().flatten().find(|(index, _)| *index == variable);
            if let Some((_, ty)) = ty.filter(|(_, ty)| found.iter().all(|(it, _)| it != ty)) {
                found.push((ty, scope.declarations.is_source(instance.function.module)));
            }
        }
    }
    found
}

fn is_constructor_variable(ty: &Type, variable: u32) -> bool {
    match ty {
        Type::Forall(bound, body) => {
            bound.iter().any(|it| it.index == variable && it.kind != Kind::Star)
                || is_constructor_variable(body, variable)
        }
        Type::Func(_, to) => is_constructor_variable(to, variable),
        _ => false,
    }
}

fn at_int(ty: &Type) -> Type {
    ty.substitute(&|_| Some(Type::prelude("Int")))
}
