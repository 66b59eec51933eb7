//! The calls of one entry point that a client could write: a grammar with one sort for each type.
//! For `size :: (Int -> Bool) -> Queue Int -> Int` it is:
//!
//! ```text
//! CALL  ::= size PRED QUEUE
//! PRED  ::= const BOOL | even | (INT <=) | ..
//! QUEUE ::= empty | enqueue INT QUEUE
//! BOOL  ::= False | True
//! ```
//!
//! A value of an abstract type is formed by its module's exported operations, since one formed by
//! hidden constructors might break an invariant that no client can break. A function is formed by
//! a partial application.

mod builder;

use eval::Value;
use flatcurry_parse::{QName, Type};

use crate::term::Term;

#[derive(Clone, Default)]
pub(crate) struct Grammar {
    sorts: Vec<Sort>,
    formers: Vec<Former>,
    /// Those that have not run yet.
    generators: Vec<Generator>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// A call is one that a client of the module could write.
    Counterexample,
    /// The module's own constructors and generators are used, and also what it cannot name.
    Property,
}

/// The user's `genT`, whose values are the terms of a sort.
#[derive(Clone)]
pub(crate) struct Generator {
    sort: SortId,
    pub(crate) ty: Type,
    pub(crate) root: QName,
    /// The sorts of which it takes search trees.
    pub(crate) parameters: Vec<SortId>,
    /// The root that lists the values of a search tree, breadth first.
    pub(crate) traversal: QName,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SortId(usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FormerId(usize);

impl SortId {
    pub(crate) const INT: SortId = SortId(0);
    pub(crate) const FLOAT: SortId = SortId(1);
    pub(crate) const CHAR: SortId = SortId(2);
    /// The calls of the entry.
    pub(crate) const CALL: SortId = SortId(3);
    pub(crate) const STRING: SortId = SortId(4);
}

#[derive(Clone, Default)]
pub(crate) struct Sort {
    /// Only those that form some term.
    pub(crate) formers: Vec<FormerId>,
    /// Operations that form no new values, but keep the type's invariant, such as a tree's balance,
    /// which a large term of random constructors is sure to break.
    pub(crate) shortcuts: Vec<FormerId>,
    pub(crate) smallest: Option<Term>,
    /// Whether it has terms of any depth.
    pub(crate) is_unbounded: bool,
    /// How many constructors its type has, if its terms are formed by constructors.
    pub(crate) constructors: Option<usize>,
    /// The roots that are `True` of its valid values, in the grammar of a property.
    pub(crate) invariants: Vec<QName>,
}

/// A constructor or an operation, at types without variables.
#[derive(Clone)]
pub(crate) struct Former {
    pub(crate) name: QName,
    pub(crate) spelling: String,
    /// For an operation: the function to run, which is another if it needs dictionaries.
    pub(crate) root: Option<QName>,
    /// For a value of a generator.
    pub(crate) sample: Option<Value>,
    pub(crate) fields: Vec<SortId>,
    pub(crate) sort: SortId,
    /// How far from the smallest it makes a term, unless it forms the smallest.
    pub(crate) weight: usize,
    is_shortcut: bool,
}

impl Grammar {
    /// The entry itself.
    pub(crate) fn call(&self) -> FormerId {
        FormerId(0)
    }

    pub(crate) fn sort_of(&self, term: &Term) -> SortId {
        match term {
            Term::Int(_) => SortId::INT,
            Term::Float(_) => SortId::FLOAT,
            Term::Char(_) => SortId::CHAR,
            Term::Node(former, _) => self[*former].sort,
            Term::Undefined(sort) => *sort,
        }
    }

    /// The smallest term that starts with `former`.
    pub(crate) fn smallest_with(&self, former: FormerId) -> Option<Term> {
        let fields = self[former].fields.iter().map(|field| self[*field].smallest.clone());
        Some(Term::Node(former, fields.collect::<Option<_>>()?))
    }

    /// The sorts of the entry point's parameters.
    pub(crate) fn arguments(&self) -> &[SortId] {
        &self[self.call()].fields
    }

    /// The roots that form arguments.
    pub(crate) fn operations(&self) -> impl Iterator<Item = QName> {
        self.formers[1..].iter().filter_map(|former| former.root)
    }

    /// The same arguments, for another function.
    pub(crate) fn calling(&self, root: QName) -> Grammar {
        let mut grammar = self.clone();
        grammar.formers[0].root = Some(root);
        grammar
    }

    pub(crate) fn has_generators(&self) -> bool {
        !self.generators.is_empty() || self.formers.iter().any(|former| former.sample.is_some())
    }

    /// A generator that has not run, and whose parameters all have terms.
    pub(crate) fn take_ready_generator(&mut self) -> Option<Generator> {
        let is_ready =
            |it: &Generator| it.parameters.iter().all(|sort| self[*sort].smallest.is_some());
        let position = self.generators.iter().rposition(is_ready)?;
        Some(self.generators.remove(position))
    }

    /// Each of a generator's values, with its text, becomes a former without fields.
    pub(crate) fn add_samples(
        &mut self,
        generator: &Generator,
        samples: impl Iterator<Item = (String, Value)>,
    ) {
        for (count, (text, value)) in (1usize..).zip(samples) {
            let is_bracketed = text.starts_with(['(', '[', '"', '\'']);
            let is_atom = is_bracketed || !text.contains([' ', '-']);
            self.formers.push(Former {
                name: generator.root,
                spelling: if is_atom { text } else { format!("({text})") },
                root: None,
                sample: Some(value),
                fields: Vec::new(),
                sort: generator.sort,
                weight: count.ilog2() as usize,
                is_shortcut: false,
            });
        }
        self.analyse();
    }

    /// Finds which formers have terms, the smallest term of each sort, and which sorts are recursive.
    fn analyse(&mut self) {
        for sort in &mut self.sorts {
            sort.formers.clear();
            sort.shortcuts.clear();
            sort.smallest = None;
        }
        self.find_smallest();
        self.find_unbounded();
    }

    fn find_smallest(&mut self) {
        self.sorts[SortId::INT.0].smallest = Some(Term::Int(0.into()));
        self.sorts[SortId::FLOAT.0].smallest = Some(Term::float(0.0));
        self.sorts[SortId::CHAR.0].smallest = Some(Term::Char('a'));
        let ids = (0..self.formers.len()).map(FormerId);
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for id in ids.clone().filter(|id| !self[*id].is_shortcut).collect::<Vec<_>>() {
                let Some(term) = self.smallest_with(id) else { continue };
                let known = &mut self.sorts[self.formers[id.0].sort.0].smallest;
                if term.size() < known.as_ref().map_or(Term::MAX_SIZE + 1, Term::size) {
                    (*known, changed) = (Some(term), true);
                }
            }
        }
        for id in ids.filter(|id| self.smallest_with(*id).is_some()).collect::<Vec<_>>() {
            let former = &self.formers[id.0];
            let sort = &mut self.sorts[former.sort.0];
            if former.is_shortcut { &mut sort.shortcuts } else { &mut sort.formers }.push(id);
        }
    }

    fn find_unbounded(&mut self) {
        self.sorts.iter_mut().for_each(|sort| sort.is_unbounded = true);
        let is_bounded = |grammar: &Grammar, sort: &Sort| {
            let mut fields = sort.formers.iter().flat_map(|former| &grammar[*former].fields);
            sort.is_unbounded && fields.all(|field| !grammar[*field].is_unbounded)
        };
        while let Some(index) = self.sorts.iter().position(|sort| is_bounded(self, sort)) {
            self.sorts[index].is_unbounded = false;
        }
    }
}

impl std::ops::Index<SortId> for Grammar {
    type Output = Sort;

    fn index(&self, id: SortId) -> &Sort {
        &self.sorts[id.0]
    }
}

impl std::ops::Index<FormerId> for Grammar {
    type Output = Former;

    fn index(&self, id: FormerId) -> &Former {
        &self.formers[id.0]
    }
}
