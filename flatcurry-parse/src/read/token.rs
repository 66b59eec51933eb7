//! Tokens, and the combinators for terms, lists and tuples.
//!
//! The grammar needs no backtracking, so a mismatch is a [`nom::Err::Failure`] at once, and the
//! error's place is exact.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_while};
use nom::character::complete::{self, digit1, one_of};
use nom::combinator::{opt, recognize};
use nom::error::{ErrorKind, ParseError};
use nom::{IResult, Parser};

use crate::ast::{BigInt, Symbol};
use crate::escape::{CONTROL_NAMES, DELETE};
use crate::float::Float;

pub(super) type Input<'a> = &'a [u8];
pub(super) type Parsed<'a, T> = IResult<Input<'a>, T, Mismatch>;

pub(super) struct Mismatch {
    /// The length of the input from the mismatch on.
    pub(super) remaining: usize,
    pub(super) expected: &'static str,
}

impl ParseError<Input<'_>> for Mismatch {
    fn from_error_kind(input: Input<'_>, _: ErrorKind) -> Mismatch {
        Mismatch { remaining: input.len(), expected: "a token" }
    }

    fn append(_: Input<'_>, _: ErrorKind, other: Mismatch) -> Mismatch {
        other
    }
}

pub(super) fn expected<'a, T>(input: Input<'a>, what: &'static str) -> Parsed<'a, T> {
    Err(nom::Err::Failure(Mismatch { remaining: input.len(), expected: what }))
}

/// What the body of a [`term`] answers to a constructor that is not one of its own.
pub(super) fn unknown<'a, T>() -> Parsed<'a, T> {
    Err(nom::Err::Error(Mismatch { remaining: 0, expected: "" }))
}

#[inline]
pub(super) fn skip_space(mut input: Input<'_>) -> Input<'_> {
    while let [b' ' | b'\t' | b'\r' | b'\n', rest @ ..] = input {
        input = rest;
    }
    input
}

#[inline]
pub(super) fn symbol<'a>(byte: u8) -> impl Fn(Input<'a>) -> Parsed<'a, ()> {
    move |input| match skip_space(input) {
        [first, rest @ ..] if *first == byte => Ok((rest, ())),
        rest if byte == b'(' => expected(rest, "`(`"),
        rest if byte == b')' => expected(rest, "`)`"),
        rest if byte == b'[' => expected(rest, "`[`"),
        rest => expected(rest, "`,`"),
    }
}

/// `inner` within any number of parentheses. If it does not match at all, `what` was expected.
#[inline]
fn parenthesised<'a, T>(
    input: Input<'a>,
    what: &'static str,
    inner: impl FnOnce(Input<'a>) -> Parsed<'a, T>,
) -> Parsed<'a, T> {
    let mut start = skip_space(input);
    let mut open = 0usize;
    while let [b'(', rest @ ..] = start {
        start = skip_space(rest);
        open += 1;
    }
    let mut result = inner(start);
    match &mut result {
        Ok((rest, _)) => {
            for _ in 0..open {
                *rest = symbol(b')')(rest)?.0;
            }
        }
        Err(nom::Err::Error(_)) => return expected(start, what),
        Err(_) => {}
    }
    result
}

/// A constructor, whose arguments `body` reads.
#[inline]
pub(super) fn term<'a, T>(
    input: Input<'a>,
    what: &'static str,
    body: impl FnOnce(&[u8], Input<'a>) -> Parsed<'a, T>,
) -> Parsed<'a, T> {
    parenthesised(input, what, |input| {
        let (input, keyword) = take_while(|byte: u8| byte.is_ascii_alphabetic())(input)?;
        body(keyword, input)
    })
}

/// One of several constructors without arguments.
pub(super) fn choice<'a, T: Copy>(
    input: Input<'a>,
    what: &'static str,
    options: &[(&str, T)],
) -> Parsed<'a, T> {
    term(input, what, |keyword, input| {
        let option = options.iter().find(|(name, _)| name.as_bytes() == keyword);
        option.map_or_else(unknown, |(_, value)| Ok((input, *value)))
    })
}

/// Unlike nom's `separated_list0` this reserves no more than lists commonly need: the tree is
/// mostly lists of none, one or two elements.
#[inline]
pub(super) fn list<'a, T>(
    input: Input<'a>,
    mut element: impl FnMut(Input<'a>) -> Parsed<'a, T>,
) -> Parsed<'a, Vec<T>> {
    let (mut input, ()) = symbol(b'[')(input)?;
    if let [b']', rest @ ..] = skip_space(input) {
        return Ok((rest, Vec::new()));
    }
    let mut elements = Vec::new();
    loop {
        let (rest, next) = element(input)?;
        let rest = skip_space(rest);
        if elements.is_empty() {
            elements.reserve_exact(if rest.starts_with(b"]") { 1 } else { 2 });
        }
        elements.push(next);
        match rest {
            [b',', rest @ ..] => input = rest,
            [b']', rest @ ..] => return Ok((rest, elements)),
            _ => return expected(rest, "`,` or `]`"),
        }
    }
}

#[inline]
pub(super) fn pair<'a, A, B>(
    input: Input<'a>,
    first: impl FnMut(Input<'a>) -> Parsed<'a, A>,
    second: impl FnMut(Input<'a>) -> Parsed<'a, B>,
) -> Parsed<'a, (A, B)> {
    let mut parts = (symbol(b'('), first, symbol(b','), second, symbol(b')'));
    let (input, ((), a, (), b, ())) = parts.parse(input)?;
    Ok((input, (a, b)))
}

pub(super) fn index(input: Input<'_>) -> Parsed<'_, u32> {
    parenthesised(input, "a number from 0 to 4294967295", complete::u32)
}

pub(super) fn count(input: Input<'_>) -> Parsed<'_, usize> {
    index.map(|n| n as usize).parse(input)
}

pub(super) fn integer(input: Input<'_>) -> Parsed<'_, BigInt> {
    parenthesised(input, "an integer", |input| {
        let digits = recognize((opt(tag("-")), digit1));
        let big = digits.map_opt(|digits| BigInt::parse_bytes(digits, 10));
        alt((complete::i64.map(BigInt::from), big)).parse(input)
    })
}

pub(super) fn float(input: Input<'_>) -> Parsed<'_, Float> {
    parenthesised(input, "a floating-point number", |input| {
        let exponent = (one_of("eE"), opt(one_of("+-")), digit1);
        let finite = recognize((digit1, opt((tag("."), digit1)), opt(exponent)));
        recognize((opt(tag("-")), alt((finite, tag("Infinity"), tag("NaN")))))
            .map_opt(|lexeme| Float::from_lexeme(std::str::from_utf8(lexeme).ok()?))
            .parse(input)
    })
}

pub(super) fn character(input: Input<'_>) -> Parsed<'_, u32> {
    parenthesised(input, "a character literal", |input| {
        let (input, (_, code)) = (tag("'"), code_point).parse(input)?;
        match input {
            [b'\'', rest @ ..] => Ok((rest, code)),
            _ => expected(input, "a closing `'`"),
        }
    })
}

pub(super) fn string(input: Input<'_>) -> Parsed<'_, Symbol> {
    let mut input = match skip_space(input) {
        [b'"', rest @ ..] => rest,
        // To a printer that knows no types, the empty string is the empty list.
        [b'[', b']', rest @ ..] => return Ok((rest, Symbol::default())),
        rest => return expected(rest, "a string"),
    };
    if let Some(end) = memchr::memchr2(b'"', b'\\', input).filter(|&end| input[end] == b'"')
        && let Ok(unescaped) = std::str::from_utf8(&input[..end])
    {
        return Ok((&input[end + 1..], unescaped.into()));
    }
    let mut text = String::new();
    loop {
        input = match input {
            [b'"', rest @ ..] => return Ok((rest, text.as_str().into())),
            [b'\\', b'&', rest @ ..] => rest,
            [] => return expected(input, "a closing `\"`"),
            _ => {
                let (rest, code) = code_point(input)?;
                let Some(next) = char::from_u32(code) else {
                    return expected(input, "a character that is not a surrogate");
                };
                text.push(next);
                rest
            }
        };
    }
}

fn code_point(input: Input<'_>) -> Parsed<'_, u32> {
    match input {
        [b'\\', rest @ ..] => escape(rest).or_else(|_| expected(input, "a valid escape")),
        [byte @ ..0x80, rest @ ..] => Ok((rest, u32::from(*byte))),
        _ => {
            let start = input[..input.len().min(4)].utf8_chunks().next();
            match start.and_then(|chunk| chunk.valid().chars().next()) {
                Some(c) => Ok((&input[c.len_utf8()..], c.into())),
                None => expected(input, "a character"),
            }
        }
    }
}

fn escape(input: Input<'_>) -> Parsed<'_, u32> {
    // `SOH` comes before `SO` in the table, so the first match is the longest.
    let mut names = CONTROL_NAMES.into_iter().zip(0..).chain([("DEL", DELETE)]);
    let named = names.find_map(|(name, code)| Some((input.strip_prefix(name.as_bytes())?, code)));
    let decimal = complete::u32.map_opt(|code| (code <= char::MAX.into()).then_some(code));
    named.map_or_else(|| alt((one_of("\\'\"").map(u32::from), decimal)).parse(input), Ok)
}
