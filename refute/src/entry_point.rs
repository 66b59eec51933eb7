//! Where a search starts: the exported operations that reach an obligation, at fitting types.
//!
//! If the private `go` holds the obligation and the exported `sort :: Ord a => [a] -> [a]` calls it,
//! the entry points are `sort` at `Int`, and at the types that the user made instances of `Ord`.

use std::collections::VecDeque;

use contracts_transform::names;
use flatcurry_parse::{Function, Instance, Kind, Label, Module, QName, Type, Visibility, mangling};
use rustc_hash::{FxHashMap, FxHashSet};
use verifier::{Obligation, Subject};

use crate::declarations::callees;
use crate::scope::{Scope, is_written_by_user};
use crate::signature::{Assignment, Signature, assign};

const MAX_OPERATIONS: usize = 6;
const MAX_INSTANCES: usize = 3;

/// An operation that a module's client can call, with types for all its type variables.
#[derive(Clone)]
pub(crate) struct EntryPoint {
    pub(crate) name: QName,
    /// As it is declared.
    pub(crate) signature: Signature,
    pub(crate) assignment: Assignment,
}

impl EntryPoint {
    /// Its signature at the chosen types.
    pub(crate) fn assigned(&self) -> Signature {
        self.signature.assign(&self.assignment)
    }

    pub(crate) fn is_action(&self) -> bool {
        matches!(self.assigned().result, Type::Cons(name, _) if name.is_prelude("IO"))
    }

    /// Whether `run` may perform a call and not look at its result. It does so for the type `()`,
    /// which it also chooses for a type that the call leaves open.
    pub(crate) fn has_unused_result(&self) -> bool {
        let Type::Cons(_, arguments) = &self.signature.result else { return false };
        let is_unit = |ty: &Type| matches!(ty, Type::Var(_)) || *ty == Type::prelude("()");
        self.is_action() && arguments.last().is_some_and(is_unit)
    }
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
    pub(crate) fn entries(&self, obligation: &Obligation, scope: &Scope<'p>) -> Vec<EntryPoint> {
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
        while operations.len() < MAX_OPERATIONS
            && let Some(function) = pending.pop_front()
        {
            if !seen.insert(function.name) {
                continue;
            }
            let entries = match is_operation(function) {
                true => instances(function, Assignment::new(), scope),
                false => self.as_method(function, scope).unwrap_or_default(),
            };
            if !entries.is_empty() {
                operations.push(entries);
            }
            pending.extend(self.of.get(&function.name).into_iter().flatten());
        }
        operations.concat()
    }

    /// An instance's method is entered through the class's method, at the instance's type.
    fn as_method(&self, function: &Function, scope: &Scope<'p>) -> Option<Vec<EntryPoint>> {
        let (_, method) = mangling::implemented_method(&function.name.name)?;
        let method = scope.declarations.function(method)?;
        if method.visibility != Visibility::Public {
            return None;
        }
        let instance = self.of.get(&function.name)?.iter().find_map(|it| Instance::of(it))?;
        let own_class = Signature::of(method).dictionaries.into_iter().next()?;
        Some(instances(method, own_class.instantiation(&at_int(instance.head))?, scope))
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
pub(crate) fn instances(
    function: &Function,
    given: Assignment,
    scope: &Scope<'_>,
) -> Vec<EntryPoint> {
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
    let entry =
        |assignment| EntryPoint { name: function.name, signature: signature.clone(), assignment };
    assignments.into_iter().map(entry).collect()
}

/// Whether each constraint whose variables all have types has an instance.
fn fits(signature: &Signature, assignment: &Assignment, scope: &Scope<'_>) -> bool {
    let mut needed = signature.dictionaries.iter().map(|it| assign(it, assignment));
    needed.all(|it| !it.free_variables().is_empty() || scope.instances.dictionary(&it).is_some())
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
    let has_users_class =
        signature.class_modules(variable).any(|module| scope.declarations.is_source(module));
    let mut found: Vec<_> =
        plainest.iter().map(|name| (Type::prelude(name), has_users_class)).collect();
    for dictionary in &signature.dictionaries {
        let Some((class, _)) = dictionary.as_constraint() else { continue };
        // Every type has an instance of `Data`, which no user can make unlawful.
        if class.is_prelude("Data") {
            continue;
        }
        for instance in scope.instances.of_class(class) {
            let assignment = dictionary.instantiation(&at_int(instance.head)).unwrap_or_default();
            if let Some((_, ty)) = assignment.into_iter().find(|(index, _)| *index == variable)
                && found.iter().all(|(known, _)| *known != ty)
            {
                found.push((ty, scope.declarations.is_source(&instance.function.name.module)));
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
