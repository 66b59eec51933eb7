//! The code of the built-in routines.
//!
//! A [`Routine`] is a block that no FlatCurry function stands behind. Being blocks, they can be called
//! and suspended like any other: a thunk for `f x` with an unknown `f` is one of `Routine::Apply1`.

use super::Compiler;
use super::assemble::Assembly;
use crate::code::{Control, Op, Reg, Routine, Site};
use crate::machine::MAIN_WORLD;
use crate::word::{ObjectKind, Word, known};

impl Compiler<'_> {
    pub(super) fn routines(&mut self) {
        // These two have the addresses that `Code` names.
        for op in [Op::Update, Op::Control { control: Control::Underflow, count: 1 }] {
            let mut asm = Assembly::default();
            asm.emit(op);
            asm.append_to(&mut self.code);
        }
        for (routine, count) in Routine::APPLY.into_iter().zip(1..) {
            self.routine(routine, |asm| apply(asm, count));
        }
        self.routine(Routine::ApplyStrictly, |asm| {
            asm.emit(Op::Force { reg: 2 });
            asm.tail_call(Routine::Apply1 as u32, &[1, 2]);
        });
        self.routine(Routine::Identity, |asm| asm.emit(Op::Return { reg: 1 }));
        self.routine(Routine::Fail, |asm| asm.emit(Op::Fail));
        self.routine(Routine::NormalForm, |asm| {
            normalize(asm, false);
            asm.emit(Op::Return { reg: 1 });
        });
        // It waits only at the end, since a later part may bind a variable of an earlier one.
        self.routine(Routine::GroundForm, |asm| {
            normalize(asm, false);
            normalize(asm, true);
            asm.emit(Op::Return { reg: 1 });
        });
        self.routine(Routine::Perform, |asm| {
            asm.constant(2, MAIN_WORLD);
            perform(asm, 1, 2, 1);
            asm.tail_call(Routine::NormalForm as u32, &[1]);
        });
        self.routine(Routine::Narrow, |asm| {
            asm.control(Control::Narrow, 2);
            asm.emit(Op::Return { reg: 1 });
        });
        self.routine(Routine::Spark, |asm| {
            asm.emit(Op::Force { reg: 1 });
            asm.control(Control::EndThread, 0);
        });
        let site = Site::Flexible(self.pattern_list(vec![Word::TRUE]));
        self.routine(Routine::Constraint, |asm| {
            let holds = asm.label();
            asm.emit_at(site, Op::IfIs { reg: 1, word: Word::TRUE, when: true, to: holds });
            asm.emit(Op::Fail);
            asm.place(holds);
            asm.control(Control::EndThread, 0);
        });
        self.routine(Routine::Unify, |asm| unify(asm, true));
        self.routine(Routine::Matched, |asm| {
            asm.control(Control::MarkMatched, 1);
            asm.emit(Op::Return { reg: 1 });
        });
        self.routine(Routine::Resume, |asm| asm.control(Control::Resume, 1));
        self.routine(Routine::ForceAndResume, |asm| {
            asm.emit(Op::Force { reg: 2 });
            asm.control(Control::Resume, 1);
        });
        self.routine(Routine::WaitAndResume, |asm| {
            asm.emit(Op::Wait { reg: 2 });
            asm.control(Control::Resume, 1);
        });
        self.routine(Routine::NarrowAndResume, |asm| {
            asm.call(2, Routine::Narrow as u32, &[2, 3]);
            asm.control(Control::Resume, 1);
        });
        self.routine(Routine::Raise, |asm| asm.control(Control::Raise, 1));
        self.routine(Routine::Violated, |asm| asm.control(Control::Violated, 2));
        // While the action runs, the frame holds the other three arguments, for `raise` to find.
        self.code.catch_return = self.code.ops.len() as u32 + 2;
        self.routine(Routine::Catch, |asm| {
            asm.control(Control::EnterCatch, 0);
            asm.call(1, Routine::Apply1 as u32, &[1, 3]);
            asm.control(Control::Hold, 4);
            asm.emit(Op::Return { reg: 1 });
        });
        self.routine(Routine::Audit, |asm| {
            asm.control(Control::Audit, 2);
            asm.emit(Op::ReturnConstant { word: Word::UNIT });
        });
        self.routine(Routine::Append, |asm| {
            let empty = asm.label();
            asm.emit(Op::Match { reg: 1, id: known::CONS, dst: 3, count: 2, to: empty });
            asm.thunk(4, Routine::Append as u32, &[4, 2]);
            asm.object(2, ObjectKind::CONS, known::CONS, &[3, 4]);
            asm.place(empty);
            asm.emit(Op::Return { reg: 2 });
        });
    }

    fn routine(&mut self, routine: Routine, write: impl FnOnce(&mut Assembly)) {
        self.define(routine as u32, write);
    }
}

/// Performs `action`, and leaves its unevaluated result in `dst`.
///
/// An action is a function of a token for the world.
pub(super) fn perform(asm: &mut Assembly, action: Reg, world: Reg, dst: Reg) {
    let done = asm.label();
    asm.call(dst, Routine::Apply1 as u32, &[action, world]);
    asm.emit(Op::Match { reg: dst, id: known::DONE, dst, count: 1, to: done });
    asm.place(done);
}

fn apply(asm: &mut Assembly, count: u16) {
    let partial = asm.label();
    asm.emit(Op::Apply { count, to: partial });
    if count > 1 {
        let all_but_last: Vec<Reg> = (1..=count).collect();
        asm.call(1, Routine::APPLY[usize::from(count) - 2] as u32, &all_but_last);
        asm.tail_call(Routine::Apply1 as u32, &[1, count + 1]);
    }
    asm.place(partial);
    asm.emit(Op::Return { reg: 1 });
}

/// Register 2 is the subterm at hand, and register 3 lists those to come.
fn normalize(asm: &mut Assembly, ground: bool) {
    asm.emit(Op::Move { dst: 2, src: 1 });
    asm.constant(3, Word::NONE);
    asm.control(Control::Normalize { ground }, 3);
}

/// Register 3 lists the pairs to come; register 4 is set once register 2 is in normal form.
pub(super) fn unify(asm: &mut Assembly, strict: bool) {
    asm.constant(3, Word::NONE);
    asm.constant(4, Word::NONE);
    asm.control(Control::Unify { strict }, 4);
    asm.emit(Op::ReturnConstant { word: Word::TRUE });
}
