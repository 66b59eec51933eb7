//! Turns a stuck goal into a lemma that says more, and so is easier to prove by induction.
//!
//! ```text
//! assume  sorted (sort t)  and  x > 0          with v for `sort t`, and only the premises that
//! show    sorted (insert h (sort t))           the samples need:   sorted v ==> sorted (insert h v)
//! ```
//!
//! First the equations among the hypotheses are used on the goal (*fertilisation*), for that tends to
//! bring the same term to both of its sides.

use absem::{Op, Sort, Term};
use indexmap::IndexSet;

use super::rewrite::Rewriter;
use super::state::Search;
use super::terms::{
    Clause, applications, atom, is_constructed, is_variable, replaced, selected_from, weight,
};

/// How many terms of one goal are tried, and how many generalisations are offered.
const ABSTRACTIONS: usize = 12;
const OFFERS: usize = 3;
/// More premises than this are likelier to be rare than contradictory.
const CORE: usize = 3;

#[derive(Clone)]
pub(super) struct Generalisation {
    pub(super) clause: Clause,
    /// Each new variable with the term that it stands for, in the order in which they were made.
    pub(super) originals: Vec<(Term, Term)>,
}

impl Generalisation {
    pub(super) fn of(clause: Clause) -> Generalisation {
        Generalisation { clause, originals: Vec::new() }
    }

    /// `term`, which may have the new variables, in the terms of the stuck goal.
    pub(super) fn restore(&self, term: &Term) -> Term {
        let pairs = self.originals.iter().rev();
        pairs.fold(term.clone(), |term, (variable, original)| replaced(&term, variable, original))
    }

    pub(super) fn with_variable_for(&self, search: &mut Search, term: &Term) -> Generalisation {
        let variable = search.fresh(term.sort());
        let clause = self.clause.map(|it| replaced(it, term, &variable));
        Generalisation {
            clause,
            originals: [&self.originals[..], &[(variable, term.clone())]].concat(),
        }
    }
}

/// The goal with `equations` used on it in each direction and on each side, where that changes it.
pub(super) fn fertilised(rewriter: &mut Rewriter, goal: &Term, equations: &[Term]) -> Vec<Term> {
    let mut goals = IndexSet::new();
    for (from, to) in [(0, 1), (1, 0)] {
        let use_all = |term: &Term| {
            term.replace(&|part| {
                let equation =
                    equations.iter().find(|it| it.args()[from] == *part && !part.is_literal())?;
                Some(equation.args()[to].clone())
            })
        };
        if let (Op::Eq | Op::Le, [left, right]) = (goal.op(), goal.args()) {
            goals.insert(goal.rebuilt(vec![use_all(left), right.clone()]));
            goals.insert(goal.rebuilt(vec![left.clone(), use_all(right)]));
        }
        goals.insert(use_all(goal));
    }
    let normal: IndexSet<Term> = goals.iter().map(|it| rewriter.normal(it)).collect();
    normal.into_iter().filter(|it| it != goal).collect()
}

pub(super) fn is_equation(literal: &Term) -> bool {
    *literal.op() == Op::Eq && !is_constructed(&literal.args()[1])
}

/// The lightest first. Each implies one of `variants`, which are forms of the same goal.
pub(super) fn generalisations(search: &mut Search, variants: &[Clause]) -> Vec<Generalisation> {
    let mut found: Vec<Generalisation> = Vec::new();
    for variant in variants {
        if search.is_exhausted() {
            break;
        }
        let mut general = abstracted(search, variant);
        general.clause = without_needless_premises(search, general.clause);
        let premises = Term::all(general.clause.premises.iter().cloned());
        for term in abstractable(&premises).into_iter().take(ABSTRACTIONS) {
            let next = general.with_variable_for(search, &term);
            if !general.clause.conclusion.contains(&term)
                && next.clause != general.clause
                && search.tester.is_likely(&next.clause.formula())
            {
                general = next;
            }
        }
        found.push(Generalisation { clause: without_definitions(general.clause), ..general });
    }
    found.sort_by_cached_key(|it| weight(&it.clause.formula()));
    let mut seen = IndexSet::new();
    found.retain(|it| seen.insert(it.clause.formula().canonical().0));
    found.truncate(OFFERS);
    found
}

/// Puts `t` for `v` where a premise says that they are equal. Otherwise the lemma is one that
/// fertilisation has offered already, in disguise.
fn without_definitions(clause: Clause) -> Clause {
    let definition = clause.premises.iter().find_map(|premise| {
        let (Op::Eq, [a, b]) = (premise.op(), premise.args()) else { return None };
        [(a, b), (b, a)].into_iter().find(|(v, t)| is_variable(v) && !t.contains(v))
    });
    match definition {
        Some((variable, term)) => {
            without_definitions(clause.map(|it| replaced(it, variable, term)))
        }
        None => clause,
    }
}

/// A few of `premises` that no sample meets together, as a lemma: the case may be one that cannot arise.
pub(super) fn contradiction(search: &mut Search, premises: &[Term]) -> Option<Generalisation> {
    let mut core: Vec<Term> = premises.iter().filter(|it| !is_equation(it)).cloned().collect();
    if core.len() < 2 || search.tester.can_hold(&core) {
        return None;
    }
    core.sort_by_cached_key(weight);
    for at in (0..core.len()).rev() {
        let dropped = core.remove(at);
        if search.tester.can_hold(&core) {
            core.insert(at, dropped);
        }
    }
    let at = core.iter().rposition(|it| *it.op() == Op::Not).unwrap_or(core.len().checked_sub(1)?);
    let conclusion = core.remove(at).not();
    // No sample meets a premise about a field of the wrong constructor, so its test seemed needless.
    let rest = Term::all(core.iter().chain([&conclusion]).cloned());
    let guards_a_field = |premise: &&Term| {
        let test = atom(premise).0;
        let is_field = |it: &Term| matches!(it.op(), Op::Field(..)) && it.args() == test.args();
        matches!(test.op(), Op::Is(_)) && !rest.contains(test) && rest.subterms().any(is_field)
    };
    core.extend(premises.iter().filter(guards_a_field).cloned());
    Some(abstracted(search, &Clause { premises: core, conclusion }))
        .filter(|it| it.clause.premises.len() <= CORE)
}

/// Puts a variable for each term, heaviest first, for which the samples allow it.
fn abstracted(search: &mut Search, clause: &Clause) -> Generalisation {
    let mut general = Generalisation::of(clause.clone());
    let mut tried = IndexSet::new();
    while tried.len() < ABSTRACTIONS {
        let candidates = abstractable(&general.clause.conclusion).into_iter();
        let Some(term) = candidates.filter(|it| !tried.contains(it)).max_by_key(weight) else {
            break;
        };
        let next = general.with_variable_for(search, &term);
        if search.tester.is_likely(&next.clause.conclusion)
            || (!next.clause.premises.is_empty() && search.tester.is_likely(&next.clause.formula()))
        {
            general = next;
        }
        tried.insert(term);
    }
    general
}

/// The calls in `formula`, and whatever else a call gets that is no variable.
fn abstractable(formula: &Term) -> Vec<Term> {
    let calls = applications([formula]);
    let selections = formula.subterms().filter(|it| selected_from(it).is_application());
    let arguments = calls.iter().flat_map(Term::args);
    let all: IndexSet<&Term> = selections.chain(arguments).collect();
    all.into_iter()
        .rev()
        .filter(|it| !is_variable(it) && it.sort() != Sort::Bool)
        .cloned()
        .collect()
}

/// Drops each premise, heaviest first, without which the samples still agree.
pub(super) fn without_needless_premises(search: &mut Search, mut clause: Clause) -> Clause {
    // The induction hypothesis for a list of children is true, so no sample shows that it is needed.
    let is_hypothesis = |it: &&Term| {
        matches!(it.op(), Op::Every(_))
            && clause.conclusion.contains(&it.args()[0])
            && search.tester.is_likely(it)
    };
    let hypotheses: Vec<Term> = clause.premises.iter().filter(is_hypothesis).cloned().collect();
    // Nor does a run that never ends show that it needed a premise.
    let domain = search.symbols.domain(&clause.conclusion).filter(|domain| {
        !domain.is_true()
            && search
                .tester
                .is_likely(&Clause { conclusion: domain.clone(), ..clause.clone() }.formula())
    });
    let wanted = Term::all(domain).and(&clause.conclusion);
    if clause.premises.is_empty() || search.tester.is_likely(&wanted) {
        return Clause { premises: hypotheses, ..clause };
    }
    let mut by_weight = clause.premises.clone();
    by_weight.retain(|premise| !hypotheses.contains(premise));
    by_weight.sort_by_cached_key(|premise| std::cmp::Reverse(weight(premise)));
    // One that shares no variable with the rest only thins out the samples.
    let mut connected: IndexSet<Term> = clause.conclusion.variables().into_iter().collect();
    for _ in 0..2 {
        for variables in by_weight.iter().map(Term::variables) {
            if variables.iter().any(|it| connected.contains(it)) {
                connected.extend(variables);
            }
        }
    }
    if !connected.is_empty() {
        clause.premises.retain(|it| it.variables().iter().any(|it| connected.contains(it)));
    }
    for premise in by_weight {
        let mut shorter = clause.clone();
        shorter.premises.retain(|other| *other != premise);
        if shorter.premises.len() < clause.premises.len()
            && search.tester.is_likely(&Term::all(shorter.premises.clone()).implies(&wanted))
        {
            clause = shorter;
        }
    }
    clause
}
