//! All the terms of a sort up to a depth, as one term of the logic over integer unknowns.
//!
//! A model then needs no decoding beyond integers, and holds only what the grammar can say.

use std::rc::Rc;

use absem::{Seed, Semantics, Sort, Term as Formula};
use flatcurry_parse::BigInt;
use normalize::FuncId;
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

    /// The arguments of a call that takes `logical`, each with a like share of the unknowns.
    pub(crate) fn arguments(&mut self, logical: &[Sort], depth: usize) -> Option<Vec<Symbolic>> {
        let sorts = &self.grammar[self.grammar.call()].fields;
        let argument = |(position, (&sort, &logical))| {
            self.of_sort((sort, logical), depth, MAX_UNKNOWNS * (position + 1) / sorts.len())
        };
        (sorts.len() == logical.len())
            .then(|| sorts.iter().zip(logical).enumerate().map(argument).collect())
    }

    /// `depth` counts the choices among formers that lie below one another.
    fn of_sort(&mut self, (sort, logical): (SortId, Sort), depth: usize, limit: usize) -> Symbolic {
        let index = self.variables.len();
        // A model gives an integer for a character too, and for a value of a type variable.
        let shape = match (sort, logical) {
            (SortId::INT, Sort::Int | Sort::Opaque(_)) => Shape::Int(index),
            (SortId::CHAR, Sort::Char) => {
                let code = Formula::var(index, logical).ord();
                self.ranges.extend([Formula::int(0).le(&code), code.le(&Formula::int(MAX_CHAR))]);
                Shape::Char(index)
            }
            _ => {
                self.variables.push(Formula::var(index, Sort::Int));
                return self.choice((sort, logical), index, depth, limit).unwrap_or_else(|| {
                    Symbolic {
                        formula: Formula::local(Seed::of(("smallest", index)), logical),
                        shape: Shape::Smallest(sort),
                    }
                });
            }
        };
        self.variables.push(Formula::var(index, logical));
        Symbolic { formula: Formula::var(index, logical), shape }
    }

    fn choice(
        &mut self,
        (sort, logical): (SortId, Sort),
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
        let mut slots: FxHashMap<(SortId, Sort, usize), Rc<Symbolic>> = FxHashMap::default();
        let (mut alternatives, mut formulas) = (Vec::new(), Vec::new());
        for former in grammar[sort].formers.iter().copied().filter(is_allowed) {
            let (sorts, logical_fields) =
                (&grammar[former].fields, self.logical_fields(former, logical)?);
            let field = |(position, &field): (usize, &SortId)| {
                let nth = sorts[..position].iter().filter(|it| **it == field).count();
                let is_transparent = grammar[sort].formers.len() == 1;
                let depth = if is_transparent { depth } else { depth.saturating_sub(1) };
                let slot = slots.entry((field, logical_fields[position], nth));
                slot.or_insert_with(|| {
                    Rc::new(self.of_sort((field, logical_fields[position]), depth, limit))
                })
                .clone()
            };
            let fields: Vec<Rc<Symbolic>> = sorts.iter().enumerate().map(field).collect();
            formulas.push(self.form(former, logical, &fields, index)?);
            alternatives.push((former, fields));
        }
        let last = formulas.pop()?;
        let formula = formulas.iter().enumerate().rfold(last, |rest, (position, formula)| {
            let is_chosen = self.variables[index].equals(&Formula::int(position));
            is_chosen.ite(formula, &rest)
        });
        Some(Symbolic { formula, shape: Shape::Choice(index, alternatives) })
    }

    /// What the former takes; `None` unless the logic has it at this sort.
    fn logical_fields(&self, id: FormerId, sort: Sort) -> Option<&'a [Sort]> {
        let (former, program) = (&self.grammar[id], self.semantics.program);
        let fields = match former.root {
            Some(_) => program.parameter_sorts(self.function(id, sort)?),
            None if sort == Sort::Bool => &[],
            None => program.sorts.fields(sort, program.constructor(former.name)?)?,
        };
        (fields.len() == former.fields.len()).then_some(fields)
    }

    fn function(&self, id: FormerId, sort: Sort) -> Option<FuncId> {
        let program = self.semantics.program;
        program
            .copies_like(program.root(self.grammar[id].root?)?)
            .find(|&it| program.result_sort(it) == sort)
    }

    fn form(
        &self,
        id: FormerId,
        sort: Sort,
        fields: &[Rc<Symbolic>],
        index: usize,
    ) -> Option<Formula> {
        let (former, semantics) = (&self.grammar[id], self.semantics);
        let args: Vec<Formula> = fields.iter().map(|field| field.formula.clone()).collect();
        if former.root.is_none() {
            return Some(semantics.data.construct(
                sort,
                semantics.program.constructor(former.name)?,
                &args,
            ));
        }
        Some(semantics.call(self.function(id, sort)?, &args, Seed::of((index, id))).result())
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
