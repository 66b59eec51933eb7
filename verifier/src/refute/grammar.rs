//! The calls of one entry that a client could write: a grammar with one sort for each type.
//!
//! A value of an abstract type is formed by its module's exported operations, since one formed by
//! hidden constructors might break an invariant that no client can break. A function is formed by
//! a partial application.

use contracts_transform::names::Role;
use flatcurry_parse::{Function, QName, Type, TypeDecl, Visibility};
use rustc_hash::FxHashMap;

use super::catalog::{Assignment, Signature};
use super::entry::{Entry, is_operation};
use super::instrument::Roots;
use super::scope::Scope;
use super::term::Term;

/// A nested data type has infinitely many sorts. Those beyond this count have no terms.
const MAX_SORTS: usize = 200;
const MAX_TYPE_SIZE: usize = 40;
const MAX_OPERATIONS_PER_SORT: usize = 24;
/// The Prelude's operations that form functions, simplest first.
const FUNCTIONS: [&str; 16] = [
    "id", "const", "not", "negate", "even", "+", "-", "*", "<=", ">", "==", "max", "reverse",
    "length", "return", "show",
];

pub(super) struct Grammar {
    sorts: Vec<Sort>,
    formers: Vec<Former>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct SortId(usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct FormerId(usize);

impl SortId {
    pub(super) const INT: SortId = SortId(0);
    pub(super) const FLOAT: SortId = SortId(1);
    pub(super) const CHAR: SortId = SortId(2);
    /// The calls of the entry.
    pub(super) const CALL: SortId = SortId(3);
    pub(super) const STRING: SortId = SortId(4);
}

#[derive(Default)]
pub(super) struct Sort {
    /// Only those that form some term.
    pub(super) formers: Vec<FormerId>,
    /// Operations that form no new values, but keep the type's invariant, such as a tree's balance,
    /// which a large term of random constructors is sure to break.
    pub(super) shortcuts: Vec<FormerId>,
    pub(super) smallest: Option<Term>,
    /// Whether it has terms of any depth.
    pub(super) is_unbounded: bool,
}

/// A constructor or an operation, at types without variables.
pub(super) struct Former {
    pub(super) name: QName,
    pub(super) spelling: String,
    /// For an operation: the function to run, which is another if it needs dictionaries.
    pub(super) root: Option<QName>,
    pub(super) fields: Vec<SortId>,
    pub(super) sort: SortId,
    is_shortcut: bool,
}

impl Grammar {
    /// `None` if no call of the entry can be written.
    pub(super) fn new(entry: &Entry<'_>, scope: &Scope<'_>, roots: &mut Roots) -> Option<Grammar> {
        let grammar = Grammar { sorts: Vec::new(), formers: Vec::new() };
        let wants_shortcuts = scope.catalog.contract(entry.function.name, Role::Pre).is_some();
        let (types, ids) = Default::default();
        let mut builder = Builder { grammar, scope, roots, wants_shortcuts, types, ids };
        let [int, float, char] = ["Int", "Float", "Char"].map(Type::prelude);
        // The sort of calls has no type of its own; a variable stands for it.
        for ty in [int, float, char.clone(), Type::Var(0), Type::list(char)] {
            builder.sort(&ty);
        }
        let signature = Signature::of(entry.function).assign(&entry.assignment);
        builder.operation(SortId::CALL, entry.function, &signature, signature.parameters.len())?;
        let mut next = SortId::STRING.0;
        while let Some(ty) = builder.types.get(next).cloned().filter(|_| next < MAX_SORTS) {
            builder.define(SortId(next), &ty);
            next += 1;
        }
        let mut grammar = builder.grammar;
        grammar.find_smallest();
        grammar.find_unbounded();
        grammar[SortId::CALL].smallest.is_some().then_some(grammar)
    }

    /// The entry itself.
    pub(super) fn call(&self) -> FormerId {
        FormerId(0)
    }

    pub(super) fn sort_of(&self, term: &Term) -> SortId {
        match term {
            Term::Int(_) => SortId::INT,
            Term::Float(_) => SortId::FLOAT,
            Term::Char(_) => SortId::CHAR,
            Term::Node(former, _) => self[*former].sort,
        }
    }

    /// The smallest term that starts with `former`.
    pub(super) fn smallest_with(&self, former: FormerId) -> Option<Term> {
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

struct Builder<'a> {
    grammar: Grammar,
    scope: &'a Scope<'a>,
    roots: &'a mut Roots,
    wants_shortcuts: bool,
    types: Vec<Type>,
    ids: FxHashMap<Type, SortId>,
}

impl Builder<'_> {
    fn sort(&mut self, ty: &Type) -> SortId {
        *self.ids.entry(ty.clone()).or_insert_with(|| {
            self.types.push(ty.clone());
            self.grammar.sorts.push(Sort::default());
            SortId(self.types.len() - 1)
        })
    }

    fn define(&mut self, sort: SortId, ty: &Type) {
        let catalog = self.scope.catalog;
        match ty {
            _ if size(ty) > MAX_TYPE_SIZE => {}
            Type::Func(..) => {
                let prelude =
                    FUNCTIONS.iter().filter_map(|it| catalog.function(QName::prelude(it)));
                self.operations(sort, ty, prelude);
            }
            Type::Cons(name, _) if name.is_prelude("IO") => {
                self.operations(sort, ty, catalog.function(QName::prelude("return")).into_iter());
            }
            Type::Cons(name, arguments) => {
                let Some(decl) = catalog.data_type(*name) else { return };
                self.data_type(sort, ty, decl, arguments);
            }
            Type::Var(_) | Type::Forall(..) => {}
        }
    }

    fn data_type(&mut self, sort: SortId, ty: &Type, decl: &TypeDecl, arguments: &[Type]) {
        let catalog = self.scope.catalog;
        let constructors = |builder: &mut Self, visibility| {
            let chosen = decl.constructors().iter().filter(|it| it.visibility == visibility);
            chosen
                .filter_map(|it| {
                    builder.former(sort, it.name, None, &catalog.fields(it.name, arguments))
                })
                .count()
        };
        let before = self.grammar.formers.len();
        let is_concrete = constructors(self, Visibility::Public) == decl.constructors().len();
        if is_concrete && !(self.wants_shortcuts && catalog.is_source(decl.name.module)) {
            return;
        }
        let home = catalog.module(decl.name.module).into_iter().flat_map(|it| &it.functions);
        let yields_it = |function: &&Function| {
            let (_, result) = function.ty.split_arrows(usize::MAX);
            matches!(result, Type::Cons(name, _) if *name == decl.name)
        };
        let first_operation = self.grammar.formers.len();
        self.operations(sort, ty, home.filter(yields_it).filter(|it| is_operation(it)));
        if is_concrete {
            let operations = self.grammar.formers[first_operation..].iter_mut();
            return operations.for_each(|former| former.is_shortcut = true);
        }
        // Clients may get their first value in a way that this grammar lacks, such as from a parser
        // that returns a `Maybe`.
        if self.grammar.formers[before..].iter().all(|former| former.fields.contains(&sort)) {
            constructors(self, Visibility::Private);
        }
    }

    /// Adds those applications of `functions` that have the type `ty`.
    fn operations<'f>(
        &mut self,
        sort: SortId,
        ty: &Type,
        functions: impl Iterator<Item = &'f Function>,
    ) {
        let limit = self.grammar.formers.len() + MAX_OPERATIONS_PER_SORT;
        for function in functions {
            let signature = Signature::of(function);
            for given in 0..=signature.parameters.len() {
                let Some(assignment) = signature.after(given).instantiation(ty) else { continue };
                let is_ambiguous = signature
                    .assign(&assignment)
                    .constraints
                    .iter()
                    .any(|constraint| !constraint.ty.free_variables().is_empty());
                if !is_ambiguous && self.grammar.formers.len() < limit {
                    let rest =
                        signature.variables().into_iter().map(|it| (it, Type::prelude("Int")));
                    let complete: Assignment = assignment.into_iter().chain(rest).collect();
                    self.operation(sort, function, &signature.assign(&complete), given);
                }
            }
        }
    }

    fn operation(
        &mut self,
        sort: SortId,
        function: &Function,
        signature: &Signature,
        given: usize,
    ) -> Option<()> {
        let root = self.roots.add(function, signature, self.scope.catalog)?;
        self.former(sort, function.name, Some(root), &signature.parameters[..given])
    }

    fn former(
        &mut self,
        sort: SortId,
        name: QName,
        root: Option<QName>,
        fields: &[Type],
    ) -> Option<()> {
        let spelling = self.scope.value(name)?;
        let fields = fields.iter().map(|field| self.sort(field)).collect();
        self.grammar.formers.push(Former {
            name,
            spelling,
            root,
            fields,
            sort,
            is_shortcut: false,
        });
        Some(())
    }
}

fn size(ty: &Type) -> usize {
    1 + match ty {
        Type::Var(_) => 0,
        Type::Func(from, to) => size(from) + size(to),
        Type::Cons(_, arguments) => arguments.iter().map(size).sum(),
        Type::Forall(_, body) => size(body),
    }
}
