//! Fits a number in the result to a polynomial of the arguments, as in `2 * r == 2 * acc + i * i + i`.

use absem::Term;
use num_integer::gcd;

use super::samples::Column;
use crate::sample_set::SampleSet;

const VARIABLES: usize = 4;
const LARGEST_COEFFICIENT: i128 = 10_000;
/// So many samples beyond the number of coefficients must agree.
const SPARE_ROWS: usize = 12;

/// The monomials of degree up to 1, or up to 2.
pub(super) fn monomials(inputs: &[Column], has_products: bool, rows: usize) -> Vec<Column> {
    let inputs = &inputs[..inputs.len().min(VARIABLES)];
    let mut all = vec![Column { term: Term::int(1), values: vec![Some(1); rows] }];
    all.extend(inputs.iter().cloned());
    if !has_products {
        return all;
    }
    for (index, a) in inputs.iter().enumerate() {
        for b in &inputs[..=index] {
            let values = a.values.iter().zip(&b.values).map(|(&a, &b)| a?.checked_mul(b?));
            all.push(Column { term: b.term.times(&a.term), values: values.collect() });
        }
    }
    all
}

/// An equation with integer coefficients that holds in all of `rows`.
pub(super) fn interpolate(target: &Column, monomials: &[Column], rows: SampleSet) -> Option<Term> {
    let row = |at: usize| {
        monomials.iter().chain([target]).map(|it| it.values[at].map(i128::from)).collect()
    };
    let mut matrix: Vec<Vec<i128>> = rows.iter().filter_map(row).collect();
    let width = monomials.len();
    if matrix.len() < width + SPARE_ROWS {
        return None;
    }
    let mut pivots: Vec<usize> = Vec::new();
    for column in 0..width {
        let Some(found) = (pivots.len()..matrix.len()).find(|&at| matrix[at][column] != 0) else {
            continue;
        };
        matrix.swap(pivots.len(), found);
        let pivot = matrix[pivots.len()].clone();
        for (_, row) in matrix.iter_mut().enumerate().filter(|(at, _)| *at != pivots.len()) {
            eliminate(row, &pivot, column)?;
        }
        pivots.push(column);
    }
    if matrix[pivots.len()..].iter().any(|row| row[width] != 0) {
        return None;
    }
    let solved = || pivots.iter().zip(&matrix).filter(|(_, row)| row[width] != 0);
    let scale = solved().try_fold(1, |scale: i128, (&at, row)| {
        (scale / gcd(scale, row[at])).checked_mul(row[at].abs())
    })?;
    let mut sum = Term::int(0);
    for (&at, row) in solved() {
        let coefficient =
            row[width].checked_mul(scale / row[at]).filter(|it| it.abs() <= LARGEST_COEFFICIENT)?;
        sum = sum.plus(&Term::int(coefficient).times(&monomials[at].term));
    }
    Some(Term::int(scale).times(&target.term).equals(&sum))
}

/// Clears `row[column]`, in integers.
fn eliminate(row: &mut [i128], pivot: &[i128], column: usize) -> Option<()> {
    let factor = row[column];
    for (entry, &above) in row.iter_mut().zip(pivot) {
        *entry = entry.checked_mul(pivot[column])?.checked_sub(above.checked_mul(factor)?)?;
    }
    let divisor = row.iter().fold(0, |divisor, &entry| gcd(divisor, entry)).max(1);
    row.iter_mut().for_each(|entry| *entry /= divisor);
    Some(())
}
