//! Reads Curry's tokens from a string in the heap.

use num_bigint::BigInt;

use crate::heap::Heap;
use crate::word::Word;

const CONTROL_NAMES: [&str; 33] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT", "LF", "VT", "FF", "CR",
    "SO", "SI", "DLE", "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC",
    "FS", "GS", "RS", "US", "SP",
];

/// What is left of a string in normal form.
#[derive(Clone, Copy)]
pub(super) struct Input<'a> {
    pub(super) heap: &'a Heap,
    pub(super) rest: Word,
}

impl Input<'_> {
    fn next(&mut self) -> Option<u32> {
        let &[head, tail] = self.heap.subterms(self.heap.resolve(self.rest)) else { return None };
        self.rest = tail;
        Some(self.heap.resolve(head).code())
    }

    /// Consumes nothing unless `parse` succeeds.
    pub(super) fn attempt<T>(&mut self, parse: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        parse(&mut ahead).inspect(|_| *self = ahead)
    }

    pub(super) fn expect(&mut self, text: &str) -> Option<()> {
        self.attempt(|input| text.chars().all(|c| input.next() == Some(c.into())).then_some(()))
    }

    /// The longest run of characters that `belongs` accepts, if it is not empty.
    pub(super) fn run_of(&mut self, belongs: impl Fn(char) -> bool) -> Option<String> {
        let one = |input: &mut Self| char::from_u32(input.next()?).filter(|&c| belongs(c));
        let run: String = std::iter::from_fn(|| self.attempt(one)).collect();
        (!run.is_empty()).then_some(run)
    }

    pub(super) fn natural(&mut self) -> Option<BigInt> {
        BigInt::parse_bytes(self.digits(10)?.as_bytes(), 10)
    }

    pub(super) fn float(&mut self) -> Option<f64> {
        let whole = self.digits(10)?;
        let fraction = self.attempt(|input| input.expect(".").and_then(|()| input.digits(10)));
        let exponent = self.attempt(|input| {
            input.expect("e").or_else(|| input.expect("E"))?;
            let sign = ["-", "+"].into_iter().find(|sign| input.expect(sign).is_some());
            Some(format!("e{}{}", sign.unwrap_or_default(), input.digits(10)?))
        });
        let (fraction, exponent) = (fraction.unwrap_or_default(), exponent.unwrap_or_default());
        format!("{whole}.{fraction}0{exponent}").parse().ok()
    }

    pub(super) fn char_literal(&mut self) -> Option<u32> {
        self.expect("'")?;
        let code = self.character()?;
        self.expect("'").map(|()| code)
    }

    pub(super) fn string_literal(&mut self) -> Option<Vec<u32>> {
        self.expect("\"")?;
        let mut codes = Vec::new();
        while self.expect("\"").is_none() {
            if self.expect("\\&").is_none() {
                codes.push(self.character()?);
            }
        }
        Some(codes)
    }

    fn digits(&mut self, radix: u32) -> Option<String> {
        self.run_of(|c| c.is_digit(radix))
    }

    fn character(&mut self) -> Option<u32> {
        if self.expect("\\").is_none() {
            return self.next();
        }
        for (prefix, radix) in [("x", 16), ("o", 8), ("", 10)] {
            if let Some(digits) = self.attempt(|i| i.expect(prefix).and_then(|()| i.digits(radix)))
            {
                return u32::from_str_radix(&digits, radix).ok().filter(|&code| code <= 0x10_FFFF);
            }
        }
        // In this order `SOH` is tried before `SO`.
        let mut names = (0..).zip(CONTROL_NAMES).chain([(127, "DEL")]);
        if let Some((code, _)) = names.find(|(_, name)| self.expect(name).is_some()) {
            return Some(code);
        }
        match char::from_u32(self.next()?)? {
            '^' => self.next().filter(|code| (64..96).contains(code)).map(|code| code - 64),
            quoted @ ('\\' | '\'' | '"') => Some(quoted.into()),
            letter => "abtnvfr".find(letter).map(|index| 7 + index as u32),
        }
    }
}
