//! One instruction in full generality, where the inner loop has given up.

use super::{Break, Flow, Machine};
use crate::code::{Arithmetic, Control, Op, Reg, Routine, Site};
use crate::externals;
use crate::word::{Header, ObjectKind, Word};

impl Machine<'_> {
    #[inline]
    pub(super) fn slow_step(&mut self) -> Flow {
        match self.code.ops[self.pc as usize] {
            Op::Free { dst } => {
                let variable = self.free_variable();
                self.set(dst, variable);
            }
            Op::Reserve { dst } => {
                let cell = self.heap.suspension(ObjectKind::HOLE, 0, self.now, &[]);
                self.set(dst, cell);
            }
            Op::Tie { cell, value } => {
                self.heap.overwrite(self.get(cell), Header::FORWARD, self.get(value));
            }
            Op::Force { reg } => drop(self.head_form(reg)?),
            Op::Wait { reg } => drop(self.value(reg)?),
            Op::IfIs { reg, word, when, to } => {
                let operand = self.head_form(reg)?;
                if self.can_solve(operand, word) {
                    return self.solve(operand, word, self.targets(when, to));
                }
                return self.value(reg).map(drop);
            }
            Op::Match { reg, .. } | Op::Switch { reg, .. } => {
                return self.value(reg).map(drop);
            }
            Op::Apply { .. } => return self.value(1).map(drop),
            Op::IfAtMost { reg, word, when, to } => {
                let value = self.value(reg)?;
                return self.jump_if(self.is_at_most(value, word) == when, to);
            }
            Op::IfEqual { a, b, when, to } => {
                let (left, right) = (self.head_form(a)?, self.head_form(b)?);
                for (variable, value) in [(left, right), (right, left)] {
                    if self.can_solve(variable, value) {
                        return self.solve(variable, value, self.targets(when, to));
                    }
                }
                let (a, b) = self.operands(a, b)?;
                return self.jump_if(self.heap.same_atom(a, b) == when, to);
            }
            Op::IfLessOrEqual { a, b, when, to } => {
                let (a, b) = self.operands(a, b)?;
                return self.jump_if(self.is_at_most(a, b) == when, to);
            }
            Op::AddConstant { dst, a, word } => {
                let a = self.value(a)?;
                let sum = self.compute(Arithmetic::Add, a, word)?;
                self.set(dst, sum);
            }
            Op::Add { dst, a, b } => self.arithmetic(Arithmetic::Add, dst, a, b)?,
            Op::Subtract { dst, a, b } => self.arithmetic(Arithmetic::Subtract, dst, a, b)?,
            Op::Compute { operation, dst, a, b } => self.arithmetic(operation, dst, a, b)?,
            Op::Return { reg } => {
                let value = self.head_form(reg)?;
                return self.return_value(value);
            }
            Op::Update => {
                self.assign(self.get(1), self.get(2));
                return self.return_value(self.get(2));
            }
            Op::Try { to } => {
                self.count_choice()?;
                self.push_choice(to, self.choices_made);
            }
            Op::Fail => return Err(Break::Fail),
            Op::Control { control, .. } => return self.control(control),
            Op::External { index, count, dst } => {
                let result = self.external(index, count)?;
                self.set(dst, result);
            }
            op => unreachable!("the inner loop always completes {op:?}"),
        }
        self.advance()
    }

    fn control(&mut self, control: Control) -> Flow {
        match control {
            Control::Underflow => self.continue_with(self.get(1)),
            Control::Narrow => self.narrow(),
            Control::Normalize { ground } => self.normalize(ground),
            Control::Unify { strict } => self.unify(strict),
            Control::MarkMatched => self.mark_matched(),
            Control::Spawn => Err(self.spawn()),
            Control::Spark => self.spark(),
            Control::Unspark => self.unspark(),
            Control::EndThread => Err(self.switch_thread()),
            Control::Encapsulate => self.encapsulate(),
            Control::Resume => self.resume_capsule(),
            Control::EnterCatch => self.enter_catch(),
            Control::Hold => self.advance(),
            Control::Raise => Err(Break::Raise(self.heap.resolve(self.get(1)))),
            Control::Violated => Err(self.raise_violation()),
            Control::Audit => self.audit(),
        }
    }

    fn external(&mut self, index: u16, count: u16) -> Flow<Word> {
        let external = externals::ALL[usize::from(index)];
        let mut args = [Word::NONE; externals::MAX_ARITY + 1];
        for (arg, reg) in args.iter_mut().zip(1..=count) {
            *arg = self.heap.resolve(self.get(reg));
        }
        if external.is_action {
            self.begin_effect(args[external.arity])?;
        }
        let allocated = self.heap.words.len();
        let result = (external.run)(self, &args);
        self.fuel -= 1 + (self.heap.words.len() - allocated) as i64 / 8;
        result
    }

    pub(super) fn advance(&mut self) -> Flow {
        self.pc += 1;
        Ok(())
    }

    fn jump_if(&mut self, condition: bool, to: u32) -> Flow {
        self.pc = if condition { to } else { self.pc + 1 };
        Ok(())
    }

    /// Where the current test goes on if it holds, and where if not.
    fn targets(&self, when: bool, to: u32) -> [u32; 2] {
        if when { [to, self.pc + 1] } else { [self.pc + 1, to] }
    }

    /// Both are in head normal form.
    fn can_solve(&self, variable: Word, value: Word) -> bool {
        variable.is_suspension()
            && !value.is_suspension()
            && self.options.solve_equations
            && self.owns(variable)
            && matches!(self.code.sites.get(&self.pc), Some(Site::Operand(_)))
    }

    /// The register's head normal form, which may be a free variable. If it has none yet, this
    /// starts to compute it, and the instruction runs again later.
    pub(super) fn head_form(&mut self, reg: Reg) -> Flow<Word> {
        let word = self.heap.resolve(self.get(reg));
        self.set(reg, word);
        if !word.is_suspension() {
            return Ok(word);
        }
        match self.heap.header(word).kind() {
            ObjectKind::FREE => Ok(word),
            _ if !self.owns(word) => Err(self.ask_outside(Routine::ForceAndResume, &[word])),
            ObjectKind::THUNK => Err(self.enter_thunk(reg)),
            _ => Err(self.wait_for(word)),
        }
    }

    /// The same, but never a free variable: that is narrowed or waited for.
    pub(super) fn value(&mut self, reg: Reg) -> Flow<Word> {
        let word = self.head_form(reg)?;
        if !word.is_suspension() {
            return Ok(word);
        }
        let patterns = match self.code.sites.get(&self.pc) {
            Some(&Site::Flexible(patterns)) => Some(patterns),
            Some(&Site::Rigid(patterns)) => (!self.options.guesses.is_empty()).then_some(patterns),
            Some(&Site::Operand(scalar)) => {
                Some(self.guesses[scalar as usize]).filter(|&guesses| guesses != Word::NIL)
            }
            None => None,
        };
        Err(match patterns {
            Some(patterns) => self.call_and_retry(Routine::Narrow, &[word, patterns], reg),
            None => self.wait_for(word),
        })
    }

    /// Evaluating the second may bind the first, so both come before any waiting.
    #[inline]
    fn operands(&mut self, a: Reg, b: Reg) -> Flow<(Word, Word)> {
        if !self.get(a).is_suspension() && !self.get(b).is_suspension() {
            return Ok((self.get(a), self.get(b)));
        }
        self.head_form(a)?;
        self.head_form(b)?;
        Ok((self.value(a)?, self.value(b)?))
    }

    fn arithmetic(&mut self, operation: Arithmetic, dst: Reg, a: Reg, b: Reg) -> Flow {
        let (a, b) = self.operands(a, b)?;
        let result = self.compute(operation, a, b)?;
        self.set(dst, result);
        Ok(())
    }
}
