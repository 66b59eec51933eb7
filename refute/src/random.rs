//! Seeded random calls of an entry point.
//!
//! Each call first draws a size and a style for its integers. With the size 4 and an ascending
//! style, a call of `merge :: [Int] -> [Int] -> [Int]` may be `merge [-2, 0, 0, 1] [3, 4]`.

use fastrand::Rng;
use flatcurry_parse::BigInt;
use num_traits::Signed;

use crate::grammar::{FormerId, Grammar, SortId};
use crate::literals::Literals;
use crate::term::Term;

const MAX_SIZE: usize = 40;
/// How many of the latest inputs that met the condition are varied.
const RECENT: usize = 64;
/// Below these, an input that takes too long is taken to loop, and not to be too large.
const SMALL_TERM: usize = 12;
const SMALL_NUMBER: u32 = 24;

pub(crate) struct Random<'a> {
    grammar: &'a Grammar,
    literals: &'a Literals,
    rng: Rng,
    style: Style,
    takes_shortcuts: bool,
    /// The last integer of the call being made.
    last: i64,
    /// Bounds on later calls, which fall when a call takes too long.
    max_size: usize,
    max_magnitude: Option<BigInt>,
}

/// How the integers of one call are chosen. Independent ones would rarely satisfy a precondition
/// that asks for a sorted list, a search tree or a heap.
#[derive(Clone, Copy)]
enum Style {
    Between(i64, i64),
    Ascending { least_step: i64 },
    Literal,
}

impl<'a> Random<'a> {
    pub(crate) fn new(grammar: &'a Grammar, literals: &'a Literals, seed: u64) -> Random<'a> {
        Random {
            grammar,
            literals,
            rng: Rng::with_seed(seed),
            style: Style::Literal,
            takes_shortcuts: false,
            last: 0,
            max_size: MAX_SIZE,
            max_magnitude: None,
        }
    }

    /// A new call; or in each third round a variation of one that met the condition on inputs.
    pub(crate) fn next(&mut self, round: usize, admitted: &[Term]) -> Option<Term> {
        if round % 3 == 2 {
            self.variation(&admitted[admitted.len().saturating_sub(RECENT)..])
        } else {
            self.call()
        }
    }

    /// Makes later calls smaller, since this one took too long.
    pub(crate) fn stay_below(&mut self, call: &Term) {
        if call.size() > SMALL_TERM {
            self.max_size = 3.max(self.max_size * 3 / 4);
        }
        let magnitude = |part: &Term| if let Term::Int(n) = part { n.abs() } else { 0.into() };
        let largest = call.subterms().into_iter().map(magnitude).max().unwrap_or_default();
        if largest > SMALL_NUMBER.into() {
            self.max_magnitude = Some(largest / 2);
        }
    }

    fn call(&mut self) -> Option<Term> {
        self.choose_style();
        let limit = self.pick(&[2, 4, 4, 8, 8, 16, MAX_SIZE])?.min(self.max_size);
        // Arguments of one size satisfy preconditions on their lengths.
        let common = self.rng.bool().then(|| self.rng.usize(..=limit));
        let call = self.grammar.call();
        let arguments = self.grammar[call].fields.iter().map(|sort| {
            let size = common.unwrap_or_else(|| self.rng.usize(..=limit));
            self.term(*sort, size)
        });
        Some(Term::Node(call, arguments.collect::<Option<_>>()?))
    }

    /// One of `calls` with one part changed. Near an input that satisfies the precondition there
    /// are more.
    fn variation(&mut self, calls: &[Term]) -> Option<Term> {
        self.choose_style();
        let call = self.rng.choice(calls)?;
        let parts = call.subterms();
        let old = *self.rng.choice(&parts[1..])?;
        let sort = self.grammar.sort_of(old);
        let new = match (old, self.rng.u8(..3)) {
            (Term::Int(n), 0) => Term::Int(n + self.rng.i32(-2..=2)),
            (_, 1) => {
                let alike = parts.iter().filter(|part| self.grammar.sort_of(part) == sort);
                Term::clone(self.rng.choice(alike.collect::<Vec<_>>())?)
            }
            _ => {
                let size = self.rng.usize(..3);
                self.term(sort, size)?
            }
        };
        Some(call.with(old, &new))
    }

    fn choose_style(&mut self) {
        use Style::*;
        let styles = [
            Between(0, 2),
            Between(0, 9),
            Between(-4, 4),
            Between(1, 30),
            Between(-100, 100),
            Between(0, 2000),
            Ascending { least_step: 0 },
            Ascending { least_step: 1 },
            Literal,
            Literal,
        ];
        self.style = self.pick(&styles).unwrap_or(Literal);
        self.takes_shortcuts = self.rng.bool();
        self.last = self.rng.i64(-3..=3);
    }

    /// A term with about `size` more formers than the smallest of its sort.
    fn term(&mut self, sort: SortId, size: usize) -> Option<Term> {
        let literals = self.literals;
        match sort {
            SortId::INT => match (self.int()?, &self.max_magnitude) {
                (int, Some(bound)) => Some(Term::Int(int % bound)),
                (int, None) => Some(Term::Int(int)),
            },
            SortId::FLOAT if self.rng.bool() => self.pick(&literals.floats).map(Term::float),
            SortId::FLOAT => {
                let divisor = self.pick(&[1.0, 4.0, 10.0])?;
                Some(Term::float(f64::from(i32::try_from(self.int()?).unwrap_or(0)) / divisor))
            }
            SortId::CHAR if self.rng.u8(..8) == 0 => Some(Term::Char(self.rng.char(' '..='~'))),
            SortId::CHAR => {
                let nearest = self.rng.usize(2..=literals.chars.len());
                literals.chars.get_index(self.rng.usize(..nearest)).copied().map(Term::Char)
            }
            SortId::STRING if !literals.strings.is_empty() && self.rng.u8(..6) == 0 => {
                Term::string(self.rng.choice(&literals.strings)?, self.grammar)
            }
            _ => self.node(sort, size),
        }
    }

    fn node(&mut self, sort: SortId, size: usize) -> Option<Term> {
        let grammar = self.grammar;
        let former = self.shortcut(sort, size).or_else(|| self.former(sort, size))?;
        let fields = &grammar[former].fields;
        let mut growing = fields.iter().filter(|field| grammar[**field].is_unbounded).count();
        let mut left = size.saturating_sub(1);
        let fields = fields.iter().map(|&field| {
            let share = match grammar[field].is_unbounded {
                false => 0,
                true if growing == 1 => left,
                // The elements of a container stay small, so that there are several.
                true if field != sort => self.rng.usize(..=left.min(4)),
                true => self.rng.usize(..=left),
            };
            growing -= usize::from(grammar[field].is_unbounded);
            left -= if field == sort { share } else { share / 2 };
            self.term(field, share)
        });
        Some(Term::Node(former, fields.collect::<Option<_>>()?))
    }

    /// Mostly one that takes a value of its own sort, so that several are applied in a row.
    fn shortcut(&mut self, sort: SortId, size: usize) -> Option<FormerId> {
        let grammar = self.grammar;
        let is_exception = self.rng.u8(..8) == 0;
        let fits = |former: &FormerId| match &grammar[*former].fields {
            fields if size == 0 => fields.is_empty(),
            fields => fields.contains(&sort) || is_exception,
        };
        if !self.takes_shortcuts {
            return None;
        }
        self.pick(&grammar[sort].shortcuts.iter().copied().filter(fits).collect::<Vec<_>>())
    }

    /// While there is size to spend, one that can grow; after that, one that leads to an end.
    fn former(&mut self, sort: SortId, size: usize) -> Option<FormerId> {
        let grammar = self.grammar;
        let grows =
            |former: &FormerId| grammar[*former].fields.iter().any(|it| grammar[*it].is_unbounded);
        let fitting: Vec<FormerId> = match (size, self.rng.u8(..16)) {
            (1.., 0) => grammar[sort].formers.clone(),
            _ => {
                grammar[sort].formers.iter().copied().filter(|it| grows(it) == (size > 0)).collect()
            }
        };
        self.pick(&fitting).or(match grammar[sort].smallest {
            _ if size > 0 => self.pick(&grammar[sort].formers),
            Some(Term::Node(former, _)) => Some(former),
            _ => None,
        })
    }

    fn int(&mut self) -> Option<BigInt> {
        let literals = &self.literals.ints;
        self.last = match self.style {
            _ if self.rng.u8(..12) == 0 => self.rng.i64(0..=5),
            Style::Between(low, high) => self.rng.i64(low..=high),
            Style::Ascending { least_step } => self.last + least_step + self.rng.i64(0..=2),
            Style::Literal => {
                let (a, b) = (self.rng.choice(literals)?, self.rng.choice(literals)?);
                return Some(match self.rng.u8(..12) {
                    0 => a + b,
                    1 => a * b,
                    2 if b.bits() > 0 => a / b,
                    _ => a.clone(),
                });
            }
        };
        Some(self.last.into())
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> Option<T> {
        self.rng.choice(options).copied()
    }
}
