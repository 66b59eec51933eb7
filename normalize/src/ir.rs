//! Normalized FlatCurry: every argument and every scrutinee is a variable.

use std::ops::Index;

use flatcurry_parse::{CaseKind, Label, Literal, Module, QName, Symbol, Type, TypeBody};
use rustc_hash::FxHashMap;

use crate::assumed::Witness;
use crate::primitive::Primitive;

/// The functions that the roots reach, with known dictionaries and function arguments resolved.
#[derive(Debug)]
pub struct Program {
    pub(crate) functions: Vec<Function>,
    pub(crate) roots: FxHashMap<QName, FuncId>,
    pub(crate) declarations: Declarations,
}

/// Every data type of the modules, reached or not.
#[derive(Debug, Default)]
pub(crate) struct Declarations {
    pub(crate) types: Vec<DataType>,
    pub(crate) constructors: Vec<Constructor>,
    pub(crate) type_ids: FxHashMap<QName, TypeId>,
    pub(crate) constructor_ids: FxHashMap<QName, ConsId>,
}

macro_rules! index_types {
    ($($(#[$doc:meta])* $name:ident),*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub(crate) u32);

        impl $name {
            /// Indices are dense and start at 0.
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

index_types! {
    FuncId,
    ConsId,
    TypeId,
    /// A variable is bound once in its function; the parameters come first.
    Var
}

#[derive(Debug)]
#[non_exhaustive]
pub struct DataType {
    pub name: QName,
    pub parameters: Vec<u32>,
    pub constructors: Vec<ConsId>,
}

#[derive(Debug)]
#[non_exhaustive]
pub struct Constructor {
    pub name: QName,
    pub data_type: TypeId,
    /// The position among the constructors of its type.
    pub tag: usize,
    pub fields: Vec<Type>,
    pub(crate) is_newtype: bool,
}

/// A FlatCurry function, specialised to what a call knows of its arguments.
#[derive(Debug)]
#[non_exhaustive]
pub struct Function {
    pub name: QName,
    /// One for each parameter of the FlatCurry function, and for each argument beyond them.
    pub shapes: Vec<Shape>,
    /// The types of the parameters, which are the [`Shape::Unknown`] leaves of `shapes` in order.
    pub parameters: Vec<Type>,
    pub result: Type,
    /// How many variables the body has, parameters included.
    pub variables: usize,
    pub body: Body,
    /// Specialisations of the [`Companions`](crate::Companions) that go with this function.
    pub pre: Option<FuncId>,
    pub post: Option<FuncId>,
    /// For a function with companions: its specialisation to the same dictionaries alone.
    pub at_dictionaries: Option<FuncId>,
    /// For a [generic](crate::Options::generic) operation: its specialisation to stand-ins, and what
    /// this one has in their place, by the position of the parameter.
    pub at_stand_ins: Option<FuncId>,
    pub witnesses: Vec<(usize, Witness)>,
}

/// What is known of an argument before the program runs.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Unknown,
    /// A partial application, a dictionary among them; or the call of a fused producer.
    Closure {
        callee: QName,
        is_constructor: bool,
        label: Option<Label>,
        args: Vec<Shape>,
    },
}

#[derive(Debug)]
pub enum Body {
    Rule(Expr),
    /// An external operation that is no [`Primitive`], as `Module.name`.
    External(Symbol),
}

#[derive(Clone, Debug)]
pub enum Expr {
    Var(Var),
    Lit(Literal),
    Cons(ConsId, Vec<Var>),
    Call {
        function: FuncId,
        args: Vec<Var>,
        label: Option<Label>,
    },
    /// Fewer arguments than `function` has parameters.
    Partial {
        function: FuncId,
        args: Vec<Var>,
        label: Option<Label>,
    },
    PartialCons(ConsId, Vec<Var>),
    /// An unknown function, applied to one argument after another.
    Apply(Var, Vec<Var>),
    Primitive(Primitive, Vec<Var>),
    /// A binding sees those before it.
    Let(Vec<(Var, Expr)>, Box<Expr>),
    /// Each binding sees all of them.
    LetRec(Vec<(Var, Expr)>, Box<Expr>),
    /// A new free variable.
    Free,
    Or(Box<Expr>, Box<Expr>),
    /// Fails where no branch matches.
    Case {
        kind: CaseKind,
        scrutinee: Var,
        branches: Vec<Branch>,
    },
    /// Evaluates the variable to head normal form, then the expression.
    Seq(Var, Box<Expr>),
    Fail,
    /// Means the expression itself. Only for [`Options::watched`](crate::Options::watched) labels.
    Watched(Label, Box<Expr>),
}

#[derive(Clone, Debug)]
pub struct Branch {
    pub pattern: Pattern,
    pub body: Expr,
}

#[derive(Clone, Debug)]
pub enum Pattern {
    Cons(ConsId, Vec<Var>),
    Lit(Literal),
}

impl Program {
    /// The unspecialised function for a name that was given as a root.
    pub fn root(&self, name: QName) -> Option<FuncId> {
        self.roots.get(&name).copied()
    }

    pub fn functions(&self) -> impl ExactSizeIterator<Item = (FuncId, &Function)> {
        self.functions.iter().enumerate().map(|(index, f)| (FuncId(index as u32), f))
    }

    pub fn constructors(&self) -> impl ExactSizeIterator<Item = (ConsId, &Constructor)> {
        self.declarations.constructors.iter().enumerate().map(|(i, c)| (ConsId(i as u32), c))
    }

    pub fn data_types(&self) -> impl ExactSizeIterator<Item = (TypeId, &DataType)> {
        self.declarations.types.iter().enumerate().map(|(i, t)| (TypeId(i as u32), t))
    }

    pub fn constructor(&self, name: QName) -> Option<ConsId> {
        self.declarations.constructor_ids.get(&name).copied()
    }

    /// Whether there is a branch for every constructor of the type.
    pub fn covers_all(&self, branches: &[Branch]) -> bool {
        let Some(Pattern::Cons(first, _)) = branches.first().map(|branch| &branch.pattern) else {
            return false;
        };
        let has_branch = |id| {
            branches.iter().any(|it| matches!(&it.pattern, Pattern::Cons(own, _) if own == id))
        };
        self[self[*first].data_type].constructors.iter().all(has_branch)
    }

    pub fn data_type(&self, name: QName) -> Option<TypeId> {
        self.declarations.type_ids.get(&name).copied()
    }
}

impl Declarations {
    pub(crate) fn of(modules: &[&Module]) -> Declarations {
        let mut all = Declarations::default();
        for declaration in modules.iter().flat_map(|module| &module.types) {
            let data_type = TypeId(all.types.len() as u32);
            let is_newtype = matches!(declaration.body, TypeBody::Newtype(_));
            let mut constructors = Vec::new();
            for (tag, constructor) in declaration.constructors().iter().enumerate() {
                let id = ConsId(all.constructors.len() as u32);
                let (name, fields) = (constructor.name, constructor.fields.clone());
                all.constructors.push(Constructor { name, data_type, tag, fields, is_newtype });
                all.constructor_ids.insert(name, id);
                constructors.push(id);
            }
            let parameters = declaration.parameters.iter().map(|p| p.index).collect();
            all.types.push(DataType { name: declaration.name, parameters, constructors });
            all.type_ids.insert(declaration.name, data_type);
        }
        all
    }

    pub(crate) fn constructor_type(&self, id: ConsId) -> Type {
        let constructor = &self.constructors[id.index()];
        let data_type = &self.types[constructor.data_type.index()];
        let result =
            Type::cons(data_type.name, data_type.parameters.iter().copied().map(Type::Var));
        Type::arrows(constructor.fields.iter().cloned(), result)
    }
}

impl Index<FuncId> for Program {
    type Output = Function;

    fn index(&self, id: FuncId) -> &Function {
        &self.functions[id.index()]
    }
}

impl Index<ConsId> for Program {
    type Output = Constructor;

    fn index(&self, id: ConsId) -> &Constructor {
        &self.declarations.constructors[id.index()]
    }
}

impl Index<TypeId> for Program {
    type Output = DataType;

    fn index(&self, id: TypeId) -> &DataType {
        &self.declarations.types[id.index()]
    }
}

impl Function {
    pub fn arity(&self) -> usize {
        self.parameters.len()
    }

    pub fn parameter_variables(&self) -> impl Iterator<Item = Var> + use<> {
        (0..self.arity() as u32).map(Var)
    }
}
