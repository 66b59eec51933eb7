//! FlatCurry with numbers in the place of names.

use flatcurry_parse::{BigInt, QName, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};

/// A position in [`Program::functions`].
pub(crate) type FunctionId = u32;
/// A position in [`Program::constructors`].
pub(crate) type ConstructorId = u32;
/// A variable's position in the environment of a call. The parameters come first.
pub(crate) type Slot = u32;

/// All that some roots can reach.
pub struct Program {
    pub(crate) functions: Vec<Function>,
    pub(crate) function_ids: FxHashMap<QName, FunctionId>,
    /// Names and arities.
    pub(crate) constructors: Vec<(QName, u32)>,
    pub(crate) constructor_ids: FxHashMap<QName, ConstructorId>,
    /// The constructors of newtypes.
    pub(crate) erased: FxHashSet<QName>,
}

pub(crate) struct Function {
    pub(crate) arity: u32,
    pub(crate) slots: u32,
    pub(crate) body: Code,
    /// It stands for an argument with a `let` or `free` in it. Until PAKCS evaluates that, the
    /// variables are unbound ones of the term.
    pub(crate) declares_variables: bool,
}

impl Function {
    pub(crate) fn new(arity: u32, slots: u32, body: Code) -> Function {
        Function { arity, slots, body, declares_variables: false }
    }
}

/// An expression whose head normal form is needed now.
pub(crate) enum Code {
    Graph(Graph),
    Call(FunctionId, Vec<Graph>),
    Apply(Box<Code>, Graph),
    Let(Vec<(Slot, Graph)>, Box<Code>),
    Or(Box<Code>, Box<Code>),
    Case(Box<Case>),
    /// Reads its arguments from the environment.
    Primitive(Primitive),
    /// Brings a variable to normal form first; `ground` waits for its free variables.
    Normalize {
        slot: Slot,
        ground: bool,
        then: Box<Code>,
    },
    /// Lets another thread evaluate the variable, should this one have to wait.
    Spark(Slot, Box<Code>),
    Violation(Symbol),
    Watch(u32, Box<Code>),
    Optional(Box<Code>),
}

/// An expression that is put into the heap unevaluated.
pub(crate) enum Graph {
    Var(Slot),
    Constant(Constant),
    Free,
    Cons(ConstructorId, Vec<Graph>),
    /// With too few arguments, a partial application.
    Call(FunctionId, Vec<Graph>),
}

#[derive(Clone)]
pub(crate) enum Constant {
    Int(i64),
    /// Too large for `Int`.
    Big(BigInt),
    Float(f64),
    Char(u32),
}

pub(crate) struct Case {
    pub(crate) is_flexible: bool,
    pub(crate) scrutinee: Code,
    pub(crate) branches: Vec<(Pattern, Code)>,
}

pub(crate) enum Pattern {
    /// The fields go into consecutive slots, from this one on.
    Cons(ConstructorId, Slot),
    Constant(Constant),
}

#[derive(Clone, Copy)]
pub(crate) enum Primitive {
    Failed,
    Error,
    Unsupported,
    /// `f $! x`
    StrictApply,
    EnsureNotFree,
    /// `&`
    Both,
    /// `=:=`
    Unify,
    /// `=:<=`
    Match,
    /// The lazy list of the values of `f x`, in which the choices of `x` stay outside.
    Encapsulate,
    /// The same for one expression, as PAKCS has it: it waits until that has no free variables.
    EncapsulateGround,
    /// Of the number of a search, its argument, and how many values to pass over.
    NextValue,
    Unary(Unary),
    /// The `prim_` operations of the real Prelude take their operands in reverse.
    Binary {
        operator: Binary,
        is_reversed: bool,
    },
}

#[derive(Clone, Copy)]
pub(crate) enum Unary {
    Ord,
    Chr,
    IntToFloat,
    Negate,
    Sqrt,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Binary {
    Equal,
    AtMost,
    Plus,
    Minus,
    Times,
    Div,
    Mod,
    Quot,
    Rem,
    Divide,
}

/// Two wrappers for an expression of type `Bool`, which only this machine knows.
pub mod probe {
    use flatcurry_parse::{CombKind, Expr, ExprKind, Literal, QName};

    pub(crate) const MODULE: &str = "Reference.Probe";
    pub(crate) const WATCH: &str = "watch";
    const OPTIONAL: &str = "optional";

    /// `test`, with an [`Alarm`](crate::Alarm) of this number whenever it does harm.
    pub fn watch(number: u32, test: Expr) -> Expr {
        let number = Expr::new(ExprKind::Lit(Literal::Int(number.into())), None);
        Expr::combination(CombKind::FuncCall, QName::new(MODULE, WATCH), vec![number, test])
    }

    /// `test`, but where it can do no [`Harm`](crate::Harm) there are further paths, on which it
    /// is `True` before it has evaluated all that it would.
    pub fn optional(test: Expr) -> Expr {
        Expr::combination(CombKind::FuncCall, QName::new(MODULE, OPTIONAL), vec![test])
    }
}
