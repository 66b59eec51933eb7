//! One path through a function, or one place of a call, as the prover sees it: formulas to judge.
//!
//! The verifier proves a postcondition for all rules at once. Here each path is judged alone, given
//! the postconditions of its calls, as a person would go about it.

use absem::{Aspect, Call, Case, Op, Seed, Semantics, Term};
use flatcurry_parse::{Label, QName};
use indexmap::{IndexMap, IndexSet};
use normalize::FuncId;

use crate::obligation::Goal;
use crate::terms::{is_about_evaluation, of_values};

/// How the prover finds a claim, from worst to best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    /// A sample meets the assumptions, and not the claim.
    False,
    Open,
    Proved,
}

/// The prover, as far as an explanation needs it.
pub trait Judge {
    /// One for each claim, about the parameters of `frame`. Without `searches`, it is quick.
    fn marks(
        &self,
        frame: FuncId,
        assumptions: &[Term],
        claims: &[Term],
        searches: bool,
    ) -> Vec<Mark>;

    /// Whether the formula follows from the rules of its functions alone.
    fn is_evident(&self, frame: FuncId, formula: &Term) -> bool;
}

pub(super) struct Sequent {
    frame: FuncId,
    assumptions: Vec<Term>,
    /// That the whole check has a value, and that this is `True`.
    valid: Term,
    /// The same of each conjunct that the verifier has not proved.
    conjuncts: Vec<(Label, Term)>,
    /// The callees whose postconditions are assumed, each with its precondition at the call.
    callees: Vec<(FuncId, Term)>,
}

/// What the judge has found of all the sequents of one goal.
#[derive(Default)]
pub(super) struct Findings {
    pub(super) conjuncts: IndexMap<Label, Mark>,
    /// Of the check as a whole, where it is not proved although its conjuncts are.
    pub(super) whole: Option<Mark>,
    /// The functions of which a call is not shown to have a value.
    pub(super) may_fail: IndexSet<QName>,
    /// Those of which a call is not shown to pass the checks that it meets.
    pub(super) may_violate: IndexSet<QName>,
    pub(super) callees: IndexMap<QName, Callee>,
}

/// A function whose postcondition is assumed.
pub(super) struct Callee {
    pub(super) is_recursive: bool,
    pub(super) may_miss_precondition: bool,
}

impl Findings {
    pub(super) fn worst(&self) -> Mark {
        let has_needs = !self.may_fail.is_empty() || !self.may_violate.is_empty();
        let marks = self.conjuncts.values().copied().chain(self.whole);
        marks.chain(has_needs.then_some(Mark::Open)).min().unwrap_or(Mark::Proved)
    }
}

impl Sequent {
    /// The postcondition at the end of one path.
    pub(super) fn of_path(semantics: &Semantics, goal: &Goal, path: &Case) -> Option<Sequent> {
        let args = semantics.parameters_and(goal.frame, &path.value);
        let reading = semantics.post(goal.frame)?.read(&args, &[], Seed::of("goal"));
        let mut assumptions = vec![semantics.precondition(goal.frame), path.evaluated.clone()];
        assumptions.extend(path.tests());
        let valid = |label| {
            let copies = reading.parts.iter().filter(|part| part.label == label);
            Term::all(copies.map(|part| part.valid.clone()))
        };
        let conjuncts = goal.conjuncts.iter().map(|it| valid(it.normalized_label)).collect();
        let mut sequent = Sequent::new(goal, assumptions, reading.valid.clone(), conjuncts);
        sequent
            .assume_postconditions(semantics, &[path.tests(), vec![path.value.clone()]].concat());
        Some(sequent)
    }

    pub(super) fn of_goal(semantics: &Semantics, goal: &Goal) -> Sequent {
        let conjuncts = goal.conjuncts.iter().map(|it| it.valid.clone()).collect();
        let mut sequent =
            Sequent::new(goal, goal.assumptions.clone(), goal.valid.clone(), conjuncts);
        let formulas = Vec::from_iter(goal.assumptions.iter().chain([&goal.valid]).map(of_values));
        sequent.assume_postconditions(semantics, &formulas);
        sequent
    }

    fn new(goal: &Goal, mut assumptions: Vec<Term>, valid: Term, conjuncts: Vec<Term>) -> Sequent {
        let mut open = Vec::new();
        for (conjunct, valid) in goal.conjuncts.iter().zip(conjuncts) {
            if conjunct.is_proved {
                assumptions.push(valid);
            } else {
                open.push((conjunct.label, valid));
            }
        }
        Sequent { frame: goal.frame, assumptions, valid, conjuncts: open, callees: Vec::new() }
    }

    fn assume_postconditions(&mut self, semantics: &Semantics, terms: &[Term]) {
        let is_value =
            |it: &&Term| matches!(it.op(), Op::Call(_, Aspect::Value | Aspect::Result, _));
        let values = terms.iter().flat_map(Term::subterms).filter(is_value);
        for call in IndexSet::<Call>::from_iter(values.filter_map(|it| semantics.call_in(it))) {
            let Some(post) = semantics.post(call.function) else { continue };
            let pre = semantics.pre(call.function).map(|it| it.holds(call.args(), Seed::of(&call)));
            let premise = of_values(&Term::all(pre));
            let holds = post.holds(&call.args_and_result(), Seed::of(&call));
            self.assumptions.push(premise.implies(&holds));
            if semantics.share_group(call.function, self.frame) {
                self.assumptions.push(call.defined().and(&call.safe()));
            }
            self.callees.push((call.function, premise));
        }
    }

    /// Marks the conjuncts as if all calls had values. If all then hold, it asks for those values.
    pub(super) fn judge(
        &self,
        semantics: &Semantics,
        judge: &dyn Judge,
        searches: bool,
        findings: &mut Findings,
    ) {
        let needs =
            Vec::from_iter(self.valid.subterms().filter(|it| is_about_evaluation(it)).cloned());
        let mut given = [&self.assumptions[..], &needs].concat();
        let claims = Vec::from_iter(self.conjuncts.iter().map(|(_, valid)| of_values(valid)));
        let marks = judge.marks(self.frame, &given, &claims, searches);
        for (&(label, _), &mark) in self.conjuncts.iter().zip(&marks) {
            let known = findings.conjuncts.entry(label).or_insert(mark);
            *known = mark.min(*known);
        }
        if marks.iter().any(|it| *it != Mark::Proved) {
            return;
        }
        given.extend(claims);
        let whole = judge.marks(self.frame, &given, &[of_values(&self.valid)], searches)[0];
        if whole != Mark::Proved {
            findings.whole = findings.whole.into_iter().chain([whole]).min();
        } else if !needs.is_empty() {
            self.judge_needs(semantics, judge, &needs, findings);
        }
    }

    fn judge_needs(
        &self,
        semantics: &Semantics,
        judge: &dyn Judge,
        needs: &[Term],
        findings: &mut Findings,
    ) {
        let given = [self.assumptions.clone(), vec![of_values(&self.valid)]].concat();
        let claims = [needs, std::slice::from_ref(&self.valid)].concat();
        let mut marks = judge.marks(self.frame, &given, &claims, false);
        if marks.pop() == Some(Mark::Proved) {
            return;
        }
        for (need, _) in needs.iter().zip(marks).filter(|(_, mark)| *mark != Mark::Proved) {
            match need.op() {
                Op::Call(function, Aspect::Safe, _) => {
                    findings.may_violate.insert(semantics.program[*function].name);
                }
                Op::Call(function, ..) => {
                    findings.may_fail.insert(semantics.program[*function].name);
                }
                _ => findings.whole = findings.whole.or(Some(Mark::Open)),
            }
        }
    }

    /// A callee's postcondition is known only where its precondition holds.
    pub(super) fn note_callees(
        &self,
        semantics: &Semantics,
        judge: &dyn Judge,
        root: FuncId,
        findings: &mut Findings,
    ) {
        let premises = Vec::from_iter(self.callees.iter().map(|(_, premise)| premise.clone()));
        let marks = judge.marks(self.frame, &self.assumptions, &premises, false);
        for (&(function, _), mark) in self.callees.iter().zip(marks) {
            let is_recursive = semantics.share_group(function, root);
            let callee = findings.callees.entry(semantics.program[function].name);
            let callee = callee.or_insert(Callee { is_recursive, may_miss_precondition: false });
            callee.may_miss_precondition |= mark == Mark::False;
        }
    }
}
