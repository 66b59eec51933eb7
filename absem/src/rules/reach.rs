//! The paper's assertion `C` for a place inside a lazy binding.
//!
//! A binding is evaluated only if one of its uses was reached, so it is checked under the
//! disjunction of their conditions, which may come long after the `let`.

use flatcurry_parse::with_stack;
use normalize::Var;

use crate::logic::Term;

#[derive(Clone)]
pub(super) struct Place {
    /// `None` is the function's body itself.
    binding: Option<Var>,
    /// What has been learnt since the start of that binding.
    path: Term,
}

impl Place {
    pub(super) fn body() -> Place {
        Place { binding: None, path: Term::bool(true) }
    }

    pub(super) fn binding(var: Var) -> Place {
        Place { binding: Some(var), path: Term::bool(true) }
    }

    pub(super) fn given(&self, condition: &Term) -> Place {
        Place { binding: self.binding, path: self.path.and(condition) }
    }
}

pub(super) struct Reach {
    uses: Vec<Vec<Place>>,
    of_binding: Vec<Option<Term>>,
}

impl Reach {
    pub(super) fn new(variables: usize) -> Reach {
        Reach { uses: vec![Vec::new(); variables], of_binding: vec![None; variables] }
    }

    pub(super) fn note_use(&mut self, var: Var, place: &Place) {
        self.uses[var.index()].push(place.clone());
    }

    /// Only right once all uses are noted.
    pub(super) fn of(&mut self, place: &Place) -> Term {
        let Some(var) = place.binding else { return place.path.clone() };
        let entered = self.of_binding[var.index()].clone().unwrap_or_else(|| {
            let uses = std::mem::take(&mut self.uses[var.index()]);
            Term::any(uses.iter().map(|user| with_stack(|| self.of(user))))
        });
        self.of_binding[var.index()] = Some(entered.clone());
        entered.and(&place.path)
    }
}
