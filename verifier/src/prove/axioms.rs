//! Gathers what is known about the calls in a problem.
//!
//! For the goal `length (rev xs) == length xs`, the unfolder yields one call after another, nearest
//! first. Each gets its rule, and by tier its facts and the lemmas about its function. A lemma with a
//! further variable, such as `member k (insert x t) == …`, is a *schema*, and is instantiated last, at
//! the values that `member` has by then been seen with.

use absem::{Aspect, Call, Op, Seed, Term, Unfolder};
use conjecture::Vocabulary;
use indexmap::IndexSet;
use normalize::FuncId;
use rustc_hash::FxHashSet;

use super::knowledge::{Schema, Tier};
use super::problem::{Attempt, Problem, Scope};
use super::prover::Prover;

/// How many applications are unfolded for each level of depth.
const ROOM_PER_LEVEL: usize = 70;
/// How many functions of one problem get lemmas.
const LEMMA_FUNCTIONS: usize = 10;
/// How many schemas are tried at how many values, and how many of those instances a round keeps.
const SCHEMAS: usize = 64;
const SCHEMA_VALUES: usize = 8;
const ROUND_INSTANCES: usize = 32;

struct Gatherer<'a> {
    prover: Prover<'a>,
    problem: &'a Problem<'a>,
    tier: Tier,
    vocabulary: Option<&'a Vocabulary>,
    unfolder: Unfolder<'a>,
    with_lemmas: IndexSet<FuncId>,
    schemas: Vec<Schema>,
}

/// Without a `vocabulary`, no lemmas are used.
pub(crate) fn axioms(
    prover: Prover,
    problem: &Problem,
    goals: &[Term],
    attempt: Attempt,
    vocabulary: Option<&Vocabulary>,
) -> Vec<Term> {
    gather(prover, problem, goals, attempt, vocabulary).into_axioms()
}

/// The calls, sizes and element predicates that a problem is about, those of its goals first.
pub(crate) fn applications(prover: Prover, problem: &Problem, tier: Tier) -> Vec<Term> {
    gather(prover, problem, &problem.goals, Attempt::at(tier, 1), None).applications().to_vec()
}

pub(crate) fn vocabulary(prover: Prover, problem: &Problem) -> Vocabulary {
    if let Some(vocabulary) = problem.given_vocabulary() {
        return vocabulary.clone();
    }
    let applications = applications(prover, problem, Tier::Observed);
    let is_usable = |function| prover.may_consult(problem, function);
    Vocabulary::of(prover.semantics, problem.subject, &problem.goals, &applications, &is_usable)
}

fn gather<'a>(
    prover: Prover<'a>,
    problem: &'a Problem<'a>,
    goals: &[Term],
    Attempt { tier, depth, .. }: Attempt,
    vocabulary: Option<&'a Vocabulary>,
) -> Unfolder<'a> {
    let room = ROOM_PER_LEVEL * depth.max(1) as usize;
    let mut unfolder = Unfolder::new(prover.semantics, problem.mode, depth, room);
    goals.iter().chain(&problem.assumptions).for_each(|term| unfolder.mention(term));
    if tier == Tier::Observed && !matches!(problem.scope, Scope::Lemmas { .. }) {
        prover.guesses.topics(goals).iter().for_each(|it| unfolder.mention(it));
    }
    let (with_lemmas, schemas) = (IndexSet::new(), problem.schemas.clone());
    let mut gatherer =
        Gatherer { prover, problem, tier, vocabulary, unfolder, with_lemmas, schemas };
    gatherer.unfold();
    // The instances of a schema bring calls that have schemas, and values for others.
    for _ in 0..2 {
        gatherer.instantiate_schemas();
        gatherer.unfold();
    }
    let mut inspected = 0;
    while let Some(term) = gatherer.unfolder.applications().get(inspected).cloned() {
        inspected += 1;
        if let Some(axiom) = gatherer.safety(&term) {
            gatherer.unfolder.assert_late(axiom);
            gatherer.unfold();
        }
    }
    gatherer.unfolder
}

impl Gatherer<'_> {
    fn instantiate_schemas(&mut self) {
        let Some(vocabulary) = self.vocabulary else { return };
        let mut tuples = vocabulary.arguments_in(self.unfolder.applications());
        let goals = Term::all(self.problem.goals.iter().cloned());
        let stated: FxHashSet<&Term> = goals.subterms().collect();
        tuples.sort_by_key(|tuple| !tuple.iter().all(|value| stated.contains(value)));
        tuples.truncate(SCHEMA_VALUES);
        let schemas = self.schemas.iter().take(SCHEMAS);
        let instances =
            tuples.iter().flat_map(|tuple| schemas.clone().filter_map(|it| it.instance(tuple)));
        let instances: IndexSet<Term> = instances.filter(|it| !self.unfolder.knows(it)).collect();
        // An instance about the calls at hand is likelier to help than one that brings new ones.
        let mut ranked: Vec<(usize, Term)> =
            instances.into_iter().map(|it| (self.unfolder.new_applications(&it), it)).collect();
        ranked.sort_by_key(|(new, _)| *new);
        for (_, instance) in ranked.into_iter().take(ROUND_INSTANCES) {
            self.unfolder.assert_late(instance);
        }
    }

    fn unfold(&mut self) {
        let (prover, problem, tier) = (self.prover, self.problem, self.tier);
        let is_deterministic =
            |function| prover.facts_for(problem, function, tier.min(Tier::Proved)).is_deterministic;
        while let Some(call) = self.unfolder.next_call(&is_deterministic) {
            for (position, schema) in &problem.general {
                let is_alike = call.function == schema.call.function
                    && call.args()[*position] == schema.call.args()[*position];
                if is_alike && call != schema.call {
                    self.add_schema(Schema { call: call.clone(), ..schema.clone() });
                }
            }
            for fact in prover.facts_for(problem, call.function, tier).about(&call) {
                self.unfolder.assert(fact);
            }
            if prover.may_consult(problem, call.function) {
                self.add_lemmas(&call);
            }
        }
    }

    fn add_lemmas(&mut self, call: &Call) {
        let (Prover { semantics, established, .. }, function) = (self.prover, call.function);
        let Some(vocabulary) = self.vocabulary else { return };
        let has_room =
            self.with_lemmas.contains(&function) || self.with_lemmas.len() < LEMMA_FUNCTIONS;
        if !has_room || !semantics.graph.is_recursive(function) {
            return;
        }
        let is_own = |it| semantics.share_group(self.problem.subject, it);
        let lemmas = match self.problem.scope {
            Scope::Lemmas { .. } if is_own(function) => return,
            // No chain of these requests comes back: a function from the vocabulary, which may call the
            // subject, is described in its own terms alone, and a callee not in its caller's.
            Scope::Lemmas { below, .. } if !below.contains(&function) => {
                established.lemmas(function, &vocabulary.restricted(&|it| it == function))
            }
            Scope::Lemmas { .. } => {
                established.lemmas(function, &vocabulary.restricted(&|it| !is_own(it)))
            }
            _ => established.lemmas(function, vocabulary),
        };
        self.with_lemmas.insert(function);
        lemmas.about(call).into_iter().for_each(|schema| self.add_schema(schema));
    }

    fn add_schema(&mut self, schema: Schema) {
        match schema.instance(&[]) {
            Some(fact) => self.unfolder.assert_lemma(fact),
            None => self.schemas.push(schema),
        }
    }

    /// A call whose precondition is valid violates nothing, if the checks behind it all pass.
    fn safety(&self, term: &Term) -> Option<Term> {
        let Op::Call(function, Aspect::Safe, _) = *term.op() else { return None };
        let Prover { semantics, established, .. } = self.prover;
        let (own, callee) =
            (semantics.graph.group_of(self.problem.subject), semantics.graph.group_of(function));
        let passes = match self.problem.scope {
            Scope::Safety => callee == own || (callee < own && established.is_safe(function)),
            Scope::Obligation | Scope::Invariants => established.is_safe(function),
            Scope::Facts { .. } | Scope::Lemmas { .. } => false,
        };
        // One that calls its own operation would bring such terms without end, and one that makes
        // a choice would be taken as valid if a single choice were.
        let is_plain = |pre| {
            !semantics.share_group(pre, function)
                && established.facts(pre, Tier::Proved).is_deterministic
        };
        if !passes || !semantics.program[function].pre.is_none_or(is_plain) {
            return None;
        }
        let pre = semantics.pre(function).map(|pre| pre.valid(term.args(), Seed::of(term)));
        Some(Term::all(pre).implies(term))
    }
}
