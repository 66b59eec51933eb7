//! Many programs, on every core.

use std::collections::HashMap;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc;

use crate::case::{Case, Modules};
use crate::effort::Effort;
use crate::fault::Disagreement;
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
    /// A program whose seed is a multiple of this gets the prover's full effort.
    pub full_every: u64,
    /// So does one whose seed is a multiple of this. It is optimised twice, and its proofs are replayed.
    pub repeat_every: Option<u64>,
    /// How many smaller programs to try for each finding.
    pub shrink_attempts: usize,
    /// The most findings that one program gives.
    pub findings_of_a_program: usize,
}

/// A program on which the guarantee, or the pipeline, broke.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    pub seed: u64,
    pub fault: Fault,
    /// The last starts with a comment that says what happened.
    pub modules: Modules,
}

impl Campaign {
    pub fn new(seeds: std::ops::Range<u64>) -> Campaign {
        Campaign {
            seeds,
            size: 18,
            full_every: 10,
            repeat_every: Some(100),
            shrink_attempts: 120,
            findings_of_a_program: 1,
        }
    }
}

impl Tester {
    /// Tells `observe` of each program in the order of their seeds, with the totals so far.
    pub fn run(
        &self,
        campaign: &Campaign,
        mut observe: impl FnMut(&Statistics, Vec<Finding>) -> ControlFlow<()>,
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
                while let Some((statistics, findings)) = early.remove(&due) {
                    total += statistics;
                    due += 1;
                    if observe(&total, findings).is_break() {
                        return;
                    }
                }
                running -= usize::from(start_next().is_none());
            }
        });
        total
    }

    /// Gives a program that is already written every test. `modules` are names and texts, and
    /// the last imports the others.
    pub fn test_program(
        &self,
        modules: &[(String, String)],
        seed: u64,
    ) -> Result<Statistics, Finding> {
        let mut statistics = Statistics::default();
        let plan = Plan { seed, goal: None, effort: Effort::Full, repeat: true, on_system: true };
        match self.examine(modules, plan, &mut statistics).iter().min_by_key(|it| it.fault) {
            None => Ok(statistics),
            Some(disagreement) => Err(Finding::new(seed, modules.to_vec(), disagreement)),
        }
    }

    /// The modules that a seed makes.
    pub fn program(&self, campaign: &Campaign, seed: u64) -> Modules {
        self.modules(&self.generate(seed, campaign.size).unwrap_or_else(|broken| broken.0))
    }

    fn test_seed(&self, campaign: &Campaign, seed: u64) -> (Statistics, Vec<Finding>) {
        let mut statistics = Statistics::default();
        let repeat = campaign.repeat_every.is_some_and(|every| seed.is_multiple_of(every));
        let is_full =
            repeat || seed.is_multiple_of(campaign.full_every) || self.needs_full_effort();
        let effort = if is_full { Effort::Full } else { Effort::Short };
        let plan = Plan { seed, goal: None, effort, repeat, on_system: true };
        let (case, mut disagreements) = match self.generate(seed, campaign.size) {
            Err(broken) => (broken.0, vec![broken.1]),
            Ok(case) => {
                let disagreements = self.examine(&self.modules(&case), plan, &mut statistics);
                (case, disagreements)
            }
        };
        // One cause often shows in several operations, and then in the same words.
        let length = |it: &Disagreement| it.goal.as_ref().map(|goal| goal.to_string().len());
        let summary = |it: &Disagreement| (it.fault, it.detail.lines().next().map(str::to_owned));
        disagreements.sort_by_key(|it| (summary(it), length(it)));
        disagreements.dedup_by_key(|it| summary(it));
        disagreements.truncate(campaign.findings_of_a_program);
        let examine = |case: &Case, wanted: &Disagreement| {
            let goal = wanted.goal.as_deref();
            let (repeat, on_system) = (repeat && goal.is_none(), wanted.fault == Fault::RealSystem);
            let plan = Plan { seed, goal, effort, repeat, on_system };
            let found = self.examine(&self.modules(case), plan, &mut Statistics::default());
            found.into_iter().find(|found| found.is_like(wanted))
        };
        let shrunk = |found| {
            let (case, found) =
                shrink::shrink(case.clone(), found, campaign.shrink_attempts, examine);
            Finding::new(seed, self.modules(&case), &found)
        };
        (statistics, disagreements.into_iter().map(shrunk).collect())
    }
}

impl Finding {
    fn new(seed: u64, mut modules: Modules, disagreement: &Disagreement) -> Finding {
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
