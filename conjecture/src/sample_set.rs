//! Sets of samples, and the search for conditions that separate two of them.
//!
//! A set is a bit for each sample, so a conjunction of tests is a bitwise and. To tell the samples in
//! which `sorted (insert x xs)` holds from the others, [`separate`] tries all short conjunctions, and
//! finds that `sorted xs` holds in none of the others and in most of these.

use std::ops::{BitAnd, BitOr, Sub};

use absem::Term;

/// A condition must hold in this many samples.
pub(crate) const SUPPORT: u32 = 6;

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct SampleSet([u128; 2]);

/// A test or its negation, with the rows in which it is true.
#[derive(Clone)]
pub(crate) struct Literal {
    pub(crate) term: Term,
    pub(crate) rows: SampleSet,
}

impl SampleSet {
    pub(crate) const CAPACITY: usize = 256;

    pub(crate) fn of(members: impl Iterator<Item = bool>) -> SampleSet {
        let mut rows = SampleSet::default();
        members.enumerate().filter(|(_, member)| *member).for_each(|(row, _)| rows.insert(row));
        rows
    }

    pub(crate) fn insert(&mut self, row: usize) {
        self.0[row / 128] |= 1 << (row % 128);
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = usize> {
        (0..SampleSet::CAPACITY).filter(move |row| self.0[row / 128] >> (row % 128) & 1 == 1)
    }

    pub(crate) fn count(self) -> u32 {
        self.0[0].count_ones() + self.0[1].count_ones()
    }
}

/// Up to `limit` conjunctions of at most `length` literals that hold in no `bad` row, and together
/// in as many `good` rows as can be had; the most general first.
pub(crate) fn separate(
    good: SampleSet,
    bad: SampleSet,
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
        let gain = |(parts, rows): &&(Vec<&Term>, SampleSet)| {
            ((*rows & open).count(), length - parts.len())
        };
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
    good: SampleSet,
    bad: SampleSet,
    literals: &'a [Literal],
    length: usize,
    parts: &mut Vec<&'a Term>,
    found: &mut Vec<(Vec<&'a Term>, SampleSet)>,
) {
    if good.count() < SUPPORT {
        return;
    }
    if bad == SampleSet::default() {
        return found.push((parts.clone(), good));
    }
    if length == 0 {
        return;
    }
    for (index, literal) in literals.iter().enumerate() {
        let left = bad & literal.rows;
        if left != bad && (length > 1 || left == SampleSet::default()) {
            parts.push(&literal.term);
            search(good & literal.rows, left, &literals[index + 1..], length - 1, parts, found);
            parts.pop();
        }
    }
}

impl BitAnd for SampleSet {
    type Output = SampleSet;

    fn bitand(self, other: SampleSet) -> SampleSet {
        SampleSet([self.0[0] & other.0[0], self.0[1] & other.0[1]])
    }
}

impl BitOr for SampleSet {
    type Output = SampleSet;

    fn bitor(self, other: SampleSet) -> SampleSet {
        SampleSet([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }
}

impl Sub for SampleSet {
    type Output = SampleSet;

    fn sub(self, other: SampleSet) -> SampleSet {
        SampleSet([self.0[0] & !other.0[0], self.0[1] & !other.0[1]])
    }
}
