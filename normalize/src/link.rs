//! Finds FlatCurry functions across modules, and what inlining needs to know of each.

use flatcurry_parse::{Expr, ExprKind, Function, Module, Pattern, QName, Rule, mangling};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::assumed::LawfulClass;
use crate::ir::Declarations;

#[derive(Clone, Debug, thiserror::Error)]
#[error("`{name}` is used in `{user}`, but no module defines it")]
pub struct LinkError {
    pub(crate) name: QName,
    pub(crate) user: QName,
}

/// Whether the front end made this function from a lambda, a pattern or a local definition.
pub fn is_lifted(name: QName) -> bool {
    mangling::is_lifted(&name.name)
}

/// Whether this function builds a dictionary, or stands in for one.
pub(crate) fn is_dictionary(name: QName) -> bool {
    mangling::is_instance(&name.name) || LawfulClass::standing_in(name).is_some()
}

pub(crate) struct Linked<'a> {
    functions: FxHashMap<QName, &'a Function>,
    sizes: FxHashMap<QName, usize>,
    loop_breakers: FxHashSet<QName>,
    /// A number for each recursive group.
    groups: FxHashMap<QName, usize>,
    pub(crate) declarations: Declarations,
}

impl<'a> Linked<'a> {
    pub(crate) fn new(modules: &[&'a Module], roots: impl Iterator<Item = QName>) -> Linked<'a> {
        let functions = modules.iter().flat_map(|m| &m.functions).map(|f| (f.name, f)).collect();
        let mut linked = Linked {
            functions,
            sizes: FxHashMap::default(),
            loop_breakers: FxHashSet::default(),
            groups: FxHashMap::default(),
            declarations: Declarations::of(modules),
        };
        let references = linked.explore(roots);
        for (number, group) in kosaraju_scc(&references).into_iter().enumerate() {
            linked.groups.extend(group.into_iter().map(|node| (references[node], number)));
        }
        linked.break_loops(references);
        linked
    }

    pub(crate) fn function(&self, name: QName) -> Option<&'a Function> {
        self.functions.get(&name).copied()
    }

    /// The size of a function that can be inlined without unrolling a recursion.
    pub(crate) fn inline_size(&self, name: QName) -> Option<usize> {
        if self.loop_breakers.contains(&name) { None } else { self.sizes.get(&name).copied() }
    }

    pub(crate) fn call_each_other(&self, one: QName, other: QName) -> bool {
        self.groups.get(&one) == self.groups.get(&other)
    }

    /// The expression that a method or superclass selector picks from a dictionary function.
    pub(crate) fn selected_field(&self, selector: &Function, instance: QName) -> Option<&'a Expr> {
        let ExprKind::Comb { name: picker, args, .. } = &selector.body()?.kind else { return None };
        let [Expr { kind: ExprKind::Comb { name: apply, .. }, .. }] = args.as_slice() else {
            return None;
        };
        let (Pattern::Cons { name: class, fields, .. }, picked) =
            only_branch(self.function(*picker)?)?
        else {
            return None;
        };
        if !apply.is_prelude("apply") || !mangling::is_dictionary(&class.name) {
            return None;
        }
        let position = fields.iter().position(|f| picked.kind == ExprKind::Var(f.index))?;
        match &only_branch(self.function(instance)?)?.1.kind {
            ExprKind::Comb { name, args, .. } if name == class => args.get(position),
            _ => None,
        }
    }

    /// Measures what the roots reach, and returns who refers to whom.
    fn explore(&mut self, roots: impl Iterator<Item = QName>) -> DiGraph<QName, ()> {
        let mut graph = DiGraph::new();
        let mut nodes: FxHashMap<QName, NodeIndex> = FxHashMap::default();
        let mut node = |graph: &mut DiGraph<QName, ()>, name: QName| {
            *nodes.entry(name).or_insert_with(|| graph.add_node(name))
        };
        for root in roots {
            node(&mut graph, root);
        }
        let mut next = 0;
        while next < graph.node_count() {
            let user = NodeIndex::new(next);
            next += 1;
            let name = graph[user];
            let Some(body) = self.function(name).and_then(Function::body) else { continue };
            let mut size = 0;
            for expr in body.descendants() {
                size += 1;
                let Some(used) = expr.callee().map(|used| node(&mut graph, used)) else { continue };
                // A dictionary names every method, but a selection runs only one.
                if !is_dictionary(name) {
                    graph.add_edge(user, used, ());
                }
            }
            self.sizes.insert(name, size);
        }
        graph
    }

    /// Breaks each cycle at the functions that the user named, and at lifted ones only if it must.
    fn break_loops(&mut self, mut graph: DiGraph<QName, ()>) {
        for lifted_too in [false, true] {
            for group in kosaraju_scc(&graph) {
                if group.len() > 1 || graph.contains_edge(group[0], group[0]) {
                    let names = group.iter().map(|&node| graph[node]);
                    self.loop_breakers.extend(names.filter(|&name| lifted_too || !is_lifted(name)));
                }
            }
            graph.retain_edges(|graph, edge| {
                let user = graph.edge_endpoints(edge).map(|(user, _)| graph[user]);
                user.is_some_and(|user| !self.loop_breakers.contains(&user))
            });
        }
    }
}

fn only_branch(function: &Function) -> Option<(&Pattern, &Expr)> {
    let Rule::Defined { body, .. } = &function.rule else { return None };
    match &body.kind {
        ExprKind::Case { branches, .. } if branches.len() == 1 => {
            Some((&branches[0].pattern, &branches[0].body))
        }
        _ => None,
    }
}
