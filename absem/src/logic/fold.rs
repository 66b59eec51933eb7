//! Constructors of terms. They fold what is constant, so that unfolding follows known data.

use flatcurry_parse::with_stack;
use indexmap::IndexSet;
use normalize::{ConsId, Primitive, Sort};
use num_bigint::BigInt;
use num_traits::{Euclid, ToPrimitive, Zero};
use rustc_hash::FxBuildHasher;

use super::{Op, Seed, Term};

/// Products of larger constants stay symbolic: repeated squaring would fill the memory.
const FOLDED_BITS: u64 = 4096;

impl Term {
    /// The same operation on other arguments of the same sorts.
    pub fn rebuilt(&self, args: Vec<Term>) -> Term {
        let is_alike = args.iter().map(Term::sort).eq(self.args().iter().map(Term::sort));
        assert!(is_alike, "ill-sorted arguments for {:?}", self.op());
        match (self.op(), args.as_slice()) {
            (Op::Not, [a]) => a.not(),
            (Op::And, _) => Term::all(args),
            (Op::Or, _) => Term::any(args),
            (Op::Ite, [test, yes, no]) => test.ite(yes, no),
            (Op::Eq, [a, b]) => a.equals(b),
            (Op::Le, [a, b]) => a.le(b),
            (Op::Add, [a, b]) => a.plus(b),
            (Op::Sub, [a, b]) => a.minus(b),
            (Op::Mul, [a, b]) => a.times(b),
            (Op::Div, [a, b]) => a.quotient(b),
            (Op::Mod, [a, b]) => a.remainder(b),
            (Op::Ord, [a]) => a.ord(),
            (Op::Chr, [a]) => a.chr(),
            (Op::OnFloats(primitive), _) => Term::on_floats(*primitive, args, self.sort()),
            (Op::Is(id), [a]) => a.is(*id),
            (Op::Field(id, index), [a]) => a.field(*id, *index, self.sort()),
            (op, _) => Term::raw(op.clone(), args, self.sort()),
        }
    }

    pub fn bool(value: bool) -> Term {
        thread_local! {
            static BOTH: [Term; 2] = [false, true].map(|b| Term::raw(Op::Bool(b), Vec::new(), Sort::Bool));
        }
        BOTH.with(|both| both[usize::from(value)].clone())
    }

    pub fn int(value: impl Into<BigInt>) -> Term {
        Term::raw(Op::Int(value.into()), Vec::new(), Sort::Int)
    }

    pub fn char(code: u32) -> Term {
        Term::raw(Op::Char(code), Vec::new(), Sort::Char)
    }

    pub(crate) fn float(value: f64) -> Term {
        Term::raw(Op::Float(value.to_bits()), Vec::new(), Sort::Float)
    }

    pub fn var(index: usize, sort: Sort) -> Term {
        Term::raw(Op::Var(index), Vec::new(), sort)
    }

    pub fn local(seed: Seed, sort: Sort) -> Term {
        Term::raw(Op::Local(seed), Vec::new(), sort)
    }

    pub(crate) fn failed(sort: Sort) -> Term {
        Term::raw(Op::Failed, Vec::new(), sort)
    }

    pub fn as_int(&self) -> Option<&BigInt> {
        match self.op() {
            Op::Int(value) => Some(value),
            _ => None,
        }
    }

    #[allow(clippy::should_implement_trait, reason = "terms are used by reference")]
    pub fn not(&self) -> Term {
        self.expect(Sort::Bool);
        match self.op() {
            Op::Bool(value) => Term::bool(!value),
            Op::Not => self.args()[0].clone(),
            _ => Term::raw(Op::Not, vec![self.clone()], Sort::Bool),
        }
    }

    pub fn all(parts: impl IntoIterator<Item = Term>) -> Term {
        junction(Op::And, true, parts)
    }

    pub fn any(parts: impl IntoIterator<Item = Term>) -> Term {
        junction(Op::Or, false, parts)
    }

    pub fn and(&self, other: &Term) -> Term {
        Term::all([self.clone(), other.clone()])
    }

    pub fn or(&self, other: &Term) -> Term {
        Term::any([self.clone(), other.clone()])
    }

    pub fn implies(&self, other: &Term) -> Term {
        self.not().or(other)
    }

    pub fn ite(&self, yes: &Term, no: &Term) -> Term {
        self.expect(Sort::Bool);
        no.expect(yes.sort());
        match (self.op(), yes.op(), no.op()) {
            (Op::Bool(true), ..) => yes.clone(),
            (Op::Bool(false), ..) => no.clone(),
            (Op::Not, ..) => self.args()[0].ite(no, yes),
            _ if yes == no => yes.clone(),
            (_, Op::Bool(true), _) => self.or(no),
            (_, Op::Bool(false), _) => self.not().and(no),
            (_, _, Op::Bool(true)) => self.implies(yes),
            (_, _, Op::Bool(false)) => self.and(yes),
            (_, _, Op::Not) if no.args()[0] == *yes => self.equals(yes),
            _ => Term::raw(Op::Ite, vec![self.clone(), yes.clone(), no.clone()], yes.sort()),
        }
    }

    pub fn equals(&self, other: &Term) -> Term {
        other.expect(self.sort());
        match (self.op(), other.op()) {
            _ if self == other => Term::bool(true),
            (Op::Bool(_), _) => self.ite(other, &other.not()),
            (_, Op::Bool(_)) => other.ite(self, &self.not()),
            _ if self.is_literal() && other.is_literal() => Term::bool(false),
            (Op::Cons(one), Op::Cons(another)) if one != another => Term::bool(false),
            (Op::Cons(_), Op::Cons(_)) => {
                let fields = self.args().iter().zip(other.args());
                with_stack(|| Term::all(fields.map(|(a, b)| a.equals(b))))
            }
            _ => Term::raw(Op::Eq, vec![self.clone(), other.clone()], Sort::Bool),
        }
    }

    pub fn le(&self, other: &Term) -> Term {
        other.expect(self.sort());
        assert!(matches!(self.sort(), Sort::Int | Sort::Char | Sort::Opaque(_)), "no order");
        if let (Op::Char(a), Op::Char(b)) = (self.op(), other.op()) {
            return Term::bool(a <= b);
        }
        let ((left, a), (right, b)) = (self.offset(), other.offset());
        match left == right {
            true => Term::bool(a <= b),
            false => Term::raw(Op::Le, vec![self.clone(), other.clone()], Sort::Bool),
        }
    }

    pub fn lt(&self, other: &Term) -> Term {
        other.le(self).not()
    }

    pub fn plus(&self, other: &Term) -> Term {
        self.expect_numbers(other);
        let ((left, a), (right, b)) = (self.offset(), other.offset());
        let sum = |a: &Term, b: &Term| Term::raw(Op::Add, vec![a.clone(), b.clone()], Sort::Int);
        let base = match (left, right) {
            (None, None) => return Term::int(a + b),
            (Some(left), Some(right)) => sum(left, right),
            (Some(only), None) | (None, Some(only)) => only.clone(),
        };
        let constant = a + b;
        if constant.is_zero() { base } else { sum(&base, &Term::int(constant)) }
    }

    pub fn minus(&self, other: &Term) -> Term {
        self.expect_numbers(other);
        match other.as_int() {
            Some(value) => self.plus(&Term::int(-value)),
            None if self == other => Term::int(0),
            None => Term::raw(Op::Sub, vec![self.clone(), other.clone()], Sort::Int),
        }
    }

    pub fn negated(&self) -> Term {
        Term::int(0).minus(self)
    }

    pub fn times(&self, other: &Term) -> Term {
        self.expect_numbers(other);
        match (self.as_int(), other.as_int()) {
            (Some(a), Some(b)) if a.bits() + b.bits() <= FOLDED_BITS => Term::int(a * b),
            (Some(a), _) if a.to_i8() == Some(1) => other.clone(),
            (_, Some(b)) if b.to_i8() == Some(1) => self.clone(),
            _ => Term::raw(Op::Mul, vec![self.clone(), other.clone()], Sort::Int),
        }
    }

    /// Euclidean.
    pub fn quotient(&self, other: &Term) -> Term {
        self.divided(other, Op::Div, Euclid::div_euclid)
    }

    pub fn remainder(&self, other: &Term) -> Term {
        self.divided(other, Op::Mod, Euclid::rem_euclid)
    }

    pub fn ord(&self) -> Term {
        self.expect(Sort::Char);
        match self.op() {
            Op::Char(code) => Term::int(*code),
            _ => Term::raw(Op::Ord, vec![self.clone()], Sort::Int),
        }
    }

    pub fn chr(&self) -> Term {
        self.expect(Sort::Int);
        match self.as_int().and_then(BigInt::to_u32) {
            Some(code) if code <= u32::from(char::MAX) => Term::char(code),
            _ => Term::raw(Op::Chr, vec![self.clone()], Sort::Char),
        }
    }

    /// Folds only what every back end computes alike.
    pub(crate) fn on_floats(primitive: Primitive, args: Vec<Term>, sort: Sort) -> Term {
        let finite = |term: &Term| match term.op() {
            Op::Float(bits) => Some(f64::from_bits(*bits)).filter(|it| it.is_finite()),
            _ => None,
        };
        match (primitive, args.iter().map(finite).collect::<Vec<_>>().as_slice()) {
            (Primitive::LtEqFloat, [Some(a), Some(b)]) => Term::bool(a <= b),
            (Primitive::EqFloat, [Some(a), Some(b)]) if a != b || args[0] == args[1] => {
                Term::bool(a == b)
            }
            (Primitive::NegateFloat, [Some(a)]) if *a != 0.0 => Term::float(-a),
            _ => Term::raw(Op::OnFloats(primitive), args, sort),
        }
    }

    pub(crate) fn is(&self, id: ConsId) -> Term {
        self.select(|term| match term.op() {
            Op::Cons(actual) => Term::bool(*actual == id),
            _ => Term::raw(Op::Is(id), vec![term.clone()], Sort::Bool),
        })
    }

    pub(crate) fn field(&self, id: ConsId, index: usize, sort: Sort) -> Term {
        self.select(|term| match term.op() {
            Op::Cons(actual) if *actual == id => term.args()[index].clone(),
            _ => Term::raw(Op::Field(id, index), vec![term.clone()], sort),
        })
    }

    pub fn size(&self) -> Term {
        assert!(matches!(self.sort(), Sort::Data(_)), "only data has a size");
        Term::raw(Op::Size, vec![self.clone()], Sort::Int)
    }

    #[track_caller]
    pub(crate) fn expect(&self, sort: Sort) {
        assert!(self.sort() == sort, "a term of sort {:?} where {sort:?} belongs", self.sort());
    }

    #[track_caller]
    fn expect_numbers(&self, other: &Term) {
        self.expect(Sort::Int);
        other.expect(Sort::Int);
    }

    fn divided(&self, other: &Term, op: Op, fold: fn(&BigInt, &BigInt) -> BigInt) -> Term {
        self.expect_numbers(other);
        match (self.as_int(), other.as_int()) {
            (Some(a), Some(b)) if !b.is_zero() => Term::int(fold(a, b)),
            _ => Term::raw(op, vec![self.clone(), other.clone()], Sort::Int),
        }
    }

    /// Moves a test or a selection into the sides of a conditional that has a constructor for one.
    fn select(&self, inspect: impl Fn(&Term) -> Term + Copy) -> Term {
        let is_cons = |term: &Term| matches!(term.op(), Op::Cons(_));
        match (self.op(), self.args()) {
            (Op::Ite, [test, yes, no]) if is_cons(yes) || is_cons(no) => {
                with_stack(|| test.ite(&yes.select(inspect), &no.select(inspect)))
            }
            _ => inspect(self),
        }
    }

    /// Splits `t + c` into its parts.
    fn offset(&self) -> (Option<&Term>, BigInt) {
        match (self.op(), self.args().last().and_then(Term::as_int)) {
            (Op::Int(value), _) => (None, value.clone()),
            (Op::Add, Some(constant)) => (Some(&self.args()[0]), constant.clone()),
            _ => (Some(self), BigInt::zero()),
        }
    }
}

fn junction(op: Op, neutral: bool, parts: impl IntoIterator<Item = Term>) -> Term {
    let mut parts: Vec<Term> = parts.into_iter().filter(|p| *p.op() != Op::Bool(neutral)).collect();
    parts.iter().for_each(|part| part.expect(Sort::Bool));
    if parts.len() > 1 {
        let distinct: IndexSet<Term, FxBuildHasher> = parts.into_iter().collect();
        let decides = |part: &Term| match part.op() {
            Op::Not => distinct.contains(&part.args()[0]),
            op => matches!(op, Op::Bool(_)),
        };
        if distinct.iter().any(decides) {
            return Term::bool(!neutral);
        }
        parts = distinct.into_iter().collect();
    }
    match parts.len() {
        0 => Term::bool(neutral),
        1 => parts.swap_remove(0),
        _ => Term::raw(op, parts, Sort::Bool),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[should_panic(expected = "a term of sort Int where Char belongs")]
    fn a_number_has_no_code_point() {
        Term::int(-1).ord();
    }

    #[test]
    #[should_panic(expected = "a term of sort Char where Int belongs")]
    fn a_substitution_keeps_sorts() {
        Term::var(0, Sort::Int).plus(&Term::int(1)).with(&[Term::char(97)]);
    }

    #[test]
    #[should_panic(expected = "ill-sorted arguments")]
    fn an_operation_keeps_the_sorts_of_its_arguments() {
        let [x, y] = [0, 1].map(|index| Term::var(index, Sort::Int));
        x.le(&y).rebuilt(vec![Term::char(97), Term::char(98)]);
    }
}
