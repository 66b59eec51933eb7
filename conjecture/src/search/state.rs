//! What one search has learnt so far, and what it may still spend.

use std::rc::Rc;

use absem::{Op, Sort, Term};
use indexmap::IndexSet;
use normalize::FuncId;
use rustc_hash::FxHashMap;

use super::elements::Pointwise;
use super::lemma::{Lemma, Usage};
use super::numerals::Numerals;
use super::rewrite::Rewriter;
use super::symbols::Symbols;
use super::terms::{Clause, applications, on_variables};
use super::tester::Tester;
use crate::generator::callee_of;
use crate::proof::{Event, Proof, Source, Step};

/// In the units of [`crate::Kernel::budget`].
const UNITS_PER_QUERY: usize = 900;
const UNITS_PER_QUERIED_TERM: usize = 12;
const UNITS_PER_TIMEOUT: usize = 60_000;
const UNITS_PER_REWRITE: usize = 2;
const TEST_STEPS_PER_UNIT: usize = 25;
/// How much is given back in all.
const REFUNDS: usize = 400_000;
/// How many functions the search takes notice of.
const FUNCTIONS: usize = 40;
/// Variables from this index on are made up by the search.
const FIRST_FRESH: usize = 1 << 16;

pub(super) struct Search<'a> {
    pub(super) symbols: &'a Symbols<'a>,
    pub(super) tester: Tester<'a>,
    pub(super) lemmas: Vec<Rc<Lemma>>,
    /// The functions in the goals, and those that they call.
    pub(super) functions: IndexSet<FuncId>,
    pub(super) claims: FxHashMap<Term, Status>,
    /// How many claims are being proved, each for the sake of the one before.
    pub(super) depth: usize,
    /// The function along whose recursion the current induction goes.
    pub(super) guide: Option<FuncId>,
    /// Whether asking about single elements has closed a case, so that its lemmas are at hand.
    pub(super) has_used_elements: bool,
    pub(super) numerals: Numerals,
    /// By the call on variables; `None` if it is not pointwise.
    pub(super) pointwise: FxHashMap<Term, Option<Rc<Pointwise>>>,
    /// The conjectures about each pattern and premise that has been explored.
    pub(super) explored: FxHashMap<(Term, Term), (Reach, Vec<Term>)>,
    /// The lemma and its arguments by which each has been proved.
    pub(super) side_conditions: FxHashMap<Term, Option<(Source, Vec<Term>)>>,
    /// Those of the logic's own functions that the goals have, as `size` and `count`.
    pub(super) builtins: IndexSet<Term>,
    pub(super) wanted: Vec<Term>,
    pub(super) log: Vec<Event>,
    /// For each variable that a case split made, the field of the split variable that it stands for.
    fields: FxHashMap<Term, Term>,
    variables: usize,
    spent: usize,
    /// What the lemmas that were proved have cost. An attempt that keeps proving things may go on.
    refunded: usize,
    /// The work, less what was refunded, at which the current share ends.
    limit: usize,
}

/// How far a proof may go.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Effort {
    /// With the lemmas that there are.
    Direct,
    WithNewLemmas,
}

/// How far exploration looks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reach {
    /// At what keeps a call from being unfolded, and for an answer in that call's own words.
    Near,
    Far,
}

#[derive(Clone, Copy)]
pub(super) enum Status {
    InProgress,
    Proved(Source),
    /// With the budget that it ran out of, if that was the cause.
    Failed(Effort, Option<usize>),
}

impl<'a> Search<'a> {
    pub(super) fn new(symbols: &'a Symbols<'a>, tester: Tester<'a>) -> Search<'a> {
        Search {
            symbols,
            tester,
            lemmas: Vec::new(),
            functions: IndexSet::new(),
            claims: FxHashMap::default(),
            depth: 0,
            guide: None,
            has_used_elements: false,
            numerals: Numerals::default(),
            pointwise: FxHashMap::default(),
            explored: FxHashMap::default(),
            side_conditions: FxHashMap::default(),
            builtins: IndexSet::new(),
            wanted: Vec::new(),
            log: Vec::new(),
            fields: FxHashMap::default(),
            variables: FIRST_FRESH,
            spent: 0,
            refunded: 0,
            limit: symbols.kernel.budget(),
        }
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.budget() == 0
    }

    pub(super) fn budget(&self) -> usize {
        self.limit.saturating_sub(self.wasted())
    }

    /// Runs `work` on a share of what is left, so that one hopeless attempt does not use up all.
    pub(super) fn with_share<T>(&mut self, share: f64, work: impl FnOnce(&mut Self) -> T) -> T {
        self.with_at_most((self.budget() as f64 * share) as usize, work)
    }

    pub(super) fn with_at_most<T>(&mut self, units: usize, work: impl FnOnce(&mut Self) -> T) -> T {
        let limit = self.limit;
        self.limit = limit.min(self.wasted().saturating_add(units));
        let result = work(self);
        self.limit = limit;
        result
    }

    /// Runs `work` on `units` of the whole budget, however small the current share is.
    pub(super) fn with_own<T>(&mut self, units: usize, work: impl FnOnce(&mut Self) -> T) -> T {
        let limit = std::mem::replace(&mut self.limit, self.symbols.kernel.budget());
        let result = self.with_at_most(units, work);
        self.limit = limit;
        result
    }

    /// Runs `proof`, which costs nothing if it succeeds.
    pub(super) fn refunding<T>(&mut self, proof: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let before = self.wasted();
        let result = proof(self)?;
        self.refunded = REFUNDS.min(self.refunded + self.wasted().saturating_sub(before));
        Some(result)
    }

    /// Makes `claim` a lemma. As a rewrite rule it must not send the others round in a circle.
    pub(super) fn adopt(&mut self, source: Source, claim: Term, is_oriented: bool) {
        let sorts = claim.variables().iter().map(Term::sort).collect::<Vec<_>>();
        self.claims.insert(claim.clone(), Status::Proved(source));
        self.lemmas.push(Rc::new(Lemma::new(source, claim.clone(), sorts.clone(), is_oriented)));
        let mut rewriter = self.rewriter();
        for lemma in &self.lemmas {
            if let Usage::Rewrite { from, .. } = &lemma.usage {
                rewriter.normal(from);
            }
        }
        if rewriter.has_run_away {
            self.lemmas.pop();
            self.lemmas.push(Rc::new(Lemma {
                source,
                usage: Usage::triggered_by(&claim),
                formula: claim,
                sorts,
            }));
        }
    }

    pub(super) fn is_proved(&self, claim: &Term) -> bool {
        matches!(self.claims.get(&claim.canonical().0), Some(Status::Proved(_)))
    }

    pub(super) fn note(&mut self, what: &'static str, about: &Term) {
        self.log.push(Event { spent: self.work(), depth: self.depth, what, about: about.clone() });
    }

    pub(super) fn spend(&mut self, units: usize) {
        self.spent += units;
    }

    pub(super) fn rewriter(&self) -> Rewriter<'a> {
        Rewriter::new(self.symbols, self.lemmas.clone()).sparing(self.guide)
    }

    /// The steps that `rewriter` has taken.
    pub(super) fn steps_of(&mut self, rewriter: &Rewriter) -> Vec<Step> {
        self.spend(rewriter.work() * UNITS_PER_REWRITE);
        rewriter.steps.iter().cloned().collect()
    }

    pub(super) fn fresh(&mut self, sort: Sort) -> Term {
        self.variables += 1;
        Term::var(self.variables, sort)
    }

    /// A variable for `field`, which the kernel will see in its place.
    pub(super) fn fresh_for_field(&mut self, field: &Term) -> Term {
        let (variable, field) = (self.fresh(field.sort()), self.with_fields(field));
        self.fields.insert(variable.clone(), field);
        variable
    }

    pub(super) fn follows(&mut self, assumptions: &[Term], goal: &Term) -> bool {
        let terms = Term::all(assumptions.iter().chain([&goal.not()]).cloned()).subterms().count();
        self.spend(UNITS_PER_QUERY + UNITS_PER_QUERIED_TERM * terms);
        let answer = self.symbols.kernel.follows(assumptions, goal);
        if answer.is_none() {
            self.spend(UNITS_PER_TIMEOUT);
        }
        answer == Some(true)
    }

    /// Hands a proof to the kernel.
    pub(super) fn check(
        &mut self,
        claim: &Term,
        measure: Option<&Term>,
        steps: &[Step],
    ) -> Option<Source> {
        let in_kernel_terms = |step: &Step| match step {
            Step::Unfold(term) => Step::Unfold(self.with_fields(term)),
            Step::Instance(source, args) => {
                Step::Instance(*source, args.iter().map(|arg| self.with_fields(arg)).collect())
            }
        };
        let steps: IndexSet<Step> = steps.iter().map(in_kernel_terms).collect();
        self.spend(UNITS_PER_QUERY + 8 * UNITS_PER_QUERIED_TERM * steps.len());
        let steps = steps.into_iter().collect();
        let proof = Proof { claim: claim.clone(), measure: measure.cloned(), steps };
        let source = self.symbols.kernel.check(&proof);
        if source.is_none() {
            self.spend(UNITS_PER_TIMEOUT);
        }
        source
    }

    /// Takes notice of the functions in `formula`, and of their postconditions.
    pub(super) fn meet(&mut self, formula: &Term) {
        let mut pending = vec![formula.clone()];
        let builtins = applications([formula])
            .into_iter()
            .filter(|it| matches!(it.op(), Op::Size | Op::Count));
        self.builtins.extend(builtins.map(|it| on_variables(&it)));
        while let Some(term) = pending.pop() {
            for function in applications([&term]).iter().filter_map(callee_of) {
                if self.functions.len() >= FUNCTIONS || !self.functions.insert(function) {
                    continue;
                }
                pending.extend(self.symbols.definition(function).map(|it| it.value.clone()));
                for postcondition in self.symbols.postconditions(function) {
                    self.add_postcondition(function, &postcondition);
                    pending.push(postcondition);
                }
            }
        }
    }

    /// Adds those of the user's claims that are about the functions at hand, and can be proved.
    /// Returns whether there was one.
    pub(super) fn add_user_claims(&mut self) -> bool {
        let (symbols, before) = (self.symbols, self.lemmas.len());
        for claim in symbols.kernel.claims() {
            let source = Source::Claim(claim);
            let Some(summary) = symbols.semantics.summary(claim) else { continue };
            let formula = symbols.purified(&summary.value);
            if !formula.is_pure() || self.lemmas.iter().any(|lemma| lemma.source == source) {
                continue;
            }
            let normal = Rewriter::new(symbols, Vec::new()).normal(&formula);
            let mut called = applications([&normal]).into_iter().filter_map(|it| callee_of(&it));
            if called.any(|it| self.functions.contains(&it)) && symbols.kernel.claim_holds(claim) {
                let sorts = symbols.semantics.program.parameter_sorts(claim).to_vec();
                let mut lemma = Lemma::new(source, formula.clone(), sorts, true);
                if applications([&normal]) != applications([&formula]) {
                    lemma.usage = Usage::triggered_by(&normal);
                }
                self.lemmas.push(Rc::new(lemma));
                self.meet(&formula);
            }
        }
        self.lemmas.len() > before
    }

    fn add_postcondition(&mut self, function: FuncId, postcondition: &Term) {
        let semantics = self.symbols.semantics;
        let call = semantics.pure_call(function, &semantics.parameters(function)).value();
        let clause = Clause::of(postcondition);
        for conclusion in clause.conclusion.conjuncts() {
            self.lemmas.push(Rc::new(Lemma {
                source: Source::Postconditions(function),
                formula: Clause { conclusion, ..clause.clone() }.formula(),
                sorts: semantics.program.parameter_sorts(function).to_vec(),
                usage: Usage::Triggers(vec![call.clone()]),
            }));
        }
    }

    fn with_fields(&self, term: &Term) -> Term {
        term.replace(&|part| self.fields.get(part).cloned())
    }

    fn wasted(&self) -> usize {
        self.work() - self.refunded
    }

    fn work(&self) -> usize {
        self.spent + self.tester.work() / TEST_STEPS_PER_UNIT
    }
}
