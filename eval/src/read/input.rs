//! Reads Curry's tokens from a string, in the heap or outside.

use num_bigint::BigInt;

use crate::heap::Heap;
use crate::word::Word;

const CONTROL_NAMES: [&str; 33] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT", "LF", "VT", "FF", "CR",
    "SO", "SI", "DLE", "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC",
    "FS", "GS", "RS", "US", "SP",
];

/// What is left of a text.
#[derive(Clone, Copy)]
pub(crate) struct Input<'a> {
    rest: Rest<'a>,
    escapes: Escapes,
}

#[derive(Clone, Copy)]
enum Rest<'a> {
    /// A string in normal form.
    InHeap(&'a Heap, Word),
    Text(&'a str),
}

/// How a numeric escape such as `\228` ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Escapes {
    /// With its last digit.
    Standard,
    /// As PAKCS prints: a control character has two digits, and no `\&` follows a number.
    Unseparated,
}

impl<'a> Input<'a> {
    pub(crate) fn in_heap(heap: &'a Heap, string: Word) -> Input<'a> {
        Input { rest: Rest::InHeap(heap, string), escapes: Escapes::Standard }
    }

    pub(super) fn of_text(text: &'a str, escapes: Escapes) -> Input<'a> {
        Input { rest: Rest::Text(text), escapes }
    }

    /// `None` for a text outside the heap.
    pub(crate) fn rest_in_heap(&self) -> Option<Word> {
        if let Rest::InHeap(_, rest) = self.rest { Some(rest) } else { None }
    }

    /// Whether two cursors in one text have come equally far.
    pub(super) fn is_at(&self, other: &Input) -> bool {
        match (self.rest, other.rest) {
            (Rest::Text(own), Rest::Text(other)) => own.len() == other.len(),
            _ => self.rest_in_heap() == other.rest_in_heap(),
        }
    }

    pub(super) fn peek(&self) -> Option<char> {
        char::from_u32({ *self }.next()?)
    }

    fn next(&mut self) -> Option<u32> {
        match &mut self.rest {
            Rest::InHeap(heap, rest) => {
                let &[head, tail] = heap.subterms(heap.resolve(*rest)) else { return None };
                *rest = tail;
                Some(heap.resolve(head).code())
            }
            Rest::Text(rest) => {
                let first = rest.chars().next()?;
                *rest = &rest[first.len_utf8()..];
                Some(first.into())
            }
        }
    }

    /// Consumes nothing unless `parse` succeeds.
    pub(super) fn attempt<T>(&mut self, parse: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        parse(&mut ahead).inspect(|_| *self = ahead)
    }

    pub(super) fn expect(&mut self, text: &str) -> Option<()> {
        self.attempt(|input| {
            let is_next = text.chars().all(|c| input.next() == Some(c.into()));
            if is_next { Some(()) } else { None }
        })
    }

    /// The longest run of characters that `belongs` accepts, if it is not empty.
    pub(super) fn run_of(&mut self, belongs: impl Fn(char) -> bool) -> Option<String> {
        let one = |input: &mut Self| char::from_u32(input.next()?).filter(|&c| belongs(c));
        let run: String = std::iter::from_fn(|| self.attempt(one)).collect();
        (!run.is_empty()).then_some(run)
    }

    pub(crate) fn natural(&mut self) -> Option<BigInt> {
        BigInt::parse_bytes(self.digits(10)?.as_bytes(), 10)
    }

    pub(crate) fn float(&mut self) -> Option<f64> {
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

    pub(crate) fn char_literal(&mut self) -> Option<u32> {
        self.expect("'")?;
        let code = self.character()?;
        self.expect("'").map(|()| code)
    }

    pub(crate) fn string_literal(&mut self) -> Option<Vec<u32>> {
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

    /// The longest run of digits that PAKCS may have printed for one character.
    fn unseparated_code(&mut self) -> Option<u32> {
        let digits = { *self }.digits(10)?;
        let code = |length: usize| {
            let code = digits[..length].parse().ok()?;
            let is_printed_so = !digits.starts_with('0') && (127..=0x10_FFFF).contains(&code);
            (length <= 2 || is_printed_so).then_some((length, code))
        };
        let (length, code) = (1..=digits.len()).rev().find_map(code)?;
        self.expect(&digits[..length]).map(|()| code)
    }

    fn character(&mut self) -> Option<u32> {
        if self.expect("\\").is_none() {
            return self.next();
        }
        if self.escapes == Escapes::Unseparated && self.peek()?.is_ascii_digit() {
            return self.unseparated_code();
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
