//! Normalizes one rule, and evaluates on the way what is known before the program runs.
//!
//! ```text
//! f x = (+) dictInt (id x) 1      becomes      f(x) = let v = 1 in plusInt(x, v)
//! ```
//!
//! Every argument gets a variable, a method of a known dictionary is selected, and small functions
//! are inlined.

mod calls;
mod closures;
mod newtypes;

use flatcurry_parse as flat;
use flatcurry_parse::{CombKind, ExprKind, Literal, QName, with_stack};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::{Branch, ConsId, Expr, Pattern, Var};
use crate::link::{LinkError, Linked};
use crate::specialize::{Instance, Instances, Options};
use closures::Closure;

/// The body, whose function ids count into the returned set; `None` for an external operation.
pub(crate) fn translate(
    linked: &Linked,
    options: &Options,
    crowded: &FxHashSet<QName>,
    instance: &Instance,
) -> Result<Option<(Expr, Instances)>, LinkError> {
    let mut translator = Translator {
        linked,
        options,
        crowded,
        host: instance.name,
        received: 0,
        callees: Instances::default(),
        known: Vec::new(),
        bindings: Vec::new(),
        inlining: Vec::new(),
        fuel: 0,
    };
    let args = translator.parameters(&instance.shapes)?;
    let Some(body) = translator.enter(instance.name, &args)? else { return Ok(None) };
    let body = translator.finish(body)?;
    Ok(Some((wrap(std::mem::take(&mut translator.bindings), body), translator.callees)))
}

type Scope = FxHashMap<u32, Var>;
type Translated = Result<Outcome, LinkError>;

/// A partial application stays symbolic until it is certain that no more arguments come.
enum Outcome {
    Expr(Expr),
    Closure(Closure),
}

#[derive(Clone)]
enum Known {
    Nothing,
    Lit(Literal),
    Cons(ConsId, Vec<Var>),
    Closure(Closure),
    /// A newtype's constructor around this variable. Unlike the others, it is not yet evaluated.
    Wrapping(Var),
}

struct Translator<'a> {
    linked: &'a Linked<'a>,
    options: &'a Options,
    /// The functions that have too many instances for deep shapes.
    crowded: &'a FxHashSet<QName>,
    host: QName,
    /// The variables below this are the host's arguments and their parts.
    received: usize,
    callees: Instances,
    /// Indexed by variable.
    known: Vec<Known>,
    /// The lets that are still open, innermost last.
    bindings: Vec<(Var, Expr)>,
    inlining: Vec<QName>,
    /// How many more nodes may be inlined.
    fuel: usize,
}

impl Translator<'_> {
    /// Translates `expr` applied to `pending`.
    fn expr(&mut self, expr: &flat::Expr, scope: &mut Scope, pending: &[Var]) -> Translated {
        with_stack(|| match expr.label {
            Some(label) if self.options.watched.contains(&label) => {
                let inner = self.block(|this| this.unwatched(expr, scope, pending))?;
                Ok(Outcome::Expr(Expr::Watched(label, inner.into())))
            }
            _ => self.unwatched(expr, scope, pending),
        })
    }

    fn unwatched(&mut self, expr: &flat::Expr, scope: &mut Scope, pending: &[Var]) -> Translated {
        match &expr.kind {
            ExprKind::Var(index) => {
                let unbound = || self.missing(QName::new(&self.host.module, &format!("v{index}")));
                self.apply(scope.get(index).copied().ok_or_else(unbound)?, pending)
            }
            ExprKind::Lit(literal) => Ok(Outcome::Expr(Expr::Lit(literal.clone()))),
            ExprKind::Comb { name, args, .. } if name.is_prelude("apply") && args.len() == 2 => {
                let argument = self.atom(&args[1], scope)?;
                self.expr(&args[0], scope, &[&[argument], pending].concat())
            }
            ExprKind::Comb { kind, name, args, .. } => {
                let mut vars = Vec::with_capacity(args.len() + pending.len());
                for arg in args {
                    vars.push(self.atom(arg, scope)?);
                }
                vars.extend(pending);
                let is_constructor = matches!(kind, CombKind::ConsCall | CombKind::ConsPartCall(_));
                let is_site = self.options.companions.contains_key(name);
                let label = if is_site { expr.label } else { None };
                self.call(Closure { callee: *name, is_constructor, label, args: vars })
            }
            ExprKind::Let { bindings, body } if is_recursive(bindings) => {
                let vars: Vec<Var> = bindings.iter().map(|(b, _)| self.declare(b, scope)).collect();
                let mut group = Vec::new();
                for (var, (_, bound)) in vars.into_iter().zip(bindings) {
                    group.push((var, self.block(|this| this.expr(bound, scope, &[]))?));
                }
                let body = self.block(|this| this.expr(body, scope, pending))?;
                Ok(Outcome::Expr(Expr::LetRec(group, body.into())))
            }
            ExprKind::Let { bindings, body } => {
                for (binder, bound) in bindings {
                    let var = self.atom(bound, scope)?;
                    scope.insert(binder.index, var);
                }
                self.expr(body, scope, pending)
            }
            ExprKind::Free { variables, body } => {
                for binder in variables {
                    let var = self.declare(binder, scope);
                    self.bindings.push((var, Expr::Free));
                }
                self.expr(body, scope, pending)
            }
            ExprKind::Or(left, right) => {
                let left = self.block(|this| this.expr(left, scope, pending))?;
                let right = self.block(|this| this.expr(right, scope, pending))?;
                Ok(Outcome::Expr(Expr::Or(left.into(), right.into())))
            }
            ExprKind::Case { kind, scrutinee, branches } => {
                let scrutinee = self.atom(scrutinee, scope)?;
                let scrutinee = self.produce(scrutinee)?;
                self.case(*kind, scrutinee, branches, scope, pending)
            }
            ExprKind::Typed(inner, _) => self.expr(inner, scope, pending),
        }
    }

    fn case(
        &mut self,
        kind: flat::CaseKind,
        scrutinee: Var,
        branches: &[flat::Branch],
        scope: &mut Scope,
        pending: &[Var],
    ) -> Translated {
        if let Some(flat::Branch {
            pattern: flat::Pattern::Cons { name, fields, .. }, body, ..
        }) = branches.first()
            && let id = self.constructor(*name)?
            && self.is_newtype(id)
        {
            let content = self.unwrapped(id, scrutinee);
            scope.extend(fields.iter().map(|field| (field.index, content)));
            return self.expr(body, scope, pending);
        }
        let known = self.known[scrutinee.index()].clone();
        if let Known::Cons(..) | Known::Lit(Literal::Int(_) | Literal::Char(_)) = known {
            return self.select(&known, branches, scope, pending);
        }
        let mut translated = Vec::with_capacity(branches.len());
        for branch in branches {
            let (pattern, learnt) = match &branch.pattern {
                flat::Pattern::Lit(literal) => (Pattern::Lit(literal.clone()), Known::Nothing),
                flat::Pattern::Cons { name, fields, .. } => {
                    let id = self.constructor(*name)?;
                    let vars: Vec<Var> = fields.iter().map(|f| self.declare(f, scope)).collect();
                    (Pattern::Cons(id, vars.clone()), Known::Cons(id, vars))
                }
            };
            self.known[scrutinee.index()] = learnt;
            let body = self.block(|this| this.expr(&branch.body, scope, pending))?;
            translated.push(Branch { pattern, body });
        }
        self.known[scrutinee.index()] = known;
        Ok(Outcome::Expr(Expr::Case { kind, scrutinee, branches: translated }))
    }

    fn select(
        &mut self,
        known: &Known,
        branches: &[flat::Branch],
        scope: &mut Scope,
        pending: &[Var],
    ) -> Translated {
        for branch in branches {
            match (&branch.pattern, known) {
                (flat::Pattern::Lit(literal), Known::Lit(value)) if literal == value => {}
                (flat::Pattern::Cons { name, fields, .. }, Known::Cons(id, args))
                    if self.constructor(*name)? == *id =>
                {
                    scope.extend(fields.iter().map(|field| field.index).zip(args.iter().copied()));
                }
                _ => continue,
            }
            return self.expr(&branch.body, scope, pending);
        }
        Ok(Outcome::Expr(Expr::Fail))
    }

    /// A variable for `expr`. The lets of a value float out, so that its parts stay known.
    fn atom(&mut self, expr: &flat::Expr, scope: &mut Scope) -> Result<Var, LinkError> {
        let start = self.bindings.len();
        let outcome = self.expr(expr, scope, &[])?;
        self.bind(outcome, start)
    }

    fn bind(&mut self, outcome: Outcome, start: usize) -> Result<Var, LinkError> {
        let known = match &outcome {
            Outcome::Expr(Expr::Var(var)) => return Ok(*var),
            Outcome::Expr(Expr::Lit(literal)) => Known::Lit(literal.clone()),
            Outcome::Expr(Expr::Cons(id, args)) => Known::Cons(*id, args.clone()),
            Outcome::Closure(closure) => Known::Closure(closure.clone()),
            Outcome::Expr(other) => self.content_of(other).map_or(Known::Nothing, Known::Wrapping),
        };
        let mut bound = self.finish(outcome)?;
        if matches!(known, Known::Nothing) {
            bound = wrap(self.bindings.split_off(start), bound);
        }
        let var = self.fresh(known);
        self.bindings.push((var, bound));
        Ok(var)
    }

    /// An expression that keeps its lets to itself.
    fn block(&mut self, inner: impl FnOnce(&mut Self) -> Translated) -> Result<Expr, LinkError> {
        let start = self.bindings.len();
        let outcome = inner(self)?;
        let body = self.finish(outcome)?;
        Ok(wrap(self.bindings.split_off(start), body))
    }

    fn declare(&mut self, binder: &flat::Binder, scope: &mut Scope) -> Var {
        let var = self.fresh(Known::Nothing);
        scope.insert(binder.index, var);
        var
    }

    fn fresh(&mut self, known: Known) -> Var {
        self.known.push(known);
        Var(self.known.len() as u32 - 1)
    }

    fn constructor(&self, name: QName) -> Result<ConsId, LinkError> {
        let id = self.linked.declarations.constructor_ids.get(&name);
        id.copied().ok_or_else(|| self.missing(name))
    }

    fn missing(&self, name: QName) -> LinkError {
        LinkError { name, user: self.inlining.last().copied().unwrap_or(self.host) }
    }
}

fn wrap(bindings: Vec<(Var, Expr)>, body: Expr) -> Expr {
    if bindings.is_empty() { body } else { Expr::Let(bindings, body.into()) }
}

/// Whether a binding refers to itself or to a later one.
fn is_recursive(bindings: &[(flat::Binder, flat::Expr)]) -> bool {
    let mut ahead: FxHashSet<u32> = bindings.iter().map(|(binder, _)| binder.index).collect();
    bindings.iter().any(|(binder, bound)| {
        let looks_ahead = |e: &flat::Expr| matches!(e.kind, ExprKind::Var(v) if ahead.contains(&v));
        let found = bound.descendants().any(looks_ahead);
        ahead.remove(&binder.index);
        found
    })
}
