//! Which functions make no choice of their own.

use crate::call_graph::CallGraph;
use crate::ir::{Body, Expr, FuncId, Program};

#[derive(Debug)]
pub struct Determinism {
    may_choose: Vec<bool>,
}

impl Determinism {
    pub fn new(program: &Program, graph: &CallGraph) -> Determinism {
        let may_choose = graph.reaches(|id| {
            let open = |expr: &Expr| matches!(expr, Expr::Or(..) | Expr::Free | Expr::Apply(..));
            matches!(program[id].body, Body::External(_)) || program[id].expressions().any(open)
        });
        Determinism { may_choose }
    }

    /// Whether the function reaches no choice, free variable, unknown function or external.
    pub fn of(&self, function: FuncId) -> bool {
        !self.may_choose[function.index()]
    }
}
