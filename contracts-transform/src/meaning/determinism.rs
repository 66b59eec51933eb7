//! Which operations evidently have at most one value: no overlapping rules, no free variables and
//! no functional patterns, in themselves and in all that they call.

use flatcurry_parse::with_stack;
use rustc_hash::FxHashMap;

use super::program::Program;
use super::summary::ValueKind;
use crate::names;
use crate::syntax::{Decl, DeclKind, Expr, ExprKind, Extent, Kind, Node, Rule, TokenId, Unit};

/// What these export beyond our interfaces is deterministic, but for [`CHOICES`].
const DETERMINISTIC_MODULES: [&str; 8] = [
    "Prelude",
    "Data.List",
    "Data.Maybe",
    "Data.Char",
    "Data.Either",
    "Data.Function",
    "Control.Monad",
    "Numeric",
];
const CHOICES: [&str; 2] = ["aValue", "=:<="];

/// Rules are compared in pairs, so we give up on longer tables.
const MAX_RULES: usize = 500;

/// What a pattern can match.
enum Shape<'a> {
    Anything,
    Built(&'a str, Vec<Shape<'a>>),
    Literal(Kind, &'a str),
}

impl<'a> Program<'a> {
    pub(super) fn find_determinism(&mut self) {
        // Each name with the rules behind it. A method has those of every instance.
        let mut bodies = Vec::new();
        let mut callers: FxHashMap<&str, Vec<&'a str>> = FxHashMap::default();
        for definition in self.definitions.iter().filter(|d| d.det_arity().is_none()) {
            bodies.push((definition.name, definition.unit, definition.rules.clone()));
            let owner = names::default_of(definition.name).and_then(|name| self.definition(&name));
            let owner = owner.filter(|owner| owner.det_arity().is_none());
            callers.entry(definition.name).or_default().extend(owner.map(|owner| owner.name));
        }
        for unit in &self.units {
            for decl in &unit.tree.decls {
                if let DeclKind::Class { members, .. } | DeclKind::Instance { members, .. } =
                    &decl.kind
                {
                    bodies.extend(
                        functions(unit, members)
                            .into_iter()
                            .map(|(name, rules)| (name, *unit, rules)),
                    );
                }
            }
        }
        let mut uncertain = Vec::new();
        for (name, unit, rules) in &bodies {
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
                    && self.comes_from(unit, token, &DETERMINISTIC_MODULES)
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

    /// False too if a pattern is functional.
    fn are_disjoint<'e>(&self, unit: &Unit, rows: impl Iterator<Item = &'e [Expr]>) -> bool {
        let rows: Option<Vec<_>> = rows.map(|row| self.shapes(unit, row)).collect();
        rows.is_some_and(|rows| {
            rows.len() <= MAX_RULES
                && (0..rows.len()).all(|i| rows[..i].iter().all(|row| !all_overlap(row, &rows[i])))
        })
    }

    fn shapes<'u>(&self, unit: &'u Unit, patterns: &[Expr]) -> Option<Vec<Shape<'u>>> {
        with_stack(|| patterns.iter().map(|pattern| self.shape(unit, pattern)).collect())
    }

    fn shape<'u>(&self, unit: &'u Unit, pattern: &Expr) -> Option<Shape<'u>> {
        let constructor = |head: &Expr| match head.kind {
            ExprKind::Name(name) if self.is_constructor(unit, name.token) => {
                Some(unit.name(name.token))
            }
            ExprKind::TupleConstructor(_) => Some("()"),
            _ => None,
        };
        let pattern = pattern.without_parens();
        Some(match &pattern.kind {
            ExprKind::Name(_) => {
                constructor(pattern).map_or(Shape::Anything, |c| Shape::Built(c, Vec::new()))
            }
            ExprKind::Apply(head, fields) => {
                Shape::Built(constructor(head)?, self.shapes(unit, fields)?)
            }
            ExprKind::Record(head, _) => Shape::Built(constructor(head)?, Vec::new()),
            ExprKind::Tuple(components) => Shape::Built("()", self.shapes(unit, components)?),
            ExprKind::As(_, inner) => return with_stack(|| self.shape(unit, inner)),
            ExprKind::List(elements) => {
                conses(self.shapes(unit, elements)?, Shape::Built("[]", Vec::new()))
            }
            ExprKind::Chain(operands, operators) => {
                let mut shapes = self.shapes(unit, operands)?;
                match operators.as_slice() {
                    _ if !operators.iter().all(|op| self.is_constructor(unit, op.token)) => {
                        return None;
                    }
                    [only] => Shape::Built(unit.name(only.token), shapes),
                    _ if operators.iter().all(|op| unit.name(op.token) == ":") => {
                        let tail = shapes.pop()?;
                        conses(shapes, tail)
                    }
                    _ => Shape::Anything,
                }
            }
            ExprKind::Literal => literal(unit, pattern.extent.first),
            _ => Shape::Anything,
        })
    }
}

/// The rules of each function among `decls`.
fn functions<'a>(unit: &'a Unit, decls: &'a [Decl]) -> Vec<(&'a str, Vec<(Extent, &'a Rule)>)> {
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

/// Only plain spellings can be told apart by their text: `0x10` is `16`.
fn literal(unit: &Unit, token: TokenId) -> Shape<'_> {
    let text = unit.text(token);
    match unit.tokens[token].kind {
        Kind::String if text == "\"\"" => Shape::Built("[]", Vec::new()),
        Kind::Integer if text == "0" || !text.starts_with('0') => {
            Shape::Literal(Kind::Integer, text)
        }
        kind @ (Kind::Char | Kind::String) if !text.contains('\\') => Shape::Literal(kind, text),
        _ => Shape::Anything,
    }
}

/// Only the start of a long list is kept, so that no shape is deep.
fn conses<'a>(mut elements: Vec<Shape<'a>>, tail: Shape<'a>) -> Shape<'a> {
    let tail = if elements.len() > 32 { Shape::Anything } else { tail };
    elements.truncate(32);
    elements.into_iter().rfold(tail, |tail, element| Shape::Built(":", vec![element, tail]))
}

fn all_overlap(left: &[Shape], right: &[Shape]) -> bool {
    left.iter().zip(right).all(|pair| match pair {
        (Shape::Built(a, left), Shape::Built(b, right)) => {
            a == b && with_stack(|| all_overlap(left, right))
        }
        (Shape::Literal(_, a), Shape::Literal(_, b)) => a == b,
        (Shape::Literal(kind, _), Shape::Built(name, _))
        | (Shape::Built(name, _), Shape::Literal(kind, _)) => {
            *kind != Kind::String || *name != "[]"
        }
        _ => true,
    })
}
