//! Proves a goal of the verifier's, after the lemmas that any proof of it is likely to need.

use absem::{Aspect, Op, Term};

use super::attempt::{attempt, by_induction};
use super::{PLAN_SHARE, private_lemma, prove_foreseen};
use crate::proof::Step;
use crate::search::numerals;
use crate::search::state::{Effort, Search};
use crate::search::terms::Clause;

/// What each reading of a function on Peano numbers may spend.
const READING: usize = 20_000;

/// Its conjuncts and cases each get their own induction.
pub(in crate::search) fn goal(search: &mut Search, formula: &Term) -> Option<Step> {
    let (claim, variables) = formula.canonical();
    if search.is_exhausted() {
        return None;
    }
    search.meet(&claim);
    let mut source = attempt(search, &claim, None, Effort::Direct);
    if source.is_none() && search.add_user_claims() {
        source = attempt(search, &claim, None, Effort::Direct);
    }
    if source.is_none() && read_numerals(search) {
        source = attempt(search, &claim, None, Effort::Direct);
    }
    if source.is_none() {
        prove_foreseen(search, &claim);
    }
    let conjuncts = Clause::of(&claim).conclusion.conjuncts();
    // Whether a partial function has a value depends on what the value is, so one induction shows both.
    let is_partial = conjuncts.iter().any(|it| matches!(it.op(), Op::Call(_, Aspect::Defined, _)));
    // Each way is an induction on the whole, or else a split that leaves the inductions to lemmas.
    let ways: &[(bool, Effort)] = match conjuncts.len() {
        1 => &[(false, Effort::WithNewLemmas)],
        _ if is_partial => &[(true, Effort::WithNewLemmas), (false, Effort::WithNewLemmas)],
        _ => {
            &[(true, Effort::Direct), (false, Effort::WithNewLemmas), (true, Effort::WithNewLemmas)]
        }
    };
    let by_way = |(index, &(is_inductive, effort)): (usize, &(bool, Effort))| {
        let share = if index + 1 == ways.len() { 1.0 } else { PLAN_SHARE };
        search.with_share(share, |search| match is_inductive {
            true => by_induction(search, &claim, effort),
            false => attempt(search, &claim, None, effort),
        })
    };
    let source = source.or_else(|| ways.iter().enumerate().find_map(by_way))?;
    search.adopt(source, claim, false);
    Some(Step::Instance(source, variables))
}

/// Proves what the functions at hand do to Peano numbers, callees first. Returns whether there are any.
fn read_numerals(search: &mut Search) -> bool {
    let semantics = search.symbols.semantics;
    let mut functions = Vec::from_iter(search.functions.iter().copied());
    functions.retain(|it| !search.numerals.readings.contains_key(it));
    functions.sort_by_key(|&it| semantics.graph.group_of(it));
    let prove = |search: &mut Search, claim: Term| {
        let proof =
            search.with_at_most(READING, |it| private_lemma(it, &claim, Effort::WithNewLemmas));
        Some((proof?.0, claim))
    };
    for &function in &functions {
        let program = semantics.program;
        for sort in [program.parameter_sorts(function), &[program.result_sort(function)]].concat() {
            if numerals::is_numeral(&semantics.data, sort)
                && !search.numerals.injections.contains_key(&sort)
            {
                search.numerals.injections.insert(sort, None);
                let injection = prove(search, numerals::injection(sort));
                search.numerals.injections.insert(sort, injection);
            }
        }
    }
    if search.numerals.injections.is_empty() {
        return false;
    }
    for function in functions {
        let reading = numerals::reading(search, function).and_then(|it| prove(search, it));
        search.numerals.readings.insert(function, reading);
    }
    true
}
