//! Finds the sorts that an entry point's arguments need, and what forms their terms.

use contracts_transform::shape::Check;
use flatcurry_parse::{Function, QName, Type, TypeDecl, Visibility, mangling};
use rustc_hash::FxHashMap;

use super::{Former, Generator, Grammar, Purpose, Sort, SortId};
use crate::declarations::callees;
use crate::entry_point::{EntryPoint, is_operation};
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
    /// The calls of `function` at the types of `entry`. `None` if none can be written.
    pub(crate) fn new(
        function: &Function,
        entry: &EntryPoint,
        purpose: Purpose,
        scope: &Scope<'_>,
        roots: &mut Roots,
    ) -> Option<Grammar> {
        let has_condition = Check::of(function).is_some_and(|check| check.pre.is_some())
            || purpose == Purpose::Property && callees(function).any(|it| it.name == "==>");
        let mut builder = Builder {
            grammar: Grammar::default(),
            purpose,
            scope,
            roots,
            wants_shortcuts: has_condition,
            types: Vec::new(),
            ids: FxHashMap::default(),
        };
        builder.reserve_fixed_sorts();
        let signature = entry.assigned();
        builder.operation(SortId::CALL, function, &signature, signature.parameters.len())?;
        let mut next = SortId::STRING.0;
        while next < builder.types.len().min(MAX_SORTS) {
            builder.define(SortId(next), &builder.types[next].clone());
            next += 1;
        }
        let mut grammar = builder.grammar;
        grammar.analyse();
        (grammar[SortId::CALL].smallest.is_some() || grammar.has_generators()).then_some(grammar)
    }
}

struct Builder<'a> {
    grammar: Grammar,
    purpose: Purpose,
    scope: &'a Scope<'a>,
    roots: &'a mut Roots,
    /// Whether arguments must meet a condition, which terms of random constructors seldom do.
    wants_shortcuts: bool,
    types: Vec<Type>,
    ids: FxHashMap<Type, SortId>,
}

impl<'a> Builder<'a> {
    /// In the order of the constants of [`SortId`].
    fn reserve_fixed_sorts(&mut self) {
        let [int, float, char] = ["Int", "Float", "Char"].map(Type::prelude);
        let string = Type::list(char.clone());
        // The sort of calls has no type of its own; a variable stands for it.
        for ty in [&int, &float, &char, &Type::Var(0), &string] {
            self.sort(ty);
        }
        // A type with a generator gets another sort, in which no literal is made up.
        for (ty, part) in
            [(&int, &int), (&float, &float), (&char, &char), (&string, &char), (&string, &string)]
        {
            if self.generator_of(part).is_some() {
                self.ids.remove(ty);
            }
        }
    }

    fn sort(&mut self, ty: &Type) -> SortId {
        *self.ids.entry(ty.clone()).or_insert_with(|| {
            self.types.push(ty.clone());
            self.grammar.sorts.push(Sort::default());
            SortId(self.types.len() - 1)
        })
    }

    fn define(&mut self, sort: SortId, ty: &Type) {
        let declarations = self.scope.declarations;
        if sort != SortId::STRING && self.generator(sort, ty).is_some() {
            return;
        }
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

    /// The operation of the module that is named after the type, as `genTree` or `genList` is.
    fn generator_of(&self, ty: &Type) -> Option<&'a Function> {
        let (Purpose::Property, Type::Cons(name, _)) = (self.purpose, ty) else { return None };
        let name = match (name.name.as_str(), mangling::tuple_size(*name)) {
            ("[]", _) => "genList".into(),
            ("()", _) => "genUnit".into(),
            (_, Some(2)) => "genPair".into(),
            (_, Some(3)) => "genTriple".into(),
            (_, Some(size)) => format!("genTuple{size}"),
            (other, None) => format!("gen{other}"),
        };
        let function = self.scope.declarations.function(QName::new(&self.scope.module, &name))?;
        search_tree(&Signature::of(function).result)?.1.instantiation(ty)?;
        Some(function)
    }

    fn generator(&mut self, sort: SortId, ty: &Type) -> Option<()> {
        let function = self.generator_of(ty)?;
        let signature = Signature::of(function);
        let (tree, generated) = search_tree(&signature.result)?;
        let signature = signature.assign(&generated.instantiation(ty)?);
        let traversal = QName::new(&tree.module, "allValuesBFS");
        self.scope.declarations.function(traversal)?;
        let parameters = signature.parameters.iter().map(|it| Some(self.sort(search_tree(it)?.1)));
        let parameters = parameters.collect::<Option<_>>()?;
        let root = self.roots.add(function, &signature, self.scope)?;
        self.roots.extend([traversal, QName::prelude("take")]);
        self.grammar.generators.push(Generator {
            sort,
            ty: ty.clone(),
            root,
            parameters,
            traversal,
        });
        Some(())
    }

    fn data_type(&mut self, sort: SortId, ty: &Type, decl: &TypeDecl, arguments: &[Type]) {
        let declarations = self.scope.declarations;
        let invariants = self.scope.invariants.iter().filter_map(|predicate| {
            let signature = Signature::of(predicate);
            let assignment = signature.parameters.first()?.instantiation(ty)?;
            self.roots.add(predicate, &signature.assign(&assignment), self.scope)
        });
        let invariants: Vec<QName> = invariants.collect();
        let wants_shortcuts = self.wants_shortcuts || !invariants.is_empty();
        self.grammar.sorts[sort.0].invariants = invariants;
        let constructors = |builder: &mut Self, visibility| {
            let chosen = decl.constructors().iter().filter(|it| it.visibility == visibility);
            chosen
                .filter_map(|it| {
                    builder.former(sort, it.name, None, &declarations.fields(it.name, arguments))
                })
                .count()
        };
        let before = self.grammar.formers.len();
        let mut count = constructors(self, Visibility::Public);
        if self.purpose == Purpose::Property && decl.name.module == self.scope.module {
            count += constructors(self, Visibility::Private);
        }
        let is_concrete = count == decl.constructors().len();
        if is_concrete {
            self.grammar.sorts[sort.0].constructors = Some(count);
        }
        if is_concrete && !(wants_shortcuts && declarations.is_source(&decl.name.module)) {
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
                    .dictionaries
                    .iter()
                    .any(|dictionary| !dictionary.free_variables().is_empty());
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
        let spelling = match (self.scope.value(name), self.purpose) {
            (Some(spelling), _) => spelling,
            (None, Purpose::Property) => name.to_string(),
            (None, Purpose::Counterexample) => return None,
        };
        let fields = fields.iter().map(|field| self.sort(field)).collect();
        self.grammar.formers.push(Former {
            name,
            spelling,
            root,
            sample: None,
            fields,
            sort,
            weight: 1,
            is_shortcut: false,
        });
        Some(())
    }
}

/// `SearchTree` and `t`, if this is `SearchTree t`.
fn search_tree(ty: &Type) -> Option<(QName, &Type)> {
    match ty {
        Type::Cons(name, arguments) if name.name == "SearchTree" => {
            Some((*name, arguments.first()?))
        }
        _ => None,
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
