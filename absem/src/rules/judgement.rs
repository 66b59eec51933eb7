//! What the rules derive for an expression.

use normalize::Sort;

use crate::logic::Term;

/// The outcome of `Γ : C | z ← e ⇓ D`, and what else a lazy language must know about `e`.
#[derive(Clone)]
pub(super) struct Judgement {
    pub(super) value: Term,
    /// What `D` adds to `C` besides the value.
    pub(super) evaluated: Term,
    /// Suffices for `e` to have a finite value.
    pub(super) defined: Term,
    /// Suffices for `e` to fail without an error.
    pub(super) fails: Term,
    /// Suffices for `e` to violate no contract, however far it is evaluated.
    pub(super) safe: Term,
}

impl Judgement {
    pub(super) fn of_value(value: Term) -> Judgement {
        let (yes, no) = (Term::bool(true), Term::bool(false));
        Judgement { value, evaluated: yes.clone(), defined: yes.clone(), fails: no, safe: yes }
    }

    pub(super) fn failure(sort: Sort) -> Judgement {
        let (yes, no) = (Term::bool(true), Term::bool(false));
        Judgement {
            value: Term::failed(sort),
            evaluated: no.clone(),
            defined: no,
            fails: yes.clone(),
            safe: yes,
        }
    }

    /// Has `parts` in it, which may stay unevaluated.
    pub(super) fn holding(mut self, parts: &[Judgement]) -> Judgement {
        self.defined = Term::all(parts.iter().map(|p| p.defined.clone()).chain([self.defined]));
        self.safe = Term::all(parts.iter().map(|p| p.safe.clone()).chain([self.safe]));
        self
    }

    /// Comes after `first` has been evaluated.
    pub(super) fn after(self, first: &Judgement) -> Judgement {
        Judgement {
            evaluated: first.evaluated.and(&self.evaluated),
            fails: first.fails.or(&first.defined.and(&self.fails)),
            ..self.holding(std::slice::from_ref(first))
        }
    }

    pub(super) fn either(test: &Term, yes: &Judgement, no: &Judgement) -> Judgement {
        Judgement {
            value: test.ite(&yes.value, &no.value),
            evaluated: test.ite(&yes.evaluated, &no.evaluated),
            defined: test.ite(&yes.defined, &no.defined),
            fails: test.ite(&yes.fails, &no.fails),
            safe: test.ite(&yes.safe, &no.safe),
        }
    }
}
