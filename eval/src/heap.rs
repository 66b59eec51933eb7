//! The heap: one vector of words, with the constants first, then old objects, then young ones.
//!
//! Allocation never collects. The machine does that between instructions, so a word in a Rust
//! variable stays valid until the instruction ends.

mod collect;
mod numbers;

pub(crate) use collect::Collector;

use crate::word::{Header, ObjectKind, Word, known};

/// Where a suspension keeps its birth and its slot.
pub(crate) const BIRTH: usize = 1;
pub(crate) const SLOT: usize = 2;

#[derive(Clone, Debug)]
pub(crate) struct Heap {
    pub(crate) words: Vec<Word>,
    /// Where the young objects start.
    pub(crate) young: usize,
    /// The words of old objects that may refer to young ones.
    pub(crate) remembered: Vec<usize>,
}

impl Heap {
    pub(crate) fn new() -> Heap {
        Heap {
            words: vec![Header::new(ObjectKind::RECORD, 0, 0).word()],
            young: 0,
            remembered: vec![],
        }
    }

    /// Forgets all but the first `constants` words.
    pub(crate) fn reset(&mut self, constants: usize) {
        self.words.truncate(constants);
        self.young = constants;
        self.remembered.clear();
    }

    #[inline]
    pub(crate) fn object(&mut self, kind: ObjectKind, number: u32, fields: &[Word]) -> Word {
        let address = self.words.len();
        self.words.push(Header::new(kind, fields.len(), number).word());
        self.words.extend_from_slice(fields);
        Word::object(address)
    }

    #[inline]
    pub(crate) fn record(&mut self, fields: &[Word]) -> Word {
        self.object(ObjectKind::RECORD, 0, fields)
    }

    pub(crate) fn construct(&mut self, id: u32, fields: &[Word]) -> Word {
        if fields.is_empty() {
            Word::constructor(id)
        } else {
            self.object(ObjectKind::CONS, id, fields)
        }
    }

    pub(crate) fn suspension(
        &mut self,
        kind: ObjectKind,
        entry: u32,
        birth: Word,
        args: &[Word],
    ) -> Word {
        let args = if args.is_empty() { &[Word::NONE] } else { args };
        let address = self.words.len();
        self.words.extend([Header::new(kind, 1 + args.len(), entry).word(), birth]);
        self.words.extend_from_slice(args);
        Word::suspension(address)
    }

    pub(crate) fn list(&mut self, items: impl DoubleEndedIterator<Item = Word>) -> Word {
        items.rfold(Word::NIL, |rest, item| self.construct(known::CONS, &[item, rest]))
    }

    pub(crate) fn string(&mut self, text: &str) -> Word {
        self.list(text.chars().map(|c| Word::char(c.into())))
    }

    #[inline(always)]
    pub(crate) fn header(&self, reference: Word) -> Header {
        Header(self.words[reference.address()].0)
    }

    #[inline(always)]
    pub(crate) fn fields(&self, reference: Word) -> &[Word] {
        &self.words[reference.address() + 1..][..self.header(reference).size()]
    }

    /// The first `N` fields.
    #[inline(always)]
    pub(crate) fn unpack<const N: usize>(&self, reference: Word) -> [Word; N] {
        let fields = &self.words[reference.address() + 1..][..N];
        std::array::from_fn(|index| fields[index])
    }

    #[inline(always)]
    pub(crate) fn birth(&self, suspension: Word) -> Word {
        self.words[suspension.address() + BIRTH]
    }

    /// What `word` stands for: a value, a thunk, a black hole or a free variable.
    #[inline]
    pub(crate) fn resolve(&self, mut word: Word) -> Word {
        while word.is_suspension() && self.header(word).kind().is_indirection() {
            word = self.words[word.address() + SLOT];
        }
        word
    }

    #[inline]
    pub(crate) fn is(&self, word: Word, kind: ObjectKind) -> bool {
        word.is_reference() && self.header(word).kind() == kind
    }

    /// The number of a value's constructor, if it has one.
    pub(crate) fn constructor_of(&self, word: Word) -> Option<u32> {
        if word.is_constructor() {
            return Some(word.code());
        }
        self.is(word, ObjectKind::CONS).then(|| self.header(word).number())
    }

    /// The subterms of a value: the arguments of a constructor or a partial application.
    #[inline]
    pub(crate) fn subterms(&self, word: Word) -> &[Word] {
        let is_term = self.is(word, ObjectKind::CONS) || self.is(word, ObjectKind::PARTIAL);
        if is_term { self.fields(word) } else { &[] }
    }

    /// The arguments of a constructor. A normal form leaves those of a partial application alone.
    #[inline]
    pub(crate) fn constructor_fields(&self, word: Word) -> &[Word] {
        if self.is(word, ObjectKind::CONS) { self.fields(word) } else { &[] }
    }

    /// The elements of a list, as far as it is evaluated.
    pub(crate) fn elements(&self, mut list: Word) -> impl Iterator<Item = Word> {
        std::iter::from_fn(move || {
            list = self.resolve(list);
            (list.is_object() && self.header(list) == Header::LIST).then(|| {
                let [head, tail] = self.unpack(list);
                list = tail;
                self.resolve(head)
            })
        })
    }

    /// A string in normal form. A surrogate becomes the replacement character.
    pub(crate) fn text(&self, string: Word) -> String {
        let char = |word: Word| char::from_u32(word.code()).unwrap_or(char::REPLACEMENT_CHARACTER);
        self.elements(string).map(char).collect()
    }

    /// Every change to a field goes through here, for the collector's sake.
    #[inline(always)]
    pub(crate) fn write(&mut self, address: usize, word: Word) {
        self.words[address] = word;
        self.remember(address, word);
    }

    #[inline(always)]
    fn remember(&mut self, address: usize, word: Word) {
        if address < self.young {
            self.remember_old(address, word);
        }
    }

    #[cold]
    fn remember_old(&mut self, address: usize, word: Word) {
        if word.is_reference() && word.address() >= self.young {
            self.remembered.push(address);
        }
    }

    /// Overwrites a thunk under evaluation with its `value`. Returns false, and does nothing, if the
    /// thunk is older than the choice at `barrier`, since that update must be trailed.
    #[inline(always)]
    pub(crate) fn try_forward(&mut self, hole: Word, value: Word, barrier: u64) -> bool {
        let address = hole.address();
        match self.words.get_mut(address..address + SLOT + 1) {
            Some([header, birth, slot]) if birth.0 >= barrier => {
                (*header, *slot) = (Header::FORWARD.word(), value);
                self.remember(address + SLOT, value);
                true
            }
            _ => false,
        }
    }

    #[inline(always)]
    pub(crate) fn overwrite(&mut self, suspension: Word, header: Header, slot: Word) {
        self.words[suspension.address()] = header.word();
        self.write(suspension.address() + SLOT, slot);
    }
}
