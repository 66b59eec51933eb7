//! Induction along a group's own recursion: assume the claims of the recursive calls, drop those
//! that fail for a body, and repeat.

use absem::Term;
use normalize::FuncId;

pub(crate) use super::facts::{within, without_safety};
use super::{Problem, Prover, Schema, Scope, Tier};

pub(crate) struct Member {
    pub(crate) function: FuncId,
    pub(crate) domain: Term,
    /// About the parameters, the result after them, and any further variables.
    pub(crate) claims: Vec<Term>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scheme {
    /// The group terminates within its domains; that it also has a value is shown with the claims.
    Totality,
    /// It is known to be total there, so the claims may be assumed of lazy calls too.
    Total,
    /// On the length of an evaluation that returns: only forced calls may be assumed.
    Returning,
}

impl Prover<'_> {
    /// Leaves the claims that hold. `false` if totality was to be shown, and could not be.
    pub(crate) fn induct(
        &self,
        group: &mut [Member],
        scheme: Scheme,
        scope: Scope,
        tier: Tier,
    ) -> bool {
        loop {
            let mut is_stable = true;
            for index in 0..group.len() {
                let Some(step) = self.step(group, &group[index], scheme, scope) else {
                    return false;
                };
                let holds = self.holds(&step, &self.short_ladder(tier));
                if scheme == Scheme::Totality && holds.last() == Some(&false) {
                    return false;
                }
                is_stable &= holds.iter().all(|&holds| holds);
                let mut holds = holds.into_iter();
                group[index].claims.retain(|_| holds.next() == Some(true));
            }
            if is_stable || !self.semantics.graph.is_recursive(group[0].function) {
                return true;
            }
        }
    }

    fn step<'s>(
        &self,
        group: &[Member],
        member: &Member,
        scheme: Scheme,
        scope: Scope<'s>,
    ) -> Option<Problem<'s>> {
        let summary = self.semantics.summary(member.function)?;
        let mut args = self.semantics.parameters(member.function);
        args.push(summary.value.clone());
        let goals = member.claims.iter().map(|claim| claim.with(&args)).collect();
        let mut step = Problem::new(member.function, scope, vec![member.domain.clone()], goals);
        match scheme {
            Scheme::Totality => step.goals.push(summary.defined.clone()),
            Scheme::Total => {
                step.assumptions.extend([summary.defined.clone(), summary.returns.clone()])
            }
            Scheme::Returning => step.assumptions.push(summary.evaluated.clone()),
        }
        for site in self.semantics.recursive_calls(member.function) {
            let callee = group.iter().find(|callee| callee.function == site.call.function)?;
            let guard = match scheme {
                Scheme::Returning => site.call.forced(),
                _ => site.needed.and(&within(&callee.domain, &site.call)),
            };
            if scheme != Scheme::Returning {
                step.assumptions.push(guard.implies(&site.call.defined()));
            }
            for claim in &callee.claims {
                let schema =
                    Schema { call: site.call.clone(), guard: guard.clone(), claim: claim.clone() };
                match schema.instance(&[]) {
                    Some(hypothesis) => step.assumptions.push(hypothesis),
                    None => step.schemas.push(schema),
                }
            }
        }
        Some(step)
    }
}
