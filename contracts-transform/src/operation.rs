//! What later stages and reports need to know of the user's operations, and FlatCurry does not say.

mod outline;

use std::collections::BTreeMap;

use contract_conventions::outline::Outline;
use rustc_hash::FxHashMap;

use crate::analysis::{Definition, Program};
use crate::diagnostic::{File, Span};
use crate::locate::Site;
use crate::names::{self, Role};
use crate::plan::{Check, Plan, Search};
use crate::syntax::{DeclKind, ExprKind, Rule};
use outline::{Labels, Reader};

/// A top-level operation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Operation {
    pub name: String,
    /// Its name in FlatCurry, which is another only for a helper of an `M_SPEC`.
    pub compiled_name: String,
    /// Of the name in its first rule.
    pub span: Span,
    /// Each with the name in its first rule. A condition that has only invariants counts as a
    /// contract at their pragma.
    pub contracts: Vec<(Role, Span)>,
    /// The predicates of the invariants that it checks, each with its name in the pragma.
    pub invariants: Vec<(String, Span)>,
    /// That of its contracts if it has any, else that of its rules.
    pub arity: usize,
    /// For each argument, the first variable that a rule or a contract has for it.
    pub parameters: Vec<Option<String>>,
    /// Those of its signature, in the order in which they appear after the context.
    pub type_variables: Vec<String>,
    /// Each use of a top-level or imported name in its rules, without its qualifier.
    pub mentions: Vec<(String, Span)>,
    pub outline: Outline,
    /// The span of each of the outline's places.
    pub places: Vec<Span>,
    pub has_default_rule: bool,
    /// Its result type is `DET t`.
    pub keeps_one_value: bool,
}

/// A module's rules for one method, from all its classes and instances.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Method {
    pub name: String,
    /// Of the name in its first rule.
    pub span: Span,
    pub outline: Outline,
}

impl Method {
    pub(crate) fn all(program: &Program, sites: &[Site]) -> Vec<Method> {
        let (labels, mut methods) = (Labels::of(sites), Vec::new());
        for unit in &program.units {
            let mut by_name: BTreeMap<&str, Vec<&Rule>> = BTreeMap::new();
            for member in unit.tree.decls.iter().flat_map(|it| it.members()) {
                if let DeclKind::Rule(rule) = &member.kind {
                    by_name.entry(unit.name(rule.name.token)).or_default().push(rule);
                }
            }
            methods.extend(by_name.into_iter().map(|(name, rules)| Method {
                name: name.into(),
                span: unit.span(rules[0].name.token),
                outline: Reader::new(program, unit, &labels).outline(rules, None),
            }));
        }
        methods
    }
}

impl Operation {
    pub(crate) fn all(program: &Program, plan: &Plan, sites: &[Site]) -> Vec<Operation> {
        let labels = Labels::of(sites);
        let checks: FxHashMap<_, _> = plan.checks.iter().map(|c| (c.operation, c)).collect();
        let searches: FxHashMap<_, _> = plan.searches.iter().map(|s| (s.operation, s)).collect();
        let describe = |it: &Definition| {
            Operation::new(
                program,
                it,
                &labels,
                checks.get(it.name).copied(),
                searches.get(it.name).copied(),
            )
        };
        program.definitions.iter().filter(|d| d.is_defined()).map(describe).collect()
    }

    fn new(
        program: &Program,
        definition: &Definition,
        labels: &Labels,
        check: Option<&Check>,
        search: Option<&Search>,
    ) -> Operation {
        let mut contracts = Vec::new();
        let mut invariants = Vec::new();
        if let Some(check) = check {
            let place = |&(role, name)| Some((role, program.definition(name)?.span()));
            contracts.extend(check.contracts.iter().filter_map(place));
            for role in [Role::Pre, Role::Post] {
                let first = check.invariants_of(role.condition()).next();
                if check.contracts_of(role.condition()).next().is_none() {
                    contracts.extend(first.map(|invariant| (role, invariant.span)));
                }
            }
            let predicates = check.invariants.iter();
            invariants
                .extend(predicates.map(|it| (names::written_name(it.predicate).into(), it.span)));
        }
        let parameters = parameter_names(program, definition, check);
        let unit = definition.unit;
        let mut reader = Reader::new(program, unit, labels);
        let mut outline = reader.outline(definition.rules.iter().map(|(_, rule)| *rule), check);
        outline.is_encapsulated = search.is_some();
        Operation {
            name: match unit.file {
                File::Module => definition.name.into(),
                _ => names::written_name(definition.name).into(),
            },
            compiled_name: definition.name.into(),
            span: definition.span(),
            contracts,
            invariants,
            arity: parameters.len(),
            parameters,
            type_variables: type_variables(definition),
            mentions: Vec::from_iter(
                definition.globals().map(|it| (unit.name(it).into(), unit.span(it))),
            ),
            outline,
            places: reader.places,
            has_default_rule: search.is_some_and(|search| search.default_rule.is_some()),
            keeps_one_value: search.is_some_and(|search| search.det_arity.is_some()),
        }
    }
}

/// See [`Operation::parameters`].
pub(crate) fn parameter_names(
    program: &Program,
    definition: &Definition,
    check: Option<&Check>,
) -> Vec<Option<String>> {
    let contracts =
        check.iter().flat_map(|check| &check.contracts).filter(|(role, _)| *role != Role::Observe);
    let sources: Vec<&Definition> = [definition]
        .into_iter()
        .chain(contracts.filter_map(|(_, name)| program.definition(name)))
        .collect();
    let arity = check.map_or(definition.rule_arity(), |check| check.arity);
    (0..arity).map(|position| sources.iter().find_map(|it| variable_at(it, position))).collect()
}

fn type_variables(definition: &Definition) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for token in definition.signature.iter().flat_map(|it| it.ty.body.extent.tokens()) {
        let name = definition.unit.text(token);
        if name.starts_with(char::is_lowercase) && !names.iter().any(|it| it == name) {
            names.push(name.into());
        }
    }
    names
}

fn variable_at(definition: &Definition, position: usize) -> Option<String> {
    let mut names = definition.rules.iter().filter_map(|(_, rule)| {
        match &rule.parameters.get(position)?.kind {
            ExprKind::Name(name) => Some(definition.unit.text(name.token)),
            ExprKind::As(name, _) => Some(definition.unit.text(*name)),
            _ => None,
        }
    });
    names.find(|name| name.starts_with(char::is_lowercase)).map(String::from)
}
