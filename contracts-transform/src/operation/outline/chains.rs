//! Applies the operators of a chain by their precedence: `a + b * c == d` is `(a + (b * c)) == d`.

use contract_conventions::outline::{self, Form};
use flatcurry_parse::Text;

use super::Reader;
use crate::names;
use crate::syntax::{Expr, Extent, Fixity, Name};

/// A longer chain of operators stays flat, so that the copy is not much deeper than the tree.
const LONGEST_CHAIN: usize = 32;

impl Reader<'_> {
    /// The shunting-yard algorithm: an operand waits with its operator until one that binds less
    /// tightly follows.
    pub(super) fn chain(&mut self, operands: &[Expr], operators: &[Name]) -> outline::Expr {
        let fixity = |operator: &Name| {
            let known = self.program.fixity(self.unit, operator.token);
            known.or((operators.len() == 1).then_some(Fixity::DEFAULT))
        };
        let fixities: Option<Vec<Fixity>> = operators.iter().map(fixity).collect();
        let names = operators.iter().map(|it| self.callee(it.token, it.extent)).collect();
        let mut copies = self.all(operands).into_iter().zip(operands.iter().map(|it| it.extent));
        let (Some(fixities), true) = (fixities, operators.len() <= LONGEST_CHAIN) else {
            return flat_chain(copies.map(|(copy, _)| copy), names);
        };
        let Some(mut current) = copies.next() else { return flat_chain([], names) };
        let mut waiting: Vec<(Operand, outline::Expr, Fixity)> = Vec::new();
        for ((operator, fixity), operand) in names.into_iter().zip(fixities).zip(copies) {
            while let Some(left) = waiting.pop_if(|(.., left)| left.binds_before(fixity)) {
                current = self.infix(left, current);
            }
            waiting.push((current, operator, fixity));
            current = operand;
        }
        waiting.into_iter().rfold(current, |right, left| self.infix(left, right)).0
    }

    fn infix(
        &self,
        ((left, start), operator, fixity): (Operand, outline::Expr, Fixity),
        (right, end): Operand,
    ) -> Operand {
        let side = match fixity {
            Fixity { to_the_right: true, .. } => flatcurry_parse::Fixity::Right,
            // The comparisons, of which the tree does not say that they associate to neither side.
            Fixity { precedence: 4, .. } => flatcurry_parse::Fixity::None,
            _ => flatcurry_parse::Fixity::Left,
        };
        let whole = match operator.form {
            Form::Name { target: Some(name), .. } if name.is_prelude("$") => {
                left.applied_to([right])
            }
            _ => outline::Expr::new(Form::Infix(side, fixity.precedence), [operator, left, right]),
        };
        (self.with_conjunct_label(whole, start.to(end)), start.to(end))
    }
}

type Operand = (outline::Expr, Extent);

/// Operands and operators side by side, as they were written.
fn flat_chain(
    operands: impl IntoIterator<Item = outline::Expr>,
    operators: Vec<outline::Expr>,
) -> outline::Expr {
    let spelt = |operator: &outline::Expr| match &operator.form {
        Form::Name { text, .. } | Form::Variable { name: Some(text), .. } => {
            if text.ends_with(names::is_symbol) {
                format!(" {text} ")
            } else {
                format!(" `{text}` ")
            }
        }
        _ => " ".into(),
    };
    let texts: Vec<String> =
        [String::new()].into_iter().chain(operators.iter().map(spelt)).collect();
    let parts = texts.iter().zip(operands).map(|(text, it)| (text.as_str(), Text::APPLICATION, it));
    outline::Expr::template(parts, "", Text::LOOSE)
}
