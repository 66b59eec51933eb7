//! The grammar of types and of data declarations.

use super::lexer::{TokenId, TokenKind};
use super::parser::{MAX_NESTING, ParseError, Parsed, Parser};
use super::tree::{Constructor, Data, QualifiedType, Type, TypeHead};

impl Parser<'_> {
    pub(super) fn qualified_type(&mut self) -> Parsed<QualifiedType> {
        let first = self.position;
        let mut body = self.ty()?;
        let mut context = Vec::new();
        if self.eat("=>") {
            context = match body.head {
                TypeHead::Tuple(_) => body.arguments,
                _ => vec![body],
            };
            body = self.ty()?;
        }
        Ok(QualifiedType { extent: self.since(first), context, body })
    }

    pub(super) fn ty(&mut self) -> Parsed<Type> {
        self.nested(|parser| {
            let first = parser.position;
            let parameter = parser.applied_type()?;
            if !parser.eat("->") {
                return Ok(parameter);
            }
            let arguments = vec![parameter, parser.ty()?];
            Ok(Type { extent: parser.since(first), head: TypeHead::Arrow, arguments })
        })
    }

    pub(super) fn applied_type(&mut self) -> Parsed<Type> {
        let mut ty = self.atomic_type()?;
        ty.arguments.extend(self.atomic_types()?);
        ty.extent = self.since(ty.extent.first);
        Ok(ty)
    }

    fn atomic_types(&mut self) -> Parsed<Vec<Type>> {
        let mut types = Vec::new();
        while matches!(self.peek(), TokenKind::Identifier | TokenKind::Fixed("(" | "[" | "_")) {
            if types.len() == MAX_NESTING {
                return Err(ParseError::TooDeep(self.position));
            }
            types.push(self.atomic_type()?);
        }
        Ok(types)
    }

    fn atomic_type(&mut self) -> Parsed<Type> {
        let first = self.position;
        let (head, arguments) = if let Some(name) = self.take(TokenKind::Identifier) {
            (TypeHead::Name(name), Vec::new())
        } else if self.eat("_") {
            (TypeHead::Anonymous, Vec::new())
        } else if self.eat("[") {
            let element = if self.at("]") { Vec::new() } else { vec![self.ty()?] };
            self.expect("]")?;
            (TypeHead::List, element)
        } else if self.eat("(") {
            let inside = self.parenthesized_type()?;
            self.expect(")")?;
            inside
        } else {
            return Err(self.expected("a type"));
        };
        Ok(Type { extent: self.since(first), head, arguments })
    }

    fn parenthesized_type(&mut self) -> Parsed<(TypeHead, Vec<Type>)> {
        if self.eat("->") {
            return Ok((TypeHead::Arrow, Vec::new()));
        }
        if self.at(")") || self.at(",") {
            return Ok((TypeHead::Tuple(self.tuple_commas()?), Vec::new()));
        }
        Ok(match <[Type; 1]>::try_from(self.separated(",", Self::ty)?) {
            Ok([only]) => (only.head, only.arguments),
            Err(components) => (TypeHead::Tuple(components.len()), components),
        })
    }

    /// The number of components of `()`, `(,)`, `(,,)` and so on.
    pub(super) fn tuple_commas(&mut self) -> Parsed<usize> {
        let commas = std::iter::from_fn(|| self.take(TokenKind::Fixed(","))).count();
        match commas {
            0 => Ok(0),
            1..MAX_NESTING => Ok(commas + 1),
            _ => Err(ParseError::TooDeep(self.position)),
        }
    }

    /// What follows `data` or `newtype`.
    pub(super) fn data(&mut self) -> Parsed<Data> {
        let head = self.applied_type()?;
        let constructors =
            if self.eat("=") { self.separated("|", Self::constructor)? } else { Vec::new() };
        let mut deriving = Vec::new();
        if self.eat("deriving") {
            let classes = self.atomic_type()?;
            deriving.extend(classes.arguments.iter().chain([&classes]).filter_map(Type::name));
        }
        Ok(Data { head, constructors, deriving })
    }

    fn constructor(&mut self) -> Parsed<Constructor> {
        let unlabelled = |types: Vec<Type>| types.into_iter().map(|ty| (None, ty)).collect();
        let (name, types) = if self.at("(") && self.ahead(1) == TokenKind::Operator {
            (self.variable()?.token, self.atomic_types()?)
        } else {
            let left = self.applied_type()?;
            match self.operator()? {
                Some(operator) => (operator.token, vec![left, self.applied_type()?]),
                None => (left.name().ok_or(self.expected("a constructor"))?, left.arguments),
            }
        };
        let fields = if self.at("{") { self.braces(Self::fields)? } else { unlabelled(types) };
        Ok(Constructor { name, fields })
    }

    fn fields(&mut self) -> Parsed<Vec<(Option<TokenId>, Type)>> {
        let mut fields = Vec::new();
        while !self.at("}") {
            let labels = self.separated(",", Self::variable)?;
            self.expect("::")?;
            let ty = self.ty()?;
            fields.extend(labels.iter().map(|label| (Some(label.token), ty.clone())));
            if !self.eat(",") {
                break;
            }
        }
        Ok(fields)
    }
}
