//! Proves an obligation by induction along a function that it mentions, such as a specification.

use std::cell::LazyCell;

use absem::{Call, Mode, Op, Seed, Substitution, Term};
use indexmap::IndexSet;

use super::{Problem, Prover, Solution, Tier, within};

/// How many functions are tried.
const GUIDES: usize = 2;

impl Prover<'_> {
    /// The problem's unknowns must not be those of an unfolded call: the hypothesis renames them.
    pub(crate) fn by_induction(&self, problem: &Problem, goal: &Term) -> Option<Solution> {
        let premise = self.semantics.unchecked(&Term::all(problem.assumptions.iter().cloned()));
        let claim = premise.implies(goal);
        let calls: IndexSet<Call> = goal
            .subterms()
            .chain(premise.subterms())
            .filter_map(|it| self.semantics.call_in(it))
            .collect();
        let hypotheses =
            calls.iter().map(|call| self.hypotheses(call, &claim)).filter(|it| !it.is_empty());
        let vocabulary = LazyCell::new(|| self.vocabulary(problem));
        hypotheses.take(GUIDES).find_map(|mut assumptions| {
            assumptions.push(premise.clone());
            let step = Problem {
                mode: Mode::Unchecked,
                assumptions,
                goals: vec![goal.clone()],
                vocabulary: Some(&vocabulary),
                ..problem.clone()
            };
            self.solve(&step, &self.short_ladder(Tier::Inferred)[..1], &|_| false)
                .pop()
                .filter(Solution::is_proved)
        })
    }

    /// The claim at the arguments of each recursive call that `call` makes.
    fn hypotheses(&self, call: &Call, claim: &Term) -> Vec<Term> {
        let sites = self
            .semantics
            .recursive_calls(call.function)
            .filter(|it| it.call.function == call.function);
        let sites: Vec<_> = sites.map(|site| site.substituted(&mut call.activation())).collect();
        let domain = sites.first().and_then(|_| self.facts(call.function, Tier::Inferred).domain);
        let Some(domain) = domain.filter(|_| !call.args.iter().any(Term::has_locals)) else {
            return Vec::new();
        };
        let hypothesis = |site: &absem::CallSite| {
            let args = moved_variables(claim, call, &site.call)?;
            let smaller =
                Substitution::new(&args, Seed::of((&site.call, "hypothesis"))).apply(claim);
            let guard = Term::all([
                within(&domain, call),
                site.needed.clone(),
                within(&domain, &site.call),
            ]);
            Some(guard.implies(&smaller))
        };
        sites.iter().filter_map(hypothesis).collect()
    }
}

/// Values for the claim's variables that turn `outer` into `inner`.
fn moved_variables(claim: &Term, outer: &Call, inner: &Call) -> Option<Vec<Term>> {
    let mut args = Vec::new();
    for variable in claim.variables() {
        let Op::Var(index) = *variable.op() else { continue };
        args.resize(args.len().max(index + 1), Term::int(0));
        let position = outer.args.iter().position(|arg| *arg == variable);
        args[index] = position.map_or(variable, |position| inner.args[position].clone());
    }
    outer.args.iter().map(|arg| arg.with(&args)).eq(inner.args.iter().cloned()).then_some(args)
}
