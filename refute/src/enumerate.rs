//! The small terms of a sort, lightest first.
//!
//! The smallest term of a sort weighs 0, and each step away from it adds 1. So for `[Int]`:
//!
//! ```text
//! 0: []    1: [0]    2: [0, 0]  [1]  [-1]    3: [0, 0, 0]  [0, 1]  [0, -1]  [1, 0]  ..
//! ```

use std::rc::Rc;

use flatcurry_parse::BigInt;
use rustc_hash::FxHashMap;

use crate::grammar::{FormerId, Grammar, SortId};
use crate::literals::Literals;
use crate::term::Term;

/// Of one sort and weight. Random terms make up for those that are cut off.
const MAX_TERMS: usize = 400;
const MAX_WEIGHT: usize = 24;

pub(crate) fn terms<'a>(
    grammar: &'a Grammar,
    literals: &'a Literals,
    sort: SortId,
) -> impl Iterator<Item = Term> + 'a {
    let mut table = Table { grammar, literals, terms: FxHashMap::default() };
    (0..=MAX_WEIGHT).flat_map(move |weight| table.terms(sort, weight).to_vec())
}

/// A call for every value of the parameters' types, unless there are more than `limit`.
pub(crate) fn all_calls(grammar: &Grammar, limit: usize) -> Option<Vec<Term>> {
    all_with(grammar, grammar.call(), limit)
}

fn all_with(grammar: &Grammar, former: FormerId, limit: usize) -> Option<Vec<Term>> {
    let mut tuples: Vec<Vec<Term>> = vec![Vec::new()];
    for &field in &grammar[former].fields {
        let sort = &grammar[field];
        if sort.is_unbounded || sort.constructors != Some(sort.formers.len()) {
            return None;
        }
        let mut terms = Vec::new();
        for &constructor in &sort.formers {
            terms.extend(all_with(grammar, constructor, limit / tuples.len())?);
            if tuples.len() * terms.len() > limit {
                return None;
            }
        }
        tuples = tuples.iter().flat_map(|tuple| extended(tuple, &terms)).collect();
    }
    Some(tuples.into_iter().map(|fields| Term::Node(former, fields)).collect())
}

/// `tuple` with each of `terms` at its end.
fn extended(tuple: &[Term], terms: &[Term]) -> impl Iterator<Item = Vec<Term>> {
    terms.iter().map(move |term| tuple.iter().chain([term]).cloned().collect())
}

struct Table<'a> {
    grammar: &'a Grammar,
    literals: &'a Literals,
    terms: FxHashMap<(SortId, usize), Rc<[Term]>>,
}

impl Table<'_> {
    fn terms(&mut self, sort: SortId, weight: usize) -> Rc<[Term]> {
        if let Some(known) = self.terms.get(&(sort, weight)) {
            return known.clone();
        }
        let literals = self.literals;
        let terms: Rc<[Term]> = match sort {
            SortId::INT => self.ints(weight).into_iter().map(Term::Int).collect(),
            SortId::FLOAT if weight == 0 => [Term::float(0.0)].into(),
            SortId::FLOAT => {
                literals.floats.get(weight - 1).map(|x| Term::float(*x)).into_iter().collect()
            }
            SortId::CHAR => {
                literals.chars.get_index(weight).map(|c| Term::Char(*c)).into_iter().collect()
            }
            _ => self.nodes(sort, weight).into(),
        };
        self.terms.insert((sort, weight), terms.clone());
        terms
    }

    fn ints(&self, weight: usize) -> Vec<BigInt> {
        let mut ints = vec![BigInt::from(weight), -BigInt::from(weight)];
        ints.dedup();
        if let Some(round) = weight.checked_sub(3) {
            let large = self.literals.ints.iter().filter(|n| n.bits() > 2);
            ints.extend(large.skip(4 * round).take(4).cloned());
        }
        ints
    }

    fn nodes(&mut self, sort: SortId, weight: usize) -> Vec<Term> {
        let grammar = self.grammar;
        let mut terms = Vec::new();
        let room = MAX_TERMS.div_ceil(grammar[sort].formers.len().clamp(1, 8));
        for &former in &grammar[sort].formers {
            let is_smallest =
                matches!(grammar[sort].smallest, Some(Term::Node(it, _)) if it == former);
            let own = if is_smallest { 0 } else { grammar[former].weight };
            if let Some(rest) = weight.checked_sub(own) {
                let tuples = self.tuples(&grammar[former].fields, rest, room);
                terms.extend(tuples.into_iter().map(|fields| Term::Node(former, fields)));
            }
        }
        if sort == SortId::STRING
            && weight > 0
            && let Some(text) = self.literals.strings.get_index(weight - 1)
        {
            terms.extend(Term::string(text, grammar));
        }
        terms
    }

    /// At most `room` tuples of terms of these sorts, whose weights add up to `weight`.
    fn tuples(&mut self, sorts: &[SortId], weight: usize, room: usize) -> Vec<Vec<Term>> {
        // `by_weight[w]` holds the tuples of weight `w` for the sorts so far.
        let mut by_weight = vec![Vec::new(); weight + 1];
        by_weight[0].push(Vec::new());
        for (position, &sort) in sorts.iter().enumerate() {
            let mut longer = vec![Vec::new(); weight + 1];
            let lightest = if position + 1 == sorts.len() { weight } else { 0 };
            for (total, tuples) in longer.iter_mut().enumerate().skip(lightest) {
                for own in (0..=total).filter(|own| !by_weight[total - own].is_empty()) {
                    let terms = self.terms(sort, own);
                    let products = by_weight[total - own]
                        .iter()
                        .flat_map(|tuple: &Vec<Term>| extended(tuple, &terms));
                    tuples.extend(products.take(room - tuples.len()));
                }
            }
            by_weight = longer;
        }
        by_weight.swap_remove(weight)
    }
}
