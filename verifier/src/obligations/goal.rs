//! One check at one place: the goals that would remove it or its conjuncts, and what became of them.

use absem::{CallSite, Contract, Seed, Term};
use flatcurry_parse::Label;
use normalize::{FuncId, Shape, always_evaluated, evaluated_first};
use solver::Answer;

use crate::prove::goal_induction::by_induction;
use crate::prove::knowledge::Tier;
use crate::prove::problem::{Attempt, Problem, Scope, Solution};
use crate::prove::prover::Prover;
use crate::prove::solve::solve;
use crate::prove::theorems::refuted;

#[derive(Clone)]
pub(crate) struct Goal {
    /// The function in which the check is reached, and the contract.
    pub(crate) frame: FuncId,
    pub(crate) contract: FuncId,
    pub(crate) assumptions: Vec<Term>,
    pub(crate) whole: Target,
    pub(crate) conjuncts: Vec<Conjunct>,
    /// The wrapper's parameters that the check evaluates before all else, in that order.
    pub(crate) evaluation_order: Vec<usize>,
    pub(crate) forcing: Option<Forcing>,
}

#[derive(Clone)]
pub(crate) struct Target {
    /// It has a value, violates no contract, and is `True`.
    pub(crate) valid: Term,
    pub(crate) never_false: Term,
    pub(crate) solution: Solution,
}

#[derive(Clone)]
pub(crate) struct Conjunct {
    pub(crate) labels: Labels,
    pub(crate) target: Target,
}

/// A conjunct's label in its own module, and in the normalized program.
#[derive(Clone, Copy)]
pub(crate) struct Labels {
    pub(crate) own: Label,
    pub(crate) normalized: Label,
}

/// The whole check, given that a `seq` stays for each of the first `length` in the evaluation order.
#[derive(Clone)]
pub(crate) struct Forcing {
    pub(crate) length: usize,
    pub(crate) target: Target,
}

impl Goal {
    pub(crate) fn post(prover: Prover, function: FuncId, conjuncts: &[Labels]) -> Option<Goal> {
        let semantics = prover.semantics;
        let (post, summary) = (semantics.post(function)?, semantics.summary(function)?);
        let args = semantics.parameters_and(function, &summary.value);
        let assumptions = vec![semantics.precondition(function), summary.evaluated.clone()];
        Some(Goal::new(
            function,
            semantics.program[function].post?,
            assumptions,
            post,
            &args,
            conjuncts,
        ))
    }

    pub(crate) fn pre(
        prover: Prover,
        frame: FuncId,
        assumed: &Term,
        site: &CallSite,
        conjuncts: &[Labels],
    ) -> Option<Goal> {
        let callee = site.call.function;
        let (pre, contract) =
            (prover.semantics.pre(callee)?, prover.semantics.program[callee].pre?);
        let assumptions = vec![assumed.clone(), site.reach.clone()];
        let mut goal = Goal::new(frame, contract, assumptions, pre, site.call.args(), conjuncts);
        goal.add_forcing(prover, pre, site);
        Some(goal)
    }

    fn new(
        frame: FuncId,
        id: FuncId,
        assumptions: Vec<Term>,
        contract: &Contract,
        args: &[Term],
        all: &[Labels],
    ) -> Goal {
        let reading = contract.read(args, &[], goal_seed());
        let conjunct = |&labels: &Labels| {
            let copies = || reading.parts.iter().filter(|part| part.label == labels.normalized);
            let valid = Term::all(copies().map(|it| it.valid.clone()));
            Conjunct {
                labels,
                target: Target::new(valid, Term::all(copies().map(|it| it.never_false.clone()))),
            }
        };
        Goal {
            frame,
            contract: id,
            assumptions,
            conjuncts: all.iter().map(conjunct).collect(),
            whole: Target::new(reading.valid, reading.never_false),
            evaluation_order: Vec::new(),
            forcing: None,
        }
    }

    /// What the check evaluates first may be taken as evaluated from that point on, if `seq`s do the
    /// same in its place. A conjunct cannot go on that ground: the rest would run before the `seq`.
    fn add_forcing(&mut self, prover: Prover, pre: &Contract, site: &CallSite) {
        let (program, args) = (prover.semantics.program, site.call.args());
        let mut evaluated = vec![Term::bool(true); args.len()];
        let mut length = 0;
        for position in evaluated_first(program, self.contract, &site.evident_arguments) {
            let Some(parameter) = wrapper_parameter(&program[site.call.function].shapes, position)
            else {
                break;
            };
            self.evaluation_order.push(parameter);
            if let Some(known) = site.arguments_evaluated.get(position).filter(|it| !it.is_true()) {
                evaluated[position] = known.clone();
                length = self.evaluation_order.len();
            }
        }
        if length > 0 && !self.whole.valid.is_true() {
            let never_false = pre.read(args, &evaluated, goal_seed()).never_false;
            // If this one has no value, the check and its `seq` end alike.
            let first = always_evaluated(program, self.contract, &site.evident_arguments);
            let first = first.map(|position| evaluated[position].clone());
            let valid = Term::all(first).implies(&pre.answers(args, goal_seed()).and(&never_false));
            self.forcing = Some(Forcing { length, target: Target::new(valid, never_false) });
        }
    }

    pub(crate) fn problem(&self, goals: Vec<Term>) -> Problem<'static> {
        Problem::new(self.frame, Scope::Obligation, self.assumptions.clone(), goals)
    }

    /// Tries the targets that are still open.
    pub(crate) fn attempt(&mut self, prover: Prover, attempts: &[Attempt]) {
        if self.is_proved() {
            return;
        }
        let mut problem = self.problem(Vec::new());
        problem.sufficient = self.whole_targets().map(|target| target.valid.clone()).collect();
        let conjuncts = self.conjuncts.iter_mut().map(|it| &mut it.target);
        let all = [&mut self.whole]
            .into_iter()
            .chain(conjuncts)
            .chain(self.forcing.iter_mut().map(|it| &mut it.target));
        let open: Vec<&mut Target> =
            all.filter(|it| !it.solution.is_proved() && !it.solution.is_refuted).collect();
        problem.goals = open.iter().map(|target| target.valid.clone()).collect();
        for (target, mut solution) in open.into_iter().zip(solve(prover, &problem, attempts)) {
            solution.notes.extend(&target.solution.notes);
            target.solution = solution;
        }
    }

    /// Adds an assumption, under which a sample that refuted a target may no longer count.
    pub(crate) fn assume(&mut self, assumption: Term) {
        self.assumptions.push(assumption);
        let conjuncts = self.conjuncts.iter_mut().map(|it| &mut it.target);
        for target in [&mut self.whole]
            .into_iter()
            .chain(conjuncts)
            .chain(self.forcing.iter_mut().map(|it| &mut it.target))
        {
            target.solution.is_refuted = false;
        }
    }

    /// For a postcondition: assumes what an induction has proved of all calls, lazy ones included.
    pub(crate) fn attempt_own_theorems(&mut self, prover: Prover, tier: Tier) {
        let semantics = prover.semantics;
        let Some(summary) = semantics.summary(self.frame) else { return };
        if self.is_proved() || self.is_refuted() {
            return;
        }
        self.whole.solution.notes.extend(&prover.established.notes(self.frame, tier));
        let args = semantics.parameters_and(self.frame, &summary.value);
        if let Some(theorems) = prover.established.facts(self.frame, tier).of_body(&args)
            && !self.assumptions.contains(&theorems)
        {
            self.assumptions.push(theorems);
            self.attempt(prover, &[Attempt::at(Tier::Syntactic, 0), Attempt::at(tier, 1)]);
        }
    }

    /// Spares the targets that a sample makes false any further attempt.
    pub(crate) fn mark_refuted(&mut self, prover: Prover) {
        let goals: Vec<Term> = self.targets().map(|it| it.valid.clone()).collect();
        let refuted = refuted(prover, &self.problem(Vec::new()), &goals);
        for target in
            [&mut self.whole].into_iter().chain(self.conjuncts.iter_mut().map(|it| &mut it.target))
        {
            target.solution.is_refuted |= refuted.contains(&target.valid);
        }
    }

    /// The last resort, for the whole and then for the conjuncts.
    pub(crate) fn attempt_induction(&mut self, prover: Prover) {
        let (problem, mut tried) =
            (self.problem(self.targets().map(|it| it.valid.clone()).collect()), Vec::new());
        if self.is_proved() {
            return;
        }
        let mut attempt = |target: &mut Target| {
            if target.solution.is_proved()
                || target.solution.is_refuted
                || tried.contains(&target.valid)
            {
                return;
            }
            tried.push(target.valid.clone());
            if let Some(solution) = by_induction(prover, &problem, &target.valid) {
                target.solution = solution;
            }
        };
        attempt(&mut self.whole);
        if !self.whole.solution.is_proved() {
            self.conjuncts.iter_mut().for_each(|conjunct| attempt(&mut conjunct.target));
        }
    }

    pub(crate) fn is_proved(&self) -> bool {
        self.proof().is_some()
    }

    /// Of the whole check: with no forced argument, if that will do.
    pub(crate) fn proof(&self) -> Option<&Solution> {
        self.whole_targets().map(|target| &target.solution).find(|it| it.is_proved())
    }

    /// The whole check, then its conjuncts.
    pub(crate) fn targets(&self) -> impl Iterator<Item = &Target> {
        [&self.whole].into_iter().chain(self.conjuncts.iter().map(|it| &it.target))
    }

    fn is_refuted(&self) -> bool {
        self.targets().all(|it| it.solution.is_refuted || it.solution.is_proved())
    }

    fn whole_targets(&self) -> impl Iterator<Item = &Target> {
        [&self.whole].into_iter().chain(self.forcing.iter().map(|it| &it.target))
    }
}

impl Target {
    fn new(valid: Term, never_false: Term) -> Target {
        Target { valid, never_false, solution: Solution::new(Answer::Unproved, None) }
    }
}

/// No assumption has this seed, so a goal's choices are its own.
fn goal_seed() -> Seed {
    Seed::of("goal")
}

/// The wrapper's parameter that is at `position` in a specialisation, unless that is within a closure.
fn wrapper_parameter(shapes: &[Shape], position: usize) -> Option<usize> {
    let mut start = 0;
    shapes.iter().position(|shape| {
        let is_it = start == position && *shape == Shape::Unknown;
        start += shape.leaves();
        is_it
    })
}
