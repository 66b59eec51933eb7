//! Generalises a stuck goal even where that makes it false, and finds the premise that mends it.
//!
//! ```text
//! sorted (foldl insert [] xs)        with `acc` for `[]`, is false
//! sorted acc                         is true of `[]`, and of no sample that refutes the above
//! ```
//!
//! That gives the lemma `sorted acc ==> sorted (foldl insert acc xs)`, and the side goal `sorted []`.

use absem::{Op, Sort, Term};
use indexmap::IndexSet;

use super::generalise::{Generalisation, without_needless_premises};
use super::state::Search;
use super::synthesis::{applied_to_all, templates};
use super::terms::{
    Clause, applications, is_variable, outermost_applications, replaced, selected_from,
};
use crate::generator::callee_of;
use crate::interpret::Value;
use crate::sample_set::{Literal, SampleSet, separate};

const LITERALS: usize = 48;
const PREMISES: usize = 3;
/// On so many samples of the stuck goal a premise must be true.
const ORIGINAL_SAMPLES: usize = 60;

pub(super) struct Abduction {
    pub(super) general: Generalisation,
    /// The new premises, in the terms of the stuck goal.
    pub(super) side_goals: Vec<Term>,
}

/// The ways to generalise `clause` that are worth a search for premises.
pub(super) fn candidates(search: &mut Search, clause: &Clause) -> Vec<Generalisation> {
    let mut found = Vec::from_iter(with_free_accumulators(search, clause));
    found.extend(with_variables_apart(search, clause));
    let is_call = |it: &&Term| selected_from(it).is_application() && it.sort() != Sort::Bool;
    let within_calls: IndexSet<Term> = outermost_applications(&clause.conclusion)
        .iter()
        .flat_map(|outer| outer.args().iter().flat_map(Term::subterms).filter(is_call).cloned())
        .collect();
    let is_assumed = |it: &&Term| clause.premises.iter().any(|premise| premise.contains(it));
    let is_innermost =
        |it: &&Term| !within_calls.iter().any(|other| other != *it && it.contains(other));
    let second_level =
        |it: &&Term| within_calls.iter().filter(|other| other.contains(it)).count() == 2;
    let sets: IndexSet<Vec<&Term>> = IndexSet::from([
        within_calls.iter().filter(is_assumed).collect(),
        within_calls.iter().collect(),
        within_calls.iter().filter(second_level).collect(),
        within_calls.iter().filter(is_innermost).collect(),
    ]);
    for terms in sets.iter().filter(|terms| !terms.is_empty()) {
        let mut general = Generalisation::of(clause.clone());
        for term in terms {
            if general.clause.conclusion.contains(term) {
                general = general.with_variable_for(search, term);
            }
        }
        found.push(general);
    }
    found
}

/// A variable of its own for each argument that a recursion changes as it goes.
fn with_free_accumulators(search: &mut Search, clause: &Clause) -> Option<Generalisation> {
    let mut general = Generalisation::of(clause.clone());
    for call in applications([&clause.conclusion]) {
        let Op::Call(function, ..) = *call.op() else { continue };
        let Some(definition) = search.symbols.definition(function) else { continue };
        let mut args = call.args().to_vec();
        for (at, arg) in args.iter_mut().enumerate() {
            if !definition.is_fixed[at] && !definition.is_consumed[at] && !is_variable(arg) {
                let variable = search.fresh(arg.sort());
                general.originals.push((variable.clone(), std::mem::replace(arg, variable)));
            }
        }
        let semantics = search.symbols.semantics;
        let (old, new) =
            (semantics.pure_call(function, call.args()), semantics.pure_call(function, &args));
        general.clause = general.clause.map(|it| replaced(it, &old.value(), &new.value()));
        if !old.defined().is_true() {
            general.clause = general.clause.map(|it| replaced(it, &old.defined(), &new.defined()));
        }
    }
    (general.clause != *clause).then_some(general)
}

/// A variable of its own where a call only passes on what it also takes apart, as `meet xs xs` does.
fn with_variables_apart(search: &mut Search, clause: &Clause) -> Option<Generalisation> {
    applications([&clause.conclusion]).into_iter().find_map(|call| {
        let definition = search.symbols.definition(callee_of(&call)?)?;
        let (mut args, consumed) = (call.args().to_vec(), &definition.is_consumed);
        let is_consumed =
            |arg: &Term| call.args().iter().zip(consumed).any(|(it, is)| it == arg && *is);
        let at = (0..args.len()).find(|&at| !consumed[at] && is_consumed(&args[at]))?;
        let variable = search.fresh(args[at].sort());
        let originals = vec![(variable.clone(), std::mem::replace(&mut args[at], variable))];
        let apart = call.rebuilt(args);
        Some(Generalisation { clause: clause.map(|it| replaced(it, &call, &apart)), originals })
    })
}

/// `original` is the clause that `general` came from.
pub(super) fn abduce(
    search: &mut Search,
    original: &Clause,
    general: &Generalisation,
) -> Option<Abduction> {
    let formulas = [general.clause.formula(), original.formula()];
    let variables: IndexSet<Term> = formulas.iter().flat_map(Term::variables).collect();
    let sorts: Vec<Sort> = variables.iter().map(Term::sort).collect();
    let numbered = |term: &Term| {
        term.replace(&|part| Some(Term::var(variables.get_index_of(part)?, part.sort())))
    };
    let is_new =
        |term: &Term| general.originals.iter().any(|(variable, _)| term.contains(variable));
    let mut literals = literals(search, &general.clause.formula().variables());
    literals.retain(|it| is_new(it) && general.restore(it) != original.conclusion);

    // 1. Keep the literals that are true of the terms which the new variables stand for, and stay so.
    let premises = original.map(numbered).premises;
    let rows = search.tester.rows(&sorts, &premises, ORIGINAL_SAMPLES);
    literals.retain(|literal| {
        let claim =
            numbered(&general.restore(&literal.and(&after_a_step(search, general, literal))));
        rows.len() > PREMISES && rows.iter().all(|row| search.tester.holds(&claim, row))
    });
    literals.truncate(LITERALS);

    // 2. Find a conjunction of them that excludes every sample which refutes the generalisation.
    let clause = general.clause.map(numbered);
    let rows = search.tester.rows(&sorts, &clause.premises, SampleSet::CAPACITY);
    let mut where_it_is = |term: &Term, truth: bool| {
        let interpreter = &mut search.tester.interpreter;
        SampleSet::of(
            rows.iter().map(|row| interpreter.evaluate(term, row) == Some(Value::Bool(truth))),
        )
    };
    let (good, bad) =
        (where_it_is(&clause.conclusion, true), where_it_is(&clause.conclusion, false));
    let literal = |term: Term| Literal { rows: where_it_is(&numbered(&term), true), term };
    let literals: Vec<Literal> = literals.into_iter().map(literal).collect();
    search.spend(literals.len().pow(PREMISES as u32) / 100);
    let added = separate(good, bad, &literals, PREMISES, 1).pop()?.term.conjuncts();

    let mut clause = general.clause.clone();
    clause.premises.extend(added.iter().cloned());
    if !search.tester.is_likely(&clause.formula()) {
        return None;
    }
    let clause = without_needless_premises(search, clause);
    let needed = added.iter().filter(|it| clause.premises.contains(it));
    let side_goals = needed.map(|it| general.restore(it)).collect();
    Some(Abduction {
        general: Generalisation { clause, originals: general.originals.clone() },
        side_goals,
    })
}

/// `literal` at the recursive calls of each function that gets a new variable as it is.
fn after_a_step(search: &Search, general: &Generalisation, literal: &Term) -> Term {
    let (symbols, mut claims) = (search.symbols, Vec::new());
    for call in applications([&general.clause.conclusion]) {
        let Some(function) = callee_of(&call) else { continue };
        let has_new = general.originals.iter().any(|(variable, _)| call.args().contains(variable));
        if !has_new || !literal.variables().iter().all(|it| call.args().contains(it)) {
            continue;
        }
        let sites = symbols.semantics.recursive_calls(function);
        for site in sites.filter(|site| site.call.function == function) {
            let at_call = |term: &Term| symbols.purified(term).with(call.args());
            let next = |part: &Term| {
                let position =
                    call.args().iter().position(|arg| arg == part && is_variable(arg))?;
                Some(at_call(&site.call.args()[position]))
            };
            claims.push(at_call(&site.needed).implies(&literal.replace(&next)));
        }
    }
    Term::all(claims.into_iter().filter(Term::is_pure))
}

/// What can be said of `variables` in the words of the goals, the plainest first.
fn literals(search: &mut Search, variables: &[Term]) -> Vec<Term> {
    let data = &search.symbols.semantics.data;
    let templates = templates(search);
    let calls: Vec<Term> = templates.iter().flat_map(|it| applied_to_all(it, variables)).collect();
    let mut tests: IndexSet<Term> =
        calls.iter().filter(|it| it.sort() == Sort::Bool).cloned().collect();
    let measures = calls.iter().filter(|it| it.args().len() == 1 && it.sort() != Sort::Bool);
    let values: Vec<&Term> = variables.iter().chain(measures).collect();
    let ordered = ordered_sorts(search);
    for (index, &a) in values.iter().enumerate() {
        if a.sort() == Sort::Int {
            tests.extend([Term::int(0).le(a), Term::int(1).le(a)]);
        }
        if let Some((nil, _)) = data.list(a.sort()) {
            tests.insert(data.destruct(nil, a).0);
        }
        for &b in values[..index].iter().filter(|b| b.sort() == a.sort()) {
            if ordered.contains(&a.sort()) {
                tests.extend([a.le(b), b.le(a)]);
            }
            let is_numeral =
                data.constructors(a.sort()).iter().flat_map(|(_, it)| it).all(|it| *it == a.sort());
            if is_numeral && (!is_variable(a) || !matches!(a.sort(), Sort::Data(_))) {
                tests.insert(a.equals(b));
            }
        }
    }
    let mut literals: Vec<Term> =
        tests.into_iter().flat_map(|test| [test.clone(), test.not()]).collect();
    for list in values {
        let Some(sort) = data.element(list.sort()) else { continue };
        let element = Term::var(usize::MAX, sort);
        let predicates = predicates(search, &element, variables, &ordered);
        let about_others = predicates.iter().filter(|it| !it.contains(list));
        literals.extend(about_others.map(|predicate| data.every(list, &element, predicate)));
    }
    literals
}

/// What can be said of `element`, by itself or beside one of `variables`.
fn predicates(
    search: &Search,
    element: &Term,
    variables: &[Term],
    ordered: &IndexSet<Sort>,
) -> IndexSet<Term> {
    let (data, sort) = (&search.symbols.semantics.data, element.sort());
    let mut tests = templates(search);
    tests.retain(|it| it.sort() == Sort::Bool);
    let mut found = IndexSet::new();
    for other in variables {
        let pair = [element.clone(), other.clone()];
        let calls = tests.iter().flat_map(|it| applied_to_all(it, &pair));
        found.extend(calls.filter(|it| it.contains(element)));
        if other.sort() == sort && ordered.contains(&sort) {
            found.extend([
                element.le(other),
                other.le(element),
                element.lt(other),
                other.lt(element),
            ]);
        }
    }
    if !data.is_recursive(sort) {
        found.extend(data.constructors(sort).iter().map(|(id, _)| data.destruct(*id, element).0));
    }
    found.retain(|it| !it.is_literal());
    found
}

/// Integers, and whatever else the functions at hand compare.
fn ordered_sorts(search: &Search) -> IndexSet<Sort> {
    let mut sorts = IndexSet::from([Sort::Int]);
    for definition in search.functions.iter().filter_map(|&it| search.symbols.definition(it)) {
        let comparisons = definition.value.subterms().filter(|it| *it.op() == Op::Le);
        sorts.extend(comparisons.map(|it| it.args()[0].sort()));
    }
    sorts
}
