//! Hands what was decided to the crate `explain`, and answers its questions. No verdict comes of it.

use absem::Term;
use explain::{Depth, Explanation, Judge, Mark, Source, Subject};
use flatcurry_parse::{Label, QName};
use indexmap::IndexSet;
use normalize::FuncId;

use crate::obligations::goal::{Conjunct, Goal};
use crate::prove::axioms::{applications, vocabulary};
use crate::prove::knowledge::Tier;
use crate::prove::problem::{Attempt, Problem, Scope};
use crate::prove::prover::Prover;
use crate::prove::solve::solve;
use crate::prove::theorems::refuted;

pub(super) fn explanation(
    prover: Prover,
    source: &Source,
    title: String,
    root: FuncId,
    call: Option<(Label, QName)>,
    goals: &[Goal],
    depth: Depth,
) -> Explanation {
    let program = prover.semantics.program;
    let notes = || goals.iter().flat_map(Goal::targets).map(|target| &target.solution.notes);
    let property = |&claim: &FuncId| explain::property_name(program[claim].name);
    let obligation = explain::Obligation {
        title,
        root,
        subject: call.map_or(Subject::Post, |(call, callee)| Subject::Pre { call, callee }),
        goals: goals.iter().map(plain).collect(),
        lemmas: notes().flat_map(|it| &it.lemmas).cloned().collect(),
        properties: notes().flat_map(|it| &it.claims).map(property).collect(),
        wanted: notes().flat_map(|it| &it.wanted).cloned().collect(),
        facts: match depth {
            Depth::Stuck => Vec::new(),
            _ => goals.iter().flat_map(|goal| facts(prover, goal)).collect(),
        },
    };
    explain::explain(source, &prover, &obligation, depth)
}

fn plain(goal: &Goal) -> explain::Goal {
    let conjunct = |Conjunct { labels, target }: &Conjunct| explain::Conjunct {
        label: labels.own,
        normalized_label: labels.normalized,
        valid: target.valid.clone(),
        is_proved: target.solution.is_proved(),
    };
    explain::Goal {
        frame: goal.frame,
        assumptions: goal.assumptions.clone(),
        valid: goal.whole.valid.clone(),
        is_proved: goal.is_proved(),
        conjuncts: goal.conjuncts.iter().map(conjunct).collect(),
    }
}

/// What was found out about each function in the goal.
fn facts(prover: Prover, goal: &Goal) -> Vec<(FuncId, Vec<Term>)> {
    let semantics = prover.semantics;
    let tier = goal.targets().map(|it| it.solution.tier).max().unwrap_or(Tier::Syntactic);
    let problem = goal.problem(goal.targets().map(|it| it.valid.clone()).collect());
    let calls = applications(prover, &problem, tier).into_iter();
    let functions: IndexSet<FuncId> =
        calls.filter_map(|it| Some(semantics.call_in(&it)?.function)).collect();
    let about = |function| {
        let call = semantics.own_call(function);
        let mut facts = prover.established.facts(function, tier).theorems_about(&call);
        if tier >= Tier::Observed && semantics.graph.is_recursive(function) {
            let lemmas = prover.established.lemmas(function, &vocabulary(prover, &problem));
            let schemas = lemmas.about(&call).into_iter();
            facts.extend(
                schemas.map(|it| it.guard.implies(&it.claim.with(&call.args_and_result()))),
            );
        }
        (function, facts)
    };
    functions.into_iter().map(about).collect()
}

impl Judge for Prover<'_> {
    fn marks(&self, frame: FuncId, given: &[Term], claims: &[Term], searches: bool) -> Vec<Mark> {
        let mut problem = Problem::new(frame, Scope::Invariants, given.to_vec(), claims.to_vec());
        let (mut proved, mut falsified) = (Vec::new(), Vec::new());
        let mut attempt = |problem: &mut Problem, attempts: &[Attempt]| {
            let solutions = solve(*self, problem, attempts);
            let all = std::mem::take(&mut problem.goals).into_iter().zip(solutions);
            for (claim, solution) in all {
                if solution.is_proved() { &mut proved } else { &mut problem.goals }.push(claim);
            }
        };
        attempt(&mut problem, &[Attempt::at(Tier::Proved, 1), Attempt::at(Tier::Proved, 3)]);
        if !problem.goals.is_empty() {
            falsified = refuted(*self, &problem, &problem.goals);
            problem.goals.retain(|claim| !falsified.contains(claim));
        }
        let mut attempts = self.attempts(Tier::Searched..=Tier::Searched);
        attempts.retain(|it| searches || !it.searches);
        attempt(&mut problem, &attempts);
        let mark = |claim| match (proved.contains(claim), falsified.contains(claim)) {
            (true, _) => Mark::Proved,
            (_, true) => Mark::False,
            _ => Mark::Open,
        };
        claims.iter().map(mark).collect()
    }

    fn is_evident(&self, frame: FuncId, formula: &Term) -> bool {
        let problem = Problem::new(frame, Scope::Invariants, Vec::new(), vec![formula.clone()]);
        solve(*self, &problem, &[Attempt::at(Tier::Syntactic, 1)])[0].is_proved()
    }
}
