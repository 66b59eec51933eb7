//! Proves goals, with the cheapest means that will do.

mod axioms;
mod facts;
mod goal_induction;
mod induction;
mod invariants;
mod lemmas;
mod memo;
mod problem;
mod safety;
mod termination;

use std::cell::LazyCell;
use std::sync::{Arc, Mutex, PoisonError};

use absem::{Semantics, Term};
use indexmap::IndexSet;
use normalize::FuncId;
use solver::{Answer, Pool, Query};

use crate::infer::Vocabulary;
use crate::smt::{self, Products};
use facts::Facts;
pub(crate) use facts::{within, without_safety};
use induction::{Member, Scheme};
use lemmas::Lemmas;
use memo::Memo;
use problem::Schema;
pub(crate) use problem::{Problem, Scope};

/// Z3's steps for a goal at effort 1, about a tenth of a second; a conjecture gets less.
const OBLIGATION_RLIMIT: u32 = 240_000;
const CONJECTURE_RLIMIT: u32 = 64_000;
/// Large code, such as a case with hundreds of branches, gets that budget several times over.
const TERMS_PER_SHARE: usize = 200;
const MAX_SHARES: usize = 8;
/// A guess is not tried at a greater depth than one that takes so many axioms.
const CONJECTURE_AXIOMS: usize = 80;

pub(crate) struct Prover<'a> {
    pub(crate) semantics: &'a Semantics<'a>,
    pub(crate) pool: &'a Pool,
    pub(crate) effort: u32,
    lemmas: Memo<(usize, Vocabulary), Arc<Lemmas>>,
    facts: Memo<(usize, Tier), Arc<[Facts]>>,
    safe: Memo<usize, bool>,
    /// Lemmas in different vocabularies often ask the same.
    answers: Memo<u128, Vec<Answer>>,
    /// The scripts of what was proved on the way, with the function that each is about.
    pub(crate) auxiliary: Option<Mutex<Vec<(FuncId, String)>>>,
}

/// What may be known about functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Tier {
    /// Their rules, and the contracts of forced calls.
    Syntactic,
    /// Also where they are total, and the postconditions that then hold of a lazy call.
    Proved,
    /// Also lemmas that nobody wrote down.
    Inferred,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Attempt {
    pub(crate) tier: Tier,
    /// How often recursion is unfolded.
    pub(crate) depth: u32,
}

#[derive(Clone)]
pub(crate) struct Solution {
    pub(crate) answer: Answer,
    /// The last query, if scripts are kept.
    pub(crate) script: Option<String>,
    /// Of the last attempt.
    pub(crate) tier: Tier,
}

impl<'a> Prover<'a> {
    pub(crate) fn new(
        semantics: &'a Semantics<'a>,
        pool: &'a Pool,
        effort: u32,
        keep_scripts: bool,
    ) -> Prover<'a> {
        Prover {
            semantics,
            pool,
            effort,
            lemmas: Memo::default(),
            facts: Memo::default(),
            safe: Memo::default(),
            answers: Memo::default(),
            auxiliary: keep_scripts.then(Mutex::default),
        }
    }

    /// The attempts for an obligation, cheapest first.
    pub(crate) fn ladder(&self) -> Vec<Attempt> {
        use Tier::{Inferred, Proved, Syntactic};
        let mut ladder =
            vec![(Syntactic, 1), (Proved, 1), (Proved, 3), (Inferred, 1), (Inferred, 2)];
        ladder.extend((1..=self.effort.ilog2()).map(|extra| (Inferred, 2 + 2 * extra)));
        ladder.into_iter().map(|(tier, depth)| Attempt { tier, depth }).collect()
    }

    /// The attempts for a step of an induction.
    pub(crate) fn short_ladder(&self, tier: Tier) -> Vec<Attempt> {
        (1..=2 + self.effort.ilog2()).map(|depth| Attempt { tier, depth }).collect()
    }

    /// Which goals of a step on the way to an obligation could be proved.
    pub(crate) fn holds(&self, problem: &Problem, attempts: &[Attempt]) -> Vec<bool> {
        let solutions = self.solve(problem, attempts, &|_| false);
        if let Some(scripts) = &self.auxiliary {
            let found =
                solutions.iter().filter(|it| it.is_proved()).filter_map(|it| it.script.clone());
            let mut scripts = scripts.lock().unwrap_or_else(PoisonError::into_inner);
            scripts.extend(found.map(|script| (problem.subject, script)));
        }
        solutions.iter().map(Solution::is_proved).collect()
    }

    /// Tries the goals until all are settled, or those that are proved are `enough`.
    pub(crate) fn solve(
        &self,
        problem: &Problem,
        attempts: &[Attempt],
        enough: &dyn Fn(&[Solution]) -> bool,
    ) -> Vec<Solution> {
        let mut solutions: Vec<Solution> =
            problem.goals.iter().map(|goal| self.evident(problem, goal)).collect();
        let mut exhausted = vec![0; solutions.len()];
        let mut tried: Option<Vec<Term>> = None;
        let vocabulary = LazyCell::new(|| self.vocabulary(problem));
        for attempt in attempts {
            let is_open = |&index: &usize| !solutions[index].is_proved() && exhausted[index] < 2;
            let open: Vec<usize> = (0..solutions.len()).filter(is_open).collect();
            if open.is_empty() || enough(&solutions) {
                break;
            }
            let goals: IndexSet<&Term> = open.iter().map(|&index| &problem.goals[index]).collect();
            let goals: Vec<Term> = goals.into_iter().cloned().collect();
            let vocabulary = (attempt.tier == Tier::Inferred).then(|| &*vocabulary);
            let mut assertions = self.axioms(problem, &goals, *attempt, vocabulary);
            assertions.extend(problem.assumptions.iter().filter(|it| !it.is_true()).cloned());
            let is_guess = matches!(problem.scope, Scope::Lemmas { .. }) && tried.is_some();
            if tried.as_ref() == Some(&assertions)
                || (is_guess && assertions.len() > CONJECTURE_AXIOMS * self.effort as usize)
            {
                continue;
            }
            let found = self.ask(problem, &assertions, &goals, attempt.tier);
            for index in open {
                let position = goals.iter().position(|goal| *goal == problem.goals[index]);
                solutions[index] = found[position.unwrap_or(0)].clone();
                exhausted[index] += usize::from(solutions[index].is_unknown());
            }
            tried = Some(assertions);
        }
        solutions
    }

    /// One solution for each goal. Where products are too much for the solver, it may not need them.
    fn ask(
        &self,
        problem: &Problem,
        assertions: &[Term],
        goals: &[Term],
        tier: Tier,
    ) -> Vec<Solution> {
        let ask = |goals: &[Term], products| {
            let query = self.query(problem, assertions, goals, products);
            let answers = self.answers.get(query.digest(), || self.pool.prove(&query));
            let script = |position| self.auxiliary.as_ref().map(|_| query.script(position));
            let solution = |(position, answer)| Solution { answer, script: script(position), tier };
            answers.into_iter().enumerate().map(solution).collect::<Vec<_>>()
        };
        let mut solutions = ask(goals, Products::Exact);
        let (open, hard): (Vec<&mut Solution>, Vec<Term>) = solutions
            .iter_mut()
            .zip(goals.iter().cloned())
            .filter(|(it, _)| it.is_unknown())
            .unzip();
        let has_product =
            || Term::all(assertions.iter().chain(&hard).cloned()).subterms().any(Term::is_product);
        if !hard.is_empty() && has_product() {
            let again = open.into_iter().zip(ask(&hard, Products::Uninterpreted));
            again.filter(|(_, new)| new.is_proved()).for_each(|(old, new)| *old = new);
        }
        solutions
    }

    /// A goal that folded to `True` needs no solver, but an obligation still gets its script.
    fn evident(&self, problem: &Problem, goal: &Term) -> Solution {
        let is_proved = goal.is_true() || problem.assumptions.iter().any(Term::is_false);
        let wants_script =
            is_proved && self.auxiliary.is_some() && matches!(problem.scope, Scope::Obligation);
        let script = || {
            self.query(problem, &problem.assumptions, std::slice::from_ref(goal), Products::Exact)
                .script(0)
        };
        let answer = if is_proved { Answer::Proved } else { Answer::Unproved };
        Solution { answer, script: wants_script.then(script), tier: Tier::Syntactic }
    }

    fn query(
        &self,
        problem: &Problem,
        assertions: &[Term],
        goals: &[Term],
        products: Products,
    ) -> Query {
        let (context, goals) = smt::print(self.semantics, assertions, goals, products);
        let rlimit = match problem.scope {
            Scope::Obligation | Scope::Safety | Scope::Facts { .. } => {
                let whole = Term::all(problem.assumptions.iter().chain(&problem.goals).cloned());
                let terms = whole.subterms().take(MAX_SHARES * TERMS_PER_SHARE).count();
                OBLIGATION_RLIMIT * terms.div_ceil(TERMS_PER_SHARE) as u32
            }
            Scope::Invariants | Scope::Lemmas { .. } => CONJECTURE_RLIMIT,
        };
        Query { context, goals, rlimit: rlimit.saturating_mul(self.effort) }
    }
}

impl Solution {
    pub(crate) fn is_unknown(&self) -> bool {
        matches!(self.answer, Answer::Unknown(_))
    }

    pub(crate) fn is_proved(&self) -> bool {
        self.answer == Answer::Proved
    }
}
