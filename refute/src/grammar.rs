//! The calls of one entry that a client could write: a grammar with one sort for each type.
//!
//! A value of an abstract type is formed by its module's exported operations, since one formed by
//! hidden constructors might break an invariant that no client can break. A function is formed by
//! a partial application.

mod builder;

use flatcurry_parse::QName;

use crate::term::Term;

pub(crate) struct Grammar {
    sorts: Vec<Sort>,
    formers: Vec<Former>,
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

#[derive(Default)]
pub(crate) struct Sort {
    /// Only those that form some term.
    pub(crate) formers: Vec<FormerId>,
    /// Operations that form no new values, but keep the type's invariant, such as a tree's balance,
    /// which a large term of random constructors is sure to break.
    pub(crate) shortcuts: Vec<FormerId>,
    pub(crate) smallest: Option<Term>,
    /// Whether it has terms of any depth.
    pub(crate) is_unbounded: bool,
}

/// A constructor or an operation, at types without variables.
pub(crate) struct Former {
    pub(crate) name: QName,
    pub(crate) spelling: String,
    /// For an operation: the function to run, which is another if it needs dictionaries.
    pub(crate) root: Option<QName>,
    pub(crate) fields: Vec<SortId>,
    pub(crate) sort: SortId,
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
        }
    }

    /// The smallest term that starts with `former`.
    pub(crate) fn smallest_with(&self, former: FormerId) -> Option<Term> {
        let fields = self[former].fields.iter().map(|field| self[*field].smallest.clone());
        Some(Term::Node(former, fields.collect::<Option<_>>()?))
    }

    fn find_smallest(&mut self) {
        self.sorts[SortId::INT.0].smallest = Some(Term::Int(0.into()));
        self.sorts[SortId::FLOAT.0].smallest = Some(Term::float(0.0));
        self.sorts[SortId::CHAR.0].smallest = Some(Term::Char('a'));
        let ids = (0..self.formers.len()).map(FormerId);
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for id in ids.clone().filter(|id| !self[*id].is_shortcut).collect::<Vec<_>>() {
                let Some(term) = self.smallest_with(id).filter(|it| it.size() <= Term::MAX_SIZE)
                else {
                    continue;
                };
                let known = &mut self.sorts[self.formers[id.0].sort.0].smallest;
                if known.as_ref().is_none_or(|known| term.size() < known.size()) {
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
