//! Drops dead bindings, moves each binding with one use to that use, and numbers variables anew.
//!
//! ```text
//! let a = f x; b = g x in case x of [] -> a     becomes     case x of [] -> f x
//! ```
//!
//! Normalized code has no lambdas, so a binding that moves inward is still evaluated at most once.

use flatcurry_parse::with_stack;
use rustc_hash::FxHashMap;

use crate::ir::{Branch, Expr, Pattern, Var};

/// The tidy body, and how many variables it has.
pub(crate) fn tidy(body: Expr, parameters: usize) -> (Expr, usize) {
    let mut uses = FxHashMap::default();
    count_uses(&body, &mut uses);
    let names = (0..parameters as u32).map(|index| (Var(index), Var(index))).collect();
    let mut tidier = Tidier { uses, postponed: FxHashMap::default(), names, lets: Vec::new() };
    (tidier.block(body), tidier.names.len())
}

/// Counts the uses in live code.
fn count_uses(expr: &Expr, uses: &mut FxHashMap<Var, usize>) {
    with_stack(|| match expr {
        Expr::Let(bindings, body) => {
            count_uses(body, uses);
            for (var, bound) in bindings.iter().rev() {
                if uses.contains_key(var) {
                    count_uses(bound, uses);
                }
            }
        }
        _ => {
            expr.operands().for_each(|var| *uses.entry(var).or_default() += 1);
            expr.children().into_iter().for_each(|child| count_uses(child, uses));
        }
    })
}

struct Tidier {
    uses: FxHashMap<Var, usize>,
    postponed: FxHashMap<Var, Expr>,
    names: FxHashMap<Var, Var>,
    lets: Vec<(Var, Expr)>,
}

impl Tidier {
    fn block(&mut self, expr: Expr) -> Expr {
        let start = self.lets.len();
        let body = self.expr(expr);
        self.close(start, body)
    }

    fn close(&mut self, start: usize, body: Expr) -> Expr {
        match self.lets.split_off(start) {
            lets if lets.is_empty() => body,
            lets => Expr::Let(lets, body.into()),
        }
    }

    fn expr(&mut self, expr: Expr) -> Expr {
        with_stack(|| match expr {
            Expr::Var(var) => match self.postponed.remove(&var) {
                Some(bound) => self.expr(bound),
                None => Expr::Var(self.operand(var)),
            },
            Expr::Cons(id, args) => Expr::Cons(id, self.operands(args)),
            Expr::PartialCons(id, args) => Expr::PartialCons(id, self.operands(args)),
            Expr::Primitive(primitive, args) => Expr::Primitive(primitive, self.operands(args)),
            Expr::Call { function, args, label } => {
                Expr::Call { function, args: self.operands(args), label }
            }
            Expr::Partial { function, args, label } => {
                Expr::Partial { function, args: self.operands(args), label }
            }
            Expr::Apply(function, args) => Expr::Apply(self.operand(function), self.operands(args)),
            Expr::Let(bindings, body) => {
                for (var, bound) in bindings {
                    match self.uses.get(&var) {
                        None => {}
                        Some(1) => drop(self.postponed.insert(var, bound)),
                        Some(_) => self.bind(var, bound),
                    }
                }
                self.expr(*body)
            }
            Expr::LetRec(bindings, body) => {
                let vars: Vec<Var> = bindings.iter().map(|(var, _)| self.declare(*var)).collect();
                let bound = bindings.into_iter().map(|(_, bound)| self.block(bound));
                let group = vars.into_iter().zip(bound).collect();
                Expr::LetRec(group, self.block(*body).into())
            }
            Expr::Or(left, right) => Expr::Or(self.block(*left).into(), self.block(*right).into()),
            Expr::Case { kind, scrutinee, branches } => {
                let scrutinee = self.operand(scrutinee);
                let branches = branches.into_iter().map(|branch| self.branch(branch)).collect();
                Expr::Case { kind, scrutinee, branches }
            }
            Expr::Seq(var, body) => Expr::Seq(self.operand(var), self.block(*body).into()),
            Expr::Watched(label, body) => Expr::Watched(label, self.block(*body).into()),
            Expr::Lit(_) | Expr::Free | Expr::Fail => expr,
        })
    }

    fn branch(&mut self, Branch { mut pattern, body }: Branch) -> Branch {
        if let Pattern::Cons(_, fields) = &mut pattern {
            fields.iter_mut().for_each(|field| *field = self.declare(*field));
        }
        Branch { pattern, body: self.block(body) }
    }

    /// The parts of a value stay beside it; those of a suspended call go inside.
    fn bind(&mut self, var: Var, bound: Expr) {
        let start = self.lets.len();
        let bound = match self.expr(bound) {
            value @ (Expr::Cons(..) | Expr::Partial { .. } | Expr::PartialCons(..)) => value,
            other => self.close(start, other),
        };
        let var = self.declare(var);
        self.lets.push((var, bound));
    }

    fn operands(&mut self, vars: Vec<Var>) -> Vec<Var> {
        vars.into_iter().map(|var| self.operand(var)).collect()
    }

    fn operand(&mut self, var: Var) -> Var {
        if let Some(bound) = self.postponed.remove(&var) {
            self.bind(var, bound);
        }
        self.names[&var]
    }

    fn declare(&mut self, var: Var) -> Var {
        let name = Var(self.names.len() as u32);
        self.names.insert(var, name);
        name
    }
}
