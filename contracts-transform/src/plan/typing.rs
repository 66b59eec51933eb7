//! Holds contracts to the type of their operation, and finds how many arguments they take.

use super::{Check, Step};
use crate::analysis::{Definition, Inference, Program, Ty, Unifier};
use crate::diagnostic::{Diagnostic, Span};
use crate::names::{Condition, Role};

/// A contract with its type, as far as that is certain.
struct Contract<'p, 'a> {
    role: Role,
    definition: &'p Definition<'a>,
    ty: Option<Ty>,
}

/// The types in one call of a wrapper.
struct Call {
    parameters: Vec<Ty>,
    /// How many of them the contracts get.
    contract_arity: usize,
    result: Ty,
    observed: Ty,
}

impl<'a> Check<'a> {
    /// Fails only where the front end would certainly reject the wrapper, or the contract leaves
    /// out an argument of the rules.
    pub(super) fn find_types(&mut self, program: &Program<'a>) -> Result<(), Diagnostic> {
        let Some(operation) = program.definition(self.operation) else { return Ok(()) };
        let known_type = |definition| Inference::type_of(program, definition);
        let own = known_type(operation);
        own.iter().try_for_each(|ty| require_room_for_parameters(operation, ty))?;
        let contracts = self.contracts.iter().filter_map(|&(role, name)| {
            let definition = program.definition(name)?;
            Some(Contract { role, definition, ty: known_type(definition) })
        });
        let contracts: Vec<Contract> = contracts.collect();
        self.arity = arity(operation, own.as_ref(), &contracts);
        self.contract_arity = self.arity;
        let result = own.as_ref().map(|ty| ty.split(self.arity).1);
        self.after_io = result.is_some_and(|ty| ty.io_result().is_some())
            && contracts.iter().any(|contract| contract.is_about_io_result(self.arity));
        let mut types = Unifier::new();
        let ty = own.as_ref().map(|ty| types.renew(ty, false)).unwrap_or_else(|| types.fresh());
        let call = self.call(&mut types, &ty);
        for contract in &contracts {
            let Some(found) = contract.ty.as_ref().map(|ty| types.renew(ty, true)) else {
                continue;
            };
            types.unify(&found, &call.expected_type(contract.role));
            if types.has_clashed() {
                let mut error = self.mismatch_error(operation, own.as_ref(), contract);
                error.related.extend(self.longer_contract(operation, contract, &contracts));
                return Err(error);
            }
        }
        self.parameter_types = call.parameters.iter().map(|ty| types.solve(ty)).collect();
        self.observed_type = Some(types.solve(&call.observed));
        self.incomparable_error(program, operation).map_or(Ok(()), Err)
    }

    /// Types the contracts and invariants as the wrapper uses them on an operation of type `ty`, for
    /// the sake of the constraints that they want.
    pub(super) fn apply(&self, inference: &mut Inference<'_, 'a>, ty: &Ty) {
        for condition in [Condition::Pre, Condition::Post] {
            self.apply_contracts(inference, ty, condition);
        }
        self.apply_invariants(inference, ty);
    }

    pub(super) fn apply_contracts(
        &self,
        inference: &mut Inference<'_, 'a>,
        ty: &Ty,
        condition: Condition,
    ) {
        let call = self.call(&mut inference.types, ty);
        let was_in_check = std::mem::replace(&mut inference.in_check, true);
        for &(role, name) in self.contracts.iter().filter(|(role, _)| role.condition() == condition)
        {
            let Some(definition) = inference.program.definition(name) else { continue };
            let found = inference.use_of(definition);
            inference.types.unify(&found, &call.expected_type(role));
            if role == Role::Spec {
                inference.want("Eq", &call.observed);
            }
        }
        inference.in_check = was_in_check;
    }

    pub(super) fn apply_invariants(&self, inference: &mut Inference<'_, 'a>, ty: &Ty) {
        let call = self.call(&mut inference.types, ty);
        let was_in_check = std::mem::replace(&mut inference.in_check, true);
        for invariant in &self.invariants {
            let Some(predicate) = inference.program.definition(invariant.predicate) else {
                continue;
            };
            let whole = invariant.argument.map_or(&call.result, |index| &call.parameters[index]);
            let whole = inference.types.solve(whole);
            let subject = invariant.path.iter().try_fold(&whole, |ty, step| match step {
                Step::Component { index, .. } => ty.arguments.get(*index),
                Step::EachElement | Step::InJust => ty.arguments.first(),
            });
            let found = inference.use_of(predicate);
            if let Some(subject) = subject {
                inference.types.unify(&found, &Ty::function(vec![subject.clone()], Ty::bool()));
            }
        }
        inference.in_check = was_in_check;
    }

    fn call(&self, types: &mut Unifier, operation: &Ty) -> Call {
        let parameters: Vec<Ty> = (0..self.arity).map(|_| types.fresh()).collect();
        let result = types.fresh();
        let action = || Ty::con("Prelude.IO", vec![result.clone()]);
        let returned = if self.after_io { action() } else { result.clone() };
        types.unify(operation, &Ty::function(parameters.clone(), returned));
        let has_observer = self.contract(Role::Observe).is_some();
        let observed = if has_observer { types.fresh() } else { result.clone() };
        Call { parameters, contract_arity: self.contract_arity, result, observed }
    }

    fn mismatch_error(
        &self,
        operation: &Definition,
        own: Option<&Ty>,
        contract: &Contract,
    ) -> Diagnostic {
        let Contract { role, definition, ty } = contract;
        let mut error = ill_typed(definition.name, *role, operation.name, definition.span());
        if let Some(ty) = ty {
            error = error.with_label(format!("its type is `{ty}`"));
        }
        let Some(own) = own else { return error };
        let (parameters, result) = own.split(self.arity);
        let result = if self.after_io { result.io_result().unwrap_or(result) } else { result };
        let call = Call {
            parameters: parameters.into_iter().cloned().collect(),
            contract_arity: self.contract_arity,
            result: result.clone(),
            observed: Ty::unknown("_"),
        };
        let expected = call.expected_type(*role);
        error
            .with_related(operation.span(), format!("`{}` has the type `{own}`", operation.name))
            .with_hint(format!("{}: `{} :: {expected}`", expectation(*role), definition.name))
    }

    /// If `mismatched` fails only because another contract takes more arguments: that other.
    fn longer_contract(
        &self,
        operation: &Definition,
        mismatched: &Contract,
        contracts: &[Contract],
    ) -> Option<(Span, String)> {
        mismatched
            .arity(self.arity)
            .filter(|own| (operation.rule_arity()..self.arity).contains(own))?;
        let longer = contracts.iter().find(|it| it.arity(self.arity) == Some(self.arity))?;
        let label = "this takes more of the arguments, and all contracts must take the same";
        Some((longer.definition.span(), label.into()))
    }

    fn incomparable_error(&self, program: &Program, operation: &Definition) -> Option<Diagnostic> {
        let spec = program.definition(self.contract(Role::Spec)?)?;
        let ty =
            self.observed_type.as_ref().filter(|ty| ty.io_result().is_some() || ty.arity() > 0)?;
        let message = format!(
            "`{}` cannot be compared with `{}`: there is no equality on `{ty}`",
            spec.name, operation.name
        );
        let hint = match ty.io_result() {
            Some(_) => "let the specification compute what the action returns, without `IO`",
            None => "give the other contracts all the arguments, or add a `'post'observe`",
        };
        Some(Diagnostic::error(message, spec.span()).with_hint(hint))
    }
}

/// Rules with more parameters than their type are reported as such, or a contract would be blamed.
fn require_room_for_parameters(operation: &Definition, ty: &Ty) -> Result<(), Diagnostic> {
    let (parameters, result) = ty.split(usize::MAX);
    if operation.rule_arity() <= parameters.len() || result.is_open() {
        return Ok(());
    }
    let message = format!("the rules of `{}` have more parameters than its type", operation.name);
    let label =
        format!("this rule has {}, and `{ty}` has {}", operation.rule_arity(), parameters.len());
    Err(Diagnostic::error(message, operation.span()).with_label(label))
}

/// The error for a contract whose type does not go with its operation's.
pub(crate) fn ill_typed(contract: &str, role: Role, operation: &str, span: Span) -> Diagnostic {
    let (article, noun) = (if role == Role::Observe { "an" } else { "a" }, role.noun());
    let message =
        format!("`{contract}` does not have the type of {article} {noun} of `{operation}`");
    Diagnostic::error(message, span).with_hint(expectation(role))
}

fn expectation(role: Role) -> &'static str {
    match role {
        Role::Pre => "a precondition takes the arguments and returns `Bool`",
        Role::Post => "a postcondition takes the arguments, then the result, and returns `Bool`",
        Role::Spec => "a specification has the type of its operation",
        Role::Observe => "an observer takes the result",
    }
}

impl Call {
    fn expected_type(&self, role: Role) -> Ty {
        let parameters = self.parameters.iter().take(self.contract_arity).cloned().collect();
        let result = self.result.clone();
        match role {
            Role::Pre => Ty::function(parameters, Ty::bool()),
            Role::Post => Ty::function(parameters, Ty::function(vec![result], Ty::bool())),
            Role::Spec => Ty::function(parameters, result),
            Role::Observe => Ty::function(vec![result], self.observed.clone()),
        }
    }
}

/// The arity of the wrapper: the most arguments that a contract takes, but at least those of the
/// rules and at most those of the type. A contract outside these bounds then gets a type error.
fn arity(operation: &Definition, own: Option<&Ty>, contracts: &[Contract]) -> usize {
    let typed = own.map_or(0, Ty::arity);
    let of_conditions = contracts.iter().filter_map(|contract| contract.arity(typed)).max();
    let of_spec = || {
        let find = |role| contracts.iter().find(|contract| contract.role == role);
        let spec = find(Role::Spec).map_or(0, |spec| spec.parameters());
        // An observer can take a function for the result.
        let observed =
            find(Role::Observe).and_then(|o| Some(o.ty.as_ref()?.split(1).0.first()?.arity()));
        typed.max(spec).saturating_sub(observed.unwrap_or(0))
    };
    let most = match own {
        Some(ty) if !ty.split(usize::MAX).1.is_open() => typed,
        _ => usize::MAX,
    };
    of_conditions.unwrap_or_else(of_spec).min(most).max(operation.rule_arity())
}

impl Contract<'_, '_> {
    /// How many parameters it has at least.
    fn parameters(&self) -> usize {
        self.ty.as_ref().map_or(0, Ty::arity).max(self.definition.rule_arity())
    }

    /// How many of the operation's arguments a pre- or postcondition takes.
    fn arity(&self, of_operation: usize) -> Option<usize> {
        let for_result = match self.role {
            Role::Pre => 0,
            Role::Post => 1,
            Role::Spec | Role::Observe => return None,
        };
        let least = self.parameters().saturating_sub(for_result);
        let is_exact = self.ty.as_ref().is_some_and(|ty| !ty.split(usize::MAX).1.is_open());
        // If it ends in an unknown function, it may take more: by convention, all there are.
        Some(if is_exact { least } else { least.max(of_operation) })
    }

    fn is_about_io_result(&self, arity: usize) -> bool {
        let position = if self.role == Role::Observe { 0 } else { arity };
        let is_action = |ty: &Ty| ty.io_result().is_some();
        match self.role {
            Role::Pre => false,
            Role::Spec => !self.ty.as_ref().is_some_and(|ty| is_action(ty.split(arity).1)),
            Role::Post | Role::Observe => {
                match self
                    .ty
                    .as_ref()
                    .and_then(|ty| ty.split(position + 1).0.get(position).copied())
                {
                    Some(ty) if ty.constructor().is_some() => !is_action(ty),
                    _ => self.definition.uses_parameter(position),
                }
            }
        }
    }
}
