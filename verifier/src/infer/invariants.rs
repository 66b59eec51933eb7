//! Preconditions for the local loops of a unit: those candidates that all their calls establish.

use absem::{CallSite, Op, Seed, Term};
use indexmap::{IndexMap, IndexSet};
use normalize::FuncId;

use super::elements::{generalise, of_own_lists};
use super::observe::Subject;
use super::property::in_terms_of;
use crate::obligations::frames::{Frame, Frames};

use crate::prove::{Attempt, Problem, Prover, Scope, Tier, without_safety};

const CANDIDATES: usize = 96;

impl Prover<'_> {
    /// For each loop, what holds of its parameters whenever it is entered.
    pub(crate) fn invariants(&self, frames: &Frames, tier: Tier) -> IndexMap<FuncId, Term> {
        let needs = self.needs(frames);
        let candidates = |frame: &Frame| self.candidates(frames, frame, &needs[&frame.function]);
        let mut candidates: IndexMap<FuncId, Vec<Term>> =
            frames.loops().map(|frame| (frame.function, candidates(frame))).collect();
        let attempts = [Attempt { tier, depth: 1 }];
        let mut is_stable = false;
        while !std::mem::replace(&mut is_stable, true) {
            for (frame, entry) in frames.entries() {
                let known =
                    Term::all(candidates.get(&frame.function).into_iter().flatten().cloned());
                let Some(wanted) = candidates.get_mut(&entry.call.function) else { continue };
                let goals =
                    wanted.iter().map(|candidate| candidate.with(&entry.call.args)).collect();
                let assumptions = vec![frame.assumed.clone(), known, entry.reach.clone()];
                let problem = Problem::new(frame.function, Scope::Invariants, assumptions, goals);
                let mut holds = self.holds(&problem, &attempts).into_iter();
                let before = wanted.len();
                wanted.retain(|_| holds.next() == Some(true));
                is_stable &= wanted.len() == before;
            }
        }
        candidates.into_iter().map(|(function, kept)| (function, Term::all(kept))).collect()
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
            own.truncate(CANDIDATES / 2);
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
        candidates.into_iter().filter(is_about_values).take(CANDIDATES).collect()
    }
}

/// An invariant is carried from one activation to the next, so it cannot name a heap node.
fn is_about_values(candidate: &Term) -> bool {
    let is_event = |term: &Term| matches!(term.op(), Op::Call(_, absem::Aspect::Forced, _));
    candidate.has_variables() && !candidate.has_locals() && !candidate.subterms().any(is_event)
}
