//! Which operations have checks, what their conjuncts are, and who calls them where.

pub(crate) mod conjuncts;
mod units;

use contract_conventions::names;
use contract_conventions::shape::Check;
use flatcurry_parse::{Expr, Function, Label, Module, QName, Symbol};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

pub(crate) use units::Unit;

pub(crate) struct Catalogue {
    pub(crate) operations: IndexMap<QName, Operation>,
    pub(crate) units: IndexMap<QName, Unit>,
    positions: Positions,
    /// What makes a module's labels unique in the program.
    label_offsets: FxHashMap<Symbol, u32>,
}

/// For each function, the index of its module and its index there.
type Positions = FxHashMap<QName, (usize, usize)>;

pub(crate) struct Operation {
    pub(crate) pre: Option<Condition>,
    pub(crate) post: Option<Condition>,
}

#[derive(Default)]
pub(crate) struct Condition {
    pub(crate) conjuncts: IndexMap<Label, Expr>,
    /// The user's functions that hold conjuncts.
    pub(crate) contracts: Vec<QName>,
}

/// Hands out labels that a module does not have yet.
pub(crate) struct Labeller(u32);

impl Catalogue {
    /// Labels each conjunct, and each call that may be redirected, unless it has a label.
    pub(crate) fn new(sources: &mut [Module]) -> Catalogue {
        let mut labellers: Vec<Labeller> = sources.iter().map(Labeller::after).collect();
        let mut positions = FxHashMap::default();
        for (m, module) in sources.iter().enumerate() {
            positions.extend(module.functions.iter().enumerate().map(|(f, it)| (it.name, (m, f))));
        }
        let mut operations = IndexMap::new();
        for (module, labeller) in sources.iter_mut().zip(&mut labellers) {
            for index in 0..module.functions.len() {
                let operation = conjuncts::label(module, index, &positions, labeller);
                operations.extend(operation.map(|it| (module.functions[index].name, it)));
            }
        }
        let units = units::find(sources, &positions, &operations, &mut labellers);
        let mut label_offsets = FxHashMap::default();
        let mut offset = 0;
        for (module, Labeller(count)) in sources.iter().zip(labellers) {
            label_offsets.insert(module.name, offset);
            offset += count;
        }
        Catalogue { operations, units, positions, label_offsets }
    }

    pub(crate) fn function<'a>(&self, sources: &'a [Module], name: QName) -> Option<&'a Function> {
        self.positions.get(&name).map(|&(module, index)| &sources[module].functions[index])
    }

    pub(crate) fn check(&self, sources: &[Module], name: QName) -> Option<Check> {
        if self.operations.contains_key(&name) {
            Check::of(self.function(sources, name)?)
        } else {
            None
        }
    }

    /// The label as the normalized program has it.
    pub(crate) fn global(&self, module: Symbol, label: Label) -> Label {
        Label(label.0 + self.label_offsets.get(&module).copied().unwrap_or(0))
    }
}

/// `f'pact'<kind>` in `module`, with an operator spelt as in its contracts' names.
pub(crate) fn derived_name(module: Symbol, operation: QName, kind: &str) -> QName {
    let body = names::body_name(&operation.name);
    let stem = body.strip_suffix("body").unwrap_or(&body);
    QName::new(&module, &format!("{stem}{kind}"))
}

impl Labeller {
    fn after(module: &Module) -> Labeller {
        let expressions =
            module.functions.iter().filter_map(Function::body).flat_map(Expr::descendants);
        Labeller(
            expressions.filter_map(|expr| expr.label).map(|label| label.0 + 1).max().unwrap_or(0),
        )
    }

    pub(crate) fn label(&mut self, expr: &mut Expr) -> Label {
        *expr.label.get_or_insert_with(|| {
            self.0 += 1;
            Label(self.0 - 1)
        })
    }
}
