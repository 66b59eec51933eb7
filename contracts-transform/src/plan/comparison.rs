//! How a result is held against its specification. A right result must never be a violation, so
//! `==` alone serves only where the specification has one value, and that is ground.

use super::Check;
use crate::analysis::{Constraint, Determinism, Inference, Program, Ty};
use crate::names::Role;

/// For the result `r` and the specification's call `s`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    /// `r == s`
    Equal,
    /// `r == s`, or else [`Comparison::SomeEqual`]. The specification is deterministic, but a
    /// function or an instance that it is given may not be.
    EqualOrSome,
    /// `r` is in the set of values of `s`.
    Member,
    /// `r == s` has the value `True`. The comparison runs inside the set function, where it may
    /// bind the free variables in a value of `s`.
    SomeEqual,
    /// As `SomeEqual`, with `=:=`, which also binds a number or a character that `==` would wait for.
    SomeUnifies,
}

impl Comparison {
    pub(super) fn choose<'a>(
        check: &Check<'a>,
        program: &Program<'a>,
        has_set_functions: bool,
    ) -> Comparison {
        let determinism = |role| Some(program.values.get(check.contract(role)?)?.determinism);
        let Some(of_spec) = determinism(Role::Spec) else { return Comparison::Equal };
        match determinism(Role::Observe).map_or(of_spec, |it| it.max(of_spec)) {
            Determinism::Deterministic
                if has_set_functions && may_be_given_choices(check, program) =>
            {
                Comparison::EqualOrSome
            }
            Determinism::Deterministic => Comparison::Equal,
            Determinism::Choosing if may_be_given_choices(check, program) => Comparison::SomeEqual,
            Determinism::Choosing => Comparison::Member,
            Determinism::Open
                if check.observed_type.as_ref().is_some_and(|ty| can_unify(program, ty)) =>
            {
                Comparison::SomeUnifies
            }
            Determinism::Open => Comparison::SomeEqual,
        }
    }
}

fn can_unify(program: &Program, ty: &Ty) -> bool {
    program.data_types.has_structural_equality(ty)
        && program.classes.entails(&[], &Constraint::prelude("Data", ty.clone()))
}

/// Whether the specification may call a function that its own text does not name.
fn may_be_given_choices<'a>(check: &Check<'a>, program: &Program<'a>) -> bool {
    let Some(spec) = check.contract(Role::Spec).and_then(|name| program.definition(name)) else {
        return false;
    };
    let mut parameters = check.parameter_types.iter().enumerate();
    if program.has_uncertain_instance()
        || parameters.any(|(index, ty)| {
            spec.uses_parameter(index) && program.data_types.may_hold_function(ty)
        })
    {
        return true;
    }
    // An importer may bring its own instance. Those of the Prelude's classes are taken to behave.
    let mut inference = Inference::new(program);
    inference.in_check = true;
    inference.use_of(spec);
    inference.take_wanted(&[]).iter().any(|wanted| {
        !wanted.class.starts_with("Prelude.")
            && wanted.component_types().any(|it| it.constructor().is_none())
    })
}
