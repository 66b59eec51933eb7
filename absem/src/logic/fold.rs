//! Constructors of terms. They fold what is constant, so that unfolding follows known data.

use flatcurry_parse::with_stack;
use indexmap::IndexSet;
use normalize::{ConsId, Primitive};
use num_bigint::BigInt;
use num_traits::{Euclid, ToPrimitive, Zero};
use rustc_hash::FxBuildHasher;

use super::{Op, Seed, Sort, Term};

/// Products of larger constants stay symbolic: repeated squaring would fill the memory.
const FOLDED_BITS: u64 = 4096;

impl Term {
    /// Applies `op` as the constructor of its own would.
    pub fn build(op: Op, args: Vec<Term>, sort: Sort) -> Term {
        match (&op, args.as_slice()) {
            (Op::Not, [a]) => a.not(),
            (Op::And, _) => Term::all(args),
            (Op::Or, _) => Term::any(args),
            (Op::Ite, [test, yes, no]) => test.ite(yes, no),
            (Op::Eq, [a, b]) => a.equals(b),
            (Op::Le, [a, b]) => a.le(b),
            (Op::Add, [a, b]) => a.plus(b),
            (Op::Sub, [a, b]) => a.minus(b),
            (Op::Mul, [a, b]) => a.times(b),
            (Op::Div | Op::Mod, [a, b]) => match (a.as_int(), b.as_int()) {
                (Some(a), Some(b)) if !b.is_zero() && op == Op::Div => Term::int(a.div_euclid(b)),
                (Some(a), Some(b)) if !b.is_zero() => Term::int(a.rem_euclid(b)),
                _ => Term::raw(op, args, sort),
            },
            (Op::Float(primitive), _) => {
                fold_float(*primitive, &args).unwrap_or_else(|| Term::raw(op, args, sort))
            }
            (Op::Is(id), [a]) => a.is(*id),
            (Op::Field(id, index), [a]) => a.field(*id, *index, sort),
            (Op::Unbox, [a]) => a.coerce(sort),
            _ => Term::raw(op, args, sort),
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

    pub fn var(index: usize, sort: Sort) -> Term {
        Term::raw(Op::Var(index), Vec::new(), sort)
    }

    pub fn local(seed: Seed, sort: Sort) -> Term {
        Term::raw(Op::Local(seed), Vec::new(), sort)
    }

    pub(crate) fn failed() -> Term {
        Term::raw(Op::Failed, Vec::new(), Sort::Int)
    }

    pub fn as_int(&self) -> Option<&BigInt> {
        match self.op() {
            Op::Int(value) => Some(value),
            _ => None,
        }
    }

    #[allow(clippy::should_implement_trait, reason = "terms are used by reference")]
    pub fn not(&self) -> Term {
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
        match (self.op(), yes.op(), no.op()) {
            (Op::Bool(true), ..) => yes.clone(),
            (Op::Bool(false), ..) => no.clone(),
            (Op::Not, ..) => self.args()[0].ite(no, yes),
            _ if yes == no => yes.clone(),
            _ if yes.sort() != no.sort() => {
                let sort = if yes.sort() == Sort::Int { no.sort() } else { yes.sort() };
                self.ite(&yes.coerce(sort), &no.coerce(sort))
            }
            (_, Op::Bool(true), _) => self.or(no),
            (_, Op::Bool(false), _) => self.not().and(no),
            (_, _, Op::Bool(true)) => self.implies(yes),
            (_, _, Op::Bool(false)) => self.and(yes),
            _ => Term::raw(Op::Ite, vec![self.clone(), yes.clone(), no.clone()], yes.sort()),
        }
    }

    pub fn equals(&self, other: &Term) -> Term {
        match (self.op(), other.op()) {
            _ if self == other => Term::bool(true),
            (Op::Int(_), Op::Int(_)) => Term::bool(false),
            (Op::Bool(_), _) => self.ite(other, &other.not()),
            (_, Op::Bool(_)) => other.ite(self, &self.not()),
            _ => Term::raw(Op::Eq, vec![self.clone(), other.clone()], Sort::Bool),
        }
    }

    pub fn le(&self, other: &Term) -> Term {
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
        match other.as_int() {
            Some(value) => self.plus(&Term::int(-value)),
            None if self == other => Term::int(0),
            None => Term::raw(Op::Sub, vec![self.clone(), other.clone()], Sort::Int),
        }
    }

    pub(crate) fn negated(&self) -> Term {
        Term::int(0).minus(self)
    }

    pub fn times(&self, other: &Term) -> Term {
        match (self.as_int(), other.as_int()) {
            (Some(a), Some(b)) if a.bits() + b.bits() <= FOLDED_BITS => Term::int(a * b),
            (Some(a), _) if a.to_i8() == Some(1) => other.clone(),
            (_, Some(b)) if b.to_i8() == Some(1) => self.clone(),
            _ => Term::raw(Op::Mul, vec![self.clone(), other.clone()], Sort::Int),
        }
    }

    pub fn is(&self, id: ConsId) -> Term {
        self.select(|term| match term.op() {
            Op::Cons(actual) => Term::bool(*actual == id),
            _ => Term::raw(Op::Is(id), vec![term.clone()], Sort::Bool),
        })
    }

    pub fn field(&self, id: ConsId, index: usize, sort: Sort) -> Term {
        self.select(|term| match term.op() {
            Op::Cons(actual) if *actual == id => term.args()[index].clone(),
            _ => Term::raw(Op::Field(id, index), vec![term.clone()], sort),
        })
    }

    pub fn size(&self) -> Term {
        Term::raw(Op::Size, vec![self.clone()], Sort::Int)
    }

    /// The same value at another sort. Boxing an unboxed term does not cancel: that would assume
    /// that the integer encodes a value of this sort, even in a branch that is not taken.
    pub fn coerce(&self, sort: Sort) -> Term {
        match (self.sort(), self.op()) {
            (own, _) if own == sort => self.clone(),
            (Sort::Int, Op::Box) if self.args()[0].sort() == sort => self.args()[0].clone(),
            (Sort::Int, _) => Term::raw(Op::Unbox, vec![self.clone()], sort),
            _ => Term::raw(Op::Box, vec![self.clone()], Sort::Int).coerce(sort),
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

/// Only what every back end computes alike.
fn fold_float(primitive: Primitive, args: &[Term]) -> Option<Term> {
    let float =
        |term: &Term| Some(f64::from_bits(term.as_int()?.to_u64()?)).filter(|f| f.is_finite());
    let operands: Vec<f64> = args.iter().map(float).collect::<Option<_>>()?;
    match (primitive, operands.as_slice()) {
        (Primitive::LtEqFloat, [a, b]) => Some(Term::bool(a <= b)),
        (Primitive::EqFloat, [a, b]) if *a != 0.0 || a.to_bits() == b.to_bits() || *b != 0.0 => {
            Some(Term::bool(a == b))
        }
        (Primitive::NegateFloat, [a]) if *a != 0.0 => Some(Term::int((-a).to_bits())),
        _ => None,
    }
}
