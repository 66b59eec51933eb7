//! Symbolic evaluation of total functions, as far as their arguments are known data.
//!
//! ```text
//! length (x : y : zs)                  reduces to   length zs + 2
//! length (if c then [] else x : xs)    reduces to   if c then 0 else length xs + 1
//! ```

use flatcurry_parse::with_stack;
use normalize::Sort;
use rustc_hash::FxHashMap;

use crate::builtin::definition;
use crate::call::Class;
use crate::logic::{Aspect, Op, Term};
use crate::semantics::Semantics;

/// How many rules are applied for one query.
const STEPS: usize = 600;
/// How far conditionals are searched for known data.
const OUTCOMES: usize = 32;

pub(crate) struct Reducer<'a> {
    semantics: &'a Semantics<'a>,
    done: FxHashMap<Term, Term>,
    steps_left: usize,
}

impl<'a> Reducer<'a> {
    pub(crate) fn new(semantics: &'a Semantics<'a>) -> Reducer<'a> {
        Reducer { semantics, done: FxHashMap::default(), steps_left: STEPS }
    }

    /// An equal term. It is the same term, unless it is a call that a rule could be applied to.
    pub(crate) fn reduce(&mut self, call: &Term) -> Term {
        let is_data = |arg: &Term| matches!(arg.op(), Op::Cons(_) | Op::Call(..) | Op::Ite);
        if !call.args().iter().any(is_data) {
            return call.clone();
        }
        let args = call.args().iter().map(|arg| self.simplify(arg)).collect();
        self.apply_rule(&call.rebuilt(args)).unwrap_or(call.clone())
    }

    /// For each argument whose type has one constant: the test for that, and what `call` then equals.
    pub(crate) fn base_cases(&mut self, call: &Term) -> Vec<(Term, Term)> {
        let data = &self.semantics.data;
        let base_case = |(position, arg): (usize, &Term)| {
            let mut constants =
                data.constructors(arg.sort()).iter().filter(|(_, it)| it.is_empty());
            let (Some(&(only, _)), None) = (constants.next(), constants.next()) else {
                return None;
            };
            let at_base = with_argument(call, position, &data.construct(arg.sort(), only, &[]));
            Some((data.destruct(only, arg).0, self.apply_rule(&at_base)?))
        };
        call.args().iter().enumerate().filter_map(base_case).collect()
    }

    fn simplify(&mut self, term: &Term) -> Term {
        // The terms for a heap node must stay as they are, for that is all that identifies it.
        let is_node = matches!(term.op(), Op::Call(_, aspect, _) if *aspect != Aspect::Value);
        if term.args().is_empty() || is_node {
            return term.clone();
        }
        if let Some(done) = self.done.get(term) {
            return done.clone();
        }
        let args = term.args().iter().map(|arg| with_stack(|| self.simplify(arg))).collect();
        let rebuilt = term.rebuilt(args);
        let result = self.apply_rule(&rebuilt).unwrap_or(rebuilt);
        self.done.insert(term.clone(), result.clone());
        result
    }

    fn apply_rule(&mut self, term: &Term) -> Option<Term> {
        let call = self.semantics.call_in(term);
        let is_total = match &call {
            Some(call) => call.class == Class::Total && call.result() == *term,
            None => term.is_application(),
        };
        if !is_total || self.steps_left == 0 {
            return None;
        }
        let next = match &call {
            Some(call) if self.semantics.is_decided(call) => {
                call.activation().apply(&self.semantics.summary(call.function)?.value)
            }
            None if matches!(term.args()[0].op(), Op::Cons(_)) => {
                definition(&self.semantics.data, term)?
            }
            _ => self.split(term)?,
        };
        self.steps_left -= 1;
        Some(self.simplify(&next))
    }

    /// `f (if c then a else b)` as `if c then f a else f b`, if that lets a rule apply somewhere.
    fn split(&self, term: &Term) -> Option<Term> {
        let is_choice = |&at: &usize| {
            *term.args()[at].op() == Op::Ite && matches!(term.args()[at].sort(), Sort::Data(_))
        };
        let with = |position, arg| with_argument(term, position, arg);
        let helps = |&position: &usize| {
            constructor_in(&term.args()[position]).is_some_and(|data| {
                let call = self.semantics.call_in(&with(position, data));
                call.map_or(position == 0, |call| self.semantics.is_decided(&call))
            })
        };
        let position = (0..term.args().len()).filter(is_choice).find(helps)?;
        let [test, yes, no] = term.args()[position].args() else { return None };
        Some(test.ite(&with(position, yes), &with(position, no)))
    }
}

fn with_argument(term: &Term, position: usize, arg: &Term) -> Term {
    let mut args = term.args().to_vec();
    args[position] = arg.clone();
    term.rebuilt(args)
}

/// A constructor term among the outcomes of nested conditionals.
fn constructor_in(term: &Term) -> Option<&Term> {
    let mut pending = vec![term];
    let outcomes = std::iter::from_fn(|| {
        let next = pending.pop()?;
        if *next.op() == Op::Ite {
            pending.extend(&next.args()[1..]);
        }
        Some(next)
    });
    outcomes.take(OUTCOMES).find(|outcome| matches!(outcome.op(), Op::Cons(_)))
}
