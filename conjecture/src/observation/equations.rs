//! Guesses equations between a function and the others in a goal, by enumerating small terms and
//! comparing their values: `go t acc == flatten t ++ acc`, or that `++` is associative.

use absem::{Op, Semantics, Sort, Term};
use indexmap::{IndexMap, IndexSet};
use normalize::FuncId;

use super::feature::Feature;
use super::observe::Subject;
use super::samples::{Draw, Samples};
use super::vocabulary::Vocabulary;
use crate::interpret::Value;

const TERMS: usize = 400;
const ROWS: usize = 40;

pub(super) fn equations(
    semantics: &Semantics,
    function: FuncId,
    vocabulary: &Vocabulary,
) -> Vec<Term> {
    let (operators, result) = (&vocabulary.operators, semantics.result_variable(function));
    if operators.is_empty() || result.sort() == Sort::Bool {
        return Vec::new();
    }
    let subject =
        Subject::new(semantics, function, &Vocabulary::default()).with_ghost_like_result();
    let mut samples = Samples::draw(semantics, &subject, Draw::Few);
    let ghost: Vec<Term> = subject.ghost_terms();
    let leaves: Vec<Term> =
        semantics.parameters(function).into_iter().chain(ghost.iter().cloned()).collect();
    let mut by_values: IndexMap<Vec<Option<Value>>, Term> = IndexMap::new();
    let is_own = |term: &Term| matches!(term.op(), Op::Call(callee, ..) if *callee == function);
    let own_calls = |term: &Term| term.subterms().filter(|part| is_own(part)).count();
    let mut candidates =
        Vec::from_iter(terms(operators, leaves).into_iter().filter(|it| !subject.has_own_call(it)));
    // What the function is in terms of others says more than what it is in terms of itself.
    candidates.sort_by_cached_key(own_calls);
    for term in candidates {
        by_values.entry(samples.glimpse(&term, ROWS)).or_insert(term);
    }
    let mut sides = vec![result.clone()];
    for operator in
        operators.iter().filter(|it| it.sorts.len() <= 2 && matches!(it.term.sort(), Sort::Data(_)))
    {
        let args: Vec<Term> =
            [&result].into_iter().chain(&ghost).take(operator.sorts.len()).cloned().collect();
        sides.extend(applied(operator, &args));
    }
    let mut found = Vec::new();
    for side in sides {
        let values = samples.glimpse(&side, ROWS);
        let is_telling = values.iter().flatten().collect::<IndexSet<_>>().len() > 2;
        let other =
            by_values.get(&values).filter(|other| is_telling && other.sort() == side.sort());
        found.extend(other.map(|other| side.equals(other)));
        // That says all there is to say, unless others are said in terms of this function.
        let is_operator = operators.iter().any(|it| it.sorts.len() == 2 && is_own(&it.term));
        if side == result && !is_operator && other.is_some_and(|other| own_calls(other) == 0) {
            break;
        }
    }
    found.extend(neutral_arguments(semantics, function, &mut samples));
    found
}

/// The terms with at most two levels of operators, smallest first.
fn terms(operators: &[Feature], leaves: Vec<Term>) -> IndexSet<Term> {
    let mut terms: IndexSet<Term> = leaves.iter().cloned().collect();
    for level in 0..2 {
        let known: Vec<Term> = terms.iter().cloned().collect();
        for operator in operators.iter().filter(|it| level == 0 || it.sorts.len() <= 2) {
            let mut all = tuples(&known, operator.sorts.len());
            all.sort_by_key(|args| args.iter().map(|arg| arg.subterms().count()).sum::<usize>());
            terms.extend(
                all.iter().filter_map(|args| applied(operator, args)).take(TERMS / operators.len()),
            );
        }
        let numbers = known.iter().filter(|it| it.sort() == Sort::Int && !it.args().is_empty());
        for number in numbers.take(TERMS / 16) {
            let factors = leaves.iter().filter(|leaf| leaf.sort() == Sort::Int);
            terms.extend(factors.flat_map(|leaf| [leaf.plus(number), leaf.times(number)]));
        }
    }
    terms
}

/// No term stands twice in one.
fn tuples(terms: &[Term], length: usize) -> Vec<Vec<Term>> {
    (0..length).fold(vec![Vec::new()], |shorter, _| {
        let extended = |tuple: &Vec<Term>| {
            let fresh = terms.iter().filter(|term| !tuple.contains(term));
            fresh.map(|term| [&tuple[..], std::slice::from_ref(term)].concat()).collect::<Vec<_>>()
        };
        shorter.iter().flat_map(extended).collect()
    })
}

fn applied(operator: &Feature, args: &[Term]) -> Option<Term> {
    let has_sort = |variable: &Term| match variable.op() {
        Op::Var(index) => args.get(*index).is_some_and(|arg| arg.sort() == variable.sort()),
        _ => true,
    };
    operator.term.variables().iter().all(has_sort).then(|| operator.term.with(args))
}

/// With one list empty, the result is the other: `xs ++ [] == xs`.
fn neutral_arguments(semantics: &Semantics, function: FuncId, samples: &mut Samples) -> Vec<Term> {
    let result = semantics.result_variable(function);
    let Some((nil, _)) = semantics.data.list(result.sort()) else { return Vec::new() };
    let mut lists = semantics.parameters(function);
    lists.retain(|parameter| parameter.sort() == result.sort());
    let claims = tuples(&lists, 2)
        .into_iter()
        .map(|pair| semantics.data.destruct(nil, &pair[0]).0.implies(&result.equals(&pair[1])));
    claims.filter(|claim| samples.truth(claim).0 == samples.all()).collect()
}
