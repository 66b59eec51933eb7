//! Small random arguments, often ordered or alike, as preconditions tend to want them.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use absem::{Op, Semantics, Sort, Term};
use fastrand::Rng;
use indexmap::IndexSet;
use normalize::{ConsId, FuncId};
use num_traits::ToPrimitive;

use crate::interpret::{Interpreter, Value};

const DEEPEST: usize = 12;
/// How many functions are searched for literals.
const SEARCHED: usize = 12;

pub(crate) struct Generator {
    rng: Rng,
    literals: Vec<i64>,
    /// How many recursive constructors a value has at most.
    pub(crate) largest: usize,
    /// The usual integers go up to this.
    pub(crate) greatest: i64,
    /// If set, integers ascend from it, so that lists and trees come out ordered.
    ascending: Option<i64>,
    smallest: i64,
    /// If set, the integers within data lie in it, as the characters of a numeral do.
    band: Option<RangeInclusive<i64>>,
}

impl Generator {
    pub(crate) fn new(literals: Vec<i64>) -> Generator {
        let (rng, ascending, band) = (Rng::with_seed(1), None, None);
        Generator { rng, literals, largest: 5, greatest: 6, ascending, smallest: 0, band }
    }

    /// A value for each of `sorts`.
    pub(crate) fn row(&mut self, values: &mut Interpreter, sorts: &[Sort]) -> Option<Vec<Value>> {
        let is_ordered = self.rng.bool();
        self.smallest = [0, 0, 1, -2, -3, -4][self.rng.usize(..6)].max(-self.greatest / 2 - 1);
        let has_band = self.rng.u8(..3) == 0;
        let band = if has_band { self.rng.choice(self.literals.windows(2)) } else { None };
        let band = band.map(|ends| ends[0]..=ends[1]);
        let mut row: Vec<Value> = Vec::new();
        for (index, &sort) in sorts.iter().enumerate() {
            let twin = sorts[..index].iter().position(|&other| other == sort);
            if let Some(twin) = twin
                && self.rng.u8(..6) == 0
            {
                row.push(row[twin]);
                continue;
            }
            let is_data = matches!(sort, Sort::Data(_));
            self.ascending = (is_ordered && is_data).then(|| self.rng.i64(self.smallest..=2));
            self.band = if is_data { band.clone() } else { None };
            let size = self.rng.usize(..=self.largest).min(self.rng.usize(1..=self.largest + 1));
            row.push(self.value(values, sort, size, 0)?);
        }
        Some(row)
    }

    fn value(
        &mut self,
        values: &mut Interpreter,
        sort: Sort,
        size: usize,
        depth: usize,
    ) -> Option<Value> {
        match sort {
            Sort::Bool => return Some(Value::Bool(self.rng.bool())),
            Sort::Char => return Some(Value::Int(self.integer().abs())),
            Sort::Data(_) if depth >= DEEPEST => return None,
            Sort::Data(_) => {}
            _ => return Some(Value::Int(self.integer())),
        }
        let data = &values.semantics.data;
        let is_child = |field: Sort| data.are_mutually_recursive(sort, field);
        let children = |fields: &[Sort]| fields.iter().filter(|&&it| is_child(it)).count();
        let all: Vec<&(ConsId, Vec<Sort>)> = data.constructors(sort).iter().collect();
        let mut suitable = all.clone();
        suitable.retain(|(_, fields)| (children(fields) > 0) == (size > 0));
        let (id, sorts) = *self.rng.choice(if suitable.is_empty() { &all } else { &suitable })?;
        let (mut left, mut waiting) = (size.saturating_sub(1), children(sorts));
        let mut fields = Vec::new();
        for &field in sorts {
            let mut share = self.rng.usize(..=if children(sorts) > 0 { 2 } else { size.max(1) });
            if is_child(field) {
                waiting -= 1;
                share = if waiting == 0 { left } else { self.rng.usize(..=left) };
                left -= share;
            }
            fields.push(self.value(values, field, share, depth + 1)?);
        }
        Some(values.construct(*id, &fields))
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
            _ => self.rng.i64(self.smallest..=self.greatest),
        }
    }
}

/// In ascending order, the numbers beyond the usual ones that `terms`, or the functions that they
/// call, compare something with.
pub(crate) fn compared_literals(semantics: &Semantics, terms: &[Term]) -> Vec<i64> {
    let mut terms: Vec<&Term> = terms.iter().flat_map(Term::subterms).collect();
    let predicates: Vec<&Term> = terms.iter().filter_map(|&term| predicate_of(term)).collect();
    terms.extend(predicates.into_iter().flat_map(Term::subterms));
    let mut functions: IndexSet<FuncId> = terms.iter().filter_map(|it| callee_of(it)).collect();
    for next in 0..SEARCHED {
        let Some(&function) = functions.get_index(next) else { break };
        functions.extend(semantics.graph.callees(function));
        terms.extend(semantics.summary(function).into_iter().flat_map(|it| it.value.subterms()));
    }
    let literal = |term: &Term| match term.op() {
        Op::Char(code) => Some(i64::from(*code)),
        _ => term.as_int()?.to_i32().map(i64::from),
    };
    let has_literals = |term: &&Term| match term.op() {
        Op::Le | Op::Eq => true,
        _ => term.is_application() && term.args().iter().any(|it| it.sort() == Sort::Char),
    };
    let literals = terms.into_iter().filter(has_literals).flat_map(Term::args).filter_map(literal);
    Vec::from_iter(literals.filter(|literal| literal.abs() > 4).collect::<BTreeSet<_>>())
}

pub(crate) fn callee_of(term: &Term) -> Option<FuncId> {
    if let Op::Call(function, ..) = term.op() { Some(*function) } else { None }
}

fn predicate_of(term: &Term) -> Option<&Term> {
    if let Op::Every(predicate) = term.op() { Some(predicate) } else { None }
}
