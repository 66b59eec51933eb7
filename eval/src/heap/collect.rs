//! A generational copying collector, after Cheney.
//!
//! It copies what is reachable above some address to a side vector, breadth first, and appends
//! that to what lies below. A minor collection starts at the young objects, a major one after the
//! constants. With a root at `c`, and `b` a thunk that has been evaluated to `d`:
//!
//! ```text
//! before   constants │ old │ a   b ⇒ d   c(b)   d
//! after    constants │ old │ c(d)   d
//! ```
//!
//! Nothing refers to `a`, and `b` is skipped. An old object that refers to a young one is a root
//! too: [`Heap::write`] remembers it.

use std::mem;

use super::{Heap, SLOT};
use crate::word::{Header, ObjectKind, Word};

/// Half of a typical second-level cache.
const NURSERY_WORDS: usize = 64 * 1024;
const FIRST_MAJOR_WORDS: usize = 16 * NURSERY_WORDS;

#[derive(Debug, Default)]
pub(crate) struct Collector {
    constants: usize,
    nursery: usize,
    /// In live words.
    limit: usize,
    next_minor: usize,
    next_major: usize,
    copies: Vec<Word>,
}

/// One collection in progress.
pub(crate) struct Copier<'a> {
    words: &'a mut [Word],
    copies: &'a mut Vec<Word>,
    start: usize,
}

impl Collector {
    /// `nursery` and `limit` are in bytes.
    pub(crate) fn reset(&mut self, constants: usize, nursery: Option<usize>, limit: Option<usize>) {
        self.constants = constants;
        self.nursery = nursery.map_or(NURSERY_WORDS, |bytes| bytes / 8);
        self.limit = limit.unwrap_or(usize::MAX) / 8;
        self.next_minor = constants + self.nursery.min(self.limit);
        self.plan_major(0);
    }

    #[inline]
    pub(crate) fn is_due(&self, heap: &Heap, delay: usize) -> bool {
        heap.words.len() >= self.next_minor + delay
    }

    pub(crate) fn has_room_for(&self, words: usize) -> bool {
        words <= self.limit
    }

    /// Returns whether what is alive fits the limit. `roots` must show the copier each root once.
    pub(crate) fn collect(&mut self, heap: &mut Heap, roots: impl FnOnce(&mut Copier)) -> bool {
        let is_major = heap.words.len() >= self.next_major;
        let start = if is_major { self.constants } else { heap.young };
        let mut remembered = mem::take(&mut heap.remembered);
        if is_major {
            remembered.clear();
        }
        remembered.sort_unstable();
        remembered.dedup();

        let mut copier = Copier { words: &mut heap.words, copies: &mut self.copies, start };
        roots(&mut copier);
        for &address in &remembered {
            copier.words[address] = copier.copy(copier.words[address]);
        }
        copier.finish();
        heap.words.truncate(start);
        heap.words.append(&mut self.copies);

        // Few survivors stay young. Once old, the dead end of a lazy stream would keep all the
        // cells that come after it until the next major collection.
        let survivors = heap.words.len() - start;
        heap.young = if survivors > self.nursery / 4 { heap.words.len() } else { start };
        remembered.retain(|&address| {
            let word = heap.words[address];
            word.is_reference() && word.address() >= heap.young
        });
        heap.remembered = remembered;
        self.next_minor = heap.words.len() + self.nursery.min(self.limit);
        if is_major {
            self.copies.shrink_to(2 * self.nursery);
            self.plan_major(survivors);
        }
        !is_major || survivors <= self.limit
    }

    fn plan_major(&mut self, alive: usize) {
        let first = FIRST_MAJOR_WORDS / NURSERY_WORDS * self.nursery;
        let ceiling = self.limit + self.limit / 4;
        self.next_major = self.constants + (3 * alive).max(first).min(ceiling);
    }
}

impl Copier<'_> {
    pub(crate) fn root(&mut self, root: &mut Word) {
        *root = self.copy(*root);
    }

    #[inline(always)]
    fn copy(&mut self, mut word: Word) -> Word {
        while word.is_reference() && word.address() >= self.start {
            let address = word.address();
            let first = self.words[address];
            if first.is_reference() {
                return first;
            }
            let header = Header(first.0);
            if header.kind() == ObjectKind::FORWARD {
                word = self.words[address + SLOT];
                continue;
            }
            let moved = word.moved_to(self.start + self.copies.len());
            match &self.words[address..=address + header.size()] {
                &[a, b, c] => self.copies.extend_from_slice(&[a, b, c]),
                &[a, b, c, d] => self.copies.extend_from_slice(&[a, b, c, d]),
                object => self.copies.extend_from_slice(object),
            }
            self.words[address] = moved;
            return moved;
        }
        word
    }

    fn finish(&mut self) {
        let mut next = 0;
        while let Some(first) = self.copies.get(next) {
            let header = Header(first.0);
            let end = next + 1 + header.size();
            if !header.kind().holds_raw_bits() {
                for field in next + 1..end {
                    self.copies[field] = self.copy(self.copies[field]);
                }
            }
            next = end;
        }
    }
}
