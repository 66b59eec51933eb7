//! Translates the functions that the roots can reach.
//!
//! An argument that is no call or constructor term becomes a function of its variables:
//!
//! ```text
//! f x y = g (case x of …) y      becomes      f x y = g (lifted x) y;  lifted x = case x of …
//! ```

pub(crate) mod builtin;
mod expression;

use flatcurry_parse::{self as flat, Module, QName, Rule, TypeBody};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::code::{Code, ConstructorId, Function, FunctionId, Graph, Primitive, Program};
use expression::Scope;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum LinkError {
    #[error("no module defines `{0}`")]
    Undefined(QName),
    #[error("`{0}` is called with {1} arguments")]
    Arity(QName, usize),
    #[error("variable {0} is not in scope")]
    Unbound(u32),
    #[error("a call of `{0}` has no literal as its first argument")]
    NoLiteral(QName),
}

struct Linker<'a> {
    program: Program,
    sources: FxHashMap<QName, &'a flat::Function>,
    is_violation: &'a dyn Fn(QName) -> bool,
    /// They have a number, and no body yet.
    pending: Vec<(FunctionId, &'a flat::Function)>,
}

impl Program {
    /// A call of a function for which `is_violation` holds ends its path with an
    /// [`Ending::Violation`](crate::Ending::Violation), whose message is the first argument.
    pub fn link(
        modules: &[&Module],
        roots: &[QName],
        is_violation: &dyn Fn(QName) -> bool,
    ) -> Result<Program, LinkError> {
        let program = Program {
            functions: builtin::functions(),
            function_ids: FxHashMap::default(),
            constructors: Vec::new(),
            constructor_ids: FxHashMap::default(),
            erased: FxHashSet::default(),
        };
        let sources = modules.iter().flat_map(|it| &it.functions).map(|it| (it.name, it)).collect();
        let mut linker = Linker { program, sources, is_violation, pending: Vec::new() };
        for (name, arity) in builtin::CONSTRUCTORS {
            linker.constructor(QName::prelude(name), arity);
        }
        for declaration in modules.iter().flat_map(|module| &module.types) {
            if let TypeBody::Newtype(constructor) = &declaration.body {
                linker.program.erased.insert(constructor.name);
            }
            for constructor in declaration.constructors() {
                linker.constructor(constructor.name, constructor.fields.len());
            }
        }
        for &root in roots {
            linker.function(root)?;
        }
        while let Some((id, source)) = linker.pending.pop() {
            linker.program.functions[id as usize] = linker.translate(source)?;
        }
        Ok(linker.program)
    }

    /// Whether this is the constructor of a newtype, which no result has.
    pub fn erases(&self, constructor: QName) -> bool {
        self.erased.contains(&constructor)
    }
}

impl Linker<'_> {
    fn translate(&mut self, source: &flat::Function) -> Result<Function, LinkError> {
        let arity = source.arity as u32;
        match &source.rule {
            Rule::External(_) => Ok(Function::new(arity, arity + 1, builtin::external(source))),
            Rule::Defined { parameters, body } => {
                let mut scope = Scope::of(parameters.iter().map(|it| it.index));
                let body = self.code(body, &mut scope)?;
                Ok(Function::new(arity, scope.slots, body))
            }
        }
    }

    fn function(&mut self, name: QName) -> Result<FunctionId, LinkError> {
        if let Some(&id) = self.program.function_ids.get(&name) {
            return Ok(id);
        }
        let source = *self.sources.get(&name).ok_or(LinkError::Undefined(name))?;
        let (arity, body) = (source.arity as u32, Code::Primitive(Primitive::Unsupported));
        let id = self.add(Function::new(arity, arity, body));
        self.program.function_ids.insert(name, id);
        self.pending.push((id, source));
        Ok(id)
    }

    fn constructor(&mut self, name: QName, arity: usize) -> ConstructorId {
        let Program { constructors, constructor_ids, .. } = &mut self.program;
        *constructor_ids.entry(name).or_insert_with(|| {
            constructors.push((name, arity as u32));
            constructors.len() as ConstructorId - 1
        })
    }

    /// What a partial application of a constructor calls in the end.
    fn constructor_function(&mut self, name: QName, arity: usize) -> FunctionId {
        if self.program.erases(name) {
            return builtin::IDENTITY;
        }
        let (id, arity) = (self.constructor(name, arity), arity as u32);
        let body = Code::Graph(Graph::Cons(id, (0..arity).map(Graph::Var).collect()));
        self.add(Function::new(arity, arity, body))
    }

    fn add(&mut self, function: Function) -> FunctionId {
        self.program.functions.push(function);
        self.program.functions.len() as FunctionId - 1
    }
}
