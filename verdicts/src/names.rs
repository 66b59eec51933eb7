//! What a report calls instances, parameters and conjuncts.

use std::sync::OnceLock;

use contract_conventions::names::{self, Role};
use flatcurry_parse::{Expr, Function, Module, QName, Type};
use indexmap::IndexSet;
use normalize::{Assumable, FuncId, Shape, TypedProgram};
use rustc_hash::FxHashMap;

use crate::decision::Assumption;
use crate::options::Options;

pub struct Names<'a> {
    pub(crate) program: &'a TypedProgram,
    pub(crate) options: &'a Options,
    modules: Vec<&'a Module>,
    claims: &'a [Function],
    functions: OnceLock<FxHashMap<QName, &'a Function>>,
}

impl<'a> Names<'a> {
    /// `program` is the normal form of `modules` and `claims`.
    pub fn new(
        program: &'a TypedProgram,
        modules: Vec<&'a Module>,
        claims: &'a [Function],
        options: &'a Options,
    ) -> Names<'a> {
        Names { program, options, modules, claims, functions: OnceLock::new() }
    }

    /// Such as "Ord a: `<=` is a total preorder" and "`p` is deterministic".
    pub fn assumptions(&self, operation: QName, all: &[Assumption]) -> Vec<String> {
        let texts: IndexSet<String> = all.iter().map(|it| self.assumption(operation, it)).collect();
        texts.into_iter().collect()
    }

    pub(crate) fn assumption(&self, operation: QName, assumption: &Assumption) -> String {
        let Assumption { position, law, instance } = assumption;
        match self.parameters(operation).get(*position) {
            Some(&Some(Assumable::Dictionary { class, variable })) => {
                let general = || format!("{} {}", class.name(), self.variable(operation, variable));
                format!("{}: {law}", instance.clone().unwrap_or_else(general))
            }
            _ => format!("{} {law}", self.parameter(operation, *position)),
        }
    }

    pub(crate) fn parameters(&self, operation: QName) -> Vec<Option<Assumable>> {
        self.function(operation).map(Assumable::parameters).unwrap_or_default()
    }

    /// The types at which the known dictionaries are.
    pub(crate) fn instance(&self, function: FuncId) -> Option<String> {
        let shapes = &self.program[function].shapes;
        let types = shapes.iter().filter_map(|shape| self.instance_types(shape)).flatten();
        let types: IndexSet<String> = types.map(|ty| ty.to_string()).collect();
        (!types.is_empty()).then(|| Vec::from_iter(types).join(", "))
    }

    /// Only a conjunct with no place in the source needs this: it is, or compares with, a whole contract.
    pub(crate) fn conjunct(&self, conjunct: &Expr) -> String {
        // A set function gets its contract in a lambda.
        let lambdas = callees(conjunct).filter(|name| normalize::is_lifted(*name));
        let bodies = lambdas.filter_map(|name| self.function(name)?.body());
        let contracts = bodies
            .chain([conjunct])
            .flat_map(callees)
            .filter_map(|name| Some((names::contract_of(&name.name)?.1, name.name)));
        let contracts: Vec<_> = contracts.filter(|(role, _)| *role != Role::Observe).collect();
        match contracts.iter().find(|(role, _)| *role == Role::Spec).or(contracts.first()) {
            Some((Role::Spec, name)) => format!("that the result agrees with {name}"),
            Some((_, name)) => name.to_string(),
            None => "the contract".into(),
        }
    }

    fn function(&self, name: QName) -> Option<&'a Function> {
        let functions = self.functions.get_or_init(|| {
            let all = self.modules.iter().flat_map(|module| &module.functions).chain(self.claims);
            all.map(|function| (function.name, function)).collect()
        });
        functions.get(&name).copied()
    }

    fn variable(&self, operation: QName, variable: u32) -> String {
        let source = self.function(operation);
        let variables = source.map_or(Vec::new(), |it| it.ty.split_context().1.free_variables());
        let written = self.options.type_variables.get(&operation);
        match (written, variables.iter().position(|it| *it == variable)) {
            (Some(names), Some(at)) if names.len() == variables.len() => names[at].clone(),
            _ => Type::Var(variable).to_string(),
        }
    }

    fn parameter(&self, operation: QName, position: usize) -> String {
        let dictionaries = self.function(operation).map_or(0, |it| it.ty.split_context().0.len());
        let own = position.saturating_sub(dictionaries);
        let name =
            self.options.parameter_names.get(&operation).and_then(|names| names.get(own)?.as_ref());
        name.map_or_else(|| format!("argument {}", own + 1), |name| format!("`{name}`"))
    }

    fn instance_types(&self, dictionary: &Shape) -> Option<Vec<Type>> {
        let Shape::Closure { callee, args, .. } = dictionary else { return None };
        let (context, own) = self.function(*callee)?.ty.split_arrows(args.len());
        let mut known = Vec::new();
        for (parameter, arg) in context.iter().zip(args) {
            known.extend(parameter.as_dictionary()?.1.iter().zip(self.instance_types(arg)?));
        }
        let image = |variable| {
            known.iter().find(|(ty, _)| **ty == Type::Var(variable)).map(|(_, it)| it.clone())
        };
        Some(own.as_dictionary()?.1.iter().map(|ty| ty.substitute(&image)).collect())
    }
}

fn callees(expr: &Expr) -> impl Iterator<Item = QName> {
    expr.descendants().filter_map(Expr::callee)
}
