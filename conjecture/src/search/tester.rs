//! Tries formulas on small random values.
//!
//! Few random rows meet several premises at once, and those few are mostly trivial. So the premises
//! are met one after another: for `x < y && all (< x) xs`, first `x` and `y` are drawn until the one
//! holds, and then only `xs` until the other does.

use std::rc::Rc;

use absem::{Op, Semantics, Sort, Term};
use rustc_hash::FxHashMap;

use super::terms::Clause;
use crate::generator::Generator;
use crate::interpret::{Interpreter, Value};

const CALLS_PER_RUN: u32 = 400;
/// A test ends when so many samples have met the premises, or so many have been drawn.
const SUPPORT: usize = 160;
const DRAWS: usize = 1600;
/// With fewer, a test says little.
const LEAST_SUPPORT: usize = 6;
/// A test also ends when so many runs have taken too long, for each costs a hundred others.
const OVERRUNS: usize = 12;
/// How often the variables of one premise are drawn again, and from how many values.
const REDRAWS: usize = 6;
const POOL: usize = 251;
/// A row below this weight is tried whatever became of others.
const LIGHT: i64 = 8;
const SMALL_VALUE: i64 = 48;
const STEPS_PER_DRAW: usize = 50;

/// A value for each variable of a formula.
pub(super) type Sample = Rc<[Value]>;

pub(super) struct Tester<'a> {
    pub(super) interpreter: Interpreter<'a>,
    /// Whether a formula may be likely though a call in it fails. Only a lazy goal needs such lemmas.
    pub(super) allows_failure: bool,
    generator: Generator,
    /// For each list of sorts, the rows drawn so far.
    rows: FxHashMap<Vec<Sort>, Vec<Option<Sample>>>,
    draws: usize,
}

#[derive(Clone, Copy)]
pub(super) enum Outcome {
    Refuted,
    /// It `has_failed` if a sample gave the conclusion no value.
    Passed {
        support: usize,
        has_failed: bool,
    },
}

/// The rows that meet some premises, as far as they have been drawn.
struct Stream<'s> {
    sorts: &'s [Sort],
    /// Each premise with those of its variables that no earlier one has.
    stages: Vec<(Term, Vec<usize>)>,
    rows: usize,
    draws: usize,
    last_overrun: usize,
    /// A run on a row of this weight has taken too long.
    too_heavy: i64,
}

impl<'a> Tester<'a> {
    pub(super) fn new(semantics: &'a Semantics<'a>, literals: Vec<i64>) -> Tester<'a> {
        Tester {
            interpreter: Interpreter::new(semantics, CALLS_PER_RUN, false),
            allows_failure: false,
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
        let Clause { premises, conclusion } = Clause::of(&formula);
        let mut stream = self.stream(&sorts, &premises);
        let (mut support, mut has_failed) = (0, false);
        for _ in 0..SUPPORT {
            let Some(row) = self.next(&mut stream) else { break };
            let overruns = self.interpreter.overruns;
            match self.interpreter.evaluate(&conclusion, &row) {
                Some(Value::Bool(false)) => return Outcome::Refuted,
                Some(_) => support += 1,
                None if self.interpreter.overruns == overruns => has_failed = true,
                None => stream.too_heavy = self.weight(&row).max(LIGHT),
            }
        }
        let support = if sorts.is_empty() { support * SUPPORT } else { support };
        Outcome::Passed { support, has_failed }
    }

    /// Whether enough samples meet the premises, and the formula is true of all of them.
    pub(super) fn is_likely(&mut self, formula: &Term) -> bool {
        matches!(self.test(formula), Outcome::Passed { support, has_failed }
            if support >= LEAST_SUPPORT && (!has_failed || self.allows_failure))
    }

    /// Whether a sample may make all of `formulas` true.
    pub(super) fn can_hold(&mut self, formulas: &[Term]) -> bool {
        let (all, variables) = Term::all(formulas.iter().cloned()).canonical();
        let sorts: Vec<Sort> = variables.iter().map(Term::sort).collect();
        let mut stream = self.stream(&sorts, &all.conjuncts());
        self.next(&mut stream).is_some() || self.interpreter.overruns >= stream.last_overrun
    }

    /// Up to `limit` rows on which the premises hold. Their variables are numbered as `sorts` are.
    pub(super) fn rows(&mut self, sorts: &[Sort], premises: &[Term], limit: usize) -> Vec<Sample> {
        let mut stream = self.stream(sorts, premises);
        std::iter::from_fn(|| self.next(&mut stream)).take(limit).collect()
    }

    /// The same, each with the value of `term`, where that is small.
    pub(super) fn values(
        &mut self,
        term: &Term,
        premises: &[Term],
        limit: usize,
    ) -> Vec<(Sample, Value)> {
        let sorts: Vec<Sort> = term.variables().iter().map(Term::sort).collect();
        let (mut stream, mut found) = (self.stream(&sorts, premises), Vec::new());
        for _ in 0..limit {
            let Some(row) = self.next(&mut stream) else { break };
            let overruns = self.interpreter.overruns;
            match self.interpreter.evaluate(term, &row) {
                Some(value) if self.interpreter.weight(value) <= SMALL_VALUE => {
                    found.push((row, value))
                }
                None if self.interpreter.overruns > overruns => {
                    stream.too_heavy = self.weight(&row).max(LIGHT)
                }
                _ => {}
            }
        }
        found
    }

    pub(super) fn holds(&mut self, formula: &Term, row: &[Value]) -> bool {
        self.interpreter.evaluate(formula, row) == Some(Value::Bool(true))
    }

    fn weight(&self, row: &[Value]) -> i64 {
        row.iter().map(|&value| self.interpreter.weight(value)).sum()
    }

    fn stream<'s>(&self, sorts: &'s [Sort], premises: &[Term]) -> Stream<'s> {
        let staged = |premise: &Term| {
            (premise.clone(), premise.variables().iter().filter_map(index_of).collect())
        };
        let mut waiting: Vec<(Term, Vec<usize>)> = premises.iter().map(staged).collect();
        let mut stages = Vec::new();
        while let Some(next) = (0..waiting.len()).min_by_key(|&at| waiting[at].1.len()) {
            let stage = waiting.remove(next);
            waiting.iter_mut().for_each(|(_, own)| own.retain(|it| !stage.1.contains(it)));
            stages.push(stage);
        }
        let last_overrun = self.interpreter.overruns + OVERRUNS;
        Stream { sorts, stages, rows: 0, draws: 0, last_overrun, too_heavy: i64::MAX }
    }

    fn next(&mut self, stream: &mut Stream) -> Option<Sample> {
        let limit = if stream.sorts.is_empty() { 1 } else { DRAWS };
        while stream.draws < limit && self.interpreter.overruns < stream.last_overrun {
            (stream.rows, stream.draws) = (stream.rows + 1, stream.draws + 1);
            let Some(mut row) = self.row(stream.sorts, stream.rows - 1) else { continue };
            if stream.too_heavy < i64::MAX && self.weight(&row) >= stream.too_heavy {
                continue;
            }
            let Stream { sorts, stages, draws, .. } = stream;
            if stages.iter().all(|(premise, own)| self.meet(premise, own, sorts, &mut row, draws)) {
                return Some(row);
            }
        }
        None
    }

    /// Changes the `own` variables in `row` until the premise holds, or gives up.
    fn meet(
        &mut self,
        premise: &Term,
        own: &[usize],
        sorts: &[Sort],
        row: &mut Sample,
        draws: &mut usize,
    ) -> bool {
        let defined = definition(premise, own);
        for _ in 0..REDRAWS {
            if let Some((index, term)) = defined
                && let Some(value) = self.interpreter.evaluate(term, row)
            {
                Rc::make_mut(row)[index] = value;
            }
            if self.holds(premise, row) {
                return true;
            }
            if own.is_empty() {
                break;
            }
            *draws += 1;
            for &index in own {
                if let Some(other) = self.row(&sorts[index..=index], *draws * (index + 1) % POOL) {
                    Rc::make_mut(row)[index] = other[0];
                }
            }
        }
        false
    }

    /// Most rows are tiny, for on those a formula is cheap to run.
    fn row(&mut self, sorts: &[Sort], index: usize) -> Option<Sample> {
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

fn index_of(variable: &Term) -> Option<usize> {
    if let Op::Var(index) = variable.op() { Some(*index) } else { None }
}

/// One of the `own` variables, and the term that the premise equates it with.
fn definition<'t>(premise: &'t Term, own: &[usize]) -> Option<(usize, &'t Term)> {
    let (Op::Eq, [a, b]) = (premise.op(), premise.args()) else { return None };
    [(a, b), (b, a)].into_iter().find_map(|(variable, term)| {
        let index = index_of(variable)?;
        (own.contains(&index) && !term.contains(variable)).then_some((index, term))
    })
}
