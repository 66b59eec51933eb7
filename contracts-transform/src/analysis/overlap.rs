//! Whether two rules or branches can match the same arguments.

use flatcurry_parse::with_stack;

use super::program::Program;
use crate::syntax::{Expr, ExprKind, TokenId, TokenKind, Unit};

/// Rules are compared in pairs, so we give up on longer tables.
const MAX_RULES: usize = 500;

/// What a pattern can match.
enum Shape<'a> {
    Anything,
    Built(&'a str, Vec<Shape<'a>>),
    Literal(TokenKind, &'a str),
}

impl Program<'_> {
    /// Whether no two of `rows` match the same arguments. False where we cannot tell.
    pub(super) fn are_disjoint<'e>(
        &self,
        unit: &Unit,
        rows: impl Iterator<Item = &'e [Expr]>,
    ) -> bool {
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

/// Literals are compared by their text. One that has several spellings, like `0x10` and `16`, is
/// taken to match anything.
fn literal(unit: &Unit, token: TokenId) -> Shape<'_> {
    let text = unit.text(token);
    match unit.tokens[token].kind {
        TokenKind::String if text == "\"\"" => Shape::Built("[]", Vec::new()),
        TokenKind::Integer if text == "0" || !text.starts_with('0') => {
            Shape::Literal(TokenKind::Integer, text)
        }
        kind @ (TokenKind::Char | TokenKind::String) if !text.contains('\\') => {
            Shape::Literal(kind, text)
        }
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
            *kind != TokenKind::String || *name != "[]"
        }
        _ => true,
    })
}
