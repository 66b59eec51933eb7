//! Induction along a group's own recursion, for many claims at once.
//!
//! For `f x̄ = e` with the recursive calls `f āᵢ`, a domain `D` and a claim `C`:
//!
//! ```text
//! f terminates within D
//! D(x̄),  neededᵢ ∧ D(āᵢ) ⇒ C(āᵢ, f āᵢ)  ⊢  C(x̄, e)
//! ───────────────────────────────────────────────── Terminating
//!                D(x̄) ⇒ C(x̄, f x̄)
//!
//! evaluated(e),  evaluated(f āᵢ) ⇒ C(āᵢ, f āᵢ)  ⊢  C(x̄, e)
//! ───────────────────────────────────────────────────────── Returning
//!               returns(f x̄) ⇒ C(x̄, f x̄)
//! ```
//!
//! `C` is a conjunction. As in Houdini, the conjuncts whose step fails are dropped, and the others
//! are tried again without them, until all that are left hold.

use absem::{Class, Semantics, Term};
use normalize::{Change, FuncId};

use super::knowledge::{Lemmas, Member, Schema, within};
use super::problem::{Attempt, Problem, Scope};
use super::prover::Prover;
use super::solve::holds;

#[derive(Clone, Copy)]
pub(super) enum Scheme<'a> {
    /// The caller has proved that the recursion ends within the members' domains.
    Terminating,
    /// On the length of an evaluation that returns.
    Returning { established: &'a Lemmas },
}

/// Leaves the claims that hold.
pub(super) fn induct(
    prover: Prover,
    group: &mut [Member],
    scheme: Scheme,
    scope: Scope,
    attempts: &[Attempt],
) {
    loop {
        let mut is_stable = true;
        for index in 0..group.len() {
            let step = step(prover.semantics, group, &group[index], scheme, scope);
            let mut verdicts =
                step.map(|it| holds(prover, &it, attempts)).unwrap_or_default().into_iter();
            let mut passes = |_: &Term| {
                let passes = verdicts.next() == Some(true);
                is_stable &= passes;
                passes
            };
            group[index].defined.retain(&mut passes);
            group[index].claims.retain(&mut passes);
        }
        if is_stable || !prover.semantics.graph.is_recursive(group[0].function) {
            return;
        }
    }
}

/// The premise of the rule for one member: a goal for each of `defined`, then for each claim.
fn step<'s>(
    semantics: &Semantics,
    group: &[Member],
    member: &Member,
    scheme: Scheme,
    scope: Scope<'s>,
) -> Option<Problem<'s>> {
    let summary = semantics.summary(member.function)?;
    let args = semantics.parameters_and(member.function, &summary.value);
    let defined = member.defined.iter().map(|part| part.implies(&summary.defined));
    let goals = defined.chain(member.claims.iter().map(|claim| claim.with(&args))).collect();
    let (known, position) = match scheme {
        Scheme::Terminating => (member.domain.clone(), descending_position(semantics, group)),
        Scheme::Returning { .. } => (summary.evaluated.clone(), None),
    };
    let mut step = Problem::new(member.function, scope, vec![known], goals);
    for site in semantics.recursive_calls(member.function) {
        let call = &site.call;
        let callee = group.iter().find(|callee| callee.function == call.function)?;
        let (guard, mut schemas) = match scheme {
            Scheme::Terminating => (site.needed.and(&within(&callee.domain, call)), Vec::new()),
            Scheme::Returning { established } => (call.forced(), established.about(call)),
        };
        let defined = callee.defined.iter().map(|part| within(part, call).implies(&call.defined()));
        step.assumptions
            .extend(defined.chain([call.follows_rule()]).map(|fact| guard.implies(&fact)));
        for claim in &callee.claims {
            let hypothesis =
                Schema { call: call.clone(), guard: guard.clone(), claim: claim.clone() };
            step.general.extend(position.map(|position| (position, hypothesis.clone())));
            schemas.push(hypothesis);
        }
        for schema in schemas {
            match schema.instance(&[]) {
                Some(hypothesis) => step.assumptions.push(hypothesis),
                None => step.schemas.push(schema),
            }
        }
    }
    Some(step)
}

/// An argument that every recursive call makes structurally smaller. The induction is then on that
/// one alone, and its hypothesis holds whatever the others are, an accumulator among them.
fn descending_position(semantics: &Semantics, group: &[Member]) -> Option<usize> {
    let [Member { function, domain, .. }] = group else { return None };
    let function: FuncId = *function;
    if !domain.is_true() || semantics.class(function) != Class::Total {
        return None;
    }
    (0..semantics.program[function].arity()).find(|&position| {
        semantics.recursive_calls(function).all(|site| {
            let changes = semantics.structural_change(function, &site.call).changes;
            changes.get(&(position, position)) == Some(&Change::Smaller)
        })
    })
}
