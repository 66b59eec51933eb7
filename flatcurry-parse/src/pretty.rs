//! The pretty printer: `Display` for modules, declarations, expressions and types, as Curry-like
//! text for people to read. Annotations and labels are left out.

mod expression;
mod types;

use std::fmt::{self, Display, Formatter};

use crate::ast::{
    Constructor, Expr, Fixity, Function, Kind, Module, QName, Rule, Symbol, Type, TypeBody,
    TypeDecl, Visibility,
};

impl Display for Module {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "module {} where", self.name)?;
        if !self.imports.is_empty() {
            writeln!(f)?;
        }
        for import in &self.imports {
            writeln!(f, "import {import}")?;
        }
        for operator in &self.operators {
            let keyword = match operator.fixity {
                Fixity::None => "infix",
                Fixity::Left => "infixl",
                Fixity::Right => "infixr",
            };
            writeln!(f, "\n{keyword} {} {}", operator.precedence, operator.name.name)?;
        }
        self.types.iter().try_for_each(|decl| writeln!(f, "\n{decl}"))?;
        self.functions.iter().try_for_each(|function| writeln!(f, "\n{function}"))
    }
}

impl Display for TypeDecl {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Printer::new(f, Some(self.name.module)).type_decl(self)
    }
}

impl Display for Function {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Printer::new(f, Some(self.name.module)).function(self)
    }
}

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Printer::new(f, None).expr(self, Position::Free)
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Printer::new(f, None).ty(self, Position::Free)
    }
}

impl Type {
    /// As `module` would write it: its own types have no qualifier.
    #[doc(hidden)]
    pub fn seen_from(&self, module: Symbol) -> String {
        struct Seen<'a>(&'a Type, Symbol);
        impl Display for Seen<'_> {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                Printer::new(f, Some(self.1)).ty(self.0, Position::Free)
            }
        }
        Seen(self, module).to_string()
    }
}

impl Display for Kind {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Kind::Star => f.write_str("*"),
            Kind::Arrow(from, to) if **from == Kind::Star => write!(f, "* -> {to}"),
            Kind::Arrow(from, to) => write!(f, "({from}) -> {to}"),
        }
    }
}

/// Where an expression or a type stands, from the loosest position to the tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Position {
    Free,
    Operand,
    Argument,
}

struct Printer<'p, 'f> {
    out: &'p mut Formatter<'f>,
    /// The module whose names, like the Prelude's, need no qualifier.
    home: Option<Symbol>,
    depth: usize,
}

impl<'p, 'f> Printer<'p, 'f> {
    fn new(out: &'p mut Formatter<'f>, home: Option<Symbol>) -> Self {
        Printer { out, home, depth: 0 }
    }

    fn type_decl(&mut self, decl: &TypeDecl) -> fmt::Result {
        self.visibility(decl.visibility)?;
        self.text(match decl.body {
            TypeBody::Data(_) => "data ",
            TypeBody::Newtype(_) => "newtype ",
            TypeBody::Synonym(_) => "type ",
        })?;
        self.prefix_name(decl.name)?;
        self.type_parameters(&decl.parameters)?;
        if let TypeBody::Synonym(ty) = &decl.body {
            self.text(" = ")?;
            return self.ty(ty, Position::Free);
        }
        decl.constructors().iter().enumerate().try_for_each(|(position, constructor)| {
            self.text(if position == 0 { " = " } else { " | " })?;
            self.constructor(constructor)
        })
    }

    fn constructor(&mut self, constructor: &Constructor) -> fmt::Result {
        self.visibility(constructor.visibility)?;
        self.prefix_name(constructor.name)?;
        self.type_arguments(&constructor.fields)
    }

    fn function(&mut self, function: &Function) -> fmt::Result {
        self.visibility(function.visibility)?;
        self.prefix_name(function.name)?;
        self.text(" :: ")?;
        self.ty(function.ty.strip_forall(), Position::Free)?;
        self.newline()?;
        self.prefix_name(function.name)?;
        match &function.rule {
            Rule::External(name) => write!(self.out, " external {:?}", name.as_str()),
            Rule::Defined { parameters, body } => {
                self.binders(parameters)?;
                self.text(" =")?;
                self.right_hand_side(body)
            }
        }
    }

    fn visibility(&mut self, visibility: Visibility) -> fmt::Result {
        self.text(if visibility == Visibility::Private { "private " } else { "" })
    }

    fn name(&mut self, name: QName) -> fmt::Result {
        if name.module == "Prelude" || Some(name.module) == self.home {
            self.text(&name.name)
        } else {
            write!(self.out, "{name}")
        }
    }

    fn prefix_name(&mut self, name: QName) -> fmt::Result {
        self.parenthesised(is_operator(name), |p| p.name(name))
    }

    fn parenthesised(
        &mut self,
        needed: bool,
        inner: impl FnOnce(&mut Self) -> fmt::Result,
    ) -> fmt::Result {
        self.text(if needed { "(" } else { "" })?;
        inner(self)?;
        self.text(if needed { ")" } else { "" })
    }

    fn commas<T>(
        &mut self,
        [open, close]: [&str; 2],
        elements: impl IntoIterator<Item = T>,
        mut element: impl FnMut(&mut Self, T) -> fmt::Result,
    ) -> fmt::Result {
        self.text(open)?;
        for (position, next) in elements.into_iter().enumerate() {
            self.text(if position > 0 { ", " } else { "" })?;
            element(self, next)?;
        }
        self.text(close)
    }

    fn indented(&mut self, inner: impl FnOnce(&mut Self) -> fmt::Result) -> fmt::Result {
        self.depth += 1;
        let result = inner(self);
        self.depth -= 1;
        result
    }

    fn newline(&mut self) -> fmt::Result {
        // Without a cap, the text of a long string pattern would be quadratic in its length.
        const MAX_DEPTH: usize = 60;
        write!(self.out, "\n{:width$}", "", width = 2 * self.depth.min(MAX_DEPTH))
    }

    fn text(&mut self, text: &str) -> fmt::Result {
        self.out.write_str(text)
    }
}

fn is_operator(name: QName) -> bool {
    name.name.chars().all(|c| "~!@#$%^&*+-=<>?./|\\:".contains(c))
}

/// Whether this is the tuple type or constructor, with all its `count` components.
fn is_tuple(name: QName, count: usize) -> bool {
    crate::mangling::tuple_size(name) == Some(count)
}
