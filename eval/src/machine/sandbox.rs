//! Evaluation in a sandbox: within a step limit, without IO, and leaving no trace in the heap.
//!
//! It serves audits, and shows the arguments of a violation. For the argument `[1 + 1, failed, loop]`
//! it evaluates one part after another, gives up on two, and reads `[2,_,_]`. Then it undoes it all,
//! so `1 + 1` is a thunk again for the rest of the search.
//!
//! A sandbox is a [`Level`] that may evaluate anything, and trails everything. Sandboxes do not nest.

use super::search::Level;
use super::{Break, Exit, Flow, Machine};
use crate::code::Routine;
use crate::event::{Event, Stop, Violation};
use crate::word::{ObjectKind, Word, known};

/// How much of an argument is shown.
const ARGUMENT_NODES: usize = 200;
const MESSAGE_NODES: usize = 10_000;

impl Machine<'_> {
    /// Tries every choice of the condition in register 1. Register 2 is the message.
    pub(super) fn audit(&mut self) -> Flow {
        if self.is_sandboxed {
            return self.advance();
        }
        let (condition, message) = (self.get(1), self.get(2));
        self.level.continuation = self.save_frame(self.pc + 1);
        self.statistics.audits += 1;
        let failure = self.sandboxed(|this| {
            this.pinned.push(message);
            this.is_ever_false(condition).then(|| this.message(this.pinned[0]))
        });
        self.restore_frame(self.level.continuation, Word::NONE);
        failure.map_or(Ok(()), |message| Err(Event::AuditFailure(message).into()))
    }

    fn is_ever_false(&mut self, condition: Word) -> bool {
        self.grant_sandbox_steps();
        let mut step = Err(self.begin(Routine::Identity, &[condition]));
        let mut is_unfinished = false;
        let is_false = loop {
            match self.run(step) {
                Exit::Value(value) if value == Word::FALSE => break true,
                Exit::Value(_) => {}
                Exit::Event(Event::Done) => break false,
                Exit::Event(Event::Stopped(Stop::Steps | Stop::Heap | Stop::Interrupt)) => {
                    is_unfinished = true;
                    break false;
                }
                Exit::Event(_) => is_unfinished = true,
            }
            step = self.backtrack();
        };
        self.statistics.unfinished_audits += u64::from(is_unfinished && !is_false);
        is_false
    }

    /// Register 1 is the message, and register 2 the arguments as nested pairs.
    pub(super) fn report_violation(&mut self, caller: Option<String>) -> Break {
        if self.is_sandboxed {
            return Event::Violation(Violation {
                message: String::new(),
                arguments: vec![],
                caller,
            })
            .into();
        }
        let (message, arguments) = (self.get(1), self.get(2));
        self.spill();
        let violation = self.sandboxed(|this| {
            this.pinned.extend([arguments, message]);
            let message = this.message(message);
            this.pinned.truncate(1);
            // The first word is the rest of the pairs; the arguments gather behind it.
            loop {
                this.grant_sandbox_steps();
                let pair = this.try_head_form(this.pinned[0]);
                let is_pair = |&pair: &Word| this.heap.constructor_of(pair) == Some(known::PAIR);
                let Some(pair) = pair.filter(is_pair) else { break };
                let [argument, rest] = this.heap.unpack(pair);
                this.pinned[0] = rest;
                this.pinned.push(argument);
                this.try_normal_form(argument, ARGUMENT_NODES);
            }
            let mut reader = this.reader();
            let arguments = this.pinned[1..].iter().map(|&word| reader.read(word, ARGUMENT_NODES));
            Violation { message, arguments: arguments.collect(), caller }
        });
        Event::Violation(violation).into()
    }

    /// Runs `evaluate` in a sandbox, and undoes what it did. The stack must be saved. `evaluate` may
    /// use `pinned`, which is cleared afterwards.
    fn sandboxed<T>(&mut self, evaluate: impl FnOnce(&mut Self) -> T) -> T {
        let (steps, step_limit) = (self.steps(), self.step_limit);
        let floor = self.new_barrier();
        self.push_level(Level { floor, ..Level::ROOT });
        self.is_sandboxed = true;
        let result = evaluate(self);
        self.is_sandboxed = false;
        self.pinned.clear();
        self.undo_to(Word::NONE);
        self.pop_level();
        // No fuel is left, so the collector gets its turn even if every step starts an audit.
        (self.statistics.steps, self.step_limit) = (steps, step_limit);
        (self.granted, self.fuel) = (-1, -1);
        result
    }

    fn grant_sandbox_steps(&mut self) {
        self.limit_steps(self.steps().saturating_add(self.options.audit_steps));
    }

    fn message(&mut self, string: Word) -> String {
        self.pinned.push(string);
        self.limit_steps(self.steps() + 10 * MESSAGE_NODES as u64);
        self.try_normal_form(string, MESSAGE_NODES);
        let string = self.pinned.pop().unwrap_or(Word::NIL);
        let char = |word: Word| word.is_char().then(|| char::from_u32(word.code())).flatten();
        self.heap.elements(string).take(MESSAGE_NODES).map_while(char).collect()
    }

    /// Evaluates the first `nodes` subterms, as far as they have values.
    fn try_normal_form(&mut self, term: Word, nodes: usize) {
        let (base, step_limit) = (self.pinned.len(), self.step_limit);
        self.pinned.push(term);
        for _ in 0..nodes {
            if self.pinned.len() == base {
                break;
            }
            // Each part gets half of the steps that are left, so one that loops spares the others.
            self.limit_steps(self.steps().midpoint(step_limit));
            if let Some(term) = self.pinned.pop().and_then(|next| self.try_head_form(next)) {
                self.pinned.extend(self.heap.subterms(term).iter().rev());
            }
        }
        self.pinned.truncate(base);
    }

    /// Keeps the first head normal form of `word`, or changes nothing.
    fn try_head_form(&mut self, word: Word) -> Option<Word> {
        let word = self.heap.resolve(word);
        if !self.heap.is(word, ObjectKind::THUNK) {
            return Some(word);
        }
        let floor = self.new_barrier();
        self.level =
            Level { floor, trail: self.level.trail, height: self.level.height, ..Level::ROOT };
        self.refresh_level();
        self.pinned.push(self.level.trail);
        let start = self.begin(Routine::Identity, &[word]);
        let exit = self.run(Err(start));
        let trail = self.pinned.pop()?;
        match exit {
            Exit::Value(value) => Some(value),
            Exit::Event(_) => {
                self.undo_to(trail);
                None
            }
        }
    }
}
