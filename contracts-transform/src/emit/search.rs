//! Default rules and `DET`, on set functions.
//!
//! For a default rule, each result `e` of the user's rules becomes `[e]`. A rule then applies
//! exactly if the call reaches a list, which can be tested without evaluating `e`, and without a
//! second copy of the rules.

use super::{Blame, Emitter, call, nested_pairs, variables};
use crate::names;
use crate::plan::{Plan, Search};

/// The most arguments that a set function takes.
const MAX_SET_ARITY: usize = 7;

impl<'a> Emitter<'_, 'a> {
    pub(super) fn search(&mut self, search: &Search<'a>, plan: &Plan<'a>) {
        let Some(operation) = self.program.definition(search.operation) else { return };
        let default = search.default_rule.and_then(|name| self.program.definition(name));
        let rules = names::rules_name(operation.name);
        let is_checked = plan.checks.iter().any(|check| check.operation == operation.name);
        let name =
            if is_checked { names::body_name(operation.name) } else { operation.prefix_name() };
        self.rename_rules(operation, &rules);
        match default {
            None => self.copy_signature(operation, &rules),
            Some(default) => {
                self.copy_signature_boxed(operation, &rules);
                for (_, result) in operation.rules.iter().flat_map(|(_, rule)| &rule.rhs.results) {
                    self.edits(operation.unit).wrap(result.extent, "[", "]");
                }
                if default.signature.is_none()
                    && !plan.checks.iter().any(|c| c.operation == default.name)
                {
                    self.copy_signature(operation, default.name);
                }
            }
        }
        let matched = operation.rule_arity();
        let all_values = |arguments: &[String]| {
            let Some(default) = default else { return call(&rules, arguments) };
            let (p, s) = (self.prelude(), self.set_functions());
            let (matched, further) = arguments.split_at(matched);
            let applicable =
                self.set_of('z', matched, |z| format!("{p}.null ({})", call(&rules, z)));
            let (standard, otherwise) = (call(&rules, matched), call(default.name, matched));
            let either = format!(
                "{p}.head ({standard}) {p}.? (if {s}.isEmpty ({applicable}) then {otherwise} else {p}.failed)"
            );
            if further.is_empty() { either } else { call(&format!("({either})"), further) }
        };
        let arguments = variables('x', search.det_arity.unwrap_or(0).max(matched));
        let body = match search.det_arity {
            None => all_values(&arguments),
            Some(_) => format!(
                "{}.selectValue ({})",
                self.set_functions(),
                self.set_of('y', &arguments, all_values)
            ),
        };
        let blamed = default.unwrap_or(operation);
        let blame = Blame {
            operation: operation.name.into(),
            name: blamed.name.into(),
            role: None,
            span: blamed.span(),
        };
        self.appended.push(vec![(format!("{} = {body}", call(&name, &arguments)), Some(blame))]);
    }

    /// The set of values of `body`, apart from the choices in `arguments`. `body` gets new
    /// variables that start with `letter` in their place.
    pub(super) fn set_of(
        &self,
        letter: char,
        arguments: &[String],
        body: impl FnOnce(&[String]) -> String,
    ) -> String {
        let s = self.set_functions();
        let inner = variables(letter, arguments.len());
        let body = body(&inner);
        match arguments.len() {
            0 => format!("{s}.set1 (\\_ -> {body}) ()"),
            count @ 1..=MAX_SET_ARITY => {
                call(&format!("{s}.set{count} (\\{} -> {body})", inner.join(" ")), arguments)
            }
            _ => format!(
                "{s}.set1 (\\{} -> {body}) {}",
                nested_pairs(&inner),
                nested_pairs(arguments)
            ),
        }
    }
}
