//! The expression to run, as the operation [`names::MAIN`].

use super::{Emitter, variables};
use crate::names;
use crate::syntax::{ExprKind, Extent, Node, Rhs, Unit};

impl Emitter<'_, '_> {
    /// A real back end calls `pact'main` from outside, so it is exported.
    pub(super) fn goal(&mut self, main: &Unit) {
        let unit = self.program.units[0];
        if let (Some(name), Some(exports)) = (unit.tree.name, &unit.tree.exports) {
            let separator = if exports.is_empty() { "" } else { ", " };
            self.edits(unit).wrap(Extent::of(name + 1), "", format!("{}{separator}", names::MAIN));
        }
        if let Some(goal) = &main.goal {
            if self.request.main_is_open {
                self.expose_types(main, goal);
            }
            self.bind_lazy_patterns(main, Node::Rhs(goal));
        }
        self.edits(main).make_layout_explicit(main);
    }

    /// Ties the type of each name, `[]` and `_` in the expression to a parameter of its own.
    fn expose_types(&mut self, main: &Unit, goal: &Rhs) {
        let (mut atoms, mut records) = (Vec::new(), Vec::new());
        Node::Rhs(goal).walk(&mut |node| {
            let Node::Expr(expr) = node else { return };
            match &expr.kind {
                ExprKind::Record(base, _) => records.push(base.extent),
                ExprKind::List(items) if !items.is_empty() => {}
                ExprKind::Name(_) | ExprKind::Wildcard | ExprKind::List(_) => {
                    atoms.push(expr.extent)
                }
                _ => {}
            }
        });
        atoms.retain(|atom| !records.contains(atom));
        self.main_parameters = variables('t', atoms.len());
        let opening = format!("({}.asTypeOf ", self.prelude());
        for (atom, parameter) in atoms.into_iter().zip(self.main_parameters.clone()) {
            self.edits(main).wrap(atom, &opening, format!(" {parameter})"));
        }
    }
}
