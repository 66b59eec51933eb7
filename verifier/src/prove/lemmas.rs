//! Lemmas about a recursive group, in the vocabulary of whoever needs them.
//!
//! The guesses are first tried of lazy calls, which takes termination. Where the function is partial,
//! they are tried again of the calls that return.

use absem::{Semantics, Term};
use conjecture::Vocabulary;
use indexmap::IndexSet;
use normalize::FuncId;
use rustc_hash::FxHashSet;

use super::induction::{Scheme, induct};
use super::knowledge::{Facts, Lemmas, Member, Tier};
use super::problem::Scope;
use super::prover::Prover;

pub(super) fn discover(prover: Prover, functions: &[FuncId], vocabulary: &Vocabulary) -> Lemmas {
    let semantics = prover.semantics;
    let below = reached_from(semantics, functions[0]);
    let (scope, attempts) =
        (Scope::Lemmas { vocabulary, below: &below }, prover.short_ladder(Tier::Observed));
    let guess = |&function: &FuncId| Member {
        function,
        domain: Term::bool(true),
        defined: Vec::new(),
        claims: prover.guesses.lemmas(function, vocabulary),
    };
    let mut guesses: Vec<Member> = functions.iter().map(guess).collect();
    let facts: Vec<Facts> =
        functions.iter().map(|&it| prover.established.facts(it, Tier::Observed)).collect();

    let lazy =
        guesses.iter().zip(&facts).map(|(guess, facts)| for_lazy_calls(semantics, guess, facts));
    let mut lemmas = Lemmas {
        terminating: lazy.collect::<Option<_>>().unwrap_or_default(),
        returning: Vec::new(),
    };
    if !lemmas.terminating.is_empty() {
        induct(prover, &mut lemmas.terminating, Scheme::Terminating, scope, &attempts);
    }
    // A caller has to establish a precondition anyway, but not a domain that was guessed.
    let is_understood = |(&function, facts): (&FuncId, &Facts)| {
        let is_given =
            |domain: &Term| domain.is_true() || *domain == semantics.precondition(function);
        facts.domain.iter().any(is_given) && facts.defined.iter().any(is_given)
    };
    if functions.iter().zip(&facts).all(is_understood) {
        return lemmas;
    }
    for (guess, proved) in guesses.iter_mut().zip(&lemmas.terminating) {
        guess.claims.retain(|claim| !(proved.domain.is_true() && proved.claims.contains(claim)));
    }
    induct(prover, &mut guesses, Scheme::Returning { established: &lemmas }, scope, &attempts);
    Lemmas { returning: guesses, ..lemmas }
}

/// The samples all returned, so a guess may hold of a lazy call only where that has a value.
fn for_lazy_calls(semantics: &Semantics, guess: &Member, facts: &Facts) -> Option<Member> {
    let result = semantics.result_variable(guess.function);
    let claims = guess.claims.iter().filter(|claim| claim.contains(&result));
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

fn reached_from(semantics: &Semantics, function: FuncId) -> FxHashSet<FuncId> {
    let (mut reached, mut pending) = (FxHashSet::default(), vec![function]);
    while let Some(next) = pending.pop() {
        pending
            .extend(semantics.graph.callees(next).iter().filter(|&&callee| reached.insert(callee)));
    }
    reached
}
