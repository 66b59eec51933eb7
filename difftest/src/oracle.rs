//! Holds the runs of one goal on the reference semantics to the guarantee.
//!
//! 1. The fully checked program runs with each removed test watched. None may do harm.
//! 2. Each ending of the emitted program must be one of the fully checked program's, or else one of
//!    the relaxed program's, in which harmless tests may be left out.
//! 3. Their values must lie between those with all checks and those with none.

use reference::{Dialect, Ending, Harm, Machine, Options, Program, Run, Value};

use crate::Statistics;
use crate::fault::{Disagreement, Fault, Outcome, breakdown, show_ending, show_endings};
use crate::goal::{Goal, atom};

/// Enough for the calls on small inputs that end at all.
const STEPS_OF_A_PATH: u32 = 1_500;
const STEPS: u32 = 3_000;
/// The relaxed program has more paths, and tries each test twice.
const PATIENCE: u32 = 10;

/// One `T` for each variant of a program.
pub(crate) struct Variants<T> {
    pub(crate) unchecked: T,
    pub(crate) emitted: T,
    pub(crate) watched: T,
    pub(crate) relaxed: T,
    pub(crate) whole_checks: T,
}

pub(crate) struct Oracle<'a> {
    machines: Variants<Machine<'a>>,
    /// What each watch of the watched program is about.
    watches: &'a [String],
    dialect: Dialect,
}

pub(crate) fn options(dialect: Dialect, goal: &Goal, patience: u32) -> Options {
    Options {
        dialect,
        steps_of_a_path: STEPS_OF_A_PATH * patience,
        steps: STEPS * patience,
        perform: goal.action_result().is_some(),
    }
}

impl<'a> Oracle<'a> {
    pub(crate) fn new(
        programs: &'a Variants<Program>,
        watches: &'a [String],
        dialect: Dialect,
    ) -> Self {
        let machines = Variants {
            unchecked: Machine::new(&programs.unchecked),
            emitted: Machine::new(&programs.emitted),
            watched: Machine::new(&programs.watched),
            relaxed: Machine::new(&programs.relaxed),
            whole_checks: Machine::new(&programs.whole_checks),
        };
        Oracle { machines, watches, dialect }
    }

    /// Step 1. Returns the run.
    pub(crate) fn watch(&mut self, goal: &Goal) -> Outcome<Run> {
        let all = run(&mut self.machines.watched, goal, options(self.dialect, goal, 1))?;
        let Some(alarm) = all.alarms.first() else { return Ok(all) };
        let harm = match alarm.harm {
            Harm::False => "is False",
            Harm::Failure => "fails",
            Harm::Violation => "violates another",
            Harm::Error => "meets an error",
        };
        let subject = &self.watches[alarm.watch as usize];
        Err(Disagreement::new(Fault::LostViolation, format!("{subject} is removed, but {harm}")))
    }

    /// Steps 2 and 3, where `all` is from step 1. Returns the run of the emitted program.
    pub(crate) fn compare(
        &mut self,
        goal: &Goal,
        all: &Run,
        statistics: &mut Statistics,
    ) -> Outcome<Run> {
        let usual = options(self.dialect, goal, 1);
        let emitted = run(&mut self.machines.emitted, goal, usual)?;
        let in_context = |mut disagreement: Disagreement| {
            let (all, emitted) = (show_endings(all), show_endings(&emitted));
            disagreement.detail += &format!("\nall checks: {all}\nas emitted: {emitted}");
            disagreement
        };
        self.keeps_values(goal, all, &emitted).map_err(in_context)?;
        let mut new: Vec<&Ending> = Vec::new();
        for ending in
            emitted.endings.iter().filter(|it| !matches!(it, Ending::Loop | Ending::CutOff))
        {
            if !all.endings.iter().chain(new.iter().copied()).any(|it| are_alike(it, ending)) {
                new.push(ending);
            }
        }
        if new.iter().any(|ending| matches!(ending, Ending::Value(_))) {
            self.invents_no_value(goal, &emitted).map_err(in_context)?;
        }
        if !new.is_empty() {
            statistics.differing += 1;
            statistics.undecided += u64::from(!self.explain(goal, new).map_err(in_context)?);
        }
        Ok(emitted)
    }

    /// Returns whether the relaxed program has all of `endings`, or else ran out of steps first.
    fn explain(&mut self, goal: &Goal, mut endings: Vec<&Ending>) -> Outcome<bool> {
        let options = options(self.dialect, goal, PATIENCE);
        let relaxed = self.machines.relaxed.run_until(&goal.expression(), &options, |found| {
            endings.retain(|ending| !are_alike(ending, found));
            endings.is_empty()
        });
        let relaxed = relaxed.map_err(breakdown)?;
        let value = endings.iter().find(|ending| matches!(ending, Ending::Value(_)));
        let (fault, ending) = match (value, endings.first()) {
            (_, None) => return Ok(true),
            _ if !relaxed.is_complete() || relaxed.has_skipped_in_a_set => return Ok(false),
            (Some(value), _) => (Fault::LostCheck, value),
            // A `seq` gets past what the test in its place waits for, and may then end in any way.
            _ if relaxed.has_stalled => return Ok(false),
            (None, Some(ending)) => (Fault::ChangedEnding, ending),
        };
        let (ending, relaxed) = (show_ending(ending), show_endings(&relaxed));
        let detail = format!("no harmless test explains {ending}\nwithout some: {relaxed}");
        Err(Disagreement::new(fault, detail))
    }

    fn keeps_values(&mut self, goal: &Goal, all: &Run, emitted: &Run) -> Outcome<()> {
        let Some(value) = all.values().find(|value| !has_value(emitted, value)) else {
            return Ok(());
        };
        // A set function can turn a value that a removed check no longer hides into another answer.
        if all.has_encapsulated || emitted.has_encapsulated {
            return Ok(());
        }
        let patient = options(self.dialect, goal, PATIENCE);
        let is_lost = if !emitted.is_complete() {
            // Without choices, the emitted program does a part of what the fully checked one does.
            all.endings.len() == 1
                && run(&mut self.machines.emitted, goal, patient)?.endings == [Ending::CutOff]
        } else if emitted.has(&Ending::Suspension) {
            // A check that is gone no longer binds a variable that something after it waits for.
            let unchecked =
                run(&mut self.machines.unchecked, goal, options(self.dialect, goal, 1))?;
            has_value(&unchecked, value) && {
                let whole = run(&mut self.machines.whole_checks, goal, patient)?;
                whole.is_complete() && !whole.has(&Ending::Suspension)
            }
        } else {
            true
        };
        if is_lost {
            return Err(Disagreement::new(Fault::LostValue, format!("{} is lost", atom(value))));
        }
        Ok(())
    }

    fn invents_no_value(&mut self, goal: &Goal, emitted: &Run) -> Outcome<()> {
        let unchecked = run(&mut self.machines.unchecked, goal, options(self.dialect, goal, 1))?;
        // A kept check may bind a variable that the unchecked program waits for.
        let has_all_values = unchecked.is_complete()
            && !unchecked.has(&Ending::Suspension)
            && !unchecked.has_encapsulated;
        match emitted.values().find(|value| !has_value(&unchecked, value)) {
            Some(value) if has_all_values => {
                let (value, unchecked) = (atom(value), show_endings(&unchecked));
                let detail = format!("{value} is invented\nno checks: {unchecked}");
                Err(Disagreement::new(Fault::InventedValue, detail))
            }
            _ => Ok(()),
        }
    }
}

fn run(machine: &mut Machine, goal: &Goal, options: Options) -> Outcome<Run> {
    machine.run(&goal.expression(), &options).map_err(breakdown)
}

fn has_value(run: &Run, value: &Value) -> bool {
    run.values().any(|it| it.covers(value))
}

/// A test that narrows a variable gives instances of the value that there is without it.
fn are_alike(a: &Ending, b: &Ending) -> bool {
    match (a, b) {
        (Ending::Value(a), Ending::Value(b)) => a.covers(b) || b.covers(a),
        _ => a == b,
    }
}
