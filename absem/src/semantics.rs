//! The summaries of a whole program, each made when it is first asked for.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use flatcurry_parse::with_stack;
use normalize::{
    Assumed, Body, CallGraph, Change, Demand, Determinism, Expr, FuncId, SizeChange, Sort,
    TypedProgram,
};

use crate::builtin;
use crate::call::{Call, Class};
use crate::contract::Contract;
use crate::data::Data;
use crate::equality::is_equality;
use crate::logic::{Aspect, Op, Seed, Term};
use crate::rules::cases::{self, Case};
use crate::rules::{Callees, summarize};
use crate::summary::{CallSite, Summary};

pub struct Semantics<'p> {
    pub program: &'p TypedProgram,
    pub graph: CallGraph,
    pub determinism: Determinism,
    pub data: Data<'p>,
    pub(crate) demand: Demand,
    meets_checks: Vec<bool>,
    /// For each recursive group, whether it is of [`Class::Total`], and whether it is equality.
    total: Vec<OnceLock<bool>>,
    equality: Vec<OnceLock<bool>>,
    summaries: Vec<OnceLock<Option<Summary>>>,
    contracts: Vec<OnceLock<Option<Contract>>>,
}

impl<'p> Semantics<'p> {
    pub fn new(program: &'p TypedProgram) -> Semantics<'p> {
        fn cells<T>(count: usize) -> Vec<OnceLock<T>> {
            (0..count).map(|_| OnceLock::new()).collect()
        }
        let graph = CallGraph::new(program);
        Semantics {
            program,
            determinism: Determinism::new(program, &graph),
            data: Data::new(program),
            demand: Demand::new(program, &graph),
            meets_checks: graph.reaches(|id| program[id].pre.or(program[id].post).is_some()),
            total: cells(graph.groups().len()),
            equality: cells(graph.groups().len()),
            summaries: cells(program.functions().len()),
            contracts: cells(program.functions().len()),
            graph,
        }
    }

    /// `None` for an external operation.
    pub fn summary(&self, function: FuncId) -> Option<&Summary> {
        self.summaries[function.index()].get_or_init(|| self.summarize(function, false)).as_ref()
    }

    /// The paths through the function that give a value, unless they are too many to read.
    pub fn cases(&self, function: FuncId) -> Option<Vec<Case>> {
        let callees =
            Callees { class: &|id| self.class(id), is_equality: &|id| self.is_equality(id) };
        cases::of(self, function, self.body(function)?, callees)
    }

    pub fn pre(&self, function: FuncId) -> Option<&Contract> {
        self.contract(self.program[function].pre?)
    }

    pub fn post(&self, function: FuncId) -> Option<&Contract> {
        self.contract(self.program[function].post?)
    }

    /// That the function's own parameters satisfy its precondition.
    pub fn precondition(&self, function: FuncId) -> Term {
        let holds =
            |pre: &Contract| pre.holds(&self.parameters(function), Seed::of("own precondition"));
        Term::all(self.pre(function).map(holds))
    }

    pub fn class(&self, function: FuncId) -> Class {
        let group = self.graph.group_of(function);
        if *self.total[group].get_or_init(|| with_stack(|| self.is_evidently_total(group))) {
            return Class::Total;
        }
        let is_flat = self.program.sorts.is_flat(self.program.result_sort(function));
        if self.determinism.of(function) && is_flat { Class::Flat } else { Class::Opaque }
    }

    /// Whether a call can get to a check.
    pub fn meets_checks(&self, function: FuncId) -> bool {
        self.meets_checks[function.index()]
    }

    pub fn share_group(&self, one: FuncId, other: FuncId) -> bool {
        self.graph.group_of(one) == self.graph.group_of(other)
    }

    pub fn parameters(&self, function: FuncId) -> Vec<Term> {
        let sorts = self.program.parameter_sorts(function).iter().enumerate();
        sorts.map(|(index, &sort)| Term::var(index, sort)).collect()
    }

    /// The arguments of a postcondition, or of a claim.
    pub fn parameters_and(&self, function: FuncId, result: &Term) -> Vec<Term> {
        self.parameters(function).into_iter().chain([result.clone()]).collect()
    }

    /// The variable after the parameters, which stands for the result in a claim.
    pub fn result_variable(&self, function: FuncId) -> Term {
        Term::var(self.program[function].arity(), self.program.result_sort(function))
    }

    /// A call that is like no other, unless it is that of a function with the same arguments. Panics
    /// unless they have the sorts of its parameters.
    pub fn call(&self, function: FuncId, args: &[Term], seed: Seed) -> Call {
        self.call_of_class(function, args, seed, self.class(function))
    }

    /// The call on the function's own parameters.
    pub fn own_call(&self, function: FuncId) -> Call {
        self.call(function, &self.parameters(function), Seed::of("own call"))
    }

    /// The call whose [`value`](Call::value) and [`defined`](Call::defined) are pure terms.
    pub fn pure_call(&self, function: FuncId, args: &[Term]) -> Call {
        self.call(function, args, Seed::SHARED)
    }

    /// The call that a term speaks of.
    pub fn call_in(&self, term: &Term) -> Option<Call> {
        let Op::Call(function, _, seed) = term.op() else { return None };
        Some(self.call(*function, term.args(), *seed))
    }

    /// What an application of one of the logic's own recursive functions comes to in one step.
    pub fn unfolded_builtin(&self, term: &Term) -> Option<Term> {
        builtin::definition(&self.data, term)
    }

    /// The same assertion about an evaluation without checks.
    pub fn unchecked(&self, assertion: &Term) -> Term {
        assertion.replace(&|term| match term.op() {
            Op::Call(_, Aspect::Forced, _) => self.call_in(term).map(|call| call.returns()),
            Op::Call(_, Aspect::Safe, _) => Some(Term::bool(true)),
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
            while let Op::Field(..) = arg.op() {
                change = Change::Smaller;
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

    pub(crate) fn body(&self, function: FuncId) -> Option<&'p Expr> {
        match &self.program[function].body {
            Body::Rule(body) => Some(body),
            Body::External(_) => None,
        }
    }

    pub(crate) fn call_of_class(
        &self,
        id: FuncId,
        args: &[Term],
        seed: Seed,
        class: Class,
    ) -> Call {
        let fits = args.iter().map(Term::sort).eq(self.program.parameter_sorts(id).iter().copied());
        assert!(fits, "ill-sorted arguments for {}", self.program[id].name);
        Call {
            function: id,
            args: args.to_vec(),
            seed: if class == Class::Opaque { seed } else { Seed::SHARED },
            class,
            result_sort: self.program.result_sort(id),
            meets_checks: self.meets_checks(id),
        }
    }

    fn contract(&self, function: FuncId) -> Option<&Contract> {
        let read =
            || Some(Contract::new(self.summarize(function, true)?, self.program[function].arity()));
        self.contracts[function.index()].get_or_init(read).as_ref()
    }

    fn summarize(&self, function: FuncId, demands: bool) -> Option<Summary> {
        let callees =
            Callees { class: &|id| self.class(id), is_equality: &|id| self.is_equality(id) };
        Some(summarize(self, function, self.body(function)?, callees, demands))
    }

    fn stays_in_group(&self, caller: FuncId, site: &CallSite) -> bool {
        !site.escapes && self.share_group(site.call.function, caller)
    }

    /// Structural induction: supposing the recursive calls total, is the body?
    fn is_evidently_total(&self, group: usize) -> bool {
        let members = &self.graph.groups()[group];
        if !members.iter().all(|&member| self.determinism.of(member)) {
            return false;
        }
        let is_own = |id| self.graph.group_of(id) == group;
        let callees = Callees {
            class: &|id| if is_own(id) { Class::Total } else { self.class(id) },
            is_equality: &|id| !is_own(id) && self.is_equality(id),
        };
        let mut changes = Vec::new();
        for &member in members {
            let Some(body) = self.body(member) else {
                return Assumed::named(self.program[member].name).is_some();
            };
            let summary = summarize(self, member, body, callees, false);
            if !summary.defined.is_true() {
                return false;
            }
            let sites = summary.calls.iter().filter(|site| self.stays_in_group(member, site));
            changes.extend(sites.map(|site| self.structural_change(member, &site.call)));
        }
        normalize::terminates(&changes)
    }

    /// Whether the function is total, and says of two values whether they are equal.
    fn is_equality(&self, function: FuncId) -> bool {
        let group = self.graph.group_of(function);
        let is_own = |id| self.graph.group_of(id) == group;
        let callees = Callees {
            class: &|id| self.class(id),
            is_equality: &|id| is_own(id) || self.is_equality(id),
        };
        let has_type = |&member: &FuncId| {
            matches!(self.program.parameter_sorts(member), [a, b] if a == b)
                && self.program.result_sort(member) == Sort::Bool
                && self.class(member) == Class::Total
                && !self.meets_checks(member)
        };
        let compares = |&member: &FuncId| {
            let sort = self.program.parameter_sorts(member)[0];
            let summary = self.body(member).map(|it| summarize(self, member, it, callees, false));
            summary.is_some_and(|summary| is_equality(&self.data, sort, &summary.value))
        };
        let members = &self.graph.groups()[group];
        *self.equality[group].get_or_init(|| {
            members.iter().all(has_type) && with_stack(|| members.iter().all(compares))
        })
    }
}
