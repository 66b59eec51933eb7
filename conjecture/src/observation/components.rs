//! The pieces of an argument or a result that a guess may speak of: for a `Maybe (Int, [a])`, the
//! value itself, the pair if there is one, and its two sides.

use absem::{Semantics, Term};

const NESTING: usize = 2;

/// An argument or the result, or a field of one.
#[derive(Clone)]
pub(super) struct Component {
    pub(super) term: Term,
    /// When there is such a field.
    pub(super) guard: Term,
}

impl Component {
    pub(super) fn whole(term: Term) -> Component {
        Component { term, guard: Term::bool(true) }
    }
}

/// The value, and the fields of tuples, records and the likes of `Maybe`.
pub(super) fn components(semantics: &Semantics, value: &Term) -> Vec<Component> {
    let (mut all, mut level) = (vec![Component::whole(value.clone())], 0..1);
    for _ in 0..NESTING {
        let fields: Vec<Component> =
            all[level].iter().flat_map(|it| fields(semantics, it)).collect();
        level = all.len()..all.len() + fields.len();
        all.extend(fields);
    }
    all
}

fn fields(semantics: &Semantics, outer: &Component) -> Vec<Component> {
    let constructors = semantics.data.constructors(outer.term.sort());
    if constructors.len() > 2 || semantics.data.is_recursive(outer.term.sort()) {
        return Vec::new();
    }
    let mut found = Vec::new();
    for &(constructor, _) in constructors {
        let (test, terms) = semantics.data.destruct(constructor, &outer.term);
        let guard = outer.guard.and(&test);
        found.extend(terms.into_iter().map(|term| Component { term, guard: guard.clone() }));
    }
    found
}
