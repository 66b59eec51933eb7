//! Monomorphisation: a copy of each function for each type at which it is used.
//!
//! ```text
//! both :: [a] -> [Bool] -> Int            both        :: [a] -> [Bool] -> Int
//! both xs bs = length xs + length bs      length@a    :: [a] -> Int
//!                                         length@Bool :: [Bool] -> Int
//! ```
//!
//! The type variables of a root stay, as sorts of their own. Libraries come without annotations, so
//! the types within a body are inferred. Where that fails, or where polymorphic recursion would ask
//! for copies without end, the copy is *opaque*: it makes the same calls, and nothing else is known.

mod infer;
mod opaque;
mod sorts;

use std::ops::Deref;

use flatcurry_parse::Type;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::assumed::Witness;
use crate::call_graph::CallGraph;
use crate::ir::{Body, Expr, FuncId, Function, Program, Shape};
use infer::{Inferred, Signature, infer};
pub use sorts::{DataId, DataSort, OpaqueId, Sort, Sorts};

/// How many constructors a signature may have, and how often it may grow along a recursion.
const SIGNATURE_SIZE: usize = 600;
const RECURSIVE_GROWTH: usize = 2;

/// A program in which every variable has one sort.
#[derive(Debug)]
pub struct TypedProgram {
    program: Program,
    pub sorts: Sorts,
    typings: Vec<Typing>,
}

#[derive(Debug)]
struct Typing {
    /// The parameters come first.
    variables: Vec<Sort>,
    result: Sort,
    /// The polymorphic function that this is a copy of.
    origin: FuncId,
}

impl TypedProgram {
    pub fn new(program: Program) -> TypedProgram {
        let mut copier = Copier {
            graph: CallGraph::new(&program),
            source: &program,
            inferred: FxHashMap::default(),
            copies: IndexSet::default(),
            growth: Vec::new(),
            sorts: Sorts::default(),
            functions: Vec::new(),
            typings: Vec::new(),
        };
        let mut roots: Vec<_> = program.roots.iter().map(|(&name, &id)| (name, id)).collect();
        roots.sort_by_key(|&(_, id)| id);
        let roots = roots.into_iter().map(|(name, id)| (name, copier.most_general(id))).collect();
        copier.copy_requested();
        copier.request_measures();
        copier.copy_requested();
        let Copier { mut sorts, functions, typings, .. } = copier;
        sorts.finish(&program.declarations);
        TypedProgram { program: Program { functions, roots, ..program }, sorts, typings }
    }

    /// The sort of each variable of the function, by its index.
    pub fn variable_sorts(&self, function: FuncId) -> &[Sort] {
        &self.typings[function.index()].variables
    }

    pub fn parameter_sorts(&self, function: FuncId) -> &[Sort] {
        &self.variable_sorts(function)[..self[function].arity()]
    }

    pub fn result_sort(&self, function: FuncId) -> Sort {
        self.typings[function.index()].result
    }

    /// The copies of the same polymorphic function, this one among them.
    pub fn copies_like(&self, function: FuncId) -> impl Iterator<Item = FuncId> {
        let origin = self.typings[function.index()].origin;
        self.functions()
            .map(|(id, _)| id)
            .filter(move |id| self.typings[id.index()].origin == origin)
    }
}

impl Deref for TypedProgram {
    type Target = Program;

    fn deref(&self) -> &Program {
        &self.program
    }
}

struct Copier<'a> {
    source: &'a Program,
    graph: CallGraph,
    /// `None` for a function that has no typing.
    inferred: FxHashMap<FuncId, Option<Inferred>>,
    copies: IndexSet<Signature, FxBuildHasher>,
    /// For each copy, how often its type has grown along a recursion.
    growth: Vec<usize>,
    sorts: Sorts,
    functions: Vec<Function>,
    typings: Vec<Typing>,
}

impl Copier<'_> {
    fn request(&mut self, signature: Signature, growth: usize) -> FuncId {
        let (index, is_new) = self.copies.insert_full(signature);
        if is_new {
            self.growth.push(growth);
        }
        FuncId(index as u32)
    }

    fn most_general(&mut self, function: FuncId) -> FuncId {
        self.request(Signature::declared(self.source, function), 0)
    }

    fn copy_requested(&mut self) {
        while let Some(signature) = self.copies.get_index(self.functions.len()).cloned() {
            self.copy(signature, self.growth[self.functions.len()]);
        }
    }

    fn copy(&mut self, signature: Signature, growth: usize) {
        let (source, origin) = (&self.source[signature.function], signature.function);
        let typed = if growth <= RECURSIVE_GROWTH && signature.size() <= SIGNATURE_SIZE {
            self.typed_body(&signature, growth)
        } else {
            None
        };
        let (body, locals) = typed.unwrap_or_else(|| self.opaque_body(source));
        let types = signature.parameters.iter().chain(&locals);
        let variables: Vec<Sort> = types.map(|ty| self.sort(ty)).collect();
        let contract = |function, result: Option<&Type>| Signature {
            function,
            parameters: signature.parameters.iter().chain(result).cloned().collect(),
            result: Type::prelude("Bool"),
        };
        let function = Function {
            name: source.name,
            shapes: source.shapes.clone(),
            variables: variables.len(),
            body,
            pre: source.pre.map(|it| self.request(contract(it, None), growth)),
            post: source.post.map(|it| self.request(contract(it, Some(&signature.result)), growth)),
            at_dictionaries: source.at_dictionaries.map(|it| self.most_general(it)),
            at_stand_ins: source.at_stand_ins.map(|it| self.most_general(it)),
            witnesses: source.witnesses.iter().map(|(at, it)| (*at, self.witness(it))).collect(),
            parameters: signature.parameters.clone(),
            result: signature.result.clone(),
        };
        let result = self.sort(&function.result);
        self.functions.push(function);
        self.typings.push(Typing { variables, result, origin });
    }

    /// The body, and the types of its variables beyond the parameters.
    fn typed_body(&mut self, signature: &Signature, growth: usize) -> Option<(Body, Vec<Type>)> {
        let (program, origin) = (self.source, signature.function);
        if let Body::External(name) = program[origin].body {
            return Some((Body::External(name), Vec::new()));
        }
        let inferred = self.inferred.entry(origin).or_insert_with(|| infer(program, origin));
        let Inferred { mut body, locals, callees } = inferred.as_ref()?.at(program, signature)?;
        let mut request = |callee: Signature| {
            let recurs = self.graph.group_of(callee.function) == self.graph.group_of(origin);
            let grows = callee.size() > signature.size();
            self.request(callee, if recurs { growth + usize::from(grows) } else { 0 })
        };
        let callees: Vec<FuncId> = callees.into_iter().map(&mut request).collect();
        body.rewrite(|expr| {
            if let Expr::Call { function, .. } | Expr::Partial { function, .. } = expr {
                *function = callees[function.index()];
            }
        });
        Some((Body::Rule(body), locals))
    }

    fn witness(&mut self, witness: &Witness) -> Witness {
        match witness {
            Witness::Assumed | Witness::Unknown => witness.clone(),
            Witness::Function(applied) => Witness::Function(self.most_general(*applied)),
            Witness::Instance { methods, parts } => Witness::Instance {
                methods: methods.iter().map(|&(it, id)| (it, self.most_general(id))).collect(),
                parts: parts.iter().map(|(class, part)| (*class, self.witness(part))).collect(),
            },
        }
    }

    /// A lemma may need `length` of a list that the program never measures, such as the one between
    /// two `map`s. So such a function is copied for every type of the program that it fits.
    fn request_measures(&mut self) {
        let origins: IndexSet<FuncId> = self.typings.iter().map(|it| it.origin).collect();
        let types: Vec<Type> = self.sorts.data_types().cloned().collect();
        for origin in origins {
            let Some(position) = measured_parameter(&self.source[origin]) else { continue };
            let declared = Signature::declared(self.source, origin);
            for ty in &types {
                if let (Type::Cons(name, _), Type::Cons(own, _)) =
                    (ty, &declared.parameters[position])
                    && name == own
                    && self.graph.is_recursive(origin)
                {
                    let mut signature = declared.clone();
                    signature.parameters[position] = ty.clone();
                    self.request(signature, 0);
                }
            }
        }
    }

    fn sort(&mut self, ty: &Type) -> Sort {
        self.sorts.intern(ty, &self.source.declarations)
    }
}

/// The position of `T a`, if that is the only place of a variable in the function's type.
fn measured_parameter(function: &Function) -> Option<usize> {
    let is_closed = |ty: &Type| ty.free_variables().is_empty();
    let is_plain = function.shapes.iter().all(|shape| *shape == Shape::Unknown)
        && function.pre.or(function.post).is_none();
    let mut open = function.parameters.iter().enumerate().filter(|(_, ty)| !is_closed(ty));
    let (Some((position, Type::Cons(_, args))), None) = (open.next(), open.next()) else {
        return None;
    };
    (is_plain && is_closed(&function.result) && matches!(**args, [Type::Var(_)]))
        .then_some(position)
}
