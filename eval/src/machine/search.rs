//! Choices, the trail, and backtracking.
//!
//! In `let x = 0 ? 1; y = x + 1 in (x, y)` both thunks are older than the choice, so their updates go
//! on the *trail*:
//!
//! | event | choice points | trail | `x` | `y` |
//! | --- | --- | --- | --- | --- |
//! | `x` chooses | `1` is left | | under evaluation | thunk |
//! | the value `(0, 1)` | `1` is left | `x`, `y` | `0` | `1` |
//! | backtracking | | | under evaluation | thunk |
//! | the value `(1, 2)` | | | `1` | `2` |
//!
//! The second time no choice is left, so nothing is trailed. Nor is a thunk that is younger than the
//! latest choice, since backtracking drops all references to it.

use super::{Break, Exit, Flow, Machine};
use crate::code::Routine;
use crate::event::Event;
use crate::heap::SLOT;
use crate::word::{Header, ObjectKind, Word};

/// A birth is a count of choices, then a rank, then the tag of an integer.
const STAMP_SHIFT: u32 = 24;
pub(super) const RANK_BITS: u64 = (1 << STAMP_SHIFT) - 2;
pub(super) const MAX_RANK: u64 = RANK_BITS >> 1;

/// One search: that of the goal, of a set function's capsule, or of a sandbox.
///
/// Its lists are immutable and in the heap, so the collector needs no care for them, and a copy of
/// their heads is a snapshot.
#[derive(Clone, Copy)]
pub(super) struct Level {
    /// What follows when the stack is empty.
    pub(super) continuation: Word,
    /// Records of: the previous choice, the trail, the alternative, the barrier, `waiting`,
    /// `sparks`, and the choices made.
    pub(super) choice: Word,
    /// Records of: the previous entry, a suspension, its old header, its old slot.
    pub(super) trail: Word,
    /// The threads that wait, and the operands of `&` that may become threads.
    pub(super) waiting: Word,
    pub(super) sparks: Word,
    /// A level may evaluate and bind what has at least its rank. Only a capsule's is not 0.
    pub(super) rank: u64,
    /// The highest rank of this level and those around it.
    pub(super) height: u64,
    /// The birth of its latest choice; `floor` if it has none.
    pub(super) barrier: u64,
    /// The barrier while it has no choice: 0, but for a sandbox, which must undo everything.
    pub(super) floor: u64,
    /// The highest barrier of the levels that will have to undo what this one does.
    pub(super) outer_barrier: u64,
}

impl Level {
    pub(super) const ROOT: Level = Level {
        continuation: Word::NONE,
        choice: Word::NONE,
        trail: Word::NONE,
        waiting: Word::NONE,
        sparks: Word::NONE,
        rank: 0,
        height: 0,
        barrier: 0,
        floor: 0,
        outer_barrier: 0,
    };

    pub(super) fn roots(&mut self) -> [&mut Word; 5] {
        let Level { continuation, choice, trail, waiting, sparks, .. } = self;
        [continuation, choice, trail, waiting, sparks]
    }
}

impl Machine<'_> {
    /// Brings up to date what is derived from the level and its latest choice.
    pub(super) fn refresh_level(&mut self) {
        let level = &mut self.level;
        level.barrier = match level.choice {
            Word::NONE => level.floor,
            choice => self.heap.unpack::<4>(choice)[3].0 & !1,
        };
        self.barrier = level.barrier.max(level.outer_barrier);
        self.now = Word(self.stamp << STAMP_SHIFT | level.rank << 1 | 1);
    }

    /// A time later than the birth of every suspension so far. `refresh_level` must follow.
    pub(super) fn new_barrier(&mut self) -> u64 {
        self.stamp += 1;
        self.stamp << STAMP_SHIFT
    }

    pub(super) fn rank_of(&self, suspension: Word) -> u64 {
        (self.heap.birth(suspension).0 & RANK_BITS) >> 1
    }

    pub(super) fn owns(&self, suspension: Word) -> bool {
        self.rank_of(suspension) >= self.level.rank
    }

    /// Only the goal's own search is pruned: in a capsule, fewer values would be a wrong answer.
    pub(super) fn count_choice(&mut self) -> Flow {
        if self.outer_levels.is_empty() {
            self.choices_made = self.choices_made.saturating_add(1);
            if self.options.max_choices.is_some_and(|most| self.choices_made > most) {
                self.statistics.pruned = true;
                return Err(Break::Fail);
            }
        }
        Ok(())
    }

    /// Backtracking will go on at `pc`, with the registers as they are now.
    pub(super) fn push_choice(&mut self, pc: u32, choices_made: u32) {
        let alternative = self.save_frame(pc);
        let barrier = Word(self.new_barrier() | 1);
        let Level { choice, trail, waiting, sparks, .. } = self.level;
        let made = Word::count(choices_made.into());
        self.level.choice =
            self.heap.record(&[choice, trail, alternative, barrier, waiting, sparks, made]);
        self.refresh_level();
    }

    pub(super) fn backtrack(&mut self) -> Flow {
        if self.level.choice == Word::NONE {
            return if self.level.rank > 0 { self.end_capsule() } else { Err(Event::Done.into()) };
        }
        let [previous, trail, alternative, _, waiting, sparks, made] =
            self.heap.unpack(self.level.choice);
        if self.outer_levels.is_empty() {
            self.choices_made = made.as_int() as u32;
            self.effects.note_backtracking(self.level.barrier);
        }
        self.undo_to(trail);
        (self.level.choice, self.level.waiting, self.level.sparks) = (previous, waiting, sparks);
        self.refresh_level();
        self.restore_frame(alternative, Word::NONE);
        self.fuel -= 1;
        Ok(())
    }

    /// The level has its value.
    pub(super) fn halt(&mut self, value: Word) -> Flow {
        if self.level.rank > 0 {
            return self.yield_from_capsule(value);
        }
        Err(Break::Exit(Box::new(Exit::Value(value))))
    }

    pub(super) fn undo_to(&mut self, trail: Word) {
        while self.level.trail != trail {
            let [previous, suspension, header, slot] = self.heap.unpack(self.level.trail);
            self.trail_outside(suspension);
            self.heap.overwrite(suspension, Header(header.0), slot);
            self.level.trail = previous;
        }
    }

    /// Lets a black hole or a free variable stand for `value`.
    pub(super) fn assign(&mut self, suspension: Word, value: Word) {
        let header = self.trailed(suspension, ObjectKind::BOUND).unwrap_or(Header::FORWARD);
        self.heap.overwrite(suspension, header, value);
    }

    pub(super) fn blackhole(&mut self, thunk: Word) {
        let header = self.trailed(thunk, ObjectKind::HOLE).unwrap_or(Header::HOLE);
        self.heap.overwrite(thunk, header, Word::NONE);
    }

    /// Trails a suspension if it is older than a choice, and returns the header to overwrite it with.
    /// That has the old size, so the collector keeps the arguments, which backtracking will need.
    pub(super) fn trailed(&mut self, suspension: Word, kind: ObjectKind) -> Option<Header> {
        let birth = self.heap.birth(suspension).0;
        if birth >= self.barrier {
            return None;
        }
        if birth < self.level.barrier {
            self.level.trail = self.trail_entry(self.level.trail, suspension);
        }
        self.trail_outside(suspension);
        Some(Header::new(kind, self.heap.header(suspension).size(), 0))
    }

    /// Puts the suspension on the trails of the levels around a capsule. They record what the
    /// capsule evaluates and also what it undoes, so their own backtracking restores the capsule
    /// exactly, and they can resume it again.
    fn trail_outside(&mut self, suspension: Word) {
        let birth = self.heap.birth(suspension).0;
        let (mut barrier, mut depth) = (self.level.outer_barrier, self.outer_levels.len());
        while birth < barrier {
            depth -= 1;
            let level = self.outer_levels[depth];
            if birth < level.barrier {
                self.outer_levels[depth].trail = self.trail_entry(level.trail, suspension);
            }
            barrier = level.outer_barrier;
        }
    }

    fn trail_entry(&mut self, trail: Word, suspension: Word) -> Word {
        let slot = self.heap.words[suspension.address() + SLOT];
        self.heap.record(&[trail, suspension, self.heap.header(suspension).word(), slot])
    }

    pub(super) fn thunk(&mut self, routine: Routine, args: &[Word]) -> Word {
        self.heap.suspension(ObjectKind::THUNK, self.code.entry(routine), self.now, args)
    }

    /// Binds the variable in register 1 to each of the patterns in register 2.
    pub(super) fn narrow(&mut self) -> Flow {
        let variable = self.heap.resolve(self.get(1));
        if !self.heap.is(variable, ObjectKind::FREE) {
            return self.advance();
        }
        if self.get(2) == Word::NIL {
            return Err(Break::Fail);
        }
        let [pattern, others] = self.heap.unpack(self.get(2));
        if !self.owns(variable) {
            // Where no pattern matches, the set is empty, and that is an answer too.
            let patterns = if pattern.is_constructor() {
                let family = self.code.constructors[pattern.code() as usize].family.clone();
                self.heap.list(family.map(Word::constructor))
            } else {
                self.get(2)
            };
            return Err(self.ask_outside(Routine::NarrowAndResume, &[variable, patterns]));
        }
        let choices_made = self.choices_made;
        self.count_choice()?;
        if others != Word::NIL {
            self.set(2, others);
            self.push_choice(self.pc, choices_made);
        }
        let term = self.instance_of(pattern);
        self.bind(variable, term)?;
        self.pc += 1;
        self.wake_threads()
    }

    /// A literal, or a constructor with new variables for its fields.
    pub(super) fn instance_of(&mut self, pattern: Word) -> Word {
        if !pattern.is_constructor() {
            return pattern;
        }
        let arity = self.code.constructors[pattern.code() as usize].arity;
        let fields: Vec<Word> = (0..arity).map(|_| self.free_variable()).collect();
        self.heap.construct(pattern.code(), &fields)
    }
}
