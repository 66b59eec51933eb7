//! Overloaded types, as a user reads them.

use flatcurry_parse::{Function, QName, Type};

/// A function's type, with the dictionaries told from the arguments that a user writes.
#[derive(Clone, Debug)]
pub(crate) struct Signature {
    pub(crate) constraints: Vec<Constraint>,
    pub(crate) parameters: Vec<Type>,
    pub(crate) result: Type,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Constraint {
    /// The name of the dictionary type.
    pub(crate) class: QName,
    /// That type, with its arguments.
    pub(crate) ty: Type,
}

/// Types for type variables.
pub(crate) type Assignment = Vec<(u32, Type)>;

impl Signature {
    pub(crate) fn of(function: &Function) -> Signature {
        let (all, result) = function.ty.split_arrows(usize::MAX);
        let constraint = |ty: &&Type| {
            let (class, arguments) = ty.as_dictionary()?;
            Some(Constraint { class, ty: Type::cons(class, arguments.iter().cloned()) })
        };
        let constraints: Vec<Constraint> = all.iter().map_while(constraint).collect();
        let parameters = all[constraints.len()..].iter().copied().cloned().collect();
        Signature { constraints, parameters, result: result.clone() }
    }

    pub(crate) fn assign(&self, assignment: &Assignment) -> Signature {
        Signature {
            constraints: self.constraints.iter().map(|it| it.assign(assignment)).collect(),
            parameters: self.parameters.iter().map(|ty| assign(ty, assignment)).collect(),
            result: assign(&self.result, assignment),
        }
    }

    /// The type of the function once it has its dictionaries and `given` arguments.
    pub(crate) fn after(&self, given: usize) -> Type {
        Type::arrows(self.parameters[given..].iter().cloned(), self.result.clone())
    }

    /// The constrained variables come first.
    pub(crate) fn variables(&self) -> Vec<u32> {
        let constraints = self.constraints.iter().map(|constraint| constraint.ty.clone());
        Type::arrows(constraints, self.after(0)).free_variables()
    }
}

impl Constraint {
    pub(crate) fn assign(&self, assignment: &Assignment) -> Constraint {
        Constraint { class: self.class, ty: assign(&self.ty, assignment) }
    }

    pub(crate) fn mentions(&self, variable: u32) -> bool {
        self.ty.free_variables().contains(&variable)
    }
}

pub(crate) fn assign(ty: &Type, assignment: &Assignment) -> Type {
    ty.substitute(&|index| assignment.iter().find(|(it, _)| *it == index).map(|(_, ty)| ty.clone()))
}
