//! The stack, and how it moves to the heap and back.
//!
//! The stack holds only the newest frames. The rest of the continuation is a list of immutable
//! records, into which frames move at a choice, a collection or an overflow, and from which they
//! return one at a time. If `f` has called `g`, and `g` has called `h`:
//!
//! | event | stack | continuation |
//! | --- | --- | --- |
//! | | `f g h` | |
//! | `h` makes a choice | `h` | `g → f`, which the choice point shares |
//! | `h` returns | `g` | `f` |
//! | backtracking | `h` | `g → f` |
//!
//! So a choice saves no frame twice, a deep recursion is ordinary old data to the collector, and a
//! continuation can be resumed any number of times.

use super::{Break, Flow, Machine};
use crate::code::{Code, Reg, Routine};
use crate::heap::{Heap, SLOT};
use crate::word::{Header, ObjectKind, Word};

/// Any register of a frame is within its window, so an access needs no bounds check.
const WINDOW: usize = 1 << Reg::BITS;
/// The words that a full stack has left, for the frame that fills it.
pub(super) const HEADROOM: usize = 2 * WINDOW + 8;
/// The stack starts small, since most machines run small goals.
const FIRST_WORDS: usize = 16 * 1024;
const MOST_WORDS: usize = 256 * 1024;

pub(super) struct Stack {
    /// Not `Word`s: a zeroed vector of numbers takes no memory until it is written.
    pub(super) words: Vec<u64>,
    /// Where the current frame starts.
    pub(super) base: usize,
    /// Room for `spill` to list the frames.
    frames: Vec<(usize, Link)>,
}

pub(super) struct Registers<'a>(&'a mut [u64; WINDOW]);

/// Register 0: the address to return to, the caller's register for the result, and the distance
/// to the caller's frame. A frame that awaits no result has register 0 for it.
#[derive(Clone, Copy)]
pub(super) struct Link(pub(super) u64);

impl Link {
    pub(super) const UNDERFLOW: Link = Link::new(Code::UNDERFLOW, 1, 0);
    /// Returns to a frame that holds the thunk in register 1.
    pub(super) const UPDATE: Link = Link::new(Code::UPDATE, 2, 2);

    #[inline(always)]
    pub(super) const fn new(pc: u32, dst: Reg, distance: Reg) -> Link {
        Link((pc as u64) << 32 | (dst as u64) << 16 | distance as u64)
    }

    #[inline(always)]
    pub(super) fn pc(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[inline(always)]
    pub(super) fn dst(self) -> Reg {
        (self.0 >> 16) as Reg
    }

    #[inline(always)]
    pub(super) fn distance(self) -> usize {
        usize::from(self.0 as Reg)
    }
}

impl<'a> Registers<'a> {
    #[inline(always)]
    pub(super) fn at(words: &'a mut [u64], base: usize) -> Registers<'a> {
        Registers(words[base..].first_chunk_mut().expect("the stack has room for a last frame"))
    }

    #[inline(always)]
    pub(super) fn get(&self, reg: Reg) -> Word {
        Word(self.0[usize::from(reg)])
    }

    #[inline(always)]
    pub(super) fn set(&mut self, reg: Reg, word: Word) {
        self.0[usize::from(reg)] = word.0;
    }

    #[inline(always)]
    pub(super) fn set_all(&mut self, first: Reg, words: &[Word]) {
        match *words {
            [a] => self.set(first, a),
            [a, b] => {
                self.set(first, a);
                self.set(first.wrapping_add(1), b);
            }
            _ => {
                let mut reg = first;
                for &word in words {
                    self.set(reg, word);
                    reg = reg.wrapping_add(1);
                }
            }
        }
    }

    #[inline(always)]
    pub(super) fn link(&self) -> Link {
        Link(self.0[0])
    }

    #[inline(always)]
    pub(super) fn set_link(&mut self, reg: Reg, link: Link) {
        self.0[usize::from(reg)] = link.0;
    }
}

impl Stack {
    pub(super) fn new() -> Stack {
        Stack { words: vec![0; FIRST_WORDS + HEADROOM], base: 0, frames: Vec::new() }
    }

    pub(super) fn is_full(&self) -> bool {
        self.base + HEADROOM > self.words.len()
    }

    /// Makes room for a deeper recursion, unless that would take a real part of `max_heap`.
    pub(super) fn grow(&mut self, max_heap: Option<usize>) {
        let most = max_heap.map_or(MOST_WORDS, |bytes| MOST_WORDS.min(bytes / 64));
        let doubled = 2 * (self.words.len() - HEADROOM);
        if doubled <= most {
            self.words.resize(doubled + HEADROOM, 0);
        }
    }

    /// So that no goal depends on the one before it.
    pub(super) fn shrink(&mut self) {
        self.words.truncate(FIRST_WORDS + HEADROOM);
    }

    fn registers(&mut self) -> Registers<'_> {
        Registers::at(&mut self.words, self.base)
    }
}

impl Machine<'_> {
    #[inline]
    pub(super) fn get(&self, reg: Reg) -> Word {
        Word(self.stack.words[self.stack.base + usize::from(reg)])
    }

    #[inline]
    pub(super) fn set(&mut self, reg: Reg, word: Word) {
        self.stack.words[self.stack.base + usize::from(reg)] = word.0;
    }

    /// Drops the stack, and calls a routine that returns to the level's continuation.
    pub(super) fn begin(&mut self, routine: Routine, args: &[Word]) -> Break {
        self.stack.base = 0;
        self.enter(self.code.entry(routine), Link::UNDERFLOW, args)
    }

    /// Calls a routine whose result goes to `dst`; then the current instruction runs again.
    pub(super) fn call_and_retry(&mut self, routine: Routine, args: &[Word], dst: Reg) -> Break {
        let link = self.push_frame(dst);
        self.enter(self.code.entry(routine), link, args)
    }

    /// The same for the thunk in `reg`.
    pub(super) fn enter_thunk(&mut self, reg: Reg) -> Break {
        let thunk = self.get(reg);
        let link = self.push_frame(reg);
        self.enter(Code::UPDATE, link, &[thunk]);
        self.stack.base += Link::UPDATE.distance();
        self.pc = self.heap.header(thunk).number();
        let mut registers = self.stack.registers();
        registers.set_link(0, Link::UPDATE);
        registers.set_all(1, &self.heap.fields(thunk)[SLOT - 1..]);
        self.blackhole(thunk);
        Break::Jumped
    }

    fn push_frame(&mut self, dst: Reg) -> Link {
        let top = self.code.tops[self.pc as usize];
        self.stack.base += usize::from(top);
        Link::new(self.pc, dst, top)
    }

    fn enter(&mut self, entry: u32, link: Link, args: &[Word]) -> Break {
        let mut registers = self.stack.registers();
        registers.set_link(0, link);
        registers.set_all(1, args);
        self.pc = entry;
        self.fuel -= 1;
        Break::Jumped
    }

    pub(super) fn return_value(&mut self, value: Word) -> Flow {
        let link = self.stack.registers().link();
        if link.pc() == Code::UNDERFLOW {
            return self.continue_with(value);
        }
        self.stack.base -= link.distance();
        self.set(link.dst(), value);
        self.pc = link.pc();
        Ok(())
    }

    /// Returns to the level's continuation.
    pub(super) fn continue_with(&mut self, value: Word) -> Flow {
        if self.level.continuation == Word::NONE {
            return self.halt(value);
        }
        self.restore_frame(self.level.continuation, value);
        // A call counts as a step and its return does not. But a search may return through one
        // frame many times, and the step limit must stop that too.
        self.fuel -= i64::from(self.choices_made > 0 || !self.outer_levels.is_empty());
        // Only calls look at the heap, and a long chain of returns may allocate without one.
        if self.is_collection_due() {
            (self.granted, self.fuel) = (self.granted - self.fuel - 1, -1);
        }
        Ok(())
    }

    /// Moves the frames below the current one to the level's continuation.
    pub(super) fn spill(&mut self) {
        let mut base = self.stack.base;
        let mut link = Link(std::mem::replace(&mut self.stack.words[base], Link::UNDERFLOW.0));
        while link.pc() != Code::UNDERFLOW {
            base -= link.distance();
            self.stack.frames.push((base, link));
            link = Link(self.stack.words[base]);
        }
        while let Some((base, link)) = self.stack.frames.pop() {
            self.level.continuation = self.frame_record(base, link);
        }
    }

    /// A continuation that goes on at `pc` in the current frame, which stays as it is.
    pub(super) fn save_frame(&mut self, pc: u32) -> Word {
        self.spill();
        self.frame_record(self.stack.base, Link::new(pc, 0, 0))
    }

    /// The record holds the continuation below it, the link, and the live registers.
    fn frame_record(&mut self, base: usize, link: Link) -> Word {
        let (words, stack) = (&mut self.heap.words, self.stack.words.as_slice());
        let start = words.len();
        words.extend([Word::NONE, self.level.continuation, Word(link.0 | 1)]);
        for &reg in self.code.live_at(link.pc()) {
            if reg != link.dst() {
                words.push(Word(stack[base + usize::from(reg)]));
            }
        }
        words[start] = Header::new(ObjectKind::RECORD, words.len() - start - 1, 0).word();
        Word::object(start)
    }

    /// Drops the stack and goes on with `continuation`, which gets `value` if it awaits one.
    pub(super) fn restore_frame(&mut self, continuation: Word, value: Word) {
        let frame = SavedFrame::of(self.heap.fields(continuation));
        self.stack.base = 0;
        let mut registers = self.stack.registers();
        let live = self.code.live_at(frame.link.pc()).iter();
        for (&reg, &word) in live.filter(|&&reg| reg != frame.link.dst()).zip(frame.registers) {
            registers.set(reg, word);
        }
        registers.set(frame.link.dst(), value);
        registers.set_link(0, Link::UNDERFLOW);
        self.level.continuation = frame.below;
        self.pc = frame.link.pc();
    }
}

pub(super) struct SavedFrame<'a> {
    pub(super) below: Word,
    pub(super) link: Link,
    pub(super) registers: &'a [Word],
}

impl SavedFrame<'_> {
    #[inline]
    pub(super) fn of(fields: &[Word]) -> SavedFrame<'_> {
        SavedFrame { below: fields[0], link: Link(fields[1].0), registers: &fields[2..] }
    }

    /// The frames of a continuation, the newest first.
    pub(super) fn all(heap: &Heap, continuation: Word) -> impl Iterator<Item = SavedFrame<'_>> {
        let frame = |word: Word| (word != Word::NONE).then(|| SavedFrame::of(heap.fields(word)));
        std::iter::successors(frame(continuation), move |above| frame(above.below))
    }
}
