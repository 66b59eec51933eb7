//! Rule Select.

use std::slice;

use flatcurry_parse::Literal;
use normalize::{Branch, Pattern, Sort, Var};

use super::reach::Point;
use super::{Judgement, Rules, literal_term};
use crate::logic::Term;

impl<'a> Rules<'a> {
    /// ```text
    /// Γ : C | x ← x ⇓ D     Γ : D ∧ x = p₁ | z ← e₁ ⇓ E₁   …   Γ : D ∧ x = pₖ | z ← eₖ ⇓ Eₖ
    /// ───────────────────────────────────────────────────────────────────────────────────── Select
    ///               Γ : C | z ← case x of { p₁ → e₁; …; pₖ → eₖ } ⇓ E₁ ∨ … ∨ Eₖ
    /// ```
    pub(super) fn select(
        &mut self,
        var: Var,
        branches: &'a [Branch],
        sort: Sort,
        point: &Point,
    ) -> Judgement {
        let scrutinee = self.var_exp(var);
        let point = point.given(&scrutinee.evaluated);
        let mut outcomes = Vec::new();
        for Branch { pattern, body } in branches {
            let enclosing = self.matched.len();
            let test = self.match_pattern(var, &scrutinee, pattern);
            if test.has_variables() {
                self.first_test.get_or_insert_with(|| test.clone());
            }
            let outcome = self.expr(body, sort, &point.tested(&test));
            outcomes.push((test, outcome));
            self.matched.truncate(enclosing);
        }
        let always_matches = self.semantics.program.covers_all(branches)
            && !self.semantics.data.is_endless(scrutinee.value.sort())
            && !matches!(scrutinee.value.sort(), Sort::Opaque(_));
        let last = if always_matches { outcomes.pop() } else { None };
        let otherwise = last.map_or_else(|| Judgement::failure(sort), |(_, outcome)| outcome);
        let outcomes = outcomes.iter().rev();
        outcomes
            .fold(otherwise, |rest, (test, first)| Judgement::either(test, first, &rest))
            .after(&scrutinee)
    }

    /// Binds the pattern's variables, and returns the condition under which it matches.
    pub(super) fn match_pattern(
        &mut self,
        var: Var,
        scrutinee: &Judgement,
        pattern: &'a Pattern,
    ) -> Term {
        let value = &scrutinee.value;
        let (id, vars) = match pattern {
            // Back ends differ on which floats a pattern matches.
            Pattern::Lit(Literal::Float(_)) => return Term::local(self.seed(), Sort::Bool),
            Pattern::Lit(literal) => return value.equals(&literal_term(literal)),
            Pattern::Cons(id, vars) => (*id, vars),
        };
        let (test, fields) = match value.sort() {
            Sort::Opaque(_) => (Term::local(self.seed(), Sort::Bool), Vec::new()),
            _ => self.semantics.data.destruct(id, value),
        };
        for (index, var) in vars.iter().enumerate() {
            let sort = self.sorts[var.index()];
            // A field with a quantifier in its type has no one sort.
            let field = fields.get(index).filter(|field| field.sort() == sort).cloned();
            let field = field.unwrap_or_else(|| Term::local(self.seed(), sort));
            let part = Judgement::of_value(field).holding(slice::from_ref(scrutinee));
            self.heap[var.index()] = Some(part);
        }
        self.matched.push((id, vars, var));
        test
    }
}
