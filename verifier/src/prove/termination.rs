//! Size-change termination: first by parts of arguments, then by measures that the solver compares.

use absem::{CallSite, Op, Sort, Term};
use indexmap::IndexSet;
use normalize::{Change, FuncId, SizeChange};

use super::induction::{Member, within};
use super::{Problem, Prover, Scope, Tier};

const MEASURES: usize = 8;
/// With more recursive calls than this, comparing all measures would take too long.
const CALLS: usize = 24;

impl Prover<'_> {
    /// Whether no chain of needed calls within the domains goes on for ever.
    pub(super) fn terminates(&self, group: &[Member], scope: Scope, tier: Tier) -> bool {
        let functions: Vec<FuncId> = group.iter().map(|member| member.function).collect();
        if self.is_structural(&functions) {
            return true;
        }
        if functions.iter().flat_map(|&it| self.semantics.recursive_calls(it)).count() > CALLS {
            return false;
        }
        let measured: Vec<(&Member, Vec<Term>)> =
            group.iter().map(|it| (it, self.measures(it))).collect();
        let mut changes = Vec::new();
        for caller in &measured {
            for site in self.semantics.recursive_calls(caller.0.function) {
                let Some(callee) =
                    measured.iter().find(|(it, _)| it.function == site.call.function)
                else {
                    return false;
                };
                changes.extend(self.change(caller, site, callee, scope, tier));
            }
        }
        normalize::terminates(&changes)
    }

    pub(super) fn is_structural(&self, functions: &[FuncId]) -> bool {
        let semantics = self.semantics;
        let changes = functions.iter().flat_map(|&caller| {
            semantics
                .recursive_calls(caller)
                .map(move |site| semantics.structural_change(caller, &site.call))
        });
        normalize::terminates(&changes.collect::<Vec<_>>())
    }

    /// `None` if the call is never made.
    fn change(
        &self,
        (caller, before): &(&Member, Vec<Term>),
        site: &CallSite,
        (callee, after): &(&Member, Vec<Term>),
        scope: Scope,
        tier: Tier,
    ) -> Option<SizeChange> {
        let (mut edges, mut goals) = (Vec::new(), vec![Term::bool(false)]);
        for (to, new) in after.iter().map(|measure| measure.with(&site.call.args)).enumerate() {
            let variables = new.variables();
            let is_related =
                |(_, old): &(usize, &Term)| old.variables().iter().any(|it| variables.contains(it));
            for (from, old) in before.iter().enumerate().filter(is_related) {
                // The parameters themselves have the first numbers.
                let edge = (
                    self.semantics.program[caller.function].arity() + from,
                    site.call.args.len() + to,
                );
                edges.extend([(edge, Change::NoLarger), (edge, Change::Smaller)]);
                goals.extend([new.le(old), new.lt(old).and(&Term::int(-1).le(old))]);
            }
        }
        let assumptions =
            vec![caller.domain.clone(), site.needed.clone(), within(&callee.domain, &site.call)];
        let problem = Problem::new(caller.function, scope, assumptions, goals);
        let holds = self.holds(&problem, &self.short_ladder(tier));
        let mut change = self.semantics.structural_change(caller.function, &site.call);
        change.changes.extend(
            edges.into_iter().zip(&holds[1..]).filter(|(_, holds)| **holds).map(|(edge, _)| edge),
        );
        (!holds[0]).then_some(change)
    }

    /// The integers and sizes among the parameters, and the distances that the guards test.
    fn measures(&self, member: &Member) -> Vec<Term> {
        let semantics = self.semantics;
        let mut measures = IndexSet::new();
        let types = &semantics.program[member.function].parameters;
        for (parameter, ty) in semantics.parameters(member.function).into_iter().zip(types) {
            match parameter.sort() {
                Sort::Data(_) => measures.insert(parameter.size()),
                Sort::Int if semantics.is_flat(ty) => measures.insert(parameter),
                _ => false,
            };
        }
        let guards = semantics.recursive_calls(member.function).map(|site| &site.needed);
        let is_settled = |term: &Term| match term.op() {
            Op::Call(function, ..) => !self.share_group(member.function, *function),
            _ => true,
        };
        for test in guards.chain([&member.domain]).flat_map(Term::subterms) {
            let (Op::Le | Op::Eq, [a, b]) = (test.op(), test.args()) else { continue };
            if a.sort() == Sort::Int && !test.has_locals() && test.subterms().all(is_settled) {
                let (up, down) = (a.minus(b), b.minus(a));
                match test.op() {
                    Op::Eq => measures.extend([a.le(b).ite(&down, &up)]),
                    _ => measures.extend([up, down]),
                }
            }
        }
        measures.into_iter().take(MEASURES).collect()
    }
}
