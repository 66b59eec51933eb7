//! Small random arguments, often ordered or alike, as preconditions tend to want them.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use absem::{Op, Semantics, Sort, Term, Value};
use fastrand::Rng;
use flatcurry_parse::Type;
use indexmap::IndexSet;
use normalize::ConsId;
use num_traits::ToPrimitive;

use super::observe::Subject;

const LARGEST: usize = 5;
const DEEPEST: usize = 12;
/// How many functions are searched for literals.
const SEARCHED: usize = 12;

pub(super) struct Generator<'a> {
    semantics: &'a Semantics<'a>,
    rng: Rng,
    literals: Vec<i64>,
    /// If set, integers ascend from it, so that lists and trees come out ordered.
    ascending: Option<i64>,
    smallest: i64,
    /// If set, the integers within data lie in it, as the characters of a numeral do.
    band: Option<RangeInclusive<i64>>,
}

impl<'a> Generator<'a> {
    pub(super) fn new(semantics: &'a Semantics<'a>, subject: &Subject) -> Generator<'a> {
        let literals = compared_literals(semantics, subject);
        Generator {
            semantics,
            rng: Rng::with_seed(1),
            literals,
            ascending: None,
            smallest: 0,
            band: None,
        }
    }

    pub(super) fn row(&mut self, subject: &Subject) -> Option<Vec<Value>> {
        let types: Vec<&Type> =
            subject.parameters.iter().chain(subject.ghosts.iter().map(|it| &it.ty)).collect();
        let is_ordered = self.rng.bool();
        self.smallest = [0, 0, 1, -2, -3, -4][self.rng.usize(..6)];
        let band = self.rng.choice(self.literals.windows(2)).filter(|_| self.rng.u8(..3) == 0);
        let band = band.map(|ends| ends[0]..=ends[1]);
        let mut row: Vec<Value> = Vec::new();
        for (index, ty) in types.iter().enumerate() {
            let twin = types[..index]
                .iter()
                .position(|other| other == ty)
                .filter(|_| self.rng.u8(..6) == 0);
            let is_data = matches!(self.semantics.sorts.of(ty), Sort::Data(_));
            self.ascending = (is_ordered && is_data).then(|| self.rng.i64(self.smallest..=2));
            self.band = band.clone().filter(|_| is_data);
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
        if let Some(band) = self.band.clone() {
            return self.rng.i64(band);
        }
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

/// In ascending order, the numbers beyond the usual ones with which the subject, its features or
/// their callees compare something.
fn compared_literals(semantics: &Semantics, subject: &Subject) -> Vec<i64> {
    let features = subject.features.iter().map(|feature| match feature.term.op() {
        Op::Every(predicate) => predicate,
        _ => &feature.term,
    });
    let mut terms: Vec<&Term> = features.collect();
    let called = terms.iter().flat_map(|it| it.subterms()).filter_map(|it| semantics.call_in(it));
    let mut functions: IndexSet<_> =
        [subject.function].into_iter().chain(called.map(|call| call.function)).collect();
    for next in 0..SEARCHED {
        let Some(&function) = functions.get_index(next) else { break };
        functions.extend(semantics.graph.callees(function));
        terms.extend(semantics.summary(function).map(|summary| &summary.value));
    }
    let tests = terms.into_iter().flat_map(Term::subterms);
    let compared = tests.filter(|it| matches!(it.op(), Op::Le | Op::Eq)).flat_map(Term::args);
    let literals = compared.filter_map(|term| term.as_int()?.to_i32()).map(i64::from);
    Vec::from_iter(literals.filter(|literal| literal.abs() > 4).collect::<BTreeSet<_>>())
}
