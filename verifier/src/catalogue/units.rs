//! A unit is a top-level function with the local functions that only it can reach.
//!
//! Anybody may call a top-level function, even a private one through `--eval`, so its calls must
//! be proved for all arguments. Its local functions have no other callers.

use contract_conventions::names;
use contract_conventions::shape::Check;
use flatcurry_parse::{Expr, Function, Label, Module, QName, mangling};
use indexmap::{IndexMap, IndexSet};
use normalize::{Assumable, is_lifted};
use rustc_hash::FxHashSet;

use super::{Labeller, Operation, Positions};

pub(crate) struct Unit {
    pub(crate) locals: IndexSet<QName>,
    /// The calls of operations with checks, and of generic operations that lead to some.
    pub(crate) sites: IndexMap<Label, QName>,
    /// Whether it takes dictionaries or functions and leads to checks, so that a variant may gain.
    pub(crate) is_generic: bool,
}

pub(super) fn find(
    sources: &mut [Module],
    positions: &Positions,
    operations: &IndexMap<QName, Operation>,
    labellers: &mut [Labeller],
) -> IndexMap<QName, Unit> {
    let references = References::new(sources, operations);
    let mut units = references.units();
    mark_generic(&mut units, &references, sources, positions, operations);
    let generic: FxHashSet<QName> =
        units.iter().filter(|(_, unit)| unit.is_generic).map(|(&name, _)| name).collect();
    for (name, unit) in &mut units {
        let own = Some(name).filter(|name| !operations.contains_key(*name));
        for &(module, index) in own.into_iter().chain(&unit.locals).filter_map(|m| positions.get(m))
        {
            let Some(body) = sources[module].functions[index].body_mut() else { continue };
            body.rewrite(|expr| {
                let is_site = |it: &QName| operations.contains_key(it) || generic.contains(it);
                let Some(callee) = expr.callee().filter(is_site) else { return };
                // A label is one place in the source, so it has one callee.
                expr.label.take_if(|label| unit.sites.get(label).is_some_and(|it| *it != callee));
                unit.sites.insert(labellers[module].label(expr), callee);
            });
        }
    }
    units
}

/// The functions that `expr` calls or applies partially.
fn referenced(expr: &Expr) -> impl Iterator<Item = QName> {
    expr.descendants().filter_map(Expr::callee)
}

struct References {
    /// A wrapper refers only to its body here.
    by_function: IndexMap<QName, IndexSet<QName>>,
    by_checks: Vec<QName>,
}

impl References {
    fn new(sources: &[Module], operations: &IndexMap<QName, Operation>) -> References {
        let mut all = References { by_function: IndexMap::new(), by_checks: Vec::new() };
        for function in sources.iter().flat_map(|module| &module.functions) {
            let check =
                if operations.contains_key(&function.name) { Check::of(function) } else { None };
            let body = check.as_ref().map(|check| &check.call).or(function.body());
            all.by_function.insert(function.name, body.into_iter().flat_map(referenced).collect());
            let tests =
                check.iter().flat_map(|c| c.pre.iter().chain(c.post.iter().map(|(_, t)| t)));
            all.by_checks
                .extend(tests.flat_map(|t| [&t.condition, &t.violation]).flat_map(referenced));
        }
        all
    }

    /// A local function that two units reach, or a check, stands as a unit of its own.
    fn units(&self) -> IndexMap<QName, Unit> {
        let mut locals: FxHashSet<QName> =
            self.by_function.keys().copied().filter(is_local).collect();
        self.by_checks.iter().for_each(|name| _ = locals.remove(name));
        loop {
            let tops = self.by_function.keys().filter(|name| !locals.contains(name));
            let units: IndexMap<QName, Unit> =
                tops.map(|&top| (top, self.unit(top, &locals))).collect();
            let mut owned = FxHashSet::default();
            let all =
                units.iter().flat_map(|(top, unit)| unit.locals.iter().map(move |it| (top, it)));
            let mut shared =
                all.filter(|(top, it)| !owned.insert(**it) || it.module != top.module).peekable();
            if shared.peek().is_none() {
                return units;
            }
            shared.for_each(|(_, name)| _ = locals.remove(name));
        }
    }

    fn unit(&self, top: QName, locals: &FxHashSet<QName>) -> Unit {
        let mut members = IndexSet::from([top]);
        let mut next = 0;
        while let Some(member) = members.get_index(next) {
            next += 1;
            members.extend(self.by_function[member].iter().filter(|name| locals.contains(name)));
        }
        Unit { locals: members.split_off(1), sites: IndexMap::new(), is_generic: false }
    }
}

fn is_local(name: &QName) -> bool {
    is_lifted(*name) || (names::is_generated(&name.name) && !name.name.starts_with(names::MARK))
}

fn mark_generic(
    units: &mut IndexMap<QName, Unit>,
    references: &References,
    sources: &[Module],
    positions: &Positions,
    operations: &IndexMap<QName, Operation>,
) {
    let function = |name: &QName| positions.get(name).map(|&(m, f)| &sources[m].functions[f]);
    let mut open: Vec<QName> =
        units.keys().copied().filter(|name| function(name).is_some_and(is_parameterised)).collect();
    let mut marked = FxHashSet::default();
    loop {
        let leads_to_checks = |name: &QName| {
            let members = units[name].locals.iter().chain([name]);
            let mut used = members.flat_map(|member| &references.by_function[member]).chain([name]);
            used.any(|it| operations.contains_key(it) || marked.contains(it))
        };
        let (found, rest): (Vec<QName>, _) = open.into_iter().partition(leads_to_checks);
        if found.is_empty() {
            return marked.iter().for_each(|name| units[name].is_generic = true);
        }
        marked.extend(found);
        open = rest;
    }
}

/// Methods are called through dictionaries, which no copy could be put into.
fn is_parameterised(function: &Function) -> bool {
    (function.is_overloaded() || Assumable::parameters(function).iter().any(Option::is_some))
        && !mangling::is_of_a_class(&function.name.name)
        && !function.name.name.starts_with(names::MARK)
}
