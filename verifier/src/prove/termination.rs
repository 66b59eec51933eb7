//! Size-change termination: first by parts of arguments, then by measures that the solver compares.

use absem::{CallSite, Op, Sort, Term};
use indexmap::IndexSet;
use normalize::{Change, FuncId, SizeChange};

use super::{Problem, Prover, Scope, Tier, within};

const MEASURES: usize = 8;
/// With more recursive calls than this, comparing all measures would take too long.
const CALLS: usize = 24;

struct Measured<'a> {
    function: FuncId,
    domain: &'a Term,
    measures: Vec<Term>,
}

impl Prover<'_> {
    /// Whether no chain of needed calls within the domains goes on for ever.
    pub(super) fn terminates(
        &self,
        functions: &[FuncId],
        domains: &[Term],
        scope: Scope,
        tier: Tier,
    ) -> bool {
        if self.is_structural(functions) {
            return true;
        }
        if functions.iter().flat_map(|&it| self.semantics.recursive_calls(it)).count() > CALLS {
            return false;
        }
        let measured = |(&function, domain)| Measured {
            function,
            domain,
            measures: self.measures(function, domain),
        };
        let group: Vec<Measured> = functions.iter().zip(domains).map(measured).collect();
        let mut changes = Vec::new();
        for caller in &group {
            for site in self.semantics.recursive_calls(caller.function) {
                let Some(callee) = group.iter().find(|it| it.function == site.call.function) else {
                    return false;
                };
                changes.extend(self.change(caller, site, callee, scope, tier));
                // More calls cannot mend it.
                if !normalize::terminates(&changes) {
                    return false;
                }
            }
        }
        true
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
        caller: &Measured,
        site: &CallSite,
        callee: &Measured,
        scope: Scope,
        tier: Tier,
    ) -> Option<SizeChange> {
        let (mut edges, mut goals) = (Vec::new(), vec![Term::bool(false)]);
        for (to, new) in
            callee.measures.iter().map(|measure| measure.with(&site.call.args)).enumerate()
        {
            let variables = new.variables();
            let is_related =
                |(_, old): &(usize, &Term)| old.variables().iter().any(|it| variables.contains(it));
            for (from, old) in caller.measures.iter().enumerate().filter(is_related) {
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
            vec![caller.domain.clone(), site.needed.clone(), within(callee.domain, &site.call)];
        let problem = Problem::new(caller.function, scope, assumptions, goals);
        let holds = self.holds(&problem, &self.short_ladder(tier));
        let mut change = self.semantics.structural_change(caller.function, &site.call);
        change.changes.extend(
            edges.into_iter().zip(&holds[1..]).filter(|(_, holds)| **holds).map(|(edge, _)| edge),
        );
        (!holds[0]).then_some(change)
    }

    /// The integers and sizes among the parameters, and the distances that the guards test.
    fn measures(&self, function: FuncId, domain: &Term) -> Vec<Term> {
        let semantics = self.semantics;
        let mut measures = IndexSet::new();
        let types = &semantics.program[function].parameters;
        for (parameter, ty) in semantics.parameters(function).into_iter().zip(types) {
            match parameter.sort() {
                Sort::Data(_) => measures.insert(parameter.size()),
                Sort::Int if semantics.is_flat(ty) => measures.insert(parameter),
                _ => false,
            };
        }
        let guards = semantics.recursive_calls(function).map(|site| &site.needed);
        let is_settled = |term: &Term| match term.op() {
            Op::Call(callee, ..) => !self.share_group(function, *callee),
            _ => true,
        };
        for test in guards.chain([domain]).flat_map(Term::subterms) {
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
