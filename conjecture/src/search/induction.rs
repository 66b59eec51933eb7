//! Which inductions a claim suggests.
//!
//! The kernel knows one scheme: a claim may be assumed wherever a measure is smaller. So a plan is a
//! measure and a first move. For `drop n (map f xs) == map f (drop n xs)`, three calls wait for `xs`
//! and two for `n`; the plans are `size xs` with a split of `xs`, then the same for `n`.

use absem::{Aspect, Op, Sort, Term};
use indexmap::{IndexMap, IndexSet};
use normalize::{Change, FuncId};

use super::rewrite::Rewriter;
use super::state::Search;
use super::terms::{Clause, applications, is_variable};
use crate::measures::measures;

const PLANS: usize = 3;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Plan {
    /// Over the claim's variables.
    pub(super) measure: Term,
    /// It gets one case for each constructor.
    pub(super) split: Option<Term>,
    /// If set, this call is unfolded. The hypothesis is for its recursive calls, and it may take a proof
    /// of its own that their measure is smaller. If not, it is for the parts of the measured variables.
    pub(super) guide: Option<Term>,
}

/// The likeliest first. `claim` is in normal form.
pub(super) fn plans(search: &mut Search, rewriter: &mut Rewriter, claim: &Term) -> Vec<Plan> {
    let conclusion = Clause::of(claim).conclusion;
    let mut scores: IndexMap<Plan, isize> = IndexMap::new();
    let calls = applications([&conclusion, claim]);
    let is_counter = |arg: &Term| arg.sort() == Sort::Int && arg.is_application();
    for call in &calls {
        let weight = if conclusion.contains(call) { 4 } else { 2 };
        for (rank, plan) in plans_for(search, rewriter, call).into_iter().enumerate() {
            // Structural induction on the argument is of no use while a guide stands in the way, unless
            // that only counts along it, as `decode (length xs)` does.
            let score = match plan.guide {
                None => weight - rank as isize,
                Some(_) if call.args().iter().any(is_counter) => 1,
                Some(_) => 4 * weight,
            };
            *scores.entry(plan).or_default() += score;
        }
    }
    // A variable that also stands where no call takes it apart tends to leave a step that is stuck.
    for (plan, score) in &mut scores {
        let Some(variable) = &plan.split else { continue };
        let is_passive = |call: &&Term| {
            let Op::Call(function, ..) = call.op() else { return false };
            let Some(definition) = search.symbols.definition(*function) else { return false };
            call.args().iter().zip(&definition.is_consumed).any(|(arg, is)| arg == variable && !is)
        };
        *score -= 2 * calls.iter().filter(is_passive).count() as isize;
    }
    scores.sort_by_cached_key(|_, score| -*score);
    if let Some((Plan { split, guide: Some(_), .. }, _)) =
        scores.first().map(|(a, b)| (a.clone(), *b))
    {
        scores.retain(|plan, _| plan.guide.is_some() || plan.split != split);
    }
    scores.into_keys().take(PLANS).collect()
}

fn plans_for(search: &mut Search, rewriter: &mut Rewriter, call: &Term) -> Vec<Plan> {
    let semantics = search.symbols.semantics;
    let on = |variable: &Term| Plan {
        measure: variable.size(),
        split: Some(variable.clone()),
        guide: None,
    };
    let is_inductive = |term: &&Term| is_variable(term) && semantics.data.is_recursive(term.sort());
    let Op::Call(function, aspect, _) = *call.op() else {
        return call.args().first().filter(is_inductive).map(on).into_iter().collect();
    };
    let Some(definition) = search.symbols.definition(function) else { return Vec::new() };
    let sites = semantics.recursive_calls(function).filter(|site| site.call.function == function);
    let changes: Vec<_> =
        sites.map(|site| semantics.structural_change(function, &site.call).changes).collect();
    let consumed = (0..call.args().len()).filter(|&at| definition.is_consumed[at]);
    let shrinks =
        |&at: &usize| changes.iter().all(|it| it.get(&(at, at)) == Some(&Change::Smaller));
    let shrinking: Vec<usize> = consumed.clone().filter(shrinks).collect();
    if !shrinking.is_empty() {
        // An argument that is no variable may still wait for one, as `S n` and `fst p` do not.
        let waited_for = rewriter.blocked(call).map(|blocked| blocked.on);
        let args = shrinking.iter().map(|&at| &call.args()[at]).chain(&waited_for);
        let mut plans: Vec<Plan> = args.filter(is_inductive).map(on).collect();
        plans.dedup();
        return plans;
    }
    let is_structural =
        changes.iter().all(|it| it.values().any(|&change| change == Change::Smaller));
    if is_structural && definition.is_recursive {
        // An argument that only changes its place counts too, as the second of `weave ys xs` does.
        let moves = |at: usize| {
            changes.iter().flat_map(|it| it.keys()).any(|&(from, to)| from == at && to != at)
        };
        let measured = consumed.chain((0..call.args().len()).filter(|&at| moves(at)));
        let variables: IndexSet<&Term> =
            measured.map(|at| &call.args()[at]).filter(is_inductive).collect();
        let measure = variables.iter().fold(Term::int(0), |sum, it| sum.plus(&it.size()));
        return Vec::from_iter(variables.first().map(|first| Plan { measure, ..on(first) }));
    }
    if changes.is_empty() || aspect == Aspect::Terminates {
        return Vec::new();
    }
    let Some(measure) = ranking_function(search, function).map(|it| it.with(call.args())) else {
        return Vec::new();
    };
    let is_of_variables =
        applications([&measure]).iter().all(|it| it.args().iter().all(is_variable));
    if !is_of_variables || !measure.has_variables() {
        return Vec::new();
    }
    let guide = semantics.pure_call(function, call.args()).value();
    let split = rewriter.blocked(call).map(|blocked| blocked.on).filter(is_variable);
    vec![Plan { measure, split, guide: Some(guide) }]
}

/// A measure that gets smaller in each recursive call on the samples.
fn ranking_function(search: &mut Search, function: FuncId) -> Option<Term> {
    let (symbols, semantics) = (search.symbols, search.symbols.semantics);
    let domain = symbols.has_value_if(function).unwrap_or(semantics.precondition(function));
    let domain = symbols.purified(&domain);
    let sites = semantics.recursive_calls(function).filter(|site| site.call.function == function);
    let sites: Vec<_> = sites.collect();
    let mut candidates = measures(semantics, function, &domain);
    // One in the function's own words, such as `length xs - 2`, needs no lemma to meet its guards.
    candidates.sort_by_key(|measure| !measure.subterms().any(|it| matches!(it.op(), Op::Call(..))));
    candidates.into_iter().map(|measure| symbols.purified(&measure)).find(|measure| {
        let shrinks = sites.iter().map(|site| {
            let smaller = measure.with(site.call.args()).lt(measure).and(&Term::int(0).le(measure));
            symbols.purified(&site.needed.implies(&smaller))
        });
        search.tester.is_likely(&domain.implies(&Term::all(shrinks)))
    })
}
