//! Cuts the calls of a stuck goal down to the *patterns* that are worth a lemma, the most general first.
//!
//! ```text
//! exec (code a ++ (code b ++ [Plus])) []      exec u s,   exec (u ++ v) s,   exec (code a ++ v) s
//! ```

use absem::{Aspect, CallSite, Op, Sort, Term};
use indexmap::{IndexMap, IndexSet};

use super::conservation::spine;
use super::state::{Reach, Search};
use super::synthesis::templates;
use super::terms::{
    Clause, applications, is_constructed, is_variable, outermost_applications, replaced,
    selected_from, weight,
};
use crate::generator::callee_of;

/// A heavier pattern is too special to be worth a lemma.
const HEAVIEST_PATTERN: usize = 10;
const VARIABLES: usize = 5;
const FORESEEN: usize = 6;

pub(super) struct Pattern {
    /// Its variables are numbered from 0.
    pub(super) term: Term,
    /// What the case assumes of those variables. A lemma may need it.
    pub(super) premise: Term,
    pub(super) reach: Reach,
}

/// A call with variables for some of its parts.
struct Cut {
    term: Term,
    /// The variable for each part, if equal parts have the same one.
    variables: IndexMap<Term, Term>,
}

/// The patterns of the calls in `formulas`, the likeliest first.
pub(super) fn patterns<'t>(
    search: &mut Search,
    formulas: impl IntoIterator<Item = &'t Term>,
    hypotheses: &[Term],
) -> Vec<Pattern> {
    let semantics = search.symbols.semantics;
    let value = |call: Term| match *call.op() {
        Op::Exception(_) => None,
        Op::Call(function, Aspect::Defined, _) => {
            Some(semantics.pure_call(function, call.args()).value())
        }
        _ => Some(call),
    };
    let calls: IndexSet<Term> = applications(formulas).into_iter().filter_map(value).collect();
    let mut ranked: Vec<(Reach, usize, Cut)> = Vec::new();
    for call in &calls {
        ranked.extend(measured(search, call).into_iter().map(|it| (Reach::Near, 0, it)));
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
                let is_near = is_constant || has_continuation(search, arg, inner);
                ranked.push((if is_near { reach } else { Reach::Far }, 3, deeper));
                let all_of =
                    |path: &[usize]| path.iter().zip([position, inner]).all(|(a, b)| *a == b);
                ranked.push((Reach::Far, 5, cut(search, call, &all_of, true)));
            }
        }
        ranked.push((Reach::Far, 4, cut(search, call, &|path| path.len() == 1, true)));
    }
    ranked.retain(|(_, _, Cut { term, .. })| {
        term.is_application()
            && weight(term) <= HEAVIEST_PATTERN
            && (1..=VARIABLES).contains(&term.variables().len())
    });
    ranked.sort_by_key(|(reach, rank, _)| (*reach, *rank));
    let mut seen = IndexSet::new();
    let all = ranked.iter().map(|(reach, _, cut)| cut.pattern(*reach, hypotheses));
    all.filter(|it| seen.insert((it.term.clone(), it.premise.clone()))).collect()
}

/// For a number, such as `count e (items (add x t))`: the whole spine down to each call within it.
fn measured(search: &mut Search, call: &Term) -> Vec<Cut> {
    if call.sort() != Sort::Int {
        return Vec::new();
    }
    let (mut path, mut kept, mut outer) = (Vec::new(), Vec::new(), call);
    let mut cuts = Vec::new();
    for (position, inner) in spine(call) {
        // A constant is part of the measure, as the 0 in `foldr (+) 0`.
        let is_constant = |&at: &usize| outer.args()[at].is_literal() && *outer.op() != Op::Count;
        let constants = (0..outer.args().len()).filter(is_constant);
        kept.extend(constants.chain([position]).map(|at| [&path[..], &[at]].concat()));
        path.push(position);
        outer = selected_from(inner);
        cuts.push(cut(search, call, &|path| kept.iter().any(|it| it == path), false));
        // Elements are counted through a view such as `items`, but not through a second change.
        if *call.op() == Op::Count && outer.args().iter().any(|arg| arg.sort() == inner.sort()) {
            break;
        }
    }
    cuts
}

impl Pattern {
    fn near(term: Term) -> Pattern {
        Pattern { term, premise: Term::bool(true), reach: Reach::Near }
    }
}

impl Cut {
    fn pattern(&self, reach: Reach, hypotheses: &[Term]) -> Pattern {
        let own = self.term.variables();
        let restated =
            hypotheses.iter().map(|it| it.replace(&|part| self.variables.get(part).cloned()));
        let premises = restated.filter(|it| {
            !it.contains(&self.term) && it.variables().iter().all(|it| own.contains(it))
        });
        let number =
            |part: &Term| Some(Term::var(own.iter().position(|it| it == part)?, part.sort()));
        Pattern {
            term: self.term.replace(&number),
            premise: Term::all(premises).replace(&number),
            reach,
        }
    }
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
                // A proved postcondition mostly says all that is needed of a function.
                let is_open = |it| it != producer && !symbols.of(it).is_specified;
                let is_nested =
                    built.op() == call.op() && !has_continuation(search, &call, position);
                if callee_of(built).is_some_and(is_open) && !is_nested {
                    let mut args = call.args().to_vec();
                    args[position] = built.clone();
                    calls.insert((call.rebuilt(args), position));
                }
            }
        }
    }
    let terms: IndexSet<Term> = (calls.iter())
        .map(|(call, position)| {
            cut(search, call, &|path| path == [*position], false).term.canonical().0
        })
        .collect();
    with_units(search)
        .into_iter()
        .chain(terms.into_iter().take(FORESEEN))
        .map(Pattern::near)
        .collect()
}

/// Such as `xs ++ []`: a base case comes upon these, where a function passes on its second argument.
fn with_units(search: &Search) -> Vec<Term> {
    let (symbols, data) = (search.symbols, &search.symbols.semantics.data);
    let at_unit = |call: Term| {
        let [first, second] = call.args() else { return None };
        let definition = symbols.definition(callee_of(&call)?)?;
        let is_operator = first.sort() == call.sort() && second.sort() == call.sort();
        let (unit, _) = data.constructors(call.sort()).iter().find(|(_, it)| it.is_empty())?;
        (is_operator && definition.is_fixed[1] && !search.numerals.is_arithmetic(&call))
            .then(|| call.rebuilt(vec![first.clone(), data.construct(call.sort(), *unit, &[])]))
    };
    templates(search).into_iter().filter_map(at_unit).collect()
}

/// For a claim about `count e (sort xs)`: the same measure of what `sort` calls, such as `merge u v` and
/// `fst (split u)`. A conservation law for the one needs those for the others.
pub(super) fn measured_callees(search: &mut Search, claim: &Term) -> Vec<Pattern> {
    let mut terms = IndexSet::new();
    for measure in outermost_applications(&Clause::of(claim).conclusion) {
        let Some(Cut { term: measure, .. }) = measured(search, &measure).pop() else { continue };
        let spine = spine(&measure);
        let Some(producer) = spine.last().and_then(|(_, it)| callee_of(selected_from(it))) else {
            continue;
        };
        let Some(definition) = search.symbols.definition(producer) else { continue };
        for made in definition.value.subterms() {
            let is_other = callee_of(selected_from(made)).is_some_and(|it| it != producer);
            let place = spine.iter().rev().find(|(_, it)| it.sort() == made.sort());
            if let (true, Some((_, place))) = (is_other, place) {
                let general = cut(search, made, &|_| false, false).term;
                terms.insert(replaced(&measure, place, &general).canonical().0);
            }
        }
    }
    terms.into_iter().take(FORESEEN).map(Pattern::near).collect()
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

/// Whether `call` is such as `code e ++ rest`: it takes apart what another call has made, and passes on
/// a second argument like that.
fn has_continuation(search: &Search, call: &Term, position: usize) -> bool {
    let Some(definition) = callee_of(call).and_then(|it| search.symbols.definition(it)) else {
        return false;
    };
    let is_passed_on = |at: usize| definition.is_fixed[at] && call.args()[at].sort() == call.sort();
    callee_of(&call.args()[position]).is_some()
        && is_taken_apart(search, call, position)
        && (0..call.args().len()).any(is_passed_on)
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
fn cut(search: &mut Search, call: &Term, keep: &dyn Fn(&[usize]) -> bool, shares: bool) -> Cut {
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

    let mut cutter = Cutter { search, keep, variables: shares.then(IndexMap::new) };
    let term = cutter.inside(call, &mut Vec::new());
    Cut { term, variables: cutter.variables.unwrap_or_default() }
}

/// Whether the function passes on a parameter that it neither takes apart nor leaves as it is.
pub(super) fn has_accumulator(search: &Search, call: &Term) -> bool {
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
