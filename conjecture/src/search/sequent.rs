//! One case of a proof: what may be assumed, what is to be shown, and how it splits into more cases.

use std::collections::VecDeque;

use absem::{Op, Sort, Term};

use super::rewrite::Rewriter;
use super::state::Search;
use super::terms::{Clause, applications, atom, is_variable, replaced};
use crate::proof::Step;

/// How often one case is split on a condition, on a variable of a recursive sort, and how often it is
/// taken up again with new lemmas.
const CONDITIONS: usize = 12;
const SPLITS: usize = 2;
const RETRIES: usize = 10;
const SUBSTITUTIONS: usize = 24;

#[derive(Clone)]
pub(super) struct Sequent {
    pub(super) hypotheses: Vec<Term>,
    pub(super) goal: Term,
    /// What each variable of the claim has become in this case.
    pub(super) values: Vec<Term>,
    pub(super) conditions_left: usize,
    pub(super) splits_left: usize,
    pub(super) retries_left: usize,
    /// Whether the premises of the lemmas that apply have had their own attempts.
    pub(super) has_discharged: bool,
}

impl Sequent {
    pub(super) fn of(claim: &Term) -> Sequent {
        let Clause { premises, conclusion } = Clause::of(claim);
        Sequent {
            hypotheses: premises,
            goal: conclusion,
            values: claim.variables(),
            conditions_left: CONDITIONS,
            splits_left: SPLITS,
            retries_left: RETRIES,
            has_discharged: false,
        }
    }

    pub(super) fn formulas(&self) -> impl Iterator<Item = &Term> {
        [&self.goal].into_iter().chain(&self.hypotheses)
    }

    pub(super) fn showing(&self, goal: Term) -> Sequent {
        Sequent { goal, ..self.clone() }
    }

    pub(super) fn assuming(&self, more: impl IntoIterator<Item = Term>) -> Sequent {
        let hypotheses = more.into_iter().chain(self.hypotheses.iter().cloned()).collect();
        Sequent { hypotheses, ..self.clone() }
    }

    pub(super) fn replacing(&self, from: &Term, to: &Term) -> Sequent {
        let all = |terms: &[Term]| terms.iter().map(|it| replaced(it, from, to)).collect();
        let (hypotheses, values) = (all(&self.hypotheses), all(&self.values));
        Sequent { hypotheses, values, goal: replaced(&self.goal, from, to), ..*self }
    }

    /// One case for each constructor.
    pub(super) fn by_constructor(&self, search: &mut Search, variable: &Term) -> Vec<Sequent> {
        let data = &search.symbols.semantics.data;
        let case = |(id, _): &(_, _)| {
            let fields = data.destruct(*id, variable).1;
            let fields: Vec<Term> = fields.iter().map(|it| search.fresh_for_field(it)).collect();
            self.replacing(variable, &data.construct(variable.sort(), *id, &fields))
        };
        data.constructors(variable.sort()).iter().map(case).collect()
    }

    pub(super) fn by_condition(&self, condition: &Term) -> Vec<Sequent> {
        let conditions_left = self.conditions_left.saturating_sub(1);
        let case = |literal| Sequent { conditions_left, ..self.assuming([literal]) };
        vec![case(condition.clone()), case(condition.not())]
    }

    /// Brings it to normal form, and returns a rewriter that knows the hypotheses. The goal is `True`
    /// if they contradict each other.
    pub(super) fn simplify<'a>(
        &mut self,
        search: &mut Search<'a>,
        steps: &mut Vec<Step>,
    ) -> Rewriter<'a> {
        let (mut passes, mut substitutions) = (0, 0);
        loop {
            let mut rewriter = search.rewriter();
            let solved = self.simplify_hypotheses(&mut rewriter, substitutions < SUBSTITUTIONS);
            passes += 1;
            match solved {
                Some(solved) => {
                    *self = self.with_solved(search, &solved);
                    (passes, substitutions) = (0, substitutions + 1);
                }
                // The second pass goes backward, so that each hypothesis has met all the others.
                None if passes == 2 || self.hypotheses.len() < 2 || self.goal.is_true() => {
                    self.goal = rewriter.normal(&self.goal);
                    return rewriter;
                }
                None => {}
            }
            steps.extend(search.steps_of(&rewriter));
        }
    }

    /// Stops at a hypothesis that tells what a variable is, if it `may_solve`.
    fn simplify_hypotheses(&mut self, rewriter: &mut Rewriter, may_solve: bool) -> Option<Term> {
        let mut pending = VecDeque::from(std::mem::take(&mut self.hypotheses));
        while let Some(next) = pending.pop_front() {
            let mut literals = rewriter.normal(&next).conjuncts().into_iter();
            let Some(literal) = literals.next() else { continue };
            literals.rev().for_each(|other| pending.push_front(other));
            if literal.is_false() {
                self.goal = Term::bool(true);
                return None;
            }
            // Two bounds that meet say what a variable is.
            if let (Op::Le, [a, b]) = (literal.op(), literal.args())
                && (is_variable(a) || is_variable(b))
                && rewriter.normal(&b.le(a)).is_true()
            {
                pending.push_front(a.equals(b));
                continue;
            }
            rewriter.assume(&literal);
            self.hypotheses.insert(0, literal.clone());
            if may_solve && rewriter.solves_variable(&literal) {
                self.hypotheses.reverse();
                self.hypotheses.extend(pending);
                return Some(literal);
            }
        }
        None
    }

    fn with_solved(&self, search: &mut Search, literal: &Term) -> Sequent {
        let (atom, _) = atom(literal);
        if let (Op::Eq, [a, b]) = (atom.op(), atom.args()) {
            let is_solved = is_variable(b) && !a.contains(b);
            return if is_solved { self.replacing(b, a) } else { self.replacing(a, b) };
        }
        let mut cases = self.by_constructor(search, &atom.args()[0]);
        cases.retain(|case| !case.hypotheses.iter().any(Term::is_false));
        cases.pop().unwrap_or_else(|| self.showing(Term::bool(true)))
    }

    /// A variable whose split leads to no further one: it is not recursive and a call waits for it, or
    /// its constructor is known and a call gets its fields.
    pub(super) fn evident_variable(&self, rewriter: &mut Rewriter) -> Option<Term> {
        let data = &rewriter.symbols.semantics.data;
        let has_fields_only =
            |it: &Term| is_variable(it) && data.constructors(it.sort()).len() == 1;
        let is_finite =
            |it: &Term| matches!(it.sort(), Sort::Data(_)) && !data.is_recursive(it.sort());
        let mut selected =
            self.formulas().flat_map(Term::subterms).filter_map(|it| match it.op() {
                Op::Field(..) => Some(&it.args()[0]),
                _ => None,
            });
        if let Some(record) = selected.find(|it| has_fields_only(it) && is_finite(it)) {
            return Some(record.clone());
        }
        let calls = applications(self.formulas());
        let selected =
            calls.iter().flat_map(Term::subterms).filter(|it| matches!(it.op(), Op::Field(..)));
        if let Some(known) = selected
            .map(|it| &it.args()[0])
            .find(|it| is_variable(it) && rewriter.knows_constructor(it))
        {
            return Some(known.clone());
        }
        calls
            .iter()
            .filter_map(|it| rewriter.blocked(it))
            .map(|it| it.on)
            .find(|it| is_variable(it) && is_finite(it))
    }

    /// A variable that holds up a match which has begun, as `n` does in `atMost (S m) n`. One that
    /// holds up a call comes before one that is only tested.
    pub(super) fn half_matched_variable(&self, rewriter: &mut Rewriter) -> Option<Term> {
        let waited_for = |term: &Term| match term.op() {
            Op::Is(_) | Op::Field(..) if rewriter.is_recursive(term.args()[0].sort()) => {
                Some((is_variable(&term.args()[0]), term.args()[0].clone()))
            }
            _ if term.is_application() => {
                Some((false, rewriter.blocked(term).filter(|it| it.is_partly_matched)?.on))
            }
            _ => None,
        };
        let mut all: Vec<(bool, Term)> =
            self.formulas().flat_map(Term::subterms).filter_map(waited_for).collect();
        all.sort_by_key(|(is_only_tested, _)| *is_only_tested);
        all.iter().find_map(|(_, term)| rewriter.blocking_variable(term))
    }

    /// A variable that has to step down along with one that has been split: the other argument in
    /// `take (S n) xs`, or `ys` under the hypothesis `length ys == length xs + 1`. Else one that the goal
    /// waits for, though the hypotheses tell its constructor.
    pub(super) fn lagging_variable(
        &self,
        search: &Search,
        rewriter: &mut Rewriter,
    ) -> Option<Term> {
        let is_successor = |it: &Term| match it.op() {
            Op::Add => it.args()[1].is_literal(),
            op => matches!(op, Op::Cons(_)) && !it.args().is_empty(),
        };
        let equated = self.hypotheses.iter().filter_map(|it| match (it.op(), it.args()) {
            (Op::Eq, [a, b]) if is_successor(a) => Some(b.clone()),
            (Op::Eq, [a, b]) if is_successor(b) => Some(a.clone()),
            _ => None,
        });
        let mut waited_for: Vec<Term> =
            equated.filter(|it| it.args().len() == 1 && is_variable(&it.args()[0])).collect();
        let mut calls = applications(self.formulas());
        calls.retain(|call| !search.numerals.is_arithmetic(call));
        for call in calls {
            let blocked = rewriter.blocked(&call);
            let lags = blocked.filter(|it| it.is_partly_matched && call.args().contains(&it.on));
            waited_for.extend(lags.map(|it| it.on));
        }
        for call in applications([&self.goal]) {
            let on = rewriter.blocked(&call).map(|blocked| blocked.on);
            waited_for.extend(on.filter(|it| is_variable(it) && rewriter.knows_constructor(it)));
        }
        waited_for.iter().find_map(|it| rewriter.blocking_variable(it))
    }

    /// The condition of a conditional that stands between a call and the data that it gets.
    pub(super) fn hiding_condition(&self) -> Option<Term> {
        let calls = applications(self.formulas());
        let mut args = calls.iter().flat_map(Term::args);
        args.find(|arg| *arg.op() == Op::Ite && matches!(arg.sort(), Sort::Data(_)))
            .map(first_condition)
    }
}

/// The first atom that decides a conditional within `term`.
pub(super) fn condition_in(term: &Term) -> Option<Term> {
    term.subterms().find(|it| *it.op() == Op::Ite && !is_accessor(it)).map(first_condition)
}

/// Whether the conditional only reads a field, as `rank` does of a heap. The solver can do that, and a
/// split would set off the calls that wait for the same variable.
fn is_accessor(conditional: &Term) -> bool {
    matches!(conditional.args()[0].op(), Op::Is(_))
        && !matches!(conditional.sort(), Sort::Data(_))
        && conditional.args()[1..]
            .iter()
            .all(|it| it.is_literal() || matches!(it.op(), Op::Field(..)))
}

fn first_condition(conditional: &Term) -> Term {
    let mut test = &conditional.args()[0];
    while let Op::Not | Op::And | Op::Or | Op::Ite = test.op() {
        test = &test.args()[0];
    }
    condition_in(test).unwrap_or_else(|| test.clone())
}
