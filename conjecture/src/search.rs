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
//! | `conservation`, `chains`, `piecewise` | lemmas of three shapes that are too large for that enumeration |
//! | `elements` | facts about how often one element occurs, for `all`, `elem` and permutations |
//! | `abduce` | a generalisation that holds only under a new premise, and that premise |
//! | `numerals` | the arithmetic of Peano numbers, as that of integers |
//!
//! An offer is tested on samples, and then proved in the same way. Every proof goes to the
//! [`Kernel`] as a list of [`Step`]s, and is a lemma only once that has accepted it.

mod abduce;
mod arithmetic;
mod chains;
mod conservation;
mod elements;
mod explore;
mod generalise;
mod induction;
mod instances;
mod lemma;
mod numerals;
mod patterns;
mod piecewise;
mod prove;
mod rewrite;
mod sequent;
mod state;
mod symbols;
mod synthesis;
mod terms;
mod tester;

use absem::{Aspect, Op, Semantics, Term};
use indexmap::{IndexMap, IndexSet};

use crate::generator::compared_literals;
use crate::proof::{Findings, Kernel, Step};
use state::Search;
use symbols::Symbols;
use terms::{Clause, weight};
use tester::{Outcome, Tester};

/// A formula with more distinct parts than this is left to the solver.
const LARGEST_GOAL: usize = 1500;
/// One of several goals gets so many times its equal share of the budget, since most need much less.
const EAGERNESS: f64 = 2.0;
/// What a goal gets that only has more premises than one that has failed: it would mostly repeat that.
const REPETITION: usize = 40_000;

pub(crate) fn search(
    semantics: &Semantics,
    kernel: &dyn Kernel,
    assumptions: &[Term],
    goals: &[Term],
) -> Findings {
    let symbols = Symbols::new(semantics, kernel, assumptions);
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
            Outcome::Passed { has_failed, .. } => {
                search.tester.allows_failure |= has_failed;
                open.push((formula, originals));
            }
        }
    }
    // The second round is for the goals that a later one is a lemma for.
    for _ in 0..2 {
        let conclusion = |formula: &Term| Clause::of(formula).conclusion;
        let mut waiting: IndexSet<Term> = open.iter().map(|(it, _)| conclusion(it)).collect();
        let before = open.len();
        open.retain(|(formula, originals)| {
            let share = search.budget() as f64 * EAGERNESS / waiting.len().max(1) as f64;
            let is_new = waiting.swap_remove(&conclusion(formula));
            let units = if is_new { share as usize } else { REPETITION };
            let step = search.with_at_most(units, |search| prove::goal(search, formula));
            let Some(Step::Instance(source, args)) = step else { return true };
            let restore = |term: &Term| term.replace(&|part| originals.get(part).cloned());
            findings.steps.push(Step::Instance(source, args.iter().map(restore).collect()));
            false
        });
        if open.len() == before {
            break;
        }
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
        Op::Local(_) | Op::Call(_, Aspect::Result | Aspect::Returns, _) => true,
        Op::Call(function, ..) => !search.symbols.of(*function).is_function,
        _ => false,
    };
    let nodes: Vec<&Term> = formula.subterms().filter(|it| is_node(it)).collect();
    let variables: IndexMap<Term, Term> =
        nodes.into_iter().map(|node| (node.clone(), search.fresh(node.sort()))).collect();
    let general = formula.replace(&|part| variables.get(part).cloned());
    (general, variables.into_iter().map(|(node, variable)| (variable, node)).collect())
}
