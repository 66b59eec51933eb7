//! Rule Select.

use std::slice;

use flatcurry_parse::Literal;
use normalize::{Branch, Pattern, Var};

use super::reach::Place;
use super::{Judgement, Rules, literal_term};
use crate::logic::{Sort, Term};
use crate::mistake::Mistake;

impl<'a> Rules<'a> {
    pub(super) fn select(&mut self, var: Var, branches: &'a [Branch], place: &Place) -> Judgement {
        let scrutinee = self.var_exp(var);
        let value = scrutinee.value.clone();
        let mut place = place.given(&scrutinee.evaluated);
        let mut outcomes = Vec::new();
        for Branch { pattern, body } in branches {
            let enclosing = self.matched.len();
            let test = match pattern {
                Pattern::Cons(id, vars) => {
                    let (test, fields) = self.semantics.sorts.destruct(*id, &value);
                    for (var, field) in vars.iter().zip(fields) {
                        let part = Judgement::of_value(field).holding(slice::from_ref(&scrutinee));
                        self.heap[var.index()] = Some(part);
                    }
                    self.matched.push((*id, vars, var));
                    test
                }
                // Back ends differ on which floats a pattern matches.
                Pattern::Lit(Literal::Float(_)) => Term::local(self.seed(), Sort::Bool),
                Pattern::Lit(literal) => value.coerce(Sort::Int).equals(&literal_term(literal)),
            };
            if test.has_variables() {
                self.first_test.get_or_insert_with(|| test.clone());
            }
            let inside = place.tested(&test);
            outcomes.push((test, self.expr(body, &inside)));
            self.matched.truncate(enclosing);
            if self.makes(Mistake::BranchConditionLeaks) {
                place = inside;
            }
        }
        let otherwise = match self.is_complete(branches) {
            true => outcomes.pop().map(|(_, last)| last),
            false => None,
        };
        let otherwise = otherwise.unwrap_or_else(Judgement::failure);
        let outcomes = outcomes.iter().rev();
        outcomes
            .fold(otherwise, |rest, (test, first)| Judgement::either(test, first, &rest))
            .after(&scrutinee)
    }

    fn is_complete(&self, branches: &[Branch]) -> bool {
        let Some(Pattern::Cons(first, _)) = branches.first().map(|branch| &branch.pattern) else {
            return false;
        };
        let data_type = self.semantics.program[*first].data_type;
        let has_branch =
            |id| branches.iter().any(|b| matches!(&b.pattern, Pattern::Cons(own, _) if own == id));
        !self.semantics.sorts.is_endless(data_type)
            && self.semantics.program[data_type].constructors.iter().all(has_branch)
    }
}
