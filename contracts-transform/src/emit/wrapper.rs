//! The check around an operation: the precondition, the body to head normal form, the
//! postcondition. `shape` recognises what the front end makes of it.

use super::{Blame, Declaration, Emitter, call, nested_pairs, string_literal, variables};
use crate::meaning::Definition;
use crate::names::{self, Condition, Role};
use crate::plan::{Check, Plan};
use crate::syntax::TokenId;

pub(super) const RESULT: &str = "x'r";

impl<'a> Emitter<'_, 'a> {
    pub(super) fn wrapper(&mut self, check: &Check<'a>, plan: &Plan<'a>) {
        let program = self.program;
        let Some(operation) = program.definition(check.operation) else { return };
        let body = names::body_name(operation.name);
        match plan.searches.iter().find(|search| search.operation == operation.name) {
            Some(_) => self.copy_fixity(operation, &body),
            None => self.rename_rules(operation, &body),
        }
        if self.request.options.top_level_only {
            self.uncheck_recursive_calls(operation, &body);
        }
        self.copy_signature(operation, &body);
        self.appended.push(self.check(check, operation, &body));
    }

    fn uncheck_recursive_calls(&mut self, operation: &Definition<'a>, body: &str) {
        let program = self.program;
        let default = program.definition(&names::default_name(operation.name));
        let default = default.filter(|_| self.request.options.default_rules);
        for caller in [operation].into_iter().chain(default) {
            let is_recursive = |token: &TokenId| {
                program.definition_at(caller.unit, *token).is_some_and(|d| d.name == operation.name)
            };
            for token in caller.globals().filter(is_recursive) {
                self.edits(caller.unit).rename(caller.unit, token, body);
            }
        }
    }

    /// One line for each use of a contract, so that a type error tells which it is.
    fn check(&self, check: &Check<'a>, operation: &Definition<'a>, body: &str) -> Declaration {
        let blame = |roles: &[Role]| self.blame(check, operation, roles);
        let arguments = variables('x', check.arity);
        let head = format!("{} =", call(&operation.prefix_name(), &arguments));
        let mut lines = vec![(head, blame(&Role::ALL))];
        let checked_body = self.postcondition(check, operation, call(body, &arguments));
        let Some(pre) = check.contract(Role::Pre) else { return [lines, checked_body].concat() };
        lines.push((format!("if {} then", self.holds(pre, &arguments)), blame(&[Role::Pre])));
        lines.extend(checked_body.into_iter().map(|(line, blame)| (format!("  {line}"), blame)));
        let report = self.violation(Condition::Pre, check, operation);
        lines.push((format!("else {report}"), blame(&[Role::Pre])));
        lines
    }

    /// `body` with the tests of its result, if there are any.
    fn postcondition(
        &self,
        check: &Check<'a>,
        operation: &Definition<'a>,
        body: String,
    ) -> Declaration {
        let blame = |roles: &[Role]| self.blame(check, operation, roles);
        let tests = self.result_tests(check, &variables('x', check.arity));
        if tests.is_empty() {
            return vec![(body, blame(&[Role::Pre]))];
        }
        let (p, whole) = (self.prelude(), blame(&[Role::Post, Role::Spec]));
        let (binding, value) = match check.after_io {
            false => (format!("let {RESULT} = {body} in"), RESULT.into()),
            true => (format!("{body} {p}.>>= \\{RESULT} ->"), format!("{p}.return {RESULT}")),
        };
        let mut lines = vec![(format!("({binding} {p}.seq {RESULT}"), whole.clone())];
        for (index, (role, test)) in tests.into_iter().enumerate() {
            let lead = if index == 0 { "(if".into() } else { format!(" {p}.&&") };
            lines.push((format!("  {lead} {test}"), blame(&[role])));
        }
        lines.push((format!("   then {value}"), whole));
        let report = self.violation(Condition::Post, check, operation);
        lines
            .push((format!("   else {report}))"), blame(&[Role::Observe, Role::Post, Role::Spec])));
        lines
    }

    /// The operation's contract for the first of `roles` that has one.
    fn blame(&self, check: &Check<'a>, operation: &Definition, roles: &[Role]) -> Option<Blame> {
        roles.iter().find_map(|&role| {
            let contract = self.program.definition(check.contract(role)?)?;
            Some(Blame::new(operation, contract, Some(role)))
        })
    }

    fn holds(&self, contract: &str, arguments: &[String]) -> String {
        if !self.request.options.encapsulate {
            return call(contract, arguments);
        }
        let (p, s) = (self.prelude(), self.set_functions());
        let values = self.set_of('y', arguments, |inner| call(contract, inner));
        format!("{p}.not ({s}.valueOf {p}.False ({values}))")
    }

    fn result_tests(&self, check: &Check<'a>, arguments: &[String]) -> Vec<(Role, String)> {
        let mut tests = Vec::new();
        if let Some(post) = check.contract(Role::Post) {
            tests.push((Role::Post, self.holds(post, &[arguments, &[RESULT.into()]].concat())));
        }
        if let Some(spec) = check.contract(Role::Spec) {
            let expected = |arguments: &[String]| match check.contract(Role::Observe) {
                Some(observer) => format!("{observer} ({})", call(spec, arguments)),
                None => call(spec, arguments),
            };
            let is_deterministic = |role| {
                let value = check.contract(role).and_then(|name| self.program.values.get(name));
                value.is_none_or(|value| value.deterministic)
            };
            let found = observed_result(check);
            let test = if is_deterministic(Role::Spec) && is_deterministic(Role::Observe) {
                format!("{found} {}.== {}", self.prelude(), expected(arguments))
            } else {
                format!(
                    "{}.valueOf {found} ({})",
                    self.set_functions(),
                    self.set_of('y', arguments, expected)
                )
            };
            tests.push((Role::Spec, test));
        }
        tests
    }

    fn violation(
        &self,
        condition: Condition,
        check: &Check<'a>,
        operation: &Definition<'a>,
    ) -> String {
        let module = self.program.module;
        let line = operation.unit.span(operation.first_mention).line;
        let message =
            string_literal(&names::violation_message(condition, operation.name, module, line));
        let mut values = variables('x', check.arity);
        if condition == Condition::Post {
            values.push(observed_result(check));
        }
        let shown = self.shown(condition, check);
        format!("{} {message} {} {shown}", names::violated_name(module), nested_pairs(&values))
    }
}

pub(super) fn observed_result(check: &Check) -> String {
    check.contract(Role::Observe).map_or(RESULT.into(), |observer| format!("({observer} {RESULT})"))
}
