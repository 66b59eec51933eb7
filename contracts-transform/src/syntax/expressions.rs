//! The grammar of expressions and patterns.

use super::lexer::{TokenId, TokenKind};
use super::parser::{MAX_NESTING, ParseError, Parsed, Parser};
use super::tree::{Expr, ExprKind, Extent, Name, Statement};

impl Parser<'_> {
    pub(super) fn expr(&mut self) -> Parsed<Expr> {
        let chain = self.chain()?;
        self.annotated(chain)
    }

    fn annotated(&mut self, expr: Expr) -> Parsed<Expr> {
        if !self.eat("::") {
            return Ok(expr);
        }
        let first = expr.extent.first;
        let kind = ExprKind::Typed(expr.into(), self.qualified_type()?.into());
        Ok(self.finish(first, kind))
    }

    /// Operands and operators, up to an operator that ends a section.
    pub(super) fn chain(&mut self) -> Parsed<Expr> {
        self.nested(|parser| {
            let first = parser.operand()?;
            let (mut operands, mut operators) = (Vec::new(), Vec::new());
            while !parser.at_section_end()
                && let Some(operator) = parser.operator()?
            {
                operators.push(operator);
                operands.push(parser.operand()?);
            }
            if operators.is_empty() {
                return Ok(first);
            }
            operands.insert(0, first);
            Expr::chain(operands, operators).ok_or(parser.expected("an expression"))
        })
    }

    fn at_section_end(&self) -> bool {
        self.ahead(if self.at("`") { 3 } else { 1 }) == TokenKind::Fixed(")")
    }

    /// A symbol, or a name in backquotes.
    pub(super) fn operator(&mut self) -> Parsed<Option<Name>> {
        let first = self.position;
        let token = if self.eat("`") {
            let name = self.identifier()?;
            self.expect("`")?;
            Some(name)
        } else {
            self.take(TokenKind::Operator)
        };
        Ok(token.map(|token| Name { token, extent: self.since(first) }))
    }

    /// An identifier, or a symbol in parentheses.
    pub(super) fn variable(&mut self) -> Parsed<Name> {
        let first = self.position;
        let token = if self.eat("(") {
            let symbol = self.take(TokenKind::Operator).ok_or(self.expected("an operator"))?;
            self.expect(")")?;
            symbol
        } else {
            self.identifier()?
        };
        Ok(Name { token, extent: self.since(first) })
    }

    /// The number of tokens of the variable that starts `distance` ahead.
    pub(super) fn variable_ahead(&self, distance: usize) -> Option<usize> {
        match [0, 1, 2].map(|index| self.ahead(distance + index)) {
            [TokenKind::Identifier, ..] => Some(1),
            [TokenKind::Fixed("("), TokenKind::Operator, TokenKind::Fixed(")")] => Some(3),
            _ => None,
        }
    }

    fn operand(&mut self) -> Parsed<Expr> {
        let first = self.position;
        let kind = if self.eat_name(TokenKind::Operator, "-") {
            ExprKind::Negate(self.nested(Self::operand)?.into())
        } else if self.eat("\\") {
            let parameters = self.atoms()?;
            self.expect("->")?;
            ExprKind::Lambda(parameters, self.expr()?.into())
        } else if self.eat("let") {
            let decls = self.local_decls()?;
            self.expect("in")?;
            ExprKind::Let(decls, self.expr()?.into())
        } else if self.eat("if") {
            let condition = self.expr()?;
            self.expect("then")?;
            let consequent = self.expr()?;
            self.expect("else")?;
            ExprKind::If([condition, consequent, self.expr()?].into())
        } else if self.at("case") || self.at("fcase") {
            self.case()?
        } else if self.eat("do") {
            let mut statements = Vec::new();
            self.block(|parser| parser.statement().map(|next| statements.push(next)))?;
            ExprKind::Do(statements)
        } else {
            let head = self.atom()?;
            let arguments = self.atoms()?;
            if arguments.is_empty() {
                return Ok(head);
            }
            ExprKind::Apply(head.into(), arguments)
        };
        Ok(self.finish(first, kind))
    }

    fn case(&mut self) -> Parsed<ExprKind> {
        let flexible = self.at("fcase");
        self.bump();
        let scrutinee = self.expr()?.into();
        self.expect("of")?;
        let mut arms = Vec::new();
        self.block(|parser| {
            arms.push((parser.chain()?, parser.rhs("->")?));
            Ok(())
        })?;
        Ok(ExprKind::Case { flexible, scrutinee, arms })
    }

    fn statement(&mut self) -> Parsed<Statement> {
        let first = self.position;
        if self.eat("let") {
            let decls = self.local_decls()?;
            if !self.eat("in") {
                return Ok(Statement::Let(decls));
            }
            let kind = ExprKind::Let(decls, self.expr()?.into());
            return Ok(Statement::Expr(self.finish(first, kind)));
        }
        let expr = self.expr()?;
        Ok(if self.eat("<-") { Statement::Bind(expr, self.expr()?) } else { Statement::Expr(expr) })
    }

    fn atoms(&mut self) -> Parsed<Vec<Expr>> {
        use TokenKind::*;
        let mut atoms = Vec::new();
        while let Identifier | Integer | Float | Char | String | Fixed("(" | "[" | "_" | "~") =
            self.peek()
        {
            // Each argument is one more level of application, and of the function's type.
            if atoms.len() == MAX_NESTING {
                return Err(ParseError::TooDeep(self.position));
            }
            atoms.push(self.atom()?);
        }
        Ok(atoms)
    }

    fn atom(&mut self) -> Parsed<Expr> {
        let first = self.position;
        let kind = match self.peek() {
            TokenKind::Identifier | TokenKind::Fixed("(") if self.variable_ahead(0).is_some() => {
                let name = self.variable()?;
                match self.eat("@") {
                    true => ExprKind::As(name.token, self.nested(Self::atom)?.into()),
                    false => ExprKind::Name(name),
                }
            }
            TokenKind::Integer | TokenKind::Float | TokenKind::Char | TokenKind::String => {
                self.bump();
                ExprKind::Literal
            }
            _ if self.eat("_") => ExprKind::Wildcard,
            _ if self.eat("~") => ExprKind::Lazy(self.nested(Self::atom)?.into()),
            _ if self.eat("(") => self.closed_by(")", Self::parenthesized)?,
            _ if self.eat("[") => self.closed_by("]", Self::bracketed)?,
            _ => return Err(self.expected("an expression")),
        };
        let atom = self.finish(first, kind);
        self.with_fields(atom)
    }

    fn with_fields(&mut self, base: Expr) -> Parsed<Expr> {
        if !self.at("{") {
            return Ok(base);
        }
        let fields = self.braces(|parser| match parser.at("}") {
            true => Ok(Vec::new()),
            false => parser.separated(",", |parser| {
                let label = parser.variable()?.token;
                parser.expect("=")?;
                Ok((label, parser.expr()?))
            }),
        })?;
        let record = self.finish(base.extent.first, ExprKind::Record(base.into(), fields));
        self.nested(|parser| parser.with_fields(record))
    }

    fn closed_by(
        &mut self,
        bracket: &'static str,
        inside: fn(&mut Self) -> Parsed<ExprKind>,
    ) -> Parsed<ExprKind> {
        let kind = inside(self)?;
        self.expect(bracket)?;
        Ok(kind)
    }

    fn parenthesized(&mut self) -> Parsed<ExprKind> {
        if self.at(")") || self.at(",") {
            return Ok(match self.tuple_commas()? {
                0 => ExprKind::Tuple(Vec::new()),
                components => ExprKind::TupleConstructor(components),
            });
        }
        if self.text(self.position) != "-"
            && let Some(operator) = self.operator()?
        {
            let operand = self.chain()?.into();
            return Ok(ExprKind::Section { operator, operand, operand_is_left: false });
        }
        let first = self.chain()?;
        if let Some(operator) = self.operator()? {
            return Ok(ExprKind::Section {
                operator,
                operand: first.into(),
                operand_is_left: true,
            });
        }
        let first = self.annotated(first)?;
        if !self.eat(",") {
            return Ok(ExprKind::Paren(first.into()));
        }
        let mut components = self.separated(",", Self::expr)?;
        components.insert(0, first);
        Ok(ExprKind::Tuple(components))
    }

    fn bracketed(&mut self) -> Parsed<ExprKind> {
        if self.at("]") {
            return Ok(ExprKind::List(Vec::new()));
        }
        let mut elements = self.separated(",", Self::expr)?;
        if self.eat("..") {
            if !self.at("]") {
                elements.push(self.expr()?);
            }
            return Ok(ExprKind::Range(elements));
        }
        if !self.at("|") {
            return Ok(ExprKind::List(elements));
        }
        let bar = self.bump();
        let [element] = <[Expr; 1]>::try_from(elements).or(Err(ParseError::Expected("]", bar)))?;
        Ok(ExprKind::Comprehension(element.into(), self.separated(",", Self::statement)?))
    }

    fn finish(&self, first: TokenId, kind: ExprKind) -> Expr {
        Expr { extent: self.since(first), kind }
    }
}

impl Expr {
    /// The operand itself if there is only one.
    pub(super) fn chain(mut operands: Vec<Expr>, operators: Vec<Name>) -> Option<Expr> {
        if operators.is_empty() {
            return operands.pop();
        }
        let extent: Extent = operands.first()?.extent.to(operands.last()?.extent);
        Some(Expr { extent, kind: ExprKind::Chain(operands, operators) })
    }
}
