//! The sorts of the free variables that code may bind, and of those on which it may wait.
//!
//! ```text
//! b || not b                   binds Bool: the rules of `||` narrow
//! if b then n > 0 else True    waits on Bool and on Int
//! ```
//!
//! Take the first away from in front of the second, and a free `b` suspends the run.

use std::collections::BTreeSet;

use flatcurry_parse::{CaseKind, with_stack};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::call_graph::CallGraph;
use crate::ir::{Body, Expr, FuncId, Var};
use crate::primitive::Primitive;
use crate::typing::{Sort, TypedProgram};

#[derive(Clone, Debug, Default)]
pub struct Effects {
    pub binds: BTreeSet<Sort>,
    pub waits_on: BTreeSet<Sort>,
}

/// The analysis of one function, about the variables within its arguments.
pub struct Narrowing<'a> {
    program: &'a TypedProgram,
    graph: &'a CallGraph,
    function: FuncId,
    /// The sorts that a variable within the arguments can have.
    given: BTreeSet<Sort>,
}

impl<'a> Narrowing<'a> {
    pub fn new(program: &'a TypedProgram, graph: &'a CallGraph, function: FuncId) -> Narrowing<'a> {
        let (mut given, mut pending) =
            (BTreeSet::new(), program.parameter_sorts(function).to_vec());
        while let Some(sort) = pending.pop() {
            if given.insert(sort) {
                pending.extend(program.sorts.constructors(sort).iter().flat_map(|(_, it)| it));
            }
        }
        Narrowing { program, graph, function, given }
    }

    /// Of these nodes of the function's body, without their subexpressions but with all that they call.
    pub fn effects<'e>(&self, nodes: impl Iterator<Item = &'e Expr>) -> Effects {
        let (mut effects, mut pending) = (Effects::default(), Vec::new());
        self.add(self.function, nodes, &mut effects, &mut pending);
        let mut seen = FxHashSet::default();
        while let Some(callee) = pending.pop() {
            if !seen.insert(callee) {
                continue;
            }
            if matches!(self.program[callee].body, Body::External(_)) {
                return Effects { binds: self.given.clone(), waits_on: self.given.clone() };
            }
            pending.extend(self.graph.callees(callee));
            self.add(callee, self.program[callee].expressions(), &mut effects, &mut pending);
        }
        Effects { binds: &effects.binds & &self.given, waits_on: &effects.waits_on & &self.given }
    }

    /// Whether one variable can have a sort in each set: a `Maybe a` may be a `Maybe Bool`.
    pub fn overlap(&self, these: &BTreeSet<Sort>, those: &BTreeSet<Sort>) -> bool {
        let sorts = &self.program.sorts;
        let may_be_one = |this: Sort, that: Sort| match (this, that) {
            (Sort::Opaque(_), _) | (_, Sort::Opaque(_)) => true,
            (Sort::Data(a), Sort::Data(b)) => sorts[a].declaration == sorts[b].declaration,
            _ => this == that,
        };
        these.iter().any(|&this| those.iter().any(|&that| may_be_one(this, that)))
    }

    /// The nodes of `part`, and those of the bindings that it uses.
    pub fn with_bindings(&self, part: &'a Expr) -> Vec<&'a Expr> {
        let mut bound = self.bindings(self.function);
        let (mut nodes, mut next): (Vec<&Expr>, _) = (part.descendants().collect(), 0);
        while let Some(node) = nodes.get(next) {
            next += 1;
            let used: Vec<&Expr> = node.operands().filter_map(|var| bound.remove(&var)).collect();
            nodes.extend(used.into_iter().flat_map(Expr::descendants));
        }
        nodes
    }

    /// Whether the function's own result may be a free variable.
    pub fn may_answer_with_variable(&self) -> bool {
        self.may_return_variable(self.function, &mut FxHashSet::default())
    }

    fn add<'e>(
        &self,
        function: FuncId,
        nodes: impl Iterator<Item = &'e Expr>,
        effects: &mut Effects,
        callees: &mut Vec<FuncId>,
    ) {
        let bound = self.bindings(function);
        let sort_if_variable = |var: Var| {
            let may_be = self.may_be_variable(&Expr::Var(var), &bound, &mut FxHashSet::default());
            may_be.then(|| self.program.variable_sorts(function)[var.index()])
        };
        for node in nodes {
            let inspected = || node.operands().filter_map(sort_if_variable);
            match node {
                Expr::Case { kind: CaseKind::Flex, .. } => effects.binds.extend(inspected()),
                // The embedded evaluator binds a variable that is compared, and PAKCS waits for it.
                Expr::Primitive(Primitive::EqInt | Primitive::EqChar, _) => {
                    effects.binds.extend(inspected());
                    effects.waits_on.extend(inspected());
                }
                Expr::Case { .. } | Expr::Primitive(..) => effects.waits_on.extend(inspected()),
                Expr::Apply(..) => {
                    effects.binds.extend(&self.given);
                    effects.waits_on.extend(&self.given);
                }
                Expr::Call { function, .. } | Expr::Partial { function, .. } => {
                    callees.push(*function)
                }
                _ => {}
            }
        }
    }

    fn bindings(&self, function: FuncId) -> FxHashMap<Var, &'a Expr> {
        let lets = self.program[function].expressions().flat_map(|expr| match expr {
            Expr::Let(bindings, _) => bindings.as_slice(),
            _ => &[],
        });
        lets.map(|(var, bound)| (*var, bound)).collect()
    }

    fn may_return_variable(&self, function: FuncId, seen: &mut FxHashSet<FuncId>) -> bool {
        let Body::Rule(body) = &self.program[function].body else { return true };
        seen.insert(function) && self.may_be_variable(body, &self.bindings(function), seen)
    }

    fn may_be_variable(
        &self,
        expr: &Expr,
        bound: &FxHashMap<Var, &Expr>,
        seen: &mut FxHashSet<FuncId>,
    ) -> bool {
        with_stack(|| match expr {
            Expr::Var(var) => bound.get(var).is_none_or(|it| self.may_be_variable(it, bound, seen)),
            Expr::Call { function, .. } => self.may_return_variable(*function, seen),
            Expr::Apply(..) | Expr::Free => true,
            Expr::Let(_, body) | Expr::LetRec(_, body) => self.may_be_variable(body, bound, seen),
            _ => expr.children().into_iter().any(|it| self.may_be_variable(it, bound, seen)),
        })
    }
}
