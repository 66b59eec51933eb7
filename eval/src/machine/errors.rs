//! Errors and `catch`, and the rule that IO must not be non-deterministic.
//!
//! An error unwinds the continuation up to the frame of a `catch`. In
//!
//! ```text
//! let t = reverse (error "no") in catch (print t) handler >> print t
//! ```
//!
//! it passes the frame that was to update `t`. So `t` becomes a thunk that raises the same error, for
//! the second `print` to meet.
//!
//! In `print (1 ? 2)` the search backtracks to a choice that is older than an effect. That is noted,
//! and the next effect is an error.

use super::stack::SavedFrame;
use super::{Break, Flow, MAIN_WORLD, Machine};
use crate::code::{Code, Routine};
use crate::event::{Event, Stop};
use crate::word::{Word, known};

/// When the goal last had an effect and last entered a `catch`, each as the birth that a suspension
/// would have had then. Backtracking to an older choice goes back over it.
#[derive(Default)]
pub(super) struct Effects {
    last_effect: Option<u64>,
    last_catch: Option<u64>,
    /// The search has gone back to before an effect.
    is_repeating: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Problem {
    Error,
    /// Only `catchAll` of `Test.Prop` handles one.
    Violation,
}

impl Effects {
    pub(super) fn note_backtracking(&mut self, choice: u64) {
        self.is_repeating |= self.last_effect.is_some_and(|effect| choice <= effect);
    }
}

impl Machine<'_> {
    pub(super) fn begin_effect(&mut self, world: Word) -> Flow {
        if self.is_sandboxed {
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
            if self.has_handler(Problem::Error) {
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
        if !self.has_handler(Problem::Error) {
            return Err(Event::Error(self.describe(error)).into());
        }
        Err(self.unwind(Problem::Error, &[error]))
    }

    /// Register 1 is the message, and register 2 the arguments.
    pub(super) fn raise_violation(&mut self) -> Break {
        self.spill();
        let caller = self.caller.take();
        if !self.has_handler(Problem::Violation) {
            return self.report_violation(caller);
        }
        self.unwind(Problem::Violation, &[self.get(1), self.get(2)])
    }

    /// Drops frames up to the handler, and calls that with the first of `details`. Whoever later
    /// needs a thunk whose evaluation is dropped meets the same problem.
    fn unwind(&mut self, problem: Problem, details: &[Word]) -> Break {
        let error = details[0];
        let routine = if problem == Problem::Error { Routine::Raise } else { Routine::Violated };
        loop {
            if self.level.continuation == Word::NONE {
                self.pop_level();
                continue;
            }
            let frame = SavedFrame::of(self.heap.fields(self.level.continuation));
            self.level.continuation = frame.below;
            if let (Code::UPDATE, &[thunk]) = (frame.link.pc(), frame.registers) {
                let again = self.thunk(routine, details);
                self.assign(thunk, again);
            } else if let Some([handler, world]) = self.handler_in(&frame, problem) {
                let error = match self.io_error_kind(error) {
                    Some(_) => error,
                    None => self.heap.construct(known::IO_ERROR, &[error]),
                };
                return self.begin(Routine::Apply2, &[handler, error, world]);
            }
        }
    }

    /// The stack must be spilled. Nothing is caught in a sandbox.
    fn has_handler(&self, problem: Problem) -> bool {
        if self.effects.last_catch.is_none() || self.is_sandboxed {
            return false;
        }
        let levels = self.outer_levels.iter().chain([&self.level]).rev();
        let mut frames = levels.flat_map(|level| SavedFrame::all(&self.heap, level.continuation));
        frames.any(|frame| self.handler_in(&frame, problem).is_some())
    }

    /// The handler and the world, if this is the frame of a `catch` that handles `problem`.
    fn handler_in(&self, frame: &SavedFrame<'_>, problem: Problem) -> Option<[Word; 2]> {
        let &[handler, world, handles_violations] = frame.registers else { return None };
        let is_handled = problem == Problem::Error || handles_violations == Word::TRUE;
        (frame.link.pc() == self.code.catch_return && is_handled).then_some([handler, world])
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
