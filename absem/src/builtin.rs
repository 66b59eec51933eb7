//! The two recursive functions of the logic itself: sizes, and predicates on all elements.

use crate::logic::{Op, Sort, Term};
use crate::semantics::Semantics;

/// One unfolding of an application of [`Op::Size`] or [`Op::Every`].
pub(crate) fn definition(semantics: &Semantics, term: &Term) -> Option<Term> {
    let (sorts, subject) = (&semantics.sorts, term.args().first()?);
    match (term.op(), subject.sort()) {
        (Op::Size, Sort::Data(data_type)) => {
            let constructors = semantics.program[data_type].constructors.iter();
            Some(constructors.fold(Term::int(0), |rest, &id| {
                let (test, fields) = sorts.destruct(id, subject);
                let own = Term::int(u8::from(!fields.is_empty()));
                let data = fields.iter().filter(|field| matches!(field.sort(), Sort::Data(_)));
                test.ite(&data.fold(own, |sum, field| sum.plus(&field.size())), &rest)
            }))
        }
        (Op::Every(predicate), sort) => {
            let (has_head, fields) = sorts.destruct(sorts.list(sort)?.1, subject);
            let [head, tail] = [0, 1].map(|i| [&fields[i..=i], &term.args()[1..]].concat());
            let rest = Term::build(term.op().clone(), tail, Sort::Bool);
            Some(has_head.implies(&predicate.with(&head).and(&rest)))
        }
        _ => None,
    }
}
