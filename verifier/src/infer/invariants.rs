//! Guesses preconditions for the local loops of a unit.

use absem::{CallSite, Seed, Term};
use indexmap::{IndexMap, IndexSet};
use normalize::FuncId;

use super::elements::{generalise, of_own_lists};
use super::observe::Subject;
use super::property::in_terms_of;
use crate::obligations::frames::{Frame, Frames};

use crate::prove::{Problem, Prover, Scope, without_safety};

const NEEDS: usize = 48;

impl Prover<'_> {
    /// For each loop, what may hold of its parameters whenever it is entered.
    pub(crate) fn guess_invariants(&self, frames: &Frames) -> IndexMap<FuncId, Vec<Term>> {
        let needs = self.needs(frames);
        let candidates = |frame: &Frame| self.candidates(frames, frame, &needs[&frame.function]);
        frames.loops().map(|frame| (frame.function, candidates(frame))).collect()
    }

    /// For each loop, what its calls and the loops within it ask of its parameters.
    fn needs(&self, frames: &Frames) -> IndexMap<FuncId, IndexSet<Term>> {
        let mut all: IndexMap<FuncId, IndexSet<Term>> = IndexMap::new();
        for frame in frames.loops().rev() {
            let mut own = IndexSet::new();
            let generalise = |reach, goal| generalise(self.semantics, frame.function, reach, &goal);
            for (site, valid) in self.goals_in(frame) {
                let goals = [valid.clone()].into_iter().chain(valid.conjuncts());
                own.extend(goals.flat_map(|goal| generalise(&site.reach, goal)));
            }
            for entry in &frame.entries {
                for need in all.get(&entry.call.function).into_iter().flatten() {
                    let need = need.with(&entry.call.args);
                    own.extend(of_own_lists(self.semantics, frame.function, &need));
                    own.extend(generalise(&entry.reach, need));
                }
            }
            own.truncate(NEEDS);
            all.insert(frame.function, own);
        }
        all
    }

    fn goals_in<'f>(&self, frame: &'f Frame) -> impl Iterator<Item = (&'f CallSite, Term)> {
        frame.calls.iter().filter_map(|site| {
            let pre = self.semantics.pre(site.call.function)?;
            Some((site, without_safety(&pre.valid(&site.call.args, Seed::of("candidate")))))
        })
    }

    fn candidates(&self, frames: &Frames, frame: &Frame, needs: &IndexSet<Term>) -> Vec<Term> {
        let mut candidates = needs.clone();
        let mut topics: Vec<Term> = self.goals_in(frame).map(|(_, goal)| goal).collect();
        topics.extend(needs.iter().filter(|_| frame.calls.is_empty()).cloned());
        for (caller, entry) in
            frames.entries().filter(|(_, entry)| entry.call.function == frame.function)
        {
            let known = caller.assumed.and(&entry.reach);
            candidates.extend(
                known.conjuncts().iter().filter_map(|fact| in_terms_of(fact, &entry.call.args)),
            );
            topics.push(known);
        }
        let topics = Problem::new(frame.function, Scope::Invariants, Vec::new(), topics);
        let subject = Subject::new(self.semantics, frame.function, &self.vocabulary(&topics))
            .without_ghosts();
        candidates.extend(subject.input_tests().into_iter().flat_map(|test| [test.not(), test]));
        candidates.into_iter().collect()
    }
}
