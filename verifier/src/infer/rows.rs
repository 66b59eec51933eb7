//! Sets of samples, and the search for conditions that separate two of them.

use std::ops::{BitAnd, BitOr, Sub};

use absem::Term;

/// A condition must hold in this many samples.
pub(super) const SUPPORT: u32 = 6;

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Rows([u128; 2]);

/// A test or its negation, with the rows in which it is true.
#[derive(Clone)]
pub(super) struct Literal {
    pub(super) term: Term,
    pub(super) rows: Rows,
}

impl Rows {
    pub(super) const CAPACITY: usize = 256;

    pub(super) fn of(members: impl Iterator<Item = bool>) -> Rows {
        let mut rows = Rows::default();
        members.enumerate().filter(|(_, member)| *member).for_each(|(row, _)| rows.insert(row));
        rows
    }

    pub(super) fn insert(&mut self, row: usize) {
        self.0[row / 128] |= 1 << (row % 128);
    }

    pub(super) fn iter(self) -> impl Iterator<Item = usize> {
        (0..Rows::CAPACITY).filter(move |row| self.0[row / 128] >> (row % 128) & 1 == 1)
    }

    pub(super) fn count(self) -> u32 {
        self.0[0].count_ones() + self.0[1].count_ones()
    }
}

/// Up to `limit` conjunctions of at most `length` literals that hold in no `bad` row, and together
/// in as many `good` rows as can be had; the most general first.
pub(super) fn separate(
    good: Rows,
    bad: Rows,
    literals: &[Literal],
    length: usize,
    limit: usize,
) -> Vec<Literal> {
    let mut found = Vec::new();
    search(good, bad, literals, length, &mut Vec::new(), &mut found);
    let (mut chosen, mut open) = (Vec::new(), good);
    // A single test seldom fits by chance.
    let least_gain = if length == 1 { 1 } else { SUPPORT / 2 };
    while chosen.len() < limit {
        let gain =
            |(parts, rows): &&(Vec<&Term>, Rows)| ((*rows & open).count(), length - parts.len());
        let Some((parts, rows)) =
            found.iter().rev().max_by_key(gain).filter(|best| gain(best).0 >= least_gain)
        else {
            break;
        };
        chosen
            .push(Literal { term: Term::all(parts.iter().map(|&part| part.clone())), rows: *rows });
        open = open - *rows;
    }
    chosen
}

fn search<'a>(
    good: Rows,
    bad: Rows,
    literals: &'a [Literal],
    length: usize,
    parts: &mut Vec<&'a Term>,
    found: &mut Vec<(Vec<&'a Term>, Rows)>,
) {
    if good.count() < SUPPORT {
        return;
    }
    if bad == Rows::default() {
        return found.push((parts.clone(), good));
    }
    for (index, literal) in literals.iter().enumerate().take_while(|_| length > 0) {
        let left = bad & literal.rows;
        if left != bad && (length > 1 || left == Rows::default()) {
            parts.push(&literal.term);
            search(good & literal.rows, left, &literals[index + 1..], length - 1, parts, found);
            parts.pop();
        }
    }
}

impl BitAnd for Rows {
    type Output = Rows;

    fn bitand(self, other: Rows) -> Rows {
        Rows([self.0[0] & other.0[0], self.0[1] & other.0[1]])
    }
}

impl BitOr for Rows {
    type Output = Rows;

    fn bitor(self, other: Rows) -> Rows {
        Rows([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }
}

impl Sub for Rows {
    type Output = Rows;

    fn sub(self, other: Rows) -> Rows {
        Rows([self.0[0] & !other.0[0], self.0[1] & !other.0[1]])
    }
}
