//! A float as source text that the front end reads as this very float.
//!
//! The front end does not round a literal correctly. It takes `1.0e-100` for the digits `10` divided
//! by `10 ^ 101`, all computed in floats, and gets `9.999999999999995e-101`. That number's usual
//! spelling is in turn read as yet another. So we try spellings, and read each as it would.

use flatcurry_parse::{Float, Text};

/// A float has no more significant digits.
const MAX_DIGITS: usize = 17;

/// `value` must be finite.
pub(crate) fn text(value: f64) -> Text {
    if value < 0.0 {
        return Text::loose(format!("-{}", text(-value).within(Text::APPLICATION)));
    }
    let usual = Float::new(value).to_string();
    let rounded = (1..MAX_DIGITS).map(|decimals| format!("{value:.decimals$e}"));
    let mut spellings = [usual].into_iter().chain(rounded);
    match spellings.find(|spelling| as_the_front_end_reads(spelling) == Some(value)) {
        Some(spelling) => Text::atom(spelling),
        None => exact_product(value),
    }
}

fn as_the_front_end_reads(literal: &str) -> Option<f64> {
    let (digits, exponent) = literal.split_once('e').unwrap_or((literal, "0"));
    let (whole, fraction) = digits.split_once('.')?;
    let digits = whole.bytes().chain(fraction.bytes());
    let mantissa = digits.fold(0.0, |sum, digit| 10.0 * sum + f64::from(digit - b'0'));
    let exponent = exponent.parse::<i32>().ok()? - fraction.len() as i32;
    let scale = power_of_ten(exponent.unsigned_abs());
    Some(if exponent < 0 { mantissa / scale } else { mantissa * scale })
}

/// By repeated squaring, with the roundings of Haskell's `^`.
fn power_of_ten(mut exponent: u32) -> f64 {
    let (mut square, mut power) = (10.0, 1.0);
    while exponent > 0 {
        if exponent % 2 == 1 {
            power *= square;
        }
        square *= square;
        exponent /= 2;
    }
    power
}

/// `fromInt m * 0.5 ^ k`, in which nothing is rounded.
fn exact_product(value: f64) -> Text {
    let (mantissa, exponent, _) = num_traits::Float::integer_decode(value);
    let zeros = mantissa.trailing_zeros();
    let exponent = i32::from(exponent) + zeros as i32;
    let base = if exponent < 0 { "0.5" } else { "2.0" };
    Text::loose(format!("fromInt {} * {base} ^ {}", mantissa >> zeros, exponent.abs()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_float_is_spelt_so_that_it_is_read_back() {
        let misread = as_the_front_end_reads("1.0e-100").unwrap();
        assert_ne!(misread, 1.0e-100);
        assert_eq!(text(misread).text, "1.0e-100");
        assert_eq!(
            [0.0, 0.1, -2.5, 1e16].map(|it| text(it).text),
            ["0.0", "0.1", "-2.5", "1.0e16"]
        );
        assert_eq!(text(f64::from_bits(1)).text, "fromInt 1 * 0.5 ^ 1074");
    }
}
