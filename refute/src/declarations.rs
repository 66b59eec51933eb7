//! The declarations of a program by name.

use contracts_transform::Checked;
use contracts_transform::names::{self, Role};
use eval::Notation;
use flatcurry_parse::{Constructor, Expr, Function, Module, QName, Symbol, Type, TypeDecl};
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) struct Declarations<'p> {
    pub(crate) libraries: Vec<&'p Module>,
    pub(crate) sources: &'p [Module],
    pub(crate) notation: Notation,
    functions: FxHashMap<QName, &'p Function>,
    types: FxHashMap<QName, &'p TypeDecl>,
    constructors: FxHashMap<QName, (&'p TypeDecl, &'p Constructor)>,
}

impl<'p> Declarations<'p> {
    pub(crate) fn new(libraries: Vec<&'p Module>, sources: &'p [Module]) -> Declarations<'p> {
        let modules = sources.iter().chain(libraries.iter().copied());
        let notation = Notation::new(&Vec::from_iter(modules.clone()));
        let functions = modules.clone().flat_map(|module| &module.functions);
        let types = modules.flat_map(|module| &module.types);
        let constructors = types.clone().flat_map(|decl| {
            decl.constructors()
                .iter()
                .map(move |constructor| (constructor.name, (decl, constructor)))
        });
        Declarations {
            functions: functions.map(|function| (function.name, function)).collect(),
            types: types.map(|decl| (decl.name, decl)).collect(),
            constructors: constructors.collect(),
            notation,
            libraries,
            sources,
        }
    }

    /// Takes from each source module what FlatCurry does not say of how its values are shown.
    pub(crate) fn add_notation(&mut self, checked: &[(&str, &Checked)]) {
        for (name, source) in checked {
            self.notation.add_source(name, &source.constructors);
        }
    }

    pub(crate) fn module(&self, name: Symbol) -> Option<&'p Module> {
        self.modules().find(|module| module.name == name)
    }

    /// The module and all that it imports, however indirectly. The user's come first.
    pub(crate) fn reached_from(&self, module: Symbol) -> Vec<&'p Module> {
        let (mut reached, mut pending) = (FxHashSet::from_iter([module]), vec![module]);
        while let Some(next) = pending.pop() {
            let imports = self.module(next).into_iter().flat_map(|it| &it.imports);
            pending.extend(imports.filter(|&&it| reached.insert(it)));
        }
        self.modules().filter(|it| reached.contains(&it.name)).collect()
    }

    pub(crate) fn is_source(&self, module: &str) -> bool {
        self.libraries.iter().all(|library| library.name != module)
    }

    pub(crate) fn function(&self, name: QName) -> Option<&'p Function> {
        self.functions.get(&name).copied()
    }

    pub(crate) fn contract(&self, operation: QName, role: Role) -> Option<&'p Function> {
        let name = names::contract_name(&operation.name, role);
        self.function(QName::new(&operation.module, &name))
    }

    pub(crate) fn data_type(&self, name: QName) -> Option<&'p TypeDecl> {
        self.types.get(&name).copied()
    }

    pub(crate) fn constructor(&self, name: QName) -> Option<(&'p TypeDecl, &'p Constructor)> {
        self.constructors.get(&name).copied()
    }

    /// The types of a constructor's fields, where its type has these arguments.
    pub(crate) fn fields(&self, constructor: QName, arguments: &[Type]) -> Vec<Type> {
        let declared = self.constructor(constructor);
        declared.map(|(decl, it)| decl.field_types(it, arguments)).unwrap_or_default()
    }

    fn modules(&self) -> impl Iterator<Item = &'p Module> {
        self.sources.iter().chain(self.libraries.iter().copied())
    }
}

/// The functions that a function calls or applies partially, with repetitions.
pub(crate) fn callees(function: &Function) -> impl Iterator<Item = QName> {
    function.body().into_iter().flat_map(Expr::descendants).filter_map(Expr::callee)
}
