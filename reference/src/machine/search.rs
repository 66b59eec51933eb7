//! Depth-first search by backtracking. A set function, or the trial of an optional test, is a
//! search within a path of another.

use std::ops::ControlFlow;

use super::{Frame, Machine, Path, State, Stop};
use crate::heap::{Mark, NOBODY, Ref};
use crate::link::builtin::PERFORM;
use crate::{Ending, LinkError, Options, Run, Value};

/// The innermost search.
#[derive(Clone, Copy, Default)]
pub(super) struct Search {
    /// No other search of the run has this number.
    pub(super) number: u32,
    /// The nodes below this one belong to the search around an encapsulated one.
    pub(super) boundary: Ref,
    /// It is, or is within, the trial of an optional test.
    pub(super) is_trial: bool,
}

/// A path that is still to be taken.
pub(super) struct Choice<'p> {
    state: State<'p>,
    path: Path,
    heap: Mark,
    frames: usize,
}

impl<'p> Machine<'p> {
    /// Follows every path to the normal form of `goal`.
    ///
    /// # Errors
    ///
    /// If the goal names a function that is no root, or an unknown constructor.
    pub fn run(&mut self, goal: &Value, options: &Options) -> Result<Run, LinkError> {
        self.run_until(goal, options, |_| false)
    }

    /// As [`Machine::run`], but the rest of the search is cut off after an ending that `is_enough`.
    pub fn run_until(
        &mut self,
        goal: &Value,
        options: &Options,
        mut is_enough: impl FnMut(&Ending) -> bool,
    ) -> Result<Run, LinkError> {
        self.reset(options);
        let mut root = self.load(goal, &mut Vec::new()).map_err(LinkError::Undefined)?;
        if options.perform {
            root = self.thunk(PERFORM, &[root]);
        }
        let start = State::Normalize { node: root, ground: false };
        let is_exhausted = self.explore(start, Search::default(), |machine, stop| {
            let ending = machine.ending(stop, root);
            let is_over = is_enough(&ending);
            machine.run.endings.push(ending);
            if is_over { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        if !is_exhausted {
            self.run.endings.push(Ending::CutOff);
        }
        Ok(std::mem::take(&mut self.run))
    }

    fn reset(&mut self, options: &Options) {
        self.heap.clear();
        self.frames.clear();
        self.capsules.clear();
        self.probes.clear();
        (self.dialect, self.fuel) = (options.dialect, options.steps);
        self.path = Path { owner: NOBODY, steps_left: options.steps_of_a_path, ..Path::default() };
    }

    fn ending(&self, stop: Stop, root: Ref) -> Ending {
        match stop {
            Stop::Value(_) => {
                self.read(root, &mut Vec::new()).map_or(Ending::CutOff, Ending::Value)
            }
            Stop::Failure => Ending::Failure,
            Stop::Violation(message) => Ending::Violation(message),
            Stop::Error => Ending::Error,
            Stop::Suspension => Ending::Suspension,
            Stop::Loop => Ending::Loop,
            Stop::CutOff | Stop::Outside(_) => Ending::CutOff,
        }
    }

    /// Shows `visit` how each path from `start` ends, and then undoes all that the search did.
    /// Returns whether no path is left.
    pub(super) fn explore(
        &mut self,
        start: State<'p>,
        search: Search,
        mut visit: impl FnMut(&mut Self, Stop) -> ControlFlow<()>,
    ) -> bool {
        let (before, outer_choices) = (self.choice(start), self.choices.len());
        self.searches += 1;
        let outer = std::mem::replace(&mut self.search, Search { number: self.searches, ..search });
        self.path.waiting.clear();
        self.push(Frame::EndOfSearch);

        let mut state = start;
        let is_exhausted = loop {
            let stop = self.follow_path(state);
            self.blame_owner(stop);
            let is_over = visit(self, stop).is_break() || self.fuel == 0;
            let is_exhausted = self.choices.len() == outer_choices;
            if is_over || is_exhausted {
                break is_exhausted;
            }
            if let Some(choice) = self.choices.pop() {
                state = self.go_back(choice);
            }
        };

        self.choices.truncate(outer_choices);
        self.go_back(before);
        self.search = outer;
        is_exhausted
    }

    /// Leaves `state` for later.
    pub(super) fn fork(&mut self, state: State<'p>) {
        self.choices.push(self.choice(state));
    }

    fn choice(&self, state: State<'p>) -> Choice<'p> {
        Choice { state, path: self.path.clone(), heap: self.heap.mark(), frames: self.frames.len() }
    }

    fn go_back(&mut self, choice: Choice<'p>) -> State<'p> {
        self.heap.undo(choice.heap);
        self.frames.truncate(choice.frames);
        self.path = choice.path;
        choice.state
    }
}
