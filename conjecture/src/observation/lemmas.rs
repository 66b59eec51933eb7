//! Claims about a function's result that hold on all samples.
//!
//! For `insert x xs` and the feature `sorted`, the samples in which `sorted result` holds are those in
//! which `sorted xs` does. So one claim is `sorted xs ==> sorted result`.

use absem::{Op, Semantics, Sort, Term};
use indexmap::IndexSet;
use normalize::FuncId;

use super::bounds::bounds;
use super::equations::equations;
use super::observe::{Observation, Subject};
use super::samples::{Draw, Samples};
use super::vocabulary::Vocabulary;
use crate::sample_set::{Literal, separate};

const IMPLICATIONS: usize = 24;

/// About the parameters, the result after them, and any further variables.
pub(crate) fn lemmas(
    semantics: &Semantics,
    function: FuncId,
    vocabulary: &Vocabulary,
) -> Vec<Term> {
    let subject = Subject::new(semantics, function, vocabulary);
    let mut samples = Samples::draw(semantics, &subject, Draw::Returning);
    let mut claims = equations(semantics, function, vocabulary);
    claims.extend(conjectures(&subject, &mut samples, &semantics.precondition(function)));
    claims
}

fn conjectures(subject: &Subject, samples: &mut Samples, pre: &Term) -> Vec<Term> {
    let mut tests = subject.input_tests();
    if !pre.has_locals() {
        tests.push(pre.clone());
    }
    let (literals, always) = literals(tests, samples);
    // A premise about the function itself explains the samples best, but is seldom inductive.
    let is_foreign = |literal: &&Literal| !subject.occurs_in(&literal.term);
    let foreign: Vec<Literal> = literals.iter().filter(is_foreign).cloned().collect();
    let pools =
        if foreign.len() < literals.len() { vec![&foreign, &literals] } else { vec![&literals] };
    let (tests, numbers): (Vec<Observation>, _) =
        subject.outputs().into_iter().partition(|it| it.term.sort() == Sort::Bool);
    let mut ranked: Vec<(usize, Term)> = Vec::new();
    for pool in pools {
        ranked.extend(tests.iter().flat_map(|test| implications(test, pool, samples)));
    }
    ranked.sort_by_key(|(rank, _)| *rank);
    let implications: IndexSet<Term> = ranked.into_iter().map(|(_, claim)| claim).collect();
    let mut claims: Vec<Term> = implications.into_iter().take(IMPLICATIONS).collect();
    claims.extend(bounds(subject, &numbers, &literals, samples));
    // A function that returns only for some arguments tells by returning that it had them.
    claims.extend(
        always
            .into_iter()
            .filter(|test| test.has_variables() && test.depth() <= 2 && !is_about_measure(test)),
    );
    claims
}

fn is_about_measure(test: &Term) -> bool {
    test.subterms().any(|part| matches!(part.op(), Op::Call(..) | Op::Size))
        && test.variables().len() == 1
}

/// The tests and their negations that vary, and those that are always true.
pub(super) fn literals(tests: Vec<Term>, samples: &mut Samples) -> (Vec<Literal>, Vec<Term>) {
    let mut varying: Vec<Literal> = Vec::new();
    let mut always = Vec::new();
    for test in tests {
        let (yes, no) = samples.truth(&test);
        for (term, rows) in [(test.clone(), yes), (test.not(), no)] {
            if rows == samples.all() {
                always.push(term);
            } else if rows.count() > 0 && varying.iter().all(|known| known.rows != rows) {
                varying.push(Literal { term, rows });
            }
        }
    }
    (varying, always)
}

/// Each with its rank among those that have the same conclusion.
fn implications(
    output: &Observation,
    literals: &[Literal],
    samples: &mut Samples,
) -> Vec<(usize, Term)> {
    let (yes, no) = samples.truth(&output.term);
    let is_feature = !matches!(output.term.op(), Op::Is(_));
    // A property mostly follows from itself, and chance conditions could crowd that out.
    let test_of = |term: &Term| {
        if *term.op() == Op::Not { term.args()[0].op().clone() } else { term.op().clone() }
    };
    let is_akin = |literal: &&Literal| {
        [test_of(&output.term), Op::Le, Op::Eq].contains(&test_of(&literal.term))
    };
    // The negation of a comparison is asked for as such, if at all.
    let has_two_sides = !matches!(output.term.op(), Op::Le | Op::Eq | Op::Not);
    let akin: Vec<Literal> = literals.iter().filter(is_akin).cloned().collect();
    let mut claims = Vec::new();
    let negation = has_two_sides.then(|| (output.term.not(), no, yes, 1));
    for (conclusion, good, bad, rank) in
        [(output.term.clone(), yes, no, 0)].into_iter().chain(negation)
    {
        let good = good & samples.recurred;
        let mut searches = vec![separate(good, bad, literals, if is_feature { 3 } else { 2 }, 2)];
        if is_feature {
            searches.push(separate(good, bad, &akin, 1, 3));
            searches.push(separate(good, bad, &akin, if akin.len() <= 24 { 4 } else { 3 }, 2));
        }
        for (position, premise) in searches.iter().flat_map(|found| found.iter().enumerate()) {
            claims.push((rank + position, output.guard.and(&premise.term).implies(&conclusion)));
        }
    }
    claims
}
