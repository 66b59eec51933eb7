//! Proves an obligation by induction along a function that it mentions, such as a specification.
//!
//! For a goal `G` that holds the call `f t̄`, whose recursive calls are `f (t̄σᵢ)`:
//!
//! ```text
//! f terminates within D
//! D(t̄) ∧ neededᵢ ∧ D(t̄σᵢ) ⇒ Gσᵢ  ⊢  G
//! ──────────────────────────────────── Guided
//!                  G
//! ```

use std::cell::LazyCell;

use absem::{Call, CallSite, Mode, Op, Seed, Substitution, Term};
use indexmap::IndexSet;

use super::axioms::vocabulary;
use super::knowledge::{Tier, within};
use super::problem::{Attempt, Problem, Solution};
use super::prover::Prover;
use super::solve::solve;

/// How many functions are tried.
const GUIDES: usize = 2;

/// The problem's unknowns must not be those of an unfolded call: the hypothesis renames them.
pub(crate) fn by_induction(prover: Prover, problem: &Problem, goal: &Term) -> Option<Solution> {
    let premise = prover.semantics.unchecked(&Term::all(problem.assumptions.iter().cloned()));
    let claim = premise.implies(goal);
    let parts = goal.subterms().chain(premise.subterms());
    let calls: IndexSet<Call> = parts.filter_map(|it| prover.semantics.call_in(it)).collect();
    let hypotheses =
        calls.iter().map(|call| hypotheses(prover, call, &claim)).filter(|it| !it.is_empty());
    let vocabulary = LazyCell::new(|| vocabulary(prover, problem));
    hypotheses.take(GUIDES).find_map(|mut assumptions| {
        assumptions.push(premise.clone());
        let step = Problem {
            mode: Mode::Unchecked,
            assumptions,
            goals: vec![goal.clone()],
            vocabulary: Some(&vocabulary),
            ..problem.clone()
        };
        solve(prover, &step, &[Attempt::at(Tier::Observed, 1)]).pop().filter(Solution::is_proved)
    })
}

/// The claim at the arguments of each recursive call that `call` makes.
fn hypotheses(prover: Prover, call: &Call, claim: &Term) -> Vec<Term> {
    let sites = prover.semantics.recursive_calls(call.function);
    let sites = sites.filter(|it| it.call.function == call.function);
    let sites: Vec<_> = sites.map(|site| site.substituted(&mut call.activation())).collect();
    if sites.is_empty() || call.args().iter().any(Term::has_locals) {
        return Vec::new();
    }
    let Some(domain) = prover.established.facts(call.function, Tier::Observed).domain else {
        return Vec::new();
    };
    let hypothesis = |site: &CallSite| {
        let args = moved_variables(claim, call, &site.call)?;
        let smaller = Substitution::new(&args, Seed::of((&site.call, "hypothesis"))).apply(claim);
        let guard = [within(&domain, call), site.needed.clone(), within(&domain, &site.call)];
        Some(Term::all(guard).implies(&smaller))
    };
    sites.iter().filter_map(hypothesis).collect()
}

/// Values for the claim's variables that turn `outer` into `inner`.
fn moved_variables(claim: &Term, outer: &Call, inner: &Call) -> Option<Vec<Term>> {
    let mut args = Vec::new();
    for variable in claim.variables().into_iter().chain(outer.result().variables()) {
        let Op::Var(index) = *variable.op() else { continue };
        args.resize(args.len().max(index + 1), Term::int(0));
        let position = outer.args().iter().position(|arg| *arg == variable);
        args[index] = position.map_or(variable, |position| inner.args()[position].clone());
    }
    outer.args().iter().map(|arg| arg.with(&args)).eq(inner.args().iter().cloned()).then_some(args)
}
