//! The rules of Fig. 3, with PrimOp.
//!
//! The paper derives a judgement for a variable each time that it is needed. Here each binding gets
//! its judgement once, from `true`, and its users share the terms, so that a summary is no larger
//! than its function.

mod judgement;
mod reach;
mod select;

use flatcurry_parse::{Label, Literal, with_stack};
use normalize::{ConsId, Expr, FuncId, Primitive, Var};
use rustc_hash::FxHashMap;

use crate::call::{Call, Class};
use crate::logic::{Aspect, Op, Seed, Sort, Term};
use crate::mistake::Mistake;
use crate::primitives::{euclidean, learnt, primitive};
use crate::semantics::Semantics;
use crate::summary::{CallSite, Summary, Watched};
use judgement::Judgement;
use reach::{Place, Reach};

/// Deeper data, such as the tail of a long literal, is an unknown value.
const DATA_DEPTH: u32 = 256;

struct Rules<'a> {
    semantics: &'a Semantics<'a>,
    class_of: &'a dyn Fn(FuncId) -> Class,
    /// The paper's Γ.
    heap: Vec<Option<Judgement>>,
    reach: Reach,
    /// The patterns of the enclosing branches, with the variables that they matched.
    matched: Vec<(ConsId, &'a [Var], Var)>,
    calls: Vec<(Place, CallSite)>,
    watched: Vec<(Place, Watched)>,
    exclusive: Vec<(Place, Term)>,
    first_test: Option<Term>,
    seeds: usize,
}

/// With `demands`, variable `n + i` stands for what is known once parameter `i` of `n` is evaluated.
pub(crate) fn summarize<'a>(
    semantics: &'a Semantics<'a>,
    function: FuncId,
    body: &'a Expr,
    class_of: &'a dyn Fn(FuncId) -> Class,
    demands: bool,
) -> Summary {
    let variables = semantics.program[function].variables;
    let mut rules = Rules {
        semantics,
        class_of,
        heap: vec![None; variables],
        reach: Reach::new(variables),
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
    let judgement = rules.expr(body, &Place::start(None));
    rules.finish(&judgement, semantics.result_sort(function))
}

impl<'a> Rules<'a> {
    fn expr(&mut self, expr: &'a Expr, place: &Place) -> Judgement {
        expr.operands().for_each(|var| self.reach.note_use(var, place));
        with_stack(|| match expr {
            Expr::Var(var) => self.var_exp(*var),
            Expr::Lit(literal) => Judgement::of_value(literal_term(literal)),
            Expr::Cons(id, args) => self.val(*id, args),
            Expr::Call { function, args, label } => {
                let call = self.note_call(*function, args, *label, place);
                self.fun(&call, args)
            }
            Expr::Partial { function, args, label } => {
                let call = self.note_call(*function, args, *label, place);
                let safe = Term::bool(!call.meets_checks);
                Judgement { safe, ..self.unknown(true) }.holding(&self.all(args))
            }
            Expr::PartialCons(_, args) => self.unknown(true).holding(&self.all(args)),
            Expr::Apply(function, _) => {
                let result = Judgement { safe: Term::bool(false), ..self.unknown(false) };
                result.after(&self.var_exp(*function))
            }
            Expr::Primitive(operation, args) => self.prim_op(*operation, args),
            Expr::Let(bindings, body) => self.let_(bindings, body, place),
            Expr::LetRec(bindings, body) => self.let_rec(bindings, body, place),
            Expr::Free => self.unknown(false),
            Expr::Or(left, right) => self.or(left, right, place),
            Expr::Case { scrutinee, branches, .. } => self.select(*scrutinee, branches, place),
            Expr::Seq(var, body) => {
                let first = self.var_exp(*var);
                self.expr(body, &place.given(&first.evaluated)).after(&first)
            }
            Expr::Fail => Judgement::failure(),
            Expr::Watched(label, body) => self.watch(*label, body, place),
        })
    }

    fn var_exp(&self, var: Var) -> Judgement {
        self.heap[var.index()].clone().expect("a normalized function binds a variable before use")
    }

    fn val(&mut self, id: ConsId, args: &[Var]) -> Judgement {
        let same =
            |(matched, fields, _): &&(ConsId, &[Var], Var)| *matched == id && *fields == args;
        if let Some(&(_, _, whole)) = self.matched.iter().find(same).filter(|_| !args.is_empty()) {
            return Judgement::of_value(self.var_exp(whole).value);
        }
        let parts = self.all(args);
        let mut fields = values(&parts);
        for field in fields.iter_mut().filter(|field| field.depth() > DATA_DEPTH) {
            *field = Term::local(self.seed(), field.sort());
        }
        Judgement::of_value(self.semantics.sorts.construct(id, &fields)).holding(&parts)
    }

    /// The contracts are not conjoined here: they are axioms about [`Call::forced`].
    fn fun(&self, call: &Call, args: &[Var]) -> Judgement {
        let (function, parts) = (call.function, self.all(args));
        let demanded = parts.iter().zip(self.semantics.demand.of(function));
        let demanded =
            demanded.filter(|(_, demanded)| **demanded).map(|(p, _)| p.evaluated.clone());
        let is_external = self.semantics.body(function).is_none();
        let result = Judgement {
            evaluated: Term::all(demanded.chain([call.forced()])),
            defined: if is_external { Term::bool(false) } else { call.defined() },
            safe: call.safe(),
            ..Judgement::of_value(call.result())
        };
        result.holding(&parts)
    }

    fn note_call(
        &mut self,
        function: FuncId,
        args: &[Var],
        label: Option<Label>,
        at: &Place,
    ) -> Call {
        let args = self.all(args);
        let mut values = values(&args);
        let missing = self.semantics.parameters(function).split_off(args.len());
        values.extend(missing.iter().map(|parameter| Term::local(self.seed(), parameter.sort())));
        let seed = self.choice_seed();
        let call = self.semantics.call_of_class(function, &values, seed, (self.class_of)(function));
        let site = CallSite {
            call: call.clone(),
            label,
            escapes: !missing.is_empty(),
            reach: Term::bool(true),
            needed: Term::bool(true),
            arguments_evaluated: args.iter().map(|arg| arg.evaluated.clone()).collect(),
        };
        self.calls.push((at.clone(), site));
        call
    }

    /// No operand is evaluated before another, so none learns from another.
    fn prim_op(&mut self, operation: Primitive, args: &[Var]) -> Judgement {
        let parts = self.all(args);
        let operands = values(&parts);
        let (mut value, has_result) = primitive(operation, &operands);
        if self.makes(Mistake::EuclideanDivision) {
            value = euclidean(operation, &operands).unwrap_or(value);
        }
        let evaluated = parts.iter().map(|part| part.evaluated.clone()).chain([has_result.clone()]);
        let evaluated = evaluated.chain(learnt(operation, &value));
        let result = Judgement {
            value,
            evaluated: Term::all(evaluated),
            defined: has_result,
            fails: Term::bool(false),
            safe: Term::bool(true),
        };
        result.holding(&parts)
    }

    fn let_(&mut self, bindings: &'a [(Var, Expr)], body: &'a Expr, place: &Place) -> Judgement {
        let mut assumed = Term::bool(true);
        for (var, bound) in bindings {
            let judgement = self.expr(bound, &Place::start(Some(*var)));
            if self.makes(Mistake::LazyCallIsEvaluated) {
                assumed = assumed.and(&judgement.evaluated);
            }
            self.heap[var.index()] = Some(judgement);
        }
        let result = self.expr(body, &place.given(&assumed));
        Judgement { evaluated: assumed.and(&result.evaluated), ..result }
    }

    /// The variables are opaque: no finite value solves `xs = 1 : xs`.
    fn let_rec(&mut self, bindings: &'a [(Var, Expr)], body: &'a Expr, place: &Place) -> Judgement {
        for (var, _) in bindings {
            self.heap[var.index()] = Some(self.unknown(false));
        }
        let safe: Vec<Term> =
            bindings.iter().map(|(_, bound)| self.expr(bound, place).safe).collect();
        let result = self.expr(body, place);
        Judgement { safe: Term::all(safe).and(&result.safe), ..result }
    }

    /// A side that is sure to fail is never the one that gives the value.
    fn or(&mut self, left: &'a Expr, right: &'a Expr, place: &Place) -> Judgement {
        let (left, right) = (self.expr(left, place), self.expr(right, place));
        self.exclusive.push((place.clone(), left.fails.or(&right.fails)));
        let choice = Term::local(self.choice_seed(), Sort::Bool);
        let takes_left = left.fails.not().and(&right.fails.or(&choice));
        Judgement {
            fails: left.fails.and(&right.fails),
            safe: left.safe.and(&right.safe),
            ..Judgement::either(&takes_left, &left, &right)
        }
    }

    fn watch(&mut self, label: Label, body: &'a Expr, place: &Place) -> Judgement {
        let result = self.expr(body, place);
        let value = result.value.coerce(Sort::Bool);
        let valid = Term::all([result.defined.clone(), result.safe.clone(), value.clone()]);
        let evaluated = result.evaluated.clone();
        let watched = Watched { label, reach: Term::bool(true), evaluated, valid, value };
        self.watched.push((place.clone(), watched));
        result
    }

    fn finish(mut self, body: &Judgement, sort: Sort) -> Summary {
        let value = body.value.coerce(sort);
        let (semantics, class_of) = (self.semantics, self.class_of);
        let unchecked = |term: &Term| match term.op() {
            Op::Call(function, Aspect::Forced, seed) => Some(
                semantics
                    .call_of_class(*function, term.args(), *seed, class_of(*function))
                    .returns(),
            ),
            _ => None,
        };
        let mut done = FxHashMap::default();
        let mut unchecked = |term: &Term| term.replace_sharing(&unchecked, &mut done);
        let mut calls = Vec::new();
        for (place, site) in self.calls {
            let path = self.reach.of(&place);
            calls.push(CallSite { reach: path.known, needed: path.tests, ..site });
        }
        let mut watched = Vec::new();
        for (place, part) in self.watched {
            let reach = unchecked(&self.reach.of(&place).known);
            watched.push(Watched { reach, evaluated: unchecked(&part.evaluated), ..part });
        }
        let exclusive = self.exclusive.iter();
        let exclusive =
            exclusive.map(|(place, one)| unchecked(&self.reach.of(place).known).implies(one));
        Summary {
            value,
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

    fn unknown(&mut self, defined: bool) -> Judgement {
        let value = Term::local(self.seed(), Sort::Int);
        Judgement { defined: Term::bool(defined), ..Judgement::of_value(value) }
    }

    fn seed(&mut self) -> Seed {
        self.seeds += 1;
        Seed::of(self.seeds)
    }

    fn choice_seed(&mut self) -> Seed {
        if self.makes(Mistake::ChoiceIsFunction) { Seed::SHARED } else { self.seed() }
    }

    fn makes(&self, mistake: Mistake) -> bool {
        mistake.is_planted(self.semantics.mistake)
    }
}

fn values(parts: &[Judgement]) -> Vec<Term> {
    parts.iter().map(|part| part.value.clone()).collect()
}

/// A character is its code point, and a float its bit pattern.
fn literal_term(literal: &Literal) -> Term {
    match literal {
        Literal::Int(value) => Term::int(value.clone()),
        Literal::Char(code) => Term::int(*code),
        Literal::Float(value) => Term::int(value.value().to_bits()),
    }
}
