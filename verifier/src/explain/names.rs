//! The user's own names for functions, parameters and fields, which FlatCurry has lost.

use std::collections::HashMap;

use absem::Naming;
use contract_conventions::names::{local_name, user_name};
use flatcurry_parse::{ExprKind, Function, Module, Pattern, QName, Symbol};
use normalize::{Shape, is_lifted};
use rustc_hash::FxHashMap;

pub(crate) struct Names<'a> {
    parameters: &'a HashMap<QName, Vec<Option<String>>>,
    fields: FxHashMap<(QName, usize), Symbol>,
}

impl<'a> Names<'a> {
    pub(crate) fn new(
        sources: &[Module],
        parameters: &'a HashMap<QName, Vec<Option<String>>>,
    ) -> Names<'a> {
        let functions = sources.iter().flat_map(|module| &module.functions);
        let fields =
            functions.filter_map(|function| Some((selected_field(function)?, function.name.name)));
        Names { parameters, fields: fields.collect() }
    }

    pub(super) fn parameters(&self, function: &normalize::Function) -> Vec<String> {
        let given = self.parameters.get(&function.name).map_or(&[][..], Vec::as_slice);
        let dictionaries = function.shapes.len().saturating_sub(given.len());
        let mut names: Vec<String> = Vec::new();
        for (position, shape) in function.shapes.iter().enumerate() {
            let own = position.checked_sub(dictionaries).and_then(|at| given[at].clone());
            let own = own.filter(|name| *shape == Shape::Unknown && !names.contains(name));
            for _ in 0..shape.leaves() {
                names.push(own.clone().unwrap_or_else(|| format!("arg{}", names.len() + 1)));
            }
        }
        names
    }
}

impl Naming for Names<'_> {
    fn function(&self, name: QName) -> String {
        let owner = user_name(&name.name).unwrap_or("instance".into());
        match local_name(&name.name) {
            Some(local) => local.into(),
            None if is_lifted(name) => format!("lambdaIn_{owner}"),
            None => owner.into(),
        }
    }

    fn field(&self, constructor: QName, index: usize) -> Option<String> {
        self.fields.get(&(constructor, index)).map(Symbol::to_string)
    }
}

/// The field that a function gives, if that is all it does, as a record's label does.
fn selected_field(function: &Function) -> Option<(QName, usize)> {
    let ExprKind::Case { scrutinee, branches, .. } = &function.body()?.kind else { return None };
    let [branch] = branches.as_slice() else { return None };
    let Pattern::Cons { name, fields, .. } = &branch.pattern else { return None };
    let is_selector = function.arity == 1
        && matches!(scrutinee.kind, ExprKind::Var(_))
        && name.module == function.name.module
        && user_name(&function.name.name).is_some_and(|it| it == function.name.name.as_str());
    let position =
        fields.iter().position(|field| branch.body.kind == ExprKind::Var(field.index))?;
    is_selector.then_some((*name, position))
}
