//! The solver's answers, each asked for once.

use std::sync::{Mutex, PoisonError};

use absem::{Semantics, Term};
use conjecture::Event;
use flatcurry_parse::with_stack;
use normalize::FuncId;
use rustc_hash::FxHashMap;
use solver::{Answer, Pool, Query};

use super::memo::Memo;
use super::problem::Solution;
use crate::smt::{self, Products};

/// Z3's steps for a goal at effort 1, about a tenth of a second; a conjecture gets less.
pub(super) const OBLIGATION_RLIMIT: u32 = 240_000;
pub(super) const CONJECTURE_RLIMIT: u32 = 64_000;
/// Large code, such as a case with hundreds of branches, gets that budget several times over.
const TERMS_PER_SHARE: usize = 200;
const MAX_SHARES: usize = 8;
/// Z3 multiplies out higher powers, and does not count that against its budget.
const HIGHEST_DEGREE: u32 = 6;

pub(crate) struct Queries<'a> {
    semantics: &'a Semantics<'a>,
    pub(crate) pool: &'a Pool,
    pub(crate) effort: u32,
    answers: Memo<u128, Vec<Answer>>,
    /// The scripts of what was proved on the way, with the function that each is about.
    auxiliary: Option<Mutex<Vec<(FuncId, String)>>>,
    /// The same for what each search tried.
    searches: Mutex<Vec<(FuncId, Vec<Event>)>>,
}

impl<'a> Queries<'a> {
    pub(super) fn new(
        semantics: &'a Semantics<'a>,
        pool: &'a Pool,
        effort: u32,
        keep_scripts: bool,
    ) -> Self {
        let auxiliary = keep_scripts.then(Mutex::default);
        Queries {
            semantics,
            pool,
            effort,
            answers: Memo::default(),
            auxiliary,
            searches: Mutex::default(),
        }
    }

    /// One solution for each goal. Where products are too much for the solver, it may not need them.
    pub(super) fn ask(&self, assertions: &[Term], goals: &[Term], rlimit: u32) -> Vec<Solution> {
        let mut degrees = FxHashMap::default();
        let highest = assertions.iter().chain(goals).map(|it| degree(it, &mut degrees)).max();
        if highest > Some(HIGHEST_DEGREE) {
            return self.ask_with(assertions, goals, rlimit, Products::Uninterpreted);
        }
        let mut solutions = self.ask_with(assertions, goals, rlimit, Products::Exact);
        let (open, hard): (Vec<&mut Solution>, Vec<Term>) = solutions
            .iter_mut()
            .zip(goals.iter().cloned())
            .filter(|(it, _)| it.is_unknown())
            .unzip();
        if !hard.is_empty() && highest > Some(1) {
            let again = self.ask_with(assertions, &hard, rlimit, Products::Uninterpreted);
            for (old, new) in open.into_iter().zip(again).filter(|(_, new)| new.is_proved()) {
                *old = new;
            }
        }
        solutions
    }

    /// The script of a goal that needs no solver, if scripts are kept.
    pub(super) fn script(&self, assumptions: &[Term], goal: &Term) -> Option<String> {
        self.auxiliary.as_ref()?;
        Some(self.query(assumptions, std::slice::from_ref(goal), 0, Products::Exact).script(0))
    }

    /// Keeps the scripts of the proved ones, as steps on the way to an obligation.
    pub(super) fn record(&self, subject: FuncId, solutions: &[Solution]) {
        let Some(scripts) = &self.auxiliary else { return };
        let proved =
            solutions.iter().filter(|it| it.is_proved()).filter_map(|it| it.script.clone());
        let mut scripts = scripts.lock().unwrap_or_else(PoisonError::into_inner);
        scripts.extend(proved.map(|script| (subject, script)));
    }

    pub(super) fn record_search(&self, subject: FuncId, log: Vec<Event>) {
        if self.auxiliary.is_some() && !log.is_empty() {
            self.searches.lock().unwrap_or_else(PoisonError::into_inner).push((subject, log));
        }
    }

    pub(crate) fn searches(&self) -> Vec<(FuncId, Vec<Event>)> {
        self.searches.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(crate) fn recorded(&self) -> Vec<(FuncId, String)> {
        let Some(scripts) = &self.auxiliary else { return Vec::new() };
        scripts.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    fn ask_with(
        &self,
        assertions: &[Term],
        goals: &[Term],
        rlimit: u32,
        products: Products,
    ) -> Vec<Solution> {
        let query = self.query(assertions, goals, rlimit, products);
        let answers = self.answers.get(query.digest(), || self.pool.prove(&query));
        let script = |position| self.auxiliary.as_ref().map(|_| query.script(position));
        answers
            .into_iter()
            .enumerate()
            .map(|(at, answer)| Solution::new(answer, script(at)))
            .collect()
    }

    fn query(&self, assertions: &[Term], goals: &[Term], rlimit: u32, products: Products) -> Query {
        let rlimit = rlimit.saturating_mul(self.effort);
        Query { rlimit, ..smt::query(self.semantics, assertions, goals, products) }
    }
}

/// At least the degree of each polynomial in `term`.
fn degree<'t>(term: &'t Term, known: &mut FxHashMap<&'t Term, u32>) -> u32 {
    if let Some(&degree) = known.get(term) {
        return degree;
    }
    let parts = term.args().iter().map(|arg| with_stack(|| degree(arg, known)));
    let degree = if term.is_product() {
        parts.fold(0, u32::saturating_add)
    } else {
        parts.fold(1, u32::max)
    };
    known.insert(term, degree);
    degree
}

/// The budget for an obligation about `formulas`.
pub(super) fn rlimit_for<'t>(formulas: impl Iterator<Item = &'t Term>) -> u32 {
    let whole = Term::all(formulas.cloned());
    let terms = whole.subterms().take(MAX_SHARES * TERMS_PER_SHARE).count();
    OBLIGATION_RLIMIT * terms.div_ceil(TERMS_PER_SHARE) as u32
}
