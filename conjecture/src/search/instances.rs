//! The instances of the induction hypothesis, and of the lemmas, that bear on one case.
//!
//! With the claim `go xs acc == rev xs ++ acc`, the step holds the call `go t (h : acc)`. Matching the
//! claim's calls against it gives the instance `go t (h : acc) == rev t ++ (h : acc)`.

use absem::{Op, Term};
use indexmap::IndexSet;

use super::conservation::is_balance;
use super::induction::Plan;
use super::lemma::{Lemma, Usage};
use super::rewrite::{Blocked, Rewriter};
use super::sequent::Sequent;
use super::state::Search;
use super::terms::{Clause, applications, is_variable, replaced};
use crate::generator::callee_of;
use crate::proof::{Source, Step};

/// An instance brings terms at which there are more instances. This is followed so many times.
const ROUNDS: usize = 3;
const BINDINGS_PER_LEMMA: usize = 24;
const INSTANCES_PER_ROUND: usize = 24;
/// How many terms an instance may bring that the case does not have yet.
const NEW_TERMS: usize = 2;
/// A conservation law brings several, but all are of smaller data.
const NEW_MEASURES: usize = 8;

/// The claim that is being proved, by this plan.
pub(super) struct Induction {
    pub(super) claim: Term,
    pub(super) plan: Plan,
}

/// All in normal form.
#[derive(Default)]
pub(super) struct Instances {
    pub(super) of_hypothesis: Vec<Term>,
    pub(super) of_lemmas: Vec<Term>,
    /// Such as `sorted []`, where the case has `sorted xs` and asks whether `xs` is empty. These are
    /// for the solver alone.
    pub(super) base_cases: Vec<Term>,
}

/// Proves a side condition, and returns the step that uses it.
pub(super) type Prove = fn(&mut Search, &Clause) -> Option<Step>;

type Binding = Vec<Option<Term>>;

impl Instances {
    pub(super) fn all(&self) -> impl Iterator<Item = &Term> {
        self.of_hypothesis.iter().chain(&self.of_lemmas)
    }
}

pub(super) fn instances(
    search: &mut Search,
    rewriter: &mut Rewriter,
    sequent: &Sequent,
    induction: Option<&Induction>,
    prove: Prove,
) -> Instances {
    let mut found = Instances::default();
    let mut terms = applications(sequent.formulas());
    let mut made: IndexSet<(usize, Vec<Term>)> = IndexSet::new();
    let triggers =
        induction.map(|it| applications([&search.rewriter().normal(&it.claim), &it.claim]));
    for round in 0..ROUNDS {
        let before = terms.len();
        if let Some((induction, triggers)) = induction.zip(triggers.as_ref()) {
            for args in hypothesis_arguments(rewriter, sequent, induction, triggers, &terms) {
                if made.insert((usize::MAX, args.clone())) {
                    found
                        .of_hypothesis
                        .extend(hypothesis(search, rewriter, sequent, induction, args, prove));
                }
            }
        }
        terms.extend(applications(&found.of_hypothesis));
        let mut ranked = Vec::new();
        for (index, lemma) in search.lemmas.iter().enumerate() {
            for args in lemma_arguments(lemma, sequent, &terms) {
                let instance = lemma.formula.with(&args);
                let new =
                    applications([&instance]).iter().filter(|it| !terms.contains(*it)).count();
                let is_contract = matches!(lemma.source, Source::Postconditions(_));
                let allowed = if is_balance(&lemma.formula) { NEW_MEASURES } else { NEW_TERMS };
                if (is_contract || new + round <= allowed) && made.insert((index, args.clone())) {
                    ranked.push((new, Step::Instance(lemma.source, args), instance));
                }
            }
        }
        ranked.sort_by_key(|(new, ..)| *new);
        for (_, step, instance) in ranked.into_iter().take(INSTANCES_PER_ROUND) {
            found.of_lemmas.extend(learn(rewriter, Some(step), &instance));
        }
        if round == 0 {
            found.of_lemmas.extend(unfoldings(search, rewriter, &terms));
        }
        terms.extend(applications(&found.of_lemmas));
        if terms.len() == before {
            break;
        }
    }
    found.base_cases = base_cases(rewriter, sequent, &terms);
    found
}

fn base_cases(rewriter: &mut Rewriter, sequent: &Sequent, terms: &IndexSet<Term>) -> Vec<Term> {
    let data = &rewriter.symbols.semantics.data;
    let tests =
        sequent.formulas().flat_map(Term::subterms).filter(|it| matches!(it.op(), Op::Is(_)));
    let tested: IndexSet<&Term> = tests.map(|test| &test.args()[0]).collect();
    let mut facts = IndexSet::new();
    for term in terms.iter().filter(|term| term.args().iter().any(|arg| tested.contains(arg))) {
        let Some(Blocked { on, .. }) = rewriter.blocked(term).filter(|it| tested.contains(&it.on))
        else {
            continue;
        };
        for (id, _) in data.constructors(on.sort()).iter().filter(|(_, fields)| fields.is_empty()) {
            let call = replaced(term, &on, &data.construct(on.sort(), *id, &[]));
            facts.insert(call.equals(&rewriter.normal(&call)));
        }
    }
    facts.into_iter().collect()
}

/// What the formula adds to the hypotheses.
fn learn(rewriter: &mut Rewriter, step: Option<Step>, formula: &Term) -> Vec<Term> {
    let parts = rewriter.normal(formula).conjuncts();
    if !parts.is_empty() {
        rewriter.steps.extend(step);
    }
    parts.iter().for_each(|part| rewriter.assume(part));
    parts
}

fn hypothesis(
    search: &mut Search,
    rewriter: &mut Rewriter,
    sequent: &Sequent,
    induction: &Induction,
    args: Vec<Term>,
    prove: Prove,
) -> Vec<Term> {
    let measure = &induction.plan.measure;
    let own = measure.with(&sequent.values);
    let is_smaller = rewriter.normal(&measure.with(&args).lt(&own).and(&Term::int(0).le(&own)));
    if !is_smaller.is_true() {
        if induction.plan.guide.is_none() || is_smaller.is_false() {
            return Vec::new();
        }
        for conclusion in is_smaller.conjuncts() {
            let clause = Clause { premises: sequent.hypotheses.clone(), conclusion };
            let Some(step) = prove(search, &clause) else { return Vec::new() };
            rewriter.steps.insert(step);
        }
    }
    let instance = induction.claim.with(&args);
    learn(rewriter, Some(Step::Instance(Source::Hypothesis, args)), &instance)
}

/// Those that match a call of the claim, and the parts of the values that the claim's variables have.
fn hypothesis_arguments(
    rewriter: &mut Rewriter,
    sequent: &Sequent,
    induction: &Induction,
    triggers: &IndexSet<Term>,
    terms: &IndexSet<Term>,
) -> IndexSet<Vec<Term>> {
    let triggers: Vec<Term> = triggers.iter().cloned().collect();
    let partial = match &induction.plan.guide {
        Some(guide) => at_recursive_calls(rewriter, sequent, guide, terms),
        None => at_parts(rewriter, sequent, &induction.plan.measure.variables(), &triggers, terms),
    };
    let mut all = IndexSet::new();
    for binding in partial.into_iter().take(BINDINGS_PER_LEMMA) {
        // A call that has none of the bound variables would match any other, and bring junk.
        let is_bound = |it: &Term| matches!(it.op(), Op::Var(index) if binding[*index].is_some());
        let mut linked = triggers.clone();
        linked.retain(|trigger| trigger.subterms().any(is_bound));
        for binding in completions(binding.clone(), &linked, terms).into_iter().chain([binding]) {
            // What no call tells stays as it is, or steps down along with the measure.
            let same =
                binding.iter().zip(&sequent.values).map(|(it, own)| it.as_ref().unwrap_or(own));
            let smaller = binding.iter().zip(&sequent.values).map(|(bound, own)| {
                bound
                    .clone()
                    .or_else(|| recursive_parts(rewriter, own).into_iter().next())
                    .unwrap_or(own.clone())
            });
            all.extend([smaller.collect(), same.cloned().collect()]);
        }
    }
    all
}

fn at_recursive_calls(
    rewriter: &mut Rewriter,
    sequent: &Sequent,
    guide: &Term,
    terms: &IndexSet<Term>,
) -> Vec<Binding> {
    let (symbols, call) = (rewriter.symbols, guide.with(&sequent.values));
    let Some(function) = callee_of(guide) else { return Vec::new() };
    let mut found = Vec::new();
    for site in
        symbols.semantics.recursive_calls(function).filter(|it| it.call.function == function)
    {
        let args = site.call.args().iter().map(|arg| symbols.purified(arg).with(call.args()));
        let args: Vec<Term> = args.map(|arg| rewriter.normal(&arg)).collect();
        let is_made = terms.iter().any(|it| callee_of(it) == Some(function) && it.args() == args);
        let mut binding = vec![None; sequent.values.len()];
        if is_made && guide.matches(&guide.rebuilt(args), &mut binding) {
            found.push(binding);
        }
    }
    found
}

fn at_parts(
    rewriter: &Rewriter,
    sequent: &Sequent,
    measured: &[Term],
    triggers: &[Term],
    terms: &IndexSet<Term>,
) -> Vec<Binding> {
    let mut found = Vec::new();
    for start in triggers.iter().filter(|it| measured.iter().any(|variable| it.contains(variable)))
    {
        found.extend(matches(start, terms, &vec![None; sequent.values.len()]));
    }
    for (index, value) in sequent.values.iter().enumerate() {
        if measured.contains(&Term::var(index, value.sort())) {
            for part in recursive_parts(rewriter, value) {
                let mut binding = vec![None; sequent.values.len()];
                binding[index] = Some(part);
                found.push(binding);
            }
        }
    }
    found
}

/// The proper parts of a constructor term that have its own sort.
fn recursive_parts(rewriter: &Rewriter, value: &Term) -> Vec<Term> {
    let (mut parts, mut pending) = (Vec::new(), vec![value]);
    while let Some(next) = pending.pop() {
        if matches!(next.op(), Op::Cons(_)) && rewriter.is_recursive(value.sort()) {
            parts.extend(next.args().iter().filter(|it| it.sort() == value.sort()).cloned());
            pending.extend(next.args());
        }
    }
    parts
}

fn lemma_arguments(
    lemma: &Lemma,
    sequent: &Sequent,
    terms: &IndexSet<Term>,
) -> IndexSet<Vec<Term>> {
    let Usage::Triggers(triggers) = &lemma.usage else { return IndexSet::new() };
    let empty = vec![None; lemma.sorts.len()];
    // A trigger with no structure matches too much, its own instances included.
    let has_structure = |trigger: &&Term| !trigger.args().iter().all(is_variable);
    let is_choosy = triggers.iter().any(|it| has_structure(&it));
    let starts = triggers.iter().filter(|it| !is_choosy || has_structure(it));
    let starts = starts.flat_map(|trigger| matches(trigger, terms, &empty));
    let bindings = starts.flat_map(|binding| completions(binding, triggers, terms));
    let mut all = IndexSet::new();
    for mut binding in bindings.take(BINDINGS_PER_LEMMA) {
        let mut open = (0..binding.len()).filter(|&at| binding[at].is_none());
        match (open.next(), open.next()) {
            (None, _) => all.extend(binding.into_iter().collect::<Option<Vec<Term>>>()),
            // A variable that stands in no call, such as a bound, takes the case's own variables.
            (Some(at), None) => {
                let parts = sequent.formulas().flat_map(Term::subterms);
                for value in parts.filter(|it| is_variable(it) && it.sort() == lemma.sorts[at]) {
                    binding[at] = Some(value.clone());
                    all.extend(binding.iter().cloned().collect::<Option<Vec<Term>>>());
                }
            }
            _ => {}
        }
    }
    all
}

fn matches(pattern: &Term, terms: &IndexSet<Term>, binding: &Binding) -> Vec<Binding> {
    let extended = |term: &Term| {
        let mut binding = binding.clone();
        pattern.matches(term, &mut binding).then_some(binding)
    };
    terms.iter().filter(|term| term.op() == pattern.op()).filter_map(extended).collect()
}

/// `binding`, extended by further matches for as long as they bind more variables.
fn completions(binding: Binding, triggers: &[Term], terms: &IndexSet<Term>) -> Vec<Binding> {
    let is_open = |it: &Term| matches!(it.op(), Op::Var(index) if binding[*index].is_none());
    for trigger in triggers.iter().filter(|trigger| trigger.subterms().any(is_open)) {
        let found = matches(trigger, terms, &binding);
        if !found.is_empty() {
            let further = found.into_iter().flat_map(|it| completions(it, triggers, terms));
            return further.take(BINDINGS_PER_LEMMA / 4).collect();
        }
    }
    vec![binding]
}

/// `length t == 1 + length (tail t)`, where a hypothesis says that `t` is not empty. The same for a call
/// that waits only for a number which the solver can work out, as `take (m - n) (x : xs)` does.
fn unfoldings(search: &Search, rewriter: &mut Rewriter, terms: &IndexSet<Term>) -> Vec<Term> {
    let mut equations = Vec::new();
    for term in terms {
        let Some(Blocked { on, is_partly_matched }) = rewriter.blocked(term) else { continue };
        let is_computed = is_partly_matched
            && search.numerals.is_arithmetic(&on)
            && !search.numerals.is_arithmetic(term);
        if (is_computed || rewriter.knows_constructor(&on))
            && let Some(body) = rewriter.unfolded(term)
        {
            let equation = rewriter.normal(&term.equals(&body));
            equations.extend(equation.conjuncts());
        }
    }
    equations
}
