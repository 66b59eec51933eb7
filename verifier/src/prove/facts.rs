//! What holds of a call that may never be made: where it is total, and its postcondition there.
//!
//! All of it is about the functions without their checks, and is proved from such facts alone. So a
//! postcondition that holds only because a check inside would abort is no theorem.

use std::sync::Arc;

use absem::{Aspect, Call, Class, Op, Seed, Substitution, Term};
use indexmap::IndexSet;
use normalize::FuncId;

use super::induction::{Member, Scheme};
use super::{Problem, Prover, Scope, Tier};

#[derive(Clone, Default)]
pub(crate) struct Facts {
    pub(crate) is_deterministic: bool,
    /// On these arguments it terminates with a finite value, whatever it chooses.
    pub(crate) domain: Option<Term>,
    /// About the parameters and the result, within the domain.
    pub(crate) theorems: Vec<Term>,
    /// Nothing is left for lemmas to add.
    is_complete: bool,
}

impl Facts {
    pub(crate) fn about(&self, call: &Call) -> impl Iterator<Item = Term> + use<> {
        let args = call.args_and_result();
        let mut at = Substitution::new(&args, Seed::of((call, "theorem")));
        let known = Term::all(
            self.theorems.iter().map(|theorem| at.apply(theorem)).chain([call.defined()]),
        );
        self.domain.as_ref().map(|domain| within(domain, call).implies(&known)).into_iter()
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
            let (is_deterministic, domain) = (semantics.determinism.of(function), Term::bool(true));
            return Facts {
                is_deterministic,
                domain: is_total.then_some(domain),
                ..Facts::default()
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
        let is_hopeless = |&member: &FuncId| {
            self.semantics.summary(member).is_none_or(|it| it.defined.is_false())
        };
        let is_settled = |(facts, &member): (&Facts, &FuncId)| {
            facts.is_complete
                || (facts.domain.is_some() && self.semantics.program[member].post.is_none())
        };
        if members.iter().any(is_hopeless) || earlier.iter().zip(members).all(is_settled) {
            return earlier.into();
        }
        let scope =
            Scope::Facts { is_deterministic: earlier.iter().all(|facts| facts.is_deterministic) };
        let known: Option<Vec<Term>> = earlier.iter().map(|facts| facts.domain.clone()).collect();
        let scheme = if known.is_some() || self.semantics.class(members[0]) == Class::Total {
            Scheme::Total
        } else {
            Scheme::Totality
        };
        for domains in known.map_or_else(|| self.domains(members, tier), |known| vec![known]) {
            let member = |(&function, domain)| Member {
                function,
                domain,
                claims: self.postconditions(function),
            };
            let mut group: Vec<Member> = members.iter().zip(domains).map(member).collect();
            if (scheme == Scheme::Total || self.terminates(&group, scope, tier))
                && self.induct(&mut group, scheme, scope, tier)
            {
                return group
                    .into_iter()
                    .zip(earlier)
                    .map(|(it, earlier)| self.conclude(it, earlier))
                    .collect();
            }
        }
        earlier.into()
    }

    fn conclude(&self, member: Member, earlier: Facts) -> Facts {
        let whole = self.postconditions(member.function).into_iter().next();
        let is_complete = whole.as_ref().is_none_or(|whole| member.claims.contains(whole));
        let theorems = if is_complete { Vec::from_iter(whole) } else { member.claims };
        Facts { domain: Some(member.domain), theorems, is_complete, ..earlier }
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

    /// The domains worth trying, widest first.
    fn domains(&self, members: &[FuncId], tier: Tier) -> Vec<Vec<Term>> {
        let semantics = self.semantics;
        let everywhere = vec![Term::bool(true); members.len()];
        if semantics.class(members[0]) == Class::Total {
            return vec![everywhere];
        }
        let preconditions: Vec<Term> =
            members.iter().map(|&member| self.precondition(member)).collect();
        let mut domains = IndexSet::new();
        if everywhere == preconditions || self.is_structural(members) {
            domains.insert(everywhere);
        }
        domains.insert(preconditions.clone());
        if let ([only], Tier::Inferred) = (members, tier) {
            let guesses = self.guess_domains(*only);
            domains.extend(guesses.iter().map(|guess| vec![guess.and(&preconditions[0])]));
        }
        domains.into_iter().collect()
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
        let mut args = semantics.parameters(function);
        args.push(semantics.result_variable(function));
        let seed = Seed::of("own postcondition");
        let reading = post.read(&args, &[], seed);
        let parts = reading.parts.into_iter().map(|(_, valid, _)| valid);
        let alone = post.parts_alone(&args, seed).into_iter().map(|(_, valid)| valid);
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
