//! Arithmetic on integers of any size, and on floats.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;

use super::{Flow, Machine};
use crate::code::Arithmetic;
use crate::event::Stop;
use crate::word::{Header, ObjectKind, Word};

impl Arithmetic {
    pub(crate) fn divides_integers(self) -> bool {
        matches!(self, Arithmetic::Div | Arithmetic::Mod | Arithmetic::Quot | Arithmetic::Rem)
    }
}

/// The result, if there is one and it is a small integer.
#[inline(always)]
pub(super) fn small(operation: Arithmetic, a: i64, b: i64) -> Option<Word> {
    // The operands have 63 bits, so only a product can overflow 64.
    Word::int(match operation {
        Arithmetic::Multiply => a.checked_mul(b)?,
        Arithmetic::Add => a + b,
        Arithmetic::Subtract => a - b,
        _ if b == 0 => return None,
        Arithmetic::Div => Integer::div_floor(&a, &b),
        Arithmetic::Mod => a.mod_floor(&b),
        Arithmetic::Quot => a / b,
        Arithmetic::Rem => a % b,
        _ => return None,
    })
}

impl Machine<'_> {
    pub(super) fn compute(&mut self, operation: Arithmetic, a: Word, b: Word) -> Flow<Word> {
        if let (Some(a), Some(b)) = (self.heap.as_float(a), self.heap.as_float(b)) {
            return Ok(self.heap.float(match operation {
                Arithmetic::Add => a + b,
                Arithmetic::Subtract => a - b,
                Arithmetic::Multiply => a * b,
                Arithmetic::Negate => -a,
                _ => a / b,
            }));
        }
        match operation {
            Arithmetic::Ord => Ok(Word::count(a.code().into())),
            Arithmetic::Chr => Ok(Word::char(a.as_int() as u32)),
            Arithmetic::ToFloat if a.is_int() => Ok(self.heap.float(a.as_int() as f64)),
            Arithmetic::ToFloat => {
                Ok(self.heap.float(self.heap.as_integer(a).to_f64().unwrap_or(f64::NAN)))
            }
            _ if operation.divides_integers() && b == Word::count(0) => {
                Err(self.error("division by zero"))
            }
            _ if a.is_int() && b.is_int() => match small(operation, a.as_int(), b.as_int()) {
                Some(result) => Ok(result),
                None => self.large(operation, a, b),
            },
            _ => self.large(operation, a, b),
        }
    }

    fn large(&mut self, operation: Arithmetic, a: Word, b: Word) -> Flow<Word> {
        let digits =
            |n: Word| if self.heap.is(n, ObjectKind::BIG) { self.heap.fields(n).len() } else { 1 };
        let (longer, shorter) = (digits(a).max(digits(b)), digits(a).min(digits(b)));
        let is_linear = matches!(operation, Arithmetic::Add | Arithmetic::Subtract);
        // The limits must hold before the work is done: squaring doubles the size at each step.
        let work = if is_linear { longer } else { longer * shorter.isqrt() } / 8;
        self.fuel -= work as i64;
        if work > 0 && self.steps() > self.step_limit {
            return Err(Stop::Steps.into());
        }
        if longer + shorter > Header::MAX_SIZE || !self.collector.has_room_for(longer + shorter) {
            return Err(Stop::Heap.into());
        }
        let (a, b) = (self.heap.as_integer(a), self.heap.as_integer(b));
        let result: BigInt = match operation {
            Arithmetic::Add => a + b,
            Arithmetic::Subtract => a - b,
            Arithmetic::Multiply => a * b,
            Arithmetic::Div => a.div_floor(&b),
            Arithmetic::Mod => a.mod_floor(&b),
            Arithmetic::Quot => a / b,
            _ => a % b,
        };
        Ok(self.heap.integer(&result))
    }

    pub(super) fn is_at_most(&self, a: Word, b: Word) -> bool {
        match (self.heap.as_float(a), self.heap.as_float(b)) {
            (Some(a), Some(b)) => a <= b,
            _ if a.is_object() || b.is_object() => {
                self.heap.as_integer(a) <= self.heap.as_integer(b)
            }
            _ => a.signed() <= b.signed(),
        }
    }
}
