//! The axioms about the calls in a formula, nearest first, so that a query needs no quantifier.
//!
//! For `length xs >= 0` at depth 1 they are:
//!
//! ```text
//! length xs == (if null xs then 0 else 1 + length (tail xs))
//! null (tail xs) ==> length (tail xs) == 0                       -- too deep: only its base case
//! ```

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::IndexSet;
use normalize::{FuncId, Sort};
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::axioms;
use crate::builtin::definition;
use crate::call::Call;
use crate::logic::{Aspect, Op, Seed, Term};
use crate::reduce::Reducer;
use crate::semantics::Semantics;

/// One level of recursion costs as much as this many unfoldings that known data or the absence of
/// recursion brings to an end.
const LEVEL: u32 = 24;
const TERMS_PER_APPLICATION: usize = 8;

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
    max_terms: usize,
    axioms: IndexSet<Term, FxBuildHasher>,
    seen: FxHashSet<Term>,
    applications: Vec<Term>,
    calls: FxHashSet<Call>,
    /// Costs and indices into `applications`.
    pending: BinaryHeap<Reverse<(u32, usize)>>,
    cost: u32,
    room: usize,
    reducer: Reducer<'a>,
}

impl<'a> Unfolder<'a> {
    /// Unfolds recursion `depth` times, and no more than `room` applications in all.
    pub fn new(semantics: &'a Semantics<'a>, mode: Mode, depth: u32, room: usize) -> Unfolder<'a> {
        Unfolder {
            semantics,
            mode,
            max_cost: depth * LEVEL + LEVEL - 1,
            max_terms: room * TERMS_PER_APPLICATION,
            axioms: IndexSet::default(),
            seen: FxHashSet::default(),
            applications: Vec::new(),
            calls: FxHashSet::default(),
            pending: BinaryHeap::new(),
            cost: 0,
            room,
            reducer: Reducer::new(semantics),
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

    /// Like [`assert`](Self::assert), but a lemma that makes new data costs more: it would apply to
    /// that again, without end.
    pub fn assert_lemma(&mut self, theorem: Term) {
        let makes_data = self.unmet(&theorem).any(|it| matches!(it.sort(), Sort::Data(_)));
        let cost = self.cost + if makes_data { LEVEL / 2 } else { 1 };
        if !makes_data || cost <= self.max_cost {
            self.add(theorem, cost);
        }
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

    pub fn knows(&self, theorem: &Term) -> bool {
        theorem.is_true() || self.axioms.contains(theorem)
    }

    /// How many applications `term` has that have not been met.
    pub fn new_applications(&self, term: &Term) -> usize {
        self.unmet(term).count()
    }

    pub fn into_axioms(self) -> Vec<Term> {
        self.axioms.into_iter().collect()
    }

    fn unmet<'t>(&self, term: &'t Term) -> impl Iterator<Item = &'t Term> {
        term.subterms().filter(|part| part.is_application() && !self.seen.contains(part))
    }

    /// What rule Fun assumes of a call, once the run has evaluated it.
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
            && self.affords(cost)
        {
            self.add(call.forced().implies(&call.activation().apply(&summary.evaluated)), cost);
        }
    }

    fn define(&mut self, call: &Call, is_deterministic: bool) {
        if self.semantics.summary(call.function).is_none() {
            return;
        }
        for axiom in axioms::of_aspects(self.semantics, call, is_deterministic) {
            self.assert(axiom);
        }
        let reduced = self.reducer.reduce(&call.result());
        if reduced != call.result() {
            return self.assert(call.result().equals(&reduced));
        }
        let cost = self.cost + self.step(call);
        if !self.affords(cost) {
            return self.base_cases(&call.result());
        }
        for axiom in axioms::of_rule(self.semantics, call, is_deterministic) {
            self.add(axiom, cost);
        }
    }

    /// The calls of the formula itself are always unfolded; deeper ones only while it stays small.
    fn affords(&self, cost: u32) -> bool {
        cost <= self.max_cost && (self.cost < LEVEL / 4 || self.seen.len() < self.max_terms)
    }

    fn step(&self, call: &Call) -> u32 {
        let graph = &self.semantics.graph;
        if !graph.is_recursive(call.function) || self.semantics.is_decided(call) {
            return 1;
        }
        // One round of a mutual recursion may pass through several of its functions.
        LEVEL / graph.groups()[graph.group_of(call.function)].len().min(4) as u32
    }

    fn builtin(&mut self, term: &Term) {
        if let Some(axiom) = axioms::of_range(term) {
            self.assert(axiom);
        }
        let reduced = self.reducer.reduce(term);
        if reduced != *term {
            return self.assert(term.equals(&reduced));
        }
        let cost = self.cost + LEVEL;
        match self.affords(cost).then(|| definition(&self.semantics.data, term)).flatten() {
            Some(definition) => self.add(term.equals(&definition), cost),
            None => self.base_cases(term),
        }
    }

    /// What an application that is too deep to unfold comes to if an argument is `[]` or its like.
    fn base_cases(&mut self, term: &Term) {
        for (test, value) in self.reducer.base_cases(term) {
            if self.new_applications(&value) == 0 {
                self.assert(test.implies(&term.equals(&value)));
            }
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
            if term.is_application() {
                self.pending.push(Reverse((cost, self.applications.len())));
                self.applications.push(term.clone());
            } else {
                self.axioms.extend(axioms::of_range(term));
            }
            pending.extend(term.args().iter().rev());
        }
    }
}
