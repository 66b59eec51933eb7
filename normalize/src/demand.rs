//! Which arguments a function has certainly evaluated by the time that it returns.
//!
//! ```text
//! pick c x y = if c then x + y else y      demands c and y, but not x
//! ```
//!
//! A recursive group starts from "all of them", and is weakened until nothing changes.

use flatcurry_parse::with_stack;
use rustc_hash::FxHashSet;

use crate::call_graph::CallGraph;
use crate::ir::{Body, Expr, FuncId, Program, Var};
use crate::primitive::Primitive;

/// A path that never returns demands everything, so evaluating a demanded argument early keeps the
/// values, but may change which error or failure comes first.
#[derive(Debug)]
pub struct Demand {
    parameters: Vec<Vec<bool>>,
}

/// `None` stands for all variables.
type Demanded = Option<FxHashSet<Var>>;

impl Demand {
    pub fn new(program: &Program, graph: &CallGraph) -> Demand {
        let optimistic = |(_, function): (_, &crate::ir::Function)| {
            vec![matches!(function.body, Body::Rule(_)); function.arity()]
        };
        let mut demand = Demand { parameters: program.functions().map(optimistic).collect() };
        for group in graph.groups() {
            while demand.weaken(program, group) && graph.is_recursive(group[0]) {}
        }
        demand
    }

    /// For each parameter, whether it is in head normal form when the result is.
    pub fn of(&self, function: FuncId) -> &[bool] {
        &self.parameters[function.index()]
    }

    fn weaken(&mut self, program: &Program, group: &[FuncId]) -> bool {
        let mut changed = false;
        for &id in group {
            let Body::Rule(body) = &program[id].body else { continue };
            let Some(demanded) = self.demanded(body) else { continue };
            let parameters = program[id].parameter_variables();
            let weaker: Vec<bool> = parameters.map(|var| demanded.contains(&var)).collect();
            changed |= weaker != self.parameters[id.index()];
            self.parameters[id.index()] = weaker;
        }
        changed
    }

    fn demanded(&self, expr: &Expr) -> Demanded {
        with_stack(|| match expr {
            Expr::Fail | Expr::Primitive(Primitive::Error, _) => None,
            Expr::Var(_) | Expr::Primitive(..) => Some(expr.operands().collect()),
            Expr::Apply(function, _) => Some([*function].into_iter().collect()),
            Expr::Call { function, args, .. } => {
                let pairs = args.iter().zip(self.of(*function));
                Some(pairs.filter(|(_, demanded)| **demanded).map(|(&arg, _)| arg).collect())
            }
            Expr::Let(bindings, body) => {
                let mut demanded = self.demanded(body)?;
                for (var, bound) in bindings.iter().rev() {
                    if demanded.contains(var) {
                        demanded.extend(self.demanded(bound)?);
                    }
                }
                Some(demanded)
            }
            Expr::LetRec(_, body) => self.demanded(body),
            Expr::Or(..) | Expr::Case { .. } | Expr::Seq(..) | Expr::Watched(..) => {
                let paths = expr.children().into_iter().filter_map(|path| self.demanded(path));
                let mut demanded = paths.reduce(|all, path| &all & &path)?;
                demanded.extend(expr.operands());
                Some(demanded)
            }
            Expr::Lit(_)
            | Expr::Cons(..)
            | Expr::Partial { .. }
            | Expr::PartialCons(..)
            | Expr::Free => Some(FxHashSet::default()),
        })
    }
}
