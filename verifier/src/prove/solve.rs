//! Tries the goals of a problem with ever more knowledge.

use std::cell::LazyCell;

use absem::Term;
use indexmap::IndexSet;
use solver::Answer;

use super::axioms::{axioms, vocabulary};
use super::knowledge::{Notes, Tier};
use super::problem::{Attempt, Problem, Scope, Solution};
use super::prover::Prover;
use super::queries::{CONJECTURE_RLIMIT, rlimit_for};
use super::theorems::search;

/// A guess is not tried at a greater depth than one that takes so many axioms.
const CONJECTURE_AXIOMS: usize = 80;
/// A deep unfolding that takes more than this waits until the short search has had its turn.
const EARLY_AXIOMS: usize = 60;
/// A goal that has used up the solver's budget so often gets no further attempt.
const TIMEOUTS: usize = 2;

/// Which goals of a step on the way to an obligation could be proved.
pub(crate) fn holds(prover: Prover, problem: &Problem, attempts: &[Attempt]) -> Vec<bool> {
    let solutions = solve(prover, problem, attempts);
    prover.queries.record(problem.subject, &solutions);
    solutions.iter().map(Solution::is_proved).collect()
}

/// One solution for each goal.
pub(crate) fn solve(prover: Prover, problem: &Problem, attempts: &[Attempt]) -> Vec<Solution> {
    let mut solutions: Vec<Solution> =
        problem.goals.iter().map(|it| evident(prover, problem, it)).collect();
    let mut timeouts = vec![0; solutions.len()];
    let mut tried: Option<Vec<Term>> = None;
    let (mut theorems, mut refuted, mut notes) = (Vec::new(), Vec::new(), Notes::default());
    let vocabulary = LazyCell::new(|| vocabulary(prover, problem));
    for attempt in attempts {
        // 1. The goals that are still worth an attempt.
        let is_enough =
            |(goal, it): (&Term, &Solution)| it.is_proved() && problem.sufficient.contains(goal);
        let is_open = |&at: &usize| {
            let solution = &solutions[at];
            !solution.is_proved()
                && !solution.is_refuted
                && (timeouts[at] < TIMEOUTS || attempt.searches)
        };
        let open: Vec<usize> = (0..solutions.len()).filter(is_open).collect();
        if problem.goals.iter().zip(&solutions).any(is_enough) {
            break;
        }
        let goals: IndexSet<&Term> = open.iter().map(|&at| &problem.goals[at]).collect();
        let goals: Vec<Term> = goals.into_iter().cloned().collect();
        if goals.is_empty() {
            continue;
        }

        // 2. What is known at this tier.
        if attempt.searches {
            let found = search(prover, problem, &goals, attempt.tier);
            (theorems, refuted, notes) = (found.assertions, found.refuted, found.notes);
        }
        let vocabulary = (attempt.tier == Tier::Observed).then(|| &*vocabulary);
        let mut assertions = axioms(prover, problem, &goals, *attempt, vocabulary);
        assertions.extend(
            problem.assumptions.iter().chain(&theorems).filter(|it| !it.is_true()).cloned(),
        );
        let room = match problem.scope {
            Scope::Lemmas { .. } if tried.is_some() => CONJECTURE_AXIOMS,
            _ if attempt.tier == Tier::Proved && attempt.depth > 2 => EARLY_AXIOMS,
            _ => usize::MAX,
        };
        let is_too_much = assertions.len() > room.saturating_mul(prover.queries.effort as usize);

        // 3. The solver's answers, unless it has been asked the same before.
        if tried.as_ref() != Some(&assertions) && !is_too_much {
            let found = prover.queries.ask(&assertions, &goals, rlimit(problem));
            for &at in &open {
                let position = goals.iter().take_while(|goal| **goal != problem.goals[at]).count();
                solutions[at] = Solution { tier: attempt.tier, ..found[position].clone() };
                timeouts[at] += usize::from(solutions[at].is_unknown());
            }
            tried = Some(assertions);
        }
        for at in open {
            solutions[at].is_refuted = refuted.contains(&problem.goals[at]);
            solutions[at].notes = notes.clone();
        }
    }
    solutions
}

fn rlimit(problem: &Problem) -> u32 {
    match problem.scope {
        Scope::Invariants | Scope::Lemmas { .. } => CONJECTURE_RLIMIT,
        _ => rlimit_for(problem.assumptions.iter().chain(&problem.goals)),
    }
}

/// A goal that folded to `True` needs no solver, but an obligation still gets its script.
fn evident(prover: Prover, problem: &Problem, goal: &Term) -> Solution {
    if !goal.is_true() && !problem.assumptions.iter().any(Term::is_false) {
        return Solution::new(Answer::Unproved, None);
    }
    let is_obligation = matches!(problem.scope, Scope::Obligation);
    let script =
        if is_obligation { prover.queries.script(&problem.assumptions, goal) } else { None };
    Solution::new(Answer::Proved, script)
}
