//! An operation's rules as the user wrote them, for explanations. FlatCurry has lost the guards, the
//! names of variables and all syntactic sugar.

use std::sync::Arc;

use flatcurry_parse::{Fixity, Label, QName};

use crate::names::Role;

/// One top-level operation, or all of a module's rules for one method.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outline {
    /// Each is of [`Form::Rule`].
    pub rules: Vec<Expr>,
    pub check: Option<Check>,
    /// It has a default rule or a `DET` type, so its rules run inside generated code.
    pub is_encapsulated: bool,
}

/// What an operation's check is made of.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Check {
    pub arity: usize,
    /// How many of the arguments the contracts take. An invariant may need more of them.
    pub contract_arity: usize,
    /// By their names in the operation's module.
    pub contracts: Vec<(Role, String)>,
    pub invariants: Vec<Invariant>,
    /// The result must be one of the specification's values, which may be several.
    pub spec_has_choices: bool,
}

/// The conjunct that the invariant of a type adds to a check.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Invariant {
    /// `None` for the result.
    pub argument: Option<usize>,
    /// The variable that stands for that value in `test`.
    pub subject: Expr,
    pub test: Expr,
}

/// An expression, a pattern or a declaration. It has no parentheses, and is cheap to clone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expr {
    pub form: Form,
    pub parts: Arc<[Expr]>,
    /// That of a contract's conjunct, or of the call that this name makes if it has a precondition.
    pub label: Option<Label>,
}

/// Each variant's comment gives the parts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Form {
    /// None. `_` has no name. Two variables are the same if their `id`s are.
    Variable { name: Option<String>, id: u64 },
    /// None. A constructor, or an operation of the top level.
    Name { text: String, target: Option<QName> },
    /// None.
    Literal(String),
    /// The function, and its arguments.
    Apply,
    /// The operator, and its two operands.
    Infix(Fixity, u8),
    /// The operator, and its one operand.
    Section { operand_is_left: bool },
    /// The components.
    Tuple,
    /// The elements.
    List,
    /// The variable, and the pattern.
    As,
    /// The condition, and the two branches.
    If,
    /// The scrutinee, and a rule for each alternative.
    Case,
    /// A block, and the body.
    Let,
    /// The patterns, and the body.
    Lambda,
    /// The element, and the statements.
    Comprehension,
    /// The statements.
    Do,
    /// The statement `pattern <- value`.
    Generator,
    /// The declarations of a `let` or a `where`.
    Block,
    /// The variables of `x, y free`.
    Free,
    /// The left side, the block of its `where`, and either its result or its guarded results.
    Rule(Option<Anchor>),
    /// The guard, and the result.
    Guarded(Anchor),
    /// One for each hole.
    Template(Template),
}

/// Any other syntax: `[a .. b]` has holes after `[` and after ` .. `, and ends in `]`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Template {
    /// The text before each hole, and the least precedence that can fill it without parentheses.
    pub holes: Vec<(String, u8)>,
    pub end: String,
    pub precedence: u8,
}

/// Where the left side of a rule, or a guard, stands in the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Anchor {
    /// Its number among those of the outline.
    pub index: usize,
    pub line: u32,
}

impl Expr {
    pub fn new(form: Form, parts: impl IntoIterator<Item = Expr>) -> Expr {
        Expr { form, parts: parts.into_iter().collect(), label: None }
    }

    pub fn variable(name: Option<&str>, id: u64) -> Expr {
        Expr::new(Form::Variable { name: name.map(String::from), id }, [])
    }

    pub fn name(target: QName) -> Expr {
        let text = crate::names::written_name(&target.name).into();
        Expr::new(Form::Name { text, target: Some(target) }, [])
    }

    /// Each part stands in the hole after its text, at the precedence that is given with it.
    pub fn template<'t>(
        parts: impl IntoIterator<Item = (&'t str, u8, Expr)>,
        end: &str,
        precedence: u8,
    ) -> Expr {
        let (holes, parts): (Vec<_>, Vec<_>) =
            parts.into_iter().map(|(text, least, part)| ((text.into(), least), part)).unzip();
        Expr::new(Form::Template(Template { holes, end: end.into(), precedence }), parts)
    }

    /// `f x` applied to `y` is one application, `f x y`.
    pub fn applied_to(self, args: impl IntoIterator<Item = Expr>) -> Expr {
        let mut args = args.into_iter().peekable();
        match self.form {
            _ if args.peek().is_none() => self,
            Form::Apply => Expr::new(Form::Apply, self.parts.iter().cloned().chain(args)),
            _ => Expr::new(Form::Apply, [self].into_iter().chain(args)),
        }
    }

    /// This expression and all within it, in the order of their parts.
    pub fn descendants(&self) -> impl Iterator<Item = &Expr> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.parts.iter().rev());
            Some(next)
        })
    }
}
