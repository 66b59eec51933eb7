//! Where the operations, contracts and calls of one module are in its source.

use std::collections::HashMap;

use contracts_transform::Site;
use contracts_transform::names::{self, Role};
use flatcurry_parse::Label;

use crate::{CompiledModule, Kind, Operation, Place};

pub(super) struct Places<'a> {
    pub(super) module: &'a CompiledModule,
    pub(super) sites: &'a HashMap<Label, Site>,
    operations: HashMap<&'a str, &'a contracts_transform::Operation>,
}

impl<'a> Places<'a> {
    pub(super) fn new(module: &'a CompiledModule, sites: &'a HashMap<Label, Site>) -> Places<'a> {
        let operations = module.checked().operations.iter();
        let operations = operations.map(|it| (it.compiled_name.as_str(), it)).collect();
        Places { module, sites, operations }
    }

    pub(super) fn operations(&self) -> Vec<Operation> {
        let describe = |it: &contracts_transform::Operation| Operation {
            name: it.name.clone(),
            place: self.place(it.span),
            pre: self.contract(&it.compiled_name, Kind::Pre).is_some(),
            post: self.contract(&it.compiled_name, Kind::Post).is_some(),
        };
        self.module.checked().operations.iter().map(describe).collect()
    }

    pub(super) fn place(&self, span: contracts_transform::Span) -> Place {
        self.module.source.place(span, "")
    }

    pub(super) fn operation(&self, name: &str) -> Place {
        self.operations
            .get(name)
            .map_or_else(|| self.module.source.file.start(), |it| self.place(it.span))
    }

    /// A rule or a guard of `operation`, by its number.
    pub(super) fn in_outline(&self, operation: &str, index: usize) -> Option<Place> {
        Some(self.place(*self.operations.get(operation)?.places.get(index)?))
    }

    /// Where the rules of `operation` name `used`.
    pub(super) fn mentions(&self, operation: &str, used: &str) -> Vec<Place> {
        let all = self.operations.get(operation).into_iter().flat_map(|it| &it.mentions);
        all.filter(|(name, _)| name == used).map(|(_, span)| self.place(*span)).collect()
    }

    /// The name and the place of an operation's contract.
    pub(super) fn contract(&self, operation: &str, kind: Kind) -> Option<(String, Place)> {
        let roles: &[Role] =
            if kind == Kind::Pre { &[Role::Pre] } else { &[Role::Post, Role::Spec] };
        self.contract_in(operation, roles)
    }

    /// The operation's contract in the first of `roles` that it has one in.
    pub(super) fn contract_in(&self, operation: &str, roles: &[Role]) -> Option<(String, Place)> {
        let operation = self.operations.get(operation)?;
        let contracts = &operation.contracts;
        let (role, span) =
            roles.iter().find_map(|role| contracts.iter().find(|it| it.0 == *role))?;
        let name = match operation.invariants.iter().find(|(_, pragma)| pragma == span) {
            Some((predicate, _)) => predicate.clone(),
            None => names::contract_name(&operation.name, *role),
        };
        Some((name, self.place(*span)))
    }
}
