//! What holds of a call that may never be made: where its recursion ends, where it has a value,
//! and which conjuncts of its postcondition hold of the value that completes it.
//!
//! All of it is about the functions without their checks, and is proved from such facts alone. So a
//! postcondition that holds only because a check inside would abort, or a guard fail, is no theorem.

use std::sync::Arc;

use absem::{Aspect, Call, Class, Op, Seed, Substitution, Term};
use indexmap::IndexSet;
use normalize::FuncId;

use super::induction::{Member, Scheme};
use super::{Problem, Prover, Scope, Tier};

#[derive(Clone, Default)]
pub(crate) struct Facts {
    pub(crate) is_deterministic: bool,
    /// On these arguments its recursion comes to an end.
    pub(crate) domain: Option<Term>,
    /// Where, within the domain, every choice gives a finite value.
    pub(crate) defined: Vec<Term>,
    /// About the parameters and the result, within the domain.
    theorems: Vec<Term>,
    /// Nothing is left for lemmas to add.
    is_complete: bool,
}

impl Facts {
    /// What the theorems say of the function's own parameters, followed by the value of its body.
    pub(crate) fn of_body(&self, args: &[Term]) -> Option<Term> {
        let theorems = Term::all(self.theorems.iter().map(|theorem| theorem.with(args)));
        Some(self.domain.as_ref()?.implies(&theorems))
    }

    pub(crate) fn about(&self, call: &Call) -> Vec<Term> {
        let Some(domain) = self.domain.as_ref().map(|domain| within(domain, call)) else {
            return Vec::new();
        };
        let args = call.args_and_result();
        let mut at = Substitution::new(&args, Seed::of((call, "theorem")));
        let theorems = self.theorems.iter().map(|theorem| at.apply(theorem));
        let defined = self.defined.iter().map(|part| within(part, call).implies(&call.defined()));
        theorems
            .chain(defined)
            .chain([call.follows_rule()])
            .map(|fact| domain.implies(&fact))
            .collect()
    }
}

/// Whether the call's arguments are in `domain`.
pub(crate) fn within(domain: &Term, call: &Call) -> Term {
    Substitution::new(&call.args, Seed::of((call, "domain"))).apply(domain)
}

impl Prover<'_> {
    pub(crate) fn facts(&self, function: FuncId, tier: Tier) -> Facts {
        let semantics = self.semantics;
        let group = semantics.graph.group_of(function);
        let members = &semantics.graph.groups()[group];
        let is_total = semantics.class(function) == Class::Total;
        if tier == Tier::Syntactic || (is_total && semantics.program[function].post.is_none()) {
            let everywhere = is_total.then(|| Term::bool(true));
            return Facts {
                is_deterministic: semantics.determinism.of(function),
                defined: Vec::from_iter(everywhere.clone()),
                domain: everywhere,
                is_complete: is_total,
                theorems: Vec::new(),
            };
        }
        let all = self.facts.get((group, tier), || self.group_facts(members, tier));
        members
            .iter()
            .position(|&member| member == function)
            .map(|at| all[at].clone())
            .unwrap_or_default()
    }

    fn group_facts(&self, members: &[FuncId], tier: Tier) -> Arc<[Facts]> {
        let earlier: Vec<Facts> = match tier {
            Tier::Inferred => {
                members.iter().map(|&member| self.facts(member, Tier::Proved)).collect()
            }
            _ => {
                let is_deterministic = self.is_deterministic(members);
                vec![Facts { is_deterministic, ..Facts::default() }; members.len()]
            }
        };
        if earlier.iter().all(|facts| facts.is_complete) {
            return earlier.into();
        }
        let scope =
            Scope::Facts { is_deterministic: earlier.iter().all(|facts| facts.is_deterministic) };
        let known: Option<Vec<Term>> = earlier.iter().map(|facts| facts.domain.clone()).collect();
        let terminates = |domains: &Vec<Term>| self.terminates(members, domains, scope, tier);
        let Some(domains) = known.or_else(|| self.domains(members, tier).find(terminates)) else {
            return earlier.into();
        };
        let member = |((&function, domain), earlier): ((&FuncId, Term), &Facts)| Member {
            defined: self.value_domains(function, &domain, earlier, tier),
            claims: self.postconditions(function),
            function,
            domain,
        };
        let mut group: Vec<Member> =
            members.iter().zip(domains).zip(&earlier).map(member).collect();
        self.induct(&mut group, Scheme::Terminating, scope, tier);
        group.into_iter().zip(earlier).map(|(it, earlier)| self.conclude(it, earlier)).collect()
    }

    fn conclude(&self, member: Member, earlier: Facts) -> Facts {
        let whole = self.postconditions(member.function).into_iter().next();
        let has_whole = whole.as_ref().is_none_or(|whole| member.claims.contains(whole));
        let theorems = if has_whole { Vec::from_iter(whole) } else { member.claims };
        let is_everywhere = member.defined.iter().any(Term::is_true);
        let defined = if is_everywhere { vec![Term::bool(true)] } else { member.defined };
        let is_complete = has_whole && !defined.is_empty();
        Facts { domain: Some(member.domain), defined, theorems, is_complete, ..earlier }
    }

    /// Overlapping rules make no choice if their guards exclude each other.
    fn is_deterministic(&self, members: &[FuncId]) -> bool {
        let semantics = self.semantics;
        if members.iter().all(|&member| semantics.determinism.of(member)) {
            return true;
        }
        let is_function = |&member: &FuncId| {
            let Some(summary) = semantics.summary(member) else { return false };
            let callees =
                summary.calls.iter().filter(|site| !site.escapes).map(|site| site.call.function);
            let mut outside = callees.filter(|&callee| !self.share_group(member, callee));
            let scope = Scope::Facts { is_deterministic: false };
            let problem = Problem::new(member, scope, Vec::new(), vec![summary.exclusive.clone()]);
            !summary.exclusive.is_false()
                && outside.all(|callee| self.facts(callee, Tier::Proved).is_deterministic)
                && self.holds(&problem, &self.short_ladder(Tier::Proved)[..1]) == [true]
        };
        members.iter().all(|&member| semantics.determinism.but_for_disjunctions(member))
            && members.iter().all(is_function)
    }

    /// The domains that are worth a termination proof, widest first.
    fn domains(&self, members: &[FuncId], tier: Tier) -> impl Iterator<Item = Vec<Term>> {
        let preconditions: Vec<Term> =
            members.iter().map(|&member| self.precondition(member)).collect();
        let first = if self.is_structural(members) {
            vec![Term::bool(true); members.len()]
        } else {
            preconditions.clone()
        };
        let guessed = std::iter::once_with(move || match (members, tier) {
            ([only], Tier::Inferred) => {
                Some(vec![self.seen_to_return(*only, false)?.and(&preconditions[0])])
            }
            _ => None,
        });
        [first].into_iter().chain(guessed.flatten())
    }

    /// Where the function may have a value for all arguments.
    fn value_domains(
        &self,
        function: FuncId,
        domain: &Term,
        earlier: &Facts,
        tier: Tier,
    ) -> Vec<Term> {
        if self.semantics.summary(function).is_none_or(|summary| summary.defined.is_false()) {
            return Vec::new();
        }
        let pre = self.precondition(function);
        let mut guesses = IndexSet::from([Term::bool(true)]);
        guesses.extend(Some(pre.clone()).filter(|pre| pre != domain));
        if tier == Tier::Inferred
            && earlier.defined.is_empty()
            && self.semantics.graph.is_recursive(function)
        {
            let found = self
                .required_of_elements(function)
                .into_iter()
                .chain(self.seen_to_return(function, true));
            guesses.extend(found.map(|guess| guess.and(&pre)));
        }
        guesses.into_iter().collect()
    }

    /// That the function's own parameters satisfy its precondition.
    pub(crate) fn precondition(&self, function: FuncId) -> Term {
        let parameters = self.semantics.parameters(function);
        Term::all(
            self.semantics
                .pre(function)
                .map(|pre| pre.holds(&parameters, Seed::of("own precondition"))),
        )
    }

    /// The whole postcondition as a claim, then its conjuncts.
    fn postconditions(&self, function: FuncId) -> Vec<Term> {
        let semantics = self.semantics;
        let Some(post) = semantics.post(function) else { return Vec::new() };
        let args = semantics.parameters_and(function, &semantics.result_variable(function));
        let seed = Seed::of("own postcondition");
        let reading = post.read(&args, &[], seed);
        let parts = reading.parts.into_iter().map(|part| part.valid);
        let alone = post.parts_alone(&args, seed);
        let pre = self.precondition(function);
        let claim = |valid: Term| pre.implies(&without_safety(&valid));
        let claims: IndexSet<Term> =
            [reading.valid].into_iter().chain(parts).chain(alone).map(claim).collect();
        claims.into_iter().collect()
    }
}

/// Without checks, there is nothing to violate.
pub(crate) fn without_safety(term: &Term) -> Term {
    term.replace(&|part| {
        matches!(part.op(), Op::Call(_, Aspect::Safe, _)).then(|| Term::bool(true))
    })
}
