//! Runs terms on small finite values, to sift conjectures before the solver sees them.
//!
//! Nothing rests on its answers: a wrong one costs a proof, never soundness.

use std::sync::Arc;

use flatcurry_parse::with_stack;
use normalize::{ConsId, FuncId};
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

use crate::logic::{Aspect, Op, Seed, Sort, Term};
use crate::semantics::Semantics;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Bool(bool),
    Int(i64),
    Cons(ConsId, Arc<[Value]>),
}

pub struct Interpreter<'a> {
    semantics: &'a Semantics<'a>,
    unknowns: fastrand::Rng,
    /// Whether a run must show that the call has a value, rather than only not fail.
    is_strict: bool,
    calls_per_run: u32,
    calls_left: u32,
}

struct Frame<'a> {
    args: &'a [Value],
    unknowns: Vec<(Seed, i64)>,
    calls: Vec<(FuncId, Seed, &'a [Term], Option<Value>)>,
    /// Only deep terms are remembered: they alone can be shared often enough to matter.
    deep: FxHashMap<&'a Term, Option<Value>>,
}

const REMEMBERED_DEPTH: u32 = 7;
const UNKNOWN: std::ops::Range<i64> = -3..5;

impl<'a> Interpreter<'a> {
    /// It makes up what unknown functions give, unless it `is_strict`.
    pub fn new(
        semantics: &'a Semantics<'a>,
        calls_per_run: u32,
        is_strict: bool,
    ) -> Interpreter<'a> {
        let unknowns = fastrand::Rng::with_seed(1);
        Interpreter { semantics, unknowns, is_strict, calls_per_run, calls_left: 0 }
    }

    /// One value of the call; `None` if it fails, takes too long or leaves the logic.
    pub fn call(&mut self, function: FuncId, args: &[Value]) -> Option<Value> {
        self.calls_left = self.calls_per_run;
        self.run(function, args)
    }

    pub fn evaluate(&mut self, term: &Term, variables: &[Value]) -> Option<Value> {
        self.calls_left = self.calls_per_run;
        self.term(term, &mut Frame::new(variables))
    }

    fn run(&mut self, function: FuncId, args: &[Value]) -> Option<Value> {
        self.calls_left = self.calls_left.checked_sub(1)?;
        let Some(summary) = self.semantics.summary(function) else {
            let value = Value::Int(self.unknowns.i64(UNKNOWN));
            return self.as_sort(value, self.semantics.result_sort(function));
        };
        let condition = if self.is_strict { &summary.defined } else { &summary.returns };
        let frame = &mut Frame::new(args);
        with_stack(|| match self.truth(condition, frame)? {
            true => self.term(&summary.value, frame),
            false => None,
        })
    }

    fn term<'f>(&mut self, term: &'f Term, frame: &mut Frame<'f>) -> Option<Value> {
        if term.depth() < REMEMBERED_DEPTH {
            return self.compute(term, frame);
        }
        if let Some(known) = frame.deep.get(term) {
            return known.clone();
        }
        let value = with_stack(|| self.compute(term, frame));
        frame.deep.insert(term, value.clone());
        value
    }

    fn compute<'f>(&mut self, term: &'f Term, frame: &mut Frame<'f>) -> Option<Value> {
        let args = term.args();
        Some(match term.op() {
            Op::Bool(value) => Value::Bool(*value),
            Op::Int(value) => Value::Int(value.to_i64()?),
            Op::Var(index) => frame.args.get(*index)?.clone(),
            Op::Local(seed) => {
                let value = Value::Int(self.unknown(*seed, frame));
                self.as_sort(value, term.sort())?
            }
            Op::Failed | Op::Float(_) => return None,
            Op::Not => Value::Bool(!self.truth(&args[0], frame)?),
            Op::And | Op::Or => {
                let deciding = *term.op() == Op::Or;
                for arg in args {
                    if self.truth(arg, frame)? == deciding {
                        return Some(Value::Bool(deciding));
                    }
                }
                Value::Bool(!deciding)
            }
            Op::Ite => {
                let side = if self.truth(&args[0], frame)? { 1 } else { 2 };
                self.term(&args[side], frame)?
            }
            Op::Eq => Value::Bool(self.term(&args[0], frame)? == self.term(&args[1], frame)?),
            Op::Le | Op::Add | Op::Sub | Op::Mul | Op::Div | Op::Mod => {
                arithmetic(term.op(), self.term(&args[0], frame)?, self.term(&args[1], frame)?)?
            }
            Op::Cons(id) => Value::Cons(*id, self.terms(args, frame)?.into()),
            Op::Is(id) => Value::Bool(
                matches!(self.term(&args[0], frame)?, Value::Cons(own, _) if own == *id),
            ),
            Op::Field(id, index) => match self.term(&args[0], frame)? {
                Value::Cons(own, fields) if own == *id => fields[*index].clone(),
                _ => return None,
            },
            Op::Box | Op::Unbox => {
                let value = self.term(&args[0], frame)?;
                self.as_sort(value, term.sort())?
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
                Value::Int(self.size(&value))
            }
            Op::Every(predicate) => {
                let values = self.terms(args, frame)?;
                Value::Bool(self.every(predicate, values)?)
            }
        })
    }

    fn shared_call<'f>(
        &mut self,
        function: FuncId,
        seed: Seed,
        args: &'f [Term],
        frame: &mut Frame<'f>,
    ) -> Option<Value> {
        let made =
            frame.calls.iter().find(|made| (made.0, made.1, made.2) == (function, seed, args));
        if let Some((.., result)) = made {
            return result.clone();
        }
        let result = self.terms(args, frame).and_then(|values| self.run(function, &values));
        frame.calls.push((function, seed, args, result.clone()));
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

    /// Reads an integer that was made up as a value of `sort`.
    fn as_sort(&self, value: Value, sort: Sort) -> Option<Value> {
        let (Value::Int(number), Sort::Bool | Sort::Data(_)) = (&value, sort) else {
            return Some(value);
        };
        let Sort::Data(id) = sort else { return Some(Value::Bool(number % 2 == 0)) };
        let constructors = &self.semantics.program[id].constructors;
        let constructor = constructors[number.unsigned_abs() as usize % constructors.len()];
        let field = |sort| match sort {
            Sort::Data(_) if *number == 0 => None,
            _ => self.as_sort(Value::Int(number / 2), sort),
        };
        let fields = self.semantics.sorts.fields(constructor).map(field);
        Some(Value::Cons(constructor, fields.collect::<Option<_>>()?))
    }

    fn every(&mut self, predicate: &Term, mut values: Vec<Value>) -> Option<bool> {
        let mut list = values[0].clone();
        while let Value::Cons(_, fields) = list {
            let [head, tail] = &*fields else { break };
            values[0] = head.clone();
            if !self.truth(predicate, &mut Frame::new(&values))? {
                return Some(false);
            }
            list = tail.clone();
        }
        Some(true)
    }

    fn size(&self, value: &Value) -> i64 {
        let Value::Cons(id, fields) = value else { return 0 };
        let sorted = fields.iter().zip(self.semantics.sorts.fields(*id));
        let data = sorted.filter(|(_, sort)| matches!(sort, Sort::Data(_)));
        i64::from(!fields.is_empty()) + data.map(|(field, _)| self.size(field)).sum::<i64>()
    }

    fn terms<'f>(&mut self, terms: &'f [Term], frame: &mut Frame<'f>) -> Option<Vec<Value>> {
        terms.iter().map(|term| self.term(term, frame)).collect()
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
        Frame { args, unknowns: Vec::new(), calls: Vec::new(), deep: FxHashMap::default() }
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
