//! Who calls whom, and the groups of mutually recursive functions.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::ir::{FuncId, Program};

/// A function's companions count among its callees.
#[derive(Debug)]
pub struct CallGraph {
    callees: Vec<Vec<FuncId>>,
    groups: Vec<Vec<FuncId>>,
    group_of: Vec<usize>,
}

impl CallGraph {
    pub fn new(program: &Program) -> CallGraph {
        let mut graph = DiGraph::<(), ()>::new();
        let nodes: Vec<NodeIndex> = program.functions().map(|_| graph.add_node(())).collect();
        let mut callees = Vec::new();
        for (id, function) in program.functions() {
            let mut own: Vec<FuncId> = Vec::new();
            let mut seen = rustc_hash::FxHashSet::default();
            for callee in function.callees().chain(function.pre).chain(function.post) {
                if seen.insert(callee) {
                    graph.add_edge(nodes[id.index()], nodes[callee.index()], ());
                    own.push(callee);
                }
            }
            callees.push(own);
        }
        let mut group_of = vec![0; nodes.len()];
        let mut groups = Vec::new();
        let mut components = kosaraju_scc(&graph);
        let is_leaf = |node: &NodeIndex| graph.neighbors(*node).all(|callee| callee == *node);
        components.sort_by_key(|nodes| !nodes.iter().all(is_leaf));
        for nodes in components {
            let mut group: Vec<FuncId> = nodes.iter().map(|n| FuncId(n.index() as u32)).collect();
            group.sort_by_key(|&id| (program[id].name, id));
            group.iter().for_each(|id| group_of[id.index()] = groups.len());
            groups.push(group);
        }
        CallGraph { callees, groups, group_of }
    }

    pub fn callees(&self, function: FuncId) -> &[FuncId] {
        &self.callees[function.index()]
    }

    /// The strongly connected components, each after all that it calls. The functions that call no
    /// other, such as `length`, come first, so that the lemmas of any later one can speak of them.
    pub fn groups(&self) -> &[Vec<FuncId>] {
        &self.groups
    }

    /// The position of the function's component in [`groups`](Self::groups).
    pub fn group_of(&self, function: FuncId) -> usize {
        self.group_of[function.index()]
    }

    pub fn is_recursive(&self, function: FuncId) -> bool {
        self.groups[self.group_of(function)].len() > 1 || self.callees(function).contains(&function)
    }

    /// For each function, whether it or anything that it reaches has `property`.
    pub fn reaches(&self, property: impl Fn(FuncId) -> bool) -> Vec<bool> {
        let mut reaches = vec![false; self.callees.len()];
        for group in &self.groups {
            let holds = |&member: &FuncId| {
                property(member) || self.callees(member).iter().any(|c| reaches[c.index()])
            };
            let holds = group.iter().any(holds);
            group.iter().for_each(|member| reaches[member.index()] = holds);
        }
        reaches
    }
}
