//! What an operation's contracts say of the arguments and the result of one call.
//!
//! ```text
//! token'post s (t, rest) = t ++ rest == s && all isAlpha t
//! ```
//!
//! says `[c] ++ cs == c : cs` and `all isAlpha [c]` of `c : cs` and `([c], cs)`. Of the result
//! `token cs`, which is no pair as it stands, it says the same in `t` and `rest`, which a `let` defines.

use contract_conventions::names::{Condition, Role};
use contract_conventions::outline::{Check, Expr, Form};
use flatcurry_parse::{Fixity, Label, QName, Text};
use rustc_hash::FxHashMap;

use crate::source::Source;
use crate::syntax::{
    Matches, Rule, binding, conjuncts, matches, substituted, variable_id, without_as_patterns,
};

pub(super) struct Conjunct {
    pub(super) expr: Expr,
    /// All those in the contract's text for it.
    pub(super) labels: Vec<Label>,
}

pub(super) struct Contracts<'a> {
    source: &'a Source<'a>,
    /// Those of the goal, and what the conjuncts so far need defined.
    pub(super) bindings: Vec<Expr>,
    /// How many sets of variables have been made. The source's own are the first.
    generations: u64,
}

impl<'a> Contracts<'a> {
    pub(super) fn new(source: &'a Source<'a>, bindings: Vec<Expr>) -> Contracts<'a> {
        Contracts { source, bindings, generations: 1 }
    }

    pub(super) fn fresh_variable(&mut self, name: Option<&str>) -> Expr {
        Expr::variable(name, self.next_generation() + u64::from(u32::MAX))
    }

    /// The pattern or the variable that a binding has for `value`, and else `value`.
    pub(super) fn alias(&self, value: &Expr) -> Expr {
        let rules = self.bindings.iter().filter_map(Rule::of);
        let mut values = rules.filter(|it| it.local_function().is_none());
        let found = values.find(|it| it.unguarded_result() == Some(value));
        without_as_patterns(found.map_or(value, |it| it.left))
    }

    fn next_generation(&mut self) -> u64 {
        self.generations += 1;
        self.generations << u32::BITS
    }

    /// Those of the postcondition if there is a `result`, and else those of the precondition.
    pub(super) fn conjuncts(
        &mut self,
        operation: QName,
        args: &[Expr],
        result: Option<&Expr>,
    ) -> Vec<Conjunct> {
        let Some(check) = self.source.check(operation).filter(|it| it.arity <= args.len()) else {
            return Vec::new();
        };
        let mut found = Vec::new();
        for invariant in
            check.invariants.iter().filter(|it| it.argument.is_none() == result.is_some())
        {
            let value = invariant.argument.map_or(result, |index| args.get(index));
            let generation = self.next_generation();
            let values =
                variable_id(&invariant.subject).map(|it| it + generation).zip(value.cloned());
            let test = renewed(&invariant.test, generation);
            let labels = invariant.test.label.into_iter().collect();
            found
                .push(Conjunct { expr: substituted(&test, &values.into_iter().collect()), labels });
        }
        let args = &args[..check.contract_arity.min(args.len())];
        let condition = if result.is_some() { Condition::Post } else { Condition::Pre };
        for (role, name) in check.contracts.iter().filter(|it| it.0.condition() == condition) {
            let contract = QName::new(&operation.module, name);
            match (role, result) {
                (Role::Spec, Some(result)) => {
                    found.push(self.agreement(check, contract, args, result))
                }
                (Role::Observe, _) => {}
                _ => found.extend(
                    self.test(contract, &Vec::from_iter(args.iter().chain(result).cloned())),
                ),
            }
        }
        found
    }

    fn test(&mut self, contract: QName, args: &[Expr]) -> Vec<Conjunct> {
        let labels = |expr: &Expr| Vec::from_iter(expr.descendants().filter_map(|it| it.label));
        let Some(Unfolded { body, values, further }) = self.unfolded(contract, args) else {
            let rules = self.source.written(contract).into_iter().flat_map(|it| &it.outline.rules);
            let expr = Expr::name(contract).applied_to(args.to_vec());
            return vec![Conjunct { expr, labels: rules.flat_map(labels).collect() }];
        };
        let parts = if further.is_empty() { conjuncts(&body) } else { vec![&body] };
        let conjunct = |part: &Expr| Conjunct {
            expr: substituted(part, &values).applied_to(further.clone()),
            labels: labels(part),
        };
        parts.into_iter().map(conjunct).collect()
    }

    fn agreement(&mut self, check: &Check, spec: QName, args: &[Expr], result: &Expr) -> Conjunct {
        let expected = match self.unfolded(spec, args) {
            Some(it) => substituted(&it.body, &it.values).applied_to(it.further),
            None => Expr::name(spec).applied_to(args.to_vec()),
        };
        let observer = check.contracts.iter().find(|it| it.0 == Role::Observe);
        let [found, expected] = [result.clone(), expected].map(|value| match observer {
            Some((_, name)) => Expr::name(QName::new(&spec.module, name)).applied_to([value]),
            None => value,
        });
        let expr = if check.spec_has_choices {
            let parts = [("", Text::APPLICATION, found), (" is a value of ", 1, expected)];
            Expr::template(parts, "", Text::LOOSE)
        } else {
            equation(found, expected)
        };
        Conjunct { expr, labels: Vec::new() }
    }

    /// `None` unless the syntax tells which rule applies, and that has no guard or local function.
    fn unfolded(&mut self, contract: QName, args: &[Expr]) -> Option<Unfolded> {
        let (rules, generation) =
            (&self.source.written(contract)?.outline.rules, self.next_generation());
        let may_apply = |rule: &&Expr| {
            let mut pairs = Rule::of(rule).into_iter().flat_map(|it| it.parameters()).zip(args);
            pairs.all(|(pattern, arg)| {
                matches(pattern, arg, &mut FxHashMap::default()) != Matches::No
            })
        };
        let [only] = Vec::from_iter(rules.iter().filter(may_apply))[..] else { return None };
        let only = renewed(only, generation);
        let rule = Rule::of(&only)?;
        let (body, further) = (rule.unguarded_result()?, args.get(rule.parameters().len()..)?);
        if rule.locals.iter().filter_map(Rule::of).any(|it| it.local_function().is_some()) {
            return None;
        }
        let (mut values, mut bindings) = (FxHashMap::default(), Vec::new());
        for (pattern, arg) in rule.parameters().iter().zip(args) {
            let mut own = FxHashMap::default();
            let value = if variable_id(pattern).is_some() { arg.clone() } else { self.alias(arg) };
            match matches(pattern, &value, &mut own) {
                Matches::Yes => values.extend(own),
                _ if rules.len() == 1 => bindings.push(binding(pattern.clone(), arg.clone())),
                _ => return None,
            }
        }
        self.bindings.extend(bindings);
        self.bindings.extend(rule.locals.iter().map(|it| substituted(it, &values)));
        Some(Unfolded { body: body.clone(), values, further: further.into() })
    }
}

/// A contract's right side, what its variables stand for, and the arguments beyond its patterns.
struct Unfolded {
    body: Expr,
    values: FxHashMap<u64, Expr>,
    further: Vec<Expr>,
}

pub(super) fn equation(left: Expr, right: Expr) -> Expr {
    Expr::new(Form::Infix(Fixity::None, 4), [Expr::name(QName::prelude("==")), left, right])
}

/// The same with variables of its own.
fn renewed(expr: &Expr, generation: u64) -> Expr {
    let mut copy = expr.clone();
    if let Form::Variable { id, .. } = &mut copy.form {
        *id += generation;
    }
    let parts = expr.parts.iter().map(|it| flatcurry_parse::with_stack(|| renewed(it, generation)));
    Expr { parts: parts.collect(), ..copy }
}
