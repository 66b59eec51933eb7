//! Guesses preconditions for the local loops of a unit.
//!
//! In `map fac [1 .. n]`, the loop `map fac` calls `fac` on the head of its list. So the candidates
//! for that loop are `all (>= 0)` of the list, what is known where it is entered, and simple tests on
//! its parameters.

use absem::{CallSite, Frame, Seed, Semantics, Term};
use indexmap::{IndexMap, IndexSet};
use normalize::FuncId;

use super::elements::{generalise, of_own_lists};
use super::observe::Subject;
use super::property::in_terms_of;
use super::vocabulary::Vocabulary;

const NEEDS: usize = 48;

pub(crate) fn invariants(
    semantics: &Semantics,
    frames: &[Frame],
    vocabulary: &dyn Fn(FuncId, Vec<Term>) -> Vocabulary,
) -> IndexMap<FuncId, Vec<Term>> {
    let mut needs = needs(semantics, &frames[1..]);
    let mut all = IndexMap::new();
    for frame in &frames[1..] {
        let mut candidates = needs.swap_remove(&frame.function).unwrap_or_default();
        let mut topics: Vec<Term> = goals_in(semantics, frame).map(|(_, goal)| goal).collect();
        if frame.calls.is_empty() {
            topics.extend(candidates.iter().cloned());
        }
        for caller in frames {
            for entry in caller.entries.iter().filter(|it| it.call.function == frame.function) {
                let known = caller.assumed.and(&entry.reach);
                let facts = known.conjuncts().into_iter();
                candidates.extend(facts.filter_map(|fact| in_terms_of(&fact, entry.call.args())));
                topics.push(known);
            }
        }
        let subject = Subject::new(semantics, frame.function, &vocabulary(frame.function, topics));
        let tests = subject.without_ghosts().input_tests();
        candidates.extend(tests.into_iter().flat_map(|test| [test.not(), test]));
        all.insert(frame.function, candidates.into_iter().collect());
    }
    all
}

/// For each loop, what its calls and the loops within it ask of its parameters.
fn needs(semantics: &Semantics, loops: &[Frame]) -> IndexMap<FuncId, IndexSet<Term>> {
    let mut all: IndexMap<FuncId, IndexSet<Term>> = IndexMap::new();
    for frame in loops.iter().rev() {
        let mut own = IndexSet::new();
        let generalise = |reach, goal| generalise(semantics, frame.function, reach, &goal);
        for (site, valid) in goals_in(semantics, frame) {
            let goals = [valid.clone()].into_iter().chain(valid.conjuncts());
            own.extend(goals.flat_map(|goal| generalise(&site.reach, goal)));
        }
        for entry in &frame.entries {
            for need in all.get(&entry.call.function).into_iter().flatten() {
                let need = need.with(entry.call.args());
                own.extend(of_own_lists(semantics, frame.function, &need));
                own.extend(generalise(&entry.reach, need));
            }
        }
        own.truncate(NEEDS);
        all.insert(frame.function, own);
    }
    all
}

fn goals_in<'f>(
    semantics: &Semantics,
    frame: &'f Frame,
) -> impl Iterator<Item = (&'f CallSite, Term)> {
    frame.calls.iter().filter_map(|site| {
        let pre = semantics.pre(site.call.function)?;
        Some((site, semantics.unchecked(&pre.valid(site.call.args(), Seed::of("candidate")))))
    })
}
