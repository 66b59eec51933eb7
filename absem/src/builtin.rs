//! The recursive functions of the logic itself, in which lemmas can speak of any list or tree.
//!
//! ```text
//! size (Node l x r)    = 1 + size l + size r
//! count (x : xs) e     = (if x == e then 1 else 0) + count xs e
//! every p (x : xs)     = p x && every p xs
//! exception p (x : xs) = if p x then exception p xs else x
//! ```
//!
//! They have these rules and no other meaning, so whatever else is used of them is proved.

use crate::data::Data;
use crate::logic::{Op, Term};

/// One unfolding of an application of one of them.
pub(crate) fn definition(data: &Data, term: &Term) -> Option<Term> {
    let subject = term.args().first()?;
    if *term.op() == Op::Size {
        return Some(size(data, subject));
    }
    let (has_head, fields) = data.destruct(data.list(subject.sort())?.1, subject);
    let [at_head, at_tail] =
        [0, 1].map(|index| [&fields[index..=index], &term.args()[1..]].concat());
    let (head, rest) = (&fields[0], || term.rebuilt(at_tail.clone()));
    match term.op() {
        Op::Count => {
            let own = head.equals(&term.args()[1]).ite(&Term::int(1), &Term::int(0));
            Some(has_head.ite(&own.plus(&rest()), &Term::int(0)))
        }
        Op::Every(predicate) => Some(has_head.implies(&predicate.with(&at_head).and(&rest()))),
        Op::Exception(predicate) => {
            let found = predicate.with(&at_head).ite(&rest(), head);
            Some(has_head.ite(&found, &Term::failed(head.sort())))
        }
        _ => None,
    }
}

fn size(data: &Data, subject: &Term) -> Term {
    data.constructors(subject.sort()).iter().fold(Term::int(0), |others, &(id, _)| {
        let (test, fields) = data.destruct(id, subject);
        let mut sum = Term::int(u8::from(!fields.is_empty()));
        for (index, field) in fields.iter().enumerate() {
            if data.adds_to_size(subject.sort(), id, index) {
                sum = sum.plus(&field.size());
            }
        }
        test.ite(&sum, &others)
    })
}
