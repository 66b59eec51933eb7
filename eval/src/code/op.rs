//! The instruction set.
//!
//! An instruction that needs a value and finds a thunk in the register evaluates the thunk, and
//! then runs again. So compiled code seldom has to force anything itself.

use std::ops::Range;

use crate::word::{Header, Word};

/// Register 0 of a frame holds its link to the caller, and the arguments follow.
pub(crate) type Reg = u16;

/// While a block is assembled, `to` is a label, and `entry` and the number in a thunk's header are
/// the number of a block. `list` is an index into [`Code::operands`](super::Code::operands).
#[derive(Clone, Copy, Debug)]
#[rustfmt::skip]
pub(crate) enum Op {
    Move { dst: Reg, src: Reg },
    Constant { dst: Reg, word: Word },
    Object { dst: Reg, header: Header, list: u32 },
    Object2 { dst: Reg, header: Header, fields: [Reg; 2] },
    Thunk { dst: Reg, header: Header, list: u32 },
    /// A thunk of one argument, or of none if `arg` is 0.
    Thunk1 { dst: Reg, header: Header, arg: Reg },
    Thunk2 { dst: Reg, header: Header, args: [Reg; 2] },
    Free { dst: Reg },
    /// A place for a recursive binding, which `Tie` fills.
    Reserve { dst: Reg },
    Tie { cell: Reg, value: Reg },

    /// Evaluates to head normal form, which may be a free variable.
    Force { reg: Reg },
    /// Evaluates to head normal form, and waits until that is no free variable.
    Wait { reg: Reg },

    Jump { to: u32 },
    /// Each test jumps if its result is `when`.
    IfIs { reg: Reg, word: Word, when: bool, to: u32 },
    IfAtMost { reg: Reg, word: Word, when: bool, to: u32 },
    IfEqual { a: Reg, b: Reg, when: bool, to: u32 },
    IfLessOrEqual { a: Reg, b: Reg, when: bool, to: u32 },
    /// Whether it is a small value already. Never evaluates.
    IfCheap { reg: Reg, when: bool, to: u32 },
    /// Loads the fields of constructor `id` from `dst` on, and jumps for another constructor.
    Match { reg: Reg, id: u32, dst: Reg, count: u16, to: u32 },
    /// Jumps through a table by the number of the constructor, less `first`.
    Switch { reg: Reg, first: u32, table: u32, count: u32 },

    AddConstant { dst: Reg, a: Reg, word: Word },
    Add { dst: Reg, a: Reg, b: Reg },
    Subtract { dst: Reg, a: Reg, b: Reg },
    Compute { operation: Arithmetic, dst: Reg, a: Reg, b: Reg },

    /// The callee's frame starts at register `top`. Unused arguments are register 0.
    Call { entry: u32, args: [Reg; 3], dst: Reg, top: Reg },
    CallMany { entry: u32, list: u32, count: u16, dst: Reg, top: Reg },
    TailCall { entry: u32, args: [Reg; 4] },
    TailCallMany { entry: u32, list: u32, count: u16, top: Reg },
    /// Applies register 1 to the next `count`. If they are too few, leaves the partial application
    /// in register 1 and jumps; if they are too many, goes on.
    Apply { count: u16, to: u32 },
    Return { reg: Reg },
    ReturnConstant { word: Word },
    /// `Object2`, then `Return`.
    ReturnObject2 { header: Header, fields: [Reg; 2] },
    /// Returns constructor `id` with `head` and a new thunk of `args`, as in `x : from (x + 1)`.
    ReturnCell { id: u32, head: Reg, entry: u32, args: [Reg; 2] },
    /// Overwrites the thunk in register 1 with register 2, and returns that.
    Update,

    /// Goes on, and jumps on backtracking.
    Try { to: u32 },
    Fail,
    /// Both work on the first `count` registers.
    Control { control: Control, count: u16 },
    External { index: u16, count: u16, dst: Reg },
}

const _: () = assert!(size_of::<Op>() == 16);

/// Each works on integers of any size, or on floats. A unary one ignores its second operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Div,
    Mod,
    Quot,
    Rem,
    Divide,
    Negate,
    ToFloat,
    Ord,
    Chr,
}

/// The instructions of the built-in routines, which say what their registers hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Control {
    Underflow,
    Narrow,
    Normalize {
        ground: bool,
    },
    Unify {
        strict: bool,
    },
    MarkMatched,
    Spawn,
    Spark,
    Unspark,
    EndThread,
    Encapsulate,
    Resume,
    EnterCatch,
    /// Does nothing but keep its registers alive.
    Hold,
    Raise,
    Violated,
    Audit,
}

impl Op {
    /// Register 0 among them stands for none.
    pub(crate) fn reads(&self, operands: &[Reg], regs: &mut Vec<Reg>) {
        let listed = |list: u32, count: usize| &operands[list as usize..][..count];
        match *self {
            Op::Move { src: reg, .. }
            | Op::Thunk1 { arg: reg, .. }
            | Op::Force { reg }
            | Op::Wait { reg }
            | Op::IfIs { reg, .. }
            | Op::IfAtMost { reg, .. }
            | Op::IfCheap { reg, .. }
            | Op::Match { reg, .. }
            | Op::Switch { reg, .. }
            | Op::AddConstant { a: reg, .. }
            | Op::Return { reg } => regs.push(reg),
            Op::Object2 { fields: [a, b], .. }
            | Op::ReturnObject2 { fields: [a, b], .. }
            | Op::Thunk2 { args: [a, b], .. }
            | Op::Tie { cell: a, value: b }
            | Op::IfEqual { a, b, .. }
            | Op::IfLessOrEqual { a, b, .. }
            | Op::Add { a, b, .. }
            | Op::Subtract { a, b, .. }
            | Op::Compute { a, b, .. } => regs.extend([a, b]),
            Op::Object { header, list, .. } => regs.extend(listed(list, header.size())),
            Op::Thunk { header, list, .. } => regs.extend(listed(list, header.size() - 1)),
            Op::ReturnCell { head, args: [a, b], .. } => regs.extend([head, a, b]),
            Op::Call { args, .. } => regs.extend(args),
            Op::TailCall { args, .. } => regs.extend(args),
            Op::CallMany { list, count, .. } | Op::TailCallMany { list, count, .. } => {
                regs.extend(listed(list, count.into()));
            }
            Op::Apply { count, .. } => regs.extend(1..=count + 1),
            Op::Update => regs.extend([1, 2]),
            Op::Control { count, .. } | Op::External { count, .. } => regs.extend(1..=count),
            Op::Constant { .. }
            | Op::Free { .. }
            | Op::Reserve { .. }
            | Op::Jump { .. }
            | Op::ReturnConstant { .. }
            | Op::Try { .. }
            | Op::Fail => {}
        }
    }

    /// The registers that hold something new at the next instruction.
    pub(crate) fn writes(&self) -> Range<Reg> {
        match *self {
            Op::Move { dst, .. }
            | Op::Constant { dst, .. }
            | Op::Object { dst, .. }
            | Op::Object2 { dst, .. }
            | Op::Thunk { dst, .. }
            | Op::Thunk1 { dst, .. }
            | Op::Thunk2 { dst, .. }
            | Op::Free { dst }
            | Op::Reserve { dst }
            | Op::AddConstant { dst, .. }
            | Op::Add { dst, .. }
            | Op::Subtract { dst, .. }
            | Op::Compute { dst, .. }
            | Op::Call { dst, .. }
            | Op::CallMany { dst, .. }
            | Op::External { dst, .. } => dst..dst + 1,
            Op::Match { dst, count, .. } => dst..dst + count,
            _ => 0..0,
        }
    }

    pub(crate) fn falls_through(&self) -> bool {
        use Control::{Encapsulate, EndThread, Raise, Resume, Underflow, Violated};
        !matches!(
            self,
            Op::Jump { .. }
                | Op::Switch { .. }
                | Op::TailCall { .. }
                | Op::TailCallMany { .. }
                | Op::Return { .. }
                | Op::ReturnConstant { .. }
                | Op::ReturnObject2 { .. }
                | Op::ReturnCell { .. }
                | Op::Update
                | Op::Fail
                | Op::Control {
                    control: Underflow | EndThread | Encapsulate | Resume | Raise | Violated,
                    ..
                }
        )
    }

    /// Every place that it may jump to.
    pub(crate) fn targets<'a>(&'a mut self, jump_tables: &'a mut [u32]) -> &'a mut [u32] {
        match self {
            Op::Jump { to }
            | Op::IfIs { to, .. }
            | Op::IfAtMost { to, .. }
            | Op::IfEqual { to, .. }
            | Op::IfLessOrEqual { to, .. }
            | Op::IfCheap { to, .. }
            | Op::Match { to, .. }
            | Op::Apply { to, .. }
            | Op::Try { to } => std::slice::from_mut(to),
            Op::Switch { table, count, .. } => {
                &mut jump_tables[*table as usize..][..*count as usize]
            }
            _ => &mut [],
        }
    }

    pub(crate) fn condition(&mut self) -> Option<(&mut bool, &mut u32)> {
        match self {
            Op::IfIs { when, to, .. }
            | Op::IfAtMost { when, to, .. }
            | Op::IfEqual { when, to, .. }
            | Op::IfLessOrEqual { when, to, .. }
            | Op::IfCheap { when, to, .. } => Some((when, to)),
            _ => None,
        }
    }
}
