//! What belongs to a unit in the normalized program.

use absem::CallSite;
use flatcurry_parse::{Label, QName};
use normalize::Shape;
use rustc_hash::FxHashMap;

use crate::catalogue::{Catalogue, Unit};

pub(super) struct Sites<'a> {
    pub(super) unit: &'a Unit,
    /// From the labels in the normalized program to those in the unit's module.
    labels: FxHashMap<Label, Label>,
}

impl<'a> Sites<'a> {
    pub(super) fn of(catalogue: &'a Catalogue, name: QName) -> Sites<'a> {
        let unit = &catalogue.units[&name];
        let labels = unit.sites.keys().map(|&label| (catalogue.global(name.module, label), label));
        Sites { unit, labels: labels.collect() }
    }

    /// `None` unless it is one of the unit's own calls.
    pub(super) fn label(&self, site: &CallSite) -> Option<Label> {
        self.labels.get(&site.label?).copied()
    }

    /// Whether the function is local to the unit, or specialised to some of its code.
    pub(super) fn is_carried_by(&self, function: &normalize::Function) -> bool {
        self.unit.locals.contains(&function.name)
            || function.shapes.iter().any(|shape| self.is_held_by(shape))
    }

    fn is_held_by(&self, shape: &Shape) -> bool {
        let Shape::Closure { callee, label, args, .. } = shape else { return false };
        label.is_some_and(|label| self.labels.contains_key(&label))
            || self.unit.locals.contains(callee)
            || args.iter().any(|arg| self.is_held_by(arg))
    }
}
