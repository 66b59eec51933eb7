//! Searches for a proof by induction, and for the lemmas that it needs.
//!
//! Take `rev (rev xs) == xs`. Induction on `xs` leaves this step, which no rule simplifies:
//!
//! ```text
//! assume  rev (rev t) == t
//! show    rev (rev t ++ [h]) == h : t
//! ```
//!
//! Each tactic offers a way on from such a *stuck goal*:
//!
//! | tactic | offers |
//! | --- | --- |
//! | `generalise` | `rev (v ++ [h]) == h : rev v`, by using the hypothesis and naming `rev t` |
//! | `explore` | `rev (a ++ b) == rev b ++ rev a`, by enumerating terms and comparing their values |
//! | `elements` | facts about how often one element occurs, for `all`, `elem` and permutations |
//! | `abduce` | a generalisation that holds only under a new premise, and that premise |
//!
//! An offer is tested on samples, and then proved in the same way. Every proof goes to the
//! [`Kernel`] as a list of [`Step`]s, and is a lemma only once that has accepted it.

mod abduce;
mod arithmetic;
mod elements;
mod explore;
mod generalise;
mod induction;
mod instances;
mod lemma;
mod prove;
mod rewrite;
mod sequent;
mod state;
mod symbols;
mod synthesis;
mod terms;
mod tester;

use absem::{Op, Semantics, Term};
use indexmap::IndexMap;

use crate::generator::compared_literals;
use crate::proof::{Findings, Kernel, Step};
use state::Search;
use symbols::Symbols;
use terms::weight;
use tester::{Outcome, Tester};

/// A formula with more distinct parts than this is left to the solver.
const LARGEST_GOAL: usize = 1500;
/// Of the budget, what one of several goals gets at first.
const FIRST_SHARE: f64 = 0.15;
/// Later it gets so many times its equal share, since most goals need much less.
const EAGERNESS: f64 = 2.0;

pub(crate) fn search(
    semantics: &Semantics,
    kernel: &dyn Kernel,
    assumptions: &[Term],
    goals: &[Term],
) -> Findings {
    let symbols = Symbols::new(semantics, kernel);
    let premises = symbols.purified(&Term::all(assumptions.iter().cloned()));
    let mut formulas: Vec<(&Term, Term)> =
        goals.iter().map(|goal| (goal, premises.implies(&symbols.purified(goal)))).collect();
    formulas.retain(|(_, formula)| formula.subterms().nth(LARGEST_GOAL).is_none());
    // A conjunct that is proved first is a lemma for the whole.
    formulas.sort_by_key(|(_, formula)| weight(formula));

    let topics: Vec<Term> = formulas.iter().map(|(_, formula)| formula.clone()).collect();
    let tester = Tester::new(semantics, compared_literals(semantics, &topics));
    let mut search = Search::new(&symbols, tester);
    let mut findings = Findings::default();
    let mut open = Vec::new();
    for (goal, formula) in formulas {
        let (formula, originals) = with_variables_for_nodes(&mut search, &formula);
        match search.tester.test(&formula) {
            Outcome::Refuted if originals.is_empty() => findings.refuted.push(goal.clone()),
            Outcome::Refuted => {}
            Outcome::Passed { .. } => open.push((formula, originals)),
        }
    }
    // All goals get a small budget before any gets a large one: an easy one may be a lemma for the rest.
    for share in if open.len() > 1 { vec![FIRST_SHARE, 1.0] } else { vec![1.0] } {
        let mut left = open.len();
        open.retain(|(formula, originals)| {
            let units = search.budget() as f64 * f64::min(share, EAGERNESS / left as f64);
            left -= 1;
            let step = search.with_at_most(units as usize, |search| prove::goal(search, formula));
            let Some(Step::Instance(source, args)) = step else { return true };
            let restore = |term: &Term| term.replace(&|part| originals.get(part).cloned());
            findings.steps.push(Step::Instance(source, args.iter().map(restore).collect()));
            false
        });
    }
    // No sample refutes a claim that none can be run on, as one about floats.
    let mut wanted = search.wanted;
    wanted.retain(|claim| search.tester.is_likely(claim));
    Findings { wanted, log: search.log, ..findings }
}

/// A theorem cannot speak of a heap node or a choice, so each becomes a variable. Returns what each
/// of those stands for.
fn with_variables_for_nodes(search: &mut Search, formula: &Term) -> (Term, IndexMap<Term, Term>) {
    let is_node = |term: &Term| match term.op() {
        Op::Local(_) => true,
        Op::Call(function, ..) => !search.symbols.of(*function).is_function,
        _ => false,
    };
    let nodes: Vec<&Term> = formula.subterms().filter(|it| is_node(it)).collect();
    let variables: IndexMap<Term, Term> =
        nodes.into_iter().map(|node| (node.clone(), search.fresh(node.sort()))).collect();
    let general = formula.replace(&|part| variables.get(part).cloned());
    (general, variables.into_iter().map(|(node, variable)| (variable, node)).collect())
}
