//! Turns tests and selectors back into patterns, and names the variables.
//!
//! ```text
//! not (null xs), p (head xs)                     becomes    p y                   where xs is y : ys
//! isJust (find t), fromJust (find t) > 0         becomes    find t == Just n, n > 0
//! ```
//!
//! A variable gets the name that a pattern of the operation or of its contracts has at that place,
//! and else one that suits its type.

use absem::{Op, Sort, Term};
use flatcurry_parse::{QName, Type};
use indexmap::IndexSet;
use normalize::{ConsId, FuncId};

use crate::source::Source;

/// How many values of one formula are taken apart.
const PATTERNS: usize = 40;

#[derive(Clone)]
pub(crate) struct Variables<'a> {
    source: &'a Source<'a>,
    operation: QName,
    /// What the source calls certain values, the best name first.
    hints: Vec<(Term, String)>,
    /// By index.
    names: Vec<Option<String>>,
    /// The names of function parameters, and of the variables of enclosing lambdas.
    pub(crate) reserved: Vec<String>,
}

impl<'a> Variables<'a> {
    /// For formulas about `operation` that have the variables of `terms`.
    pub(crate) fn new(source: &'a Source<'a>, operation: QName, terms: &[Term]) -> Variables<'a> {
        let index = |it: Term| if let Op::Var(index) = it.op() { index + 1 } else { 0 };
        let count = terms.iter().flat_map(Term::variables).map(index).max().unwrap_or(0);
        let is_function = |ty: &Type| ty.as_func().is_some() && ty.as_dictionary().is_none();
        let types = source.function(operation).map(|it| it.ty.split_arrows(it.arity).0);
        let functions = types.into_iter().flatten().enumerate().filter(|(_, ty)| is_function(ty));
        let mut variables = Variables {
            source,
            operation,
            hints: Vec::new(),
            names: vec![None; count],
            reserved: Vec::new(),
        };
        let is_a_variable = |sort| source.semantics.program.sorts.ty(sort).as_func().is_some();
        if !terms.iter().flat_map(Term::variables).any(|it| is_a_variable(it.sort())) {
            let names = functions.filter_map(|(at, _)| source.parameter(operation, at));
            variables.reserved.extend(names.map(String::from));
        }
        variables
    }

    /// The variables are those of `function`'s parameters.
    pub(crate) fn suggest_parameters(&mut self, function: FuncId) {
        let (source, semantics) = (self.source, self.source.semantics);
        let parameters = semantics.parameters(function);
        for (position, leaf) in source.leaves(function).into_iter().enumerate() {
            let name = source.parameter(semantics.program[function].name, position);
            self.hints.extend(leaf.map(|it| parameters[it].clone()).zip(name.map(String::from)));
        }
    }

    /// Rewrites `terms`, of which the first `known` are true. Returns the equations that name the
    /// parts of values other than variables.
    pub(crate) fn introduce_patterns(&mut self, terms: &mut Vec<Term>, known: usize) -> Vec<Term> {
        let count = terms.len();
        for _ in 0..PATTERNS {
            let Some((value, id)) = self.next_to_match(terms, known) else { break };
            let pattern = self.pattern(id, value.sort());
            let is_variable = matches!(value.op(), Op::Var(_));
            let replacement = |part: &Term| match (part.op(), part.args()) {
                _ if is_variable && *part == value => Some(pattern.clone()),
                (Op::Is(_) | Op::Field(..), [subject]) if *subject == value => {
                    Some(part.rebuilt(vec![pattern.clone()]))
                }
                _ => None,
            };
            for term in terms.iter_mut().chain(self.hints.iter_mut().map(|(term, _)| term)) {
                *term = term.replace(&replacement);
            }
            if !is_variable {
                terms.push(value.equals(&pattern));
            }
        }
        terms.split_off(count)
    }

    /// Puts a variable for each value of which nothing is known.
    pub(crate) fn name_unknowns(&mut self, terms: &mut [Term]) {
        let is_unknown = |it: &&Term| matches!(it.op(), Op::Local(_));
        let unknowns = terms.iter().flat_map(Term::subterms).filter(is_unknown).cloned();
        for unknown in IndexSet::<Term>::from_iter(unknowns) {
            let variable = self.fresh(unknown.sort());
            for term in terms.iter_mut() {
                *term = term.replace(&|part| (*part == unknown).then(|| variable.clone()));
            }
        }
    }

    /// A value that is taken apart, and the constructor that it is known to have.
    fn next_to_match(&self, terms: &[Term], known: usize) -> Option<(Term, ConsId)> {
        let data = &self.source.semantics.data;
        let tested = |fact: Term| match (fact.op(), fact.args()) {
            (Op::Is(id), [value]) => Some((value.clone(), *id)),
            (Op::Not, [test]) => {
                let (Op::Is(id), [value]) = (test.op(), test.args()) else { return None };
                let [one, other] = data.constructors(value.sort()) else { return None };
                Some((value.clone(), if one.0 == *id { other.0 } else { one.0 }))
            }
            _ => None,
        };
        let selected = |term: &Term| match (term.op(), term.args()) {
            (Op::Field(id, _), [value]) if data.constructors(value.sort()).len() == 1 => {
                Some((value.clone(), *id))
            }
            _ => None,
        };
        let tested = terms[..known].iter().flat_map(Term::conjuncts).filter_map(tested);
        let hinted = self.hints.iter().map(|(term, _)| term);
        let selected = terms.iter().chain(hinted).flat_map(Term::subterms).filter_map(selected);
        let candidates = tested.chain(selected);
        candidates.filter(|(it, _)| !matches!(it.op(), Op::Cons(_))).min_by_key(|it| it.0.depth())
    }

    /// The constructor, applied to new variables.
    pub(crate) fn pattern(&mut self, id: ConsId, sort: Sort) -> Term {
        let semantics = self.source.semantics;
        let sorts = semantics.program.sorts.fields(sort, id).unwrap_or_default();
        let fields: Vec<Term> = sorts.iter().map(|&sort| self.fresh(sort)).collect();
        for (position, field) in fields.iter().enumerate() {
            let names =
                self.source.field_names(self.operation, &semantics.program[id].name.name, position);
            self.hints.extend(names.into_iter().map(|name| (field.clone(), name)));
        }
        semantics.data.construct(sort, id, &fields)
    }

    pub(crate) fn fresh(&mut self, sort: Sort) -> Term {
        self.names.push(None);
        Term::var(self.names.len() - 1, sort)
    }

    /// Hands out the source's names to those variables of `terms` that have none, best name first.
    pub(crate) fn settle_names(&mut self, terms: &[Term]) {
        let used: Vec<Term> = terms.iter().flat_map(Term::variables).collect();
        for (term, name) in self.hints.clone() {
            if let Op::Var(index) = *term.op()
                && used.contains(&term)
                && self.names[index].is_none()
                && !self.is_taken(&name)
            {
                self.names[index] = Some(name);
            }
        }
    }

    pub(crate) fn name(&mut self, index: usize, sort: Sort) -> String {
        self.names.resize(self.names.len().max(index + 1), None);
        if self.names[index].is_none() {
            self.names[index] = Some(self.unused(self.names_for(sort)));
        }
        self.names[index].clone().unwrap_or_default()
    }

    /// The first of `wanted` that is free, with primes if none is.
    pub(crate) fn unused(&self, wanted: &[&str]) -> String {
        let primed = |primes| wanted.iter().map(move |it| format!("{it}{}", "'".repeat(primes)));
        (0..).flat_map(primed).find(|name| !self.is_taken(name)).unwrap_or_default()
    }

    fn is_taken(&self, name: &str) -> bool {
        self.names.iter().flatten().chain(&self.reserved).any(|it| it == name)
    }

    fn names_for(&self, sort: Sort) -> &'static [&'static str] {
        let semantics = self.source.semantics;
        match sort {
            Sort::Int => &["n", "m", "k", "i", "j"],
            Sort::Bool => &["b", "c"],
            Sort::Char => &["c", "d"],
            _ if semantics.data.list(sort).is_some() => &["xs", "ys", "zs", "us", "vs"],
            Sort::Data(_) => &["t", "u", "v", "w"],
            _ if semantics.program.sorts.ty(sort).as_func().is_some() => &["f", "g", "h"],
            _ => &["x", "y", "z", "a", "e"],
        }
    }
}
