//! The check around an operation: the precondition, the body to head normal form, the
//! postcondition. `shape` recognises what the front end makes of it.
//!
//! ```text
//! f x'1 =
//!   if f'pre x'1 then
//!     (let x'r = f'pact'body x'1 in seq x'r (if f'post x'1 x'r then x'r else VIOLATION))
//!   else VIOLATION
//! ```

use super::{Blame, Declaration, Emitter, Version, call, nested_pairs, string_literal, variables};
use crate::analysis::Definition;
use crate::names::{self, Condition, Role};
use crate::plan::{Check, Comparison};

pub(super) const RESULT: &str = "x'r";

/// An operand of `&&` in a condition, with the definition to blame for an error in it.
pub(super) type Conjunct = (String, Option<Blame>);

impl<'a> Emitter<'_, 'a> {
    pub(super) fn wrapper(&mut self, version: &Version<'_, 'a>, check: &Check<'a>) {
        let (operation, body) = (version.operation, names::body_name(version.name));
        match version.search {
            Some(_) => self.copy_fixity(operation, &body),
            None => self.rename_rules(operation, &body),
        }
        self.copy_signature(operation, &body);
        self.record_generated(operation, &body);
        let [pre, post] =
            [Condition::Pre, Condition::Post].map(|it| self.conjuncts(it, check, operation));
        let arguments = variables('x', check.arity);
        let (rules, post) =
            self.without_proved_postcondition(version, call(&body, &arguments), post);
        let checked_body = self.with_postcondition(rules, post, check, operation);
        self.redirect_proved_calls(version, check, &checked_body);

        // One line for each conjunct, so that a type error tells which it is.
        let blame = |roles: &[Role]| self.blame(check, operation, roles);
        let mut lines =
            vec![(format!("{} =", call(&version.prefix_name(), &arguments)), blame(&Role::ALL))];
        if pre.is_empty() {
            lines.extend(checked_body);
        } else {
            lines.extend(self.conjunction("if", pre, " then"));
            lines.extend(checked_body.into_iter().map(indented));
            let report = self.violation(Condition::Pre, check, operation);
            lines.push((format!("else {report}"), blame(&[Role::Pre])));
        }
        self.appended.push(lines);
    }

    fn with_postcondition(
        &self,
        body: String,
        conjuncts: Vec<Conjunct>,
        check: &Check<'a>,
        operation: &Definition<'a>,
    ) -> Declaration {
        let blame = |roles: &[Role]| self.blame(check, operation, roles);
        if conjuncts.is_empty() {
            return vec![(body, blame(&[Role::Pre]))];
        }
        let (p, whole) = (self.prelude(), blame(&[Role::Post, Role::Spec]));
        let (binding, value) = match check.after_io {
            false => (format!("let {RESULT} = {body} in"), RESULT.into()),
            true => (format!("{body} {p}.>>= \\{RESULT} ->"), format!("{p}.return {RESULT}")),
        };
        let mut lines = vec![(format!("({binding} {p}.seq {RESULT}"), whole.clone())];
        lines.extend(self.conjunction("(if", conjuncts, "").into_iter().map(indented));
        lines.push((format!("   then {value}"), whole));
        let report = self.violation(Condition::Post, check, operation);
        lines
            .push((format!("   else {report}))"), blame(&[Role::Observe, Role::Post, Role::Spec])));
        lines
    }

    fn conjunction(
        &self,
        opening: &str,
        mut conjuncts: Vec<Conjunct>,
        closing: &str,
    ) -> Declaration {
        for (index, (text, _)) in conjuncts.iter_mut().enumerate() {
            let lead = if index == 0 { opening.into() } else { format!(" {}.&&", self.prelude()) };
            *text = format!("{lead} {text}");
        }
        conjuncts.last_mut().into_iter().for_each(|(text, _)| text.push_str(closing));
        conjuncts
    }

    /// The invariants come first, so that a contract can rely on them.
    fn conjuncts(
        &mut self,
        condition: Condition,
        check: &Check<'a>,
        operation: &Definition<'a>,
    ) -> Vec<Conjunct> {
        let mut conjuncts = self.invariant_conjuncts(condition, check, operation);
        let arguments = variables('x', check.contract_arity);
        for &(role, name) in
            check.contracts.iter().filter(|(role, _)| role.condition() == condition)
        {
            let test = match role {
                Role::Pre => self.holds(&arguments, |values| call(name, values)),
                Role::Post => self.holds(&[&arguments[..], &[RESULT.into()]].concat(), |values| {
                    call(name, values)
                }),
                Role::Spec => self.agrees(check, name, &arguments),
                Role::Observe => continue,
            };
            conjuncts.push((test, self.blame(check, operation, &[role])));
        }
        conjuncts
    }

    /// The operation's contract for the first of `roles` that has one.
    fn blame(&self, check: &Check<'a>, operation: &Definition, roles: &[Role]) -> Option<Blame> {
        roles.iter().find_map(|&role| {
            let contract = self.program.definition(check.contract(role)?)?;
            Some(Blame::new(operation, contract, Some(role)))
        })
    }

    /// `test` of `values`, inside a set function if the option `-e` asks for that.
    pub(super) fn holds(
        &self,
        values: &[String],
        test: impl FnOnce(&[String]) -> String,
    ) -> String {
        if !self.request.options.encapsulate {
            return test(values);
        }
        let (p, s) = (self.prelude(), self.set_functions());
        format!("{p}.not ({s}.valueOf {p}.False ({}))", self.set_of('y', values, test))
    }

    /// The test of the result against the specification.
    fn agrees(&self, check: &Check<'a>, spec: &str, arguments: &[String]) -> String {
        let (p, found) = (self.prelude(), observed_result(check));
        let expected = |arguments: &[String]| match check.contract(Role::Observe) {
            Some(observer) => format!("{observer} ({})", call(spec, arguments)),
            None => call(spec, arguments),
        };
        let equal = format!("{found} {p}.== {}", expected(arguments));
        let some = |relation: &str| {
            let values = [arguments, std::slice::from_ref(&found)].concat();
            let witnesses = self.set_of('y', &values, |inner| {
                let (arguments, found) = inner.split_at(arguments.len());
                format!("({} {p}.{relation} {}) {p}.&> ()", found[0], expected(arguments))
            });
            format!("{p}.not ({}.isEmpty ({witnesses}))", self.set_functions())
        };
        match check.comparison {
            Comparison::Equal => equal,
            Comparison::EqualOrSome => format!("({equal} {p}.|| {})", some("==")),
            Comparison::Member => {
                let values = self.set_of('y', arguments, expected);
                format!("{}.valueOf {found} ({values})", self.set_functions())
            }
            Comparison::SomeEqual => some("=="),
            Comparison::SomeUnifies => some("=:="),
        }
    }

    fn violation(
        &self,
        condition: Condition,
        check: &Check<'a>,
        operation: &Definition<'a>,
    ) -> String {
        let module = self.program.module;
        let line = operation.unit.span(operation.first_mention).line;
        let name = names::written_name(operation.name);
        let message = string_literal(&names::violation_message(condition, &name, module, line));
        let mut values = variables('x', check.arity);
        if condition == Condition::Post {
            values.push(observed_result(check));
        }
        let shown = self.shown(condition, check);
        format!("{} {message} {} {shown}", names::violated_name(module), nested_pairs(&values))
    }
}

fn indented((line, blame): Conjunct) -> Conjunct {
    (format!("  {line}"), blame)
}

pub(super) fn observed_result(check: &Check) -> String {
    check.contract(Role::Observe).map_or(RESULT.into(), |observer| format!("({observer} {RESULT})"))
}
