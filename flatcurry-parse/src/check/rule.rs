//! Checking one function's rule.

use rustc_hash::{FxHashMap, FxHashSet};

use super::declarations::{Declarations, Signature};
use super::instance::{is_instance, rename_apart};
use super::{Checked, require};
use crate::ast::{
    Binder, Branch, CombKind, Expr, ExprKind, Function, Literal, Pattern, QName, Rule, Type,
};
use crate::mangling;
use crate::traverse::with_stack;

/// Type variables from here on are the checker's own.
const FRESH: u32 = 1 << 31;

pub(super) fn check(function: &Function, declarations: &Declarations<'_>) -> Checked {
    let declared = declarations.normal(&function.ty)?;
    let mut checker =
        Checker { declarations, scope: FxHashMap::default(), ever_bound: FxHashSet::default() };
    let ty = checker.annotation(&function.rule_ty, "the rule")?;
    let is_renaming = [(&declared, &ty), (&ty, &declared)]
        .into_iter()
        .all(|(general, specific)| is_instance(general, specific, &|_| true));
    require(is_renaming, || mismatch("the rule", &ty, &declared))?;

    let (parameter_types, result) = split(&ty, function.arity, function.name)?;
    let Rule::Defined { parameters, body } = &function.rule else { return Ok(()) };
    require(parameters.len() == function.arity, || {
        format!("its arity is {}, but its rule has {} parameters", function.arity, parameters.len())
    })?;
    checker.bind_all(parameters, &parameter_types)?;
    checker.expr(body, result)
}

struct Checker<'a> {
    declarations: &'a Declarations<'a>,
    scope: FxHashMap<u32, Local>,
    ever_bound: FxHashSet<u32>,
}

struct Local {
    ty: Type,
    /// The type variables that each use may choose anew. Only a method of a dictionary has any.
    open: Vec<u32>,
}

impl Checker<'_> {
    fn expr(&mut self, expr: &Expr, expected: &Type) -> Checked {
        let ty = self.type_of(expr)?;
        require(ty == *expected, || mismatch(&describe(expr), &ty, expected))?;
        with_stack(|| self.parts(expr, &ty))
    }

    fn parts(&mut self, expr: &Expr, ty: &Type) -> Checked {
        match &expr.kind {
            ExprKind::Var(index) => {
                let local =
                    self.scope.get(index).ok_or_else(|| format!("`v{index}` is unbound"))?;
                require(is_instance(&local.ty, ty, &|index| local.open.contains(&index)), || {
                    format!("`v{index}` is bound at `{}`, but used at `{ty}`", local.ty)
                })
            }
            ExprKind::Lit(literal) => check_literal(literal, ty),
            ExprKind::Comb { kind, name, name_ty, args } => {
                let callee = self.callee(*kind, *name, args.len())?;
                let name_ty = self.used_type(*name, &callee.ty, name_ty)?;
                let (parameters, result) = split(&name_ty, args.len(), *name)?;
                require(result == ty, || mismatch(&describe(expr), result, ty))?;
                args.iter().zip(parameters).try_for_each(|(arg, ty)| self.expr(arg, ty))
            }
            ExprKind::Let { bindings, body } => {
                let types = bindings.iter().map(|(binder, _)| self.bind(binder));
                for (ty, (_, bound)) in types.collect::<Checked<Vec<_>>>()?.iter().zip(bindings) {
                    self.expr(bound, ty)?;
                }
                self.within(bindings.iter().map(|(binder, _)| binder), body, ty)
            }
            ExprKind::Free { variables, body } => {
                variables.iter().try_for_each(|binder| self.bind(binder).map(drop))?;
                self.within(variables, body, ty)
            }
            ExprKind::Or(left, right) => self.expr(left, ty).and_then(|()| self.expr(right, ty)),
            ExprKind::Case { scrutinee, branches, .. } => {
                let scrutinee_ty = self.type_of(scrutinee)?;
                self.expr(scrutinee, &scrutinee_ty)?;
                require_distinct(branches)?;
                branches.iter().try_for_each(|branch| self.branch(branch, &scrutinee_ty, ty))
            }
            ExprKind::Typed(inner, given) => {
                let given = self.declarations.normal(given)?;
                let fits = is_instance(&given, ty, &|_| true);
                require(fits, || mismatch(&describe(expr), ty, &given))?;
                self.expr(inner, ty)
            }
        }
    }

    /// The declaration that a call with `given` arguments refers to.
    fn callee(&self, kind: CombKind, name: QName, given: usize) -> Checked<Signature> {
        let (signature, missing) = match kind {
            CombKind::FuncCall => (self.declarations.function(name)?, None),
            CombKind::ConsCall => (self.declarations.constructor(name)?, None),
            CombKind::FuncPartCall(n) => (self.declarations.function(name)?, Some(n)),
            CombKind::ConsPartCall(n) => (self.declarations.constructor(name)?, Some(n)),
        };
        self.declarations.require_visible(name, signature.visibility)?;
        require(missing != Some(0), || format!("a partial call of `{name}` misses no argument"))?;
        // For a type without constructors the front end defines `===` with no parameter, yet
        // calls it as one with two.
        let is_slip = signature.arity == 0
            && mangling::implemented_method(&name.name).is_some_and(|(_, it)| it.is_prelude("==="));
        if !(is_slip && missing == Some(2)) {
            require_arity(name, &signature, given + missing.unwrap_or(0))?;
        }
        Ok(signature)
    }

    /// The annotation `ty` of a use of `name`, if that is an instance of its declared type.
    fn used_type(&self, name: QName, declared: &Type, ty: &Option<Type>) -> Checked<Type> {
        let used = self.annotation(ty, format_args!("`{name}`"))?;
        let declared = self.declarations.normal(&rename_apart(declared, &mut { FRESH }))?;
        require(is_instance(&declared, &used, &|_| true), || {
            let readable = declared.substitute(&|index| Some(Type::Var(index % FRESH)));
            format!("`{name}` is used at `{used}`, which is no instance of `{readable}`")
        })?;
        Ok(used)
    }

    fn branch(&mut self, branch: &Branch, scrutinee: &Type, result: &Type) -> Checked {
        let ty = self.annotation(&branch.pattern_ty, "a pattern")?;
        require(ty == *scrutinee, || mismatch("a pattern", &ty, scrutinee))?;
        match &branch.pattern {
            Pattern::Lit(literal) => {
                check_literal(literal, &ty)?;
                self.expr(&branch.body, result)
            }
            Pattern::Cons { name, name_ty, fields } => {
                let mended = mend_list_pattern(*name, fields, &ty);
                let (name_ty, fields) =
                    mended.as_ref().map_or((name_ty, &fields[..]), |m| (&m.0, &m.1));
                // It may be private: the front end expands a wildcard to hidden constructors too.
                let constructor = self.declarations.constructor(*name)?;
                require_arity(*name, &constructor, fields.len())?;
                let name_ty = self.used_type(*name, &constructor.ty, name_ty)?;
                let (field_types, built) = split(&name_ty, fields.len(), *name)?;
                require(*built == ty, || mismatch(&format!("the pattern `{name}`"), built, &ty))?;
                self.bind_all(fields, &field_types)?;
                self.within(fields, &branch.body, result)
            }
        }
    }

    fn bind_all(&mut self, binders: &[Binder], types: &[&Type]) -> Checked {
        binders.iter().zip(types).try_for_each(|(binder, expected)| {
            let ty = self.bind(binder)?;
            require(ty == **expected, || mismatch(&format!("`v{}`", binder.index), &ty, expected))
        })
    }

    /// Brings `binder` into scope, and gives its type.
    fn bind(&mut self, binder: &Binder) -> Checked<Type> {
        let index = binder.index;
        require(self.ever_bound.insert(index), || format!("`v{index}` is bound twice"))?;
        let ty = self.annotation(&binder.ty, format_args!("`v{index}`"))?;
        let fixed = binder.ty.as_ref().map(Type::free_variables).unwrap_or_default();
        let mut open = ty.free_variables();
        open.retain(|variable| !fixed.contains(variable));
        self.scope.insert(index, Local { ty: ty.clone(), open });
        Ok(ty)
    }

    /// Checks `body`, at whose end `binders` go out of scope.
    fn within<'b>(
        &mut self,
        binders: impl IntoIterator<Item = &'b Binder>,
        body: &Expr,
        ty: &Type,
    ) -> Checked {
        self.expr(body, ty)?;
        for binder in binders {
            self.scope.remove(&binder.index);
        }
        Ok(())
    }

    fn type_of(&self, expr: &Expr) -> Checked<Type> {
        let ty = expr.ty.as_ref().ok_or_else(|| format!("{} has no type", describe(expr)))?;
        self.declarations.normal(ty)
    }

    fn annotation(&self, ty: &Option<Type>, owner: impl std::fmt::Display) -> Checked<Type> {
        self.declarations.normal(ty.as_ref().ok_or_else(|| format!("{owner} has no type"))?)
    }
}

fn require_arity(name: QName, Signature { arity, .. }: &Signature, counted: usize) -> Checked {
    require(counted == *arity, || format!("`{name}` has arity {arity}, not {counted}"))
}

fn split(ty: &Type, count: usize, name: QName) -> Checked<(Vec<&Type>, &Type)> {
    let (parameters, result) = ty.split_arrows(count);
    require(parameters.len() == count, || {
        format!("`{name}` takes {count} arguments, which its type `{ty}` does not")
    })?;
    Ok((parameters, result))
}

/// Where front end 2.0.0 expands a wildcard to `x : xs`, it types `xs` as `[Bool]` whatever the
/// list. This gives such a pattern its true types, so that a use of `xs` is still checked.
fn mend_list_pattern(
    name: QName,
    fields: &[Binder],
    list: &Type,
) -> Option<(Option<Type>, [Binder; 2])> {
    let [head, tail] = fields else { return None };
    if !name.is_prelude(":") || tail.ty != Some(Type::list(Type::prelude("Bool"))) {
        return None;
    }
    let element = head.ty.clone()?;
    let tail = Binder { index: tail.index, ty: Some(list.clone()) };
    Some((Some(Type::arrows([element, list.clone()], list.clone())), [head.clone(), tail]))
}

fn check_literal(literal: &Literal, ty: &Type) -> Checked {
    let own = Type::prelude(match literal {
        Literal::Int(_) => "Int",
        Literal::Float(_) => "Float",
        Literal::Char(_) => "Char",
    });
    require(own == *ty, || mismatch(&format!("`{literal}`"), &own, ty))
}

fn require_distinct(branches: &[Branch]) -> Checked {
    let (mut constructors, mut literals) = (FxHashSet::default(), FxHashSet::default());
    branches.iter().try_for_each(|branch| match &branch.pattern {
        Pattern::Cons { name, .. } => {
            require(constructors.insert(name), || format!("a case has two branches for `{name}`"))
        }
        Pattern::Lit(literal) => {
            require(literals.insert(literal), || format!("a case has two branches for `{literal}`"))
        }
    })
}

fn mismatch(what: &str, found: &Type, expected: &Type) -> String {
    format!("{what} has type `{found}`, where `{expected}` is expected")
}

fn describe(expr: &Expr) -> String {
    match &expr.kind {
        ExprKind::Var(_) | ExprKind::Lit(_) => format!("`{expr}`"),
        ExprKind::Comb { name, .. } => format!("a call of `{name}`"),
        ExprKind::Let { .. } => "a let".into(),
        ExprKind::Free { .. } => "a declaration of free variables".into(),
        ExprKind::Or(..) => "a choice".into(),
        ExprKind::Case { .. } => "a case".into(),
        ExprKind::Typed(..) => "a typed expression".into(),
    }
}
