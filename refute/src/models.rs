//! Calls that the solver proposes: the models of "a call of this entry violates the obligation",
//! with recursion unfolded deeper than a proof would.
//!
//! What is not unfolded can have any value in a model, so only a run makes one a counterexample.

use std::collections::VecDeque;

use absem::{Call, Op, Seed, Semantics, Term as Formula};
use flatcurry_parse::{Label, with_stack};
use normalize::LinkError;
use rustc_hash::FxHashMap;
use verifier::for_refute::{ModelFinder, normalize_with, normalized_label};
use verifier::solver::Pool;
use verifier::{Obligation, Program, Subject};

use crate::grammar::Grammar;
use crate::roots::Roots;
use crate::symbolic::Unknowns;
use crate::term::Term;

/// For each round, how deep the arguments are, and how often recursion is unfolded.
pub(crate) const ROUNDS: [(usize, u32); 3] = [(1, 2), (3, 4), (5, 7)];
/// How many calls on the way to the obligation are followed for each level of unfolding.
const CALLS_PER_LEVEL: usize = 12;
const MAX_DEGREE: u32 = 4;
const MAX_PRODUCTS: usize = 16;
const RLIMIT: u32 = 200_000;

/// The solver, with the program in its logic.
pub(crate) struct Solver<'a> {
    program: &'a Program,
    semantics: &'a Semantics<'a>,
    finder: ModelFinder<'a>,
}

/// Proposes calls for one obligation or claim.
pub(crate) struct Models<'a> {
    solver: &'a Solver<'a>,
    /// What a call is to violate. With none, the entry is a predicate, and is to return `False`.
    target: Option<&'a Obligation>,
    /// The label of the call in the normalized program, for a precondition.
    site: Option<Label>,
}

/// Translates all that `roots` reach, and lends the solver to `work`.
pub(crate) fn with_solver<R>(
    program: &Program,
    roots: &Roots,
    pool: &Pool,
    effort: u32,
    work: impl for<'a> FnOnce(&'a Solver<'a>) -> R,
) -> Result<R, LinkError> {
    let normal = normalize_with(program, roots.module(), &roots.names())?;
    let semantics = Semantics::new(&normal);
    let finder = ModelFinder::new(&semantics, pool, effort);
    Ok(work(&Solver { program, semantics: &semantics, finder }))
}

impl<'a> Solver<'a> {
    pub(crate) fn models(&'a self, target: &'a Obligation) -> Models<'a> {
        let site = match target.subject {
            Subject::Pre { call, .. } => Some(normalized_label(self.program, target.module, call)),
            Subject::Post => None,
        };
        Models { solver: self, target: Some(target), site }
    }

    pub(crate) fn falsifying(&'a self) -> Models<'a> {
        Models { solver: self, target: None, site: None }
    }
}

impl Models<'_> {
    pub(crate) fn propose(&self, grammar: &Grammar, (size, depth): (usize, u32)) -> Option<Term> {
        let semantics = self.solver.semantics;
        let entry = semantics.program.root(grammar[grammar.call()].root?)?;
        let mut unknowns = Unknowns::new(semantics, grammar);
        let arguments = unknowns.arguments(semantics.program.parameter_sorts(entry), size)?;
        let formulas: Vec<Formula> = arguments.iter().map(|it| it.formula.clone()).collect();
        let call = semantics.call(entry, &formulas, Seed::of("entry"));
        let violation = match self.target {
            Some(target) => self.violation(target, call, CALLS_PER_LEVEL * depth as usize),
            None => returns_false(semantics, &call)?,
        };
        if violation.is_false() {
            return None;
        }

        let mut assertions = self.solver.finder.axioms(entry, &violation, depth);
        assertions.extend(unknowns.ranges.into_iter().chain([violation]));
        if !is_tractable(&assertions) {
            return None;
        }
        let values = self.solver.finder.integers(&assertions, &unknowns.variables, RLIMIT)?;
        let arguments = arguments.iter().map(|it| it.term(&values, grammar));
        Some(Term::Node(grammar.call(), arguments.collect::<Option<_>>()?))
    }

    /// That `entry`, or one of the first `room` calls within it, violates the obligation.
    fn violation(&self, target: &Obligation, entry: Call, room: usize) -> Formula {
        let semantics = self.solver.semantics;
        let mut ways = Vec::new();
        let mut pending = VecDeque::from([(entry, Formula::bool(true))]);
        for _ in 0..room {
            let Some((call, reached)) = pending.pop_front() else { break };
            let Some(summary) = semantics.summary(call.function) else { continue };
            let function = &semantics.program[call.function];
            let pre = semantics
                .pre(call.function)
                .map(|it| it.holds(call.args(), Seed::of((&call, "pre"))));
            let entered = reached.and(&Formula::all(pre));
            let mut activation = call.activation();
            let returned = entered.and(&activation.apply(&summary.evaluated));
            let all = [call.args(), &[activation.apply(&summary.value)]].concat();
            if let Some(post) = semantics.post(call.function)
                && self.site.is_none()
                && function.name == target.operation
            {
                ways.push(returned.and(&post.read(&all, &[], Seed::of(&call)).never_false.not()));
            }
            for site in summary
                .calls
                .iter()
                .filter(|it| !it.escapes && semantics.meets_checks(it.call.function))
            {
                let site = site.substituted(&mut activation);
                let reached = entered.and(&site.reach);
                if self.site.is_some() && site.label == self.site {
                    ways.extend(violated_pre(semantics, &site.call).map(|it| reached.and(&it)));
                }
                pending.extend((!reached.is_false()).then_some((site.call, reached)));
            }
            // The obligation may be a call within a contract.
            for (contract, reached) in [(function.pre, reached), (function.post, returned)] {
                let contract = contract.filter(|it| semantics.meets_checks(*it));
                let called = |it| {
                    semantics.call(it, &all[..semantics.program[it].arity()], Seed::of((&call, it)))
                };
                pending.extend(contract.map(|it| (called(it), reached)));
            }
        }
        Formula::any(ways)
    }
}

fn returns_false(semantics: &Semantics<'_>, call: &Call) -> Option<Formula> {
    let summary = semantics.summary(call.function)?;
    let mut activation = call.activation();
    Some(activation.apply(&summary.evaluated).and(&activation.apply(&summary.value).not()))
}

fn violated_pre(semantics: &Semantics<'_>, call: &Call) -> Option<Formula> {
    Some(semantics.pre(call.function)?.read(call.args(), &[], Seed::of(call)).never_false.not())
}

/// Unfolding multiplies polynomials, on which Z3 can take seconds without counting its steps.
fn is_tractable(assertions: &[Formula]) -> bool {
    let (mut degrees, mut products) = (FxHashMap::default(), 0);
    assertions.iter().all(|it| degree(it, &mut degrees, &mut products) <= MAX_DEGREE)
        && products <= MAX_PRODUCTS
}

/// The highest degree of a polynomial in `formula`. Counts the products of unknowns on the way.
fn degree(formula: &Formula, known: &mut FxHashMap<Formula, u32>, products: &mut usize) -> u32 {
    if let Some(&degree) = known.get(formula) {
        return degree;
    }
    let parts: Vec<u32> =
        with_stack(|| formula.args().iter().map(|it| degree(it, known, products)).collect());
    let own = match (formula.op(), &parts[..]) {
        (Op::Int(_), _) => 0,
        (Op::Mul, &[left @ (1..), right @ (1..)]) | (Op::Div | Op::Mod, &[left, right @ (1..)]) => {
            *products += 1;
            left.saturating_add(right)
        }
        _ => parts.iter().copied().fold(1, u32::max),
    };
    known.insert(formula.clone(), own);
    own
}
