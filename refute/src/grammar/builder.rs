//! Finds the sorts that an entry's arguments need, and what forms their terms.

use contracts_transform::names::Role;
use flatcurry_parse::{Function, QName, Type, TypeDecl, Visibility};
use rustc_hash::FxHashMap;

use super::{Former, Grammar, Sort, SortId};
use crate::entry::{Entry, is_operation};
use crate::roots::Roots;
use crate::scope::Scope;
use crate::signature::{Assignment, Signature};

/// A nested data type has infinitely many sorts. Those beyond this count have no terms.
const MAX_SORTS: usize = 200;
const MAX_TYPE_SIZE: usize = 40;
const MAX_OPERATIONS_PER_SORT: usize = 24;
/// The Prelude's operations that form functions, simplest first.
const FUNCTIONS: [&str; 16] = [
    "id", "const", "not", "negate", "even", "+", "-", "*", "<=", ">", "==", "max", "reverse",
    "length", "return", "show",
];

impl Grammar {
    /// `None` if no call of the entry can be written.
    pub(crate) fn new(entry: &Entry<'_>, scope: &Scope<'_>, roots: &mut Roots) -> Option<Grammar> {
        let grammar = Grammar { sorts: Vec::new(), formers: Vec::new() };
        let wants_shortcuts = scope.declarations.contract(entry.function.name, Role::Pre).is_some();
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
        let declarations = self.scope.declarations;
        match ty {
            _ if size(ty) > MAX_TYPE_SIZE => {}
            Type::Func(..) => {
                let prelude =
                    FUNCTIONS.iter().filter_map(|it| declarations.function(QName::prelude(it)));
                self.operations(sort, ty, prelude);
            }
            Type::Cons(name, _) if name.is_prelude("IO") => {
                self.operations(
                    sort,
                    ty,
                    declarations.function(QName::prelude("return")).into_iter(),
                );
            }
            Type::Cons(name, arguments) => {
                let Some(decl) = declarations.data_type(*name) else { return };
                self.data_type(sort, ty, decl, arguments);
            }
            Type::Var(_) | Type::Forall(..) => {}
        }
    }

    fn data_type(&mut self, sort: SortId, ty: &Type, decl: &TypeDecl, arguments: &[Type]) {
        let declarations = self.scope.declarations;
        let constructors = |builder: &mut Self, visibility| {
            let chosen = decl.constructors().iter().filter(|it| it.visibility == visibility);
            chosen
                .filter_map(|it| {
                    builder.former(sort, it.name, None, &declarations.fields(it.name, arguments))
                })
                .count()
        };
        let before = self.grammar.formers.len();
        let is_concrete = constructors(self, Visibility::Public) == decl.constructors().len();
        if is_concrete && !(self.wants_shortcuts && declarations.is_source(decl.name.module)) {
            return;
        }
        let home = declarations.module(decl.name.module).into_iter().flat_map(|it| &it.functions);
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
        let root = self.roots.add(function, signature, self.scope)?;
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
