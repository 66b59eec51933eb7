//! Showing and reading literals.

use flatcurry_parse::Float;
use num_bigint::BigInt;

use crate::heap::Heap;
use crate::machine::{Flow, Machine};
use crate::word::{Word, known};

const CONTROL_NAMES: [&str; 33] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT", "LF", "VT", "FF", "CR",
    "SO", "SI", "DLE", "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC",
    "FS", "GS", "RS", "US", "SP",
];

pub(super) fn show_int(machine: &mut Machine<'_>, args: &[Word]) -> Flow<Word> {
    let digits = match args[0] {
        small if small.is_int() => small.as_int().to_string(),
        large => machine.heap.as_integer(large).to_string(),
    };
    Ok(machine.heap.string(&digits))
}

pub(super) fn show_float(machine: &mut Machine<'_>, args: &[Word]) -> Flow<Word> {
    let value = Float::new(super::float(machine, args[0]));
    Ok(machine.heap.string(&value.to_string()))
}

pub(super) fn show_char(machine: &mut Machine<'_>, args: &[Word]) -> Flow<Word> {
    Ok(machine.heap.string(&flatcurry_parse::show_char(args[0].code())))
}

pub(super) fn show_string(machine: &mut Machine<'_>, args: &[Word]) -> Flow<Word> {
    let literal = flatcurry_parse::show_string(machine.heap.elements(args[0]).map(Word::code));
    Ok(machine.heap.string(&literal))
}

pub(super) fn read_natural(machine: &mut Machine<'_>, args: &[Word]) -> Flow<Word> {
    let parse = |input: &mut Input| BigInt::parse_bytes(input.digits(10)?.as_bytes(), 10);
    Ok(read(machine, args[0], parse, |heap, value| heap.integer(&value)))
}

pub(super) fn read_float(machine: &mut Machine<'_>, args: &[Word]) -> Flow<Word> {
    let parse = |input: &mut Input| {
        let whole = input.digits(10)?;
        let fraction = input.attempt(|input| input.expect(".").and_then(|()| input.digits(10)));
        let exponent = input.attempt(|input| {
            input.expect("e").or_else(|| input.expect("E"))?;
            let sign = ["-", "+"].into_iter().find(|sign| input.expect(sign).is_some());
            Some(format!("e{}{}", sign.unwrap_or_default(), input.digits(10)?))
        });
        let (fraction, exponent) = (fraction.unwrap_or_default(), exponent.unwrap_or_default());
        format!("{whole}.{fraction}0{exponent}").parse().ok()
    };
    Ok(read(machine, args[0], parse, Heap::float))
}

pub(super) fn read_char(machine: &mut Machine<'_>, args: &[Word]) -> Flow<Word> {
    let parse = |input: &mut Input| {
        input.expect("'")?;
        let code = input.character()?;
        input.expect("'").map(|()| code)
    };
    Ok(read(machine, args[0], parse, |_, code| Word::char(code)))
}

pub(super) fn read_string(machine: &mut Machine<'_>, args: &[Word]) -> Flow<Word> {
    let parse = |input: &mut Input| {
        input.expect("\"")?;
        let mut codes = Vec::new();
        while input.expect("\"").is_none() {
            if input.expect("\\&").is_none() {
                codes.push(input.character()?);
            }
        }
        Some(codes)
    };
    Ok(read(machine, args[0], parse, |heap, codes| heap.list(codes.into_iter().map(Word::char))))
}

/// A list of the literal at the start of `string` and the rest, or an empty one.
fn read<T>(
    machine: &mut Machine<'_>,
    string: Word,
    parse: impl FnOnce(&mut Input) -> Option<T>,
    store: impl FnOnce(&mut Heap, T) -> Word,
) -> Word {
    let mut input = Input { heap: &machine.heap, rest: string };
    let Some(value) = parse(&mut input) else { return Word::NIL };
    let rest = input.rest;
    let value = store(&mut machine.heap, value);
    let pair = machine.heap.construct(known::PAIR, &[value, rest]);
    machine.heap.construct(known::CONS, &[pair, Word::NIL])
}

/// What is left of a string in normal form.
#[derive(Clone, Copy)]
struct Input<'a> {
    heap: &'a Heap,
    rest: Word,
}

impl Input<'_> {
    fn next(&mut self) -> Option<u32> {
        let &[head, tail] = self.heap.subterms(self.heap.resolve(self.rest)) else { return None };
        self.rest = tail;
        Some(self.heap.resolve(head).code())
    }

    /// Consumes nothing unless `parse` succeeds.
    fn attempt<T>(&mut self, parse: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        parse(&mut ahead).inspect(|_| *self = ahead)
    }

    fn expect(&mut self, text: &str) -> Option<()> {
        self.attempt(|input| text.chars().all(|c| input.next() == Some(c.into())).then_some(()))
    }

    fn digits(&mut self, radix: u32) -> Option<String> {
        let digit = |input: &mut Self| char::from_u32(input.next()?).filter(|c| c.is_digit(radix));
        let digits: String = std::iter::from_fn(|| self.attempt(digit)).collect();
        (!digits.is_empty()).then_some(digits)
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
