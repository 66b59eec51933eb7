//! One form for sums and comparisons, so that what is equal looks equal.
//!
//! ```text
//! 1 + (b + a) <= a + (c + 1)      becomes      b <= c
//! size t < size l + size t + 1    becomes      True, for no size is negative
//! ```

use absem::{Op, Term};
use indexmap::IndexMap;
use num_traits::ToPrimitive;

use super::terms::order;

/// Larger sums are left as they are.
const LARGEST: usize = 64;

#[derive(Default)]
struct Sum {
    coefficients: IndexMap<Term, i64>,
    constant: i64,
    nodes: usize,
}

/// The normal form of a sum, or of a comparison of integers; `None` if it is too large.
pub(super) fn normalized(term: &Term) -> Option<Term> {
    let mut sum = Sum::default();
    let (Op::Eq | Op::Le, [left, right]) = (term.op(), term.args()) else {
        sum.add(term, 1)?;
        let (added, taken) = (sum.side(1), sum.side(-1));
        return Some(added.minus(&taken).plus(&Term::int(sum.constant)));
    };
    sum.add(right, 1)?;
    sum.add(left, -1)?;
    let never_negative = |sign: i64| {
        let is_natural = |atom: &Term| matches!(atom.op(), Op::Size | Op::Count | Op::Ord);
        sum.coefficients.iter().all(|(atom, &it)| it == 0 || (it * sign > 0 && is_natural(atom)))
    };
    if *term.op() == Op::Le && sum.constant >= 0 && never_negative(1) {
        return Some(Term::bool(true));
    }
    if sum.constant < 0 && never_negative(-1) {
        return Some(Term::bool(false));
    }
    let left = sum.side(-1).plus(&Term::int((-sum.constant).max(0)));
    let right = sum.side(1).plus(&Term::int(sum.constant.max(0)));
    Some(match term.op() {
        Op::Le => left.le(&right),
        _ if order(&left, &right).is_lt() => right.equals(&left),
        _ => left.equals(&right),
    })
}

impl Sum {
    fn add(&mut self, term: &Term, factor: i64) -> Option<()> {
        self.nodes += 1;
        if self.nodes > LARGEST {
            return None;
        }
        let small = |term: &Term| term.as_int()?.to_i32().map(i64::from);
        match (term.op(), term.args()) {
            (Op::Int(_), _) => {
                self.constant = self.constant.checked_add(small(term)?.checked_mul(factor)?)?;
            }
            (Op::Add | Op::Sub, [a, b]) => {
                self.add(a, factor)?;
                self.add(b, if *term.op() == Op::Add { factor } else { factor.checked_neg()? })?;
            }
            (Op::Mul, [a, b]) if !term.is_product() => {
                let (number, other) = if a.as_int().is_some() { (a, b) } else { (b, a) };
                self.add(other, small(number)?.checked_mul(factor)?)?;
            }
            _ => {
                let coefficient = self.coefficients.entry(term.clone()).or_default();
                *coefficient = coefficient.checked_add(factor)?;
            }
        }
        Some(())
    }

    /// The sum of the atoms whose coefficients have this sign, without the sign.
    fn side(&self, sign: i64) -> Term {
        let mut atoms: Vec<_> =
            self.coefficients.iter().filter(|(_, it)| it.signum() == sign).collect();
        atoms.sort_by(|(a, _), (b, _)| order(a, b));
        let multiples =
            atoms.into_iter().map(|(atom, it)| Term::int(it.unsigned_abs()).times(atom));
        multiples.fold(Term::int(0), |sum, multiple| sum.plus(&multiple))
    }
}
