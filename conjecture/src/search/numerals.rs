//! Peano numbers as integers, so that the solver does their arithmetic.
//!
//! For `data Nat = Z | S Nat`, the logic's `size` is the number that a value stands for. A function's
//! *reading* says what it does to those numbers:
//!
//! ```text
//! size (add m n) == size m + size n          atMost m n == (size m <= size n)
//! size (take n xs) == min (size n) (size xs)
//! ```
//!
//! One induction proves each. With them, and with `size m == size n ==> m == n`, commutativity,
//! distribution and transitivity need no lemma of their own.

use absem::{Data, Op, Sort, Term};
use indexmap::IndexSet;
use normalize::FuncId;
use rustc_hash::FxHashMap;

use super::state::Search;
use super::terms::is_constructed;
use crate::generator::callee_of;
use crate::proof::{Source, Step};

/// How many terms of one case are read, and how many pairs are told equal by their sizes.
const TERMS: usize = 80;
const PAIRS: usize = 16;

/// The lemmas that have been proved, each over variables numbered from 0.
#[derive(Default)]
pub(super) struct Numerals {
    /// `None` where none was found.
    pub(super) readings: FxHashMap<FuncId, Option<(Source, Term)>>,
    pub(super) injections: FxHashMap<Sort, Option<(Source, Term)>>,
}

impl Numerals {
    /// Whether the call's reading says all there is to say about it.
    pub(super) fn is_arithmetic(&self, call: &Term) -> bool {
        let is_number = call.sort() == Sort::Bool || self.injections.contains_key(&call.sort());
        is_number
            && callee_of(call).and_then(|it| self.readings.get(&it)).is_some_and(Option::is_some)
    }

    /// The same, in a way that the solver always decides.
    pub(super) fn is_linear(&self, call: &Term) -> bool {
        let reading = callee_of(call).and_then(|it| self.readings.get(&it)?.as_ref());
        self.is_arithmetic(call)
            && reading.is_some_and(|(_, it)| !it.subterms().any(Term::is_product))
    }
}

pub(super) fn is_numeral(data: &Data, sort: Sort) -> bool {
    let [(_, one), (_, other)] = data.constructors(sort) else { return false };
    [&one[..], &other[..]].concat() == [sort]
}

/// That two numerals of one size are equal.
pub(super) fn injection(sort: Sort) -> Term {
    let [m, n] = [0, 1].map(|index| Term::var(index, sort));
    m.size().equals(&n.size()).implies(&m.equals(&n))
}

/// The first reading of a recursive function that passes its tests.
pub(super) fn reading(search: &mut Search, function: FuncId) -> Option<Term> {
    let (symbols, semantics) = (search.symbols, search.symbols.semantics);
    if !symbols.is_total(function) || !symbols.definition(function)?.is_recursive {
        return None;
    }
    let (data, parameters) = (&semantics.data, semantics.parameters(function));
    let number = |term: &Term| match term.sort() {
        Sort::Int => Some(term.clone()),
        sort => data.is_recursive(sort).then(|| term.size()),
    };
    let mut numbers: Vec<Term> = parameters.iter().filter_map(number).collect();
    if let [a, b] = &parameters[..] {
        let pairs = [(a, b), (b, a)].into_iter();
        let pairs = pairs.filter(|(list, it)| data.element(list.sort()) == Some(it.sort()));
        numbers.extend(pairs.map(|(list, element)| data.count(list, element)));
    }
    let call = semantics.pure_call(function, &parameters).value();
    let (read, meanings) = match number(&call) {
        Some(result) => (result, operations(&numbers)),
        None if call.sort() == Sort::Bool => (call, comparisons(&numbers)),
        None => return None,
    };
    meanings.iter().map(|it| read.equals(it)).find(|it| search.tester.is_likely(it))
}

fn operations(numbers: &[Term]) -> IndexSet<Term> {
    let [zero, one, two] = [0, 1, 2].map(Term::int);
    let monus = |a: &Term, b: &Term| a.le(b).ite(&zero, &a.minus(b));
    let mut all = IndexSet::new();
    for a in numbers {
        let halves = [a.quotient(&two), a.plus(&one).quotient(&two)];
        all.extend(
            [a.clone(), a.plus(&one), monus(a, &one), two.times(a)].into_iter().chain(halves),
        );
        for b in numbers.iter().filter(|b| *b != a) {
            let (least, greatest) = (a.le(b).ite(a, b), a.le(b).ite(b, a));
            all.extend([a.plus(b), a.plus(b).plus(&one), monus(a, b), least, greatest, a.times(b)]);
            let others = numbers.iter().filter(|c| *c != a && *c != b);
            all.extend(others.flat_map(|c| [a.plus(b).plus(c), a.times(b).plus(c)]));
        }
    }
    all
}

fn comparisons(numbers: &[Term]) -> IndexSet<Term> {
    let (zero, mut all) = (Term::int(0), IndexSet::new());
    for a in numbers {
        all.extend([a.le(&zero), a.remainder(&Term::int(2)).equals(&zero)]);
        all.extend(numbers.iter().filter(|b| *b != a).flat_map(|b| [a.le(b), a.equals(b)]));
    }
    all.into_iter().flat_map(|test| [test.not(), test]).collect()
}

/// What the readings say about the terms in `formulas`, each fact with its step.
pub(super) fn facts(search: &Search, formulas: &[Term]) -> Vec<(Step, Term)> {
    let (semantics, Numerals { readings, injections }) =
        (search.symbols.semantics, &search.numerals);
    if injections.is_empty() {
        return Vec::new();
    }
    let terms: IndexSet<&Term> = formulas.iter().flat_map(Term::subterms).collect();
    let tested: IndexSet<&Term> =
        terms.iter().filter(|it| matches!(it.op(), Op::Is(_))).map(|it| &it.args()[0]).collect();
    let reading_of = |term: &Term| match term.op() {
        Op::Call(function, absem::Aspect::Value, _) => readings.get(function)?.as_ref(),
        _ => None,
    };

    // 1. The terms that count as numbers, and then those that their readings speak of.
    let is_read = |term: &&&Term| match term.sort() {
        Sort::Data(_) => {
            injections.contains_key(&term.sort())
                || (tested.contains(**term) && reading_of(term).is_some())
        }
        _ => reading_of(term).is_some(),
    };
    let sized = |term: &Term| (*term.op() == Op::Size).then(|| term.args()[0].clone());
    let mut read: IndexSet<Term> = terms.iter().filter(is_read).map(|&it| it.clone()).collect();
    read.extend(terms.iter().filter_map(|it| sized(it)));
    let (mut facts, mut next) = (Vec::new(), 0);
    while next < TERMS
        && let Some(term) = read.get_index(next).cloned()
    {
        next += 1;
        let known = facts.len();
        if let Some((source, reading)) = reading_of(&term) {
            facts.push((Step::Instance(*source, term.args().to_vec()), reading.with(term.args())));
        }
        if matches!(term.sort(), Sort::Data(_)) && (is_constructed(&term) || tested.contains(&term))
        {
            let size = term.size();
            let body = semantics.unfolded_builtin(&size);
            facts.extend(body.map(|body| (Step::Unfold(size.clone()), size.equals(&body))));
        }
        let brought = facts[known..].iter().flat_map(|(_, fact)| fact.subterms());
        read.extend(brought.filter_map(sized));
    }

    // 2. The numerals whose equality would matter.
    for (m, n) in comparable(&terms, |sort| injections.contains_key(&sort)).into_iter().take(PAIRS)
    {
        if let Some((source, injection)) = &injections[&m.sort()] {
            let args = vec![m.clone(), n.clone()];
            facts.push((Step::Instance(*source, args.clone()), injection.with(&args)));
        }
    }
    facts
}

/// The sides of each equation, and the arguments in which two calls of one function differ.
fn comparable<'t>(
    terms: &IndexSet<&'t Term>,
    is_numeral: impl Fn(Sort) -> bool,
) -> IndexSet<(&'t Term, &'t Term)> {
    let equations = terms.iter().filter(|it| *it.op() == Op::Eq);
    let mut pairs: IndexSet<_> = equations.map(|it| (&it.args()[0], &it.args()[1])).collect();
    let builds = |it: &Term| callee_of(it).is_some() || matches!(it.op(), Op::Cons(_));
    let calls: Vec<&Term> = terms.iter().copied().filter(|it| builds(it)).collect();
    for (index, one) in calls.iter().enumerate() {
        if matches!(one.op(), Op::Cons(_)) && is_numeral(one.sort()) {
            continue;
        }
        for other in calls[..index].iter().filter(|other| other.op() == one.op()) {
            pairs.extend(one.args().iter().zip(other.args()));
        }
    }
    pairs.retain(|(m, n)| m != n && m.sort() == n.sort() && is_numeral(m.sort()));
    pairs
}
