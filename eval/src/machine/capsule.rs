//! Set functions: a search within a search, whose values become a lazy list.
//!
//! The inner search is a *capsule*: a [`Level`] of a higher rank. It never evaluates a thunk or binds
//! a variable of a lower one. Instead it stops, and the level around it does that and resumes it. So
//! the choices and failures of the arguments stay outside, and the arguments stay lazy. For
//! `set1 (\n -> n ? n + 1) (10 ? 20)`:
//!
//! 1. The capsule chooses `n`, finds a thunk from outside, and stops.
//! 2. The goal's level evaluates `10 ? 20` to `10`, and keeps the choice of `20` for itself.
//! 3. The capsule goes on, and returns `10 : rest`. Evaluating `rest` has it backtrack, to `11`.
//! 4. When the goal backtracks to `20`, it resumes the capsule once more from where it stopped in 1.

use std::mem;

use super::search::{Level, MAX_RANK};
use super::{Break, Flow, Machine};
use crate::code::Routine;
use crate::event::Stop;
use crate::word::{Word, known};

impl Machine<'_> {
    /// Returns the values of register 1 applied to register 2. The function's choices are inside,
    /// so the capsule gets its own copy of it.
    pub(super) fn encapsulate(&mut self) -> Flow {
        let (function, argument, owner) = (self.get(1), self.get(2), self.level.rank);
        if self.level.height == MAX_RANK {
            return Err(Stop::Heap.into());
        }
        self.enter_capsule(Level { rank: self.level.height + 1, ..Level::ROOT });
        let function = self.copy(function, owner);
        let call = self.thunk(Routine::Apply1, &[function, argument]);
        Err(self.begin(Routine::NormalForm, &[call]))
    }

    /// Returns the remaining values of the capsule in register 1.
    pub(super) fn resume_capsule(&mut self) -> Flow {
        let [frame, choice, trail, waiting, sparks, rank] = self.heap.unpack(self.get(1));
        let rank = rank.as_int() as u64;
        self.enter_capsule(Level { choice, trail, waiting, sparks, rank, ..Level::ROOT });
        if frame == Word::NONE {
            return self.backtrack();
        }
        self.restore_frame(frame, Word::NONE);
        Ok(())
    }

    pub(super) fn yield_from_capsule(&mut self, value: Word) -> Flow {
        let (rank, is_last) = (self.level.rank, self.level.choice == Word::NONE);
        let capsule = self.leave_capsule(Word::NONE);
        let value = self.copy(value, rank);
        let rest = if is_last { Word::NIL } else { self.thunk(Routine::Resume, &[capsule]) };
        let list = self.heap.construct(known::CONS, &[value, rest]);
        self.continue_with(list)
    }

    pub(super) fn end_capsule(&mut self) -> Flow {
        self.pop_level();
        self.continue_with(Word::NIL)
    }

    /// Has the level around run `routine`; then the current instruction runs again.
    pub(super) fn ask_outside(&mut self, routine: Routine, args: &[Word]) -> Break {
        let frame = self.save_frame(self.pc);
        let capsule = self.leave_capsule(frame);
        self.begin(routine, &[&[capsule], args].concat())
    }

    /// Goes back to the goal's level, or to that of the sandbox.
    pub(super) fn abandon_capsules(&mut self) {
        while self.level.rank > 0 {
            self.pop_level();
        }
    }

    pub(super) fn push_level(&mut self, level: Level) {
        let height = self.level.height.max(level.rank);
        self.outer_levels.push(mem::replace(&mut self.level, Level { height, ..level }));
        self.refresh_level();
    }

    pub(super) fn pop_level(&mut self) {
        self.level = self.outer_levels.pop().unwrap_or(Level::ROOT);
        self.refresh_level();
    }

    /// The current frame is done: what the capsule yields goes to its caller.
    fn enter_capsule(&mut self, capsule: Level) {
        self.spill();
        self.push_level(Level { outer_barrier: self.barrier, ..capsule });
    }

    /// The capsule as a record. It will go on with `frame`, or with its next choice.
    fn leave_capsule(&mut self, frame: Word) -> Word {
        let Level { choice, trail, waiting, sparks, rank, .. } = self.level;
        self.pop_level();
        self.heap.record(&[frame, choice, trail, waiting, sparks, Word::count(rank)])
    }
}
