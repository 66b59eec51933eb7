//! The types within one normalized body, given the signatures of all functions.

use flatcurry_parse::{Literal, Type, with_stack};

use crate::ir::{Body, ConsId, Expr, FuncId, Pattern, Program, Var};
use crate::primitive::Primitive;
use crate::unify::{Renaming, Unifier};

/// Stands for a type that nothing in a body determines, such as that of the elements in `null []`.
pub(super) const AMBIGUOUS: Type = Type::Var(u32::MAX);

/// A function at one type.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Signature {
    pub(super) function: FuncId,
    pub(super) parameters: Vec<Type>,
    pub(super) result: Type,
}

pub(super) struct Inferred {
    /// Its function ids count into `callees`.
    pub(super) body: Expr,
    /// The types of the variables beyond the parameters.
    pub(super) locals: Vec<Type>,
    pub(super) callees: Vec<Signature>,
}

impl Signature {
    pub(super) fn declared(program: &Program, function: FuncId) -> Signature {
        let (parameters, result) = (&program[function].parameters, &program[function].result);
        Signature { function, parameters: parameters.clone(), result: result.clone() }
    }

    pub(super) fn size(&self) -> usize {
        self.parameters.iter().chain([&self.result]).map(size).sum()
    }

    fn ty(&self) -> Type {
        Type::arrows(self.parameters.clone(), self.result.clone())
    }

    fn map(&self, mut change: impl FnMut(&Type) -> Type) -> Signature {
        let parameters = self.parameters.iter().map(&mut change).collect();
        Signature { function: self.function, parameters, result: change(&self.result) }
    }
}

impl Inferred {
    /// The same at an instance of the declared type; `None` if `signature` is none.
    pub(super) fn at(&self, program: &Program, signature: &Signature) -> Option<Inferred> {
        let declared = Signature::declared(program, signature.function).ty();
        let mut images = vec![None; declared.free_variables().len()];
        if !matches(&declared, &signature.ty(), &mut images) {
            return None;
        }
        let instance = |ty: &Type| ty.substitute(&|index| images.get(index as usize)?.clone());
        Some(Inferred {
            body: self.body.clone(),
            locals: self.locals.iter().map(instance).collect(),
            callees: self.callees.iter().map(|callee| callee.map(instance)).collect(),
        })
    }
}

/// `None` if the body does not have the function's type, with every `let` at one type.
pub(super) fn infer(program: &Program, function: FuncId) -> Option<Inferred> {
    let Body::Rule(body) = &program[function].body else { return None };
    let declared = Signature::declared(program, function);
    let mut unifier = Unifier::new(declared.ty().free_variables().len());
    let mut variables = declared.parameters.clone();
    variables.resize_with(program[function].variables, || unifier.fresh());
    let mut inference = Inference { program, unifier, variables, callees: Vec::new() };
    let mut body = body.clone();
    if !inference.check(&mut body, &declared.result) {
        return None;
    }
    let resolve = |ty: &Type| inference.unifier.resolve(ty, &|_| AMBIGUOUS);
    Some(Inferred {
        body,
        locals: inference.variables[declared.parameters.len()..].iter().map(resolve).collect(),
        callees: inference.callees.iter().map(|callee| callee.map(resolve)).collect(),
    })
}

struct Inference<'a> {
    program: &'a Program,
    unifier: Unifier,
    variables: Vec<Type>,
    callees: Vec<Signature>,
}

impl Inference<'_> {
    fn check(&mut self, expr: &mut Expr, expected: &Type) -> bool {
        with_stack(|| match expr {
            Expr::Var(var) => self.applied(&self.of(*var), &[], expected),
            Expr::Apply(function, args) => self.applied(&self.of(*function), args, expected),
            Expr::Lit(literal) => self.applied(&literal_type(literal), &[], expected),
            Expr::Cons(id, args) | Expr::PartialCons(id, args) => {
                self.constructed(*id, args, expected)
            }
            Expr::Call { function, args, .. } | Expr::Partial { function, args, .. } => {
                let mut renaming = Renaming::default();
                let callee = Signature::declared(self.program, *function)
                    .map(|ty| self.unifier.instance(ty, &mut renaming));
                let fits = self.applied(&callee.ty(), args, expected);
                *function = FuncId(self.callees.len() as u32);
                self.callees.push(callee);
                fits
            }
            Expr::Primitive(primitive, args) => {
                let ty =
                    self.unifier.instance(&primitive_type(*primitive), &mut Renaming::default());
                self.applied(&ty, args, expected)
            }
            Expr::Let(bindings, body) | Expr::LetRec(bindings, body) => {
                bindings.iter_mut().all(|(var, bound)| self.check(bound, &self.of(*var)))
                    && self.check(body, expected)
            }
            Expr::Or(left, right) => self.check(left, expected) && self.check(right, expected),
            Expr::Case { scrutinee, branches, .. } => branches.iter_mut().all(|branch| {
                let subject = self.of(*scrutinee);
                let fits = match &branch.pattern {
                    Pattern::Cons(id, fields) => self.constructed(*id, fields, &subject),
                    Pattern::Lit(literal) => self.applied(&literal_type(literal), &[], &subject),
                };
                fits && self.check(&mut branch.body, expected)
            }),
            Expr::Seq(_, body) => self.check(body, expected),
            Expr::Watched(_, body) => {
                self.unifier.unify(expected, &Type::prelude("Bool")) && self.check(body, expected)
            }
            Expr::Free | Expr::Fail => true,
        })
    }

    fn constructed(&mut self, id: ConsId, args: &[Var], expected: &Type) -> bool {
        let scheme = self.program.declarations.constructor_type(id);
        let ty = self.unifier.instance(&scheme, &mut Renaming::default());
        self.applied(&ty, args, expected)
    }

    fn applied(&mut self, function: &Type, args: &[Var], expected: &Type) -> bool {
        let used = Type::arrows(args.iter().map(|&arg| self.of(arg)), expected.clone());
        self.unifier.unify(&used, function)
    }

    fn of(&self, var: Var) -> Type {
        self.variables[var.index()].clone()
    }
}

/// Finds `images` for the variables of `pattern` that make it `ty`.
fn matches(pattern: &Type, ty: &Type, images: &mut [Option<Type>]) -> bool {
    match (pattern, ty) {
        (Type::Var(index), _) => *images[*index as usize].get_or_insert_with(|| ty.clone()) == *ty,
        (Type::Func(from, to), Type::Func(other_from, other_to)) => {
            matches(from, other_from, images) && matches(to, other_to, images)
        }
        (Type::Cons(name, args), Type::Cons(other, others)) if name == other => {
            args.len() == others.len()
                && args.iter().zip(others.iter()).all(|(a, b)| matches(a, b, images))
        }
        (Type::Cons(name, args), _) if name.is_prelude("Apply") && args.len() == 2 => {
            crate::unify::without_last_argument(ty).is_some_and(|(head, last)| {
                matches(&args[0], &head, images) && matches(&args[1], &last, images)
            })
        }
        _ => false,
    }
}

pub(super) fn size(ty: &Type) -> usize {
    match ty {
        Type::Var(_) => 1,
        Type::Func(from, to) => 1 + size(from) + size(to),
        Type::Cons(_, args) => 1 + args.iter().map(size).sum::<usize>(),
        Type::Forall(_, body) => size(body),
    }
}

fn literal_type(literal: &Literal) -> Type {
    Type::prelude(match literal {
        Literal::Int(_) => "Int",
        Literal::Float(_) => "Float",
        Literal::Char(_) => "Char",
    })
}

fn primitive_type(primitive: Primitive) -> Type {
    use Primitive::*;

    let (operand, result) = match primitive {
        EqInt | LtEqInt => ("Int", "Bool"),
        PlusInt | MinusInt | TimesInt | DivInt | ModInt | QuotInt | RemInt => ("Int", "Int"),
        EqChar | LtEqChar => ("Char", "Bool"),
        Ord => ("Char", "Int"),
        Chr => ("Int", "Char"),
        EqFloat | LtEqFloat => ("Float", "Bool"),
        PlusFloat | MinusFloat | TimesFloat | DivFloat | NegateFloat => ("Float", "Float"),
        IntToFloat => ("Int", "Float"),
        EnsureNotFree => return Type::func(Type::Var(0), Type::Var(0)),
        Error => return Type::func(Type::list(Type::prelude("Char")), Type::Var(0)),
    };
    Type::arrows(vec![Type::prelude(operand); primitive.arity()], Type::prelude(result))
}
