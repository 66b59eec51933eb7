//! The axioms about the calls in a formula, nearest first, so that a query needs no quantifier.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::IndexSet;
use normalize::FuncId;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::call::{Call, Class};
use crate::logic::{Aspect, Op, Seed, Sort, Term};
use crate::semantics::Semantics;

/// One level of recursion costs as much as this many unfoldings that known data or the absence of
/// recursion brings to an end.
const LEVEL: u32 = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// About a run with checks: the contracts of a forced call have held.
    Checked,
    /// About the functions themselves, as is needed to reason about a call that is never made.
    Unchecked,
}

pub struct Unfolder<'a> {
    semantics: &'a Semantics<'a>,
    mode: Mode,
    max_cost: u32,
    axioms: IndexSet<Term, FxBuildHasher>,
    seen: FxHashSet<Term>,
    applications: Vec<Term>,
    calls: FxHashSet<Call>,
    /// Costs and indices into `applications`.
    pending: BinaryHeap<Reverse<(u32, usize)>>,
    cost: u32,
    room: usize,
}

impl<'a> Unfolder<'a> {
    /// Unfolds recursion `depth` times, and no more than `room` applications in all.
    pub fn new(semantics: &'a Semantics<'a>, mode: Mode, depth: u32, room: usize) -> Unfolder<'a> {
        Unfolder {
            semantics,
            mode,
            max_cost: depth * LEVEL + LEVEL - 1,
            axioms: IndexSet::default(),
            seen: FxHashSet::default(),
            applications: Vec::new(),
            calls: FxHashSet::default(),
            pending: BinaryHeap::new(),
            cost: 0,
            room,
        }
    }

    /// Asks for the axioms about the calls in `term`.
    pub fn mention(&mut self, term: &Term) {
        self.scan(term, 0);
    }

    /// Adds a theorem about the call that [`next_call`](Self::next_call) returned last.
    pub fn assert(&mut self, theorem: Term) {
        self.add(theorem, self.cost + 1);
    }

    /// Adds a theorem whose calls are worth one unfolding at most.
    pub fn assert_late(&mut self, theorem: Term) {
        self.add(theorem, self.max_cost.saturating_sub(LEVEL));
    }

    /// Adds axioms up to those of the next call, about which the caller may know more.
    pub fn next_call(&mut self, is_deterministic: &dyn Fn(FuncId) -> bool) -> Option<Call> {
        while self.room > 0 {
            let Reverse((cost, index)) = self.pending.pop()?;
            self.cost = cost;
            let term = self.applications[index].clone();
            let Some(call) = self.semantics.call_in(&term) else {
                self.room -= 1;
                self.builtin(&term);
                continue;
            };
            if matches!(term.op(), Op::Call(_, Aspect::Forced, _)) {
                self.forced(&call);
            }
            if self.calls.insert(call.clone()) {
                self.room -= 1;
                self.define(&call, is_deterministic(call.function));
                return Some(call);
            }
        }
        None
    }

    /// The calls, sizes and element predicates that have been met.
    pub fn applications(&self) -> &[Term] {
        &self.applications
    }

    pub fn into_axioms(self) -> Vec<Term> {
        self.axioms.into_iter().collect()
    }

    /// Rule Fun.
    fn forced(&mut self, call: &Call) {
        let mut known = vec![call.returns()];
        if self.mode == Mode::Checked {
            let (pre, post) =
                (self.semantics.pre(call.function), self.semantics.post(call.function));
            known.extend(pre.map(|pre| pre.holds(&call.args, Seed::of((call, "pre")))));
            known.extend(post.map(|p| p.holds(&call.args_and_result(), Seed::of((call, "post")))));
        }
        self.assert(call.forced().implies(&Term::all(known)));
        let Some(summary) = self.semantics.summary(call.function) else { return };
        let cost = self.cost + self.step(call);
        if self.mode == Mode::Checked
            && self.semantics.meets_checks(call.function)
            && cost <= self.max_cost
        {
            self.add(call.forced().implies(&call.activation().apply(&summary.evaluated)), cost);
        }
    }

    /// A rule is an axiom only about a call that returns: `f x = f x + 1` says that none does.
    fn define(&mut self, call: &Call, is_deterministic: bool) {
        let Some(summary) = self.semantics.summary(call.function) else { return };
        if call.class == Class::Opaque {
            self.assert(call.defined().implies(&call.returns()));
            if is_deterministic {
                self.assert(
                    call.defined().implies(&call.result().equals(&call.term(Aspect::Value))),
                );
            }
            if is_deterministic
                && self.semantics.is_flat(&self.semantics.program[call.function].result)
            {
                self.assert(call.returns().implies(&call.defined()));
            }
        }
        let cost = self.cost + self.step(call);
        if cost > self.max_cost {
            return;
        }
        let mut body = call.activation();
        let result = call.result().equals(&body.apply(&summary.value));
        self.add(call.returns().implies(&result.and(&body.apply(&summary.returns))), cost);
        if is_deterministic && call.class != Class::Total {
            self.add(body.apply(&summary.defined).implies(&call.defined()), cost);
        }
    }

    fn step(&self, call: &Call) -> u32 {
        let first_test = self.semantics.summary(call.function).and_then(|s| s.first_test.as_ref());
        let is_decided = |test: &Term| matches!(test.with(&call.args).op(), Op::Bool(_));
        let is_known = |test: &Term| test.has_variables() && is_decided(test);
        match !self.semantics.graph.is_recursive(call.function) || first_test.is_some_and(is_known)
        {
            true => 1,
            false => LEVEL,
        }
    }

    fn builtin(&mut self, term: &Term) {
        let (sorts, subject) = (&self.semantics.sorts, &term.args()[0]);
        let cost = self.cost + if matches!(subject.op(), Op::Cons(_)) { 1 } else { LEVEL };
        let definition = match (term.op(), subject.sort()) {
            (Op::Size, Sort::Data(data_type)) => {
                self.assert(Term::int(0).le(term));
                let constructors = self.semantics.program[data_type].constructors.iter();
                constructors.fold(Term::int(0), |rest, &id| {
                    let (test, fields) = sorts.destruct(id, subject);
                    let own = Term::int(u8::from(!fields.is_empty()));
                    let data = fields.iter().filter(|field| matches!(field.sort(), Sort::Data(_)));
                    test.ite(&data.fold(own, |sum, field| sum.plus(&field.size())), &rest)
                })
            }
            (Op::Every(predicate), sort) => {
                let Some((_, cons)) = sorts.list(sort) else { return };
                let (has_head, fields) = sorts.destruct(cons, subject);
                let [head, tail] = [0, 1].map(|i| [&fields[i..=i], &term.args()[1..]].concat());
                let rest = Term::build(term.op().clone(), tail, Sort::Bool);
                has_head.implies(&predicate.with(&head).and(&rest))
            }
            _ => return,
        };
        if cost <= self.max_cost {
            self.add(term.equals(&definition), cost);
        }
    }

    fn add(&mut self, axiom: Term, cost: u32) {
        if !axiom.is_true() {
            self.scan(&axiom, cost);
            self.axioms.insert(axiom);
        }
    }

    fn scan(&mut self, term: &Term, cost: u32) {
        let mut pending = vec![term];
        while let Some(term) = pending.pop() {
            if (term.args().is_empty() && !matches!(term.op(), Op::Call(..)))
                || !self.seen.insert(term.clone())
            {
                continue;
            }
            match term.op() {
                Op::Call(..) | Op::Size | Op::Every(_) => {
                    self.pending.push(Reverse((cost, self.applications.len())));
                    self.applications.push(term.clone());
                }
                Op::Box if term.args()[0].sort() != Sort::Bool => {
                    let content = &term.args()[0];
                    let decoded = Term::raw(Op::Unbox, vec![term.clone()], content.sort());
                    self.axioms.insert(decoded.equals(content));
                }
                _ => {}
            }
            pending.extend(term.args().iter().rev());
        }
    }
}
