//! The writer, whose output is the front end's, byte for byte.

use std::fmt::{Display, Write};

use crate::ast::{
    Binder, Branch, CaseKind, CombKind, Constructor, Expr, ExprKind, Fixity, Function, Kind,
    Literal, Module, Operator, Pattern, QName, Rule, Type, TypeBody, TypeDecl, TypeParameter,
    Visibility,
};
use crate::escape::{show_char, show_string};
use crate::format::Format;
use crate::traverse::with_stack;

/// Writes `module` in `format`, leaving out what that format has no place for. So an annotated
/// module can be written in every format.
pub fn write(module: &Module, format: Format) -> Result<String, WriteError> {
    let mut writer = Writer { text: String::new(), format, lacks_type: false };
    let mut untyped = None;
    writer.push(format.keywords().program).space().string(&module.name);
    writer.space().list(&module.imports, |w, import| w.string(import));
    writer.space().list(&module.types, Writer::type_decl);
    writer.space().list(&module.functions, |w, function| {
        if w.function(function).lacks_type {
            untyped.get_or_insert(function.name);
        }
        w
    });
    writer.space().list(&module.operators, Writer::operator);
    untyped.map_or(Ok(writer.text), |function| Err(WriteError { function }))
}

/// The format needs a type that the module does not have.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the rule of `{function}` lacks a type annotation that the FlatCurry format needs")]
#[non_exhaustive]
pub struct WriteError {
    pub function: QName,
}

struct Writer {
    text: String,
    format: Format,
    lacks_type: bool,
}

impl Writer {
    fn type_decl(&mut self, decl: &TypeDecl) -> &mut Self {
        self.push(match decl.body {
            TypeBody::Data(_) => "Type ",
            TypeBody::Newtype(_) => "TypeNew ",
            TypeBody::Synonym(_) => "TypeSyn ",
        });
        self.qname(decl.name).visibility(decl.visibility).space().parameters(&decl.parameters);
        match &decl.body {
            TypeBody::Data(constructors) => self.space().list(constructors, Self::constructor),
            TypeBody::Newtype(constructor) => self.argument(|w| {
                w.push("NewCons ").qname(constructor.name).visibility(constructor.visibility);
                constructor.fields.iter().fold(w, Self::type_argument)
            }),
            TypeBody::Synonym(ty) => self.type_argument(ty),
        }
    }

    fn constructor(&mut self, constructor: &Constructor) -> &mut Self {
        self.push("Cons ").qname(constructor.name).space().show(constructor.fields.len());
        self.visibility(constructor.visibility).space().list(&constructor.fields, Self::ty)
    }

    fn operator(&mut self, operator: &Operator) -> &mut Self {
        self.push("Op ").qname(operator.name).push(match operator.fixity {
            Fixity::None => " InfixOp",
            Fixity::Left => " InfixlOp",
            Fixity::Right => " InfixrOp",
        });
        self.number_argument(&operator.precedence)
    }

    fn function(&mut self, function: &Function) -> &mut Self {
        let (format, keywords) = (self.format, self.format.keywords());
        let rule_ty = function.rule_ty.as_ref().or(Some(&function.ty));
        self.push(keywords.function).space().qname(function.name).space().show(function.arity);
        self.visibility(function.visibility).type_argument(&function.ty);
        self.argument(|w| match &function.rule {
            _ if format == Format::Interface => w.push("Rule [] (Var 0)"),
            Rule::Defined { parameters, body } => {
                w.push(keywords.rule).annotation(format.types_all(), rule_ty);
                w.space().list(parameters, Self::binder).expr_argument(body)
            }
            Rule::External(name) => {
                w.push(keywords.external).annotation(format.types_leaves(), rule_ty);
                w.space().string(name)
            }
        })
    }

    fn expr(&mut self, expr: &Expr) -> &mut Self {
        with_stack(|| self.expr_on_this_stack(expr))
    }

    fn expr_on_this_stack(&mut self, expr: &Expr) -> &mut Self {
        let (keywords, ty) = (self.format.keywords(), expr.ty.as_ref());
        let (leaves, all) = (self.format.types_leaves(), self.format.types_all());
        let typed_locals = self.format == Format::TypedLocals;
        match &expr.kind {
            ExprKind::Var(index) => {
                self.push(keywords.var).annotation(leaves, ty).space().show(index)
            }
            ExprKind::Lit(literal) => {
                self.push(keywords.lit).annotation(leaves, ty).literal_argument(literal)
            }
            ExprKind::Comb { kind, name, name_ty, args } => {
                self.push(keywords.comb).annotation(leaves, ty).comb_kind(*kind);
                self.space().annotated_name(*name, name_ty.as_ref()).space().list(args, Self::expr)
            }
            ExprKind::Let { bindings, body } => {
                self.push(keywords.let_).annotation(all, ty).space();
                self.list(bindings, |w, (binder, bound)| {
                    w.push("(").binder(binder);
                    if typed_locals {
                        w.push(",").required(binder.ty.as_ref());
                    }
                    w.push(",").expr(bound).push(")")
                });
                self.expr_argument(body)
            }
            ExprKind::Free { variables, body } => {
                let binder = if typed_locals { Self::typed_binder } else { Self::binder };
                self.push(keywords.free).annotation(all, ty);
                self.space().list(variables, binder).expr_argument(body)
            }
            ExprKind::Or(left, right) => {
                self.push(keywords.or).annotation(all, ty).expr_argument(left).expr_argument(right)
            }
            ExprKind::Case { kind, scrutinee, branches } => {
                self.push(keywords.case).annotation(all, ty).push(match kind {
                    CaseKind::Rigid => " Rigid",
                    CaseKind::Flex => " Flex",
                });
                self.expr_argument(scrutinee).space().list(branches, Self::branch)
            }
            ExprKind::Typed(inner, given) => {
                self.push(keywords.typed).annotation(all, ty);
                self.expr_argument(inner).type_argument(given)
            }
        }
    }

    fn expr_argument(&mut self, expr: &Expr) -> &mut Self {
        self.argument(|w| w.expr(expr))
    }

    fn comb_kind(&mut self, kind: CombKind) -> &mut Self {
        match kind {
            CombKind::FuncCall => self.push(" FuncCall"),
            CombKind::ConsCall => self.push(" ConsCall"),
            CombKind::FuncPartCall(n) => self.argument(|w| w.push("FuncPartCall ").show(n)),
            CombKind::ConsPartCall(n) => self.argument(|w| w.push("ConsPartCall ").show(n)),
        }
    }

    fn branch(&mut self, branch: &Branch) -> &mut Self {
        let (keywords, typed) = (self.format.keywords(), self.format.types_leaves());
        let ty = branch.pattern_ty.as_ref();
        self.push(keywords.branch).argument(|w| match &branch.pattern {
            Pattern::Cons { name, name_ty, fields } => {
                w.push(keywords.pattern).annotation(typed, ty).space();
                w.annotated_name(*name, name_ty.as_ref()).space().list(fields, Self::binder)
            }
            Pattern::Lit(literal) => {
                w.push(keywords.literal_pattern).annotation(typed, ty).literal_argument(literal)
            }
        });
        self.expr_argument(&branch.body)
    }

    fn literal_argument(&mut self, literal: &Literal) -> &mut Self {
        self.argument(|w| match literal {
            Literal::Int(value) => w.push("Intc").number_argument(value),
            Literal::Float(value) => w.push("Floatc").number_argument(value),
            Literal::Char(code) => w.push("Charc ").push(&show_char(*code)),
        })
    }

    fn number_argument(&mut self, number: impl Display) -> &mut Self {
        let start = self.space().text.len();
        if self.show(number).text[start..].starts_with('-') {
            self.text.insert(start, '(');
            self.text.push(')');
        }
        self
    }

    fn binder(&mut self, binder: &Binder) -> &mut Self {
        if self.format.types_leaves() { self.typed_binder(binder) } else { self.show(binder.index) }
    }

    fn typed_binder(&mut self, binder: &Binder) -> &mut Self {
        self.push("(").show(binder.index).push(",").required(binder.ty.as_ref()).push(")")
    }

    fn annotated_name(&mut self, name: QName, ty: Option<&Type>) -> &mut Self {
        match self.format.types_all() {
            true => self.push("(").qname(name).push(",").required(ty).push(")"),
            false => self.qname(name),
        }
    }

    fn annotation(&mut self, wanted: bool, ty: Option<&Type>) -> &mut Self {
        if wanted { self.argument(|w| w.required(ty)) } else { self }
    }

    fn required(&mut self, ty: Option<&Type>) -> &mut Self {
        self.lacks_type |= ty.is_none();
        ty.into_iter().fold(self, Self::ty)
    }

    fn ty(&mut self, ty: &Type) -> &mut Self {
        match ty {
            Type::Var(index) => self.push("TVar ").show(index),
            Type::Func(from, to) => self.push("FuncType").type_argument(from).type_argument(to),
            Type::Cons(name, args) => self.push("TCons ").qname(*name).space().list(args, Self::ty),
            Type::Forall(bound, body) => {
                self.push("ForallType ").parameters(bound).type_argument(body)
            }
        }
    }

    fn type_argument(&mut self, ty: &Type) -> &mut Self {
        self.push(" (").ty(ty).push(")")
    }

    fn parameters(&mut self, parameters: &[TypeParameter]) -> &mut Self {
        self.list(parameters, |w, p| w.push("(").show(p.index).push(",").kind(&p.kind).push(")"))
    }

    fn kind(&mut self, kind: &Kind) -> &mut Self {
        let Kind::Arrow(from, to) = kind else { return self.push("KStar") };
        [from, to].into_iter().fold(self.push("KArrow"), |w, part| match **part {
            Kind::Star => w.push(" KStar"),
            Kind::Arrow(..) => w.argument(|w| w.kind(part)),
        })
    }

    fn visibility(&mut self, visibility: Visibility) -> &mut Self {
        self.push(match visibility {
            Visibility::Public => " Public",
            Visibility::Private => " Private",
        })
    }

    fn qname(&mut self, name: QName) -> &mut Self {
        self.push("(").string(&name.module).push(",").string(&name.name).push(")")
    }

    fn string(&mut self, text: &str) -> &mut Self {
        if text.bytes().all(|byte| matches!(byte, b' '..=b'~') && !matches!(byte, b'"' | b'\\')) {
            self.push("\"").push(text).push("\"")
        } else {
            self.push(&show_string(text.chars().map(u32::from)))
        }
    }

    fn list<T>(
        &mut self,
        elements: &[T],
        mut element: impl for<'w> FnMut(&'w mut Self, &T) -> &'w mut Self,
    ) -> &mut Self {
        self.push("[");
        for (position, next) in elements.iter().enumerate() {
            element(if position > 0 { self.push(",") } else { self }, next);
        }
        self.push("]")
    }

    /// An argument that is itself a constructor with arguments.
    fn argument(&mut self, inner: impl FnOnce(&mut Self) -> &mut Self) -> &mut Self {
        inner(self.push(" (")).push(")")
    }

    fn show(&mut self, value: impl Display) -> &mut Self {
        // Writing to a string cannot fail.
        let _ = write!(self.text, "{value}");
        self
    }

    fn space(&mut self) -> &mut Self {
        self.push(" ")
    }

    fn push(&mut self, text: &str) -> &mut Self {
        self.text.push_str(text);
        self
    }
}
