//! What the tactics are given.

use absem::{Op, Term};

use crate::proof::Step;
use crate::search::generalise::is_equation;
use crate::search::instances::{Induction, Instances};
use crate::search::numerals;
use crate::search::rewrite::Rewriter;
use crate::search::sequent::Sequent;
use crate::search::state::Search;
use crate::search::terms::Clause;

/// A case that rewriting and the solver could not close.
pub(super) struct Stuck<'s, 'a> {
    pub(super) sequent: &'s Sequent,
    pub(super) rewriter: Rewriter<'a>,
    pub(super) instances: Instances,
    /// The goal, and its forms after fertilisation.
    pub(super) goals: Vec<Term>,
}

impl Stuck<'_, '_> {
    pub(super) fn assumptions(&self) -> impl Iterator<Item = Term> {
        self.sequent.hypotheses.iter().chain(self.instances.all()).cloned()
    }

    pub(super) fn is_closed(&mut self, search: &mut Search, more: &[Term]) -> bool {
        let goal = Term::any(self.goals.iter().cloned());
        let mut assumptions: Vec<Term> = self.assumptions().chain(more.iter().cloned()).collect();
        if goal.is_true() || assumptions.iter().any(Term::is_false) {
            return true;
        }
        let formulas = [std::slice::from_ref(&goal), &assumptions].concat();
        let (steps, facts): (Vec<Step>, Vec<Term>) =
            numerals::facts(search, &formulas).into_iter().unzip();
        assumptions.extend(facts.into_iter().chain(self.instances.base_cases.iter().cloned()));
        // With nothing to go on, the solver cannot equate two terms that rewriting left different.
        let has_no_logic = |it: &Term| {
            !matches!(
                it.op(),
                Op::Le
                    | Op::Ite
                    | Op::And
                    | Op::Or
                    | Op::Not
                    | Op::Is(_)
                    | Op::Field(..)
                    | Op::Mul
                    | Op::Div
                    | Op::Mod
                    | Op::Call(_, absem::Aspect::Defined, _)
            )
        };
        if assumptions.is_empty() && goal.subterms().all(has_no_logic) {
            return false;
        }
        let follows = search.follows(&assumptions, &goal);
        if follows {
            self.rewriter.steps.extend(steps);
        }
        follows
    }

    /// The case as one implication, without the equations unless it `keeps_equations`.
    pub(super) fn clause(&self, goal: &Term, keeps_equations: bool) -> Clause {
        let is_plain = |it: &Term| Clause::of(it).premises.is_empty();
        let mut premises = self.sequent.hypotheses.clone();
        premises.extend(
            self.instances
                .of_hypothesis
                .iter()
                .filter(|it| is_plain(it) && (keeps_equations || !is_equation(it)))
                .cloned(),
        );
        premises.extend(
            self.instances.of_lemmas.iter().filter(|it| is_plain(it) && !is_equation(it)).cloned(),
        );
        Clause { premises, conclusion: goal.clone() }
    }

    /// The forms of the case that are worth generalising: the fertilised ones first.
    pub(super) fn variants(&self, induction: Option<&Induction>) -> Vec<Clause> {
        let fertilised =
            self.goals[1..].iter().filter(|it| !it.is_false()).map(|goal| self.clause(goal, false));
        let plain = [self.clause(&self.goals[0], true)];
        match induction {
            Some(_) => fertilised.chain(plain).collect(),
            None => plain.into_iter().chain(fertilised).collect(),
        }
    }
}
