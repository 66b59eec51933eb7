//! Walks over whole terms: normal forms and unification.
//!
//! Each keeps what is left to do in its registers. So it can stop for a thunk, a choice or a
//! collection at any subterm, and takes no native stack.

use rustc_hash::FxHashSet;

use super::{Break, Flow, Machine};
use crate::code::{Reg, Routine};
use crate::word::{Kind, Word};

const LEFT: Reg = 1;
const RIGHT: Reg = 2;
const AGENDA: Reg = 3;
const IS_NORMAL: Reg = 4;

impl Machine<'_> {
    /// Evaluates register 2 and the terms on the agenda, from left to right.
    pub(super) fn normalize(&mut self, ground: bool) -> Flow {
        while self.fuel >= 0 {
            self.fuel -= 1;
            let term = if ground { self.value(RIGHT)? } else { self.head_form(RIGHT)? };
            let mut agenda = self.get(AGENDA);
            let mut next = None;
            // Constants are in normal form.
            if term.is_object() && term.address() >= self.code.constants.words.len() {
                for index in (0..self.heap.subterms(term).len()).rev() {
                    let subterm = self.heap.resolve(self.heap.fields(term)[index]);
                    if subterm.is_reference()
                        && let Some(later) = next.replace(subterm)
                    {
                        agenda = self.heap.record(&[later, agenda]);
                    }
                }
            }
            let [next, agenda] = match next {
                Some(next) => [next, agenda],
                None if agenda == Word::NONE => return self.advance(),
                None => self.heap.unpack(agenda),
            };
            self.set(RIGHT, next);
            self.set(AGENDA, agenda);
        }
        Ok(())
    }

    /// Unifies registers 1 and 2, and the pairs on the agenda. Unless it is `strict`, the left
    /// side is a functional pattern, whose variables take the right side unevaluated.
    pub(super) fn unify(&mut self, strict: bool) -> Flow {
        while self.fuel >= 0 {
            self.fuel -= 1;
            let has_bound = self.unify_heads(strict)?;
            if self.get(AGENDA) == Word::NONE {
                self.pc += 1;
                return if has_bound { self.wake_threads() } else { Ok(()) };
            }
            let [left, right, agenda] = self.heap.unpack(self.get(AGENDA));
            for (reg, word) in [(LEFT, left), (RIGHT, right), (AGENDA, agenda)] {
                self.set(reg, word);
            }
            self.set(IS_NORMAL, Word::NONE);
            if has_bound && self.level.waiting != Word::NONE {
                return self.wake_threads();
            }
        }
        Ok(())
    }

    /// Returns whether it bound a variable.
    fn unify_heads(&mut self, strict: bool) -> Flow<bool> {
        let left = self.head_form(LEFT)?;
        if !strict && left.is_suspension() && self.owns(left) {
            let right = self.heap.resolve(self.get(RIGHT));
            if right != left {
                self.assign(left, right);
            }
            return Ok(true);
        }
        let right = self.head_form(RIGHT)?;
        match (left.is_suspension(), right.is_suspension()) {
            (false, false) => self.decompose(left, right).map(|()| false),
            _ if left == right => Ok(false),
            (true, true) if self.owns(left) => Ok(self.bind(left, right)),
            (true, true) if self.owns(right) => Ok(self.bind(right, left)),
            (true, true) => Err(self.wait_for(left)),
            (true, false) => self.bind_to_term(LEFT, RIGHT, strict),
            (false, true) => self.bind_to_term(RIGHT, LEFT, strict),
        }
    }

    fn bind(&mut self, variable: Word, term: Word) -> bool {
        self.assign(variable, term);
        true
    }

    fn bind_to_term(&mut self, variable_reg: Reg, term_reg: Reg, strict: bool) -> Flow<bool> {
        let (variable, term) = (self.get(variable_reg), self.get(term_reg));
        let has_subterms = !self.heap.subterms(term).is_empty();
        if !self.owns(variable) || (has_subterms && !strict) {
            let pattern = self.heap.constructor_of(term).map_or(term, Word::constructor);
            let patterns = self.heap.list([pattern].into_iter());
            return Err(self.call_and_retry(Routine::Narrow, &[variable, patterns], variable_reg));
        }
        if has_subterms && self.get(IS_NORMAL) == Word::NONE {
            self.set(IS_NORMAL, Word::TRUE);
            return Err(self.call_and_retry(Routine::NormalForm, &[term], term_reg));
        }
        if has_subterms && self.occurs(variable, term) {
            return Err(Break::Fail);
        }
        Ok(self.bind(variable, term))
    }

    fn decompose(&mut self, left: Word, right: Word) -> Flow {
        let count = self.heap.subterms(left).len();
        let agree = match count {
            0 if !self.heap.is(left, Kind::PARTIAL) => self.heap.same_atom(left, right),
            _ => right.is_object() && self.heap.header(left) == self.heap.header(right),
        };
        if !agree {
            return Err(Break::Fail);
        }
        for index in (0..count).rev() {
            let (left, right) = (self.heap.fields(left)[index], self.heap.fields(right)[index]);
            let agenda = self.heap.record(&[left, right, self.get(AGENDA)]);
            self.set(AGENDA, agenda);
        }
        Ok(())
    }

    fn occurs(&self, variable: Word, term: Word) -> bool {
        /// From this many nodes on, it pays to visit shared ones once.
        const SMALL: usize = 256;
        let (mut pending, mut seen, mut visits) = (vec![term], FxHashSet::default(), 0);
        while let Some(next) = pending.pop() {
            let next = self.heap.resolve(next);
            if next == variable {
                return true;
            }
            visits += 1;
            if next.is_object() && (visits < SMALL || seen.insert(next)) {
                pending.extend(self.heap.subterms(next));
            }
        }
        false
    }
}
