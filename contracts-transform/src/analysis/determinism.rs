//! Which operations evidently have at most one value, and which may leave a part of it open.
//!
//! Each operation is first judged by its own rules, and then inherits the worst of what it calls:
//!
//! ```text
//! coin    = 0 ? 1              Choosing: `?` has overlapping rules
//! origin  = Point { x = 0 }    Open: the field `y` is a free variable
//! shifted = (coin, origin)     Open
//! ```

use rustc_hash::FxHashMap;

use super::definition::Definition;
use super::interfaces::{FREE_VARIABLE_SOURCES, PLAIN_MODULES};
use super::program::Program;
use super::summary::ValueKind;
use crate::names;
use crate::syntax::{Decl, DeclKind, Expr, ExprKind, Extent, Node, Rule, TokenId, Unit};

/// From the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Determinism {
    Deterministic,
    /// It may have several values.
    Choosing,
    /// It may have several values, and they may hold free variables.
    Open,
}

type Rules<'a> = Vec<(Extent, &'a Rule)>;

/// An operation of this module, or a method with the rules of all its instances.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Callee<'a> {
    Operation(&'a str),
    Method(&'a str),
}

impl<'a> Program<'a> {
    /// `det_has_effect` is false if the module's pragma leaves out the target for `DET`.
    pub(super) fn find_determinism(&mut self, det_has_effect: bool) {
        let mut callers: FxHashMap<Callee, Vec<Callee<'a>>> = FxHashMap::default();
        let mut pending = Vec::new();
        for definition in &self.definitions {
            let callee = Callee::Operation(definition.name);
            let owner = names::default_of(definition.name).and_then(|name| self.definition(&name));
            callers.entry(callee).or_default().extend(owner.map(|it| Callee::Operation(it.name)));
            if definition.external.is_some() {
                pending.push((callee, Determinism::Open));
            }
        }
        for (caller, unit, rules) in self.bodies() {
            pending.push((caller, self.of_rules(unit, &rules)));
            for token in rules.iter().flat_map(|(extent, _)| unit.globals(*extent)) {
                let callee = match self.definition_at(unit, token) {
                    Some(definition) => Callee::Operation(definition.name),
                    None => Callee::Method(unit.name(token)),
                };
                callers.entry(callee).or_default().push(caller);
                pending.push((caller, self.of_import(unit, token)));
            }
        }
        while let Some((callee, found)) = pending.pop() {
            if found > Determinism::Deterministic && self.worsen(callee, found, det_has_effect) {
                pending.extend(callers.get(&callee).into_iter().flatten().map(|it| (*it, found)));
            }
        }
    }

    /// Returns whether `found` is news.
    fn worsen(&mut self, callee: Callee, found: Determinism, det_has_effect: bool) -> bool {
        let known = match callee {
            Callee::Method(name) => {
                self.uncertain_methods.entry(name.into()).or_insert(Determinism::Deterministic)
            }
            Callee::Operation(name) => {
                let keeps_one = self.definition(name).is_some_and(|it| self.keeps_one_value(it));
                if det_has_effect && keeps_one && found == Determinism::Choosing {
                    return false;
                }
                let Some(value) = self.values.get_mut(name) else { return false };
                &mut value.determinism
            }
        };
        let is_news = found > *known;
        *known = found.max(*known);
        is_news
    }

    /// A function that `DET` keeps may still choose when it is applied.
    fn keeps_one_value(&self, definition: &Definition) -> bool {
        let scheme = self.values.get(definition.name).and_then(|value| value.scheme.as_ref());
        scheme.zip(definition.det_arity()).is_some_and(|(scheme, arity)| {
            !self.data_types.may_hold_function(scheme.ty.split(arity).1)
        })
    }

    fn bodies(&self) -> Vec<(Callee<'a>, &'a Unit, Rules<'a>)> {
        let operations = self.definitions.iter();
        let mut bodies: Vec<_> =
            operations.map(|it| (Callee::Operation(it.name), it.unit, it.rules.clone())).collect();
        for &unit in &self.units {
            let methods = unit.tree.decls.iter().flat_map(|decl| functions(unit, decl.members()));
            bodies.extend(methods.map(|(name, rules)| (Callee::Method(name), unit, rules)));
        }
        bodies
    }

    /// Of what `token` names, as far as other modules tell.
    fn of_import(&self, unit: &Unit, token: TokenId) -> Determinism {
        let name = unit.name(token);
        let as_method =
            self.uncertain_methods.get(name).copied().unwrap_or(Determinism::Deterministic);
        match self.value(unit, token) {
            Some(value) if value.kind == ValueKind::Operation => value.determinism,
            Some(_) => as_method,
            None if self.is_constructor(unit, token) => Determinism::Deterministic,
            None if FREE_VARIABLE_SOURCES.contains(&name) => Determinism::Open,
            None if self.comes_from(unit, token, &PLAIN_MODULES) => as_method,
            None => Determinism::Open,
        }
    }

    /// Of the rules with their local functions, apart from the names that they call.
    fn of_rules(&self, unit: &Unit, rules: &[(Extent, &Rule)]) -> Determinism {
        let mut worst = self.of_heads(unit, rules);
        for (_, rule) in rules {
            Node::Rhs(&rule.rhs).walk(&mut |node| worst = worst.max(self.of_node(unit, node)));
        }
        worst
    }

    fn of_node(&self, unit: &Unit, node: Node) -> Determinism {
        match node {
            Node::Expr(expr) => match &expr.kind {
                ExprKind::Wildcard => Determinism::Open,
                ExprKind::Record(base, fields) if self.omits_field(unit, base, fields.len()) => {
                    Determinism::Open
                }
                ExprKind::Lambda(parameters, _) => self.of_patterns(unit, &[parameters]),
                ExprKind::Case { flexible: true, arms, .. } => {
                    let left_sides: Vec<_> =
                        arms.iter().map(|(it, _)| std::slice::from_ref(it)).collect();
                    self.of_patterns(unit, &left_sides)
                }
                _ => Determinism::Deterministic,
            },
            Node::Group(decls) if decls.iter().any(|it| matches!(it.kind, DeclKind::Free(_))) => {
                Determinism::Open
            }
            Node::Group(decls) => {
                let functions = functions(unit, decls);
                let worst = functions.iter().map(|(_, rules)| self.of_heads(unit, rules)).max();
                worst.unwrap_or(Determinism::Deterministic)
            }
            Node::Rhs(_) => Determinism::Deterministic,
        }
    }

    /// An update keeps the fields that it does not name. A construction leaves them free.
    fn omits_field(&self, unit: &Unit, base: &Expr, given: usize) -> bool {
        let ExprKind::Name(name) = base.without_parens().kind else { return false };
        let scheme = self.value(unit, name.token).and_then(|value| value.scheme.as_ref());
        self.is_constructor(unit, name.token) && scheme.is_none_or(|it| given < it.ty.arity())
    }

    fn of_heads(&self, unit: &Unit, rules: &[(Extent, &Rule)]) -> Determinism {
        let left_sides: Vec<_> = rules.iter().map(|(_, rule)| rule.parameters.as_slice()).collect();
        self.of_patterns(unit, &left_sides)
    }

    fn of_patterns(&self, unit: &Unit, left_sides: &[&[Expr]]) -> Determinism {
        let mut names = left_sides.iter().copied().flatten().flat_map(|it| unit.globals(it.extent));
        let is_functional = names.any(|token| !self.is_constructor(unit, token));
        if is_functional {
            Determinism::Open
        } else if self.are_disjoint(unit, left_sides.iter().copied()) {
            Determinism::Deterministic
        } else {
            Determinism::Choosing
        }
    }

    /// Whether some instance here or below may make choices. Any overloaded code can call it.
    pub(crate) fn has_uncertain_instance(&self) -> bool {
        !self.uncertain_methods.is_empty()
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
