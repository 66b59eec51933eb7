//! Leaves out the checks of [`Request::proved`](crate::Request::proved). This is trusted code.
//!
//! A proved postcondition goes from the wrapper. A call whose precondition is proved goes to a second
//! entry, which is the wrapper without its precondition, or to the rules if that is all it would do.
//!
//! ```text
//! f'pact'body n = … f'pact'proved'M (n - 1) …
//! f x'1 = if f'pre x'1 then REST else VIOLATION
//! f'pact'proved'M x'1 = REST
//! ```
//!
//! The proofs are about the types that the checks give. So where no signature fixes those, what is
//! left out stays in a binding that nothing uses, and that the front end drops after it has typed it.

use rustc_hash::FxHashMap;

use super::wrapper::{Conjunct, RESULT};
use super::{Declaration, Emitter, Version, call, variables};
use crate::analysis::Program;
use crate::names::{self, Condition};
use crate::plan::{Check, Plan};
use crate::request::Request;
use crate::syntax::{DeclKind, TokenId, TokenKind};

/// For each operation of the module, the names that call it and need no precondition checked.
pub(super) fn calls_past_the_precondition<'a>(
    request: &Request,
    program: &Program<'a>,
    plan: &Plan<'a>,
) -> FxHashMap<&'a str, Vec<TokenId>> {
    let mut calls: FxHashMap<&str, Vec<TokenId>> = FxHashMap::default();
    let (Some(proved), unit) = (request.proved, program.units[0]) else { return calls };
    let is_listed = |token: TokenId| proved.calls.contains(&unit.tokens[token].start);
    let is_opening =
        |token: TokenId| matches!(unit.tokens[token].kind, TokenKind::Fixed("(" | "`"));
    let decls = unit.tree.decls.iter().flat_map(|it| [it].into_iter().chain(it.members()));
    let rules = decls.filter(|decl| matches!(decl.kind, DeclKind::Rule(_)));
    for token in rules.flat_map(|rule| unit.globals(rule.extent)) {
        let callee = program.definition_at(unit, token);
        let Some(check) = callee.and_then(|callee| plan.check(callee.name)) else { continue };
        let is_proved =
            is_listed(token) || token > 0 && is_opening(token - 1) && is_listed(token - 1);
        if is_proved || !check.has(Condition::Pre) {
            calls.entry(check.operation).or_default().push(token);
        }
    }
    calls
}

impl<'a> Emitter<'_, 'a> {
    /// The call of the rules, and the conjuncts that its result is still tested by.
    pub(super) fn without_proved_postcondition(
        &self,
        version: &Version,
        rules: String,
        conjuncts: Vec<Conjunct>,
    ) -> (String, Vec<Conjunct>) {
        if !self.has_proved_postcondition(version) {
            return (rules, conjuncts);
        }
        if version.operation.signature.is_some() {
            return (rules, Vec::new());
        }
        let tests: Vec<String> = conjuncts.into_iter().map(|(test, _)| test).collect();
        (
            format!("(let {{ {RESULT} = {rules}; _ = [{}] }} in {RESULT})", tests.join(", ")),
            Vec::new(),
        )
    }

    /// Sends the proved calls past the precondition, to `rest`.
    pub(super) fn redirect_proved_calls(
        &mut self,
        version: &Version<'_, 'a>,
        check: &Check,
        rest: &Declaration,
    ) {
        let operation = version.operation;
        let Some(calls) = self.proved_calls.remove(version.name) else { return };
        let only_calls_the_rules = operation.signature.is_some()
            && (!check.has(Condition::Post) || self.has_proved_postcondition(version))
            && version.search.is_none()
            && operation.rule_arity() == check.arity;
        let entry = if only_calls_the_rules {
            names::body_name(version.name)
        } else if check.has(Condition::Pre) {
            self.second_entry(version, check, rest)
        } else {
            return;
        };
        let edits = self.edits(operation.unit);
        for token in calls {
            // Such a call already goes elsewhere, and its verdict is about that.
            if !edits.is_replaced(token) {
                edits.rename(operation.unit, token, &entry);
            }
        }
    }

    /// Returns its name. That has the module's in it, since importers know nothing of the entry.
    fn second_entry(
        &mut self,
        version: &Version<'_, 'a>,
        check: &Check,
        rest: &Declaration,
    ) -> String {
        let stem = format!("{}'pact'proved", names::stem(version.name));
        let name = names::in_module(&stem, self.program.module);
        self.copy_fixity(version.operation, &name);
        self.copy_signature(version.operation, &name);
        let mut head = format!("{} =", call(&name, &variables('x', check.arity)));
        if version.operation.signature.is_none() {
            head += &format!(" let {{ _ = [{}, {name}] }} in", version.prefix_name());
        }
        self.appended.push([(head, None)].into_iter().chain(rest.iter().cloned()).collect());
        name
    }

    /// A copy has another name, and so keeps its checks.
    fn has_proved_postcondition(&self, version: &Version) -> bool {
        self.request.proved.is_some_and(|proved| proved.postconditions.contains(version.name))
    }
}
