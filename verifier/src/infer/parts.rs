//! The pieces of an argument or a result that a guess may speak of.

use absem::{Semantics, Sort, Term};
use flatcurry_parse::Type;

const NESTING: usize = 2;

/// An argument or the result, or a field of one.
#[derive(Clone)]
pub(super) struct Part {
    pub(super) term: Term,
    pub(super) ty: Type,
    /// When there is such a field.
    pub(super) guard: Term,
}

/// The value, and the fields of tuples, records and the likes of `Maybe`.
pub(super) fn parts(semantics: &Semantics, value: &Term, ty: Type) -> Vec<Part> {
    let whole = Part { term: value.coerce(semantics.sorts.of(&ty)), ty, guard: Term::bool(true) };
    let (mut all, mut level) = (vec![whole], 0..1);
    for _ in 0..NESTING {
        let fields: Vec<Part> =
            all[level].iter().flat_map(|part| fields(semantics, part)).collect();
        level = all.len()..all.len() + fields.len();
        all.extend(fields);
    }
    all
}

fn fields(semantics: &Semantics, part: &Part) -> Vec<Part> {
    let Sort::Data(id) = part.term.sort() else { return Vec::new() };
    let constructors = &semantics.program[id].constructors;
    let is_recursive = constructors
        .iter()
        .any(|&it| semantics.sorts.fields(it).any(|sort| sort == Sort::Data(id)));
    let mut found = Vec::new();
    for &constructor in constructors.iter().filter(|_| constructors.len() <= 2 && !is_recursive) {
        let (test, terms) = semantics.sorts.destruct(constructor, &part.term);
        for (term, ty) in terms.into_iter().zip(semantics.sorts.field_types(constructor, &part.ty))
        {
            found.push(Part {
                term: term.coerce(semantics.sorts.of(&ty)),
                ty,
                guard: part.guard.and(&test),
            });
        }
    }
    found
}
