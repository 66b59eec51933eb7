//! What is to be removed where: all that emission needs to know of a verification.

use std::collections::{BTreeMap, BTreeSet};

use flatcurry_parse::{Label, QName};
use indexmap::IndexMap;
use normalize::Shape;
use rustc_hash::FxHashSet;

use crate::catalogue::Catalogue;

#[derive(Debug, Default)]
pub(crate) struct Plan {
    /// A variant is here only if it is better off than the operation at large.
    pub(crate) contexts: IndexMap<Context, Decisions>,
}

/// A top-level operation, with what its callers are known to pass.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Context {
    pub(crate) operation: QName,
    pub(crate) variant: Variant,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Variant {
    /// Anything.
    AtLarge,
    /// These dictionaries.
    Instance(Vec<Shape>),
    /// Instances and functions that obey the laws which its proof assumes.
    Lawful,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Decisions {
    pub(crate) post: Removal,
    pub(crate) sites: BTreeMap<Label, Entry>,
}

/// Where a call goes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Entry {
    pub(crate) context: Context,
    pub(crate) pre: Removal,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Removal {
    pub(crate) whole: bool,
    /// Empty if the whole goes.
    pub(crate) conjuncts: BTreeSet<Label>,
    /// If the whole goes: the parameters that it would have evaluated first, in that order, as far as
    /// its proof takes them as evaluated.
    pub(crate) forced: Vec<usize>,
}

impl Plan {
    pub(crate) fn remove_everything(catalogue: &Catalogue) -> Plan {
        let decisions = catalogue.units.iter().map(|(&name, unit)| {
            let entry =
                |callee| Entry { context: Context::at_large(callee), pre: Removal::whole() };
            let sites = unit.sites.iter().map(|(&label, &callee)| (label, entry(callee))).collect();
            (Context::at_large(name), Decisions { post: Removal::whole(), sites })
        });
        Plan { contexts: decisions.collect() }
    }

    /// Drops the variants that gain nothing, and sends their callers to the operation at large.
    pub(crate) fn new(mut contexts: IndexMap<Context, Decisions>) -> Plan {
        let mut useful: FxHashSet<Context> = FxHashSet::default();
        loop {
            let gains = |context: &Context, own: &Decisions| {
                let Some(general) = contexts.get(&Context::at_large(context.operation)) else {
                    return false;
                };
                let mut sites = own.sites.values().zip(general.sites.values());
                own.removes_more_than(general)
                    || sites.any(|(own, general)| {
                        own.context != general.context && useful.contains(&own.context)
                    })
            };
            let found = contexts.iter().filter(|(it, own)| !useful.contains(it) && gains(it, own));
            let found: Vec<Context> = found.map(|(context, _)| context.clone()).collect();
            if found.is_empty() {
                break;
            }
            useful.extend(found);
        }
        contexts.retain(|context, _| context.is_at_large() || useful.contains(context));
        let entries = contexts.values_mut().flat_map(|decisions| decisions.sites.values_mut());
        for entry in entries.filter(|entry| !useful.contains(&entry.context)) {
            entry.context.variant = Variant::AtLarge;
        }
        Plan { contexts }
    }
}

impl Context {
    pub(crate) fn at_large(operation: QName) -> Context {
        Context { operation, variant: Variant::AtLarge }
    }

    pub(crate) fn lawful(operation: QName) -> Context {
        Context { operation, variant: Variant::Lawful }
    }

    /// For a root, or for one of its specialisations to dictionaries or to stand-ins.
    pub(crate) fn of(function: &normalize::Function) -> Context {
        let variant = if function.shapes.iter().any(Shape::has_stand_in) {
            Variant::Lawful
        } else if function.shapes.iter().any(|shape| *shape != Shape::Unknown) {
            Variant::Instance(function.shapes.clone())
        } else {
            Variant::AtLarge
        };
        Context { operation: function.name, variant }
    }

    pub(crate) fn is_at_large(&self) -> bool {
        self.variant == Variant::AtLarge
    }
}

impl Decisions {
    /// That of a call's precondition, or with `None` that of the postcondition.
    pub(crate) fn removal(&self, call: Option<Label>) -> &Removal {
        call.map_or(&self.post, |label| &self.sites[&label].pre)
    }

    /// The postcondition, then the calls.
    pub(crate) fn checks(&self) -> impl Iterator<Item = (Option<Label>, &Removal)> {
        let calls = self.sites.iter().map(|(&label, entry)| (Some(label), &entry.pre));
        [(None, &self.post)].into_iter().chain(calls)
    }

    /// Whether it does so for some check. Both are of the same operation.
    pub(crate) fn removes_more_than(&self, other: &Decisions) -> bool {
        self.checks().any(|(call, own)| own.exceeds(other.removal(call)))
    }
}

impl Removal {
    pub(crate) fn whole() -> Removal {
        Removal { whole: true, ..Removal::default() }
    }

    pub(crate) fn is_empty(&self) -> bool {
        !self.whole && self.conjuncts.is_empty()
    }

    pub(crate) fn removes(&self, conjunct: Label) -> bool {
        self.whole || self.conjuncts.contains(&conjunct)
    }

    /// Whether it removes more than `other`, and all that `other` does.
    pub(crate) fn exceeds(&self, other: &Removal) -> bool {
        !other.whole
            && other.conjuncts.iter().all(|&conjunct| self.removes(conjunct))
            && (self.whole || self.conjuncts.len() > other.conjuncts.len())
    }
}
