//! Decides what becomes of a call: a primitive, the callee's body, or a call of an instance.

use flatcurry_parse::{self as flat, CaseKind, CombKind, ExprKind, QName, Rule, Type, mangling};

use super::closures::Closure;
use super::newtypes::wrapped;
use super::{Known, Outcome, Scope, Translated, Translator};
use crate::assumed::{LawfulClass, Method, selects_eq_from_ord};
use crate::ir::{Branch, Expr, Pattern, Var};
use crate::link::{LinkError, is_dictionary, is_lifted};
use crate::primitive::Primitive;

/// The largest bodies that are inlined, in nodes. A lifted function mostly has one caller.
const INLINE_SIZE: usize = 48;
const INLINE_LIFTED_SIZE: usize = 160;
const INLINE_DEPTH: usize = 32;
/// How much may be inlined into one function: this, and so much for each node of its own.
const BASE_FUEL: usize = 1500;
const FUEL_PER_NODE: usize = 40;

impl Translator<'_> {
    /// The body of the function that is being built; `None` if it is external.
    pub(super) fn enter(
        &mut self,
        name: QName,
        args: &[Var],
    ) -> Result<Option<Outcome>, LinkError> {
        self.fuel = BASE_FUEL;
        if let Some(outcome) = self.builtin(name, args)? {
            return Ok(Some(outcome));
        }
        let function = self.linked.function(name).ok_or_else(|| self.missing(name))?;
        let Some(body) = function.body() else { return Ok(None) };
        self.refuel(body);
        self.inline(function, body, args).map(Some)
    }

    pub(super) fn apply(&mut self, function: Var, args: &[Var]) -> Translated {
        match &self.known[function.index()] {
            _ if args.is_empty() => Ok(Outcome::Expr(Expr::Var(function))),
            Known::Closure(closure) => {
                let mut closure = closure.clone();
                closure.args.extend(args);
                self.call(closure)
            }
            _ => Ok(Outcome::Expr(Expr::Apply(function, args.to_vec()))),
        }
    }

    pub(super) fn call(&mut self, call: Closure) -> Translated {
        let name = call.callee;
        if call.is_constructor {
            let id = self.constructor(name)?;
            let arity = self.linked.declarations.constructors[id.index()].fields.len();
            return Ok(match call.args.len() < arity {
                true => Outcome::Closure(call),
                false if self.is_newtype(id) => Outcome::Expr(wrapped(id, call.args[0])),
                false => Outcome::Expr(Expr::Cons(id, call.args)),
            });
        }
        if let Some(outcome) = self.builtin(name, &call.args)? {
            return Ok(outcome);
        }
        let function = self.linked.function(name).ok_or_else(|| self.missing(name))?;
        if call.args.len() < self.arity(function) || self.is_producer(function) {
            return Ok(Outcome::Closure(call));
        }
        if let Some(outcome) = self.select_method(function, &call.args)? {
            return Ok(outcome);
        }
        if let Some(body) = function.body().filter(|body| self.should_inline(name, body)) {
            return self.inline(function, body, &call.args);
        }
        let (own, further) = call.args.split_at(self.taken(function, call.args.len()));
        let (function, args) = self.instance(function, own, own.len());
        self.then_apply(Expr::Call { function, args, label: call.label }, further)
    }

    /// How many arguments a call needs. A builtin's rule, which may take fewer, is never used.
    pub(super) fn arity(&self, function: &flat::Function) -> usize {
        builtin_arity(function.name).unwrap_or(function.arity)
    }

    /// An instance takes arguments beyond the arity too, as far as its type has arrows for them.
    fn taken(&self, function: &flat::Function, given: usize) -> usize {
        if function.body().is_none() || self.options.companions.contains_key(&function.name) {
            return function.arity;
        }
        given.min(arrows(&function.ty)).max(function.arity)
    }

    fn then_apply(&mut self, function: Expr, args: &[Var]) -> Translated {
        if args.is_empty() {
            return Ok(Outcome::Expr(function));
        }
        let function = self.bind(Outcome::Expr(function), self.bindings.len())?;
        self.apply(function, args)
    }

    fn builtin(&mut self, name: QName, args: &[Var]) -> Result<Option<Outcome>, LinkError> {
        let Some(arity) = builtin_arity(name).filter(|&arity| arity <= args.len()) else {
            return Ok(None);
        };
        let (own, further) = args.split_at(arity);
        let expr = match (Primitive::named(name), name.name.as_str()) {
            (Some(Primitive::Error), _) => Expr::Primitive(Primitive::Error, own.to_vec()),
            (Some(primitive), _) => {
                return self
                    .then_apply(Expr::Primitive(primitive, own.to_vec()), further)
                    .map(Some);
            }
            (_, "apply") => return self.apply(args[0], &args[1..]).map(Some),
            (_, "$!") if self.is_evaluated(args[1]) => {
                return self.apply(args[0], &args[1..]).map(Some);
            }
            (_, "$!") => {
                Expr::Seq(args[1], self.block(|this| this.apply(args[0], &args[1..]))?.into())
            }
            (_, "cond") => {
                let pattern = Pattern::Cons(self.constructor(QName::prelude("True"))?, Vec::new());
                let body = self.block(|this| this.apply(args[1], further))?;
                let branches = vec![Branch { pattern, body }];
                Expr::Case { kind: CaseKind::Flex, scrutinee: args[0], branches }
            }
            _ => Expr::Fail,
        };
        Ok(Some(Outcome::Expr(expr)))
    }

    fn is_evaluated(&self, var: Var) -> bool {
        !matches!(self.known[var.index()], Known::Nothing | Known::Wrapping(_))
    }

    /// Goes from a selector on a known dictionary straight to the one field, for the other fields
    /// may select from this very dictionary.
    fn select_method(
        &mut self,
        selector: &flat::Function,
        args: &[Var],
    ) -> Result<Option<Outcome>, LinkError> {
        let Some(Known::Closure(dictionary)) = args.first().map(|arg| &self.known[arg.index()])
        else {
            return Ok(None);
        };
        let name = dictionary.callee;
        if LawfulClass::standing_in(name).is_some() {
            return self.select_stand_in(selector, &args[1..]);
        }
        if selector.arity != 1 || !is_dictionary(name) || self.inlining.len() > 2 * INLINE_DEPTH {
            return Ok(None);
        }
        let (Some(field), Some(instance)) =
            (self.linked.selected_field(selector, name), self.linked.function(name))
        else {
            return Ok(None);
        };
        let mut scope = scope_of(instance, &dictionary.args);
        self.inlining.push(name);
        let outcome = self.expr(field, &mut scope, &args[1..]);
        self.inlining.pop();
        outcome.map(Some)
    }

    fn select_stand_in(
        &mut self,
        selector: &flat::Function,
        args: &[Var],
    ) -> Result<Option<Outcome>, LinkError> {
        let callee = match Method::named(&selector.name.name) {
            Some(method) if selector.name.module == "Prelude" => method.stand_in(),
            _ if selects_eq_from_ord(selector) => LawfulClass::Eq.stand_in(),
            _ => return Ok(None),
        };
        self.call(Closure { callee, is_constructor: false, label: None, args: args.to_vec() })
            .map(Some)
    }

    /// A function that always gives a constructor, with a call of itself for a field.
    pub(super) fn is_producer(&self, function: &flat::Function) -> bool {
        let Some(ExprKind::Comb { kind: CombKind::ConsCall, name, args, .. }) =
            function.body().map(|it| &it.kind)
        else {
            return false;
        };
        let recurs = |arg: &flat::Expr| matches!(&arg.kind, ExprKind::Comb { name, .. } if *name == function.name);
        self.options.fuses_producers
            && args.iter().any(recurs)
            && self.constructor(*name).is_ok_and(|id| !self.is_newtype(id))
            && !self.options.companions.contains_key(&function.name)
    }

    /// The constructor that a producer gives first.
    pub(super) fn produce(&mut self, var: Var) -> Result<Var, LinkError> {
        let Known::Closure(call) = self.known[var.index()].clone() else { return Ok(var) };
        let function =
            self.linked.function(call.callee).filter(|it| self.is_producer(it) && self.fuel > 0);
        let Some((function, body)) = function.and_then(|it| Some((it, it.body()?))) else {
            return Ok(var);
        };
        self.fuel -= 1;
        let outcome = self.inline(function, body, &call.args)?;
        self.bind(outcome, self.bindings.len())
    }

    fn should_inline(&mut self, name: QName, body: &flat::Expr) -> bool {
        let companions = self.options.companions.get(&name);
        if companions.is_some_and(|it| it.pre.or(it.post).is_some()) {
            return false;
        }
        let inlining = self.inlining.contains(&name);
        if self.inlining.len() == 1 && self.options.absorbed.contains(&(self.host, name)) {
            self.refuel(body);
            return true;
        }
        // A method can reach itself through its dictionary, which no reference shows.
        let recurs = inlining && mangling::is_of_a_class(&name.name);
        if recurs
            || self.inlining.len() > INLINE_DEPTH
            || companions.is_some()
            || (self.options.keeps_equalities && is_equality_by_cases(name, body))
        {
            return false;
        }
        let limit = if is_lifted(name) { INLINE_LIFTED_SIZE } else { INLINE_SIZE };
        let size = self.linked.inline_size(name).filter(|&size| size <= limit.min(self.fuel));
        self.fuel -= size.unwrap_or(0);
        size.is_some()
    }

    fn refuel(&mut self, body: &flat::Expr) {
        self.fuel += FUEL_PER_NODE * body.descendants().count();
    }

    fn inline(&mut self, function: &flat::Function, body: &flat::Expr, args: &[Var]) -> Translated {
        let mut scope = scope_of(function, args);
        self.inlining.push(function.name);
        let outcome = self.expr(body, &mut scope, &args[function.arity..]);
        self.inlining.pop();
        outcome
    }
}

fn is_equality_by_cases(name: QName, body: &flat::Expr) -> bool {
    mangling::implemented_method(&name.name).is_some_and(|(_, method)| method.is_prelude("=="))
        && matches!(body.kind, ExprKind::Case { .. })
}

fn builtin_arity(name: QName) -> Option<usize> {
    match (name.module.as_str(), name.name.as_str()) {
        ("Prelude", "apply" | "$!" | "cond") => Some(2),
        ("Prelude", "failed") => Some(0),
        _ => Primitive::named(name).map(Primitive::arity),
    }
}

fn scope_of(function: &flat::Function, args: &[Var]) -> Scope {
    match &function.rule {
        Rule::Defined { parameters, .. } => {
            parameters.iter().map(|parameter| parameter.index).zip(args.iter().copied()).collect()
        }
        Rule::External(_) => Scope::default(),
    }
}

fn arrows(ty: &Type) -> usize {
    match ty {
        Type::Func(_, result) => 1 + arrows(result),
        Type::Forall(_, body) => arrows(body),
        Type::Var(_) | Type::Cons(..) => 0,
    }
}
