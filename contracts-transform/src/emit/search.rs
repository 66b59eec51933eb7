//! Default rules and `DET`, on set functions.
//!
//! For a default rule, each result `e` of the user's rules becomes `[e]`. A rule then applies
//! exactly if the call reaches a list, which can be tested without evaluating `e`, and without a
//! second copy of the rules.

use super::{Blame, Emitter, Version, call, nested_pairs, variables};
use crate::analysis::Definition;
use crate::names;
use crate::plan::Search;

/// The most arguments that a set function takes.
const MAX_SET_ARITY: usize = 7;

impl<'a> Emitter<'_, 'a> {
    pub(super) fn search(&mut self, version: &Version<'_, 'a>, search: &Search<'a>) {
        let operation = version.operation;
        let default = search.default_rule.and_then(|name| self.program.definition(name));
        let rules = names::rules_name(version.name);
        self.rename_rules(operation, &rules);
        self.record_generated(operation, &rules);
        match default {
            None => self.copy_signature(operation, &rules),
            Some(default) => {
                self.box_results(operation, &rules);
                let is_checked = names::Role::ALL.iter().any(|&role| {
                    self.program.definition(&names::contract_name(default.name, role)).is_some()
                });
                if default.signature.is_none() && !is_checked && self.layer.is_none() {
                    self.copy_signature(operation, default.name);
                }
            }
        }
        let arguments = variables('x', search.det_arity.unwrap_or(0).max(operation.rule_arity()));
        let all_values = |arguments: &[String]| match version.default_rule {
            Some(default) => self.rules_or_default(operation, &rules, default, arguments),
            None => call(&rules, arguments),
        };
        let body = match search.det_arity {
            None => all_values(&arguments),
            Some(_) => {
                let values = self.set_of('y', &arguments, all_values);
                format!("{}.selectValue ({values})", self.set_functions())
            }
        };
        let name = match version.check {
            Some(_) => names::body_name(version.name),
            None => version.prefix_name(),
        };
        let blame = Blame::new(operation, default.unwrap_or(operation), None);
        self.appended.push(vec![(format!("{} = {body}", call(&name, &arguments)), Some(blame))]);
    }

    fn box_results(&mut self, operation: &Definition<'a>, rules: &str) {
        self.copy_signature_boxed(operation, rules);
        for (_, result) in operation.rules.iter().flat_map(|(_, rule)| &rule.rhs.results) {
            self.edits(operation.unit).wrap(result.extent, "[", "]");
        }
    }

    /// The results of the boxed rules, and those of `default` if none of them applies.
    fn rules_or_default(
        &self,
        operation: &Definition,
        rules: &str,
        default: &str,
        arguments: &[String],
    ) -> String {
        let (p, s) = (self.prelude(), self.set_functions());
        let (matched, further) = arguments.split_at(operation.rule_arity());
        let applicable = self.set_of('z', matched, |z| format!("{p}.null ({})", call(rules, z)));
        let (standard, otherwise) = (call(rules, matched), call(default, matched));
        let guarded = format!("if {s}.isEmpty ({applicable}) then {otherwise} else {p}.failed");
        let either = format!("{p}.head ({standard}) {p}.? ({guarded})");
        if further.is_empty() { either } else { call(&format!("({either})"), further) }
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
