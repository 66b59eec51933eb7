//! The declarations of a program by name, and the dictionaries of its instances.

use contracts_transform::names::{self, Role};
use flatcurry_parse::{
    CombKind, Constructor, Expr, ExprKind, Function, Module, QName, Symbol, Type, TypeDecl,
};
use rustc_hash::FxHashMap;

use super::build;

pub(super) struct Catalog<'p> {
    pub(super) libraries: Vec<&'p Module>,
    pub(super) sources: &'p [Module],
    functions: FxHashMap<QName, &'p Function>,
    types: FxHashMap<QName, &'p TypeDecl>,
    constructors: FxHashMap<QName, (&'p TypeDecl, &'p Constructor)>,
    /// By the name of the class's dictionary type; the user's come first.
    instances: FxHashMap<QName, Vec<Instance>>,
}

/// A function's type, with the dictionaries told from the arguments that a user writes.
#[derive(Clone, Debug)]
pub(super) struct Signature {
    pub(super) constraints: Vec<Constraint>,
    pub(super) parameters: Vec<Type>,
    pub(super) result: Type,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Constraint {
    /// The name of the dictionary type.
    pub(super) class: QName,
    /// That type, with its arguments.
    pub(super) ty: Type,
}

pub(super) struct Instance {
    pub(super) function: QName,
    pub(super) head: Constraint,
    context: Vec<Constraint>,
}

/// Types for type variables.
pub(super) type Assignment = Vec<(u32, Type)>;

impl<'p> Catalog<'p> {
    pub(super) fn new(libraries: Vec<&'p Module>, sources: &'p [Module]) -> Catalog<'p> {
        let modules = sources.iter().chain(libraries.iter().copied());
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
        Catalog {
            functions: functions.map(|function| (function.name, function)).collect(),
            types: types.map(|decl| (decl.name, decl)).collect(),
            constructors: constructors.collect(),
            instances,
            libraries,
            sources,
        }
    }

    pub(super) fn module(&self, name: Symbol) -> Option<&'p Module> {
        self.sources.iter().chain(self.libraries.iter().copied()).find(|module| module.name == name)
    }

    pub(super) fn is_source(&self, module: Symbol) -> bool {
        self.libraries.iter().all(|library| library.name != module)
    }

    pub(super) fn function(&self, name: QName) -> Option<&'p Function> {
        self.functions.get(&name).copied()
    }

    pub(super) fn contract(&self, operation: QName, role: Role) -> Option<&'p Function> {
        let name = names::contract_name(&operation.name, role);
        self.function(QName::new(&operation.module, &name))
    }

    pub(super) fn data_type(&self, name: QName) -> Option<&'p TypeDecl> {
        self.types.get(&name).copied()
    }

    pub(super) fn constructor(&self, name: QName) -> Option<(&'p TypeDecl, &'p Constructor)> {
        self.constructors.get(&name).copied()
    }

    /// The types of a constructor's fields, where its type has these arguments.
    pub(super) fn fields(&self, constructor: QName, arguments: &[Type]) -> Vec<Type> {
        let Some((decl, constructor)) = self.constructor(constructor) else { return Vec::new() };
        let indices = decl.parameters.iter().map(|parameter| parameter.index);
        let assignment: Assignment = indices.zip(arguments.iter().cloned()).collect();
        constructor.fields.iter().map(|field| assign(field, &assignment)).collect()
    }

    pub(super) fn instances(&self, class: QName) -> &[Instance] {
        self.instances.get(&class).map_or(&[], Vec::as_slice)
    }

    /// The dictionary for a constraint without variables, if there is such an instance.
    pub(super) fn dictionary(&self, constraint: &Constraint) -> Option<Expr> {
        self.dictionary_within(constraint, 8)
    }

    fn dictionary_within(&self, constraint: &Constraint, depth: usize) -> Option<Expr> {
        let depth = depth.checked_sub(1)?;
        let (instance, assignment) =
            self.instances(constraint.class).iter().find_map(|instance| {
                Some((instance, instance.head.ty.instantiation(&constraint.ty)?))
            })?;
        let context = instance.context.iter().map(|needed| needed.assign(&assignment));
        let args = context.map(|it| self.dictionary_within(&it, depth)).collect::<Option<_>>()?;
        Some(build::comb(CombKind::FuncPartCall(1), instance.function, args))
    }
}

impl Instance {
    pub(super) fn of(function: &Function) -> Option<Instance> {
        if !function.name.name.starts_with("_inst#") {
            return None;
        }
        let Signature { constraints, result, .. } = Signature::of(function);
        let Type::Cons(class, _) = result else { return None };
        let head = Constraint { class, ty: result };
        Some(Instance { function: function.name, head, context: constraints })
    }
}

impl Signature {
    pub(super) fn of(function: &Function) -> Signature {
        let (all, result) = function.ty.split_arrows(usize::MAX);
        let constraint = |ty: &&Type| {
            let (class, arguments) = ty.as_dictionary()?;
            Some(Constraint { class, ty: Type::cons(class, arguments.iter().cloned()) })
        };
        let constraints: Vec<Constraint> = all.iter().map_while(constraint).collect();
        let parameters = all[constraints.len()..].iter().copied().cloned().collect();
        Signature { constraints, parameters, result: result.clone() }
    }

    pub(super) fn assign(&self, assignment: &Assignment) -> Signature {
        Signature {
            constraints: self.constraints.iter().map(|it| it.assign(assignment)).collect(),
            parameters: self.parameters.iter().map(|ty| assign(ty, assignment)).collect(),
            result: assign(&self.result, assignment),
        }
    }

    /// The type of the function once it has its dictionaries and `given` arguments.
    pub(super) fn after(&self, given: usize) -> Type {
        Type::arrows(self.parameters[given..].iter().cloned(), self.result.clone())
    }

    /// The constrained variables come first.
    pub(super) fn variables(&self) -> Vec<u32> {
        let constraints = self.constraints.iter().map(|constraint| constraint.ty.clone());
        Type::arrows(constraints, self.after(0)).free_variables()
    }
}

impl Constraint {
    pub(super) fn assign(&self, assignment: &Assignment) -> Constraint {
        Constraint { class: self.class, ty: assign(&self.ty, assignment) }
    }

    pub(super) fn mentions(&self, variable: u32) -> bool {
        self.ty.free_variables().contains(&variable)
    }
}

pub(super) fn assign(ty: &Type, assignment: &Assignment) -> Type {
    ty.substitute(&|index| assignment.iter().find(|(it, _)| *it == index).map(|(_, ty)| ty.clone()))
}

/// The functions that a function calls or applies partially, with repetitions.
pub(super) fn callees(function: &Function) -> impl Iterator<Item = QName> {
    function.body().into_iter().flat_map(Expr::descendants).filter_map(|expr| match expr.kind {
        ExprKind::Comb { kind: CombKind::FuncCall | CombKind::FuncPartCall(_), name, .. } => {
            Some(name)
        }
        _ => None,
    })
}
