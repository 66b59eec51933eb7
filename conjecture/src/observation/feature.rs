//! A term with a hole, to be applied to the arguments and results of other functions.
//!
//! `length (filter p xs)` gives the features `length _` and `length (filter p _)`, and `member 3 t`
//! gives `member k _`, where `k` is a further argument.

use absem::{Op, Semantics, Sort, Term};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Feature {
    /// Variable 0 is the hole, and the others are further arguments.
    pub(super) term: Term,
    /// Of the variables.
    pub(super) sorts: Vec<Sort>,
    /// Nobody asks this of a result, but a result may be a function of it.
    pub(super) is_for_arguments: bool,
}

impl Feature {
    /// `term` with a hole wherever `hole` is, and variables for all else but constants.
    pub(super) fn abstracted(term: &Term, hole: &Term) -> Feature {
        let mut sorts = vec![hole.sort()];
        let is_hole = |parent: &Term, position: usize| parent.args()[position] == *hole;
        let term = template(term, &is_hole, Some(hole), &mut sorts);
        Feature { term, sorts, is_for_arguments: false }
    }

    pub(super) fn at_position(term: &Term, hole: usize) -> Feature {
        let mut sorts = vec![term.args()[hole].sort()];
        let term = template(term, &|_, position| position == hole, None, &mut sorts);
        Feature { term, sorts, is_for_arguments: false }
    }

    /// The same feature for a hole of `sort`, as `length` is the same for every list.
    pub(super) fn for_sort(&self, semantics: &Semantics, sort: Sort) -> Option<Feature> {
        if self.sorts[0] == sort {
            return Some(self.clone());
        }
        let is_plain = self.term.args().iter().all(|arg| arg.args().is_empty());
        if !is_plain || !matches!(sort, Sort::Data(_)) {
            return None;
        }
        let in_place =
            |arg: &Term| if *arg.op() == Op::Var(0) { Term::var(0, sort) } else { arg.clone() };
        let args: Vec<Term> = self.term.args().iter().map(in_place).collect();
        let term = match self.term.op() {
            Op::Size => args[0].size(),
            Op::Call(function, ..) => {
                let program = semantics.program;
                let takes = |copy: &_| {
                    args.iter().map(Term::sort).eq(program.parameter_sorts(*copy).iter().copied())
                        && program.result_sort(*copy) == self.term.sort()
                };
                semantics.pure_call(program.copies_like(*function).find(takes)?, &args).value()
            }
            _ => return None,
        };
        Some(Feature { term, sorts: [&[sort], &self.sorts[1..]].concat(), ..*self })
    }

    /// The functions around the hole, each with the position that leads there.
    pub(super) fn path(&self) -> Vec<(Op, usize, Sort)> {
        let has_hole = |term: &Term| term.subterms().any(|part| *part.op() == Op::Var(0));
        let (mut path, mut term) = (Vec::new(), &self.term);
        while let Some(position) = term.args().iter().position(has_hole) {
            path.push((term.op().clone(), position, term.args()[position].sort()));
            term = &term.args()[position];
        }
        path
    }
}

fn template(
    term: &Term,
    is_hole: &dyn Fn(&Term, usize) -> bool,
    nested: Option<&Term>,
    sorts: &mut Vec<Sort>,
) -> Term {
    let mut args = Vec::new();
    for (position, arg) in term.args().iter().enumerate() {
        let leads_to_hole =
            matches!(arg.op(), Op::Call(..)) && nested.is_some_and(|hole| arg.contains(hole));
        args.push(if is_hole(term, position) {
            Term::var(0, arg.sort())
        } else if leads_to_hole && !arg.has_locals() {
            template(arg, is_hole, nested, sorts)
        } else if is_constant(arg) {
            arg.clone()
        } else {
            sorts.push(arg.sort());
            Term::var(sorts.len() - 1, arg.sort())
        });
    }
    term.rebuilt(args)
}

pub(super) fn is_constant(term: &Term) -> bool {
    term.is_literal() || (matches!(term.op(), Op::Cons(_)) && term.args().is_empty())
}

pub(super) fn data_positions(term: &Term) -> impl Iterator<Item = usize> {
    (0..term.args().len()).filter(|&at| matches!(term.args()[at].sort(), Sort::Data(_)))
}
