//! Notes the rules, guards and variables of an operation, for explanations.

use contract_conventions::outline::{self, Guard, Lambda, Outline, Pattern, Place};
use flatcurry_parse::with_stack;

use crate::analysis::Definition;
use crate::diagnostic::Span;
use crate::syntax::{DeclKind, Expr, ExprKind, Extent, Node, Rule, TokenKind, Unit};

/// A pattern for a longer list is not looked into.
const LONGEST_LIST: usize = 64;

struct Reader<'a> {
    unit: &'a Unit,
    outline: Outline,
    places: Vec<Span>,
}

/// With the span of each of its places.
pub(super) fn of(definition: &Definition) -> (Outline, Vec<Span>) {
    let mut reader =
        Reader { unit: definition.unit, outline: Outline::default(), places: Vec::new() };
    for (_, rule) in &definition.rules {
        let noted = reader.rule(rule);
        reader.outline.rules.push(noted);
        Node::Rhs(&rule.rhs).walk(&mut |node| reader.visit(node));
    }
    (reader.outline, reader.places)
}

impl Reader<'_> {
    fn visit(&mut self, node: Node) {
        match node {
            Node::Group(decls) => decls.iter().for_each(|decl| self.local(&decl.kind)),
            Node::Expr(Expr { kind: ExprKind::Case { arms, .. }, .. }) => {
                arms.iter().for_each(|(pattern, _)| _ = self.note(pattern));
            }
            Node::Expr(Expr { kind: ExprKind::Lambda(parameters, body), .. }) => {
                let mentions = self.unit.globals(body.extent).map(|it| self.unit.name(it).into());
                let parameters = parameters.iter().map(|it| pattern(self.unit, it)).collect();
                self.outline.lambdas.push(Lambda { parameters, mentions: mentions.collect() });
            }
            _ => {}
        }
    }

    fn local(&mut self, declaration: &DeclKind) {
        match declaration {
            DeclKind::Pattern(pattern, _) => _ = self.note(pattern),
            DeclKind::Rule(rule) if !rule.parameters.is_empty() => {
                let (name, noted) = (self.unit.name(rule.name.token), self.rule(rule));
                match self.outline.locals.last_mut() {
                    Some((last, rules)) if last == name => rules.push(noted),
                    _ => self.outline.locals.push((name.into(), vec![noted])),
                }
            }
            _ => {}
        }
    }

    fn rule(&mut self, rule: &Rule) -> outline::Rule {
        let widen = |whole: Extent, part: &Expr| Extent {
            first: whole.first.min(part.extent.first),
            last: whole.last.max(part.extent.last),
        };
        let place = self.place(rule.parameters.iter().fold(rule.name.extent, widen));
        let patterns = rule.parameters.iter().map(|it| self.note(it)).collect();
        let guard =
            |it: &Expr| Guard { place: self.place(it.extent), text: self.unit.one_line(it.extent) };
        let guards = rule.rhs.results.iter().flat_map(|(guard, _)| guard).map(guard).collect();
        outline::Rule { place, patterns, guards }
    }

    fn place(&mut self, extent: Extent) -> Place {
        let span = self.unit.span_of(extent);
        self.places.push(span);
        Place { index: self.places.len() - 1, line: span.line }
    }

    fn note(&mut self, expr: &Expr) -> Pattern {
        let found = pattern(self.unit, expr);
        self.outline.patterns.push(found.clone());
        found
    }
}

fn pattern(unit: &Unit, expr: &Expr) -> Pattern {
    let all =
        |parts: &[Expr]| Vec::from_iter(parts.iter().map(|it| with_stack(|| pattern(unit, it))));
    let nil = || Pattern::Constructor("[]".into(), Vec::new());
    let expr = expr.without_parens();
    let first = unit.name(expr.extent.first);
    match &expr.kind {
        ExprKind::Name(_) if first.starts_with(char::is_uppercase) => {
            Pattern::Constructor(first.into(), Vec::new())
        }
        ExprKind::Name(name) => Pattern::Named(unit.name(name.token).into(), Pattern::Any.into()),
        ExprKind::As(_, inner) => {
            Pattern::Named(first.into(), with_stack(|| pattern(unit, inner)).into())
        }
        ExprKind::Apply(_, parts) => Pattern::Constructor(first.into(), all(parts)),
        ExprKind::Record(..) => Pattern::Constructor(first.into(), Vec::new()),
        ExprKind::Tuple(parts) => Pattern::Constructor(
            format!("({})", ",".repeat(parts.len().saturating_sub(1))),
            all(parts),
        ),
        ExprKind::List(parts) => list(all(parts), nil()),
        ExprKind::Chain(parts, operators) => match &operators[..] {
            [only] => Pattern::Constructor(unit.name(only.token).into(), all(parts)),
            _ if operators.iter().all(|it| unit.name(it.token) == ":") => {
                let mut elements = all(parts);
                let rest = elements.pop().unwrap_or(Pattern::Any);
                list(elements, rest)
            }
            _ => Pattern::Any,
        },
        ExprKind::Literal | ExprKind::Negate(_) => match unit.tokens[expr.extent.last].kind {
            TokenKind::Integer | TokenKind::Char => Pattern::Literal(unit.one_line(expr.extent)),
            TokenKind::String if !first.contains('\\') => {
                let letters = first.trim_matches('"').chars();
                list(letters.map(|it| Pattern::Literal(format!("{it:?}"))).collect(), nil())
            }
            _ => Pattern::Any,
        },
        _ => Pattern::Any,
    }
}

fn list(elements: Vec<Pattern>, rest: Pattern) -> Pattern {
    if elements.len() > LONGEST_LIST {
        return Pattern::Any;
    }
    elements
        .into_iter()
        .rfold(rest, |tail, head| Pattern::Constructor(":".into(), vec![head, tail]))
}
