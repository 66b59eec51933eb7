//! Set functions: a search within a search, whose values become a lazy list.
//!
//! A capsule is a [`Level`] of a higher rank. It never evaluates a thunk or binds a variable of a
//! lower one. Instead it stops, and the level around it does that and resumes it. So the choices
//! and failures of the arguments stay outside, and the arguments stay lazy.

use std::mem;

use rustc_hash::FxHashMap;

use super::search::{Level, MAX_RANK};
use super::{Break, Flow, Machine};
use crate::code::Routine;
use crate::event::Stop;
use crate::heap::BIRTH;
use crate::word::{Kind, Word, known};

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

    /// Goes back to the goal's level, or to that of the evaluation on the side.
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

    /// A copy that the current level owns. It shares the suspensions below `rank`, those under
    /// evaluation, and other capsules.
    fn copy(&mut self, root: Word, rank: u64) -> Word {
        let mut copies = FxHashMap::default();
        let mut next = self.heap.words.len();
        let root = self.copy_object(root, rank, &mut copies);
        while next < self.heap.words.len() {
            let end = next + 1 + self.heap.header(Word::object(next)).size();
            for field in next + 1..end {
                self.heap.words[field] =
                    self.copy_object(self.heap.words[field], rank, &mut copies);
            }
            next = end;
        }
        self.fuel -= copies.len() as i64;
        root
    }

    fn copy_object(&mut self, word: Word, rank: u64, copies: &mut FxHashMap<Word, Word>) -> Word {
        let word = self.heap.resolve(word);
        if !word.is_reference() || word.address() < self.code.constants.words.len() {
            return word;
        }
        let header = self.heap.header(word);
        let is_copied = match header.kind() {
            Kind::CONS | Kind::PARTIAL => true,
            Kind::THUNK if header.number() == self.code.entry(Routine::Resume) => false,
            Kind::THUNK | Kind::FREE => self.rank_of(word) >= rank,
            _ => false,
        };
        if !is_copied {
            return word;
        }
        *copies.entry(word).or_insert_with(|| {
            let address = self.heap.words.len();
            self.heap.words.extend_from_within(word.address()..=word.address() + header.size());
            if word.is_suspension() {
                self.heap.words[address + BIRTH] = self.now;
            }
            word.moved_to(address)
        })
    }
}
