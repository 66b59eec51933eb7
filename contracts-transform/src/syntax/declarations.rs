//! The grammar of modules and declarations.

use super::lexer::{TokenKind, small_integer};
use super::parser::{Parsed, Parser};
use super::tree::*;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Level {
    /// At the top, or in a class or instance, where no pattern can be bound.
    Top,
    Local,
}

impl Parser<'_> {
    /// Fills `module` as far as the text is well formed.
    pub(super) fn module(&mut self, module: &mut Module) -> Parsed<()> {
        if self.eat("module") {
            module.name = Some(self.identifier()?);
            module.exports = self.entities()?;
            self.expect("where")?;
        }
        let has_braces = self.at("{");
        module.body_start = self.position + usize::from(has_braces);
        self.block(|parser| {
            if parser.at("import") {
                module.imports.push(parser.import()?);
            } else {
                module.decls.push(parser.decl(Level::Top)?);
            }
            Ok(())
        })?;
        module.closing_brace = has_braces.then(|| self.position - 1);
        self.end("a declaration")
    }

    /// An expression with local declarations, as a REPL reads it.
    pub(super) fn goal(&mut self) -> Parsed<Rhs> {
        let results = vec![(None, self.expr()?)];
        let locals = if self.eat("where") { self.local_decls()? } else { Vec::new() };
        self.end("the end of the expression")?;
        Ok(Rhs { results, locals })
    }

    fn end(&mut self, otherwise: &'static str) -> Parsed<()> {
        self.take(TokenKind::End).map(drop).ok_or(self.expected(otherwise))
    }

    fn import(&mut self) -> Parsed<ImportDecl> {
        let first = self.expect("import")?;
        let qualified = self.eat_name(TokenKind::Identifier, "qualified");
        let module = self.identifier()?;
        let has_alias = self.eat_name(TokenKind::Identifier, "as");
        let alias = if has_alias { Some(self.identifier()?) } else { None };
        let hiding = self.eat_name(TokenKind::Identifier, "hiding");
        let entities = self.entities()?;
        Ok(ImportDecl { extent: self.since(first), module, qualified, alias, hiding, entities })
    }

    fn entities(&mut self) -> Parsed<Option<Vec<Entity>>> {
        if !self.eat("(") {
            return Ok(None);
        }
        let mut entities = Vec::new();
        while !self.eat(")") {
            if self.eat("module") {
                entities.push(Entity::Module(self.identifier()?));
            } else if !self.eat(",") {
                let name = self.variable()?.token;
                if self.at("(") && self.ahead(1) == TokenKind::Fixed("..") {
                    ["(", "..", ")"]
                        .into_iter()
                        .try_for_each(|word| self.expect(word).map(drop))?;
                    entities.push(Entity::WithAllParts(name));
                } else {
                    entities.push(Entity::Name(name));
                    if self.variable_ahead(0).is_none() {
                        entities.extend(self.nested(Self::entities)?.into_iter().flatten());
                    }
                }
            }
        }
        Ok(Some(entities))
    }

    pub(super) fn local_decls(&mut self) -> Parsed<Vec<Decl>> {
        self.decls(Level::Local)
    }

    fn decls(&mut self, level: Level) -> Parsed<Vec<Decl>> {
        let mut decls = Vec::new();
        self.block(|parser| parser.decl(level).map(|decl| decls.push(decl)))?;
        Ok(decls)
    }

    fn decl(&mut self, level: Level) -> Parsed<Decl> {
        let first = self.position;
        self.eat("external");
        let kind = if self.eat("data") || self.eat("newtype") {
            DeclKind::Data(self.data()?)
        } else if self.eat("type") {
            let head = self.applied_type()?;
            self.expect("=")?;
            DeclKind::Synonym { head, body: self.ty()? }
        } else if self.eat("class") {
            let head = self.qualified_type()?;
            let dependencies =
                if self.eat("|") { self.separated(",", Self::dependency)? } else { Vec::new() };
            DeclKind::Class { head, dependencies, members: self.members()? }
        } else if self.eat("instance") {
            DeclKind::Instance { head: self.qualified_type()?, members: self.members()? }
        } else if self.eat("default") {
            self.ty()?;
            DeclKind::Defaults
        } else if let TokenKind::Fixed("infix" | "infixl" | "infixr") = self.peek() {
            self.fixity()?
        } else if self.at_name_list() {
            self.name_list()?
        } else {
            self.equation(level)?
        };
        Ok(Decl { extent: self.since(first), kind })
    }

    fn dependency(&mut self) -> Parsed<Dependency> {
        let from = std::iter::from_fn(|| self.take(TokenKind::Identifier)).collect();
        self.expect("->")?;
        Ok(Dependency {
            from,
            to: std::iter::from_fn(|| self.take(TokenKind::Identifier)).collect(),
        })
    }

    fn members(&mut self) -> Parsed<Vec<Decl>> {
        if self.eat("where") { self.decls(Level::Top) } else { Ok(Vec::new()) }
    }

    fn fixity(&mut self) -> Parsed<DeclKind> {
        let to_the_right = self.at("infixr");
        self.bump();
        let unreadable = self.expected("a precedence");
        let precedence = match self.take(TokenKind::Integer) {
            Some(number) => small_integer(self.text(number)).ok_or(unreadable)?,
            None => Fixity::DEFAULT.precedence,
        };
        let operators =
            self.separated(",", |parser| parser.operator()?.ok_or(parser.expected("an operator")))?;
        Ok(DeclKind::Fixity(Fixity { precedence, to_the_right }, operators))
    }

    fn at_name_list(&self) -> bool {
        self.variable_ahead(0).is_some_and(|length| {
            matches!(self.ahead(length), TokenKind::Fixed("," | "::" | "external" | "free"))
        })
    }

    fn name_list(&mut self) -> Parsed<DeclKind> {
        let names = self.separated(",", Self::variable)?;
        if self.eat("external") {
            return Ok(DeclKind::External(names));
        }
        if self.eat("free") {
            return Ok(DeclKind::Free(names));
        }
        self.expect("::")?;
        Ok(DeclKind::Signature(Signature { names, ty: self.qualified_type()? }))
    }

    fn equation(&mut self, level: Level) -> Parsed<DeclKind> {
        let not_a_head = self.expected("a declaration");
        let lhs = self.chain()?;
        let rhs = self.rhs("=")?;
        if self.defined_name(&lhs, level).is_none() {
            return if level == Level::Local {
                Ok(DeclKind::Pattern(lhs, rhs))
            } else {
                Err(not_a_head)
            };
        }
        let (name, parameters) = self.split_head(lhs, level).ok_or(not_a_head)?;
        Ok(DeclKind::Rule(Rule { name, parameters, rhs }))
    }

    /// The function that a left-hand side defines, unless it is a pattern.
    fn defined_name(&self, lhs: &Expr, level: Level) -> Option<Name> {
        let can_define = |name: &Name| {
            let text = self.text(name.token);
            let is_constructor = self.misleading.is_constructor(text);
            !self.is_qualified(name.token)
                && text != ":"
                && (level == Level::Top || !is_constructor)
        };
        match &lhs.kind {
            ExprKind::Name(name) => Some(*name).filter(can_define),
            ExprKind::Chain(_, operators) => operators.iter().copied().find(can_define),
            ExprKind::Apply(head, _) => self.defined_name(head.without_parens(), level),
            _ => None,
        }
    }

    fn split_head(&self, lhs: Expr, level: Level) -> Option<(Name, Vec<Expr>)> {
        let mut later_parameters = Vec::new();
        let mut head = lhs;
        let name = self.defined_name(&head, level)?;
        loop {
            head = match head.kind {
                ExprKind::Paren(inner) => *inner,
                ExprKind::Apply(inner, arguments) => {
                    later_parameters.splice(..0, arguments);
                    *inner
                }
                ExprKind::Chain(mut operands, mut operators) => {
                    let index = operators.iter().position(|other| other.token == name.token)?;
                    let right =
                        Expr::chain(operands.split_off(index + 1), operators.split_off(index + 1))?;
                    operators.pop();
                    later_parameters.splice(..0, [Expr::chain(operands, operators)?, right]);
                    return Some((name, later_parameters));
                }
                _ => return Some((name, later_parameters)),
            };
        }
    }

    pub(super) fn rhs(&mut self, equals: &'static str) -> Parsed<Rhs> {
        let mut results = Vec::with_capacity(1);
        while results.is_empty() || self.at("|") {
            let guard = if self.eat("|") { Some(self.chain()?) } else { None };
            self.expect(equals)?;
            let is_last = guard.is_none();
            results.push((guard, self.expr()?));
            if is_last {
                break;
            }
        }
        let locals = if self.eat("where") { self.local_decls()? } else { Vec::new() };
        Ok(Rhs { results, locals })
    }
}
