//! What later stages and reports need to know of the user's operations, and FlatCurry does not say.

use rustc_hash::FxHashMap;

use crate::diagnostic::{File, Span};
use crate::meaning::{Definition, Program};
use crate::names::{self, Role};
use crate::plan::{Check, Plan, Search};
use crate::syntax::ExprKind;

/// A top-level operation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Operation {
    pub name: String,
    /// Of the name in its first rule.
    pub span: Span,
    /// Each with the name in its first rule.
    pub contracts: Vec<(Role, Span)>,
    /// That of its contracts if it has any, else that of its rules.
    pub arity: usize,
    /// For each argument, the first variable that a rule or a contract has for it.
    pub parameters: Vec<Option<String>>,
    pub has_default_rule: bool,
    /// Its result type is `DET t`.
    pub keeps_one_value: bool,
}

impl Operation {
    pub(crate) fn all(program: &Program, plan: &Plan) -> Vec<Operation> {
        let checks: FxHashMap<_, _> = plan.checks.iter().map(|c| (c.operation, c)).collect();
        let searches: FxHashMap<_, _> = plan.searches.iter().map(|s| (s.operation, s)).collect();
        let describe = |it: &Definition| {
            Operation::new(
                program,
                it,
                checks.get(it.name).copied(),
                searches.get(it.name).copied(),
            )
        };
        program.definitions.iter().filter(|d| d.is_defined()).filter_map(describe).collect()
    }

    fn new(
        program: &Program,
        definition: &Definition,
        check: Option<&Check>,
        search: Option<&Search>,
    ) -> Option<Operation> {
        let arity = check.map_or(definition.rule_arity(), |check| check.arity);
        let contracts = check.iter().flat_map(|check| &check.contracts);
        let contracts =
            contracts.filter_map(|&(role, name)| Some((role, program.definition(name)?)));
        let with_arguments = contracts.clone().filter(|(role, _)| *role != Role::Observe);
        let parameter = |position| {
            variable_at(definition, position)
                .or_else(|| with_arguments.clone().find_map(|(_, it)| variable_at(it, position)))
        };
        Some(Operation {
            name: match definition.unit.file {
                File::Module => definition.name.into(),
                _ => names::user_name(definition.name)?.into_owned(),
            },
            span: definition.span(),
            contracts: contracts.map(|(role, contract)| (role, contract.span())).collect(),
            arity,
            parameters: (0..arity).map(parameter).collect(),
            has_default_rule: search.is_some_and(|search| search.default_rule.is_some()),
            keeps_one_value: search.is_some_and(|search| search.det_arity.is_some()),
        })
    }
}

fn variable_at(definition: &Definition, position: usize) -> Option<String> {
    let mut names = definition.rules.iter().filter_map(|(_, rule)| {
        match &rule.parameters.get(position)?.kind {
            ExprKind::Name(name) => Some(definition.unit.text(name.token)),
            _ => None,
        }
    });
    names.find(|name| name.starts_with(char::is_lowercase)).map(String::from)
}
