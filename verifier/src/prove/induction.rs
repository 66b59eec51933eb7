//! Induction along a group's own recursion: assume the claims of the recursive calls, drop those
//! that fail for a body, and repeat.

use absem::{Class, Term};
use normalize::{Change, FuncId};

use super::{Lemmas, Problem, Prover, Schema, Scope, Tier, within};

#[derive(Clone)]
pub(crate) struct Member {
    pub(crate) function: FuncId,
    pub(crate) domain: Term,
    /// Claims that the function has a value where these hold.
    pub(crate) defined: Vec<Term>,
    /// About the parameters, the result after them, and any further variables.
    pub(crate) claims: Vec<Term>,
}

#[derive(Clone, Copy)]
pub(crate) enum Scheme<'a> {
    /// The recursion ends within the domains, so the claims may be assumed of lazy calls too.
    Terminating,
    /// On the length of an evaluation that returns: they may be assumed of forced calls only.
    Returning { established: &'a Lemmas },
}

impl Prover<'_> {
    /// Leaves the claims that hold.
    pub(crate) fn induct(&self, group: &mut [Member], scheme: Scheme, scope: Scope, tier: Tier) {
        let attempts = self.short_ladder(tier);
        let mut is_stable = false;
        while !std::mem::replace(&mut is_stable, true) {
            for index in 0..group.len() {
                let step = self.step(group, &group[index], scheme, scope);
                let holds = step.map(|step| self.holds(&step, &attempts)).unwrap_or_default();
                is_stable &= holds.iter().all(|&holds| holds);
                let mut holds = holds.into_iter();
                group[index].defined.retain(|_| holds.next() == Some(true));
                group[index].claims.retain(|_| holds.next() == Some(true));
            }
            is_stable |= !self.semantics.graph.is_recursive(group[0].function);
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
        let args = self.semantics.parameters_and(member.function, &summary.value);
        let defined = member.defined.iter().map(|part| part.implies(&summary.defined));
        let goals = defined.chain(member.claims.iter().map(|claim| claim.with(&args))).collect();
        let known = match scheme {
            Scheme::Terminating => member.domain.clone(),
            Scheme::Returning { .. } => summary.evaluated.clone(),
        };
        let mut step = Problem::new(member.function, scope, vec![known], goals);
        let position =
            self.descending_position(group).filter(|_| matches!(scheme, Scheme::Terminating));
        for site in self.semantics.recursive_calls(member.function) {
            let (call, mut schemas) = (&site.call, Vec::new());
            let callee = group.iter().find(|callee| callee.function == call.function)?;
            let guard = match scheme {
                Scheme::Terminating => site.needed.and(&within(&callee.domain, call)),
                Scheme::Returning { established } => {
                    schemas = established.about(call);
                    call.forced()
                }
            };
            let defined =
                callee.defined.iter().map(|part| within(part, call).implies(&call.defined()));
            step.assumptions
                .extend(defined.chain([call.follows_rule()]).map(|fact| guard.implies(&fact)));
            let hypothesis = |claim: &Term| Schema {
                call: call.clone(),
                guard: guard.clone(),
                claim: claim.clone(),
            };
            step.general.extend(
                callee.claims.iter().filter_map(|claim| Some((position?, hypothesis(claim)))),
            );
            for schema in schemas.into_iter().chain(callee.claims.iter().map(hypothesis)) {
                match schema.instance(&[]) {
                    Some(hypothesis) => step.assumptions.push(hypothesis),
                    None => step.schemas.push(schema),
                }
            }
        }
        Some(step)
    }

    /// An argument that every recursive call makes structurally smaller. The induction is then on
    /// that one alone, and its hypothesis holds whatever the others are, an accumulator among them.
    fn descending_position(&self, group: &[Member]) -> Option<usize> {
        let semantics = self.semantics;
        let [Member { function, .. }] = *group else { return None };
        let descends = |&position: &usize| {
            semantics.recursive_calls(function).all(|site| {
                semantics.structural_change(function, &site.call).changes.get(&(position, position))
                    == Some(&Change::Smaller)
            })
        };
        (0..semantics.program[function].arity())
            .find(descends)
            .filter(|_| group[0].domain.is_true() && semantics.class(function) == Class::Total)
    }
}
