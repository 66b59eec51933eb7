//! Free variables, and the numbers and characters that they must not become.
//!
//! With `x` free, `if x == 3 then a else b` goes on at `a` with `x` bound to 3, and on
//! backtracking at `b` with `x` still free. There a later `x =:= 3` must fail:
//!
//! ```text
//! x: FREE []   ── x == 3 ──▶   x: 3         at a
//!                         ╰▶   x: FREE [3]  at b
//! ```
//!
//! The list of excluded values is in the variable's slot. So it goes with every copy of the
//! variable, into a set function and out of one, and an audit sees it too. The slot of a variable
//! that has never had a list is [`Word::NONE`].

use super::{Break, Flow, Machine};
use crate::heap::SLOT;
use crate::word::{ObjectKind, Word, known};

impl Machine<'_> {
    pub(super) fn free_variable(&mut self) -> Word {
        self.heap.suspension(ObjectKind::FREE, 0, self.now, &[])
    }

    /// Binds a variable that the level owns to a head normal form, unless that is excluded.
    pub(super) fn bind(&mut self, variable: Word, term: Word) -> Flow {
        if self.excludes(variable, term) {
            return Err(Break::Fail);
        }
        if term.is_suspension() && !self.is_fresh_variable(variable) {
            let excluded: Vec<Word> = self.heap.elements(self.slot(variable)).collect();
            if self.owns(term) {
                self.exclude(term, &excluded);
            } else if !excluded.is_empty() {
                return Err(self.wait_for(term));
            }
        }
        self.assign(variable, term);
        Ok(())
    }

    /// Decides `variable == value`: goes on at `equal` with the variable bound, and on
    /// backtracking at `different` with the value excluded.
    pub(super) fn solve(
        &mut self,
        variable: Word,
        value: Word,
        [equal, different]: [u32; 2],
    ) -> Flow {
        let is_nan = !self.heap.same_atom(value, value);
        if is_nan || self.excludes(variable, value) {
            self.pc = different;
            return Ok(());
        }
        self.count_choice()?;
        self.exclude(variable, &[value]);
        self.push_choice(different, self.choices_made);
        self.assign(variable, value);
        self.pc = equal;
        self.wake_threads()
    }

    /// Whether nothing has been said of the variable yet, not even by [`Machine::exclude`] with no
    /// values. Only such a variable can stand for an unevaluated expression.
    pub(super) fn is_fresh_variable(&self, variable: Word) -> bool {
        self.slot(variable) == Word::NONE
    }

    pub(super) fn exclude(&mut self, variable: Word, values: &[Word]) {
        let mut list =
            if self.is_fresh_variable(variable) { Word::NIL } else { self.slot(variable) };
        for &value in values {
            list = self.heap.construct(known::CONS, &[value, list]);
        }
        let header = self.trailed(variable, ObjectKind::FREE).unwrap_or(self.heap.header(variable));
        self.heap.overwrite(variable, header, list);
    }

    fn excludes(&self, variable: Word, value: Word) -> bool {
        self.heap.elements(self.slot(variable)).any(|it| self.heap.same_atom(it, value))
    }

    fn slot(&self, variable: Word) -> Word {
        self.heap.words[variable.address() + SLOT]
    }
}
