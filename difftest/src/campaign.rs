//! Many programs, on every core.

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc;

use crate::case::Case;
use crate::oracle::Disagreement;
use crate::tester::Plan;
use crate::{Fault, Statistics, Tester, shrink};

/// Which programs to test. The same campaign tests the same programs on the same inputs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Campaign {
    /// Each seed makes one program.
    pub seeds: std::ops::Range<u64>,
    /// The idioms and random operations in a program, before their callers are added.
    pub size: usize,
    /// A program whose seed is a multiple of this is optimised twice, and its proofs are replayed.
    pub repeat_every: Option<u64>,
    pub shrink: bool,
}

/// A program on which the guarantee, or the pipeline, broke.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    pub seed: u64,
    pub fault: Fault,
    /// The name and the text of each module. The last starts with a comment that says what happened.
    pub modules: Vec<(String, String)>,
}

impl Campaign {
    pub fn new(seeds: std::ops::Range<u64>) -> Campaign {
        Campaign { seeds, size: 18, repeat_every: Some(10), shrink: true }
    }
}

impl Tester {
    /// Tells `observe` of each program in the order of their seeds, with the totals so far.
    pub fn run(
        &self,
        campaign: &Campaign,
        mut observe: impl FnMut(&Statistics, Option<Finding>) -> ControlFlow<()>,
    ) -> Statistics {
        let mut total = Statistics::default();
        std::thread::scope(|scope| {
            let (sender, results) = mpsc::channel();
            let mut seeds = campaign.seeds.clone();
            let mut start_next = || {
                let (seed, sender) = (seeds.next()?, sender.clone());
                let test =
                    move || catch_unwind(AssertUnwindSafe(|| self.test_seed(campaign, seed)));
                Some(scope.spawn(move || sender.send((seed, test())).is_ok()))
            };
            let mut running = (0..self.jobs()).filter_map(|_| start_next()).count();
            let (mut early, mut due) = (HashMap::new(), campaign.seeds.start);
            while running > 0
                && let Ok((seed, result)) = results.recv()
            {
                early.insert(seed, result.unwrap_or_else(|panic| resume_unwind(panic)));
                while let Some((statistics, finding)) = early.remove(&due) {
                    total += statistics;
                    due += 1;
                    if observe(&total, finding).is_break() {
                        return;
                    }
                }
                running -= usize::from(start_next().is_none());
            }
        });
        total
    }

    /// Gives a program that is already written every test. `modules` are names and texts.
    pub fn test_program(
        &self,
        modules: &[(String, String)],
        seed: u64,
    ) -> Result<Statistics, Finding> {
        let mut statistics = Statistics::default();
        match self.examine(modules, Plan { seed, goal: None, repeat: true }, &mut statistics) {
            Ok(()) => Ok(statistics),
            Err(disagreement) => Err(Finding::new(seed, modules.to_vec(), &disagreement)),
        }
    }

    /// The names and texts of the modules that a seed makes.
    pub fn program(&self, campaign: &Campaign, seed: u64) -> Vec<(String, String)> {
        self.generate(seed, campaign.size).unwrap_or_else(|broken| broken.0).modules()
    }

    fn test_seed(&self, campaign: &Campaign, seed: u64) -> (Statistics, Option<Finding>) {
        let mut statistics = Statistics::default();
        let repeat = campaign.repeat_every.is_some_and(|every| seed.is_multiple_of(every));
        let plan = Plan { seed, goal: None, repeat };
        let (mut case, mut disagreement) = match self.generate(seed, campaign.size) {
            Err(broken) => *broken,
            Ok(case) => match self.examine(&case.modules(), plan, &mut statistics) {
                Ok(()) => return (statistics, None),
                Err(disagreement) => (case, disagreement),
            },
        };
        if campaign.shrink {
            (case, disagreement) = shrink::shrink(case, disagreement, |case: &Case, wanted| {
                let goal = wanted.goal.as_ref();
                let plan = Plan { seed, goal, repeat: plan.repeat && goal.is_none() };
                self.examine(&case.modules(), plan, &mut Statistics::default()).err()
            });
        }
        (statistics, Some(Finding::new(seed, case.modules(), &disagreement)))
    }
}

impl Finding {
    fn new(seed: u64, mut modules: Vec<(String, String)>, disagreement: &Disagreement) -> Finding {
        let Disagreement { fault, goal, detail } = disagreement;
        let goal = goal.as_ref().map(|goal| format!(" on `{goal}`")).unwrap_or_default();
        // On one line with the header, so that the line numbers in `detail` stay right.
        let mut lines = detail.lines();
        let first = lines.next().unwrap_or_default().replace("-}", "- }").replace("{-", "{ -");
        let rest: String = lines.map(|line| format!("-- {line}\n")).collect();
        if let Some((_, text)) = modules.last_mut() {
            *text = format!("{{- {fault:?}{goal}: {first} -}} {text}{rest}");
        }
        Finding { seed, fault: *fault, modules }
    }
}

impl std::fmt::Display for Finding {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        writeln!(out, "seed {}: {:?}", self.seed, self.fault)?;
        self.modules.iter().try_for_each(|(_, text)| writeln!(out, "\n{text}"))
    }
}
