//! What the primitives mean in the logic.

use normalize::Primitive;

use crate::logic::{Op, Sort, Term};

/// The result of a primitive, and the condition under which it has one.
pub(crate) fn primitive(primitive: Primitive, operands: &[Term]) -> (Term, Term) {
    use Primitive::*;

    let ints: Vec<Term> = operands.iter().map(|operand| operand.coerce(Sort::Int)).collect();
    let zero = Term::int(0);
    let value = match (primitive, ints.as_slice()) {
        (EqInt | EqChar, [a, b]) => a.equals(b),
        (LtEqInt | LtEqChar, [a, b]) => a.le(b),
        (PlusInt, [a, b]) => a.plus(b),
        (MinusInt, [a, b]) => a.minus(b),
        (TimesInt, [a, b]) => a.times(b),
        (DivInt | ModInt | QuotInt | RemInt, [a, b]) => {
            let (minus_a, minus_b) = (a.negated(), b.negated());
            let value = match primitive {
                DivInt => zero.le(b).ite(&div(a, b), &div(&minus_a, &minus_b)),
                ModInt => zero.le(b).ite(&modulo(a, b), &modulo(&minus_a, &minus_b).negated()),
                QuotInt => zero.le(a).ite(&div(a, b), &div(&minus_a, b).negated()),
                _ => zero.le(a).ite(&modulo(a, b), &modulo(&minus_a, b).negated()),
            };
            return (value, b.equals(&zero).not());
        }
        (Ord, [a]) => a.clone(),
        (Chr, [a]) => return (a.clone(), is_code_point(a)),
        (EnsureNotFree, _) => operands[0].clone(),
        (Error, _) => return (Term::failed(), Term::bool(false)),
        (EqFloat | LtEqFloat, _) => Term::build(Op::Float(primitive), ints, Sort::Bool),
        _ => Term::build(Op::Float(primitive), ints, Sort::Int),
    };
    (value, Term::bool(true))
}

/// What else a run has learnt once the primitive returns. The sort of characters has all integers,
/// and so has a completion of one that is not evaluated.
pub(crate) fn learnt(primitive: Primitive, result: &Term) -> Option<Term> {
    (primitive == Primitive::Ord).then(|| Term::int(0).le(result))
}

fn is_code_point(number: &Term) -> Term {
    Term::int(0).le(number).and(&number.le(&Term::int(u32::from(char::MAX))))
}

/// A division as SMT-LIB has it, which is none of Curry's.
pub(crate) fn euclidean(primitive: Primitive, operands: &[Term]) -> Option<Term> {
    match (primitive, operands) {
        (Primitive::DivInt | Primitive::QuotInt, [a, b]) => Some(div(a, b)),
        (Primitive::ModInt | Primitive::RemInt, [a, b]) => Some(modulo(a, b)),
        _ => None,
    }
}

fn div(a: &Term, b: &Term) -> Term {
    Term::build(Op::Div, vec![a.clone(), b.clone()], Sort::Int)
}

fn modulo(a: &Term, b: &Term) -> Term {
    Term::build(Op::Mod, vec![a.clone(), b.clone()], Sort::Int)
}
