//! Watched and optional tests, which tell what a test does from what its arguments do.
//!
//! Each thunk is owned by the probe under which it was built, and the owner changes as thunks are
//! entered and left. With `test xs = head xs > 0`:
//!
//! ```text
//! let xs = []     in watch (test xs)      `head` fails, under the watch: an alarm
//! let xs = failed in watch (test xs)      the thunk from outside fails: no alarm
//! let xs = failed in optional (test xs)   `True` at once; and, on another path, the failure
//! let xs = [0]    in optional (test xs)   `False`, since to skip it would hide that
//! ```

use std::ops::ControlFlow;

use super::search::Search;
use super::{Frame, Machine, State, Stop};
use crate::heap::{NOBODY, Node, Owner, Ref};
use crate::link::builtin::{FALSE, TRUE};
use crate::{Alarm, Harm};

/// The most steps for one trial, on a path and in all.
const TRIAL_STEPS: u32 = 1_500;

/// One evaluation of a test.
pub(super) struct Probe {
    purpose: Purpose,
    search: u32,
    /// Rules that overlap fail on some paths, though the call has a value.
    has_chosen: bool,
}

enum Purpose {
    Watch(u32),
    /// On the side, to learn whether an optional test may be skipped.
    Trial {
        is_harmful: bool,
    },
    /// It may stop early, and give `True` to the stack that has this top.
    Optional {
        top: u32,
    },
}

enum Finding {
    /// `True` on its only path, so nobody can tell whether it ran.
    Pure,
    Harmless,
    Harmful,
}

impl<'p> Machine<'p> {
    pub(super) fn watch(&mut self, number: u32, test: State<'p>) -> State<'p> {
        self.run.watched += 1;
        let probe = self.add_probe(Purpose::Watch(number), self.search.number);
        self.push(Frame::EndOfWatch(probe));
        self.path.owner = probe;
        test
    }

    pub(super) fn end_watch(&mut self, probe: Owner, value: Ref) -> State<'p> {
        if let (_, Node::Cons(FALSE, _)) = self.heap.follow(value) {
            self.raise(probe, Harm::False);
        }
        State::Return(value)
    }

    pub(super) fn optional(&mut self, test: State<'p>) -> State<'p> {
        if self.search.is_trial {
            return test;
        }
        match self.try_aside(test) {
            Finding::Pure => self.truth(true),
            Finding::Harmful => test,
            Finding::Harmless => {
                self.run.has_skipped_in_a_set |= self.search.boundary > 0;
                self.push(Frame::EndOfOptional);
                let purpose = Purpose::Optional { top: self.path.top };
                self.path.owner = self.add_probe(purpose, self.search.number);
                self.fork(test);
                self.truth(true)
            }
        }
    }

    fn try_aside(&mut self, test: State<'p>) -> Finding {
        let (path, fuel, bindings) = (self.path.clone(), self.fuel, self.bindings);
        let probe = self.add_probe(Purpose::Trial { is_harmful: false }, self.searches + 1);
        (self.path.owner, self.path.steps_left) = (probe, TRIAL_STEPS);
        self.fuel = fuel.min(TRIAL_STEPS);
        let spared = fuel - self.fuel;
        let (mut paths, mut is_true) = (0, true);
        let search = Search { number: 0, boundary: 0, is_trial: true };
        let is_exhausted = self.explore(test, search, |machine, stop| {
            paths += 1;
            match stop {
                Stop::Value(value) => {
                    machine.end_watch(probe, value);
                    is_true &= matches!(machine.heap.follow(value).1, Node::Cons(TRUE, _));
                }
                Stop::Suspension | Stop::Loop | Stop::CutOff => {
                    machine.run.has_stalled = true;
                    is_true = false;
                }
                _ => is_true = false,
            }
            ControlFlow::Continue(())
        });
        self.path = path;
        self.fuel += spared;

        if let Purpose::Trial { is_harmful: true } = self.probes[probe as usize - 1].purpose {
            Finding::Harmful
        } else if is_exhausted && paths == 1 && is_true && self.bindings == bindings {
            Finding::Pure
        } else {
            self.run.has_stalled |= self.bindings != bindings;
            Finding::Harmless
        }
    }

    /// An optional test is about to evaluate or bind something from outside.
    pub(super) fn offer_to_stop_early(&mut self) {
        let search = self.search.number;
        if let Some(probe) = self.probe(self.path.owner)
            && let Purpose::Optional { top } = probe.purpose
            && probe.search == search
        {
            let own = std::mem::replace(&mut self.path.top, top);
            let passed = self.truth(true);
            self.fork(passed);
            self.path.top = own;
        }
    }

    pub(super) fn note_own_choice(&mut self) {
        if let Some(probe) = self.probe(self.path.owner) {
            probe.has_chosen = true;
        }
    }

    /// A path has ended.
    pub(super) fn blame_owner(&mut self, stop: Stop) {
        let (owner, search) = (self.path.owner, self.search.number);
        let Some(probe) = self.probe(owner) else { return };
        match stop {
            // Within a set function, a failure only leaves out a value.
            Stop::Failure if !probe.has_chosen && probe.search == search => {
                self.raise(owner, Harm::Failure);
            }
            // One that comes out of a set function has been blamed inside.
            Stop::Violation(_) => self.raise(owner, Harm::Violation),
            Stop::Error => self.raise(owner, Harm::Error),
            _ => {}
        }
    }

    pub(super) fn raise(&mut self, owner: Owner, harm: Harm) {
        match self.probe(owner).map(|probe| &mut probe.purpose) {
            Some(&mut Purpose::Watch(watch)) => self.run.alarms.push(Alarm { watch, harm }),
            Some(Purpose::Trial { is_harmful }) => *is_harmful = true,
            Some(Purpose::Optional { .. }) | None => {}
        }
    }

    fn add_probe(&mut self, purpose: Purpose, search: u32) -> Owner {
        self.probes.push(Probe { purpose, search, has_chosen: false });
        self.probes.len() as Owner
    }

    fn probe(&mut self, owner: Owner) -> Option<&mut Probe> {
        if owner == NOBODY { None } else { self.probes.get_mut(owner as usize - 1) }
    }
}
