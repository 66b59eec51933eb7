//! One syntax tree for the plain, typed and annotated formats of every front end.

use std::fmt;
use std::sync::Arc;

pub use num_bigint::BigInt;

use crate::float::Float;

/// An interned string: cheap to copy, compare and hash.
pub type Symbol = ustr::Ustr;

/// A `Prog`: what one file holds.
#[derive(Clone, Debug, PartialEq)]
pub struct Module {
    pub name: Symbol,
    pub imports: Vec<Symbol>,
    pub types: Vec<TypeDecl>,
    pub functions: Vec<Function>,
    pub operators: Vec<Operator>,
}

/// A name with the module that defines it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct QName {
    pub module: Symbol,
    pub name: Symbol,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visibility {
    Public,
    Private,
}

/// A data type, a newtype or a type synonym.
#[derive(Clone, Debug, PartialEq)]
pub struct TypeDecl {
    pub name: QName,
    pub visibility: Visibility,
    pub parameters: Vec<TypeParameter>,
    pub body: TypeBody,
}

#[derive(Clone, Debug, PartialEq)]
pub enum TypeBody {
    /// An external type has no constructors.
    Data(Vec<Constructor>),
    Newtype(Constructor),
    Synonym(Type),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Constructor {
    pub name: QName,
    pub visibility: Visibility,
    pub fields: Vec<Type>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TypeParameter {
    pub index: u32,
    pub kind: Kind,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Star,
    Arrow(Arc<Kind>, Arc<Kind>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Var(u32),
    Func(Arc<Type>, Arc<Type>),
    Cons(QName, Arc<[Type]>),
    Forall(Arc<[TypeParameter]>, Arc<Type>),
}

/// A fixity declaration.
#[derive(Clone, Debug, PartialEq)]
pub struct Operator {
    pub name: QName,
    pub fixity: Fixity,
    pub precedence: BigInt,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    None,
    Left,
    Right,
}

/// An operation. Its dictionaries count among its parameters.
#[derive(Clone, Debug, PartialEq)]
pub struct Function {
    pub name: QName,
    pub arity: usize,
    pub visibility: Visibility,
    pub ty: Type,
    /// The annotation of `ARule`, `AExternal` and `TExternal`.
    pub rule_ty: Option<Type>,
    pub rule: Rule,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Rule {
    Defined { parameters: Vec<Binder>, body: Expr },
    External(Symbol),
}

/// A variable where it is bound, with its type if the format has one there.
#[derive(Clone, Debug, PartialEq)]
pub struct Binder {
    pub index: u32,
    pub ty: Option<Type>,
}

/// Cloning, comparing and dropping an expression take no stack in proportion to its depth.
pub struct Expr {
    pub kind: ExprKind,
    /// If the format has one here.
    pub ty: Option<Type>,
    /// Free for tools to tell nodes apart. No format reads or writes it.
    pub label: Option<Label>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label(pub u32);

#[derive(Clone, Debug, PartialEq)]
pub enum ExprKind {
    Var(u32),
    Lit(Literal),
    Comb { kind: CombKind, name: QName, name_ty: Option<Type>, args: Vec<Expr> },
    Let { bindings: Vec<(Binder, Expr)>, body: Box<Expr> },
    Free { variables: Vec<Binder>, body: Box<Expr> },
    Or(Box<Expr>, Box<Expr>),
    Case { kind: CaseKind, scrutinee: Box<Expr>, branches: Vec<Branch> },
    Typed(Box<Expr>, Type),
}

/// A partial call counts its missing arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CombKind {
    FuncCall,
    ConsCall,
    FuncPartCall(usize),
    ConsPartCall(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CaseKind {
    Rigid,
    Flex,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Branch {
    pub pattern: Pattern,
    pub pattern_ty: Option<Type>,
    pub body: Expr,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Pattern {
    Cons { name: QName, name_ty: Option<Type>, fields: Vec<Binder> },
    Lit(Literal),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Literal {
    Int(BigInt),
    Float(Float),
    /// A code point; unlike a Rust `char` it may be a surrogate.
    Char(u32),
}

impl QName {
    pub fn new(module: &str, name: &str) -> QName {
        QName { module: module.into(), name: name.into() }
    }

    pub fn prelude(name: &str) -> QName {
        QName::new("Prelude", name)
    }

    pub fn is_prelude(&self, name: &str) -> bool {
        self.name == name && self.module == "Prelude"
    }
}

impl fmt::Display for QName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.module, self.name)
    }
}

impl fmt::Debug for QName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl TypeDecl {
    pub fn constructors(&self) -> &[Constructor] {
        match &self.body {
            TypeBody::Data(constructors) => constructors,
            TypeBody::Newtype(constructor) => std::slice::from_ref(constructor),
            TypeBody::Synonym(_) => &[],
        }
    }
}

impl Function {
    pub fn body(&self) -> Option<&Expr> {
        match &self.rule {
            Rule::Defined { body, .. } => Some(body),
            Rule::External(_) => None,
        }
    }

    pub fn body_mut(&mut self) -> Option<&mut Expr> {
        match &mut self.rule {
            Rule::Defined { body, .. } => Some(body),
            Rule::External(_) => None,
        }
    }
}
