//! What an operation's check is made of, with its invariants as expressions.

use contract_conventions::outline::{self, Form, Invariant};
use flatcurry_parse::QName;

use super::Reader;
use crate::names::Condition;
use crate::plan::{Check, Comparison, InvariantUse, Step};

impl Reader<'_> {
    pub(super) fn check(&self, check: &Check) -> outline::Check {
        let mut labels = self.labels.invariants.get(check.operation).into_iter().flatten().copied();
        let uses = [Condition::Pre, Condition::Post].map(|it| check.invariants_of(it));
        let invariant = |it: &InvariantUse| {
            let subject = outline::Expr::variable(None, 0);
            let predicate = outline::Expr::name(QName::new(self.program.module, it.predicate));
            let test = test_of_part(&predicate, &it.path, subject.clone());
            let test = outline::Expr { label: labels.next(), ..test };
            Invariant { argument: it.argument, subject, test }
        };
        outline::Check {
            arity: check.arity,
            contract_arity: check.contract_arity,
            contracts: check.contracts.iter().map(|&(role, name)| (role, name.into())).collect(),
            invariants: uses.into_iter().flatten().map(invariant).collect(),
            spec_has_choices: !matches!(
                check.comparison,
                Comparison::Equal | Comparison::EqualOrSome
            ),
        }
    }
}

/// `all (\x -> valid (snd x)) value`, for the path through each element to its second component.
fn test_of_part(predicate: &outline::Expr, path: &[Step], value: outline::Expr) -> outline::Expr {
    let Some((step, rest)) = path.split_first() else {
        return predicate.clone().applied_to([value]);
    };
    let prelude = |name| outline::Expr::name(QName::prelude(name));
    let inner = outline::Expr::variable(Some("x"), path.len() as u64);
    let lambda = |pattern| {
        outline::Expr::new(Form::Lambda, [pattern, test_of_part(predicate, rest, inner.clone())])
    };
    let function = || if rest.is_empty() { predicate.clone() } else { lambda(inner.clone()) };
    match *step {
        Step::EachElement => prelude("all").applied_to([function(), value]),
        Step::InJust => prelude("maybe").applied_to([prelude("True"), function(), value]),
        Step::Component { index, count: 2 } => {
            test_of_part(predicate, rest, prelude(["fst", "snd"][index]).applied_to([value]))
        }
        Step::Component { index, count } => {
            let mut components = vec![outline::Expr::new(Form::Literal("_".into()), []); count];
            components[index] = inner.clone();
            lambda(outline::Expr::new(Form::Tuple, components)).applied_to([value])
        }
    }
}
