//! Unification of types, within a budget.

use flatcurry_parse::with_stack;
use rustc_hash::FxHashMap;

use super::ty::{Constraint, Head, Ty};

/// The steps that one inference may take: types can grow exponentially.
const FUEL: usize = 100_000;

pub(crate) struct Unifier {
    solutions: Vec<Option<Ty>>,
    fuel: usize,
    clashed: bool,
}

impl Unifier {
    pub(super) fn new() -> Unifier {
        Unifier { solutions: Vec::new(), fuel: FUEL, clashed: false }
    }

    /// Whether all that was unified so far fitted, within the budget.
    pub(crate) fn is_reliable(&self) -> bool {
        !self.clashed && self.fuel > 0
    }

    pub(crate) fn has_clashed(&self) -> bool {
        self.clashed && self.fuel > 0
    }

    /// False once the budget is used up.
    pub(super) fn step(&mut self) -> bool {
        self.fuel = self.fuel.saturating_sub(1);
        self.fuel > 0
    }

    pub(crate) fn fresh(&mut self) -> Ty {
        self.solutions.push(None);
        Ty::of(Head::Meta(self.solutions.len() - 1))
    }

    /// Copies `ty` and `context` with new unknowns for their variables.
    pub(super) fn instantiate(
        &mut self,
        ty: &Ty,
        context: &[&Constraint],
    ) -> (Ty, Vec<Constraint>) {
        let mut variables: FxHashMap<String, Ty> = FxHashMap::default();
        let mut renew = |head: &Head| match head {
            Head::Var(name) => {
                Some(variables.entry(name.clone()).or_insert_with(|| self.fresh()).clone())
            }
            _ => None,
        };
        let ty = ty.substitute(&mut renew);
        let renewed = |c: &&Constraint| Constraint {
            class: c.class.clone(),
            ty: c.ty.substitute(&mut renew),
        };
        (ty, context.iter().map(renewed).collect())
    }

    pub(crate) fn unify(&mut self, left: &Ty, right: &Ty) {
        if !self.step() {
            return;
        }
        let (mut left, mut right) = (self.outermost(left), self.outermost(right));
        if matches!(left.head, Head::Unknown(_)) || matches!(right.head, Head::Unknown(_)) {
            return;
        }
        // In `m a` against `Either e a`, the head `m` takes the arguments that the other has more.
        let rank = |ty: &Ty| (!ty.is_open(), ty.arguments.len());
        if rank(&left) > rank(&right) {
            std::mem::swap(&mut left, &mut right);
        }
        let Some(surplus) = right.arguments.len().checked_sub(left.arguments.len()) else {
            self.clashed = true;
            return;
        };
        let paired = right.arguments.split_off(surplus);
        match left.head {
            _ if left.head == right.head && surplus == 0 => {}
            Head::Meta(meta) if !self.solve(&right).parts().any(|part| part.head == left.head) => {
                self.solutions[meta] = Some(right);
            }
            _ => self.clashed = true,
        }
        with_stack(|| left.arguments.iter().zip(&paired).for_each(|(a, b)| self.unify(a, b)));
    }

    /// `ty` with all that has been found put in.
    pub(crate) fn solve(&mut self, ty: &Ty) -> Ty {
        if !self.step() {
            return Ty::of(Head::Unknown("_".into()));
        }
        let Ty { head, arguments } = self.outermost(ty);
        Ty { head, arguments: with_stack(|| arguments.iter().map(|a| self.solve(a)).collect()) }
    }

    fn outermost(&self, ty: &Ty) -> Ty {
        let mut ty = ty.clone();
        while let Head::Meta(meta) = ty.head
            && let Some(solution) = &self.solutions[meta]
        {
            ty.head = solution.head.clone();
            ty.arguments.splice(..0, solution.arguments.iter().cloned());
        }
        ty
    }
}
