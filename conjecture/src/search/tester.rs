//! Tries formulas on small random values.

use std::rc::Rc;

use absem::{Op, Semantics, Sort, Term};
use rustc_hash::{FxHashMap, FxHashSet};

use super::terms::Clause;
use crate::generator::Generator;
use crate::interpret::{Interpreter, Value};

const CALLS_PER_RUN: u32 = 400;
/// A test ends when so many samples have met the premises, or so many have been drawn.
const SUPPORT: usize = 200;
pub(super) const DRAWS: usize = 1000;
/// With fewer, a test says little.
const LEAST_SUPPORT: usize = 6;
/// A test also ends when so many runs have taken too long, for each costs a hundred others.
const OVERRUNS: usize = 12;
const STEPS_PER_DRAW: usize = 50;

/// A value for each variable of a formula.
pub(super) type Sample = Rc<[Value]>;

pub(super) struct Tester<'a> {
    pub(super) interpreter: Interpreter<'a>,
    semantics: &'a Semantics<'a>,
    generator: Generator,
    /// For each list of sorts, the rows drawn so far.
    rows: FxHashMap<Vec<Sort>, Vec<Option<Sample>>>,
    draws: usize,
}

#[derive(Clone, Copy)]
pub(super) enum Outcome {
    Refuted,
    Passed { support: usize },
}

impl<'a> Tester<'a> {
    pub(super) fn new(semantics: &'a Semantics<'a>, literals: Vec<i64>) -> Tester<'a> {
        Tester {
            interpreter: Interpreter::new(semantics, CALLS_PER_RUN, false),
            semantics,
            generator: Generator::new(literals),
            rows: FxHashMap::default(),
            draws: 0,
        }
    }

    /// A measure of the work done.
    pub(super) fn work(&self) -> usize {
        self.interpreter.steps + STEPS_PER_DRAW * self.draws
    }

    pub(super) fn test(&mut self, formula: &Term) -> Outcome {
        let (formula, variables) = formula.canonical();
        let sorts: Vec<Sort> = variables.iter().map(Term::sort).collect();
        let clause = Clause::of(&formula);
        let (mut support, last_overrun) = (0, self.interpreter.overruns + OVERRUNS);
        for index in 0..if sorts.is_empty() { 1 } else { DRAWS } {
            if self.interpreter.overruns >= last_overrun {
                break;
            }
            let Some(row) = self.row(&sorts, index) else { continue };
            if !self.all_hold(&clause.premises, &row) {
                continue;
            }
            match self.interpreter.evaluate(&clause.conclusion, &row) {
                Some(Value::Bool(false)) => return Outcome::Refuted,
                Some(_) => support += 1,
                None => {}
            }
            if support == SUPPORT {
                break;
            }
        }
        Outcome::Passed { support: if sorts.is_empty() { support * SUPPORT } else { support } }
    }

    /// Whether enough samples meet the premises, and none refutes the formula.
    pub(super) fn is_likely(&mut self, formula: &Term) -> bool {
        // A sample has no value for a field of the wrong constructor, and no proof would either.
        let mut clause = Clause::of(formula);
        let tests = self.constructor_tests(&clause.conclusion, &mut FxHashSet::default());
        let formula = if tests.is_empty() {
            formula.clone()
        } else {
            clause.conclusion = Term::all(tests.into_iter().chain([clause.conclusion.clone()]));
            clause.formula()
        };
        matches!(self.test(&formula), Outcome::Passed { support } if support >= LEAST_SUPPORT)
    }

    /// What the fields that `term` selects in any event ask of their subjects, inner ones first.
    fn constructor_tests(&self, term: &Term, seen: &mut FxHashSet<Term>) -> Vec<Term> {
        if !seen.insert(term.clone()) {
            return Vec::new();
        }
        let parts = match term.op() {
            Op::Ite => &term.args()[..1],
            Op::And | Op::Or => &[],
            _ => term.args(),
        };
        let mut tests: Vec<Term> =
            parts.iter().flat_map(|part| self.constructor_tests(part, seen)).collect();
        if let (Op::Field(constructor, _), [subject]) = (term.op(), term.args()) {
            tests.push(self.semantics.data.destruct(*constructor, subject).0);
        }
        tests.retain(|test| !test.is_true());
        tests
    }

    /// Whether a sample makes all of `formulas` true.
    pub(super) fn can_hold(&mut self, formulas: &[Term]) -> bool {
        let (all, variables) = Term::all(formulas.iter().cloned()).canonical();
        let sorts: Vec<Sort> = variables.iter().map(Term::sort).collect();
        let formulas = all.conjuncts();
        let last_overrun = self.interpreter.overruns + OVERRUNS;
        (0..DRAWS).any(|index| {
            self.interpreter.overruns >= last_overrun
                || self.row(&sorts, index).is_some_and(|row| self.all_hold(&formulas, &row))
        })
    }

    pub(super) fn all_hold(&mut self, formulas: &[Term], row: &[Value]) -> bool {
        formulas.iter().all(|it| self.interpreter.evaluate(it, row) == Some(Value::Bool(true)))
    }

    /// Most rows are tiny, for only those meet several premises at once.
    pub(super) fn row(&mut self, sorts: &[Sort], index: usize) -> Option<Sample> {
        if !self.rows.contains_key(sorts) {
            self.rows.insert(sorts.to_vec(), Vec::new());
        }
        let rows = self.rows.get_mut(sorts)?;
        while rows.len() <= index {
            (self.generator.largest, self.generator.greatest) =
                [(3, 3), (5, 6), (2, 2), (4, 2)][rows.len() % 4];
            self.draws += 1;
            rows.push(self.generator.row(&mut self.interpreter, sorts).map(Rc::from));
        }
        rows[index].clone()
    }
}
