//! Theory exploration, guided by the stuck goal: lemmas about the very calls that stand in it.
//!
//! For each pattern, `synthesis` looks for another term with the same values. Of `exec u s`,
//! `exec (u ++ v) s` and `exec (code a ++ v) s`, only the last has one: `exec v (eval a : s)`. A number
//! that equals nothing may still have a bound, and an equation that fails may hold under the case's
//! premises.

use absem::{Op, Sort, Term};

use super::chains;
use super::conservation::{Balance, spine};
use super::generalise::without_needless_premises;
use super::patterns::{Pattern, has_accumulator};
use super::piecewise::piecewise;
use super::state::{Reach, Search};
use super::synthesis::{applied_to_all, equal_terms};
use super::terms::{Clause, applications, is_variable, order, replaced, selected_from, weight};

/// Lemmas about `pattern` that pass their tests. An equation has it on its left side.
pub(super) fn conjectures(search: &mut Search, pattern: &Pattern, reach: Reach) -> Vec<Term> {
    let Pattern { term, premise, .. } = pattern;
    // A lemma that has come since may have done away with the pattern.
    let mut rewriter = search.rewriter();
    if rewriter.normal(term) != *term {
        return Vec::new();
    }
    // A split serves a match that has begun, and the solver serves arithmetic.
    let is_half_matched = rewriter
        .blocked(term)
        .is_some_and(|it| it.is_partly_matched && term.args().contains(&it.on));
    if is_half_matched || applications([term]).iter().all(|it| search.numerals.is_linear(it)) {
        return Vec::new();
    }
    let mut found = remembered(search, term, &Term::bool(true), reach);
    // A call on the results of two others seldom has an equation that holds everywhere.
    let is_worth_it = reach == Reach::Far || applications([term]).len() > 2;
    if is_worth_it && !premise.is_true() && !found.iter().any(is_equation) {
        found.extend(remembered(search, term, premise, reach));
    }
    found
}

fn is_equation(claim: &Term) -> bool {
    Clause::of(claim).conclusion.conjuncts().iter().any(|part| *part.op() == Op::Eq)
}

fn remembered(search: &mut Search, pattern: &Term, premise: &Term, reach: Reach) -> Vec<Term> {
    let (symbols, key) = (search.symbols, (pattern.clone(), premise.clone()));
    if let Some((tried, known)) = search.explored.get(&key)
        && (*tried >= reach || known.iter().any(is_equation))
    {
        return known.clone();
    }
    // A domain that was only guessed may leave out the very case at hand.
    let covers =
        |domain: &Term| premise.is_true() || search.tester.is_likely(&premise.implies(domain));
    let domain = symbols.domain(pattern).filter(covers);
    let mut found = Vec::from_iter(match &domain {
        Some(domain) => equation(search, pattern, &domain.and(premise), reach),
        None => partial_equation(search, pattern, premise, reach),
    });
    if !premise.is_true() {
        let shortened = |it| without_needless_premises(search, Clause::of(&it)).formula();
        found = found.into_iter().map(shortened).collect();
    } else if let (true, Some(domain)) = (found.is_empty(), &domain) {
        found = bounds(search, pattern, domain);
    }
    if !search.is_exhausted() {
        search.explored.insert(key, (reach, found.clone()));
    }
    found
}

fn equation(search: &mut Search, pattern: &Term, premise: &Term, reach: Reach) -> Option<Term> {
    let first_likely = |search: &mut Search, equations: Vec<Term>| {
        equations.iter().map(|it| premise.implies(it)).find(|it| search.tester.is_likely(it))
    };
    let balance = Balance::of(search, pattern);
    let mut shapes = Vec::from_iter(as_count(search, pattern));
    shapes.extend(balance.iter().flat_map(|it| it.sums.iter().cloned()));
    shapes.extend(filtered_count(search, pattern));
    shapes.extend(chains::of_parts(search, pattern));
    shapes.extend(chains::by_counts(search, pattern));
    let mut found = first_likely(search, shapes.iter().map(|it| pattern.equals(it)).collect());
    // A long spine is there for a conservation law.
    let is_measure = pattern.sort() == Sort::Int && spine(pattern).len() > 1;
    if found.is_none() && (reach == Reach::Far || !is_measure) {
        let other = equal_term(search, (pattern, pattern), (premise, &[]), reach);
        found = other.map(|other| premise.implies(&pattern.equals(&other)));
    }
    found = found.or_else(|| first_likely(search, balance?.of_tuple()));
    found.or_else(|| {
        let case = |search: &mut Search, premise: &Term, leaves: &[Term]| {
            equal_term(search, (pattern, pattern), (premise, leaves), Reach::Far)
        };
        piecewise(search, pattern, premise, case)
    })
}

/// Where nobody knows when `pattern` has a value: that it has one just if another term has, and the same.
fn partial_equation(
    search: &mut Search,
    pattern: &Term,
    premise: &Term,
    reach: Reach,
) -> Option<Term> {
    let symbols = search.symbols;
    let has_value = |term: &Term| {
        let calls =
            applications([term]).into_iter().filter_map(|it| symbols.semantics.call_in(&it));
        Term::all(calls.map(|call| symbols.purified(&call.defined())))
    };
    let own = has_value(pattern);
    let other = equal_term(search, (pattern, pattern), (&premise.and(&own), &[]), reach)?;
    let both =
        own.equals(&has_value(&other)).and(&has_value(&other).implies(&pattern.equals(&other)));
    Some(premise.implies(&both)).filter(|claim| search.tester.is_likely(claim))
}

/// A term for `part`, which is `pattern` or a field of it. A tuple is put together from its fields.
fn equal_term(
    search: &mut Search,
    (pattern, part): (&Term, &Term),
    (premise, leaves): (&Term, &[Term]),
    reach: Reach,
) -> Option<Term> {
    let data = &search.symbols.semantics.data;
    let is_flat = pattern.args().iter().all(is_variable);
    let levels = if is_flat && !has_accumulator(search, pattern) { 1 } else { 3 };
    let mut rewriter = search.rewriter();
    let mut acceptable = |other: &Term| {
        // A field of another such call says nothing about what the field is.
        let is_evasive = part != pattern && selected_from(other).op() == pattern.op();
        is_simpler(other, pattern) && !is_evasive && !rewriter.normal(other).contains(pattern)
    };
    let mut others = equal_terms(search, part, (premise, leaves), (levels, reach), &mut acceptable);
    others.sort_by_cached_key(|it| {
        (weight(it), it.canonical().0 == *pattern, it.canonical().1 != pattern.variables())
    });
    let holds = |search: &mut Search, fact: &Term| search.tester.is_likely(&premise.implies(fact));
    let whole = others.into_iter().find(|other| holds(search, &part.equals(other)));
    if whole.is_some() || data.is_recursive(part.sort()) {
        return whole;
    }
    let mut constructors = data.constructors(part.sort()).iter().filter(|(_, it)| !it.is_empty());
    let (id, _) = constructors.find(|(id, _)| holds(search, &data.destruct(*id, part).0))?;
    let fields = data.destruct(*id, part).1;
    let fields =
        fields.iter().map(|field| equal_term(search, (pattern, field), (premise, leaves), reach));
    Some(data.construct(part.sort(), *id, &fields.collect::<Option<Vec<Term>>>()?))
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
    let is_taken_apart = chains::joined(pattern)
        .is_some_and(|whole| !other.subterms().any(|it| it.op() == whole.op()));
    (!is_rearranged || is_taken_apart || is_lighter_inside(other, pattern))
        && !other.subterms().any(|it| pattern.matches(it, &mut Vec::new()))
}

/// Whether the first argument in which the two differ is lighter in `other`.
fn is_lighter_inside(other: &Term, pattern: &Term) -> bool {
    let mut pairs = other.args().iter().zip(pattern.args());
    pairs.find(|(a, b)| weight(a) != weight(b)).is_some_and(|(a, b)| order(a, b).is_lt())
}

/// The logic's own `count`, if the pattern may be the user's way to say that.
fn as_count(search: &Search, pattern: &Term) -> Option<Term> {
    let (data, variables) = (&search.symbols.semantics.data, pattern.variables());
    let [a, b] = &variables[..] else { return None };
    let (list, element) = [(a, b), (b, a)]
        .into_iter()
        .find(|(list, it)| data.element(list.sort()) == Some(it.sort()))?;
    (pattern.sort() == Sort::Int && *pattern.op() != Op::Count).then(|| data.count(list, element))
}

/// For `count e (f xs)`: that `f` keeps all of an element or none, as it does with `[e]`.
fn filtered_count(search: &Search, pattern: &Term) -> Option<Term> {
    let (Op::Count, [list, element]) = (pattern.op(), pattern.args()) else { return None };
    let data = &search.symbols.semantics.data;
    let source = list.variables().into_iter().find(|it| it.sort() == list.sort() && it != list)?;
    let alone = replaced(pattern, &source, &data.singleton(element)?);
    let is_kept = search.rewriter().normal(&Term::int(1).le(&alone));
    Some(is_kept.ite(&data.count(&source, element), &Term::int(0)))
}

/// That a number is not negative, or no greater or less than the same measure of the arguments.
fn bounds(search: &mut Search, pattern: &Term, premise: &Term) -> Vec<Term> {
    if pattern.sort() != Sort::Int {
        return Vec::new();
    }
    let mut choices = Balance::of(search, pattern).map(|it| it.bounds()).unwrap_or_default();
    if pattern.args().iter().all(is_variable) {
        choices.push(vec![Term::int(0).le(pattern)]);
    } else if choices.is_empty() {
        let limits = applied_to_all(pattern, &pattern.variables());
        choices.extend(limits.iter().flat_map(|it| [vec![it.le(pattern)], vec![pattern.le(it)]]));
    }
    let mut rewriter = search.rewriter();
    let strongest = |choice: Vec<Term>| {
        let open = choice.into_iter().filter(|bound| !rewriter.normal(bound).is_true());
        open.map(|bound| premise.implies(&bound)).find(|claim| search.tester.is_likely(claim))
    };
    choices.into_iter().filter_map(strongest).collect()
}
