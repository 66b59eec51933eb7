//! The literals of the user's code, which are where its behaviour changes.

use std::collections::VecDeque;

use contracts_transform::names;
use eval::Value;
use flatcurry_parse::{BigInt, Expr, ExprKind, Literal, Pattern, QName};
use indexmap::IndexSet;
use rustc_hash::FxHashSet;

use crate::declarations::{Declarations, callees};

const MAX_OF_A_KIND: usize = 48;
const MAX_STRING_LENGTH: usize = 64;

/// Those of the nearest functions come first, each with its neighbours; a few stock values come last.
#[derive(Default)]
pub(crate) struct Literals {
    pub(crate) ints: IndexSet<BigInt>,
    pub(crate) floats: Vec<f64>,
    pub(crate) chars: IndexSet<char>,
    pub(crate) strings: IndexSet<String>,
}

impl Literals {
    pub(crate) fn reached_from(
        starts: impl IntoIterator<Item = QName>,
        declarations: &Declarations<'_>,
    ) -> Literals {
        let mut literals = Literals::default();
        literals.chars.extend(['a', 'b']);
        let mut pending: VecDeque<QName> = starts.into_iter().collect();
        let mut seen = FxHashSet::default();
        while let Some(name) = pending.pop_front() {
            let is_users =
                declarations.is_source(&name.module) && !name.name.starts_with(names::MARK);
            if is_users
                && seen.insert(name)
                && let Some(function) = declarations.function(name)
            {
                function.body().into_iter().for_each(|body| literals.collect(body));
                pending.extend(callees(function));
            }
        }
        literals.ints.extend([0, 1, -1, 2].map(BigInt::from));
        literals.floats.extend([0.0, 1.0, -1.0, 0.5, 0.1, 1e16]);
        literals.chars.extend([' ', '0', 'A', 'z', '9', 'Z', '\n', '-', '\u{e4}']);
        literals
    }

    /// What narrowing tries for a number or character. Each one multiplies its paths.
    pub(crate) fn guesses(&self) -> Vec<Value> {
        let large = self.ints.iter().filter(|n| n.bits() > 2).step_by(4).take(4).cloned();
        let ints = [0, 1, -1, 2].map(BigInt::from).into_iter().chain(large).map(Value::Int);
        let floats = self.floats.iter().take(4).map(|x| Value::Float(*x));
        let chars = self.chars.iter().take(16).map(|c| Value::Char((*c).into()));
        ints.chain(floats).chain(chars).collect()
    }

    fn collect(&mut self, body: &Expr) {
        let mut pending = vec![body];
        while let Some(expr) = pending.pop() {
            match &expr.kind {
                ExprKind::Lit(literal) => self.add(literal),
                ExprKind::Comb { name, .. } if names::is_violated(&name.name) => continue,
                ExprKind::Case { branches, .. } => {
                    for branch in branches {
                        if let Pattern::Lit(literal) = &branch.pattern {
                            self.add(literal);
                        }
                    }
                }
                _ => {}
            }
            match expr.as_string().filter(|text| !text.is_empty()) {
                Some(text) => self.add_string(text),
                None => pending.extend(expr.children().into_iter().rev()),
            }
        }
    }

    fn add_string(&mut self, text: String) {
        if text.len() <= MAX_STRING_LENGTH && self.strings.len() < MAX_OF_A_KIND {
            text.chars().for_each(|c| self.add(&Literal::Char(c.into())));
            self.strings.insert(text);
        }
    }

    fn add(&mut self, literal: &Literal) {
        match literal {
            // `-n` is `negate n`, so a literal's sign is not to be seen.
            Literal::Int(n) if self.ints.len() < MAX_OF_A_KIND => {
                self.ints.extend([n.clone(), n + 1, n - 1, -n]);
            }
            Literal::Float(x) if self.floats.len() < MAX_OF_A_KIND => {
                self.floats.extend([x.value(), -x.value(), x.value() + 1.0]);
            }
            Literal::Char(code) if self.chars.len() < MAX_OF_A_KIND => {
                let own = char::from_u32(*code).into_iter();
                self.chars
                    .extend(own.flat_map(|c| [c, c.to_ascii_lowercase(), c.to_ascii_uppercase()]));
            }
            _ => {}
        }
    }
}
