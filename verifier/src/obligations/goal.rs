//! One check at one place: the goals that would remove it or its conjuncts, and what became of them.

use std::collections::BTreeSet;

use absem::{CallSite, Contract, Mode, Seed, Term};
use flatcurry_parse::Label;
use normalize::{FuncId, Shape};
use solver::Answer;

use crate::plan::Removal;
use crate::prove::{Attempt, Problem, Prover, Scope, Solution, Tier};
use crate::report::Cause;

#[derive(Clone)]
pub(crate) struct Goal {
    /// Its goals are the whole check, then each conjunct, then perhaps the whole with forced
    /// arguments. A conjunct cannot go on that ground: the rest would run before the `seq`.
    pub(crate) problem: Problem<'static>,
    conjuncts: Vec<Label>,
    /// For the whole and each conjunct.
    never_false: Vec<Term>,
    /// The wrapper's parameters that the last goal takes as evaluated.
    forced: BTreeSet<usize>,
    pub(crate) solutions: Vec<Solution>,
}

/// A conjunct's label in its own module, and in the normalized program.
pub(crate) type Conjuncts = [(Label, Label)];

impl Goal {
    pub(crate) fn post(prover: &Prover, function: FuncId, conjuncts: &Conjuncts) -> Option<Goal> {
        let (post, summary) =
            (prover.semantics.post(function)?, prover.semantics.summary(function)?);
        let args = prover.semantics.parameters_and(function, &summary.value);
        let assumptions = vec![prover.precondition(function), summary.evaluated.clone()];
        Some(Goal::new(function, assumptions, post, &args, conjuncts))
    }

    pub(crate) fn pre(
        prover: &Prover,
        frame: FuncId,
        assumed: &Term,
        site: &CallSite,
        conjuncts: &Conjuncts,
    ) -> Option<Goal> {
        let pre = prover.semantics.pre(site.call.function)?;
        let mut goal = Goal::new(
            frame,
            vec![assumed.clone(), site.reach.clone()],
            pre,
            &site.call.args,
            conjuncts,
        );
        if !goal.problem.goals[0].is_true() && !site.arguments_evaluated.iter().all(Term::is_true) {
            goal.add_forcing(prover, pre, site);
        }
        Some(goal)
    }

    fn new(
        subject: FuncId,
        assumptions: Vec<Term>,
        contract: &Contract,
        args: &[Term],
        conjuncts: &Conjuncts,
    ) -> Goal {
        let (goals, never_false) = goals(contract, args, conjuncts).into_iter().unzip();
        Goal {
            problem: Problem::new(subject, Scope::Obligation, assumptions, goals),
            conjuncts: conjuncts.iter().map(|&(own, _)| own).collect(),
            never_false,
            forced: BTreeSet::new(),
            solutions: Vec::new(),
        }
    }

    /// An argument that the check evaluates may be taken as evaluated, if a `seq` stays behind.
    fn add_forcing(&mut self, prover: &Prover, pre: &Contract, site: &CallSite) {
        let function = site.call.function;
        let (on_any_answer, on_true): (Vec<Term>, Vec<Term>) = pre.demands().into_iter().unzip();
        let arity = on_true.len();
        let mut demands = Problem::new(
            function,
            Scope::Invariants,
            Vec::new(),
            [on_any_answer, on_true].concat(),
        );
        demands.mode = Mode::Unchecked;
        let is_demanded = prover.holds(&demands, &[Attempt { tier: Tier::Syntactic, depth: 0 }]);
        let (mut outright, mut evaluated) = (Vec::new(), vec![Term::bool(true); arity]);
        for (position, parameter) in wrapper_parameters(&prover.semantics.program[function].shapes)
        {
            let known = site.arguments_evaluated.get(position).filter(|known| !known.is_true());
            let Some(known) = known.filter(|_| is_demanded[arity + position]) else { continue };
            self.forced.insert(parameter);
            evaluated[position] = known.clone();
            outright.extend(is_demanded[position].then(|| known.clone()));
        }
        if self.forced.is_empty() {
            return;
        }
        let reading = pre.read(&site.call.args, &evaluated, goal_seed());
        let answers = pre.answers(&site.call.args, goal_seed());
        self.problem.goals.push(Term::all(outright).implies(&answers.and(&reading.never_false)));
    }

    /// Tries the goals that are still open.
    pub(crate) fn attempt(&mut self, prover: &Prover, attempts: &[Attempt]) {
        let mut open = self.problem.clone();
        for (goal, _) in open.goals.iter_mut().zip(&self.solutions).filter(|(_, it)| it.is_proved())
        {
            *goal = Term::bool(true);
        }
        let mut solutions = prover.solve(&open, attempts, &|all| self.proof_among(all).is_some());
        for (new, old) in
            solutions.iter_mut().zip(self.solutions.drain(..)).filter(|(_, old)| old.is_proved())
        {
            *new = old;
        }
        self.solutions = solutions;
    }

    /// For a postcondition that was too much for the solver: the induction that proved it of lazy
    /// calls may have got there with fewer assumptions.
    pub(crate) fn attempt_own_theorems(&mut self, prover: &Prover) {
        let (semantics, function) = (prover.semantics, self.problem.subject);
        let is_hard = !self.is_proved() && self.solutions.iter().any(Solution::is_unknown);
        let Some(summary) = semantics.summary(function).filter(|_| is_hard) else { return };
        let args = semantics.parameters_and(function, &summary.value);
        let Some(theorems) = prover.facts(function, Tier::Inferred).of_body(&args) else { return };
        let mut shortcut = self.clone();
        shortcut.problem.assumptions.push(theorems);
        shortcut.attempt(prover, &[Attempt { tier: Tier::Syntactic, depth: 0 }]);
        if shortcut.is_proved() {
            *self = shortcut;
        }
    }

    /// The last resort, for the whole and then for the conjuncts.
    pub(crate) fn attempt_induction(&mut self, prover: &Prover) {
        for index in 0..self.checks() {
            let goal = &self.problem.goals[index];
            if self.is_proved()
                || self.solutions[index].is_proved()
                || self.problem.goals[..index].contains(goal)
            {
                continue;
            }
            if let Some(solution) = prover.by_induction(&self.problem, goal) {
                self.solutions[index] = solution;
            }
        }
    }

    pub(crate) fn is_proved(&self) -> bool {
        self.proof().is_some()
    }

    /// Of the whole check: with no forced argument, if that will do.
    pub(crate) fn proof(&self) -> Option<&Solution> {
        self.proof_among(&self.solutions)
    }

    fn proof_among<'s>(&self, solutions: &'s [Solution]) -> Option<&'s Solution> {
        [0, self.checks()].into_iter().filter_map(|at| solutions.get(at)).find(|it| it.is_proved())
    }

    /// What can go at all the places of one call.
    pub(crate) fn removal(places: &[Goal]) -> Removal {
        if places.iter().all(Goal::is_proved) {
            let forcing = places.iter().filter(|goal| !goal.solutions[0].is_proved());
            return Removal {
                forced: forcing.flat_map(|goal| &goal.forced).copied().collect(),
                ..Removal::whole()
            };
        }
        let goes = |(index, _): &(usize, &Label)| {
            places
                .iter()
                .all(|goal| goal.solutions[0].is_proved() || goal.solutions[index + 1].is_proved())
        };
        let conjuncts = places[0].conjuncts.iter().enumerate().filter(goes);
        Removal { conjuncts: conjuncts.map(|(_, &label)| label).collect(), ..Removal::default() }
    }

    /// The conjuncts that stay, or the whole if it is none of them, and why.
    pub(crate) fn failures(&self, prover: &Prover) -> Vec<(Option<Label>, Cause)> {
        let mut open: Vec<usize> =
            (1..self.checks()).filter(|&index| !self.solutions[index].is_proved()).collect();
        match (self.is_proved(), open.is_empty()) {
            (true, _) => return Vec::new(),
            (false, true) => open.push(0),
            (false, false) => {}
        }
        let goals = open.iter().map(|&index| self.never_false[index].clone()).collect();
        let weaker = Problem { goals, scope: Scope::Invariants, ..self.problem.clone() };
        let never_false = prover.holds(&weaker, &[Attempt { tier: Tier::Proved, depth: 1 }]);
        let failure = |(index, never_false): (usize, bool)| {
            let cause = match &self.solutions[index].answer {
                Answer::Unknown(reason) => Cause::Solver(reason.clone()),
                _ if never_false => Cause::MayNotReturn,
                _ => Cause::NotImplied,
            };
            (index.checked_sub(1).map(|conjunct| self.conjuncts[conjunct]), cause)
        };
        open.into_iter().zip(never_false).map(failure).collect()
    }

    /// How many goals there are for the whole check and its conjuncts.
    pub(crate) fn checks(&self) -> usize {
        self.conjuncts.len() + 1
    }
}

/// That it is valid, and that it is never `False`: for the whole, then for each conjunct.
fn goals(contract: &Contract, args: &[Term], conjuncts: &Conjuncts) -> Vec<(Term, Term)> {
    let reading = contract.read(args, &[], goal_seed());
    let conjunct = |(_, label): &(Label, Label)| {
        let copies = reading.parts.iter().filter(|part| part.label == *label);
        (
            Term::all(copies.clone().map(|it| it.valid.clone())),
            Term::all(copies.map(|it| it.never_false.clone())),
        )
    };
    [(reading.valid.clone(), reading.never_false.clone())]
        .into_iter()
        .chain(conjuncts.iter().map(conjunct))
        .collect()
}

/// No assumption has this seed, so a goal's choices are its own.
fn goal_seed() -> Seed {
    Seed::of("goal")
}

/// The positions of the arguments that are parameters of the wrapper, in the instance and there.
fn wrapper_parameters(shapes: &[Shape]) -> Vec<(usize, usize)> {
    let mut position = 0;
    let mut pairs = Vec::new();
    for (parameter, shape) in shapes.iter().enumerate() {
        pairs.extend((*shape == Shape::Unknown).then_some((position, parameter)));
        position += shape.leaves();
    }
    pairs
}
