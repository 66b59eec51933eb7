//! The bits of a machine word, and of the header that starts each heap object.

/// A value or a reference, told apart by its low bits:
///
/// | bits | the rest |
/// | --- | --- |
/// | `..1` | an integer of 63 bits |
/// | `010` | a constructor without fields |
/// | `110` | a character |
/// | `000` | the address of an object in head normal form |
/// | `100` | the address of a suspension: a thunk, a free variable, or what became of one |
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Word(pub(crate) u64);

impl Word {
    /// Ends the machine's own lists. No object has this address.
    pub(crate) const NONE: Word = Word(0);
    pub(crate) const FALSE: Word = Word::constructor(known::FALSE);
    pub(crate) const TRUE: Word = Word::constructor(known::TRUE);
    pub(crate) const NIL: Word = Word::constructor(known::NIL);
    pub(crate) const UNIT: Word = Word::constructor(known::UNIT);

    #[inline(always)]
    pub(crate) fn int(value: i64) -> Option<Word> {
        value.checked_mul(2).map(|doubled| Word(doubled as u64 | 1))
    }

    #[inline(always)]
    pub(crate) const fn count(value: u64) -> Word {
        Word(value << 1 | 1)
    }

    #[inline(always)]
    pub(crate) const fn constructor(id: u32) -> Word {
        Word((id as u64) << 3 | 0b010)
    }

    #[inline(always)]
    pub(crate) fn bool(value: bool) -> Word {
        if value { Word::TRUE } else { Word::FALSE }
    }

    pub(crate) fn char(code: u32) -> Word {
        Word(u64::from(code) << 3 | 0b110)
    }

    #[inline(always)]
    pub(crate) fn object(address: usize) -> Word {
        Word((address as u64) << 3)
    }

    #[inline(always)]
    pub(crate) fn suspension(address: usize) -> Word {
        Word((address as u64) << 3 | 0b100)
    }

    #[inline(always)]
    pub(crate) fn is_int(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline(always)]
    pub(crate) fn is_constructor(self) -> bool {
        self.0 & 0b111 == 0b010
    }

    #[inline(always)]
    pub(crate) fn is_char(self) -> bool {
        self.0 & 0b111 == 0b110
    }

    #[inline(always)]
    pub(crate) fn is_object(self) -> bool {
        self.0 & 0b111 == 0
    }

    #[inline(always)]
    pub(crate) fn is_suspension(self) -> bool {
        self.0 & 0b111 == 0b100
    }

    #[inline(always)]
    pub(crate) fn is_reference(self) -> bool {
        self.0 & 0b11 == 0
    }

    /// Small integers, and characters, are ordered as these bits are.
    #[inline(always)]
    pub(crate) fn signed(self) -> i64 {
        self.0 as i64
    }

    #[inline(always)]
    pub(crate) fn as_int(self) -> i64 {
        self.signed() >> 1
    }

    /// A character's code, or a constructor's number.
    #[inline(always)]
    pub(crate) fn code(self) -> u32 {
        (self.0 >> 3) as u32
    }

    #[inline(always)]
    pub(crate) fn address(self) -> usize {
        (self.0 >> 3) as usize
    }

    /// The same kind of reference to another address.
    #[inline(always)]
    pub(crate) fn moved_to(self, address: usize) -> Word {
        Word((address as u64) << 3 | self.0 & 0b111)
    }
}

/// An object's kind, how many words follow, and a number whose meaning depends on the kind.
///
/// A header is odd. So the collector takes a saved one for an integer, and tells it from the
/// reference that it leaves in a moved object.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Header(pub(crate) u64);

/// A suspension is its header, its [birth](crate::machine), and at least one more word, its slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ObjectKind(u8);

impl ObjectKind {
    /// The number is the constructor's.
    pub(crate) const CONS: ObjectKind = ObjectKind(1);
    /// A partial application of the block with that number.
    pub(crate) const PARTIAL: ObjectKind = ObjectKind(3);
    /// The machine's own data, which a program cannot look into.
    pub(crate) const RECORD: ObjectKind = ObjectKind(5);
    pub(crate) const FLOAT: ObjectKind = ObjectKind(7);
    /// An integer too large for a word; the number is 1 if it is negative.
    pub(crate) const BIG: ObjectKind = ObjectKind(9);
    /// The number is the address of its code, and its arguments start at the slot.
    pub(crate) const THUNK: ObjectKind = ObjectKind(11);
    /// A thunk under evaluation.
    pub(crate) const HOLE: ObjectKind = ObjectKind(13);
    pub(crate) const FREE: ObjectKind = ObjectKind(15);
    /// Stands for its slot, for good.
    pub(crate) const FORWARD: ObjectKind = ObjectKind(17);
    /// Stands for its slot until backtracking restores what it was.
    pub(crate) const BOUND: ObjectKind = ObjectKind(19);

    #[inline(always)]
    pub(crate) fn is_indirection(self) -> bool {
        self.0 >= ObjectKind::FORWARD.0
    }

    #[inline(always)]
    pub(crate) fn holds_raw_bits(self) -> bool {
        self == ObjectKind::FLOAT || self == ObjectKind::BIG
    }
}

impl Header {
    pub(crate) const MAX_SIZE: usize = (1 << 24) - 1;
    pub(crate) const HOLE: Header = Header::new(ObjectKind::HOLE, 2, 0);
    pub(crate) const FORWARD: Header = Header::new(ObjectKind::FORWARD, 2, 0);
    pub(crate) const LIST: Header = Header::new(ObjectKind::CONS, 2, known::CONS);

    #[inline(always)]
    pub(crate) const fn new(kind: ObjectKind, size: usize, number: u32) -> Header {
        Header((number as u64) << 32 | (size as u64) << 8 | kind.0 as u64)
    }

    #[inline(always)]
    pub(crate) fn kind(self) -> ObjectKind {
        ObjectKind(self.0 as u8)
    }

    #[inline(always)]
    pub(crate) fn size(self) -> usize {
        (self.0 as u32 >> 8) as usize
    }

    #[inline(always)]
    pub(crate) fn number(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[inline(always)]
    pub(crate) fn word(self) -> Word {
        Word(self.0)
    }
}

/// The constructors that the machine builds itself. They have these numbers in every program.
pub(crate) mod known {
    pub(crate) const FALSE: u32 = 0;
    pub(crate) const TRUE: u32 = 1;
    pub(crate) const NIL: u32 = 2;
    pub(crate) const CONS: u32 = 3;
    pub(crate) const UNIT: u32 = 4;
    pub(crate) const PAIR: u32 = 5;
    pub(crate) const NOTHING: u32 = 6;
    pub(crate) const JUST: u32 = 7;
    pub(crate) const IO_ERROR: u32 = 8;
    pub(crate) const USER_ERROR: u32 = 9;
    pub(crate) const FAIL_ERROR: u32 = 10;
    pub(crate) const NONDET_ERROR: u32 = 11;
    /// Holds the unevaluated result of an action that has been performed.
    pub(crate) const DONE: u32 = 12;

    /// Their types, in the same order: names in the Prelude, with arities.
    pub(crate) const TYPES: &[&[(&str, usize)]] = &[
        &[("False", 0), ("True", 0)],
        &[("[]", 0), (":", 2)],
        &[("()", 0)],
        &[("(,)", 2)],
        &[("Nothing", 0), ("Just", 1)],
        &[("IOError", 1), ("UserError", 1), ("FailError", 1), ("NondetError", 1)],
        &[("<action>", 1)],
    ];
}
