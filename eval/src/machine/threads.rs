//! Residuation: what waits for a free variable lets the other side of an `&` run.
//!
//! The right operand of `&` is only a *spark* while the left one runs. It becomes a thread if
//! everything else waits. For `y =:= x + 1 & x =:= 2`:
//!
//! 1. `x =:= 2` is noted as a spark. `x + 1` meets the free `x`, and its thread waits.
//! 2. No thread is ready, so the spark starts one, which binds `x`.
//! 3. That wakes the first thread, which binds `y` and then waits for the value of the right operand.
//! 4. The second thread ends, and the first returns `True`.
//!
//! A waiting thread is a record of what it waits for, its continuation, and the next thread.

use super::search::Level;
use super::{Break, Flow, Machine};
use crate::code::Routine;
use crate::word::{ObjectKind, Word};

impl Machine<'_> {
    pub(super) fn spark(&mut self) -> Flow {
        self.level.sparks = self.heap.record(&[self.get(2), self.level.sparks]);
        self.advance()
    }

    pub(super) fn unspark(&mut self) -> Flow {
        if self.level.sparks != Word::NONE {
            let [spark, others] = self.heap.unpack(self.level.sparks);
            if self.heap.resolve(spark) == self.heap.resolve(self.get(2)) {
                self.level.sparks = others;
            }
        }
        self.advance()
    }

    /// The current instruction runs again once `blocker`, a variable or a black hole, has a value.
    pub(super) fn wait_for(&mut self, blocker: Word) -> Break {
        if !self.owns(blocker) {
            return self.ask_outside(Routine::WaitAndResume, &[blocker]);
        }
        self.park(blocker);
        self.switch_thread()
    }

    /// Starts a thread for the constraint in register 1. The current one goes on after it.
    pub(super) fn spawn(&mut self) -> Break {
        let constraint = self.get(1);
        self.pc += 1;
        self.park(Word::UNIT);
        self.level.continuation = Word::NONE;
        self.begin(Routine::Constraint, &[constraint])
    }

    /// After a binding: a test that waited for it goes first, so that it prunes the search early.
    pub(super) fn wake_threads(&mut self) -> Flow {
        if let Some(woken) = self.take_ready_thread() {
            self.park(Word::UNIT);
            self.restore_frame(woken, Word::NONE);
        }
        Ok(())
    }

    pub(super) fn switch_thread(&mut self) -> Break {
        self.fuel -= 1;
        if let Some(ready) = self.take_ready_thread() {
            self.restore_frame(ready, Word::NONE);
            return Break::Jumped;
        }
        while self.level.sparks != Word::NONE {
            let [spark, others] = self.heap.unpack(self.level.sparks);
            self.level.sparks = others;
            if self.heap.is(self.heap.resolve(spark), ObjectKind::THUNK) {
                self.level.continuation = Word::NONE;
                return self.begin(Routine::Spark, &[spark]);
            }
        }
        self.deadlock()
    }

    /// All threads wait, so the path has no value. Within a set function the whole set then has
    /// none: to leave the element out would claim that it does not exist.
    fn deadlock(&mut self) -> Break {
        if !self.is_sandboxed {
            let is_free = |[blocker, ..]: [Word; 3]| {
                self.heap.is(self.heap.resolve(blocker), ObjectKind::FREE)
            };
            let is_suspended = self.waiting_threads(&self.level).any(is_free);
            self.statistics.suspended |= is_suspended;
            self.statistics.looped |= !is_suspended;
        }
        self.abandon_capsules();
        self.backtrack().err().unwrap_or(Break::Jumped)
    }

    fn park(&mut self, blocker: Word) {
        let frame = self.save_frame(self.pc);
        self.level.waiting = self.heap.record(&[blocker, frame, self.level.waiting]);
    }

    pub(super) fn waiting_threads(&self, level: &Level) -> impl Iterator<Item = [Word; 3]> {
        let thread = |list: Word| (list != Word::NONE).then(|| self.heap.unpack::<3>(list));
        std::iter::successors(thread(level.waiting), move |&[.., next]| thread(next))
    }

    /// Prefers a thread whose variable has been bound to one that only paused to let another run.
    /// The second kind waits for `()`.
    fn take_ready_thread(&mut self) -> Option<Word> {
        if self.level.waiting == Word::NONE {
            return None;
        }
        let threads: Vec<[Word; 3]> = self.waiting_threads(&self.level).collect();
        self.fuel -= threads.len() as i64 / 8;
        let is_woken = |&[blocker, ..]: &[Word; 3]| {
            let blocker = self.heap.resolve(blocker);
            !self.heap.is(blocker, ObjectKind::FREE) && !self.heap.is(blocker, ObjectKind::HOLE)
        };
        let made_way = |thread: &[Word; 3]| thread[0] == Word::UNIT;
        let woken = threads.iter().position(|thread| !made_way(thread) && is_woken(thread));
        let index = woken.or_else(|| threads.iter().position(made_way))?;
        let [_, frame, rest] = threads[index];
        let relink =
            |next, &[blocker, frame, _]: &[Word; 3]| self.heap.record(&[blocker, frame, next]);
        self.level.waiting = threads[..index].iter().rfold(rest, relink);
        Some(frame)
    }
}
