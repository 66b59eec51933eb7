//! What the primitives mean in the logic, and the methods of a lawful instance.

use normalize::{Method, Primitive, Sort};

use crate::data::Data;
use crate::logic::{Op, Term};

/// The result of a primitive, of `sort`, and the condition under which it has one.
pub(crate) fn primitive(primitive: Primitive, operands: &[Term], sort: Sort) -> (Term, Term) {
    use Primitive::*;

    let zero = Term::int(0);
    let value = match (primitive, operands) {
        (EqInt | EqChar, [a, b]) => a.equals(b),
        (LtEqInt | LtEqChar, [a, b]) => a.le(b),
        (PlusInt, [a, b]) => a.plus(b),
        (MinusInt, [a, b]) => a.minus(b),
        (TimesInt, [a, b]) => a.times(b),
        (DivInt | ModInt | QuotInt | RemInt, [a, b]) => {
            let (minus_a, minus_b) = (a.negated(), b.negated());
            let value = match primitive {
                DivInt => zero.le(b).ite(&a.quotient(b), &minus_a.quotient(&minus_b)),
                ModInt => zero.le(b).ite(&a.remainder(b), &minus_a.remainder(&minus_b).negated()),
                QuotInt => zero.le(a).ite(&a.quotient(b), &minus_a.quotient(b).negated()),
                _ => zero.le(a).ite(&a.remainder(b), &minus_a.remainder(b).negated()),
            };
            return (value, b.equals(&zero).not());
        }
        (Ord, [a]) => a.ord(),
        (Chr, [a]) => return (a.chr(), zero.le(a).and(&a.le(&Term::int(u32::from(char::MAX))))),
        (EnsureNotFree, [a]) => a.clone(),
        (Error, _) => return (Term::failed(sort), Term::bool(false)),
        _ => Term::on_floats(primitive, operands.to_vec(), sort),
    };
    match primitive.always_has_result() {
        true => (value, Term::bool(true)),
        false => (value, Term::raw(Op::HasResult(primitive), operands.to_vec(), Sort::Bool)),
    }
}

/// The result, of `sort`, of a method of an instance whose `==` is equality and whose `<=` is a total
/// order. The guarantee says why that covers equivalences and preorders too.
pub(crate) fn lawful(data: &Data, method: Method, a: &Term, b: &Term, sort: Sort) -> Term {
    match method {
        Method::Equal => a.equals(b),
        Method::Unequal => a.equals(b).not(),
        Method::AtMost => a.le(b),
        Method::Less => a.lt(b),
        Method::Greater => b.lt(a),
        Method::AtLeast => b.le(a),
        Method::Min => a.le(b).ite(a, b),
        Method::Max => b.le(a).ite(a, b),
        Method::Compare => {
            let [less, equal, greater] =
                [0, 1, 2].map(|tag| data.construct(sort, data.constructors(sort)[tag].0, &[]));
            a.equals(b).ite(&equal, &a.le(b).ite(&less, &greater))
        }
    }
}
