//! What a function makes of random arguments.

use absem::{Semantics, Term};

use super::observe::Subject;
use crate::generator::{Generator, compared_literals};
use crate::interpret::{Interpreter, Value};
use crate::sample_set::SampleSet;

/// A run that makes more calls than this is taken not to return.
const CALLS_PER_RUN: u32 = 250;
const FEW: usize = 40;

/// Each row has values for the parameters, the result and the ghosts.
pub(super) struct Samples<'a> {
    interpreter: Interpreter<'a>,
    rows: Vec<Vec<Value>>,
    pub(super) returned: SampleSet,
    /// The rows that are no base case. What holds only of the others, one unfolding tells.
    pub(super) recurred: SampleSet,
    /// The condition of those rows.
    pub(super) recursion: Term,
}

/// An integer term with its value in each sample.
#[derive(Clone)]
pub(super) struct Column {
    pub(super) term: Term,
    pub(super) values: Vec<Option<i64>>,
}

#[derive(Clone, Copy)]
pub(super) enum Draw {
    Returning,
    /// Like `Returning`, but only enough for a first impression.
    Few,
    /// Also the rows in which the function does not return, or, if `is_strict`, may have no value.
    All {
        is_strict: bool,
    },
}

impl<'a> Samples<'a> {
    pub(super) fn draw(semantics: &'a Semantics<'a>, subject: &Subject, draw: Draw) -> Samples<'a> {
        let keep_failures = matches!(draw, Draw::All { .. });
        let mut interpreter = Interpreter::new(
            semantics,
            CALLS_PER_RUN,
            matches!(draw, Draw::All { is_strict: true }),
        );
        let features = subject.features.iter().map(|feature| feature.term.clone());
        let topics: Vec<Term> =
            [semantics.own_call(subject.function).result()].into_iter().chain(features).collect();
        let mut generator = Generator::new(compared_literals(semantics, &topics));
        let (sorts, arity) = (subject.sampled_sorts(), semantics.program[subject.function].arity());
        let (mut rows, mut returned, mut kinds) = (Vec::new(), SampleSet::default(), Vec::new());
        let wanted = if matches!(draw, Draw::Few) { FEW } else { SampleSet::CAPACITY };
        for attempt in 0..5 * wanted {
            if rows.len() == wanted || (attempt == 96 && returned.count() == 0) {
                break;
            }
            let Some(mut row) = generator.row(&mut interpreter, &sorts) else { continue };
            let result = interpreter.call(subject.function, &row[..arity]);
            // A rare kind of result, such as a hit or a `True`, needs its share of the rows.
            let kind = match result {
                Some(Value::Bool(value)) => Some(usize::from(value)),
                Some(value) => interpreter.destruct(value).map(|(id, _)| id.index()),
                None => None,
            };
            let alike = kinds.iter().filter(|&&other| Some(other) == kind).count();
            if alike > wanted * 2 / 3 && attempt < 4 * wanted {
                continue;
            }
            kinds.extend(kind);
            if result.is_some() {
                returned.insert(rows.len());
            }
            if let Some(result) = result.or(keep_failures.then_some(Value::Int(0))) {
                row.insert(arity, result);
                rows.push(row);
            }
        }
        let sites = semantics.recursive_calls(subject.function);
        let recursion = Term::any(sites.map(|site| site.needed.clone()));
        let mut samples = Samples {
            interpreter,
            rows,
            returned,
            recurred: returned,
            recursion: recursion.clone(),
        };
        samples.recurred = returned - samples.truth(&recursion).1;
        samples
    }

    pub(super) fn all(&self) -> SampleSet {
        SampleSet::of(self.rows.iter().map(|_| true))
    }

    /// The rows in which `test` is true, and those in which it is false.
    pub(super) fn truth(&mut self, test: &Term) -> (SampleSet, SampleSet) {
        let column = self.column(test);
        let rows =
            |wanted| SampleSet::of(column.iter().map(|value| *value == Some(Value::Bool(wanted))));
        (rows(true), rows(false))
    }

    pub(super) fn numbers(&mut self, term: &Term) -> Column {
        let number = |value| match value {
            Some(Value::Int(number)) if number.abs() < 1 << 40 => Some(number),
            _ => None,
        };
        Column { term: term.clone(), values: self.column(term).into_iter().map(number).collect() }
    }

    /// The values of `term` in the first few rows.
    pub(super) fn glimpse(&mut self, term: &Term, rows: usize) -> Vec<Option<Value>> {
        self.rows.iter().take(rows).map(|row| self.interpreter.evaluate(term, row)).collect()
    }

    fn column(&mut self, term: &Term) -> Vec<Option<Value>> {
        self.glimpse(term, SampleSet::CAPACITY)
    }
}

impl Column {
    pub(super) fn varies(&self) -> bool {
        let mut values = self.values.iter().flatten();
        values.next().is_some_and(|first| values.any(|value| value != first))
    }

    /// `self + factor * other`
    pub(super) fn combined(&self, factor: i64, other: &Column) -> Column {
        let term = match factor {
            -1 => self.term.minus(&other.term),
            _ => self.term.plus(&Term::int(factor).times(&other.term)),
        };
        let values = self.values.iter().zip(&other.values).map(|(&a, &b)| Some(a? + factor * b?));
        Column { term, values: values.collect() }
    }
}
