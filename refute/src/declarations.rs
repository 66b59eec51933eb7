//! The declarations of a program by name.

use contracts_transform::names::{self, Role};
use eval::Notation;
use flatcurry_parse::{Constructor, Expr, Function, Module, QName, Symbol, Type, TypeDecl};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::signature::{Assignment, Constraint, Signature, assign};

pub(crate) struct Declarations<'p> {
    pub(crate) libraries: Vec<&'p Module>,
    pub(crate) sources: &'p [Module],
    pub(crate) notation: Notation,
    functions: FxHashMap<QName, &'p Function>,
    types: FxHashMap<QName, &'p TypeDecl>,
    constructors: FxHashMap<QName, (&'p TypeDecl, &'p Constructor)>,
    /// By the name of the class's dictionary type; the user's come first.
    instances: FxHashMap<QName, Vec<Instance>>,
}

pub(crate) struct Instance {
    pub(crate) function: QName,
    pub(crate) head: Constraint,
    pub(crate) context: Vec<Constraint>,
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
        let mut instances: FxHashMap<QName, Vec<Instance>> = FxHashMap::default();
        for instance in functions.clone().filter_map(Instance::of) {
            instances.entry(instance.head.class).or_default().push(instance);
        }
        Declarations {
            functions: functions.map(|function| (function.name, function)).collect(),
            types: types.map(|decl| (decl.name, decl)).collect(),
            constructors: constructors.collect(),
            instances,
            notation,
            libraries,
            sources,
        }
    }

    pub(crate) fn module(&self, name: Symbol) -> Option<&'p Module> {
        self.sources.iter().chain(self.libraries.iter().copied()).find(|module| module.name == name)
    }

    /// The module and all that it imports, however indirectly.
    pub(crate) fn reached_from(&self, module: Symbol) -> FxHashSet<Symbol> {
        let (mut reached, mut pending) = (FxHashSet::from_iter([module]), vec![module]);
        while let Some(next) = pending.pop() {
            let imports = self.module(next).into_iter().flat_map(|it| &it.imports);
            pending.extend(imports.filter(|&&it| reached.insert(it)));
        }
        reached
    }

    pub(crate) fn is_source(&self, module: Symbol) -> bool {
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
        let Some((decl, constructor)) = self.constructor(constructor) else { return Vec::new() };
        let indices = decl.parameters.iter().map(|parameter| parameter.index);
        let assignment: Assignment = indices.zip(arguments.iter().cloned()).collect();
        constructor.fields.iter().map(|field| assign(field, &assignment)).collect()
    }

    pub(crate) fn instances(&self, class: QName) -> &[Instance] {
        self.instances.get(&class).map_or(&[], Vec::as_slice)
    }
}

impl Instance {
    pub(crate) fn of(function: &Function) -> Option<Instance> {
        if !function.name.name.starts_with("_inst#") {
            return None;
        }
        let Signature { constraints, result, .. } = Signature::of(function);
        let Type::Cons(class, _) = result else { return None };
        let head = Constraint { class, ty: result };
        Some(Instance { function: function.name, head, context: constraints })
    }
}

/// The functions that a function calls or applies partially, with repetitions.
pub(crate) fn callees(function: &Function) -> impl Iterator<Item = QName> {
    function.body().into_iter().flat_map(Expr::descendants).filter_map(Expr::callee)
}
