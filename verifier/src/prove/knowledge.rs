//! What has been proved about functions, in the forms in which later proofs use it.

use std::sync::Arc;

use absem::{Call, Op, Seed, Substitution, Term};
use conjecture::Vocabulary;
use normalize::FuncId;

/// Results about a function rest only on those before it in the call graph's order, so they are proved
/// on demand, and do not depend on who asks first.
pub(crate) trait Established: Sync {
    fn facts(&self, function: FuncId, tier: Tier) -> Facts;
    /// Of the search, if `tier` has one, for the function's own postcondition.
    fn notes(&self, function: FuncId, tier: Tier) -> Notes;
    fn lemmas(&self, function: FuncId, vocabulary: &Vocabulary) -> Arc<Lemmas>;
    /// Whether every check that a call meets after its own precondition passes.
    fn is_safe(&self, function: FuncId) -> bool;
    fn claim_holds(&self, claim: FuncId) -> bool;
}

/// What may be known about functions. Each tier has the facts of the ones before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Tier {
    /// Their rules, and the contracts of forced calls.
    Syntactic,
    /// Where they are total, and the postconditions that then hold of a lazy call.
    Proved,
    /// What a short search for proofs by induction finds.
    Searched,
    /// Lemmas that held on samples.
    Observed,
    /// What a long search finds. Only a goal that no sample refutes gets this far.
    Deep,
}

/// What a search came by. It is for explanations, and decides nothing.
#[derive(Clone, Default)]
pub(crate) struct Notes {
    /// The lemmas that it proved, and the user's claims that it used.
    pub(crate) lemmas: Vec<Term>,
    pub(crate) claims: Vec<FuncId>,
    /// The lemmas that it wanted, and could not prove.
    pub(crate) wanted: Vec<Term>,
}

/// What holds of a call that may never be made. It is about the function without its checks.
#[derive(Clone, Default)]
pub(crate) struct Facts {
    pub(crate) is_deterministic: bool,
    /// On these arguments its recursion comes to an end.
    pub(crate) domain: Option<Term>,
    /// Where, within the domain, every choice gives a finite value.
    pub(crate) defined: Vec<Term>,
    /// About the parameters and the result, within the domain.
    pub(crate) theorems: Vec<Term>,
    /// Nothing is left for a later tier to add.
    pub(crate) is_complete: bool,
}

/// What is claimed of one function of a recursive group.
#[derive(Clone)]
pub(crate) struct Member {
    pub(crate) function: FuncId,
    pub(crate) domain: Term,
    /// Claims that the function has a value where these hold.
    pub(crate) defined: Vec<Term>,
    /// About the parameters, the result after them, and any further variables.
    pub(crate) claims: Vec<Term>,
}

#[derive(Default)]
pub(crate) struct Lemmas {
    /// These hold within the domains, of lazy calls too.
    pub(crate) terminating: Vec<Member>,
    /// These hold of a call that returns.
    pub(crate) returning: Vec<Member>,
}

/// A claim about a call that holds for all values of its variables beyond the result.
#[derive(Clone)]
pub(crate) struct Schema {
    pub(crate) call: Call,
    pub(crate) guard: Term,
    pub(crate) claim: Term,
}

impl Tier {
    pub(crate) fn searches(self) -> bool {
        matches!(self, Tier::Searched | Tier::Deep)
    }
}

impl Notes {
    pub(crate) fn extend(&mut self, other: &Notes) {
        fn add<T: Clone + PartialEq>(all: &mut Vec<T>, more: &[T]) {
            for item in more {
                if !all.contains(item) {
                    all.push(item.clone());
                }
            }
        }
        add(&mut self.lemmas, &other.lemmas);
        add(&mut self.claims, &other.claims);
        add(&mut self.wanted, &other.wanted);
    }
}

impl Facts {
    pub(crate) fn about(&self, call: &Call) -> Vec<Term> {
        [self.theorems_about(call), self.value_of(call)].concat()
    }

    pub(crate) fn theorems_about(&self, call: &Call) -> Vec<Term> {
        let args = call.args_and_result();
        let mut at = Substitution::new(&args, Seed::of((call, "theorem")));
        self.within_domain(call, self.theorems.iter().map(|theorem| at.apply(theorem)))
    }

    /// Where the call has a value, and that it follows its rule.
    pub(crate) fn value_of(&self, call: &Call) -> Vec<Term> {
        let defined = self.defined.iter().map(|part| within(part, call).implies(&call.defined()));
        self.within_domain(call, defined.chain([call.follows_rule()]))
    }

    /// What the theorems say of the function's own parameters, followed by the value of its body.
    pub(crate) fn of_body(&self, args: &[Term]) -> Option<Term> {
        let theorems = Term::all(self.theorems.iter().map(|theorem| theorem.with(args)));
        Some(self.domain.as_ref()?.implies(&theorems)).filter(|it| !it.is_true())
    }

    /// Over the parameters.
    pub(crate) fn has_value_if(&self) -> Option<Term> {
        let anywhere = Term::any(self.defined.iter().cloned());
        Some(self.domain.as_ref()?.and(&anywhere)).filter(|it| !it.is_false())
    }

    fn within_domain(&self, call: &Call, facts: impl Iterator<Item = Term>) -> Vec<Term> {
        let Some(domain) = &self.domain else { return Vec::new() };
        let domain = within(domain, call);
        facts.map(|fact| domain.implies(&fact)).collect()
    }
}

/// Whether the call's arguments are in `domain`.
pub(crate) fn within(domain: &Term, call: &Call) -> Term {
    Substitution::new(call.args(), Seed::of((call, "domain"))).apply(domain)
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

impl Schema {
    /// The claim with `values` for its further variables, if they have the right sorts.
    pub(crate) fn instance(&self, values: &[Term]) -> Option<Term> {
        let args = [&self.call.args_and_result(), values].concat();
        let has_value = |variable: &Term| matches!(variable.op(), Op::Var(at) if args.get(*at).is_some_and(|it| it.sort() == variable.sort()));
        if !self.claim.variables().iter().all(has_value) {
            return None;
        }
        let claim = Substitution::new(&args, Seed::of((&self.call, "claim"))).apply(&self.claim);
        Some(self.guard.implies(&claim))
    }
}
