//! Floats and large integers on the heap.

use flatcurry_parse::Literal;
use num_bigint::{BigInt, BigUint, Sign};
use num_traits::ToPrimitive;

use super::Heap;
use crate::word::{ObjectKind, Word};

impl Heap {
    pub(crate) fn literal(&mut self, literal: &Literal) -> Word {
        match literal {
            Literal::Int(value) => self.integer(value),
            Literal::Float(value) => self.float(value.value()),
            Literal::Char(code) => Word::char(*code),
        }
    }

    #[inline]
    pub(crate) fn float(&mut self, value: f64) -> Word {
        self.object(ObjectKind::FLOAT, 0, &[Word(value.to_bits())])
    }

    #[inline]
    pub(crate) fn as_float(&self, word: Word) -> Option<f64> {
        self.is(word, ObjectKind::FLOAT).then(|| f64::from_bits(self.unpack::<1>(word)[0].0))
    }

    /// An integer that fits a word is never boxed, so equal small integers are equal words.
    pub(crate) fn integer(&mut self, value: &BigInt) -> Word {
        value.to_i64().and_then(Word::int).unwrap_or_else(|| {
            let digits: Vec<Word> = value.iter_u64_digits().map(Word).collect();
            self.object(ObjectKind::BIG, u32::from(value.sign() == Sign::Minus), &digits)
        })
    }

    pub(crate) fn as_integer(&self, word: Word) -> BigInt {
        if !self.is(word, ObjectKind::BIG) {
            return word.as_int().into();
        }
        let halves = |digit: &Word| [digit.0 as u32, (digit.0 >> 32) as u32];
        let magnitude = BigUint::new(self.fields(word).iter().flat_map(halves).collect());
        let sign = if self.header(word).number() == 1 { Sign::Minus } else { Sign::Plus };
        BigInt::from_biguint(sign, magnitude)
    }

    /// Whether two values are the same number, character or constant.
    pub(crate) fn same_atom(&self, a: Word, b: Word) -> bool {
        match (self.as_float(a), self.as_float(b)) {
            (Some(a), Some(b)) => a == b,
            _ if self.is(a, ObjectKind::BIG) && self.is(b, ObjectKind::BIG) => {
                self.header(a) == self.header(b) && self.fields(a) == self.fields(b)
            }
            _ => a == b,
        }
    }
}
