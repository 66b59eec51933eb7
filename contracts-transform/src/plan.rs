//! Decides what to generate: which operations get a check or a default rule, with how many
//! arguments, and what their signatures must gain.

mod attachment;
mod constraints;
mod discover;
mod fit;
mod idle;
mod misplaced;

use crate::diagnostic::{Diagnostic, Severity};
use crate::meaning::{Program, Ty};
use crate::names::Role;
use crate::options::Options;
pub(crate) use fit::ill_typed;
pub(crate) use idle::unchecked_contracts;

pub(crate) struct Plan<'a> {
    pub(crate) checks: Vec<Check<'a>>,
    pub(crate) searches: Vec<Search<'a>>,
    /// Warnings and notes.
    pub(crate) remarks: Vec<Diagnostic>,
}

/// An operation with contracts.
pub(crate) struct Check<'a> {
    pub(crate) operation: &'a str,
    pub(crate) contracts: Vec<(Role, &'a str)>,
    /// The number of arguments of the contracts, and so of the wrapper.
    pub(crate) arity: usize,
    /// The operation is an IO action, and its postcondition is about what that returns.
    pub(crate) after_io: bool,
    /// As many as are known.
    pub(crate) parameter_types: Vec<Ty>,
    /// Of the result as it is compared and shown, which is through the observer if there is one.
    pub(crate) observed_type: Option<Ty>,
}

/// An operation with a default rule or a `DET` type.
pub(crate) struct Search<'a> {
    pub(crate) operation: &'a str,
    pub(crate) default_rule: Option<&'a str>,
    pub(crate) det_arity: Option<usize>,
}

impl<'a> Plan<'a> {
    /// Also records in `program` the preconditions and the constraints that we add.
    pub(crate) fn new(
        program: &mut Program<'a>,
        options: &Options,
    ) -> Result<Plan<'a>, Vec<Diagnostic>> {
        let mut plan = Plan { checks: Vec::new(), searches: Vec::new(), remarks: Vec::new() };
        let mut errors = plan.discover(program, options);
        for found in misplaced::find(program, options) {
            let is_error = found.severity == Severity::Error;
            if is_error { errors.push(found) } else { plan.remarks.push(found) }
        }
        errors.extend(plan.checks.iter_mut().filter_map(|check| check.fit(program).err()));
        if !errors.is_empty() {
            errors.sort_by_key(|error| error.span);
            return Err(errors);
        }
        for check in plan.checks.iter().filter(|check| check.contract(Role::Pre).is_some()) {
            if let Some(value) = program.values.get_mut(check.operation) {
                value.precondition = Some(check.arity);
            }
        }
        if options.contracts {
            plan.remarks.extend(idle::misspelt_suffixes(program));
        }
        plan.remarks.extend(constraints::add_missing(program, &plan.checks));
        Ok(plan)
    }

    pub(crate) fn is_checked(&self, operation: &str) -> bool {
        self.checks.iter().any(|check| check.operation == operation)
    }
}

impl<'a> Check<'a> {
    pub(crate) fn contract(&self, role: Role) -> Option<&'a str> {
        self.contracts.iter().find(|(other, _)| *other == role).map(|(_, name)| *name)
    }
}
