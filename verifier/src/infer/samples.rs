//! What a function makes of random arguments.

use absem::{Interpreter, Semantics, Term, Value};

use super::generator::Generator;
use super::observe::Subject;
use super::rows::Rows;

/// A run that makes more calls than this is taken not to return.
const CALLS_PER_RUN: u32 = 250;
const FEW: usize = 40;

/// Each row has values for the parameters, the result and the ghosts.
pub(super) struct Samples<'a> {
    interpreter: Interpreter<'a>,
    rows: Vec<Vec<Value>>,
    pub(super) returned: Rows,
    /// The rows that are no base case. What holds only of the others, one unfolding tells.
    pub(super) recurred: Rows,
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
        let mut generator = Generator::new(semantics, subject);
        let (mut rows, mut returned, mut kinds) = (Vec::new(), Rows::default(), Vec::new());
        let wanted = if matches!(draw, Draw::Few) { FEW } else { Rows::CAPACITY };
        for attempt in 0..5 * wanted {
            if rows.len() == wanted || (attempt == 96 && returned.count() == 0) {
                break;
            }
            let Some(mut row) = generator.row(subject) else { continue };
            let result = interpreter.call(subject.function, &row[..subject.parameters.len()]);
            // A rare kind of result, such as a hit or a `True`, needs its share of the rows.
            let kind = match &result {
                Some(Value::Cons(constructor, _)) => Some(constructor.index()),
                Some(Value::Bool(value)) => Some(usize::from(*value)),
                _ => None,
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
                row.insert(subject.parameters.len(), result);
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

    pub(super) fn all(&self) -> Rows {
        Rows::of(self.rows.iter().map(|_| true))
    }

    /// The rows in which `test` is true, and those in which it is false.
    pub(super) fn truth(&mut self, test: &Term) -> (Rows, Rows) {
        let column = self.column(test);
        let rows =
            |wanted| Rows::of(column.iter().map(|value| *value == Some(Value::Bool(wanted))));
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
        self.glimpse(term, Rows::CAPACITY)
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
