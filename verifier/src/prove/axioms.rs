//! Gathers what is known about the calls in a problem.

use absem::{Aspect, Call, Op, Seed, Term, Unfolder};
use indexmap::IndexSet;
use normalize::FuncId;
use rustc_hash::FxHashSet;

use super::{Attempt, Problem, Prover, Schema, Scope, Tier};
use crate::infer::{Vocabulary, of_picked_elements};

/// How many applications are unfolded for each level of depth.
const ROOM_PER_LEVEL: usize = 70;
/// How many functions of one problem get lemmas.
const LEMMA_FUNCTIONS: usize = 10;
/// How many schemas are tried at how many values, and how many of those instances a round keeps.
const SCHEMAS: usize = 64;
const SCHEMA_VALUES: usize = 8;
const ROUND_INSTANCES: usize = 32;

struct Gatherer<'a> {
    prover: &'a Prover<'a>,
    problem: &'a Problem<'a>,
    tier: Tier,
    vocabulary: Option<&'a Vocabulary>,
    unfolder: Unfolder<'a>,
    with_lemmas: IndexSet<FuncId>,
    schemas: Vec<Schema>,
}

impl Prover<'_> {
    /// Without a `vocabulary`, no lemmas are used.
    pub(crate) fn axioms(
        &self,
        problem: &Problem,
        goals: &[Term],
        attempt: Attempt,
        vocabulary: Option<&Vocabulary>,
    ) -> Vec<Term> {
        let mut gatherer = self.gatherer(problem, goals, attempt, vocabulary);
        gatherer.gather();
        gatherer.unfolder.into_axioms()
    }

    /// The calls, sizes and element predicates that a problem is about, those of its goals first.
    pub(crate) fn applications(&self, problem: &Problem, tier: Tier) -> Vec<Term> {
        let mut gatherer = self.gatherer(problem, &problem.goals, Attempt { tier, depth: 1 }, None);
        gatherer.gather();
        gatherer.unfolder.applications().to_vec()
    }

    pub(crate) fn vocabulary(&self, problem: &Problem) -> Vocabulary {
        if let Some(vocabulary) = problem.given_vocabulary() {
            return vocabulary.clone();
        }
        let is_settled = |function| !self.is_being_settled(problem, function);
        Vocabulary::of(
            self.semantics,
            problem.subject,
            &problem.goals,
            &self.applications(problem, Tier::Inferred),
            &is_settled,
        )
    }

    /// Whether the problem is part of finding the function's facts, which it then cannot use.
    fn is_being_settled(&self, problem: &Problem, function: FuncId) -> bool {
        matches!(problem.scope, Scope::Facts { .. }) && self.share_group(problem.subject, function)
    }

    pub(crate) fn share_group(&self, one: FuncId, other: FuncId) -> bool {
        self.semantics.graph.group_of(one) == self.semantics.graph.group_of(other)
    }

    fn gatherer<'a>(
        &'a self,
        problem: &'a Problem<'a>,
        goals: &[Term],
        attempt: Attempt,
        vocabulary: Option<&'a Vocabulary>,
    ) -> Gatherer<'a> {
        let room = ROOM_PER_LEVEL * attempt.depth.max(1) as usize;
        let mut unfolder = Unfolder::new(self.semantics, problem.mode, attempt.depth, room);
        goals.iter().chain(&problem.assumptions).for_each(|term| unfolder.mention(term));
        if attempt.tier == Tier::Inferred && !matches!(problem.scope, Scope::Lemmas { .. }) {
            of_picked_elements(self.semantics, goals).iter().for_each(|it| unfolder.mention(it));
        }
        let (tier, schemas) = (attempt.tier, problem.schemas.clone());
        Gatherer {
            prover: self,
            problem,
            tier,
            vocabulary,
            unfolder,
            with_lemmas: IndexSet::new(),
            schemas,
        }
    }
}

impl Gatherer<'_> {
    fn gather(&mut self) {
        self.unfold();
        // The instances of a schema bring calls that have schemas, and values for others.
        for _ in 0..2 {
            self.instantiate_schemas();
            self.unfold();
        }
        let mut inspected = 0;
        while let Some(term) = self.unfolder.applications().get(inspected).cloned() {
            inspected += 1;
            if let Some(axiom) = self.safety(&term) {
                self.unfolder.assert_late(axiom);
                self.unfold();
            }
        }
    }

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
        let is_deterministic = |function| match problem.scope {
            Scope::Facts { is_deterministic } if prover.is_being_settled(problem, function) => {
                is_deterministic
            }
            _ => prover.facts(function, tier.min(Tier::Proved)).is_deterministic,
        };
        while let Some(call) = self.unfolder.next_call(&is_deterministic) {
            for (position, schema) in &problem.general {
                let is_alike = call.function == schema.call.function
                    && call.args[*position] == schema.call.args[*position];
                if is_alike && call != schema.call {
                    self.add_schema(Schema { call: call.clone(), ..schema.clone() });
                }
            }
            if !prover.is_being_settled(problem, call.function) {
                prover
                    .facts(call.function, tier)
                    .about(&call)
                    .into_iter()
                    .for_each(|fact| self.unfolder.assert(fact));
                self.add_lemmas(&call);
            }
        }
    }

    fn add_lemmas(&mut self, call: &Call) {
        let (prover, function) = (self.prover, call.function);
        let has_room =
            self.with_lemmas.contains(&function) || self.with_lemmas.len() < LEMMA_FUNCTIONS;
        let is_wanted = has_room && prover.semantics.graph.is_recursive(function);
        let Some(vocabulary) = self.vocabulary.filter(|_| is_wanted) else { return };
        let lemmas = match self.problem.scope {
            Scope::Lemmas { .. } if prover.share_group(self.problem.subject, function) => return,
            // No chain of these requests comes back: a function from the vocabulary, which may call the
            // subject, is described in its own terms alone, and a callee not in its caller's.
            Scope::Lemmas { below, .. } if !below.contains(&function) => {
                prover.lemmas(function, &vocabulary.restricted(&|it| it == function))
            }
            Scope::Lemmas { .. } => {
                let is_other = |it| !prover.share_group(self.problem.subject, it);
                prover.lemmas(function, &vocabulary.restricted(&is_other))
            }
            _ => prover.lemmas(function, vocabulary),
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
        let passes = match self.problem.scope {
            Scope::Safety if self.prover.share_group(self.problem.subject, function) => true,
            Scope::Safety | Scope::Obligation | Scope::Invariants => self.prover.is_safe(function),
            Scope::Facts { .. } | Scope::Lemmas { .. } => false,
        };
        let semantics = self.prover.semantics;
        // One that calls its own operation would bring such terms without end, and one that makes
        // a choice would be taken as valid if a single choice were.
        let is_plain = |pre| {
            !self.prover.share_group(pre, function)
                && self.prover.facts(pre, Tier::Proved).is_deterministic
        };
        if !passes || !semantics.program[function].pre.is_none_or(is_plain) {
            return None;
        }
        let pre = semantics.pre(function).map(|pre| pre.valid(term.args(), Seed::of(term)));
        Some(Term::all(pre).implies(term))
    }
}
