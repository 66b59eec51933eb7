//! Overloaded types, as a user reads them.

use flatcurry_parse::{Function, Type};

/// A function's type, with the dictionaries told from the arguments that a user writes.
#[derive(Clone, Debug)]
pub(crate) struct Signature {
    /// One [`Type::dictionary`] for each class constraint.
    pub(crate) dictionaries: Vec<Type>,
    pub(crate) parameters: Vec<Type>,
    pub(crate) result: Type,
}

/// Types for type variables.
pub(crate) type Assignment = Vec<(u32, Type)>;

impl Signature {
    pub(crate) fn of(function: &Function) -> Signature {
        let (dictionaries, written) = function.ty.split_context();
        let (parameters, result) = written.split_arrows(usize::MAX);
        Signature {
            dictionaries: dictionaries.into_iter().cloned().collect(),
            parameters: parameters.into_iter().cloned().collect(),
            result: result.clone(),
        }
    }

    pub(crate) fn assign(&self, assignment: &Assignment) -> Signature {
        Signature {
            dictionaries: self.dictionaries.iter().map(|ty| assign(ty, assignment)).collect(),
            parameters: self.parameters.iter().map(|ty| assign(ty, assignment)).collect(),
            result: assign(&self.result, assignment),
        }
    }

    /// The type of the function once it has its dictionaries and `given` arguments.
    pub(crate) fn after(&self, given: usize) -> Type {
        Type::arrows(self.parameters[given..].iter().cloned(), self.result.clone())
    }

    /// The type as FlatCurry has it.
    pub(crate) fn whole(&self) -> Type {
        Type::arrows(self.dictionaries.iter().cloned(), self.after(0))
    }

    /// The constrained variables come first.
    pub(crate) fn variables(&self) -> Vec<u32> {
        self.whole().free_variables()
    }

    /// The modules of the classes that constrain `variable`.
    pub(crate) fn class_modules(&self, variable: u32) -> impl Iterator<Item = &'static str> {
        let own =
            self.dictionaries.iter().filter(move |ty| ty.free_variables().contains(&variable));
        own.filter_map(Type::as_constraint).map(|(class, _)| class.module.as_str())
    }
}

pub(crate) fn assign(ty: &Type, assignment: &Assignment) -> Type {
    ty.substitute(&|index| assignment.iter().find(|(it, _)| *it == index).map(|(_, ty)| ty.clone()))
}
