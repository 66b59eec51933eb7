//! The size-change principle of Lee, Jones and Ben-Amram, over whatever measures the caller picks.
//!
//! `merge (x:xs) ys` calls `merge xs ys` and `merge (x:xs) ys'`. Each call makes one argument smaller
//! and the other no larger, and so does every sequence of them: the recursion ends.

use std::collections::BTreeMap;

use indexmap::IndexSet;

use crate::ir::FuncId;

/// Past this many composed graphs the answer is no.
const CLOSURE_LIMIT: usize = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Change {
    NoLarger,
    /// Smaller, in an order with no infinite descent.
    Smaller,
}

/// One call within a recursive group.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SizeChange {
    pub caller: FuncId,
    pub callee: FuncId,
    /// From a measure of the caller's arguments to a measure of the callee's.
    pub changes: BTreeMap<(usize, usize), Change>,
}

/// Whether every infinite sequence of the calls would shrink some measure without end.
pub fn terminates(calls: &[SizeChange]) -> bool {
    let mut closure: IndexSet<SizeChange> = calls.iter().cloned().collect();
    let mut next = 0;
    while let Some(path) = closure.get_index(next).cloned() {
        next += 1;
        let descends = |(&(from, to), &change)| from == to && change == Change::Smaller;
        let repeats = path.caller == path.callee && path.then(&path) == path;
        if closure.len() > CLOSURE_LIMIT || (repeats && !path.changes.iter().any(descends)) {
            return false;
        }
        closure.extend(calls.iter().filter(|c| c.caller == path.callee).map(|c| path.then(c)));
    }
    true
}

impl SizeChange {
    fn then(&self, next: &SizeChange) -> SizeChange {
        let mut changes = BTreeMap::new();
        for (&(from, via), &first) in &self.changes {
            for (&(_, to), &second) in next.changes.range((via, 0)..=(via, usize::MAX)) {
                let change = changes.entry((from, to)).or_insert(Change::NoLarger);
                *change = first.max(second).max(*change);
            }
        }
        SizeChange { caller: self.caller, callee: next.callee, changes }
    }
}

#[cfg(test)]
mod tests {
    use super::Change::{NoLarger, Smaller};
    use super::*;

    fn check(calls: &[&[(usize, usize, Change)]], expected: bool) {
        let call = |changes: &&[(usize, usize, Change)]| SizeChange {
            caller: FuncId(0),
            callee: FuncId(0),
            changes: changes.iter().map(|&(from, to, change)| ((from, to), change)).collect(),
        };
        assert_eq!(terminates(&calls.iter().map(call).collect::<Vec<_>>()), expected);
    }

    #[test]
    fn lexicographic_descent_terminates() {
        check(&[&[(0, 0, Smaller)], &[(0, 0, NoLarger), (1, 1, Smaller)]], true);
    }

    #[test]
    fn swapped_arguments_terminate() {
        check(&[&[(0, 1, Smaller), (1, 0, NoLarger)]], true);
    }

    #[test]
    fn calls_that_undo_each_other_do_not() {
        check(&[&[(0, 0, Smaller)], &[(1, 1, Smaller)]], false);
        check(&[&[(0, 0, NoLarger)]], false);
    }
}
