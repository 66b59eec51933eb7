//! A compiled program: its instructions, and the tables that the machine looks things up in.

mod op;

use std::ops::Range;

use flatcurry_parse::QName;
use rustc_hash::FxHashMap;

pub(crate) use op::{Arithmetic, Control, Op, Reg};

use crate::heap::Heap;
use crate::word::Word;

/// A program, ready to run. Any number of [`Machine`](crate::Machine)s, on any threads, share one.
#[derive(Debug)]
pub struct Code {
    pub(crate) ops: Vec<Op>,
    /// The register lists of instructions that have more than fit in them.
    pub(crate) operands: Vec<Reg>,
    pub(crate) jump_tables: Vec<u32>,
    /// For each instruction: where its `live_registers` are.
    pub(crate) live: Vec<Range<u32>>,
    pub(crate) live_registers: Vec<Reg>,
    /// For each instruction: the first register above all that are live.
    pub(crate) tops: Vec<Reg>,
    pub(crate) sites: FxHashMap<u32, Site>,
    /// The [`Routine`]s, then the program's functions, then thunks and the like.
    pub(crate) blocks: Vec<Block>,
    pub(crate) constructors: Vec<Constructor>,
    pub(crate) constructor_ids: FxHashMap<QName, u32>,
    pub(crate) roots: FxHashMap<QName, u32>,
    pub(crate) constants: Heap,
    /// Where the action of a `catch` returns to.
    pub(crate) catch_return: u32,
}

/// Code that can be called.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Block {
    pub(crate) entry: u32,
    pub(crate) arity: usize,
    /// The function or constructor that a partial application of this block prints as. `None` if
    /// the block's arguments are not that one's, as after specialisation.
    pub(crate) name: Option<QName>,
}

#[derive(Debug)]
pub(crate) struct Constructor {
    pub(crate) name: QName,
    pub(crate) arity: usize,
    /// All constructors of its type.
    pub(crate) family: Range<u32>,
    /// The block that builds it, for partial applications.
    pub(crate) block: u32,
    /// For a newtype's: the block that takes the content out of a value.
    pub(crate) unwrap: Option<u32>,
}

/// What an instruction does when it meets a free variable.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Site {
    /// Narrows it to each of a constant list of patterns.
    Flexible(Word),
    /// Waits; when guessing, as above.
    Rigid(Word),
    /// Waits; when guessing, tries the guesses of this type.
    Operand(Scalar),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Scalar {
    Int,
    Char,
    Float,
}

/// The blocks that every program starts with.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Routine {
    /// Applies its first argument to the next one, two, three or four.
    Apply1,
    Apply2,
    Apply3,
    Apply4,
    /// The same for one argument, which it evaluates first.
    ApplyStrictly,
    Identity,
    Fail,
    /// Evaluates its argument completely, and returns it.
    NormalForm,
    /// The same, and waits for its free variables.
    GroundForm,
    /// Performs an action, and returns the normal form of its result.
    Perform,
    /// Binds a variable to each of a list of patterns.
    Narrow,
    /// A thread that evaluates its argument.
    Spark,
    /// A thread that fails unless its argument is `True`.
    Constraint,
    /// `=:=`
    Unify,
    /// The part of an argument that a variable of a functional pattern has matched.
    Matched,
    /// The rest of the values of a capsule.
    Resume,
    /// These three do for a capsule what it must not do itself, and resume it.
    ForceAndResume,
    WaitAndResume,
    NarrowAndResume,
    /// Raises an error, which is in normal form.
    Raise,
    /// Reports a violation, from its message and its arguments.
    Violated,
    /// Takes an action, a handler, the world, and whether violations are handled too.
    Catch,
    Audit,
    Append,
}

impl Routine {
    pub(crate) const COUNT: usize = Routine::Append as usize + 1;
    pub(crate) const APPLY: [Routine; 4] =
        [Routine::Apply1, Routine::Apply2, Routine::Apply3, Routine::Apply4];
}

impl Code {
    /// The first two instructions.
    pub(crate) const UPDATE: u32 = 0;
    pub(crate) const UNDERFLOW: u32 = 1;

    pub(crate) fn entry(&self, routine: Routine) -> u32 {
        self.blocks[routine as usize].entry
    }

    /// The registers that the code from `pc` on may read before it writes them, ascending.
    #[inline]
    pub(crate) fn live_at(&self, pc: u32) -> &[Reg] {
        let range = &self.live[pc as usize];
        &self.live_registers[range.start as usize..range.end as usize]
    }
}
