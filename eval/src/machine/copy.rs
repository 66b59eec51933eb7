//! Copies of terms, which let a capsule make the choices of an expression without a trace outside.
//!
//! A copy must be one consistent world. In
//!
//! ```text
//! let c = 0 ? 1; y = if b then c else c in … set0 (y == c)
//! ```
//!
//! `y` may be under evaluation by a thread that waits for `b`. Such a thunk cannot be copied, and
//! its value will come from the original `c`. So the copy shares `c` too, or `y == c` could be
//! `False`. In general it shares all that an uncopyable thunk can still reach.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Machine;
use super::stack::SavedFrame;
use crate::code::{Code, Routine};
use crate::heap::BIRTH;
use crate::word::{ObjectKind, Word};

/// One copy in progress.
struct Copy {
    /// Suspensions below this rank are shared, and so are those in `shared`.
    rank: u64,
    shared: FxHashSet<Word>,
    copies: FxHashMap<Word, Word>,
    /// The thunks under evaluation and the unfinished sets that it has met.
    uncopyable: Vec<Word>,
}

impl Machine<'_> {
    /// A copy that the current level owns. It shares the suspensions below `rank`.
    pub(crate) fn copy(&mut self, root: Word, rank: u64) -> Word {
        let start = self.heap.words.len();
        let mut copy = Copy {
            rank,
            shared: FxHashSet::default(),
            copies: FxHashMap::default(),
            uncopyable: Vec::new(),
        };
        let result = self.copy_term(root, &mut copy);
        if copy.uncopyable.is_empty() {
            return result;
        }
        self.heap.words.truncate(start);
        copy.copies.clear();
        copy.shared = self.reachable_from(&copy.uncopyable, rank);
        self.copy_term(root, &mut copy)
    }

    fn copy_term(&mut self, root: Word, copy: &mut Copy) -> Word {
        let mut next = self.heap.words.len();
        let root = self.copy_object(root, copy);
        while next < self.heap.words.len() {
            let end = next + 1 + self.heap.header(Word::object(next)).size();
            for field in next + 1..end {
                self.heap.words[field] = self.copy_object(self.heap.words[field], copy);
            }
            next = end;
        }
        self.fuel -= copy.copies.len() as i64;
        root
    }

    fn copy_object(&mut self, word: Word, copy: &mut Copy) -> Word {
        let word = self.heap.resolve(word);
        if self.is_constant(word) || copy.shared.contains(&word) {
            return word;
        }
        if word.is_suspension() && self.rank_of(word) < copy.rank {
            return word;
        }
        let header = self.heap.header(word);
        let is_unfinished_set = header.kind() == ObjectKind::THUNK
            && header.number() == self.code.entry(Routine::Resume);
        if is_unfinished_set || header.kind() == ObjectKind::HOLE {
            copy.uncopyable.push(word);
            return word;
        }
        if !matches!(
            header.kind(),
            ObjectKind::CONS | ObjectKind::PARTIAL | ObjectKind::THUNK | ObjectKind::FREE
        ) {
            return word;
        }
        *copy.copies.entry(word).or_insert_with(|| {
            let address = self.heap.words.len();
            self.heap.words.extend_from_within(word.address()..=word.address() + header.size());
            if word.is_suspension() {
                self.heap.words[address + BIRTH] = self.now;
            }
            word.moved_to(address)
        })
    }

    /// All that the evaluation of `roots` may yet look at, leaving out what is below `rank`.
    fn reachable_from(&mut self, roots: &[Word], rank: u64) -> FxHashSet<Word> {
        let mut reached = FxHashSet::default();
        let mut pending = roots.to_vec();
        while let Some(word) = pending.pop() {
            if self.is_constant(word) || !reached.insert(word) {
                continue;
            }
            let kind = self.heap.header(word).kind();
            if kind.holds_raw_bits() || word.is_suspension() && self.rank_of(word) < rank {
                continue;
            }
            // An evaluated thunk leads only to its value. But a capsule may backtrack over that
            // evaluation, so a thunk of a higher rank leads to its arguments as well.
            if kind.is_indirection() && self.rank_of(word) == rank {
                pending.push(self.heap.resolve(word));
                continue;
            }
            if kind == ObjectKind::HOLE {
                pending.extend(self.registers_evaluating(word));
            }
            if kind != ObjectKind::HOLE || self.rank_of(word) > rank {
                pending.extend(self.heap.fields(word));
            }
        }
        self.fuel -= reached.len() as i64;
        reached
    }

    /// What the waiting thread that evaluates `hole` holds for that purpose. If the running thread
    /// evaluates it, a capsule that needs it has no value anyway.
    fn registers_evaluating(&self, hole: Word) -> Vec<Word> {
        // The copy may be for a capsule that has just begun, whose creator is the level around it.
        let levels = self.outer_levels.last().into_iter().chain([&self.level]);
        for [_, continuation, _] in levels.flat_map(|level| self.waiting_threads(level)) {
            let mut registers = Vec::new();
            for frame in SavedFrame::all(&self.heap, continuation) {
                if frame.link.pc() == Code::UPDATE && frame.registers == [hole] {
                    return registers;
                }
                registers.extend(frame.registers);
            }
        }
        Vec::new()
    }

    /// Whether it is unboxed, or among the program's constants, which are in normal form.
    pub(super) fn is_constant(&self, word: Word) -> bool {
        !word.is_reference() || word.address() < self.code.constants.words.len()
    }
}
