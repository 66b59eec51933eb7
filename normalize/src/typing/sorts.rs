//! One sort for each monomorphic type: `[Int]`, `[Bool]` and `[a]` are three.

use std::ops::Index;

use flatcurry_parse::{Type, mangling, with_stack};
use indexmap::IndexSet;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::infer::size;
use crate::ir::{ConsId, Declarations, TypeId};

/// A nested type such as `data Nest a = Nest a (Nest [a])` has fields of ever larger types. After so
/// many of them, the next is opaque.
const NESTING: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sort {
    Bool,
    Int,
    Char,
    Float,
    Data(DataId),
    /// A type variable, a function, a dictionary or an external type: nothing shows its values.
    Opaque(OpaqueId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DataId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct OpaqueId(u32);

#[derive(Debug)]
#[non_exhaustive]
pub struct DataSort {
    pub ty: Type,
    pub declaration: TypeId,
    /// Each with the sorts of its fields, in the order of the declaration.
    pub constructors: Vec<(ConsId, Vec<Sort>)>,
    /// Whether it has no finite value, as `data Stream = Cons Int Stream`.
    pub is_endless: bool,
    /// Whether a value can hold another of the same sort.
    pub is_recursive: bool,
    /// The same number for sorts that hold each other.
    pub group: usize,
}

#[derive(Debug, Default)]
pub struct Sorts {
    by_type: FxHashMap<Type, Sort>,
    data: Vec<DataSort>,
    opaque: IndexSet<Type, FxBuildHasher>,
    /// The data types whose fields are being interned, each with its size.
    enclosing: Vec<(TypeId, usize)>,
}

impl Sorts {
    /// `None` if the program has no variable of that type.
    pub fn of(&self, ty: &Type) -> Option<Sort> {
        self.by_type.get(ty).copied()
    }

    pub fn ty(&self, sort: Sort) -> Type {
        match sort {
            Sort::Bool => Type::prelude("Bool"),
            Sort::Int => Type::prelude("Int"),
            Sort::Char => Type::prelude("Char"),
            Sort::Float => Type::prelude("Float"),
            Sort::Data(id) => self[id].ty.clone(),
            Sort::Opaque(OpaqueId(index)) => self.opaque[index as usize].clone(),
        }
    }

    pub fn is_variable(&self, sort: Sort) -> bool {
        matches!(sort, Sort::Opaque(OpaqueId(at)) if matches!(self.opaque[at as usize], Type::Var(_)))
    }

    /// With the sorts of their fields; none unless it is a data sort.
    pub fn constructors(&self, sort: Sort) -> &[(ConsId, Vec<Sort>)] {
        if let Sort::Data(id) = sort { &self[id].constructors } else { &[] }
    }

    /// `None` if `constructor` is not one of `sort`.
    pub fn fields(&self, sort: Sort, constructor: ConsId) -> Option<&[Sort]> {
        let found = self.constructors(sort).iter().find(|(id, _)| *id == constructor);
        found.map(|(_, fields)| fields.as_slice())
    }

    /// Whether a value is whole once it is in head normal form.
    pub fn is_flat(&self, sort: Sort) -> bool {
        !matches!(sort, Sort::Opaque(_))
            && self.constructors(sort).iter().all(|(_, fields)| fields.is_empty())
    }

    pub(super) fn data_types(&self) -> impl Iterator<Item = &Type> {
        self.data.iter().map(|data| &data.ty)
    }

    pub(super) fn intern(&mut self, ty: &Type, declarations: &Declarations) -> Sort {
        if let Some(sort) = self.of(ty) {
            return sort;
        }
        let mut primitive = [Sort::Bool, Sort::Int, Sort::Char, Sort::Float].into_iter();
        let sort = match (primitive.find(|&it| self.ty(it) == *ty), self.declared(ty, declarations))
        {
            (Some(sort), _) => sort,
            (None, Some((id, args))) => return self.intern_data(ty, id, args, declarations),
            (None, None) => Sort::Opaque(OpaqueId(self.opaque.insert_full(ty.clone()).0 as u32)),
        };
        self.by_type.insert(ty.clone(), sort);
        sort
    }

    /// The declaration and the arguments of a type that gets a data sort.
    fn declared<'t>(&self, ty: &'t Type, all: &Declarations) -> Option<(TypeId, &'t [Type])> {
        let Type::Cons(name, args) = ty else { return None };
        let id = *all.type_ids.get(name)?;
        let declaration = &all.types[id.index()];
        let smaller = self.enclosing.iter().filter(|&&(it, own)| it == id && own < size(ty));
        let is_data = !declaration.constructors.is_empty()
            && declaration.parameters.len() == args.len()
            && !mangling::is_dictionary(&name.name)
            && smaller.count() < NESTING;
        is_data.then_some((id, args))
    }

    fn intern_data(&mut self, ty: &Type, id: TypeId, args: &[Type], all: &Declarations) -> Sort {
        let index = self.data.len();
        let sort = Sort::Data(DataId(index as u32));
        self.by_type.insert(ty.clone(), sort);
        self.data.push(DataSort {
            ty: ty.clone(),
            declaration: id,
            constructors: Vec::new(),
            is_endless: true,
            is_recursive: false,
            group: 0,
        });
        self.enclosing.push((id, size(ty)));
        let declaration = &all.types[id.index()];
        for &constructor in &declaration.constructors {
            let mut fields = Vec::new();
            for field in &all.constructors[constructor.index()].fields {
                let field = with_arrows(&field.instantiate(&declaration.parameters, args));
                fields.push(with_stack(|| self.intern(&field, all)));
            }
            self.data[index].constructors.push((constructor, fields));
        }
        self.enclosing.pop();
        sort
    }

    /// Finds the endless and the recursive sorts, once all are known.
    pub(super) fn finish(&mut self, declarations: &Declarations) {
        // A stand-in's `compare` needs this one, and `Bool` is in every formula.
        for name in ["Ordering", "Bool", "Int", "Char", "Float"] {
            self.intern(&Type::prelude(name), declarations);
        }
        let mut graph = DiGraph::<(), ()>::new();
        self.data.iter().for_each(|_| _ = graph.add_node(()));
        for (holder, data) in self.data.iter().enumerate() {
            for field in data.constructors.iter().flat_map(|(_, fields)| fields) {
                if let Sort::Data(DataId(held)) = *field {
                    graph.add_edge(NodeIndex::new(holder), NodeIndex::new(held as usize), ());
                }
            }
        }
        for (number, group) in kosaraju_scc(&graph).into_iter().enumerate() {
            let is_recursive = group.len() > 1 || graph.contains_edge(group[0], group[0]);
            for member in &group {
                self.data[member.index()].group = number;
                self.data[member.index()].is_recursive = is_recursive;
            }
            while let Some(found) = group.iter().find(|it| self.gains_a_value(it.index())) {
                self.data[found.index()].is_endless = false;
            }
        }
    }

    fn gains_a_value(&self, index: usize) -> bool {
        let data = &self.data[index];
        // An endless sort of another group has a value: the one that a completion is cut with.
        let has_value = |field: &Sort| match *field {
            Sort::Data(id) => !self[id].is_endless || self[id].group != data.group,
            _ => true,
        };
        data.is_endless && data.constructors.iter().any(|(_, fields)| fields.iter().all(has_value))
    }
}

impl Index<DataId> for Sorts {
    type Output = DataSort;

    fn index(&self, id: DataId) -> &DataSort {
        &self.data[id.0 as usize]
    }
}

/// `ty` with `(->) a b` as `a -> b`, which is how inference writes it.
fn with_arrows(ty: &Type) -> Type {
    match ty {
        Type::Func(from, to) => Type::func(with_arrows(from), with_arrows(to)),
        Type::Cons(name, args) if name.is_prelude("(->)") && args.len() == 2 => {
            Type::func(with_arrows(&args[0]), with_arrows(&args[1]))
        }
        Type::Cons(name, args) if !args.is_empty() => {
            Type::cons(*name, args.iter().map(with_arrows))
        }
        _ => ty.clone(),
    }
}
