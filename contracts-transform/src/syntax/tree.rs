//! The syntax tree. It holds no text, only tokens, and operator chains stay flat.

use flatcurry_parse::with_stack;

use super::lexer::TokenId;
use super::unit::Unit;

#[derive(Default)]
pub(crate) struct Module {
    pub(crate) name: Option<TokenId>,
    pub(crate) exports: Option<Vec<Entity>>,
    pub(crate) imports: Vec<ImportDecl>,
    pub(crate) decls: Vec<Decl>,
    /// The first token of the imports and declarations, or the one after them if there are none.
    pub(crate) body_start: TokenId,
    pub(crate) closing_brace: Option<TokenId>,
}

/// The tokens from `first` to `last`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Extent {
    pub(crate) first: TokenId,
    pub(crate) last: TokenId,
}

pub(crate) struct ImportDecl {
    pub(crate) extent: Extent,
    pub(crate) module: TokenId,
    pub(crate) qualified: bool,
    pub(crate) alias: Option<TokenId>,
    pub(crate) hiding: bool,
    pub(crate) entities: Option<Vec<Entity>>,
}

/// An item of an import or export list. The parts that `T(A, B)` names are items of their own.
pub(crate) enum Entity {
    Name(TokenId),
    /// `T(..)`
    WithAllParts(TokenId),
    Module(TokenId),
}

pub(crate) struct Decl {
    pub(crate) extent: Extent,
    pub(crate) kind: DeclKind,
}

pub(crate) enum DeclKind {
    Rule(Rule),
    /// A local declaration such as `(a, b) = e`.
    Pattern(Expr, Rhs),
    Signature(Signature),
    External(Vec<Name>),
    Free(Vec<Name>),
    Fixity(Fixity, Vec<Name>),
    Data(Data),
    Synonym {
        head: Type,
        body: Type,
    },
    Class {
        head: QualifiedType,
        dependencies: Vec<Dependency>,
        members: Vec<Decl>,
    },
    Instance {
        head: QualifiedType,
        members: Vec<Decl>,
    },
    Defaults,
}

/// A name in any of its spellings: `f`, `` `f` ``, `+`, `(+)`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Name {
    pub(crate) token: TokenId,
    /// With its parentheses or backquotes.
    pub(crate) extent: Extent,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Fixity {
    pub(crate) precedence: u8,
    pub(crate) to_the_right: bool,
}

/// A functional dependency `a b -> c`. Either side may be empty.
pub(crate) struct Dependency {
    pub(crate) from: Vec<TokenId>,
    pub(crate) to: Vec<TokenId>,
}

pub(crate) struct Signature {
    pub(crate) names: Vec<Name>,
    pub(crate) ty: QualifiedType,
}

pub(crate) struct Data {
    pub(crate) head: Type,
    pub(crate) constructors: Vec<Constructor>,
    pub(crate) deriving: Vec<TokenId>,
}

pub(crate) struct Constructor {
    pub(crate) name: TokenId,
    /// Each with its label in a record.
    pub(crate) fields: Vec<(Option<TokenId>, Type)>,
}

pub(crate) struct Rule {
    pub(crate) name: Name,
    pub(crate) parameters: Vec<Expr>,
    pub(crate) rhs: Rhs,
}

pub(crate) struct Rhs {
    /// Each result with its guard.
    pub(crate) results: Vec<(Option<Expr>, Expr)>,
    pub(crate) locals: Vec<Decl>,
}

/// An expression or a pattern. With functional patterns, the two have nearly one grammar.
pub(crate) struct Expr {
    pub(crate) extent: Extent,
    pub(crate) kind: ExprKind,
}

pub(crate) enum ExprKind {
    Name(Name),
    Literal,
    Wildcard,
    /// `(,)`, with the number of its components.
    TupleConstructor(usize),
    Apply(Box<Expr>, Vec<Expr>),
    /// One more operand than operators.
    Chain(Vec<Expr>, Vec<Name>),
    Negate(Box<Expr>),
    Paren(Box<Expr>),
    Tuple(Vec<Expr>),
    List(Vec<Expr>),
    Range(Vec<Expr>),
    Comprehension(Box<Expr>, Vec<Statement>),
    Section {
        operator: Name,
        operand: Box<Expr>,
        operand_is_left: bool,
    },
    Lambda(Vec<Expr>, Box<Expr>),
    Let(Vec<Decl>, Box<Expr>),
    If(Box<[Expr; 3]>),
    Case {
        flexible: bool,
        scrutinee: Box<Expr>,
        arms: Vec<(Expr, Rhs)>,
    },
    Do(Vec<Statement>),
    Typed(Box<Expr>, Box<QualifiedType>),
    Record(Box<Expr>, Vec<(TokenId, Expr)>),
    As(TokenId, Box<Expr>),
    Lazy(Box<Expr>),
}

pub(crate) enum Statement {
    Expr(Expr),
    Bind(Expr, Expr),
    Let(Vec<Decl>),
}

#[derive(Clone)]
pub(crate) struct QualifiedType {
    pub(crate) extent: Extent,
    /// Each constraint is a class applied to types.
    pub(crate) context: Vec<Type>,
    pub(crate) body: Type,
}

#[derive(Clone)]
pub(crate) struct Type {
    pub(crate) extent: Extent,
    pub(crate) head: TypeHead,
    pub(crate) arguments: Vec<Type>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum TypeHead {
    Name(TokenId),
    Anonymous,
    Arrow,
    List,
    Tuple(usize),
}

impl Extent {
    pub(crate) fn of(token: TokenId) -> Extent {
        Extent { first: token, last: token }
    }

    pub(crate) fn to(self, other: Extent) -> Extent {
        Extent { first: self.first, last: other.last }
    }

    pub(crate) fn tokens(self) -> std::ops::RangeInclusive<TokenId> {
        self.first..=self.last
    }
}

impl Decl {
    /// The declarations inside a class or an instance.
    pub(crate) fn members(&self) -> &[Decl] {
        match &self.kind {
            DeclKind::Class { members, .. } | DeclKind::Instance { members, .. } => members,
            _ => &[],
        }
    }
}

impl Fixity {
    pub(crate) const DEFAULT: Fixity = Fixity { precedence: 9, to_the_right: false };

    /// Whether `a op b next c` is `(a op b) next c`, if this is the fixity of `op`.
    pub(crate) fn binds_before(self, next: Fixity) -> bool {
        self.precedence > next.precedence
            || self.precedence == next.precedence && !next.to_the_right
    }
}

impl Type {
    pub(crate) fn name(&self) -> Option<TokenId> {
        match self.head {
            TypeHead::Name(token) => Some(token),
            _ => None,
        }
    }

    /// The number of arguments in front of a result type `DET t`.
    pub(crate) fn det_arity(&self, unit: &Unit) -> Option<usize> {
        let results = std::iter::successors(Some(self), |ty| Some(ty.as_function()?.1));
        let (arity, result) = results.enumerate().last()?;
        (result.arguments.len() == 1 && unit.name(result.name()?) == "DET").then_some(arity)
    }

    /// The parameter and the result of `a -> b`.
    pub(crate) fn as_function(&self) -> Option<(&Type, &Type)> {
        match (self.head, self.arguments.as_slice()) {
            (TypeHead::Arrow, [parameter, result]) => Some((parameter, result)),
            _ => None,
        }
    }
}

/// What [`Node::walk`] meets. Patterns are not entered.
#[derive(Clone, Copy)]
pub(crate) enum Node<'a> {
    Expr(&'a Expr),
    /// The declarations of one `let` or `where`, or of a class or instance.
    Group(&'a [Decl]),
    Rhs(&'a Rhs),
}

impl<'a> Node<'a> {
    /// Visits this node and all within it, parents first.
    pub(crate) fn walk(self, visit: &mut impl FnMut(Node<'a>)) {
        visit(self);
        with_stack(|| self.each_child(&mut |child| child.walk(visit)));
    }

    pub(crate) fn each_child(self, visit: &mut dyn FnMut(Node<'a>)) {
        match self {
            Node::Expr(expr) => expr.each_child(visit),
            Node::Group(decls) => decls.iter().for_each(|decl| match &decl.kind {
                DeclKind::Rule(Rule { rhs, .. }) | DeclKind::Pattern(_, rhs) => {
                    visit(Node::Rhs(rhs))
                }
                DeclKind::Class { members, .. } | DeclKind::Instance { members, .. } => {
                    visit(Node::Group(members))
                }
                _ => {}
            }),
            Node::Rhs(rhs) => {
                for (guard, result) in &rhs.results {
                    guard.iter().chain([result]).for_each(|expr| visit(Node::Expr(expr)));
                }
                visit(Node::Group(&rhs.locals));
            }
        }
    }
}

impl Expr {
    pub(crate) fn without_parens(&self) -> &Expr {
        let mut expr = self;
        while let ExprKind::Paren(inner) = &expr.kind {
            expr = inner;
        }
        expr
    }

    fn each_child<'a>(&'a self, visit: &mut dyn FnMut(Node<'a>)) {
        use ExprKind::*;
        let statement = |statement: &'a Statement| match statement {
            Statement::Expr(expr) | Statement::Bind(_, expr) => Node::Expr(expr),
            Statement::Let(decls) => Node::Group(decls),
        };
        match &self.kind {
            Name(_) | Literal | Wildcard | TupleConstructor(_) => {}
            Negate(e) | Paren(e) | Lambda(_, e) | Typed(e, _) | As(_, e) | Lazy(e) => {
                visit(Node::Expr(e))
            }
            Section { operand, .. } => visit(Node::Expr(operand)),
            Chain(parts, _) | Tuple(parts) | List(parts) | Range(parts) => {
                parts.iter().map(Node::Expr).for_each(visit)
            }
            If(parts) => parts.iter().map(Node::Expr).for_each(visit),
            Apply(head, arguments) => {
                [&**head].into_iter().chain(arguments).map(Node::Expr).for_each(visit)
            }
            Record(base, fields) => {
                visit(Node::Expr(base));
                fields.iter().for_each(|(_, value)| visit(Node::Expr(value)));
            }
            Comprehension(element, statements) => {
                visit(Node::Expr(element));
                statements.iter().map(statement).for_each(visit);
            }
            Do(statements) => statements.iter().map(statement).for_each(visit),
            Let(decls, body) => [Node::Group(decls), Node::Expr(body)].into_iter().for_each(visit),
            Case { scrutinee, arms, .. } => {
                visit(Node::Expr(scrutinee));
                arms.iter().for_each(|(_, rhs)| visit(Node::Rhs(rhs)));
            }
        }
    }
}
