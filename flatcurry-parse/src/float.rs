//! Floats, spelt as the front end spells them.

use std::fmt;

use num_bigint::BigUint;

use crate::ast::Symbol;

/// A float with the digits that it was read from, which no usual printer reproduces.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Float {
    bits: u64,
    lexeme: Symbol,
}

impl Float {
    /// The float with the digits that the front end, and Curry's `show`, give it.
    pub fn new(value: f64) -> Float {
        Float { bits: value.to_bits(), lexeme: spell(value).as_str().into() }
    }

    pub fn value(self) -> f64 {
        f64::from_bits(self.bits)
    }

    /// Keeps the lexeme, unless it has a shape that only the rewritten dialect uses.
    pub(crate) fn from_lexeme(lexeme: &str) -> Option<Float> {
        let value: f64 = lexeme.parse().ok()?;
        let standard = lexeme.contains('.')
            && !lexeme.contains(['+', 'E'])
            && lexeme.contains('e') != is_plain(value.abs());
        let kept = || Float { bits: value.to_bits(), lexeme: lexeme.into() };
        Some(if standard { kept() } else { Float::new(value) })
    }
}

impl fmt::Display for Float {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.lexeme)
    }
}

fn is_plain(magnitude: f64) -> bool {
    magnitude == 0.0 || (0.1..1e7).contains(&magnitude)
}

fn spell(value: f64) -> String {
    if value.is_nan() {
        return "NaN".into();
    } else if value.is_sign_negative() {
        return format!("-{}", spell(-value));
    } else if value.is_infinite() {
        return "Infinity".into();
    } else if value == 0.0 {
        return "0.0".into();
    }
    let (digits, point) = shortest_digits(value);
    let (whole_digits, exponent) = match is_plain(value) {
        true => (point as usize, String::new()),
        false => (1, format!("e{}", point - 1)),
    };
    let padded = format!("{digits:0<width$}", width = whole_digits + 1);
    let (whole, fraction) = padded.split_at(whole_digits);
    format!("{whole:0>1}.{fraction}{exponent}")
}

/// The fewest digits `d` and the `p` for which `0.d * 10^p` lies strictly between the midpoints to
/// the neighbours of `value`. Rust's printer may land on a midpoint, as it does for `1e23`.
fn shortest_digits(value: f64) -> (String, i32) {
    let biased = (value.to_bits() >> 52) as i32;
    let fraction = value.to_bits() & ((1 << 52) - 1);
    let mantissa = if biased == 0 { fraction } else { fraction | 1 << 52 };
    let exponent = biased.max(1) - 1075;

    // `rest / unit` is the value; `above` and `below` are the distances to the midpoints.
    let scaled = |n: u64| BigUint::from(n) << exponent.max(0);
    let mut unit = BigUint::from(4u32) << (-exponent).max(0);
    let mut rest = scaled(4 * mantissa);
    let mut above = scaled(2);
    let mut below = scaled(if fraction == 0 && biased > 1 { 1 } else { 2 });

    let mut point = 0;
    while &rest + &above > unit {
        unit *= 10u32;
        point += 1;
    }
    while (&rest + &above) * 10u32 <= unit {
        [&mut rest, &mut above, &mut below].into_iter().for_each(|n| *n *= 10u32);
        point -= 1;
    }

    let mut digits = String::new();
    loop {
        [&mut rest, &mut above, &mut below].into_iter().for_each(|n| *n *= 10u32);
        let mut digit = b'0';
        while rest >= unit {
            rest -= &unit;
            digit += 1;
        }
        let (fits_down, fits_up) = (rest < below, &rest + &above > unit);
        let round_up = fits_up && (!fits_down || &rest * 2u32 >= unit);
        digits.push(char::from(digit + u8::from(round_up)));
        if fits_down || fits_up {
            return (digits, point);
        }
    }
}
