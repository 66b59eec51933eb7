//! Which checks can lead back to themselves.
//!
//! The graph holds what the evaluation of a contract can come to. For `f'post x r = f r == x`:
//!
//! ```text
//! Test(f, Post) → Call(f'post) → Rules(f'post) → Call(f) → Test(f, Post)
//!                                                        → Test(f, Pre), Rules(f)
//! ```
//!
//! A *cycle* is a strongly connected component with a test in it. Here the postcondition is on
//! one, and the precondition is not.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Check, Plan};
use crate::analysis::{Constraint, Definition, Inference, Program, Ty};
use crate::names::Condition;
use crate::syntax::{Decl, DeclKind, Unit};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Node<'a> {
    /// A call that a contract makes, which checks no invariant.
    Call(&'a str),
    /// The rules of an operation that is called so.
    Rules(&'a str),
    /// The contracts of one condition.
    Test(&'a str, Condition),
    /// A class or an instance, by its index in [`CallGraph::methods`].
    Methods(usize),
    /// A call that a method makes. A method has no copy, so this checks all.
    OrdinaryCall(&'a str),
    /// The invariants in the check of an operation.
    Invariants(&'a str),
}

pub(super) type Cycle = usize;

/// A class or an instance.
pub(super) struct Methods<'a> {
    pub(super) unit: &'a Unit,
    pub(super) decl: &'a Decl,
    head: Constraint,
}

pub(super) struct CallGraph<'p, 'a> {
    pub(super) methods: Vec<Methods<'a>>,
    /// The operations that only contracts reach, and the contracts themselves.
    pub(super) inside_contracts: FxHashSet<&'a str>,
    /// The contracts and the invariants' predicates, with their default rules.
    pub(super) contracts: FxHashSet<&'a str>,
    /// The operations whose ordinary call may check an invariant.
    pub(super) checks_invariants: FxHashSet<&'a str>,
    pub(super) checks: FxHashMap<&'a str, &'p Check<'a>>,
    program: &'p Program<'a>,
    /// With the default rule.
    callees: FxHashMap<&'a str, Vec<&'a str>>,
    cycles: FxHashMap<Node<'a>, Cycle>,
}

impl<'p, 'a> CallGraph<'p, 'a> {
    pub(super) fn new(
        program: &'p Program<'a>,
        plan: &'p Plan<'a>,
        predicates: &[&'a str],
    ) -> Self {
        let mut callees: FxHashMap<&str, Vec<&str>> = FxHashMap::default();
        for definition in &program.definitions {
            let called =
                definition.globals().filter_map(|it| program.definition_at(definition.unit, it));
            callees.insert(definition.name, called.map(|it| it.name).collect());
        }
        let attached = plan.checks.iter().flat_map(|check| &check.contracts).map(|(_, name)| *name);
        let mut contracts: FxHashSet<&str> = attached.chain(predicates.iter().copied()).collect();
        for search in &plan.searches {
            callees.entry(search.operation).or_default().extend(search.default_rule);
            if contracts.contains(search.operation) {
                contracts.extend(search.default_rule);
            }
        }
        let mut graph = CallGraph {
            methods: methods(program),
            inside_contracts: contracts.clone(),
            contracts,
            checks_invariants: FxHashSet::default(),
            checks: plan.checks.iter().map(|check| (check.operation, check)).collect(),
            program,
            callees,
            cycles: FxHashMap::default(),
        };
        let calls_imported_invariant = |it: &&Definition| {
            it.globals().any(|token| program.imported_inner_copy(it.unit, token).is_some())
        };
        let importers: Vec<&str> =
            program.definitions.iter().filter(calls_imported_invariant).map(|it| it.name).collect();
        if !predicates.is_empty() || !importers.is_empty() {
            graph.inside_contracts = graph.find_inside_contracts();
            graph.checks_invariants = graph.find_callers_of_invariants(importers);
        }
        graph.cycles = graph.find_cycles(plan);
        graph
    }

    pub(super) fn cycle(&self, node: Node<'a>) -> Option<Cycle> {
        self.cycles.get(&node).copied()
    }

    /// A postcondition is promised only for arguments that satisfy the invariants. Where those are
    /// not checked, it is not either.
    pub(super) fn is_tested_in_contracts(&self, operation: &str, condition: Condition) -> bool {
        self.checks.get(operation).is_some_and(|check| {
            condition == Condition::Pre || check.invariants_of(Condition::Pre).next().is_none()
        })
    }

    fn find_inside_contracts(&self) -> FxHashSet<&'a str> {
        let reached = reach(self.contracts.iter().copied(), |name| self.callees[name].clone());
        let unreached = self.program.definitions.iter().filter(|it| !reached.contains(it.name));
        let entries = unreached.chain(self.program.exported_operations()).map(|it| it.name);
        let entries = entries.chain(self.methods.iter().flat_map(|it| it.callees(self.program)));
        let is_ordinary = |name: &&str| !self.contracts.contains(name);
        let ordinary = reach(entries.filter(is_ordinary), |name| {
            self.callees[name].iter().copied().filter(is_ordinary).collect()
        });
        &reached - &ordinary
    }

    /// `importers` call an operation of another module that has invariants.
    fn find_callers_of_invariants(&self, mut importers: Vec<&'a str>) -> FxHashSet<&'a str> {
        let mut callers: FxHashMap<&str, Vec<&'a str>> = FxHashMap::default();
        for (caller, callees) in
            self.callees.iter().filter(|(it, _)| !self.inside_contracts.contains(*it))
        {
            callees.iter().for_each(|callee| callers.entry(callee).or_default().push(caller));
        }
        let checked = self.checks.values().filter(|check| !check.invariants.is_empty());
        importers.retain(|name| !self.inside_contracts.contains(name));
        reach(checked.map(|check| check.operation).chain(importers), |name| {
            callers.get(name).cloned().unwrap_or_default()
        })
    }

    fn find_cycles(&self, plan: &Plan<'a>) -> FxHashMap<Node<'a>, Cycle> {
        let mut graph = DiGraph::<Node, ()>::new();
        let mut indices: FxHashMap<Node, NodeIndex> = FxHashMap::default();
        for check in &plan.checks {
            for test in tests(check.operation).chain([Node::Invariants(check.operation)]) {
                indices.insert(test, graph.add_node(test));
            }
        }
        let mut next = 0;
        while next < graph.node_count() {
            let from = NodeIndex::new(next);
            for successor in self.successors(graph[from]) {
                let to = *indices.entry(successor).or_insert_with(|| graph.add_node(successor));
                graph.add_edge(from, to, ());
            }
            next += 1;
        }
        let is_test =
            |index: &NodeIndex| matches!(graph[*index], Node::Test(..) | Node::Invariants(_));
        let mut cycles = FxHashMap::default();
        for (cycle, component) in kosaraju_scc(&graph).into_iter().enumerate() {
            if component.len() > 1 && component.iter().any(is_test) {
                cycles.extend(component.into_iter().map(|index| (graph[index], cycle)));
            }
        }
        cycles
    }

    fn successors(&self, node: Node<'a>) -> Vec<Node<'a>> {
        let mut next = Vec::new();
        match node {
            Node::Call(name) => {
                next.push(Node::Rules(name));
                for condition in [Condition::Pre, Condition::Post] {
                    if self.is_tested_in_contracts(name, condition) {
                        next.push(Node::Test(name, condition));
                    }
                }
            }
            Node::Rules(name) => {
                next.extend(self.callees[name].iter().map(|&callee| Node::Call(callee)));
                next.extend(
                    self.program.definition(name).into_iter().flat_map(|it| self.methods_of(it)),
                );
            }
            Node::Test(name, condition) => {
                next.extend(self.checks[name].contracts_of(condition).map(Node::Call));
                next.extend(self.methods_of_check(name, |inference, ty| {
                    self.checks[name].apply_contracts(inference, ty, condition)
                }));
            }
            Node::Invariants(name) => {
                next.extend(self.checks[name].invariants.iter().map(|it| Node::Call(it.predicate)));
                next.extend(self.methods_of_check(name, |inference, ty| {
                    self.checks[name].apply_invariants(inference, ty)
                }));
            }
            Node::Methods(index) => {
                let methods = &self.methods[index];
                next.extend(methods.callees(self.program).map(Node::OrdinaryCall));
                next.extend(self.methods_wanted_by(|inference| {
                    for member in methods.decl.members() {
                        if let DeclKind::Rule(rule) = &member.kind {
                            inference.method_rule(methods.unit, rule, &methods.head);
                        }
                    }
                }));
            }
            Node::OrdinaryCall(name) => {
                next.push(Node::Call(name));
                if self.checks_invariants.contains(name) {
                    next.extend(
                        self.callees[name].iter().map(|&callee| Node::OrdinaryCall(callee)),
                    );
                    if self.checks.contains_key(name) {
                        next.extend(tests(name).chain([Node::Invariants(name)]));
                    }
                }
            }
        }
        next
    }

    fn methods_of(&self, definition: &Definition<'a>) -> Vec<Node<'a>> {
        self.methods_wanted_by(|inference| {
            let ty = inference.use_of(definition);
            if definition.signature.is_some() {
                inference.rules_of(definition, &ty);
            }
        })
    }

    /// Those that a wrapper passes to its contracts, or compares with.
    fn methods_of_check(
        &self,
        operation: &str,
        apply: impl FnOnce(&mut Inference<'_, 'a>, &Ty),
    ) -> Vec<Node<'a>> {
        self.methods_wanted_by(|inference| {
            let operation = self.program.definition(operation);
            if let Some(ty) = operation.and_then(|it| Inference::type_of(self.program, it)) {
                let ty = inference.types.renew(&ty, false);
                apply(inference, &ty);
            }
        })
    }

    /// The classes and instances whose dictionaries the code that `infer` types certainly needs.
    fn methods_wanted_by(&self, infer: impl FnOnce(&mut Inference<'_, 'a>)) -> Vec<Node<'a>> {
        if self.methods.is_empty() {
            return Vec::new();
        }
        let mut inference = Inference::new(self.program);
        inference.in_check = true;
        infer(&mut inference);
        let wanted = self.program.classes.with_superclasses(&inference.take_wanted(&[]));
        let is_wanted = |methods: &Methods| wanted.iter().any(|it| methods.serve(it, self.program));
        (0..self.methods.len())
            .filter(|&index| is_wanted(&self.methods[index]))
            .map(Node::Methods)
            .collect()
    }
}

impl<'a> Methods<'a> {
    fn callees(&self, program: &Program<'a>) -> impl Iterator<Item = &'a str> {
        let called = self.unit.globals(self.decl.extent);
        called.filter_map(|token| Some(program.definition_at(self.unit, token)?.name))
    }

    /// A class serves every constraint of its own, with its default methods.
    fn serve(&self, wanted: &Constraint, program: &Program) -> bool {
        let delegates =
            || wanted.types.iter().flat_map(|ty| program.data_types.delegates(&wanted.class, ty));
        let mut own = self.head.types.iter().filter_map(|ty| ty.constructor());
        self.head.class == wanted.class
            && own.all(|name| delegates().any(|ty| ty.constructor() == Some(name)))
    }
}

/// None if no method calls an operation of the module, for then none leads to a check.
fn methods<'a>(program: &Program<'a>) -> Vec<Methods<'a>> {
    let mut found = Vec::new();
    for &unit in &program.units {
        for decl in &unit.tree.decls {
            if let DeclKind::Class { head, .. } | DeclKind::Instance { head, .. } = &decl.kind {
                found.extend(program.constraint(unit, &head.body).map(|head| Methods {
                    unit,
                    decl,
                    head,
                }));
            }
        }
    }
    let calls_operations = |it: &Methods<'a>| it.callees(program).next().is_some();
    if found.iter().any(calls_operations) { found } else { Vec::new() }
}

fn tests(operation: &str) -> impl Iterator<Item = Node<'_>> {
    [Condition::Pre, Condition::Post]
        .into_iter()
        .map(move |condition| Node::Test(operation, condition))
}

/// `start`, and all that `successors` leads to from there.
fn reach<'a>(
    start: impl Iterator<Item = &'a str>,
    successors: impl Fn(&'a str) -> Vec<&'a str>,
) -> FxHashSet<&'a str> {
    let mut reached = FxHashSet::default();
    let mut pending: Vec<&str> = start.collect();
    while let Some(name) = pending.pop() {
        if reached.insert(name) {
            pending.extend(successors(name));
        }
    }
    reached
}
