//! Walks over whole terms: normal forms and unification.
//!
//! Each keeps what is left to do in its registers. So it can stop for a thunk, a choice or a
//! collection at any subterm, and takes no native stack. `(x, f 1) =:= (2, y)` goes like this:
//!
//! | left | right | agenda | then |
//! | --- | --- | --- | --- |
//! | `(x, f 1)` | `(2, y)` | | the fields go on the agenda |
//! | `x` | `2` | `f 1`, `y` | `x` is bound |
//! | `f 1` | `y` | | `f 1` is evaluated, the instruction runs again, and `y` is bound |
//!
//! A functional pattern is matched in the same way, except that its variables take their parts of
//! the argument unevaluated. Where a variable occurs again, as in `(v, v) =:<= (a, b)`, the two
//! parts must be unified strictly. So the first occurrence is bound to a thunk of
//! [`Routine::Matched`], by which the second knows that it is no longer looking at the pattern.

use rustc_hash::FxHashSet;

use super::{Break, Flow, Machine};
use crate::code::{Block, Reg, Routine};
use crate::word::{ObjectKind, Word};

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
            if !self.is_constant(term) {
                for index in (0..self.heap.constructor_fields(term).len()).rev() {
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
        if !strict && self.is_matched(self.heap.resolve(self.get(LEFT))) {
            // A repeated variable: unify the two parts strictly. That puts `True` into the left
            // register, so this instruction then runs again on `True` and `True`, and goes on.
            let pair = [self.get(LEFT), self.get(RIGHT)];
            self.set(RIGHT, Word::TRUE);
            return Err(self.call_and_retry(Routine::Unify, &pair, LEFT));
        }
        let left = self.head_form(LEFT)?;
        if !strict && left.is_suspension() && self.owns(left) {
            let right = self.heap.resolve(self.get(RIGHT));
            if !right.is_reference() {
                self.assign(left, right);
            } else if right != left {
                let matched = self.thunk(Routine::Matched, &[right]);
                self.assign(left, matched);
            }
            return Ok(true);
        }
        if !strict && let Some(unwrap) = self.unwrapping_block(left) {
            // Matching a newtype's constructor evaluates nothing.
            let content =
                self.heap.suspension(ObjectKind::THUNK, unwrap.entry, self.now, &[self.get(RIGHT)]);
            let agenda = self.heap.record(&[self.heap.fields(left)[0], content, self.get(AGENDA)]);
            self.set(AGENDA, agenda);
            return Ok(false);
        }
        let right = self.head_form(RIGHT)?;
        match (left.is_suspension(), right.is_suspension()) {
            (false, false) => self.decompose(left, right).map(|()| false),
            _ if left == right => Ok(false),
            (true, true) if self.owns(left) => self.bind(left, right).map(|()| true),
            (true, true) if self.owns(right) => self.bind(right, left).map(|()| true),
            (true, true) => Err(self.wait_for(left)),
            (true, false) => self.bind_to_term(LEFT, RIGHT, strict),
            (false, true) => self.bind_to_term(RIGHT, LEFT, strict),
        }
    }

    fn unwrapping_block(&self, value: Word) -> Option<Block> {
        let constructor = &self.code.constructors[self.heap.constructor_of(value)? as usize];
        Some(self.code.blocks[constructor.unwrap? as usize])
    }

    /// Whether a part of a pattern is really a part of the argument.
    fn is_matched(&self, word: Word) -> bool {
        if self.heap.is(word, ObjectKind::FREE) {
            return !self.is_fresh_variable(word);
        }
        self.heap.is(word, ObjectKind::THUNK)
            && self.heap.header(word).number() == self.code.entry(Routine::Matched)
    }

    /// Evaluates register 1. The pattern may be what needs it, as in `(v, id v)`, and must not
    /// take a free variable of the argument for one of its own.
    pub(super) fn mark_matched(&mut self) -> Flow {
        let part = self.head_form(1)?;
        if part.is_suspension() && self.owns(part) && self.is_fresh_variable(part) {
            self.exclude(part, &[]);
        }
        self.advance()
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
        self.bind(variable, term).map(|()| true)
    }

    fn decompose(&mut self, left: Word, right: Word) -> Flow {
        let count = self.heap.subterms(left).len();
        let agree = match count {
            0 if !self.heap.is(left, ObjectKind::PARTIAL) => self.heap.same_atom(left, right),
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
