//! Lemmas about a recursive group, in the vocabulary of whoever needs them.

use std::sync::Arc;

use absem::{Call, Term};
use normalize::FuncId;
use rustc_hash::FxHashSet;

use super::Vocabulary;
use super::conjecture::conjectures;
use super::observe::Subject;
use super::samples::Samples;
use crate::prove::induction::{Member, Scheme, within};
use crate::prove::{Prover, Schema, Scope, Tier};

/// A larger group is more likely a parser's monad than anything with a simple lemma.
const GROUP_SIZE: usize = 6;

#[derive(Default)]
pub(crate) struct Lemmas {
    members: Vec<Member>,
    /// They hold within the domains; otherwise, of a call that returns.
    is_total: bool,
}

impl Lemmas {
    pub(crate) fn about(&self, call: &Call) -> Vec<Schema> {
        let Some(member) = self.member(call.function) else { return Vec::new() };
        let guard = if self.is_total { within(&member.domain, call) } else { call.returns() };
        let schema = |claim: &Term| Schema {
            call: call.clone(),
            guard: guard.clone(),
            claim: claim.clone(),
        };
        member.claims.iter().map(schema).collect()
    }

    pub(crate) fn member(&self, function: FuncId) -> Option<&Member> {
        self.members.iter().find(|member| member.function == function)
    }
}

impl Prover<'_> {
    pub(crate) fn lemmas(&self, function: FuncId, vocabulary: &Vocabulary) -> Arc<Lemmas> {
        let semantics = self.semantics;
        let group = semantics.graph.group_of(function);
        let members = &semantics.graph.groups()[group];
        let can_run =
            |&member: &FuncId| semantics.summary(member).is_some_and(|it| !it.defined.is_false());
        if members.len() > GROUP_SIZE || !members.iter().all(can_run) {
            return Arc::default();
        }
        let relevant: Vec<Vocabulary> =
            members.iter().map(|&it| Subject::new(semantics, it, vocabulary).vocabulary).collect();
        let vocabulary =
            vocabulary.retain(|feature| relevant.iter().any(|it| it.features().contains(feature)));
        self.lemmas
            .get((group, vocabulary.clone()), || Arc::new(self.discover(members, &vocabulary)))
    }

    fn discover(&self, functions: &[FuncId], vocabulary: &Vocabulary) -> Lemmas {
        let domains: Option<Vec<Term>> =
            functions.iter().map(|&it| self.facts(it, Tier::Inferred).domain).collect();
        let scheme = if domains.is_some() { Scheme::Total } else { Scheme::Returning };
        let domains = domains.unwrap_or_else(|| vec![Term::bool(true); functions.len()]);
        let member = |(&function, domain)| {
            let subject = Subject::new(self.semantics, function, vocabulary);
            let mut samples = Samples::draw(self.semantics, &subject, false);
            let mut claims = conjectures(&subject, &mut samples, &self.precondition(function));
            let result = self.semantics.result_variable(function);
            claims
                .retain(|claim| scheme == Scheme::Returning || claim.variables().contains(&result));
            Member { function, domain, claims }
        };
        let mut members: Vec<Member> = functions.iter().zip(domains).map(member).collect();
        let below = self.reached_from(functions[0]);
        if !self.induct(
            &mut members,
            scheme,
            Scope::Lemmas { vocabulary, below: &below },
            Tier::Inferred,
        ) {
            members.clear();
        }
        Lemmas { members, is_total: scheme == Scheme::Total }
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
