//! `flatcurry-parse`

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::sync::Arc;

use flatcurry_parse::{
    BigInt, Binder, Branch, CaseKind, CombKind, Constructor, Expr, ExprKind, Fixity, Float, Format,
    Function, Kind, Label, Literal, Module, Operator, Pattern, QName, ReadError, Rule, Symbol,
    Type, TypeBody, TypeDecl, TypeError, TypeParameter, Visibility, WriteError, read, typecheck,
    write,
};

all_fields! {
    Module {
        name: Symbol, imports: Vec<Symbol>, types: Vec<TypeDecl>, functions: Vec<Function>,
        operators: Vec<Operator>,
    }
    QName { module: Symbol, name: Symbol }
    TypeDecl { name: QName, visibility: Visibility, parameters: Vec<TypeParameter>, body: TypeBody }
    Constructor { name: QName, visibility: Visibility, fields: Vec<Type> }
    TypeParameter { index: u32, kind: Kind }
    Operator { name: QName, fixity: Fixity, precedence: BigInt }
    Function {
        name: QName, arity: usize, visibility: Visibility, ty: Type, rule_ty: Option<Type>, rule: Rule,
    }
    Binder { index: u32, ty: Option<Type> }
    Expr { kind: ExprKind, ty: Option<Type>, label: Option<Label> }
    Branch { pattern: Pattern, pattern_ty: Option<Type>, body: Expr }
}

fields! {
    TypeError { declaration: QName, message: String }
    ReadError { offset: usize, expected: &'static str }
    WriteError { function: QName }
}

all_variants! {
    Visibility { Public, Private }
    TypeBody { Data(Vec<Constructor>), Newtype(Constructor), Synonym(Type) }
    Kind { Star, Arrow(Arc<Kind>, Arc<Kind>) }
    Type {
        Var(u32), Func(Arc<Type>, Arc<Type>), Cons(QName, Arc<[Type]>),
        Forall(Arc<[TypeParameter]>, Arc<Type>),
    }
    Fixity { None, Left, Right }
    Rule { Defined { parameters: Vec<Binder>, body: Expr }, External(Symbol) }
    ExprKind {
        Var(u32),
        Lit(Literal),
        Comb { kind: CombKind, name: QName, name_ty: Option<Type>, args: Vec<Expr> },
        Let { bindings: Vec<(Binder, Expr)>, body: Box<Expr> },
        Free { variables: Vec<Binder>, body: Box<Expr> },
        Or(Box<Expr>, Box<Expr>),
        Case { kind: CaseKind, scrutinee: Box<Expr>, branches: Vec<Branch> },
        Typed(Box<Expr>, Type),
    }
    CombKind { FuncCall, ConsCall, FuncPartCall(usize), ConsPartCall(usize) }
    CaseKind { Rigid, Flex }
    Pattern { Cons { name: QName, name_ty: Option<Type>, fields: Vec<Binder> }, Lit(Literal) }
    Literal { Int(BigInt), Float(Float), Char(u32) }
}

variants! {
    Format { Plain, TypedLocals, Interface, Typed, Annotated }
}

functions! {
    read => fn(&[u8]) -> Result<(Module, Format), ReadError>;
    write => fn(&Module, Format) -> Result<String, WriteError>;
    typecheck => fn(&Module, &[&Module]) -> Result<(), Vec<TypeError>>;
    Label => fn(u32) -> Label;
    Symbol::as_str => fn(&Symbol) -> &'static str;
    QName::new => fn(&str, &str) -> QName;
    QName::prelude => fn(&str) -> QName;
    QName::is_prelude => fn(&QName, &str) -> bool;
    TypeDecl::constructors => fn(&TypeDecl) -> &[Constructor];
    Function::body => fn(&Function) -> Option<&Expr>;
    Function::body_mut => fn(&mut Function) -> Option<&mut Expr>;
    Float::new => fn(f64) -> Float;
    Float::value => fn(Float) -> f64;
    Expr::new => fn(ExprKind, Option<Type>) -> Expr;
    Expr::take => fn(&mut Expr) -> Expr;
    Expr::children => fn(&Expr) -> Vec<&Expr>;
    Expr::children_mut => fn(&mut Expr) -> Vec<&mut Expr>;
    |expr| expr.descendants().collect() => fn(&Expr) -> Vec<&Expr>;
    |expr, edit| expr.rewrite(edit) => fn(&mut Expr, &mut dyn FnMut(&mut Expr));
    Type::func => fn(Type, Type) -> Type;
    Type::arrows => fn(std::iter::Once<Type>, Type) -> Type;
    Type::cons => fn(QName, std::iter::Once<Type>) -> Type;
    Type::prelude => fn(&str) -> Type;
    Type::list => fn(Type) -> Type;
    Type::strip_forall => fn(&Type) -> &Type;
    Type::as_func => fn(&Type) -> Option<(&Type, &Type)>;
    Type::split_arrows => fn(&Type, usize) -> (Vec<&Type>, &Type);
    Type::substitute => fn(&Type, &dyn Fn(u32) -> Option<Type>) -> Type;
    Type::free_variables => fn(&Type) -> Vec<u32>;
}

implements! {
    Module, TypeDecl, TypeBody, Constructor, Operator, Function, Rule, Binder, Expr, ExprKind, Branch,
    Pattern => [Clone + Debug + PartialEq + Send + Sync];
    TypeParameter, Kind, Type, Literal => [Clone + Debug + Eq + Hash];
    Visibility, Fixity, CombKind, CaseKind => [Copy + Debug + Eq];
    Float, Format => [Copy + Debug + Eq + Hash];
    Symbol, QName, Label => [Copy + Debug + Ord + Hash];
    Module, TypeDecl, Function, Expr, Type, Kind, Literal, QName, Float => [Display];
    ReadError, WriteError, TypeError => [Clone + Eq + Error + Send + Sync];
    Symbol => [From<&'static str>];
    BigInt => [From<i64>];
}
