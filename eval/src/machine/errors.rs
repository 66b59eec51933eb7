//! Errors and `catch`, and the rule that IO must not be non-deterministic.

use super::stack::SavedFrame;
use super::{Break, Flow, MAIN_WORLD, Machine};
use crate::code::{Code, Routine};
use crate::event::{Event, Stop};
use crate::word::{Word, known};

/// How the goal's actions stand to its choices. The times are births.
#[derive(Default)]
pub(super) struct Effects {
    last_effect: Option<u64>,
    last_catch: Option<u64>,
    /// The search has gone back to before an effect.
    is_repeating: bool,
}

impl Effects {
    pub(super) fn note_backtracking(&mut self, choice: u64) {
        self.is_repeating |= self.last_effect.is_some_and(|effect| choice <= effect);
    }
}

impl Machine<'_> {
    pub(super) fn begin_effect(&mut self, world: Word) -> Flow {
        if self.is_aside {
            return Err(Stop::ForbiddenIo.into());
        }
        if world == MAIN_WORLD {
            if self.effects.is_repeating {
                return Err(Event::Error("non-determinism in an IO action".into()).into());
            }
            self.effects.last_effect = Some(self.now.0);
        }
        Ok(())
    }

    pub(super) fn enter_catch(&mut self) -> Flow {
        self.effects.last_catch = Some(self.now.0);
        self.advance()
    }

    /// Backtracks, unless that would leave a `catch` or go back over an effect within one.
    pub(super) fn fail(&mut self) -> Flow {
        let Effects { last_effect, last_catch, is_repeating } = self.effects;
        if last_catch.is_some()
            && !is_repeating
            && self.outer_levels.is_empty()
            && Some(self.level.barrier) <= last_catch.max(last_effect)
        {
            self.spill();
            if self.has_handler() {
                return Err(self.io_error(known::FAIL_ERROR, "the action has no value"));
            }
        }
        self.backtrack()
    }

    pub(crate) fn error(&mut self, message: &str) -> Break {
        Break::Raise(self.heap.string(message))
    }

    pub(crate) fn io_error(&mut self, constructor: u32, message: &str) -> Break {
        let message = self.heap.string(message);
        Break::Raise(self.heap.construct(constructor, &[message]))
    }

    pub(super) fn raise(&mut self, error: Word) -> Flow {
        self.spill();
        if self.effects.last_catch.is_none() || self.is_aside || !self.has_handler() {
            return Err(Event::Error(self.describe(error)).into());
        }
        loop {
            if self.level.continuation == Word::NONE {
                self.pop_level();
                continue;
            }
            let frame = SavedFrame::of(self.heap.fields(self.level.continuation));
            self.level.continuation = frame.below;
            match (frame.link.pc(), frame.registers) {
                // Whoever needs the thunk later meets the same error.
                (Code::UPDATE, &[thunk]) => {
                    let again = self.thunk(Routine::Raise, &[error]);
                    self.assign(thunk, again);
                }
                (pc, &[handler, world]) if pc == self.code.catch_return => {
                    let error = match self.io_error_kind(error) {
                        Some(_) => error,
                        None => self.heap.construct(known::IO_ERROR, &[error]),
                    };
                    return Err(self.begin(Routine::Apply2, &[handler, error, world]));
                }
                _ => {}
            }
        }
    }

    /// The stack must be spilled.
    fn has_handler(&self) -> bool {
        let frame =
            |word: Word| (word != Word::NONE).then(|| SavedFrame::of(self.heap.fields(word)));
        let mut frames = self.outer_levels.iter().chain([&self.level]).rev().flat_map(|level| {
            std::iter::successors(frame(level.continuation), |above| frame(above.below))
        });
        frames.any(|frame| frame.link.pc() == self.code.catch_return)
    }

    fn io_error_kind(&self, error: Word) -> Option<&'static str> {
        match self.heap.constructor_of(error)? {
            known::IO_ERROR => Some("i/o error"),
            known::USER_ERROR => Some("user error"),
            known::FAIL_ERROR => Some("fail error"),
            known::NONDET_ERROR => Some("nondet error"),
            _ => None,
        }
    }

    fn describe(&self, error: Word) -> String {
        match self.io_error_kind(error) {
            Some(kind) => format!("{kind}: {}", self.heap.text(self.heap.fields(error)[0])),
            None => self.heap.text(error),
        }
    }
}
