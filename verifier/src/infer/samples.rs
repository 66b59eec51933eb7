//! Small random arguments, and what a function makes of them.

use absem::{Interpreter, Op, Semantics, Sort, Term, Value};
use fastrand::Rng;
use flatcurry_parse::Type;
use normalize::ConsId;
use num_traits::ToPrimitive;

use super::observe::Subject;
use super::rows::Rows;

/// A run that makes more calls than this is taken not to return.
const CALLS_PER_RUN: u32 = 250;
const FEW: usize = 40;
const LARGEST: usize = 5;
const DEEPEST: usize = 12;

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

struct Generator<'a> {
    semantics: &'a Semantics<'a>,
    rng: Rng,
    literals: Vec<i64>,
    /// If set, integers ascend from it, so that lists and trees come out ordered.
    ascending: Option<i64>,
    smallest: i64,
}

impl<'a> Generator<'a> {
    fn new(semantics: &'a Semantics<'a>, subject: &Subject) -> Generator<'a> {
        let body =
            semantics.summary(subject.function).into_iter().flat_map(|it| it.value.subterms());
        let compared =
            body.filter(|term| matches!(term.op(), Op::Le | Op::Eq)).flat_map(Term::args);
        let literals = compared.filter_map(|term| term.as_int()?.to_i32()).map(i64::from);
        let literals = literals.filter(|literal| literal.abs() > 4).collect();
        Generator { semantics, rng: Rng::with_seed(1), literals, ascending: None, smallest: 0 }
    }

    fn row(&mut self, subject: &Subject) -> Option<Vec<Value>> {
        let types: Vec<&Type> =
            subject.parameters.iter().chain(subject.ghosts.iter().map(|it| &it.ty)).collect();
        let is_ordered = self.rng.bool();
        self.smallest = if self.rng.u8(..3) == 0 { 0 } else { -3 };
        let mut row: Vec<Value> = Vec::new();
        for (index, ty) in types.iter().enumerate() {
            let twin = types[..index]
                .iter()
                .position(|other| other == ty)
                .filter(|_| self.rng.u8(..6) == 0);
            let is_data = matches!(self.semantics.sorts.of(ty), Sort::Data(_));
            self.ascending = (is_ordered && is_data).then(|| self.rng.i64(self.smallest..=2));
            let size = self.rng.usize(..=LARGEST).min(self.rng.usize(1..=LARGEST + 1));
            row.push(twin.map_or_else(|| self.value(ty, size, 0), |twin| Some(row[twin].clone()))?);
        }
        Some(row)
    }

    fn value(&mut self, ty: &Type, size: usize, depth: usize) -> Option<Value> {
        let sort = self.semantics.sorts.of(ty);
        let id = match sort {
            Sort::Bool => return Some(Value::Bool(self.rng.bool())),
            Sort::Int => return Some(Value::Int(self.integer())),
            Sort::Data(id) if depth < DEEPEST => id,
            Sort::Data(_) => return None,
        };
        let semantics = self.semantics;
        let children =
            |it: ConsId| semantics.sorts.fields(it).filter(|&field| field == sort).count();
        let all = &semantics.program[id].constructors;
        let suitable: Vec<ConsId> =
            all.iter().copied().filter(|&it| (children(it) > 0) == (size > 0)).collect();
        let constructor = *self.rng.choice(if suitable.is_empty() { all } else { &suitable })?;
        let (mut left, mut waiting) = (size.saturating_sub(1), children(constructor));
        let mut fields = Vec::new();
        for field in semantics.sorts.field_types(constructor, ty) {
            let mut share =
                self.rng.usize(..=if children(constructor) > 0 { size.min(2) } else { size });
            if waiting > 0 && semantics.sorts.of(&field) == sort && field == *ty {
                waiting -= 1;
                share = if waiting == 0 { left } else { self.rng.usize(..=left) };
                left -= share;
            }
            fields.push(self.value(&field, share, depth + 1)?);
        }
        Some(Value::Cons(constructor, fields.into()))
    }

    fn integer(&mut self) -> i64 {
        if let Some(last) = self.ascending {
            self.ascending = Some(last + [0, 1, 1, 1, 1, 2, 2, 3][self.rng.usize(..8)]);
            return last;
        }
        match self.rng.choice(&self.literals) {
            Some(literal) if self.rng.u8(..4) == 0 => literal + [-1, 0, 0, 1][self.rng.usize(..4)],
            _ => self.rng.i64(self.smallest..=6),
        }
    }
}
