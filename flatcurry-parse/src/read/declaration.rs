//! Modules, and their types, functions and operators.

use super::Reader;
use super::token::{
    Input, Parsed, choice, count, expected, integer, list, skip_space, string, term, unknown,
};
use super::types::type_parameters;
use crate::ast::{
    Constructor, Fixity, Function, Module, Operator, Rule, Type, TypeBody, TypeDecl, Visibility,
};

impl<'a> Reader<'a> {
    /// The arguments of `Prog`.
    pub(super) fn module(&self, input: Input<'a>) -> Parsed<'a, Module> {
        let (input, name) = string(input)?;
        let (input, imports) = list(input, string)?;
        let (input, types) = list(input, |input| self.type_decl(input))?;
        let (input, functions) = list(input, |input| self.function(input))?;
        let (input, operators) = list(input, |input| self.operator(input))?;
        Ok((input, Module { name, imports, types, functions, operators }))
    }

    fn type_decl(&self, input: Input<'a>) -> Parsed<'a, TypeDecl> {
        term(input, "a type declaration", |keyword, input| {
            if !matches!(keyword, b"Type" | b"TypeNew" | b"TypeSyn") {
                return unknown();
            }
            let (input, name) = self.qname(input)?;
            let (input, visibility) = visibility(input)?;
            let (input, parameters) = type_parameters(input)?;
            let (input, body) = match keyword {
                b"Type" => list(input, |input| self.constructor(input))
                    .map(|(input, constructors)| (input, TypeBody::Data(constructors)))?,
                b"TypeNew" => self
                    .newtype_constructor(input)
                    .map(|(input, constructor)| (input, TypeBody::Newtype(constructor)))?,
                _ => self.ty(input).map(|(input, ty)| (input, TypeBody::Synonym(ty)))?,
            };
            Ok((input, TypeDecl { name, visibility, parameters, body }))
        })
    }

    fn constructor(&self, input: Input<'a>) -> Parsed<'a, Constructor> {
        term(input, "`Cons`", |keyword, input| {
            if keyword != b"Cons" {
                return unknown();
            }
            let (input, name) = self.qname(input)?;
            let (input, arity) = count(input)?;
            let (at_fields, visibility) = visibility(input)?;
            let (input, fields) = list(at_fields, |input| self.ty(input))?;
            if fields.len() != arity {
                return expected(skip_space(at_fields), "as many fields as the arity says");
            }
            Ok((input, Constructor { name, visibility, fields }))
        })
    }

    fn newtype_constructor(&self, input: Input<'a>) -> Parsed<'a, Constructor> {
        term(input, "`NewCons`", |keyword, input| {
            if keyword != b"NewCons" {
                return unknown();
            }
            let (input, name) = self.qname(input)?;
            let (input, visibility) = visibility(input)?;
            let (input, field) = self.ty(input)?;
            Ok((input, Constructor { name, visibility, fields: vec![field] }))
        })
    }

    fn function(&self, input: Input<'a>) -> Parsed<'a, Function> {
        term(input, "a function declaration", |keyword, input| {
            if keyword != self.format.keywords().function.as_bytes() {
                return unknown();
            }
            let (input, name) = self.qname(input)?;
            let (input, arity) = count(input)?;
            let (input, visibility) = visibility(input)?;
            let (input, ty) = self.ty(input)?;
            let (input, (rule_ty, rule)) = self.rule(input)?;
            Ok((input, Function { name, arity, visibility, ty, rule_ty, rule }))
        })
    }

    fn rule(&self, input: Input<'a>) -> Parsed<'a, (Option<Type>, Rule)> {
        let keywords = self.format.keywords();
        term(input, "a rule", |keyword, input| {
            if keyword == keywords.rule.as_bytes() {
                let (input, ty) = self.ty_if(self.format.types_all(), input)?;
                let (input, parameters) = list(input, |input| self.binder(input))?;
                let (input, body) = self.expr(input)?;
                Ok((input, (ty, Rule::Defined { parameters, body })))
            } else if keyword == keywords.external.as_bytes() {
                let (input, ty) = self.ty_if(self.format.types_leaves(), input)?;
                let (input, name) = string(input)?;
                Ok((input, (ty, Rule::External(name))))
            } else {
                unknown()
            }
        })
    }

    fn operator(&self, input: Input<'a>) -> Parsed<'a, Operator> {
        term(input, "`Op`", |keyword, input| {
            if keyword != b"Op" {
                return unknown();
            }
            let fixities = [
                ("InfixOp", Fixity::None),
                ("InfixlOp", Fixity::Left),
                ("InfixrOp", Fixity::Right),
            ];
            let (input, name) = self.qname(input)?;
            let (input, fixity) = choice(input, "a fixity", &fixities)?;
            let (input, precedence) = integer(input)?;
            Ok((input, Operator { name, fixity, precedence }))
        })
    }
}

fn visibility(input: Input<'_>) -> Parsed<'_, Visibility> {
    let options = [("Public", Visibility::Public), ("Private", Visibility::Private)];
    choice(input, "`Public` or `Private`", &options)
}
