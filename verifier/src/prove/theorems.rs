//! Checks the proofs that the search finds.
//!
//! A *theorem* is a pure formula that holds for all values of its variables. There is one rule for it,
//! well-founded induction on an integer measure `m`:
//!
//! ```text
//! A,   ∀ȳ. 0 ≤ m(x̄) ∧ m(ȳ) < m(x̄) ⇒ P(ȳ)   ⊢   P(x̄)
//! ──────────────────────────────────────────────────── Measure
//!                     ∀x̄. P(x̄)
//! ```
//!
//! `A` are axioms and earlier theorems. With the size of one variable for `m` this is structural
//! induction, the other variables generalised; with a sum of sizes it is induction on several at once.
//! The search only says which instances of `A` and of the hypothesis the solver is to be given.

use std::cell::RefCell;

use absem::{Sort, Term, axioms};
use conjecture::{Kernel, Knowledge, Proof, Source, Step};
use indexmap::IndexSet;
use normalize::FuncId;

use super::guesses::variable_sorts;
use super::knowledge::{Facts, Notes, Tier};
use super::problem::Problem;
use super::prover::Prover;
use super::queries::{CONJECTURE_RLIMIT, rlimit_for};

/// How often the facts about a call are followed to the calls in them.
const FACT_ROUNDS: usize = 2;
/// The budgets of a search at effort 1, in its own units of work.
const SHORT_SEARCH: usize = 300_000;
const LONG_SEARCH: usize = 800_000;

pub(super) struct Searched {
    /// Instances of theorems, and axioms.
    pub(super) assertions: Vec<Term>,
    pub(super) refuted: Vec<Term>,
    pub(super) notes: Notes,
}

struct Session<'a> {
    prover: Prover<'a>,
    problem: &'a Problem<'a>,
    tier: Tier,
    budget: usize,
    theorems: RefCell<Vec<Term>>,
    used_claims: RefCell<IndexSet<FuncId>>,
}

pub(super) fn search(prover: Prover, problem: &Problem, goals: &[Term], tier: Tier) -> Searched {
    let budget = if tier == Tier::Deep { LONG_SEARCH } else { SHORT_SEARCH };
    let session =
        Session::new(prover, problem, tier, budget.saturating_mul(prover.queries.effort as usize));
    let findings = prover.guesses.search(&session, &problem.assumptions, goals);
    let assertions = session.with_facts(session.assertions(&findings.steps, None), &[]);
    prover.queries.record_search(problem.subject, findings.log);
    let claims = session.used_claims.take().into_iter().collect();
    let notes = Notes { lemmas: session.theorems.take(), claims, wanted: findings.wanted };
    Searched { assertions, refuted: findings.refuted, notes }
}

/// Those of `goals` that a sample makes false: a search with no budget only tests.
pub(crate) fn refuted(prover: Prover, problem: &Problem, goals: &[Term]) -> Vec<Term> {
    prover
        .guesses
        .search(&Session::new(prover, problem, Tier::Searched, 0), &problem.assumptions, goals)
        .refuted
}

impl Kernel for Session<'_> {
    fn check(&self, proof: &Proof) -> Option<Source> {
        let Proof { claim, measure, steps } = proof;
        let sorts = variable_sorts(claim, &[])?;
        let is_measure = |it: &Term| {
            it.sort() == Sort::Int
                && it.is_pure()
                && it.variables().iter().all(|it| claim.contains(it))
        };
        let is_numbered = (0..sorts.len()).all(|index| sorts.contains_key(&index));
        if claim.sort() != Sort::Bool
            || !claim.is_pure()
            || !is_numbered
            || !measure.iter().all(is_measure)
        {
            return None;
        }
        let assertions = self.assertions(steps, measure.as_ref().map(|measure| (claim, measure)));
        let assertions = self.with_facts(assertions, &[claim]);
        let rlimit = rlimit_for(assertions.iter().chain([claim]));
        let solutions = self.prover.queries.ask(&assertions, std::slice::from_ref(claim), rlimit);
        if !solutions[0].is_proved() {
            return None;
        }
        self.prover.queries.record(self.problem.subject, &solutions);
        let claims = steps.iter().filter_map(|step| match step {
            Step::Instance(Source::Claim(claim), _) => Some(*claim),
            _ => None,
        });
        self.used_claims.borrow_mut().extend(claims);
        let mut theorems = self.theorems.borrow_mut();
        theorems.push(claim.clone());
        Some(Source::Theorem(theorems.len() - 1))
    }

    fn follows(&self, assumptions: &[Term], goal: &Term) -> Option<bool> {
        if assumptions.iter().chain([goal]).any(|it| it.sort() != Sort::Bool) {
            return Some(false);
        }
        let assertions = self.with_facts(assumptions.to_vec(), &[goal]);
        let goals = std::slice::from_ref(goal);
        let solution = &self.prover.queries.ask(&assertions, goals, CONJECTURE_RLIMIT)[0];
        (!solution.is_unknown()).then(|| solution.is_proved())
    }

    fn knowledge(&self, function: FuncId) -> Knowledge {
        let facts = self.facts(function);
        Knowledge {
            is_deterministic: facts.is_deterministic,
            is_complete: facts.is_complete,
            has_value_if: facts.has_value_if(),
            postconditions: facts.theorems_about(&self.prover.semantics.own_call(function)),
        }
    }

    fn claims(&self) -> Vec<FuncId> {
        self.prover.claims.to_vec()
    }

    fn claim_holds(&self, claim: FuncId) -> bool {
        self.prover.claims.contains(&claim) && self.prover.established.claim_holds(claim)
    }

    fn budget(&self) -> usize {
        self.budget
    }
}

impl<'a> Session<'a> {
    fn new(prover: Prover<'a>, problem: &'a Problem<'a>, tier: Tier, budget: usize) -> Session<'a> {
        Session {
            prover,
            problem,
            tier,
            budget,
            theorems: RefCell::default(),
            used_claims: RefCell::default(),
        }
    }

    /// What the steps stand for. One that is ill sorted, or names nothing, stands for nothing.
    fn assertions(&self, steps: &[Step], induction: Option<(&Term, &Term)>) -> Vec<Term> {
        let of_step = |step: &Step| match step {
            Step::Unfold(term) => Some(self.unfolding(term)),
            Step::Instance(source, args) => self.instance(*source, args, induction),
        };
        steps.iter().filter_map(of_step).flatten().collect()
    }

    fn unfolding(&self, term: &Term) -> Vec<Term> {
        let semantics = self.prover.semantics;
        match semantics.call_in(term) {
            Some(call) => {
                axioms::of_rule(semantics, &call, self.facts(call.function).is_deterministic)
            }
            None => Vec::from_iter(axioms::of_builtin(semantics, term)),
        }
    }

    fn instance(
        &self,
        source: Source,
        args: &[Term],
        induction: Option<(&Term, &Term)>,
    ) -> Option<Vec<Term>> {
        let semantics = self.prover.semantics;
        let sorts: Vec<Sort> = args.iter().map(Term::sort).collect();
        let at_args = |formula: &Term| formula.fits(&sorts).then(|| formula.with(args));
        let call = |function| {
            (semantics.program.parameter_sorts(function) == sorts)
                .then(|| semantics.pure_call(function, args))
        };
        match source {
            Source::Hypothesis => {
                let (claim, measure) = induction?;
                let is_smaller = Term::int(0).le(measure).and(&at_args(measure)?.lt(measure));
                Some(vec![is_smaller.implies(&at_args(claim)?)])
            }
            Source::Theorem(index) => Some(vec![at_args(self.theorems.borrow().get(index)?)?]),
            Source::Postconditions(function) => Some(self.facts(function).about(&call(function)?)),
            Source::Claim(claim) if self.claim_holds(claim) => {
                let (call, summary) = (call(claim)?, semantics.summary(claim)?);
                Some(vec![call.activation().apply(&summary.defined.and(&summary.value))])
            }
            Source::Claim(_) => None,
        }
    }

    /// `assertions`, and where the calls in them and in `goals` have values.
    fn with_facts(&self, assertions: Vec<Term>, goals: &[&Term]) -> Vec<Term> {
        let semantics = self.prover.semantics;
        let mut all: IndexSet<Term> = assertions.into_iter().collect();
        let mut calls = IndexSet::new();
        let mut newest = Term::all(all.iter().cloned().chain(goals.iter().map(|it| it.not())));
        for _ in 0..FACT_ROUNDS {
            let mut found = Vec::new();
            for term in newest.subterms() {
                found.extend(axioms::of_range(term));
                if let Some(call) = semantics.call_in(term)
                    && calls.insert(call.clone())
                {
                    let facts = self.facts(call.function);
                    found.extend(axioms::of_aspects(semantics, &call, facts.is_deterministic));
                    found.extend(facts.value_of(&call));
                }
            }
            all.extend(found.iter().cloned());
            newest = Term::all(found);
        }
        all.into_iter().filter(|it| !it.is_true()).collect()
    }

    fn facts(&self, function: FuncId) -> Facts {
        self.prover.facts_for(self.problem, function, self.tier)
    }
}
