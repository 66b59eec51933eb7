//! Takes the position marks out of FlatCurry, and leaves labels in their place.
//!
//! `pact'at 3 (fac n)` becomes `fac n`, labelled with the site that mark 3 stands for.

use std::collections::VecDeque;

use flatcurry_parse::{Expr, ExprKind, Label, Literal, Module, QName, with_stack};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::Span;
use crate::emit::{Mark, Marks};
use crate::names;

/// A place in the source that a label stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Site {
    pub span: Span,
    /// The enclosing top-level operation or method, as the user named it.
    pub caller: String,
    pub kind: SiteKind,
    /// For the conjunct of an invariant, whose place is only the pragma: what it says.
    pub text: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SiteKind {
    /// A call or partial application of an operation that has a precondition.
    Call { module: String, operation: String },
    /// A conjunct of a pre- or postcondition. One that is such a call has only that site.
    Conjunct,
}

impl Marks {
    pub(crate) fn locate(&self, module: &mut Module) -> Vec<(Label, Site)> {
        module.functions.retain(|function| !names::is_at(&function.name.name));
        for body in module.functions.iter_mut().filter_map(|function| function.body_mut()) {
            self.strip(body);
        }
        self.match_in_order(module);
        let bodies = module.functions.iter().filter_map(|function| function.body());
        let used: FxHashSet<Label> =
            bodies.flat_map(Expr::descendants).filter_map(|e| e.label).collect();
        let sites = self.sites.iter().enumerate().map(|(index, site)| (label(index), site));
        sites
            .filter(|(label, _)| used.contains(label))
            .map(|(label, site)| (label, site.clone()))
            .collect()
    }

    /// Inner marks go first, so that the calls left under a mark are its own.
    fn strip(&self, expr: &mut Expr) {
        with_stack(|| expr.children_mut().into_iter().for_each(|child| self.strip(child)));
        let ExprKind::Comb { name, args, .. } = &mut expr.kind else { return };
        let [number, marked] = args.as_mut_slice() else { return };
        let ExprKind::Lit(Literal::Int(number)) = &number.kind else { return };
        if !names::is_at(&name.name) {
            return;
        }
        let mark = usize::try_from(number).ok().and_then(|number| self.marks.get(number));
        *expr = marked.take();
        match mark {
            Some(Mark::Conjunct(site)) => drop(expr.label.get_or_insert(label(*site))),
            Some(Mark::Call(site)) => {
                let mut site = Some(*site);
                expr.rewrite(|node| {
                    if let Some(own) = site.take_if(|site| self.is_unlabelled_call(node, *site)) {
                        node.label = Some(label(own));
                    }
                });
            }
            Some(Mark::Chain(sites)) => {
                self.label_chain(expr, &mut sites.iter().copied().collect())
            }
            None => {}
        }
    }

    /// Labels the operators of a chain in the order of the text, by an in-order walk: the left
    /// operand, the operator, the right operand.
    fn label_chain(&self, expr: &mut Expr, sites: &mut VecDeque<usize>) {
        let mut operands = Vec::new();
        let mut head = expr;
        while is_apply(head) {
            let mut parts = head.children_mut();
            let (Some(argument), Some(function)) = (parts.pop(), parts.pop()) else { return };
            operands.push(argument);
            head = function;
        }
        let Expr { kind, label: own, .. } = head;
        let ExprKind::Comb { name, args, .. } = kind else { return };
        operands.extend(args.iter_mut().rev());
        let mut operands = operands.into_iter();
        let right = operands.next();
        with_stack(|| operands.rev().for_each(|operand| self.label_chain(operand, sites)));
        if let Some(&site) = sites.front().filter(|&&site| self.calls(site, *name))
            && own.is_none_or(|own| self.sites[own.0 as usize].kind == SiteKind::Conjunct)
        {
            *own = Some(label(site));
            sites.pop_front();
        }
        with_stack(|| right.into_iter().for_each(|operand| self.label_chain(operand, sites)));
    }

    /// Gives the sites that have no mark to the calls that have no label, caller by caller.
    fn match_in_order(&self, module: &mut Module) {
        let marked = self.marks.iter().flat_map(|mark| match mark {
            Mark::Call(site) | Mark::Conjunct(site) => std::slice::from_ref(site),
            Mark::Chain(sites) => sites,
        });
        let marked: FxHashSet<usize> = marked.copied().collect();
        let mut waiting: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
        for (index, site) in self.sites.iter().enumerate().filter(|(i, _)| !marked.contains(i)) {
            waiting.entry(&site.caller).or_default().push(index);
        }
        waiting.values_mut().for_each(|sites| sites.sort_by_key(|&site| self.sites[site].span));
        for function in &mut module.functions {
            let caller = names::user_name(function.name.name.as_str());
            let Some(sites) = caller.and_then(|caller| waiting.get_mut(&*caller)) else { continue };
            let Some(body) = function.body_mut() else { continue };
            body.rewrite(|node| {
                if let Some(next) =
                    sites.iter().position(|&site| self.is_unlabelled_call(node, site))
                {
                    node.label = Some(label(sites.remove(next)));
                }
            });
        }
    }

    fn is_unlabelled_call(&self, expr: &Expr, site: usize) -> bool {
        matches!(expr.kind, ExprKind::Comb { name, .. } if expr.label.is_none() && self.calls(site, name))
    }

    fn calls(&self, site: usize, name: QName) -> bool {
        matches!(&self.sites[site].kind, SiteKind::Call { module, operation }
            if name.module == module.as_str() && name.name == operation.as_str())
    }
}

fn is_apply(expr: &Expr) -> bool {
    matches!(&expr.kind, ExprKind::Comb { name, args, .. } if name.is_prelude("apply") && args.len() == 2)
}

pub(crate) fn label(site: usize) -> Label {
    Label(site as u32)
}
