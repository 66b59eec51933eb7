//! Decides what to generate: which operations get a check or a default rule, with how many
//! arguments, what their signatures must gain, and which calls go to a copy with fewer checks.

mod attachment;
mod call_graph;
mod comparison;
mod constraints;
mod copies;
mod discover;
mod ineffective;
mod invariants;
mod misplaced;
mod typing;

use crate::analysis::{Program, Ty};
use crate::diagnostic::{Diagnostic, Severity};
use crate::names::{Condition, Role};
use crate::request::Request;
pub(crate) use comparison::Comparison;
pub(crate) use copies::{OperationCopy, Redirection};
pub(crate) use ineffective::unchecked_contracts;
pub(crate) use invariants::{InvariantUse, Step, declares_invariant};
pub(crate) use typing::ill_typed;

#[derive(Default)]
pub(crate) struct Plan<'a> {
    pub(crate) checks: Vec<Check<'a>>,
    pub(crate) searches: Vec<Search<'a>>,
    pub(crate) copies: Vec<OperationCopy<'a>>,
    /// The calls in the user's own text that go to another function than they name.
    pub(crate) redirections: Vec<Redirection<'a>>,
    /// Warnings and notes.
    pub(crate) remarks: Vec<Diagnostic>,
}

/// An operation with contracts or invariants.
#[derive(Clone)]
pub(crate) struct Check<'a> {
    pub(crate) operation: &'a str,
    pub(crate) contracts: Vec<(Role, &'a str)>,
    pub(crate) invariants: Vec<InvariantUse<'a>>,
    /// The number of arguments of the wrapper.
    pub(crate) arity: usize,
    /// How many of them the contracts take. An invariant may need more than a precondition does.
    pub(crate) contract_arity: usize,
    /// The operation is an IO action, and its postcondition is about what that returns.
    pub(crate) after_io: bool,
    /// How the result is held against the specification, if there is one.
    pub(crate) comparison: Comparison,
    /// As many as are known.
    pub(crate) parameter_types: Vec<Ty>,
    /// Of the result as it is compared and shown, which is through the observer if there is one.
    pub(crate) observed_type: Option<Ty>,
}

/// An operation with a default rule or a `DET` type.
#[derive(Clone)]
pub(crate) struct Search<'a> {
    pub(crate) operation: &'a str,
    pub(crate) default_rule: Option<&'a str>,
    pub(crate) det_arity: Option<usize>,
}

impl<'a> Plan<'a> {
    /// Also records in `program` the preconditions and the constraints that we add.
    pub(crate) fn new(
        program: &mut Program<'a>,
        request: &Request,
    ) -> Result<Plan<'a>, Vec<Diagnostic>> {
        let options = &request.options;
        let mut plan = Plan::default();

        // 1. What is attached to which operation, and does it fit?
        let mut found = plan.discover(program, options);
        found.extend(misplaced::find(program, options));
        found.extend(plan.checks.iter_mut().filter_map(|check| check.find_types(program).err()));
        let mut predicates = Vec::new();
        if options.contracts {
            let invariants = invariants::declared(program, &mut found);
            plan.add_invariants(program, &invariants, &mut found);
            predicates.extend(invariants.iter().map(|invariant| invariant.predicate));
            found.extend(ineffective::warnings(program));
        }
        let (mut errors, remarks): (Vec<_>, Vec<_>) =
            found.into_iter().partition(|it| it.severity == Severity::Error);
        if !errors.is_empty() {
            errors.sort_by_key(|error| error.span);
            return Err(errors);
        }
        plan.remarks.extend(remarks);

        // 2. What do the checks need?
        for check in &mut plan.checks {
            check.comparison = Comparison::choose(check, program, request.has_set_functions);
            if check.has(Condition::Pre)
                && let Some(value) = program.values.get_mut(check.operation)
            {
                value.precondition = Some(check.arity);
            }
        }
        plan.remarks.extend(constraints::add_missing(program, &plan.checks));

        // 3. Which calls must do without some of them?
        for (operation, copy) in plan.redirect_calls(program, &predicates, options) {
            if let Some(value) = program.values.get_mut(operation) {
                value.inner_copy = Some(copy);
            }
        }
        Ok(plan)
    }

    pub(crate) fn check(&self, operation: &str) -> Option<&Check<'a>> {
        self.checks.iter().find(|check| check.operation == operation)
    }

    pub(crate) fn search(&self, operation: &str) -> Option<&Search<'a>> {
        self.searches.iter().find(|search| search.operation == operation)
    }
}

impl<'a> Check<'a> {
    fn new(operation: &'a str) -> Check<'a> {
        Check {
            operation,
            contracts: Vec::new(),
            invariants: Vec::new(),
            arity: 0,
            contract_arity: 0,
            after_io: false,
            comparison: Comparison::Equal,
            parameter_types: Vec::new(),
            observed_type: None,
        }
    }

    pub(crate) fn contract(&self, role: Role) -> Option<&'a str> {
        self.contracts.iter().find(|(other, _)| *other == role).map(|(_, name)| *name)
    }

    /// The contracts that testing `condition` calls.
    pub(crate) fn contracts_of(&self, condition: Condition) -> impl Iterator<Item = &'a str> {
        let own = self.contracts.iter().filter(move |(role, _)| role.condition() == condition);
        own.map(|(_, name)| *name)
    }

    pub(crate) fn invariants_of(
        &self,
        condition: Condition,
    ) -> impl Iterator<Item = &InvariantUse<'a>> {
        self.invariants.iter().filter(move |it| it.condition() == condition)
    }

    pub(crate) fn has(&self, condition: Condition) -> bool {
        self.contracts_of(condition).next().is_some()
            || self.invariants_of(condition).next().is_some()
    }
}
