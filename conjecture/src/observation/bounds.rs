//! Guesses equations and bounds for the numbers in a result.
//!
//! For `xs ++ ys`, `length result - (length xs + length ys)` is 0 in every sample. That gives a lower
//! and an upper bound. A bound that fails in some samples gets a premise that excludes them.

use absem::Term;
use indexmap::IndexSet;

use super::observe::{Observation, Subject};
use super::polynomial::{interpolate, monomials};
use super::samples::{Column, Samples};
use crate::sample_set::{Literal, SUPPORT, SampleSet, separate};

const BOUNDS: usize = 16;
const INPUT_NUMBERS: usize = 7;
const OUTPUT_NUMBERS: usize = 5;
const LARGEST_CONSTANT: i64 = 3;

/// Linear bounds on the result's numbers that the samples touch; those with no premise first.
pub(super) fn bounds(
    subject: &Subject,
    outputs: &[Observation],
    literals: &[Literal],
    samples: &mut Samples,
) -> Vec<Term> {
    let mut column = |term: &Term| samples.numbers(term);
    let mut inputs: Vec<Column> =
        subject.input_numbers().iter().map(&mut column).filter(Column::varies).collect();
    drop_repeats(&mut inputs, |column| column);
    inputs.truncate(INPUT_NUMBERS);
    let mut targets: Vec<(Column, &Term)> =
        outputs.iter().map(|it| (column(&it.term), &it.guard)).collect();
    drop_repeats(&mut targets, |(column, _)| column);
    targets.truncate(OUTPUT_NUMBERS);
    for (index, (a, guard)) in targets.clone().into_iter().enumerate() {
        let alike = |(b, other): &&(Column, &Term)| b.term.op() == a.term.op() && *other == guard;
        let sums: Vec<_> = targets[..index]
            .iter()
            .filter(alike)
            .map(|(b, _)| (b.combined(1, &a), guard))
            .collect();
        targets.extend(sums);
    }
    let (mut plain, mut conditional) = (Vec::new(), Vec::new());
    for (target, guard) in &targets {
        let mut found: Vec<Bound> = combinations(&inputs)
            .iter()
            .flat_map(|sum| Bound::find(target, sum, literals, samples.recurred))
            .collect();
        let is_exact = |bound: &Bound| bound.premise.is_true() && bound.is_exact;
        if found.iter().any(is_exact) {
            found.retain(is_exact);
        } else {
            let monomials = monomials(&inputs, subject.has_products, target.values.len());
            let recursion = Some(&samples.recursion).filter(|it| !it.has_locals());
            let beyond_base_case =
                || Some(recursion?.implies(&interpolate(target, &monomials, samples.recurred)?));
            let equation =
                interpolate(target, &monomials, samples.returned).or_else(beyond_base_case);
            plain.extend(equation.map(|equation| (0, guard.implies(&equation))));
        }
        for bound in without_dominated(found) {
            let kind = if bound.premise.is_true() { &mut plain } else { &mut conditional };
            kind.push((bound.touched.count(), guard.and(&bound.premise).implies(&bound.claim)));
        }
    }
    conditional.sort_by_key(|(touched, _)| std::cmp::Reverse(*touched));
    plain.into_iter().chain(conditional).map(|(_, claim)| claim).take(BOUNDS).collect()
}

/// Of two measures that agree, such as a length and a size, one lemma says that they do.
fn drop_repeats<T>(items: &mut Vec<T>, column: impl Fn(&T) -> &Column) {
    let mut seen = IndexSet::new();
    items.retain(|item| {
        seen.insert((column(item).term.args().to_vec(), column(item).values.clone()))
    });
}

/// Coefficients with their columns.
type Sum<'a> = Vec<(i64, &'a Column)>;

fn combinations(inputs: &[Column]) -> Vec<Sum<'_>> {
    let mut sums = vec![Vec::new()];
    sums.extend(inputs.iter().flat_map(|a| [1, -1, 2].map(|factor| vec![(factor, a)])));
    for (index, a) in inputs.iter().enumerate() {
        for (before, b) in inputs[..index].iter().enumerate() {
            sums.extend([(1, 1), (1, -1), (-1, 1)].map(|(x, y)| vec![(x, b), (y, a)]));
            sums.extend(inputs[..before].iter().map(|c| vec![(1, c), (1, b), (1, a)]));
        }
    }
    sums
}

struct Bound {
    premise: Term,
    claim: Term,
    is_exact: bool,
    is_lower: bool,
    /// The samples in which it is an equality.
    touched: SampleSet,
}

impl Bound {
    fn find(target: &Column, sum: &Sum, literals: &[Literal], recurred: SampleSet) -> Vec<Bound> {
        let zero = Column { term: Term::int(0), values: vec![Some(0); target.values.len()] };
        let limit =
            sum.iter().fold(zero, |total, (factor, column)| total.combined(*factor, column));
        let excess = target.combined(-1, &limit).values;
        let rows = |test: &dyn Fn(i64) -> bool| {
            SampleSet::of(excess.iter().map(|it| it.is_some_and(test)))
        };
        let mut bounds = Vec::new();
        for sign in [1, -1] {
            let Some(extreme) = excess.iter().flatten().map(|it| it * sign).min() else { break };
            let constants = Some(extreme).filter(|it| it.abs() <= LARGEST_CONSTANT).into_iter();
            for constant in constants.chain((extreme + 1).max(-1)..=1) {
                let (equal, bad) =
                    (rows(&|it| it * sign == constant), rows(&|it| it * sign < constant));
                let telling = if bad.count() == 0 { equal } else { equal & recurred };
                let premise = separate(telling, bad, literals, 1, 1).pop();
                let Some(premise) =
                    premise.filter(|premise| is_spread(sum, premise.rows, constant == extreme))
                else {
                    continue;
                };
                let edge = limit.term.plus(&Term::int(constant * sign));
                let claim = if sign > 0 { edge.le(&target.term) } else { target.term.le(&edge) };
                let is_exact = equal == rows(&|_| true);
                bounds.push(Bound {
                    premise: premise.term,
                    claim,
                    is_exact,
                    is_lower: sign > 0,
                    touched: premise.rows,
                });
            }
        }
        bounds
    }
}

/// A bound with a premise must be tight somewhere that no bound before it is.
fn without_dominated(mut bounds: Vec<Bound>) -> Vec<Bound> {
    bounds
        .sort_by_key(|bound| (!bound.premise.is_true(), std::cmp::Reverse(bound.touched.count())));
    let mut covered = [SampleSet::default(); 2];
    bounds.retain(|bound| {
        let covered = &mut covered[usize::from(bound.is_lower)];
        let is_new = bound.premise.is_true() || (bound.touched - *covered).count() >= SUPPORT;
        if is_new {
            *covered = *covered | bound.touched;
        }
        is_new
    });
    bounds
}

/// Whether the samples that touch a bound show that each of its terms has the right coefficient.
fn is_spread(sum: &Sum, touched: SampleSet, is_unconditional: bool) -> bool {
    let points = touched
        .iter()
        .filter_map(|row| sum.iter().map(|(_, it)| it.values[row].map(i128::from)).collect());
    let mut points: Vec<Vec<i128>> = points.collect::<IndexSet<_>>().into_iter().collect();
    let Some(origin) = points.pop() else { return false };
    points
        .iter_mut()
        .for_each(|point| point.iter_mut().zip(&origin).for_each(|(x, from)| *x -= from));
    for axis in 0..sum.len() {
        let Some(pivot) = points.iter().find(|point| point[axis] != 0).cloned() else {
            return false;
        };
        for point in &mut points {
            let factor = point[axis];
            let eliminated = |(x, p): (&mut i128, &i128)| {
                *x = x.wrapping_mul(pivot[axis]).wrapping_sub(p.wrapping_mul(factor))
            };
            point.iter_mut().zip(&pivot).for_each(eliminated);
        }
    }
    is_unconditional || touched.count() >= 24
}
