//! The check around an operation: the precondition, the body to head normal form, the
//! postcondition. `shape` recognises what the front end makes of it.

use super::{Blame, Declaration, Emitter, call, nested_pairs, string_literal, variables};
use crate::meaning::Definition;
use crate::names::{self, Condition, Role};
use crate::plan::{Check, Plan};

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
            let default = program.definition(&format!("{}'default", names::stem(operation.name)));
            for caller in [operation]
                .into_iter()
                .chain(default.filter(|_| self.request.options.default_rules))
            {
                let is_recursive = |token: &usize| {
                    program
                        .definition_at(caller.unit, *token)
                        .is_some_and(|d| d.name == operation.name)
                };
                for token in caller.globals().filter(is_recursive) {
                    self.edits(caller.unit).rename(caller.unit, token, &body);
                }
            }
        }
        self.copy_signature(operation, &body);
        self.appended.push(self.check(check, operation, &body));
    }

    /// One line for each use of a contract, so that a type error tells which it is.
    fn check(&self, check: &Check<'a>, operation: &Definition<'a>, body: &str) -> Declaration {
        let blame = |role| {
            let contract = self.program.definition(check.contract(role)?)?;
            let (operation, name) = (operation.name.into(), contract.name.into());
            Some(Blame { operation, name, role: Some(role), span: contract.span() })
        };
        let first_of = |roles: &[Role]| roles.iter().find_map(|role| blame(*role));
        let (p, arguments) = (self.prelude(), variables('x', check.arity));
        let body = call(body, &arguments);
        let mut lines = vec![(
            format!("{} =", call(&operation.prefix_name(), &arguments)),
            first_of(&Role::ALL),
        )];
        let pre = check.contract(Role::Pre);
        if let Some(pre) = pre {
            lines.push((format!("if {} then", self.holds(pre, &arguments)), blame(Role::Pre)));
        }
        let tests = self.result_tests(check, &arguments);
        if tests.is_empty() {
            lines.push((format!("  {body}"), blame(Role::Pre)));
        } else {
            let indent = if pre.is_some() { "  " } else { "" };
            let whole = first_of(&[Role::Post, Role::Spec]);
            let (binding, value) = match check.after_io {
                false => (format!("let {RESULT} = {body} in"), RESULT.into()),
                true => (format!("{body} {p}.>>= \\{RESULT} ->"), format!("{p}.return {RESULT}")),
            };
            lines.push((format!("{indent}({binding} {p}.seq {RESULT}"), whole.clone()));
            for (index, (role, test)) in tests.iter().enumerate() {
                let lead = if index == 0 { "(if".into() } else { format!(" {p}.&&") };
                lines.push((format!("{indent}  {lead} {test}"), blame(*role)));
            }
            lines.push((format!("{indent}   then {value}"), whole));
            let report = self.violation(Condition::Post, check, operation);
            lines.push((
                format!("{indent}   else {report}))"),
                first_of(&[Role::Observe, Role::Post, Role::Spec]),
            ));
        }
        if pre.is_some() {
            let report = self.violation(Condition::Pre, check, operation);
            lines.push((format!("else {report}"), blame(Role::Pre)));
        }
        lines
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
