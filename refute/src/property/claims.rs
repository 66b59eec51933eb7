//! Properties as Boolean functions, which is what the prover can speak of.
//!
//! ```text
//! small :: Int -> Prop                      small's claim :: Int -> Bool
//! small n = n >= 0 ==> root n -=- half n    small's claim n = if n >= 0 then root n == half n else True
//! ```
//!
//! A claim is a copy of its property with `Bool` in the place of `Prop`. So is each function of
//! the user's that it needs and whose type mentions `Prop`, be it a lambda or another property.
//! Polymorphic functions such as `.` need no copy. Each combinator becomes what it means of
//! expressions that have exactly one value; a proof shows that they have.

use std::sync::Arc;

use contracts_transform::names;
use contracts_transform::shape::Check;
use flatcurry_parse::{
    Binder, CaseKind, Expr, ExprKind, Function, Module, Pattern, QName, Rule, Type,
};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

use super::Property;
use super::library::{declares_prop, defines_combinators, is_prop, property_of};
use crate::build::{self, apply, constant, variable};

#[derive(Clone, Debug, Default)]
pub struct Claims {
    /// The claims, and all that they need. Each is named in the module of a property.
    pub functions: Vec<Function>,
    /// The claim of each property that has one.
    pub by_property: IndexMap<QName, QName>,
}

impl Claims {
    /// Those of the properties among `operations`, in their order. It takes no time for a program
    /// that does not import `Test.Prop`.
    pub fn of(
        libraries: &[Arc<Module>],
        sources: &[Module],
        operations: impl Iterator<Item = QName>,
    ) -> Claims {
        let modules = libraries.iter().map(|it| &**it).chain(sources);
        if !modules.clone().any(declares_prop) {
            return Claims::default();
        }
        let functions = modules.flat_map(|module| &module.functions);
        let translator = Translator { functions: functions.map(|it| (it.name, it)).collect() };
        let mut copies: IndexMap<QName, Function> = IndexMap::new();
        let mut by_property = IndexMap::new();
        for function in operations.filter_map(|it| translator.functions.get(&it)) {
            if let Some(Property::Pure(name)) = property_of(function)
                && let Some(needed) = translator.claim(function)
            {
                by_property.insert(name, needed[0].name);
                copies.extend(needed.into_iter().map(|it| (it.name, it)));
            }
        }
        Claims { functions: copies.into_values().collect(), by_property }
    }

    pub(super) fn function(&self, property: QName) -> Option<&Function> {
        let name = self.by_property.get(&property)?;
        self.functions.iter().find(|it| it.name == *name)
    }
}

fn claim_name(name: QName) -> QName {
    QName::new(&name.module, &format!("{}{}", names::CLAIM, name.name))
}

/// A property's own precondition, such as the invariant of a parameter's type, is a condition and
/// nothing to prove: `if PRE then BODY else True`.
fn under_precondition(property: &Function) -> Option<Function> {
    let Check { pre, call, post: None } = Check::of(property)? else { return None };
    let mut conditional = property.clone();
    conditional.name.name =
        format!("{}admitted'{}", names::MARK, property.name.name).as_str().into();
    *conditional.body_mut()? =
        build::conditional(CaseKind::Rigid, pre?.condition, call, constant("True"));
    Some(conditional)
}

/// `claim' xs = claim xs`, if the rule of `claim` takes fewer arguments than its type.
fn with_all_arguments(claim: &Function) -> Option<Function> {
    let count = claim.ty.split_arrows(usize::MAX).0.len();
    if count == claim.arity {
        return None;
    }
    let body = build::call(claim, build::variables(count));
    Some(build::function(claim_name(claim.name), count, claim.ty.clone(), body))
}

/// `whole _ = True`. The prover never inlines it, so a call has a value only if all of its argument has.
fn whole(property: QName) -> Function {
    let ty = Type::func(Type::Var(0), Type::prelude("Bool"));
    build::function(QName::new(&property.module, verifier::WHOLE_VALUE), 1, ty, constant("True"))
}

struct Translator<'p> {
    functions: FxHashMap<QName, &'p Function>,
}

impl Translator<'_> {
    /// The claim of a property, and then the copies that it needs. `None` if any of them has no
    /// meaning as a Boolean.
    fn claim(&self, property: &Function) -> Option<Vec<Function>> {
        let mut needed = IndexSet::new();
        let mut copies = Vec::new();
        match under_precondition(property) {
            Some(conditional) => {
                copies.push(self.copy(&conditional, property.name, &mut needed)?)
            }
            None => drop(needed.insert(property.name)),
        }
        let mut next = 0;
        while let Some(&name) = needed.get_index(next) {
            let function = self.functions.get(&name)?;
            copies.push(match defines_combinators(&name.module) {
                true => self.combinator(function, property.name)?,
                false => self.copy(function, property.name, &mut needed)?,
            });
            next += 1;
        }
        copies.push(whole(property.name));
        if let Some(applied) = with_all_arguments(&copies[0]) {
            copies.insert(0, applied);
        }
        Some(copies)
    }

    /// A library is never rewritten, so the module of the property gets the combinators' copies.
    fn copy_name(name: QName, property: QName) -> QName {
        match defines_combinators(&name.module) {
            true => claim_name(QName::new(&property.module, &name.to_string())),
            false => claim_name(name),
        }
    }

    fn copy(
        &self,
        function: &Function,
        property: QName,
        needed: &mut IndexSet<QName>,
    ) -> Option<Function> {
        let mut copy = function.clone();
        copy.name = claim_name(function.name);
        copy.ty = with_bool(&copy.ty);
        retype(&mut copy.rule_ty);
        let Rule::Defined { parameters, body } = &mut copy.rule else { return None };
        retype_binders(parameters);
        if body.descendants().any(|expr| self.looks_into_prop(expr)) {
            return None;
        }
        body.rewrite(|expr| {
            expr.label = None;
            retype_node(expr);
            if let Some(callee) = expr.callee()
                && self.functions.get(&callee).is_some_and(|it| mentions_prop(&it.ty))
            {
                needed.insert(callee);
                build::redirect(expr, callee, Self::copy_name(callee, property));
            }
        });
        Some(copy)
    }

    /// Whether this builds or matches a constructor that is declared to hold or to be a `Prop`.
    fn looks_into_prop(&self, expr: &Expr) -> bool {
        let is_special = |name: &QName, ty: &Option<Type>| {
            name.module != "Prelude" && ty.as_ref().is_none_or(mentions_prop)
        };
        match &expr.kind {
            ExprKind::Comb { name, name_ty, .. } if expr.callee().is_none() => {
                is_special(name, name_ty)
            }
            ExprKind::Case { branches, .. } => branches.iter().any(|branch| {
                matches!(&branch.pattern, Pattern::Cons { name, name_ty, .. } if is_special(name, name_ty))
            }),
            _ => false,
        }
    }

    /// The Boolean meaning of a combinator. Its dictionaries are its first parameters.
    fn combinator(&self, original: &Function, property: QName) -> Option<Function> {
        let prelude =
            |name, args| Some(build::call(self.functions.get(&QName::prelude(name))?, args));
        let count = original.ty.split_arrows(usize::MAX).0.len();
        // A test evaluates all of a value, also the parts that `==` or a predicate ignores.
        let after = |position, rest| {
            prelude("seq", vec![build::call(&whole(property), vec![variable(position)]), rest])
        };
        let body = match (original.name.name.as_str(), count) {
            ("-=-" | "<~>" | "~>" | "<~" | "<~~>", 4) => {
                let (dictionaries, _) = original.ty.split_context();
                let is_eq = |ty: &&Type| ty.as_constraint().is_some_and(|it| it.0.is_prelude("Eq"));
                let dictionary = variable(dictionaries.iter().position(is_eq)? as u32 + 1);
                after(3, after(4, prelude("==", vec![dictionary, variable(3), variable(4)])?)?)?
            }
            ("==>", 2) => {
                build::conditional(CaseKind::Rigid, variable(1), variable(2), constant("True"))
            }
            ("always" | "eventually" | "uniquely", 1) => variable(1),
            ("is" | "isAlways" | "isEventually" | "for", 3) => {
                after(2, apply(variable(3), variable(2)))?
            }
            ("forAll", 3) => after(2, prelude("all", vec![variable(3), variable(2)])?)?,
            ("label" | "classify" | "trivial" | "collect" | "collectAs", _) => {
                let mut texts = original.ty.split_context().0.len() as u32 + 1..count as u32;
                texts.try_rfold(variable(count as u32), |rest, position| after(position, rest))?
            }
            _ => return None,
        };
        // Calls count on the original's arity.
        if original.arity != count {
            return None;
        }
        let name = Self::copy_name(original.name, property);
        Some(build::function(name, count, with_bool(&original.ty), body))
    }
}

fn mentions_prop(ty: &Type) -> bool {
    match ty {
        Type::Var(_) => false,
        Type::Func(from, to) => mentions_prop(from) || mentions_prop(to),
        Type::Cons(_, arguments) => is_prop(ty) || arguments.iter().any(mentions_prop),
        Type::Forall(_, body) => mentions_prop(body),
    }
}

fn with_bool(ty: &Type) -> Type {
    match ty {
        _ if is_prop(ty) => Type::prelude("Bool"),
        Type::Var(_) => ty.clone(),
        Type::Func(from, to) => Type::func(with_bool(from), with_bool(to)),
        Type::Cons(name, arguments) => Type::cons(*name, arguments.iter().map(with_bool)),
        Type::Forall(bound, body) => Type::Forall(bound.clone(), with_bool(body).into()),
    }
}

fn retype(annotation: &mut Option<Type>) {
    if let Some(ty) = annotation
        && mentions_prop(ty)
    {
        *ty = with_bool(ty);
    }
}

fn retype_binders(binders: &mut [Binder]) {
    binders.iter_mut().for_each(|binder| retype(&mut binder.ty));
}

fn retype_node(expr: &mut Expr) {
    retype(&mut expr.ty);
    match &mut expr.kind {
        ExprKind::Comb { name_ty, .. } => retype(name_ty),
        ExprKind::Let { bindings, .. } => {
            bindings.iter_mut().for_each(|(binder, _)| retype(&mut binder.ty));
        }
        ExprKind::Free { variables, .. } => retype_binders(variables),
        ExprKind::Typed(_, ty) => *ty = with_bool(ty),
        ExprKind::Case { branches, .. } => {
            for branch in branches {
                retype(&mut branch.pattern_ty);
                if let Pattern::Cons { name_ty, fields, .. } = &mut branch.pattern {
                    retype(name_ty);
                    retype_binders(fields);
                }
            }
        }
        ExprKind::Var(_) | ExprKind::Lit(_) | ExprKind::Or(..) => {}
    }
}
