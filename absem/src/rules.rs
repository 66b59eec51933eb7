//! The rules of Fig. 3, each quoted above its function.
//!
//! `Γ : C | z ← e ⇓ D` says: if `C` holds and `e` is evaluated to `z`, then `D` holds. Here `C` is a
//! [`Point`], and what `D` adds to it is a [`Judgement`]. For `abs x = if x < 0 then 0 - x else x`,
//! Select joins two uses of PrimOp and VarExp into `z = if x < 0 then 0 - x else x`.
//!
//! The paper derives a judgement for a variable each time that it is needed. Here each binding gets
//! its judgement once, from `true`, and its users share the terms, so that a summary is no larger
//! than its function.

pub(crate) mod cases;
mod judgement;
mod reach;
mod select;

use flatcurry_parse::{Label, Literal, with_stack};
use normalize::{Assumed, ConsId, Expr, FuncId, Primitive, Sort, Var};
use rustc_hash::FxHashMap;

use crate::call::{Call, Class};
use crate::logic::{Aspect, Op, Seed, Term};
use crate::primitives::{lawful, primitive};
use crate::semantics::Semantics;
use crate::summary::{CallSite, Summary, Watched};
use judgement::Judgement;
use reach::{Point, Reach};

/// Deeper data, such as the tail of a long literal, is an unknown value.
const DATA_DEPTH: u32 = 256;

/// What the rules take the called functions for. While a recursive group is being classified, its
/// own members are taken for what is to be shown of them.
#[derive(Clone, Copy)]
pub(crate) struct Callees<'a> {
    pub(crate) class: &'a dyn Fn(FuncId) -> Class,
    pub(crate) is_equality: &'a dyn Fn(FuncId) -> bool,
}

struct Rules<'a> {
    semantics: &'a Semantics<'a>,
    callees: Callees<'a>,
    /// Of the variables.
    sorts: &'a [Sort],
    /// The paper's Γ.
    heap: Vec<Option<Judgement>>,
    /// Which variables are bound to a literal or a constructor.
    is_evident: Vec<bool>,
    reach: Reach,
    /// The patterns of the enclosing branches, with the variables that they matched.
    matched: Vec<(ConsId, &'a [Var], Var)>,
    calls: Vec<(Point, CallSite)>,
    watched: Vec<(Point, Watched)>,
    exclusive: Vec<(Point, Term)>,
    first_test: Option<Term>,
    seeds: usize,
}

/// With `demands`, variable `n + i` stands for what is known once parameter `i` of `n` is evaluated.
pub(crate) fn summarize<'a>(
    semantics: &'a Semantics<'a>,
    function: FuncId,
    body: &'a Expr,
    callees: Callees<'a>,
    demands: bool,
) -> Summary {
    let mut rules = Rules::at_entry(semantics, function, callees, demands);
    let judgement = rules.expr(body, semantics.program.result_sort(function), &Point::start(None));
    rules.finish(&judgement)
}

impl<'a> Rules<'a> {
    fn at_entry(
        semantics: &'a Semantics<'a>,
        function: FuncId,
        callees: Callees<'a>,
        demands: bool,
    ) -> Rules<'a> {
        let sorts = semantics.program.variable_sorts(function);
        let mut rules = Rules {
            semantics,
            callees,
            sorts,
            heap: vec![None; sorts.len()],
            is_evident: vec![false; sorts.len()],
            reach: Reach::new(sorts.len()),
            matched: Vec::new(),
            calls: Vec::new(),
            watched: Vec::new(),
            exclusive: Vec::new(),
            first_test: None,
            seeds: 0,
        };
        let parameters = semantics.parameters(function);
        for (index, parameter) in parameters.iter().enumerate() {
            let mut judgement = Judgement::of_value(parameter.clone());
            if demands {
                judgement.evaluated = Term::var(parameters.len() + index, Sort::Bool);
            }
            rules.heap[index] = Some(judgement);
        }
        rules
    }

    fn expr(&mut self, expr: &'a Expr, sort: Sort, point: &Point) -> Judgement {
        expr.operands().for_each(|var| self.reach.note_use(var, point));
        let judgement = with_stack(|| match expr {
            Expr::Var(var) => self.var_exp(*var),
            Expr::Lit(literal) => Judgement::of_value(literal_term(literal)),
            Expr::Cons(id, args) => self.val(*id, args, sort),
            Expr::Call { function, args, label } => {
                let call = self.note_call(*function, args, *label, point);
                self.fun(&call, args)
            }
            Expr::Partial { function, args, label } => {
                let call = self.note_call(*function, args, *label, point);
                let safe = Term::bool(!call.meets_checks);
                Judgement { safe, ..self.some_value(sort) }.holding(&self.all(args))
            }
            Expr::PartialCons(_, args) => self.some_value(sort).holding(&self.all(args)),
            Expr::Apply(function, _) => {
                let result = Judgement { safe: Term::bool(false), ..self.unknown(sort) };
                result.after(&self.var_exp(*function))
            }
            Expr::Primitive(operation, args) => self.prim_op(*operation, args, sort),
            Expr::Let(bindings, body) => self.let_(bindings, body, sort, point),
            Expr::LetRec(bindings, body) => self.let_rec(bindings, body, sort, point),
            Expr::Free => self.unknown(sort),
            Expr::Or(left, right) => self.or(left, right, sort, point),
            Expr::Case { scrutinee, branches, .. } => {
                self.select(*scrutinee, branches, sort, point)
            }
            Expr::Seq(var, body) => {
                let first = self.var_exp(*var);
                self.expr(body, sort, &point.given(&first.evaluated)).after(&first)
            }
            Expr::Fail => Judgement::failure(sort),
            Expr::Watched(label, body) => self.watch(*label, body, point),
        });
        judgement.value.expect(sort);
        judgement
    }

    /// ```text
    ///     Γ : C | z ← e ⇓ D
    /// ───────────────────────── VarExp
    /// Γ[x ↦ e] : C | z ← x ⇓ D
    /// ```
    fn var_exp(&self, var: Var) -> Judgement {
        self.heap[var.index()].clone().expect("a normalized function binds a variable before use")
    }

    /// ```text
    /// Γ : C | z ← v ⇓ C ∧ z = v      Val, where v is constructor-rooted
    /// ```
    fn val(&mut self, id: ConsId, args: &[Var], sort: Sort) -> Judgement {
        let parts = self.all(args);
        let mut fields = values(&parts);
        let rebuilds = |&&(matched, vars, whole): &&(ConsId, &[Var], Var)| {
            matched == id && vars == args && !args.is_empty() && self.sorts[whole.index()] == sort
        };
        // A pattern that is built again is the value that it matched, which keeps terms small.
        if let Some(&(_, _, whole)) = self.matched.iter().find(rebuilds) {
            return Judgement::of_value(self.var_exp(whole).value).holding(&parts);
        }
        let declared = self.semantics.program.sorts.fields(sort, id);
        if sort != Sort::Bool && declared != Some(&Vec::from_iter(fields.iter().map(Term::sort))) {
            return self.some_value(sort).holding(&parts);
        }
        for field in fields.iter_mut().filter(|field| field.depth() > DATA_DEPTH) {
            *field = Term::local(self.seed(), field.sort());
        }
        Judgement::of_value(self.semantics.data.construct(sort, id, &fields)).holding(&parts)
    }

    /// ```text
    /// Γ : C | z ← f(xs) ⇓ C ∧ f'pre(xs) ∧ f'post(xs, z)      Fun
    /// ```
    ///
    /// The contracts are not conjoined here: they are axioms about [`Call::forced`].
    fn fun(&self, call: &Call, args: &[Var]) -> Judgement {
        let (function, parts) = (call.function, self.all(args));
        let demanded = parts.iter().zip(self.semantics.demand.of(function));
        let demanded =
            demanded.filter(|(_, demanded)| **demanded).map(|(p, _)| p.evaluated.clone());
        let value = match (Assumed::named(self.semantics.program[function].name), call.args()) {
            // Only at a type variable is there no other way to look at a value.
            (Some(Assumed::Method(method)), [a, b])
                if self.semantics.program.sorts.is_variable(a.sort()) =>
            {
                lawful(&self.semantics.data, method, a, b, call.result_sort)
            }
            (_, [a, b]) if (self.callees.is_equality)(function) => a.equals(b),
            _ => call.result(),
        };
        let is_unknown = self.semantics.body(function).is_none() && call.class != Class::Total;
        let result = Judgement {
            evaluated: Term::all(demanded.chain([call.forced()])),
            defined: if is_unknown { Term::bool(false) } else { call.defined() },
            safe: call.safe(),
            ..Judgement::of_value(value)
        };
        result.holding(&parts)
    }

    fn note_call(
        &mut self,
        function: FuncId,
        vars: &[Var],
        label: Option<Label>,
        at: &Point,
    ) -> Call {
        let args = self.all(vars);
        let mut values = values(&args);
        let missing = &self.semantics.program.parameter_sorts(function)[args.len()..];
        values.extend(missing.iter().map(|&sort| Term::local(self.seed(), sort)));
        let (seed, class) = (self.seed(), (self.callees.class)(function));
        let call = self.semantics.call_of_class(function, &values, seed, class);
        let site = CallSite {
            call: call.clone(),
            label,
            escapes: !missing.is_empty(),
            reach: Term::bool(true),
            needed: Term::bool(true),
            arguments_evaluated: args.iter().map(|arg| arg.evaluated.clone()).collect(),
            evident_arguments: vars.iter().map(|var| self.is_evident[var.index()]).collect(),
        };
        self.calls.push((at.clone(), site));
        call
    }

    /// ```text
    /// Γ : C | x ← x ⇓ D      Γ : D | y ← y ⇓ E
    /// ──────────────────────────────────────── PrimOp
    ///   Γ : C | z ← x ⊕ y ⇓ E ∧ z = x ⊕ y
    /// ```
    ///
    /// Unlike there, no operand learns from another, for back ends differ in their order.
    fn prim_op(&mut self, operation: Primitive, args: &[Var], sort: Sort) -> Judgement {
        let parts = self.all(args);
        let (value, has_result) = primitive(operation, &values(&parts), sort);
        let evaluated = parts.iter().map(|part| part.evaluated.clone()).chain([has_result.clone()]);
        let result = Judgement {
            evaluated: Term::all(evaluated),
            defined: has_result,
            ..Judgement::of_value(value)
        };
        result.holding(&parts)
    }

    /// ```text
    ///        Γ[xs ↦ es] : C | z ← e ⇓ D
    /// ───────────────────────────────────────── Let
    /// Γ : C | z ← let { xs = es } in e ⇓ D
    /// ```
    fn let_(
        &mut self,
        bindings: &'a [(Var, Expr)],
        body: &'a Expr,
        sort: Sort,
        point: &Point,
    ) -> Judgement {
        for (var, bound) in bindings {
            let judgement = self.expr(bound, self.sorts[var.index()], &Point::start(Some(*var)));
            self.heap[var.index()] = Some(judgement);
            self.is_evident[var.index()] = matches!(bound, Expr::Lit(_) | Expr::Cons(..));
        }
        self.expr(body, sort, point)
    }

    /// The variables are unknown values: no finite value solves `xs = 1 : xs`.
    fn let_rec(
        &mut self,
        bindings: &'a [(Var, Expr)],
        body: &'a Expr,
        sort: Sort,
        point: &Point,
    ) -> Judgement {
        for (var, _) in bindings {
            self.heap[var.index()] = Some(self.unknown(self.sorts[var.index()]));
        }
        let mut safe = Vec::new();
        for (var, bound) in bindings {
            safe.push(self.expr(bound, self.sorts[var.index()], point).safe);
        }
        let result = self.expr(body, sort, point);
        Judgement { safe: Term::all(safe).and(&result.safe), ..result }
    }

    /// ```text
    /// Γ : C | z ← e₁ ⇓ D₁      Γ : C | z ← e₂ ⇓ D₂
    /// ──────────────────────────────────────────── Or
    ///       Γ : C | z ← e₁ or e₂ ⇓ D₁ ∨ D₂
    /// ```
    ///
    /// A side that is sure to fail is never the one that gives the value.
    fn or(&mut self, left: &'a Expr, right: &'a Expr, sort: Sort, point: &Point) -> Judgement {
        let (left, right) = (self.expr(left, sort, point), self.expr(right, sort, point));
        self.exclusive.push((point.clone(), left.fails.or(&right.fails)));
        let choice = Term::local(self.seed(), Sort::Bool);
        let takes_left = left.fails.not().and(&right.fails.or(&choice));
        Judgement {
            fails: left.fails.and(&right.fails),
            safe: left.safe.and(&right.safe),
            ..Judgement::either(&takes_left, &left, &right)
        }
    }

    fn watch(&mut self, label: Label, body: &'a Expr, point: &Point) -> Judgement {
        let result = self.expr(body, Sort::Bool, point);
        let (value, evaluated) = (result.value.clone(), result.evaluated.clone());
        let valid = Term::all([result.defined.clone(), result.safe.clone(), value.clone()]);
        let watched = Watched { label, reach: Term::bool(true), evaluated, valid, value };
        self.watched.push((point.clone(), watched));
        result
    }

    fn finish(mut self, body: &Judgement) -> Summary {
        let (semantics, class) = (self.semantics, self.callees.class);
        let unchecked = |term: &Term| match term.op() {
            Op::Call(function, Aspect::Forced, seed) => Some(
                semantics.call_of_class(*function, term.args(), *seed, class(*function)).returns(),
            ),
            _ => None,
        };
        let mut done = FxHashMap::default();
        let mut unchecked = |term: &Term| term.replace_sharing(&unchecked, &mut done);
        let mut calls = Vec::new();
        for (point, site) in self.calls {
            let path = self.reach.of(&point);
            calls.push(CallSite { reach: path.known, needed: path.tests, ..site });
        }
        let mut watched = Vec::new();
        for (point, part) in self.watched {
            let reach = unchecked(&self.reach.of(&point).known);
            watched.push(Watched { reach, evaluated: unchecked(&part.evaluated), ..part });
        }
        let exclusive = self.exclusive.iter();
        let exclusive =
            exclusive.map(|(point, one)| unchecked(&self.reach.of(point).known).implies(one));
        Summary {
            value: body.value.clone(),
            exclusive: Term::all(exclusive),
            evaluated: body.evaluated.clone(),
            returns: unchecked(&body.evaluated),
            defined: body.defined.clone(),
            safe: body.safe.clone(),
            calls,
            first_test: self.first_test,
            watched,
        }
    }

    fn all(&self, vars: &[Var]) -> Vec<Judgement> {
        vars.iter().map(|&var| self.var_exp(var)).collect()
    }

    /// A finite value, but no telling which.
    fn some_value(&mut self, sort: Sort) -> Judgement {
        Judgement::of_value(Term::local(self.seed(), sort))
    }

    /// Any value, or none.
    fn unknown(&mut self, sort: Sort) -> Judgement {
        Judgement { defined: Term::bool(false), ..self.some_value(sort) }
    }

    fn seed(&mut self) -> Seed {
        self.seeds += 1;
        Seed::of(self.seeds)
    }
}

fn values(parts: &[Judgement]) -> Vec<Term> {
    parts.iter().map(|part| part.value.clone()).collect()
}

fn literal_term(literal: &Literal) -> Term {
    match literal {
        Literal::Int(value) => Term::int(value.clone()),
        Literal::Char(code) => Term::char(*code),
        Literal::Float(value) => Term::float(value.value()),
    }
}
