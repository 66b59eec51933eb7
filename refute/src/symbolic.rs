//! All the terms of a sort up to a depth, as one term of the logic over integer unknowns.
//!
//! A model then needs no decoding beyond integers, and holds only what the grammar can say.

use std::rc::Rc;

use absem::{Seed, Semantics, Sort, Term as Formula};
use flatcurry_parse::BigInt;
use rustc_hash::FxHashMap;

use crate::grammar::{FormerId, Grammar, SortId};
use crate::term::Term;

/// Beyond this many, what remains to be chosen is the smallest term of its sort.
const MAX_UNKNOWNS: usize = 120;
/// The code points below the surrogates.
const MAX_CHAR: u32 = 0xD7FF;

pub(crate) struct Symbolic {
    pub(crate) formula: Formula,
    shape: Shape,
}

enum Shape {
    Int(usize),
    Char(usize),
    /// The unknown is the position of the alternative. Any other value stands for the last one.
    Choice(usize, Vec<(FormerId, Vec<Rc<Symbolic>>)>),
    /// The logic cannot speak of it: a float or a function.
    Smallest(SortId),
}

pub(crate) struct Unknowns<'a> {
    semantics: &'a Semantics<'a>,
    grammar: &'a Grammar,
    pub(crate) variables: Vec<Formula>,
    pub(crate) ranges: Vec<Formula>,
}

impl<'a> Unknowns<'a> {
    pub(crate) fn new(semantics: &'a Semantics<'a>, grammar: &'a Grammar) -> Unknowns<'a> {
        Unknowns { semantics, grammar, variables: Vec::new(), ranges: Vec::new() }
    }

    /// The arguments of a call, each with a like share of the unknowns.
    pub(crate) fn arguments(&mut self, depth: usize) -> Vec<Symbolic> {
        let sorts = &self.grammar[self.grammar.call()].fields;
        let mut argument = |(position, sort): (usize, &SortId)| {
            self.of_sort(*sort, depth, MAX_UNKNOWNS * (position + 1) / sorts.len())
        };
        sorts.iter().enumerate().map(&mut argument).collect()
    }

    /// `depth` counts the choices among formers that lie below one another.
    fn of_sort(&mut self, sort: SortId, depth: usize, limit: usize) -> Symbolic {
        let index = self.variables.len();
        let unknown = Formula::var(index, Sort::Int);
        self.variables.push(unknown.clone());
        let shape = match sort {
            SortId::INT => Shape::Int(index),
            SortId::CHAR => {
                self.ranges
                    .extend([Formula::int(0).le(&unknown), unknown.le(&Formula::int(MAX_CHAR))]);
                Shape::Char(index)
            }
            _ => match self.choice(sort, index, depth, limit) {
                Some(choice) => return choice,
                None => Shape::Smallest(sort),
            },
        };
        Symbolic { formula: unknown, shape }
    }

    fn choice(
        &mut self,
        sort: SortId,
        index: usize,
        depth: usize,
        limit: usize,
    ) -> Option<Symbolic> {
        let grammar = self.grammar;
        let is_last = index >= limit || (depth == 0 && grammar[sort].is_unbounded);
        let is_allowed = |former: &FormerId| {
            !is_last || matches!(grammar[sort].smallest, Some(Term::Node(it, _)) if it == *former)
        };
        // Only one alternative is taken, so they can share their fields.
        let mut slots: FxHashMap<(SortId, usize), Rc<Symbolic>> = FxHashMap::default();
        let (mut alternatives, mut formulas) = (Vec::new(), Vec::new());
        for former in grammar[sort].formers.iter().copied().filter(is_allowed) {
            let sorts = &grammar[former].fields;
            let field = |(position, &field): (usize, &SortId)| {
                let nth = sorts[..position].iter().filter(|it| **it == field).count();
                let is_transparent = grammar[sort].formers.len() == 1;
                let depth = if is_transparent { depth } else { depth.saturating_sub(1) };
                let slot = slots.entry((field, nth));
                slot.or_insert_with(|| Rc::new(self.of_sort(field, depth, limit))).clone()
            };
            let fields: Vec<Rc<Symbolic>> = sorts.iter().enumerate().map(field).collect();
            formulas.push(self.form(former, &fields, index)?);
            alternatives.push((former, fields));
        }
        let last = formulas.pop()?;
        let formula = formulas.iter().enumerate().rfold(last, |rest, (position, formula)| {
            let is_chosen = self.variables[index].equals(&Formula::int(position));
            is_chosen.ite(&formula.coerce(rest.sort()), &rest)
        });
        Some(Symbolic { formula, shape: Shape::Choice(index, alternatives) })
    }

    fn form(&self, id: FormerId, fields: &[Rc<Symbolic>], index: usize) -> Option<Formula> {
        let (former, program) = (&self.grammar[id], self.semantics.program);
        let args: Vec<Formula> = fields.iter().map(|field| field.formula.clone()).collect();
        let Some(root) = former.root else {
            return Some(self.semantics.sorts.construct(program.constructor(former.name)?, &args));
        };
        let function = program.root(root).filter(|it| program[*it].arity() == args.len())?;
        Some(self.semantics.call(function, &args, Seed::of((index, id))).result())
    }
}

impl Symbolic {
    /// The term that these values of the unknowns select.
    pub(crate) fn term(&self, values: &[BigInt], grammar: &Grammar) -> Option<Term> {
        match &self.shape {
            Shape::Int(index) => values.get(*index).cloned().map(Term::Int),
            Shape::Char(index) => {
                char::from_u32(values.get(*index)?.try_into().ok()?).map(Term::Char)
            }
            Shape::Smallest(sort) => grammar[*sort].smallest.clone(),
            Shape::Choice(index, alternatives) => {
                let chosen =
                    usize::try_from(values.get(*index)?).ok().and_then(|it| alternatives.get(it));
                let (former, fields) = chosen.or(alternatives.last())?;
                let fields = fields.iter().map(|field| field.term(values, grammar));
                Some(Term::Node(*former, fields.collect::<Option<_>>()?))
            }
        }
    }
}
