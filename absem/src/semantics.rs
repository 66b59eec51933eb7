//! The summaries of a whole program, each made when it is first asked for.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use flatcurry_parse::{Type, with_stack};
use normalize::{Body, CallGraph, Change, Demand, Determinism, Expr, FuncId, Program, SizeChange};

use crate::call::{Call, Class};
use crate::contract::Contract;
use crate::logic::{Aspect, Op, Seed, Sort, Term};
use crate::mistake::Mistake;
use crate::rules::summarize;
use crate::sorts::Sorts;
use crate::summary::{CallSite, Summary};

pub struct Semantics<'p> {
    pub program: &'p Program,
    pub graph: CallGraph,
    pub determinism: Determinism,
    pub sorts: Sorts<'p>,
    pub(crate) demand: Demand,
    pub(crate) mistake: Option<Mistake>,
    meets_checks: Vec<bool>,
    /// For each recursive group, whether it is of [`Class::Total`].
    total: Vec<OnceLock<bool>>,
    summaries: Vec<OnceLock<Option<Summary>>>,
    contracts: Vec<OnceLock<Option<Contract>>>,
}

impl<'p> Semantics<'p> {
    pub fn new(program: &'p Program) -> Semantics<'p> {
        fn cells<T>(count: usize) -> Vec<OnceLock<T>> {
            (0..count).map(|_| OnceLock::new()).collect()
        }
        let graph = CallGraph::new(program);
        Semantics {
            program,
            determinism: Determinism::new(program, &graph),
            sorts: Sorts::new(program),
            demand: Demand::new(program, &graph),
            mistake: None,
            meets_checks: graph.reaches(|id| program[id].pre.or(program[id].post).is_some()),
            total: cells(graph.groups().len()),
            summaries: cells(program.functions().len()),
            contracts: cells(program.functions().len()),
            graph,
        }
    }

    #[cfg(feature = "mistakes")]
    pub fn with_mistake(self, mistake: Option<Mistake>) -> Semantics<'p> {
        Semantics { mistake, ..self }
    }

    /// `None` for an external operation.
    pub fn summary(&self, function: FuncId) -> Option<&Summary> {
        let summarize = |body| summarize(self, function, body, &|id| self.class(id), false);
        self.summaries[function.index()].get_or_init(|| self.body(function).map(summarize)).as_ref()
    }

    pub fn pre(&self, function: FuncId) -> Option<&Contract> {
        self.contract(self.program[function].pre?)
    }

    pub fn post(&self, function: FuncId) -> Option<&Contract> {
        self.contract(self.program[function].post?)
    }

    fn contract(&self, function: FuncId) -> Option<&Contract> {
        let read = |body| {
            let summary = summarize(self, function, body, &|id| self.class(id), true);
            Contract::new(summary, self.program[function].arity())
        };
        self.contracts[function.index()].get_or_init(|| self.body(function).map(read)).as_ref()
    }

    pub fn class(&self, function: FuncId) -> Class {
        let group = self.graph.group_of(function);
        match self.total[group].get_or_init(|| with_stack(|| self.is_evidently_total(group))) {
            true => Class::Total,
            false => self.partial_class(function),
        }
    }

    /// Whether a call can get to a check.
    pub fn meets_checks(&self, function: FuncId) -> bool {
        self.meets_checks[function.index()]
    }

    pub fn parameters(&self, function: FuncId) -> Vec<Term> {
        let types = self.program[function].parameters.iter().enumerate();
        types.map(|(index, ty)| Term::var(index, self.sorts.of(ty))).collect()
    }

    /// The arguments of a postcondition, or of a claim.
    pub fn parameters_and(&self, function: FuncId, result: &Term) -> Vec<Term> {
        self.parameters(function).into_iter().chain([result.clone()]).collect()
    }

    /// The variable after the parameters, which stands for the result in a claim.
    pub fn result_variable(&self, function: FuncId) -> Term {
        Term::var(self.program[function].arity(), self.result_sort(function))
    }

    /// A call that is like no other, unless it is that of a function with the same arguments.
    pub fn call(&self, function: FuncId, args: &[Term], seed: Seed) -> Call {
        self.call_of_class(function, args, seed, self.class(function))
    }

    /// The call that a term speaks of.
    pub fn call_in(&self, term: &Term) -> Option<Call> {
        let Op::Call(function, _, seed) = term.op() else { return None };
        Some(self.call(*function, term.args(), *seed))
    }

    /// The same assertion about an evaluation without checks.
    pub fn unchecked(&self, assertion: &Term) -> Term {
        assertion.replace(&|term| match term.op() {
            Op::Call(_, Aspect::Forced, _) => self.call_in(term).map(|call| call.returns()),
            _ => None,
        })
    }

    /// The calls by which a function stays in its recursive group.
    pub fn recursive_calls(&self, function: FuncId) -> impl Iterator<Item = &CallSite> {
        let calls = self.summary(function).into_iter().flat_map(|summary| &summary.calls);
        calls.filter(move |site| self.stays_in_group(function, site))
    }

    /// Which arguments of a recursive call are parameters of the caller, or parts of them.
    pub fn structural_change(&self, caller: FuncId, call: &Call) -> SizeChange {
        let mut changes = BTreeMap::new();
        for (position, mut arg) in call.args.iter().enumerate() {
            let mut change = Change::NoLarger;
            while let Op::Field(..) | Op::Unbox | Op::Box = arg.op() {
                if matches!(arg.op(), Op::Field(..)) {
                    change = Change::Smaller;
                }
                arg = &arg.args()[0];
            }
            if let Op::Var(parameter) = arg.op() {
                changes.insert((*parameter, position), change);
            }
        }
        SizeChange { caller, callee: call.function, changes }
    }

    /// Whether the arguments settle the first test that the function makes.
    pub(crate) fn is_decided(&self, call: &Call) -> bool {
        let test = self.summary(call.function).and_then(|summary| summary.first_test.as_ref());
        test.is_some_and(|test| matches!(test.with(&call.args).op(), Op::Bool(_)))
    }

    /// Whether a value of the type is whole once it is in head normal form.
    pub fn is_flat(&self, ty: &Type) -> bool {
        match (ty, self.sorts.of(ty)) {
            (_, Sort::Data(id)) => {
                let constructors = &self.program[id].constructors;
                constructors.iter().all(|&id| self.program[id].fields.is_empty())
            }
            (Type::Cons(name, _), _) => {
                ["Bool", "Int", "Char", "Float"].iter().any(|flat| name.is_prelude(flat))
            }
            _ => false,
        }
    }

    pub(crate) fn body(&self, function: FuncId) -> Option<&'p Expr> {
        match &self.program[function].body {
            Body::Rule(body) => Some(body),
            Body::External(_) => None,
        }
    }

    pub(crate) fn result_sort(&self, function: FuncId) -> Sort {
        self.sorts.of(&self.program[function].result)
    }

    pub(crate) fn call_of_class(
        &self,
        function: FuncId,
        args: &[Term],
        seed: Seed,
        class: Class,
    ) -> Call {
        let types = self.program[function].parameters.iter();
        Call {
            function,
            args: args.iter().zip(types).map(|(arg, ty)| arg.coerce(self.sorts.of(ty))).collect(),
            seed: if class == Class::Opaque { seed } else { Seed::SHARED },
            class,
            result_sort: self.result_sort(function),
            meets_checks: self.meets_checks(function),
        }
    }

    fn stays_in_group(&self, caller: FuncId, site: &CallSite) -> bool {
        !site.escapes && self.graph.group_of(site.call.function) == self.graph.group_of(caller)
    }

    fn partial_class(&self, function: FuncId) -> Class {
        match self.determinism.of(function) && self.is_flat(&self.program[function].result) {
            true => Class::Flat,
            false => Class::Opaque,
        }
    }

    /// Structural induction: supposing the recursive calls total, is the body?
    fn is_evidently_total(&self, group: usize) -> bool {
        let members = &self.graph.groups()[group];
        if !members.iter().all(|&member| self.determinism.of(member)) {
            return false;
        }
        let class_of =
            |id| if self.graph.group_of(id) == group { Class::Total } else { self.class(id) };
        let mut changes = Vec::new();
        for &member in members {
            let Some(body) = self.body(member) else { return false };
            let summary = summarize(self, member, body, &class_of, false);
            if !summary.defined.is_true() {
                return false;
            }
            let sites = summary.calls.iter().filter(|site| self.stays_in_group(member, site));
            changes.extend(sites.map(|site| self.structural_change(member, &site.call)));
        }
        normalize::terminates(&changes) || Mistake::LoopIsAxiom.is_planted(self.mistake)
    }
}
