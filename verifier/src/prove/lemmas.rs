//! Lemmas about a recursive group, in the vocabulary of whoever needs them.

use std::sync::Arc;

use absem::{Call, Term};
use indexmap::IndexSet;
use normalize::FuncId;
use rustc_hash::FxHashSet;

use super::{Facts, Member, Prover, Schema, Scheme, Scope, Tier, within};
use crate::infer::{Vocabulary, guess_lemmas};

/// A larger group is more likely a parser's monad than anything with a simple lemma.
const GROUP_SIZE: usize = 6;

#[derive(Default)]
pub(crate) struct Lemmas {
    /// These hold within the domains, of lazy calls too.
    terminating: Vec<Member>,
    /// These hold of a call that returns.
    returning: Vec<Member>,
}

impl Lemmas {
    pub(crate) fn about(&self, call: &Call) -> Vec<Schema> {
        let is_own = |member: &&Member| member.function == call.function;
        let terminating =
            self.terminating.iter().filter(is_own).map(|it| (it, within(&it.domain, call)));
        let returning = self.returning.iter().filter(is_own).map(|it| (it, call.returns()));
        let mut schemas = Vec::new();
        for (member, guard) in terminating.chain(returning) {
            let schema = |claim: &Term| Schema {
                call: call.clone(),
                guard: guard.clone(),
                claim: claim.clone(),
            };
            schemas.extend(member.claims.iter().map(schema));
        }
        schemas
    }
}

impl Prover<'_> {
    pub(crate) fn lemmas(&self, function: FuncId, vocabulary: &Vocabulary) -> Arc<Lemmas> {
        let semantics = self.semantics;
        let group = semantics.graph.group_of(function);
        let members = &semantics.graph.groups()[group];
        if members.len() > GROUP_SIZE {
            return Arc::default();
        }
        let vocabulary = vocabulary.relevant_to(semantics, members);
        self.lemmas
            .get((group, vocabulary.clone()), || Arc::new(self.discover(members, &vocabulary)))
    }

    fn discover(&self, functions: &[FuncId], vocabulary: &Vocabulary) -> Lemmas {
        let below = self.reached_from(functions[0]);
        let scope = Scope::Lemmas { vocabulary, below: &below };
        let mut guesses: Vec<Member> =
            functions.iter().map(|&it| self.guess(it, vocabulary)).collect();
        let facts: Vec<Facts> =
            functions.iter().map(|&it| self.facts(it, Tier::Inferred)).collect();
        let lazy =
            guesses.iter().zip(&facts).map(|(guess, facts)| self.for_lazy_calls(guess, facts));
        let mut lemmas = Lemmas {
            terminating: lazy.collect::<Option<_>>().unwrap_or_default(),
            returning: Vec::new(),
        };
        if !lemmas.terminating.is_empty() {
            self.induct(&mut lemmas.terminating, Scheme::Terminating, scope, Tier::Inferred);
        }
        // A caller has to establish a precondition anyway, but not a domain that was guessed.
        let is_understood = |(&function, facts): (&FuncId, &Facts)| {
            let is_given =
                |domain: &Term| domain.is_true() || *domain == self.precondition(function);
            facts.domain.iter().any(is_given) && facts.defined.iter().any(is_given)
        };
        if functions.iter().zip(&facts).all(is_understood) {
            return lemmas;
        }
        for (guess, proved) in
            guesses.iter_mut().zip(&lemmas.terminating).filter(|(_, it)| it.domain.is_true())
        {
            guess.claims.retain(|claim| !proved.claims.contains(claim));
        }
        self.induct(
            &mut guesses,
            Scheme::Returning { established: &lemmas },
            scope,
            Tier::Inferred,
        );
        Lemmas { returning: guesses, ..lemmas }
    }

    fn guess(&self, function: FuncId, vocabulary: &Vocabulary) -> Member {
        let claims =
            guess_lemmas(self.semantics, function, vocabulary, &self.precondition(function));
        Member { function, domain: Term::bool(true), defined: Vec::new(), claims }
    }

    /// The samples all returned, so a guess may hold of a lazy call only where that has a value.
    fn for_lazy_calls(&self, guess: &Member, facts: &Facts) -> Option<Member> {
        let result = self.semantics.result_variable(guess.function);
        let claims = guess.claims.iter().filter(|claim| claim.variables().contains(&result));
        let has_value = Term::any(facts.defined.iter().cloned());
        let weaker =
            claims.clone().map(|claim| has_value.implies(claim)).filter(|claim| !claim.is_true());
        let claims: IndexSet<Term> = claims.cloned().chain(weaker).collect();
        Some(Member {
            domain: facts.domain.clone()?,
            claims: claims.into_iter().collect(),
            ..guess.clone()
        })
    }

    fn reached_from(&self, function: FuncId) -> FxHashSet<FuncId> {
        let (mut reached, mut pending) = (FxHashSet::default(), vec![function]);
        while let Some(next) = pending.pop() {
            pending.extend(
                self.semantics.graph.callees(next).iter().filter(|&&callee| reached.insert(callee)),
            );
        }
        reached
    }
}
