//! Which operations evidently have at most one value: no overlapping rules, no free variables and
//! no functional patterns, in themselves and in all that they call.

use rustc_hash::FxHashMap;

use super::interfaces::{CHOICES, PLAIN_MODULES};
use super::program::Program;
use super::summary::ValueKind;
use crate::names;
use crate::syntax::{Decl, DeclKind, Expr, ExprKind, Extent, Node, Rule, TokenId, Unit};

type Rules<'a> = Vec<(Extent, &'a Rule)>;

impl<'a> Program<'a> {
    pub(super) fn find_determinism(&mut self) {
        let mut callers: FxHashMap<&str, Vec<&'a str>> = FxHashMap::default();
        for definition in self.definitions.iter().filter(|d| d.det_arity().is_none()) {
            let owner = names::default_of(definition.name).and_then(|name| self.definition(&name));
            let owner = owner.filter(|owner| owner.det_arity().is_none());
            callers.entry(definition.name).or_default().extend(owner.map(|owner| owner.name));
        }
        let mut uncertain = Vec::new();
        for (name, unit, rules) in &self.bodies() {
            let mut is_certain = self.rules_are_plain(unit, rules)
                && rules.iter().all(|(_, rule)| self.is_plain(unit, Node::Rhs(&rule.rhs)));
            for token in rules.iter().flat_map(|(extent, _)| unit.globals(*extent)) {
                is_certain &= self.import_is_deterministic(unit, token);
                callers.entry(unit.name(token)).or_default().push(name);
            }
            uncertain.extend((!is_certain).then_some(*name));
        }
        while let Some(name) = uncertain.pop() {
            match self.values.get_mut(name) {
                Some(value) if value.kind == ValueKind::Operation => value.deterministic = false,
                _ => drop(self.uncertain_methods.insert(name.into())),
            }
            uncertain.extend(callers.remove(name).into_iter().flatten());
        }
    }

    /// Each name that is not `DET`, with the rules behind it. A method has those of every instance.
    fn bodies(&self) -> Vec<(&'a str, &'a Unit, Rules<'a>)> {
        let operations = self.definitions.iter().filter(|d| d.det_arity().is_none());
        let mut bodies: Vec<_> = operations.map(|d| (d.name, d.unit, d.rules.clone())).collect();
        for &unit in &self.units {
            let methods = unit.tree.decls.iter().flat_map(|decl| functions(unit, decl.members()));
            bodies.extend(methods.map(|(name, rules)| (name, unit, rules)));
        }
        bodies
    }

    /// The module's own operations pass: they are dealt with through their callers.
    fn import_is_deterministic(&self, unit: &Unit, token: TokenId) -> bool {
        let name = unit.name(token);
        match self.value(unit, token) {
            Some(value) if value.kind == ValueKind::Operation => value.deterministic,
            Some(_) => !self.uncertain_methods.contains(name),
            None if self.is_constructor(unit, token) => true,
            None => {
                !CHOICES.contains(&name)
                    && !self.uncertain_methods.contains(name)
                    && self.comes_from(unit, token, &PLAIN_MODULES)
            }
        }
    }

    fn is_plain(&self, unit: &Unit, body: Node) -> bool {
        let mut is_plain = true;
        body.walk(&mut |node| match node {
            Node::Expr(Expr { kind: ExprKind::Wildcard, .. }) => is_plain = false,
            Node::Expr(Expr { kind: ExprKind::Case { flexible: true, arms, .. }, .. }) => {
                is_plain &=
                    self.are_disjoint(unit, arms.iter().map(|(p, _)| std::slice::from_ref(p)));
            }
            Node::Group(decls) => {
                is_plain &= !decls.iter().any(|decl| matches!(decl.kind, DeclKind::Free(_)))
                    && functions(unit, decls)
                        .iter()
                        .all(|(_, rules)| self.rules_are_plain(unit, rules));
            }
            _ => {}
        });
        is_plain
    }

    fn rules_are_plain(&self, unit: &Unit, rules: &[(Extent, &Rule)]) -> bool {
        self.are_disjoint(unit, rules.iter().map(|(_, rule)| rule.parameters.as_slice()))
    }
}

/// The rules of each function among `decls`.
fn functions<'a>(unit: &'a Unit, decls: &'a [Decl]) -> Vec<(&'a str, Rules<'a>)> {
    let mut functions: Vec<(&str, Vec<_>)> = Vec::new();
    for decl in decls {
        let DeclKind::Rule(rule) = &decl.kind else { continue };
        match functions.last_mut() {
            Some((name, rules)) if *name == unit.name(rule.name.token) => {
                rules.push((decl.extent, rule))
            }
            _ => functions.push((unit.name(rule.name.token), vec![(decl.extent, rule)])),
        }
    }
    functions
}
