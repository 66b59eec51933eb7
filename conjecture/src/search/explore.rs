//! Theory exploration, guided by the stuck goal: lemmas about the very calls that stand in it.
//!
//! A call that no rule simplifies is cut down to *patterns*, the most general first:
//!
//! ```text
//! exec (code a ++ (code b ++ [Plus])) []      exec u s,   exec (u ++ v) s,   exec (code a ++ v) s
//! ```
//!
//! For each, `synthesis` looks for another term with the same values. Here only the last has one:
//! `exec v (eval a : s)`. A number that equals nothing may still have a bound.

use absem::{Aspect, CallSite, Op, Sort, Term};
use indexmap::{IndexMap, IndexSet};

use super::state::{Reach, Search};
use super::synthesis::{applied_to_all, equal_terms};
use super::terms::{
    Clause, applications, is_constructed, is_variable, order, selected_from, weight,
};
use crate::generator::callee_of;

/// A heavier pattern is too special to be worth a lemma.
const HEAVIEST_PATTERN: usize = 10;
const VARIABLES: usize = 5;
const FORESEEN: usize = 6;

pub(super) struct Pattern {
    /// Its variables are numbered from 0.
    pub(super) term: Term,
    pub(super) reach: Reach,
}

/// The patterns of the calls in `formulas`, the likeliest first.
pub(super) fn patterns<'t>(
    search: &mut Search,
    formulas: impl IntoIterator<Item = &'t Term>,
) -> Vec<Pattern> {
    let mut calls = applications(formulas);
    calls.retain(|call| !matches!(call.op(), Op::Exception(_) | Op::Call(_, Aspect::Defined, _)));
    let mut ranked: Vec<(Reach, usize, Term)> = Vec::new();
    for call in &calls {
        let flat = cut(search, call, &|_| false, false);
        ranked.push((Reach::Near, if has_accumulator(search, call) { 0 } else { 2 }, flat));
        for (position, arg) in call.args().iter().enumerate().filter(|(_, arg)| !is_variable(arg)) {
            let is_near = is_taken_apart(search, call, position)
                || is_constructed(arg)
                || arg.op() == call.op();
            let reach = if is_near { Reach::Near } else { Reach::Far };
            let at_top = |path: &[usize]| path == [position];
            ranked.push((reach, 1, cut(search, call, &at_top, false)));
            ranked.push((reach, 3, cut(search, call, &at_top, true)));
            for inner in 0..selected_from(arg).args().len() {
                let down_to = |path: &[usize]| [position, inner].starts_with(path);
                let is_constant = !selected_from(arg).args()[inner].has_variables();
                let deeper = cut(search, call, &down_to, true);
                match sum_of_parts(search, &deeper) {
                    Some(_) => ranked.push((reach, 0, deeper)),
                    None => ranked.push((if is_constant { reach } else { Reach::Far }, 3, deeper)),
                }
                let all_of =
                    |path: &[usize]| path.iter().zip([position, inner]).all(|(a, b)| *a == b);
                ranked.push((Reach::Far, 5, cut(search, call, &all_of, true)));
            }
        }
        ranked.push((Reach::Far, 4, cut(search, call, &|path| path.len() == 1, true)));
    }
    ranked.retain(|(_, _, it)| {
        it.is_application()
            && weight(it) <= HEAVIEST_PATTERN
            && (1..=VARIABLES).contains(&it.variables().len())
    });
    ranked.sort_by_key(|(reach, rank, _)| (*reach, *rank));
    let mut seen = IndexSet::new();
    let patterns =
        ranked.into_iter().map(|(reach, _, it)| Pattern { term: it.canonical().0, reach });
    patterns.filter(|it| seen.insert(it.term.clone())).collect()
}

/// The patterns that unfolding will bring up, where one function consumes what another builds.
///
/// With `all p (elements t)` in a goal or a rule, and `elements (Node l x r) = elements l ++ …`, that
/// is `all p (u ++ v)`.
pub(super) fn foreseen(search: &mut Search, claim: &Term) -> Vec<Pattern> {
    let symbols = search.symbols;
    let definitions = search.functions.iter().filter_map(|&it| symbols.definition(it));
    let bodies: Vec<Term> = definitions.map(|it| it.value.clone()).collect();
    let mut calls = IndexSet::new();
    for call in applications([claim].into_iter().chain(&bodies)) {
        for (position, arg) in call.args().iter().enumerate() {
            let Some(producer) = callee_of(arg) else { continue };
            let Some(definition) = symbols.definition(producer) else { continue };
            if !is_taken_apart(search, &call, position) {
                continue;
            }
            for built in branches(&definition.value) {
                if callee_of(built).is_some_and(|it| it != producer) {
                    let mut args = call.args().to_vec();
                    args[position] = built.clone();
                    calls.insert((call.rebuilt(args), position));
                }
            }
        }
    }
    let terms: IndexSet<Term> = (calls.iter())
        .map(|(call, position)| cut(search, call, &|path| path == [*position], false).canonical().0)
        .collect();
    terms.into_iter().take(FORESEEN).map(|term| Pattern { term, reach: Reach::Near }).collect()
}

fn branches(body: &Term) -> Vec<&Term> {
    let (mut found, mut pending) = (IndexSet::new(), vec![body]);
    while let Some(term) = pending.pop() {
        if found.insert(term) && *term.op() == Op::Ite {
            pending.extend(&term.args()[1..]);
        }
    }
    found.into_iter().collect()
}

/// Whether the function recurses on parts of that argument, so that a lemma may well go through.
fn is_taken_apart(search: &Search, call: &Term, position: usize) -> bool {
    let Some(function) = callee_of(call) else { return position == 0 };
    let semantics = search.symbols.semantics;
    let shrinks = |site: &CallSite| {
        semantics
            .structural_change(function, &site.call)
            .changes
            .keys()
            .any(|&(from, _)| from == position)
    };
    search.symbols.definition(function).is_some_and(|it| it.is_consumed[position])
        && semantics.recursive_calls(function).all(shrinks)
}

/// `call` with a variable for each part but those at the paths to `keep`. With `shares`, equal parts
/// get the same variable.
fn cut(search: &mut Search, call: &Term, keep: &dyn Fn(&[usize]) -> bool, shares: bool) -> Term {
    struct Cutter<'s, 'a> {
        search: &'s mut Search<'a>,
        keep: &'s dyn Fn(&[usize]) -> bool,
        variables: Option<IndexMap<Term, Term>>,
    }

    impl Cutter<'_, '_> {
        fn inside(&mut self, term: &Term, path: &mut Vec<usize>) -> Term {
            // `fst (f x)` counts as one function.
            if let Op::Field(..) = term.op() {
                return term.rebuilt(vec![self.inside(&term.args()[0], path)]);
            }
            let mut args = Vec::new();
            for (position, arg) in term.args().iter().enumerate() {
                path.push(position);
                let is_kept =
                    (self.keep)(path) && !is_variable(selected_from(arg)) && *arg.op() != Op::Ite;
                args.push(if is_kept { self.inside(arg, path) } else { self.variable(arg) });
                path.pop();
            }
            term.rebuilt(args)
        }

        fn variable(&mut self, term: &Term) -> Term {
            let fresh = self.search.fresh(term.sort());
            match &mut self.variables {
                Some(variables) => variables.entry(term.clone()).or_insert(fresh).clone(),
                None => fresh,
            }
        }
    }

    Cutter { search, keep, variables: shares.then(IndexMap::new) }.inside(call, &mut Vec::new())
}

/// Whether the function passes on a parameter that it neither takes apart nor leaves as it is.
fn has_accumulator(search: &Search, call: &Term) -> bool {
    let Some(definition) = callee_of(call).and_then(|it| search.symbols.definition(it)) else {
        return false;
    };
    let is_tested = |at: usize| {
        definition
            .guard
            .as_ref()
            .is_some_and(|it| it.contains(&Term::var(at, call.args()[at].sort())))
    };
    (0..call.args().len())
        .any(|at| !definition.is_consumed[at] && !definition.is_fixed[at] && !is_tested(at))
}

/// Lemmas about `pattern` that pass their tests. An equation has it on its left side.
pub(super) fn conjectures(search: &mut Search, pattern: &Term, reach: Reach) -> Vec<Term> {
    // A lemma that has come since may have done away with the pattern.
    if search.rewriter().normal(pattern) != *pattern {
        return Vec::new();
    }
    match search.explored.get(pattern) {
        Some((tried, known))
            if *tried >= reach
                || known.iter().any(|it| *Clause::of(it).conclusion.op() == Op::Eq) =>
        {
            return known.clone();
        }
        _ => {}
    }
    let found = synthesise(search, pattern, reach);
    if !search.is_exhausted() {
        search.explored.insert(pattern.clone(), (reach, found.clone()));
    }
    found
}

fn synthesise(search: &mut Search, pattern: &Term, reach: Reach) -> Vec<Term> {
    let mut rewriter = search.rewriter();
    let Some(premise) = has_value_if(search, pattern) else { return Vec::new() };
    let is_flat = pattern.args().iter().all(is_variable);
    let levels = if is_flat && !has_accumulator(search, pattern) { 1 } else { 3 };
    if let Some(sum) = sum_of_parts(search, pattern) {
        let equation = premise.implies(&pattern.equals(&sum));
        if search.tester.is_likely(&equation) {
            return vec![equation];
        }
    }
    let mut acceptable =
        |other: &Term| is_simpler(other, pattern) && !rewriter.normal(other).contains(pattern);
    let mut others = equal_terms(search, pattern, &premise, (levels, reach), &mut acceptable);
    others.sort_by_cached_key(|it| {
        (weight(it), it.canonical().0 == *pattern, it.canonical().1 != pattern.variables())
    });
    others.extend(filtered_count(search, pattern));
    let mut equations = others.into_iter().map(|other| premise.implies(&pattern.equals(&other)));
    if let Some(equation) = equations.find(|it| search.tester.is_likely(it)) {
        return vec![equation];
    }
    let mut found = bounds(pattern, is_flat);
    found.retain(|bound| !rewriter.normal(bound).is_true());
    found
        .into_iter()
        .map(|it| premise.implies(&it))
        .filter(|it| search.tester.is_likely(it))
        .collect()
}

/// Whether rewriting `pattern` to `other` gets somewhere.
fn is_simpler(other: &Term, pattern: &Term) -> bool {
    let same_function = |term: &&Term| term.op() == pattern.op();
    if other.canonical().0 == *pattern {
        // Commutativity, in its plain form or beside associativity.
        return other != pattern
            && pattern.subterms().all(|it| is_variable(it) || same_function(&it));
    }
    if pattern.args().iter().all(is_variable) {
        // An accumulator is set to a constant, or the function is not used at all.
        let is_special_case = |call: &Term| {
            call.args()
                .iter()
                .zip(pattern.args())
                .all(|(arg, own)| arg == own || !arg.has_variables())
        };
        return other.subterms().filter(same_function).all(is_special_case);
    }
    let is_rearranged = same_function(&other) && weight(other) >= weight(pattern);
    (!is_rearranged || is_lighter_inside(other, pattern))
        && !other.subterms().any(|it| pattern.matches(it, &mut Vec::new()))
}

/// Whether the first argument in which the two differ is lighter in `other`.
fn is_lighter_inside(other: &Term, pattern: &Term) -> bool {
    let mut pairs = other.args().iter().zip(pattern.args());
    pairs.find(|(a, b)| weight(a) != weight(b)).is_some_and(|(a, b)| order(a, b).is_lt())
}

/// Where all calls in `pattern` have a value; `None` if that is not known.
fn has_value_if(search: &Search, pattern: &Term) -> Option<Term> {
    let condition = |call: &Term| match callee_of(call) {
        Some(function) => Some(search.symbols.has_value_if(function)?.with(call.args())),
        None => Some(Term::bool(true)),
    };
    applications([pattern]).iter().rev().map(condition).collect::<Option<Vec<_>>>().map(Term::all)
}

/// For `count e (f xs)`: that `f` keeps all of an element or none, as it does with `[e]`.
fn filtered_count(search: &Search, pattern: &Term) -> Option<Term> {
    let (Op::Count, [list, element]) = (pattern.op(), pattern.args()) else { return None };
    let data = &search.symbols.semantics.data;
    let source = list.variables().into_iter().find(|it| it.sort() == list.sort() && it != list)?;
    let alone = super::terms::replaced(pattern, &source, &data.singleton(element)?);
    let is_kept = search.rewriter().normal(&Term::int(1).le(&alone));
    Some(is_kept.ite(&data.count(&source, element), &Term::int(0)))
}

/// For a number measured of two lists put together, as `length (filter p (merge u v))`, the sum of
/// what it is of each. That is too large a term for the enumeration to reach.
fn sum_of_parts(search: &Search, pattern: &Term) -> Option<Term> {
    let data = &search.symbols.semantics.data;
    let is_part = |whole: &Term, it: &Term| is_variable(it) && it.sort() == whole.sort();
    let whole = pattern.subterms().find(|it| {
        callee_of(it).is_some()
            && data.list(it.sort()).is_some()
            && matches!(it.args(), [u, v] if u != v && is_part(it, u) && is_part(it, v))
    })?;
    let of_part = |at: usize| super::terms::replaced(pattern, whole, &whole.args()[at]);
    (pattern.sort() == Sort::Int).then(|| of_part(0).plus(&of_part(1)))
}

/// That a number is not negative, or no greater or less than the same measure of an argument.
fn bounds(pattern: &Term, is_flat: bool) -> Vec<Term> {
    if pattern.sort() != Sort::Int {
        return Vec::new();
    }
    if is_flat {
        return vec![Term::int(0).le(pattern)];
    }
    let limits = applied_to_all(pattern, &pattern.variables());
    limits.iter().flat_map(|limit| [limit.le(pattern), pattern.le(limit)]).collect()
}
