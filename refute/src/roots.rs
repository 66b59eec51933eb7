//! The functions at which searches enter the program.

use flatcurry_parse::{Expr, Function, Module, QName};
use indexmap::{IndexMap, IndexSet};

use crate::build;
use crate::scope::Scope;
use crate::signature::Signature;

/// The module of the functions that are made for searches.
pub(crate) const MODULE: &str = "pact'refute";

/// The functions that a search may call.
#[derive(Default)]
pub(crate) struct Roots {
    names: IndexSet<QName>,
    /// What the program does not define. Among it are overloaded functions with their dictionaries
    /// filled in, so that those are resolved once.
    declared: IndexMap<QName, Function>,
}

pub(crate) fn generated(name: &str) -> QName {
    QName::new(MODULE, name)
}

impl Roots {
    /// The root that is `function` at the types of `signature`, if it has the instances for them.
    pub(crate) fn add(
        &mut self,
        function: &Function,
        signature: &Signature,
        scope: &Scope<'_>,
    ) -> Option<QName> {
        if signature.dictionaries.is_empty() {
            self.names.insert(function.name);
            return Some(function.name);
        }
        let dictionaries = signature.dictionaries.iter().map(|it| scope.instances.dictionary(it));
        let mut args: Vec<Expr> = dictionaries.collect::<Option<_>>()?;
        let name = generated(&format!("{} :: {}", function.name, signature.whole()));
        if self.names.insert(name) {
            let arity = signature.parameters.len();
            args.extend(build::variables(arity));
            let body = build::call(function, args);
            self.declare(build::function(name, arity, signature.after(0), body));
        }
        Some(name)
    }

    /// Makes roots of functions that take no dictionaries.
    pub(crate) fn extend(&mut self, names: impl IntoIterator<Item = QName>) {
        self.names.extend(names);
    }

    /// Adds a function to the program, and does not make it a root.
    pub(crate) fn declare(&mut self, function: Function) {
        self.declared.insert(function.name, function);
    }

    /// The same program with fewer roots.
    pub(crate) fn only(&self, names: impl Iterator<Item = QName>) -> Roots {
        Roots { names: names.collect(), declared: self.declared.clone() }
    }

    pub(crate) fn names(&self) -> Vec<QName> {
        self.names.iter().copied().collect()
    }

    pub(crate) fn module(&self) -> Module {
        Module {
            name: MODULE.into(),
            imports: Vec::new(),
            types: Vec::new(),
            functions: self.declared.values().cloned().collect(),
            operators: Vec::new(),
        }
    }
}
