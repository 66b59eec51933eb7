//! Size-change termination: first by parts of arguments, then by measures that the solver compares.
//!
//! For each recursive call `g ā` in `f x̄`, and each pair of a measure `m` of `f` and `n` of `g`:
//!
//! ```text
//! D_f(x̄), needed, D_g(ā)  ⊢  n(ā) ≤ m(x̄)                    an edge "no larger" from m to n
//! D_f(x̄), needed, D_g(ā)  ⊢  n(ā) < m(x̄) ∧ -1 ≤ m(x̄)        an edge "smaller"
//!
//! every endless chain of calls has a path of edges with endlessly many "smaller"
//! ────────────────────────────────────────────────────────────────────────────── Size change
//!                   no chain of calls within the domains is endless
//! ```

use absem::{CallSite, Semantics, Term};
use normalize::{Change, FuncId, SizeChange};

use super::knowledge::within;
use super::problem::{Attempt, Problem, Scope};
use super::prover::Prover;
use super::solve::holds;

/// With more recursive calls than this, comparing all measures would take too long.
const CALLS: usize = 24;

struct Measured<'a> {
    function: FuncId,
    domain: &'a Term,
    measures: Vec<Term>,
}

/// Whether no chain of needed calls within the domains goes on for ever.
pub(super) fn terminates(
    prover: Prover,
    functions: &[FuncId],
    domains: &[Term],
    scope: Scope,
    attempts: &[Attempt],
) -> bool {
    let semantics = prover.semantics;
    if is_structural(semantics, functions) {
        return true;
    }
    if functions.iter().flat_map(|&it| semantics.recursive_calls(it)).count() > CALLS {
        return false;
    }
    let measured = |(&function, domain)| Measured {
        function,
        domain,
        measures: prover.guesses.measures(function, domain),
    };
    let group: Vec<Measured> = functions.iter().zip(domains).map(measured).collect();
    let mut changes = Vec::new();
    for caller in &group {
        for site in semantics.recursive_calls(caller.function) {
            let Some(callee) = group.iter().find(|it| it.function == site.call.function) else {
                return false;
            };
            changes.extend(change(prover, caller, site, callee, scope, attempts));
            // More calls cannot mend it.
            if !normalize::terminates(&changes) {
                return false;
            }
        }
    }
    true
}

pub(super) fn is_structural(semantics: &Semantics, functions: &[FuncId]) -> bool {
    let changes = functions.iter().flat_map(|&caller| {
        semantics
            .recursive_calls(caller)
            .map(move |site| semantics.structural_change(caller, &site.call))
    });
    normalize::terminates(&changes.collect::<Vec<_>>())
}

/// `None` if the call is never made.
fn change(
    prover: Prover,
    caller: &Measured,
    site: &CallSite,
    callee: &Measured,
    scope: Scope,
    attempts: &[Attempt],
) -> Option<SizeChange> {
    let semantics = prover.semantics;
    let (mut edges, mut goals) = (Vec::new(), Vec::new());
    for (to, new) in
        callee.measures.iter().map(|measure| measure.with(site.call.args())).enumerate()
    {
        let is_related =
            |(_, old): &(usize, &Term)| old.variables().iter().any(|it| new.contains(it));
        for (from, old) in caller.measures.iter().enumerate().filter(is_related) {
            // The parameters themselves have the first numbers.
            let edge =
                (semantics.program[caller.function].arity() + from, site.call.args().len() + to);
            edges.extend([(edge, Change::NoLarger), (edge, Change::Smaller)]);
            goals.extend([new.le(old), new.lt(old).and(&Term::int(-1).le(old))]);
        }
    }
    goals.push(Term::bool(false));
    let assumptions =
        vec![caller.domain.clone(), site.needed.clone(), within(callee.domain, &site.call)];
    let mut verdicts =
        holds(prover, &Problem::new(caller.function, scope, assumptions, goals), attempts);
    let is_never_made = verdicts.pop() == Some(true);
    let mut change = semantics.structural_change(caller.function, &site.call);
    change
        .changes
        .extend(edges.into_iter().zip(verdicts).filter(|(_, holds)| *holds).map(|(edge, _)| edge));
    (!is_never_made).then_some(change)
}
