//! Finds the small terms that have the same values as a given one, as QuickSpec does.
//!
//! Terms are built by level, the number of operations in them. Each is known by its values on some
//! samples, and only the first with those values is built upon. For `length (a ++ b)`:
//!
//! ```text
//! level 0    a   b   []   0   1
//! level 1    length a    length b    a ++ b    rev a   …
//! level 3    length a + length b                            has the values that were asked for
//! ```

use absem::{Op, Sort, Term};
use indexmap::IndexSet;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::state::{Reach, Search};
use super::terms::{applications, is_variable, on_variables, selected_from};
use super::tester::Sample;
use crate::interpret::Value;

const SAMPLES: usize = 24;
/// They are chosen among so many.
const DRAWN: usize = 100;
/// An operation is given up when so many of its runs have taken too long.
const OVERRUNS: usize = 20;
const FEWEST_SAMPLES: usize = 8;
/// How many terms of levels 1 and 2 are kept, and how many of a level are tried for each operation.
const KEPT: [usize; 2] = [200, 500];
const TRIED: usize = 6000;
const MATCHES: usize = 8;
const ARITY: usize = 4;

struct Candidate {
    term: Term,
    values: Vec<Value>,
}

/// A call of each recursive or unknown function at hand, on its own parameters.
pub(super) fn templates(search: &Search) -> Vec<Term> {
    let (symbols, semantics) = (search.symbols, search.symbols.semantics);
    let stays = |&function: &_| {
        symbols.of(function).is_function
            && symbols.definition(function).is_none_or(|it| it.is_recursive)
            && semantics.program[function].arity() <= ARITY
    };
    let functions = search.functions.iter().copied().filter(stays);
    functions.map(|it| semantics.pure_call(it, &semantics.parameters(it)).value()).collect()
}

/// `template` at all tuples of `values` that fit.
pub(super) fn applied_to_all(template: &Term, values: &[Term]) -> Vec<Term> {
    let mut tuples = vec![Vec::new()];
    for parameter in template.args() {
        let fitting = values.iter().filter(|it| it.sort() == parameter.sort());
        let extended = |tuple: &Vec<Term>| -> Vec<Vec<Term>> {
            fitting.clone().map(|it| [&tuple[..], std::slice::from_ref(it)].concat()).collect()
        };
        tuples = tuples.iter().flat_map(extended).collect();
    }
    tuples.into_iter().map(|args| template.rebuilt(args)).collect()
}

/// The terms of the lowest level up to `levels` that agree with `target` and are `acceptable`, where
/// `premise` holds. Its variables are numbered from 0. The `given` terms count as leaves.
pub(super) fn equal_terms(
    search: &mut Search,
    target: &Term,
    (premise, given): (&Term, &[Term]),
    (levels, reach): (usize, Reach),
    acceptable: &mut dyn FnMut(&Term) -> bool,
) -> Vec<Term> {
    let Some((rows, wanted)) = samples(search, target, premise) else { return Vec::new() };
    let operations = operations(search, target, reach);
    let mut seen: FxHashSet<(Sort, Vec<Value>)> = FxHashSet::default();
    let (mut by_level, mut matches): (Vec<Vec<Candidate>>, Vec<Term>) =
        (vec![Vec::new()], Vec::new());
    for term in leaves(search, target, &operations).into_iter().chain(given.iter().cloned()) {
        let interpreter = &mut search.tester.interpreter;
        let values: Option<Vec<Value>> =
            rows.iter().map(|row| interpreter.evaluate(&term, row)).collect();
        let Some(values) = values else { continue };
        if term.sort() == target.sort() && values == wanted {
            matches.extend(acceptable(&term).then_some(term));
        } else if seen.insert((term.sort(), values.clone())) {
            by_level[0].push(Candidate { term, values });
        }
    }
    for level in 1..=levels {
        if !matches.is_empty() || search.is_exhausted() {
            break;
        }
        let room = if level < levels { KEPT[level - 1] } else { 0 };
        let mut entries = Vec::new();
        for operation in operations.iter().filter(|it| room > 0 || it.sort() == target.sort()) {
            let mut kept = 0;
            let sorts: Vec<Sort> = parameters(operation).iter().map(Term::sort).collect();
            let (mut tried, last_overrun) = (0, search.tester.interpreter.overruns + OVERRUNS);
            for_each_tuple(&by_level, &sorts, level - 1, &mut Vec::new(), &mut |args| {
                tried += 1;
                let mut value_at = |row: usize| {
                    let operands: SmallVec<[Value; ARITY]> =
                        args.iter().map(|arg| arg.values[row]).collect();
                    search.tester.interpreter.evaluate(operation, &operands)
                };
                let term =
                    || operation.with(&Vec::from_iter(args.iter().map(|arg| arg.term.clone())));
                if operation.sort() == target.sort()
                    && (0..rows.len()).all(|at| value_at(at) == Some(wanted[at]))
                {
                    matches.extend(Some(term()).filter(|it| acceptable(it)));
                } else if kept < 3 * room / operations.len()
                    && let Some(values) = (0..rows.len()).map(value_at).collect::<Option<Vec<_>>>()
                    && seen.insert((operation.sort(), values.clone()))
                {
                    kept += 1;
                    entries.push(Candidate { term: term(), values });
                }
                tried < TRIED
                    && matches.len() < MATCHES
                    && search.tester.interpreter.overruns < last_overrun
            });
            search.spend(tried / 4 + 4 * kept);
        }
        by_level.push(entries);
    }
    matches
}

/// Rows on which the target has many different values, and those values.
fn samples(
    search: &mut Search,
    target: &Term,
    premise: &Term,
) -> Option<(Vec<Sample>, Vec<Value>)> {
    let sorts: Vec<Sort> = target.variables().iter().map(Term::sort).collect();
    let (mut rows, mut values) = (Vec::new(), Vec::new());
    let mut repeated = Vec::new();
    for (row, value) in search.tester.values(target, &premise.conjuncts(), DRAWN) {
        if rows.contains(&row) {
            continue;
        }
        if values.iter().filter(|&&it| it == value).count() >= SAMPLES / 2 {
            repeated.push((row, value));
            continue;
        }
        rows.push(row);
        values.push(value);
        if rows.len() == SAMPLES {
            break;
        }
    }
    for (row, value) in repeated.into_iter().take(SAMPLES - rows.len()) {
        rows.push(row);
        values.push(value);
    }
    (rows.len() >= FEWEST_SAMPLES.min(1 + 3 * sorts.len())).then_some((rows, values))
}

/// Each is a term over variables numbered from 0, one for each of its operands.
fn operations(search: &Search, target: &Term, reach: Reach) -> Vec<Term> {
    let data = &search.symbols.semantics.data;
    let calls = applications([target]);
    // Of two terms with the same values, the one with the earlier function is kept. A call on its own
    // is best said by other functions, and a composition by its own. The logic's functions are simpler
    // than any, so none stands in for them.
    let own: IndexSet<Term> = calls.iter().map(on_variables).collect();
    let mut others = templates(search);
    others.retain(|it| {
        matches!(selected_from(target).op(), Op::Call(..)) || it.sort() != target.sort()
    });
    // Such as addition, with which a measure of a whole may be made from those of its parts.
    let combines =
        |it: &Term| it.args().len() == 2 && it.subterms().all(|part| part.sort() == target.sort());
    others.retain(|it| reach == Reach::Far || calls.len() == 1 || combines(it));
    others.splice(0..0, search.builtins.iter().cloned());
    let mut operations: IndexSet<Term> = match calls.len() {
        1 => others.into_iter().filter(|it| !own.contains(it)).chain(own.iter().cloned()).collect(),
        _ => own.iter().cloned().chain(others).collect(),
    };
    let mut sorts: IndexSet<Sort> = target.subterms().map(Term::sort).collect();
    sorts.extend(operations.iter().map(Term::sort));
    for sort in sorts.iter().copied() {
        let value = Term::var(0, sort);
        for (id, fields) in
            data.constructors(sort).iter().filter(|(_, it)| (1..=ARITY).contains(&it.len()))
        {
            let fields: Vec<Term> =
                fields.iter().enumerate().map(|(at, &it)| Term::var(at, it)).collect();
            if target.subterms().any(|it| it.sort() == sort) {
                operations.insert(data.construct(sort, *id, &fields));
            }
            if data.constructors(sort).len() == 1 {
                operations.extend(data.destruct(*id, &value).1);
            }
        }
    }
    let ([m, n], [p, q]) =
        ([0, 1].map(|it| Term::var(it, Sort::Int)), [0, 1].map(|it| Term::var(it, Sort::Bool)));
    if sorts.contains(&Sort::Int) {
        operations.insert(m.plus(&n));
    }
    if target.sort() == Sort::Int {
        // What is left after taking away, and the lesser of two.
        operations.extend([m.le(&n).ite(&Term::int(0), &m.minus(&n)), m.le(&n).ite(&m, &n)]);
        let definitions = search.functions.iter().filter_map(|&it| search.symbols.definition(it));
        if definitions.into_iter().any(|it| it.value.subterms().any(Term::is_product)) {
            operations.insert(m.times(&n));
        }
    }
    if target.sort() == Sort::Bool {
        operations.extend([p.and(&q), p.or(&q), p.not()]);
    }
    operations.into_iter().collect()
}

/// The target's variables, constants, and the simplest things to be said of the variables.
fn leaves(search: &Search, target: &Term, operations: &[Term]) -> Vec<Term> {
    let data = &search.symbols.semantics.data;
    let variables = target.variables();
    let mut leaves: IndexSet<Term> = variables.iter().cloned().collect();
    let operands = operations.iter().flat_map(parameters).map(|it| it.sort());
    for sort in [target.sort()].into_iter().chain(operands).collect::<IndexSet<_>>() {
        match sort {
            Sort::Bool => leaves.extend([true, false].map(Term::bool)),
            Sort::Int => leaves.extend([0, 1].map(Term::int)),
            _ => {
                let constants =
                    data.constructors(sort).iter().filter(|(_, fields)| fields.is_empty());
                leaves.extend(constants.map(|(id, _)| data.construct(sort, *id, &[])));
            }
        }
    }
    for (index, a) in variables.iter().enumerate() {
        let singleton = data.singleton(a);
        leaves
            .extend(singleton.filter(|list| target.subterms().any(|it| it.sort() == list.sort())));
        for b in variables[..index]
            .iter()
            .filter(|b| b.sort() == a.sort() && target.sort() == Sort::Bool)
        {
            leaves.insert(a.equals(b));
        }
    }
    leaves.into_iter().collect()
}

fn parameters(operation: &Term) -> Vec<Term> {
    let mut variables: Vec<Term> =
        operation.subterms().filter(|it| is_variable(it)).cloned().collect();
    variables.sort_by_key(|it| if let Op::Var(index) = it.op() { *index } else { 0 });
    variables
}

/// Visits the tuples of `sorts` whose levels add up to `level`, until `visit` returns false.
fn for_each_tuple<'e>(
    by_level: &'e [Vec<Candidate>],
    sorts: &[Sort],
    level: usize,
    chosen: &mut Vec<&'e Candidate>,
    visit: &mut dyn FnMut(&[&Candidate]) -> bool,
) -> bool {
    let Some((sort, others)) = sorts.split_first() else { return level > 0 || visit(chosen) };
    let lowest = if others.is_empty() { level } else { 0 };
    // Balanced tuples come first: `f a + f b` is likelier than `a + f (f b)`.
    let mut levels: Vec<usize> = (lowest..=level).collect();
    levels.sort_by_key(|own| (own * sorts.len()).abs_diff(level));
    levels.into_iter().all(|own| {
        by_level[own].iter().filter(|entry| entry.term.sort() == *sort).all(|entry| {
            chosen.push(entry);
            let goes_on = for_each_tuple(by_level, others, level - own, chosen, visit);
            chosen.pop();
            goes_on
        })
    })
}
