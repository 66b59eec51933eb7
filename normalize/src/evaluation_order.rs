//! The arguments that a contract evaluates before it does anything else that can fail or loop.
//!
//! ```text
//! pre x y    = y > 0 && x > 0          y, then x
//! pre xs y   = sorted xs && y > 0      xs alone: its tail comes before y
//! pre x y    = x <= y                  none: back ends differ on the order of operands
//! ```

use flatcurry_parse::{QName, with_stack};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::{Body, Expr, FuncId, Program, Var};
use crate::primitive::Primitive;

/// How deep calls are followed, and how many expressions are looked at.
const CALL_DEPTH: usize = 6;
const STEPS: usize = 2000;

/// The positions, in their order, on every path on which `contract` does not answer `False`. The
/// arguments that are `already` in head normal form are left out.
pub fn evaluated_first(program: &Program, contract: FuncId, already: &[bool]) -> Vec<usize> {
    let mut walk = Walk { program, steps_left: STEPS, takes_every_path: false };
    walk.function(contract, already, 0).parameters.iter().map(|var| var.index()).collect()
}

/// The position that comes first on every path, those that answer `False` or fail included. With `k`
/// already evaluated, `k > 0 && y > 0` has none: it may answer before it gets to `y`.
pub fn always_evaluated(program: &Program, contract: FuncId, already: &[bool]) -> Option<usize> {
    let mut walk = Walk { program, steps_left: STEPS, takes_every_path: true };
    walk.function(contract, already, 0).parameters.first().map(|var| var.index())
}

#[derive(Clone, PartialEq)]
struct Trace {
    parameters: Vec<Var>,
    /// Whether the expression then has its head normal form, with nothing unknown in between.
    is_complete: bool,
}

struct Walk<'a> {
    program: &'a Program,
    steps_left: usize,
    takes_every_path: bool,
}

#[derive(Clone)]
struct Frame<'a> {
    arity: usize,
    depth: usize,
    bound: FxHashMap<Var, &'a Expr>,
    evaluated: FxHashSet<Var>,
}

impl Trace {
    const EMPTY: Trace = Trace { parameters: Vec::new(), is_complete: true };
    const UNKNOWN: Trace = Trace { parameters: Vec::new(), is_complete: false };

    fn then(mut self, next: impl FnOnce() -> Trace) -> Trace {
        if self.is_complete {
            let next = next();
            self.parameters.extend(next.parameters);
            self.is_complete = next.is_complete;
        }
        self
    }

    /// What two paths have in common.
    fn meet(mut self, other: Trace) -> Trace {
        self.is_complete &= self == other;
        let pairs = self.parameters.iter().zip(&other.parameters);
        self.parameters.truncate(pairs.take_while(|(a, b)| a == b).count());
        self
    }
}

impl<'a> Walk<'a> {
    fn function(&mut self, id: FuncId, already: &[bool], depth: usize) -> Trace {
        let function = &self.program[id];
        let Body::Rule(body) = &function.body else { return Trace::UNKNOWN };
        if depth > CALL_DEPTH || function.pre.or(function.post).is_some() {
            return Trace::UNKNOWN;
        }
        let evaluated = function.parameter_variables().zip(already).filter(|(_, is)| **is);
        let evaluated = evaluated.map(|(var, _)| var).collect();
        let mut frame =
            Frame { arity: function.arity(), depth, bound: FxHashMap::default(), evaluated };
        self.expr(body, &mut frame, depth == 0 && !self.takes_every_path)
    }

    /// `is_answer`: the value of `expr` is that of the whole contract.
    fn expr(&mut self, expr: &'a Expr, frame: &mut Frame<'a>, is_answer: bool) -> Trace {
        let Some(left) = self.steps_left.checked_sub(1) else { return Trace::UNKNOWN };
        self.steps_left = left;
        with_stack(|| match expr {
            Expr::Lit(_) | Expr::Cons(..) | Expr::Partial { .. } | Expr::PartialCons(..) => {
                Trace::EMPTY
            }
            Expr::Var(var) => self.variable(*var, frame),
            Expr::Watched(_, body) => self.expr(body, frame, is_answer),
            Expr::Seq(var, body) => {
                self.variable(*var, frame).then(|| self.expr(body, frame, is_answer))
            }
            Expr::Let(bindings, body) => {
                frame.bound.extend(bindings.iter().map(|(var, bound)| (*var, bound)));
                self.expr(body, frame, is_answer)
            }
            Expr::Primitive(primitive, operands) => self.primitive(*primitive, operands, frame),
            Expr::Call { function, args, .. } => {
                let already: Vec<bool> = args.iter().map(|&arg| frame.is_value(arg)).collect();
                let inner = self.function(*function, &already, frame.depth + 1);
                let outer = inner.parameters.iter().fold(Trace::EMPTY, |trace, parameter| {
                    trace.then(|| self.variable(args[parameter.index()], frame))
                });
                outer.then(|| Trace { is_complete: inner.is_complete, ..Trace::EMPTY })
            }
            Expr::Case { scrutinee, branches, .. } => self.variable(*scrutinee, frame).then(|| {
                let may_fail = !self.program.covers_all(branches);
                if may_fail && self.takes_every_path {
                    return Trace::UNKNOWN;
                }
                let bodies = branches.iter().map(|branch| &branch.body);
                let going_on = bodies.filter(|body| !(is_answer && is_false(self.program, body)));
                let going_on: Vec<&Expr> = going_on.collect();
                let traces = going_on.iter().map(|it| self.expr(it, &mut frame.clone(), is_answer));
                let mut common = traces.reduce(Trace::meet).unwrap_or(Trace::UNKNOWN);
                common.is_complete &= !may_fail;
                frame.evaluated.extend(&common.parameters);
                common
            }),
            Expr::LetRec(..) | Expr::Or(..) | Expr::Apply(..) | Expr::Free | Expr::Fail => {
                Trace::UNKNOWN
            }
        })
    }

    fn variable(&mut self, var: Var, frame: &mut Frame<'a>) -> Trace {
        if frame.evaluated.contains(&var) {
            return Trace::EMPTY;
        }
        let trace = match frame.bound.get(&var) {
            Some(bound) => self.expr(bound, frame, false),
            None if var.index() < frame.arity => Trace { parameters: vec![var], is_complete: true },
            None => Trace::UNKNOWN,
        };
        frame.evaluated.insert(var);
        trace
    }

    fn primitive(&mut self, primitive: Primitive, args: &[Var], frame: &mut Frame<'a>) -> Trace {
        let traces = args.iter().map(|&operand| self.variable(operand, &mut frame.clone()));
        let mut eventful: Vec<Trace> = traces.filter(|trace| *trace != Trace::EMPTY).collect();
        eventful.dedup();
        if eventful.len() > 1 {
            return Trace::UNKNOWN;
        }
        let trace = eventful.pop().unwrap_or(Trace::EMPTY);
        frame.evaluated.extend(trace.parameters.iter().chain(args));
        trace.then(|| Trace { is_complete: primitive.always_has_result(), ..Trace::EMPTY })
    }
}

impl Frame<'_> {
    fn is_value(&self, var: Var) -> bool {
        self.evaluated.contains(&var)
            || matches!(self.bound.get(&var), Some(Expr::Lit(_) | Expr::Cons(..)))
    }
}

fn is_false(program: &Program, expr: &Expr) -> bool {
    matches!(expr, Expr::Cons(id, _) if program[*id].name == QName::prelude("False"))
}
