//! Runs terms on small finite values, to sift guesses before the solver sees them.
//!
//! It runs the very terms that the solver will see, specialised functions included, which have no
//! FlatCurry. Equal values are one entry of a table, so a comparison takes one step, and a
//! deterministic call is made only once: `reverse [1, 2, 3]` after `reverse [2, 3]` costs one `++`.

use std::hash::BuildHasher;

use absem::{Aspect, Class, Op, Seed, Semantics, Sort, Term};
use flatcurry_parse::with_stack;
use indexmap::{IndexMap, IndexSet};
use normalize::{Assumed, ConsId, FuncId};
use num_traits::ToPrimitive;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

const UNKNOWN: std::ops::Range<i64> = -3..5;
/// A larger value counts as one that took too long.
const LARGEST: i64 = 600;
const STEPS_PER_CALL: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    Bool(bool),
    /// Also a character, and a value of a type variable.
    Int(i64),
    /// An entry of the interpreter's table.
    Data(u32),
}

type Values = SmallVec<[Value; 4]>;

pub(crate) struct Interpreter<'a> {
    pub(crate) semantics: &'a Semantics<'a>,
    /// The constructor and the fields of each data value, with the number of constructors in it.
    table: IndexMap<(ConsId, Values), i64, FxBuildHasher>,
    results: FxHashMap<FuncId, FxHashMap<Values, Option<Value>>>,
    unknowns: fastrand::Rng,
    /// For each function argument, by its position, what it has been applied to.
    stand_ins: FxHashMap<usize, IndexSet<Values, FxBuildHasher>>,
    /// Whether a run must show that the call has a value, rather than only not fail.
    is_strict: bool,
    calls_per_run: u32,
    calls_left: u32,
    /// A measure of the work done.
    pub(crate) steps: usize,
    /// How many runs took too long.
    pub(crate) overruns: usize,
}

struct Frame<'a> {
    args: &'a [Value],
    unknowns: Vec<(Seed, i64)>,
    /// The calls that may choose, each of which has one value however often it is named.
    choices: Vec<(FuncId, Seed, &'a [Term], Option<Value>)>,
    /// The values of the terms that are not small.
    large: FxHashMap<&'a Term, Option<Value>>,
}

impl<'a> Interpreter<'a> {
    /// It makes up what unknown functions give, unless it `is_strict`.
    pub(crate) fn new(semantics: &'a Semantics<'a>, calls_per_run: u32, is_strict: bool) -> Self {
        Interpreter {
            semantics,
            table: IndexMap::default(),
            results: FxHashMap::default(),
            unknowns: fastrand::Rng::with_seed(1),
            stand_ins: FxHashMap::default(),
            is_strict,
            calls_per_run,
            calls_left: 0,
            steps: 0,
            overruns: 0,
        }
    }

    /// One value of the call; `None` if it fails, takes too long or leaves the logic.
    pub(crate) fn call(&mut self, function: FuncId, args: &[Value]) -> Option<Value> {
        self.calls_left = self.calls_per_run;
        self.run(function, args)
    }

    pub(crate) fn evaluate(&mut self, term: &Term, variables: &[Value]) -> Option<Value> {
        self.calls_left = self.calls_per_run;
        let value = self.term(term, &mut Frame::new(variables));
        if self.calls_left == 0 {
            self.overruns += 1;
            return None;
        }
        value
    }

    pub(crate) fn construct(&mut self, id: ConsId, fields: &[Value]) -> Value {
        let weight = 1 + fields.iter().map(|&field| self.weight(field)).sum::<i64>();
        if weight > LARGEST {
            self.calls_left = 0;
        }
        Value::Data(self.table.insert_full((id, Values::from_slice(fields)), weight).0 as u32)
    }

    pub(crate) fn destruct(&self, value: Value) -> Option<(ConsId, &[Value])> {
        let Value::Data(index) = value else { return None };
        self.table.get_index(index as usize).map(|((id, fields), _)| (*id, &**fields))
    }

    /// The number of constructors in it.
    pub(crate) fn weight(&self, value: Value) -> i64 {
        if let Value::Data(index) = value { self.table[index as usize] } else { 0 }
    }

    fn run(&mut self, function: FuncId, args: &[Value]) -> Option<Value> {
        self.steps += STEPS_PER_CALL;
        if let Some(known) = self.results.get(&function).and_then(|results| results.get(args)) {
            return *known;
        }
        self.calls_left = self.calls_left.checked_sub(1)?;
        let result = with_stack(|| self.enter(function, args));
        if self.calls_left > 0 && self.semantics.determinism.of(function) {
            self.results.entry(function).or_default().insert(Values::from_slice(args), result);
        }
        result
    }

    fn enter(&mut self, function: FuncId, args: &[Value]) -> Option<Value> {
        let semantics = self.semantics;
        let Some(summary) = semantics.summary(function) else {
            let number = match Assumed::named(semantics.program[function].name) {
                Some(Assumed::Function(position)) => self.stand_in(position, args),
                _ => self.unknowns.i64(UNKNOWN),
            };
            return self.made_up(number, semantics.program.result_sort(function));
        };
        let frame = &mut Frame::new(args);
        let condition = if self.is_strict { &summary.defined } else { &summary.returns };
        if semantics.class(function) != Class::Total && !self.truth(condition, frame)? {
            return None;
        }
        self.term(&summary.value, frame)
    }

    /// Picks the value of a function argument. The first arguments that it gets are the common ones, and
    /// each pair of those gets both an even and an odd number, lest a predicate seem to be constant.
    fn stand_in(&mut self, position: usize, args: &[Value]) -> i64 {
        let seen = self.stand_ins.entry(position).or_default();
        let rank = seen.insert_full(Values::from_slice(args)).0;
        let mut rng = fastrand::Rng::with_seed(FxBuildHasher.hash_one((position, rank / 2)));
        let [even, odd] = [0, 1].map(|parity| 2 * rng.i64(0..3) + parity);
        if rng.bool() == rank.is_multiple_of(2) { even } else { odd }
    }

    fn term<'f>(&mut self, term: &'f Term, frame: &mut Frame<'f>) -> Option<Value> {
        if term.is_small() {
            return self.compute(term, frame);
        }
        if let Some(known) = frame.large.get(term) {
            return *known;
        }
        let value = with_stack(|| self.compute(term, frame));
        frame.large.insert(term, value);
        value
    }

    fn compute<'f>(&mut self, term: &'f Term, frame: &mut Frame<'f>) -> Option<Value> {
        self.steps += 1;
        let args = term.args();
        Some(match term.op() {
            Op::Bool(value) => Value::Bool(*value),
            Op::Int(value) => Value::Int(value.to_i64()?),
            Op::Char(code) => Value::Int(i64::from(*code)),
            Op::Var(index) => *frame.args.get(*index)?,
            Op::Local(seed) => {
                let number = self.unknown(*seed, frame);
                self.made_up(number, term.sort())?
            }
            Op::Failed | Op::Float(_) | Op::OnFloats(_) | Op::HasResult(_) => return None,
            Op::Not => Value::Bool(!self.truth(&args[0], frame)?),
            Op::And | Op::Or => self.junction(args, *term.op() == Op::Or, frame)?,
            Op::Ite => {
                let side = if self.truth(&args[0], frame)? { 1 } else { 2 };
                self.term(&args[side], frame)?
            }
            Op::Eq => Value::Bool(self.term(&args[0], frame)? == self.term(&args[1], frame)?),
            Op::Le | Op::Add | Op::Sub | Op::Mul | Op::Div | Op::Mod => {
                let (left, right) = (self.term(&args[0], frame)?, self.term(&args[1], frame)?);
                let result = arithmetic(term.op(), left, right);
                // An overflow is no failure: the run counts as one that took too long.
                if result.is_none() && right != Value::Int(0) {
                    self.calls_left = 0;
                }
                result?
            }
            Op::Ord | Op::Chr => self.term(&args[0], frame)?,
            Op::Cons(id) => {
                let fields = self.terms(args, frame)?;
                self.construct(*id, &fields)
            }
            Op::Is(id) => {
                let value = self.term(&args[0], frame)?;
                Value::Bool(self.destruct(value)?.0 == *id)
            }
            Op::Field(id, index) => {
                let value = self.term(&args[0], frame)?;
                self.destruct(value).filter(|(own, _)| own == id)?.1[*index]
            }
            Op::Call(_, Aspect::Safe, _) => Value::Bool(true),
            Op::Call(function, aspect, seed) => {
                let result = self.shared_call(*function, *seed, args, frame);
                match aspect {
                    Aspect::Value | Aspect::Result => result?,
                    _ => Value::Bool(result.is_some()),
                }
            }
            Op::Size => {
                let value = self.term(&args[0], frame)?;
                Value::Int(self.size(value, args[0].sort()))
            }
            Op::Count => {
                let values = self.terms(args, frame)?;
                Value::Int(
                    self.elements(values[0]).iter().filter(|&&it| it == values[1]).count() as i64
                )
            }
            Op::Every(predicate) => {
                let values = self.terms(args, frame)?;
                Value::Bool(self.exception(predicate, values)?.is_none())
            }
            Op::Exception(predicate) => {
                let values = self.terms(args, frame)?;
                self.exception(predicate, values)??
            }
        })
    }

    /// An operand without a value does not matter if another one decides.
    fn junction<'f>(
        &mut self,
        args: &'f [Term],
        deciding: bool,
        at: &mut Frame<'f>,
    ) -> Option<Value> {
        let mut is_known = true;
        for arg in args {
            match self.truth(arg, at) {
                Some(truth) if truth == deciding => return Some(Value::Bool(deciding)),
                Some(_) => {}
                None => is_known = false,
            }
        }
        is_known.then_some(Value::Bool(!deciding))
    }

    fn shared_call<'f>(
        &mut self,
        function: FuncId,
        seed: Seed,
        args: &'f [Term],
        frame: &mut Frame<'f>,
    ) -> Option<Value> {
        let is_same =
            |made: &&(FuncId, Seed, &[Term], _)| (made.0, made.1, made.2) == (function, seed, args);
        if let Some((.., result)) = frame.choices.iter().find(is_same) {
            return *result;
        }
        let result = self.terms(args, frame).and_then(|values| self.run(function, &values));
        if result.is_none() || !self.semantics.determinism.of(function) {
            frame.choices.push((function, seed, args, result));
        }
        result
    }

    fn unknown(&mut self, seed: Seed, frame: &mut Frame) -> i64 {
        let made = frame.unknowns.iter().find(|(made, _)| *made == seed).map(|&(_, value)| value);
        made.unwrap_or_else(|| {
            let value = self.unknowns.i64(UNKNOWN);
            frame.unknowns.push((seed, value));
            value
        })
    }

    /// Some value of `sort`, which `number` picks.
    fn made_up(&mut self, number: i64, sort: Sort) -> Option<Value> {
        let constructors = self.semantics.data.constructors(sort);
        if constructors.is_empty() {
            return Some(if sort == Sort::Bool {
                Value::Bool(number % 2 == 0)
            } else {
                Value::Int(number)
            });
        }
        let has_data = |fields: &Vec<Sort>| fields.iter().any(|it| matches!(it, Sort::Data(_)));
        let (id, sorts) = match number {
            0 => constructors.iter().min_by_key(|(_, fields)| has_data(fields))?,
            _ => &constructors[number.unsigned_abs() as usize % constructors.len()],
        };
        if number == 0 && has_data(sorts) && self.semantics.data.is_recursive(sort) {
            return None;
        }
        let fields =
            sorts.iter().map(|&it| self.made_up(number / 2, it)).collect::<Option<Values>>()?;
        Some(self.construct(*id, &fields))
    }

    fn elements(&self, mut list: Value) -> Vec<Value> {
        let mut elements = Vec::new();
        while let Some((_, &[head, tail])) = self.destruct(list) {
            elements.push(head);
            list = tail;
        }
        elements
    }

    /// The first element of `values[0]` that does not satisfy the predicate.
    fn exception(&mut self, predicate: &Term, mut values: Values) -> Option<Option<Value>> {
        for element in self.elements(values[0]) {
            values[0] = element;
            if !self.truth(predicate, &mut Frame::new(&values))? {
                return Some(Some(element));
            }
        }
        Some(None)
    }

    fn size(&self, value: Value, sort: Sort) -> i64 {
        let Some((id, fields)) = self.destruct(value) else { return 0 };
        let sorts = self.semantics.program.sorts.fields(sort, id).unwrap_or_default();
        let counted = (0..sorts.len()).filter(|&at| self.semantics.data.adds_to_size(sort, id, at));
        i64::from(!fields.is_empty())
            + counted.map(|at| self.size(fields[at], sorts[at])).sum::<i64>()
    }

    fn terms<'f>(&mut self, terms: &'f [Term], frame: &mut Frame<'f>) -> Option<Values> {
        let mut values = Values::new();
        for term in terms {
            values.push(self.term(term, frame)?);
        }
        Some(values)
    }

    fn truth<'f>(&mut self, term: &'f Term, frame: &mut Frame<'f>) -> Option<bool> {
        match self.term(term, frame)? {
            Value::Bool(value) => Some(value),
            _ => None,
        }
    }
}

impl<'a> Frame<'a> {
    fn new(args: &'a [Value]) -> Frame<'a> {
        Frame { args, unknowns: Vec::new(), choices: Vec::new(), large: FxHashMap::default() }
    }
}

fn arithmetic(op: &Op, left: Value, right: Value) -> Option<Value> {
    let (Value::Int(a), Value::Int(b)) = (left, right) else { return None };
    let result = match op {
        Op::Le => return Some(Value::Bool(a <= b)),
        Op::Add => a.checked_add(b),
        Op::Sub => a.checked_sub(b),
        Op::Mul => a.checked_mul(b),
        Op::Div => a.checked_div_euclid(b),
        _ => a.checked_rem_euclid(b),
    };
    result.map(Value::Int)
}
