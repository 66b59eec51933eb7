//! The conjuncts that invariants of types add to a check.

use super::wrapper::{Conjunct, RESULT};
use super::{Blame, Emitter, variables};
use crate::analysis::Definition;
use crate::locate::{Site, SiteKind};
use crate::names::{self, Condition};
use crate::operation::parameter_names;
use crate::plan::{Check, InvariantUse, Step};

/// Writes the test of one part of a value, for the front end or for a reader.
struct Notation<'n> {
    predicate: &'n str,
    /// `Prelude.` or the like, or nothing.
    prelude: &'n str,
    variable: &'n str,
}

impl<'a> Emitter<'_, 'a> {
    pub(super) fn invariant_conjuncts(
        &mut self,
        condition: Condition,
        check: &Check<'a>,
        operation: &Definition<'a>,
    ) -> Vec<Conjunct> {
        let arguments = variables('x', check.arity);
        let mut conjuncts = Vec::new();
        for invariant in check.invariants_of(condition) {
            let prelude = format!("{}.", self.prelude());
            let code =
                Notation { predicate: invariant.predicate, prelude: &prelude, variable: "z'" };
            let value = invariant.argument.map_or(RESULT, |index| &arguments[index]);
            let test = self.holds(&[value.into()], |values| code.test(&invariant.path, &values[0]));
            let site = Site {
                span: invariant.span,
                caller: operation.name.into(),
                kind: SiteKind::Conjunct,
                text: Some(self.for_reports(invariant, check, operation)),
            };
            let predicate = self.program.definition(invariant.predicate);
            let blame = predicate.map(|predicate| Blame::new(operation, predicate, None));
            conjuncts.push((self.marked_conjunct(site, test), blame));
        }
        conjuncts
    }

    /// With the user's names: `valid q`, `all valid (snd result)`.
    fn for_reports(
        &self,
        invariant: &InvariantUse,
        check: &Check<'a>,
        operation: &Definition<'a>,
    ) -> String {
        let value = match invariant.argument {
            None => "result".into(),
            Some(index) => {
                let written =
                    parameter_names(self.program, operation, Some(check)).swap_remove(index);
                written.unwrap_or_else(|| format!("argument{}", index + 1))
            }
        };
        let predicate = names::written_name(invariant.predicate);
        Notation { predicate: &predicate, prelude: "", variable: "x" }.test(&invariant.path, &value)
    }
}

impl Notation<'_> {
    fn test(&self, path: &[Step], value: &str) -> String {
        let Notation { predicate, prelude: p, variable } = self;
        let Some((step, rest)) = path.split_first() else { return format!("{predicate} {value}") };
        let inner = format!("{variable}{}", path.len());
        let function = || match rest {
            [] => predicate.to_string(),
            _ => format!("(\\{inner} -> {})", self.test(rest, &inner)),
        };
        match *step {
            Step::EachElement => format!("{p}all {} {value}", function()),
            Step::InJust => format!("{p}maybe {p}True {} {value}", function()),
            Step::Component { index: 0, count: 2 } => self.test(rest, &format!("({p}fst {value})")),
            Step::Component { index: 1, count: 2 } => self.test(rest, &format!("({p}snd {value})")),
            Step::Component { index, count } => {
                let mut patterns = vec!["_"; count];
                patterns[index] = &inner;
                format!("(\\({}) -> {}) {value}", patterns.join(", "), self.test(rest, &inner))
            }
        }
    }
}
