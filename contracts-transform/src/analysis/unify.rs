//! Unification of types, within a budget.

use std::sync::Arc;

use flatcurry_parse::with_stack;
use rustc_hash::FxHashMap;

use super::ty::{Constraint, Head, Ty};
use crate::syntax::MAX_NESTING;

/// The steps that one inference may take: types can grow exponentially.
const FUEL: usize = 100_000;

pub(crate) struct Unifier {
    solutions: Vec<Option<Ty>>,
    fuel: usize,
    clashed: bool,
}

impl Unifier {
    pub(crate) fn new() -> Unifier {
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

    /// Copies a type that another unifier has found. Its unknowns become fresh ones here, and so do
    /// its type variables if `with_variables`.
    pub(crate) fn renew(&mut self, ty: &Ty, with_variables: bool) -> Ty {
        let mut renewed: FxHashMap<Head, Ty> = FxHashMap::default();
        ty.substitute(&mut |head| {
            let is_renewed =
                matches!(head, Head::Meta(_)) || with_variables && matches!(head, Head::Var(_));
            is_renewed.then(|| renewed.entry(head.clone()).or_insert_with(|| self.fresh()).clone())
        })
    }

    /// Copies `ty` and `context` with new unknowns for their variables.
    pub(super) fn instantiate(
        &mut self,
        ty: &Ty,
        context: &[&Constraint],
    ) -> (Ty, Vec<Constraint>) {
        let mut variables: FxHashMap<Arc<str>, Ty> = FxHashMap::default();
        let mut renew = |head: &Head| match head {
            Head::Var(name) => {
                Some(variables.entry(name.clone()).or_insert_with(|| self.fresh()).clone())
            }
            _ => None,
        };
        let ty = ty.substitute(&mut renew);
        (ty, context.iter().map(|it| it.map(|ty| ty.substitute(&mut renew))).collect())
    }

    pub(crate) fn unify(&mut self, left: &Ty, right: &Ty) {
        if !self.step() {
            return;
        }
        let (mut left, mut right) = (self.outermost(left), self.outermost(right));
        if matches!(left.head, Head::Unknown(_)) || matches!(right.head, Head::Unknown(_)) {
            return;
        }
        // To unify `m a` with `Either e a`, the head `m` takes the surplus argument: `m = Either e`.
        let rank = |ty: &Ty| (!ty.is_open(), ty.arguments.len());
        if rank(&left) > rank(&right) {
            std::mem::swap(&mut left, &mut right);
        }
        let Some(surplus) = right.arguments.len().checked_sub(left.arguments.len()) else {
            self.clashed = true;
            return;
        };
        let (extra, paired) = right.arguments.split_at(surplus);
        match left.head {
            _ if left.head == right.head && surplus == 0 => {}
            Head::Meta(meta) => {
                let solution = match paired {
                    [] => right.clone(),
                    _ => Ty { head: right.head.clone(), arguments: extra.into() },
                };
                if self.occurs(meta, &solution) {
                    self.clashed = true;
                } else {
                    self.solutions[meta] = Some(solution);
                }
            }
            _ => self.clashed = true,
        }
        for (left, right) in left.arguments.iter().zip(paired) {
            with_stack(|| self.unify(left, right));
        }
    }

    fn occurs(&mut self, meta: usize, ty: &Ty) -> bool {
        let ty = self.outermost(ty);
        !self.step()
            || ty.head == Head::Meta(meta)
            || ty.arguments.iter().any(|part| with_stack(|| self.occurs(meta, part)))
    }

    /// `ty` with all that has been found put in.
    pub(crate) fn solve(&mut self, ty: &Ty) -> Ty {
        self.solve_within(ty, MAX_NESTING)
    }

    fn solve_within(&mut self, ty: &Ty, depth: usize) -> Ty {
        if depth == 0 || !self.step() {
            return Ty::unknown("_");
        }
        let Ty { head, arguments } = self.outermost(ty);
        let solved = arguments.iter().map(|part| with_stack(|| self.solve_within(part, depth - 1)));
        Ty { head, arguments: solved.collect() }
    }

    fn outermost(&self, ty: &Ty) -> Ty {
        let mut ty = ty.clone();
        while let Head::Meta(meta) = ty.head
            && let Some(solution) = &self.solutions[meta]
        {
            ty = solution.clone().applied_to(&ty.arguments);
        }
        ty
    }
}
