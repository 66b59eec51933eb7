//! The functions that calls go to: wrappers with fewer checks, and copies for a variant.
//!
//! A copy keeps the type and the dictionary parameters of its original, so it is well typed. What
//! makes it a variant's is that only calls with fitting arguments are sent to it.

use contract_conventions::shape::{Check, Test, seq};
use contract_conventions::{audit, names};
use flatcurry_parse::{Binder, CombKind, Expr, ExprKind, Function, QName, Rule, Visibility};
use rustc_hash::FxHashMap;

use super::{Emitter, rename};
use crate::catalogue::derived_name;
use crate::plan::{Context, Entry, Removal};

impl Emitter<'_> {
    pub(super) fn entry(&mut self, entry: &Entry) -> QName {
        let operation = entry.context.operation;
        let Some((mut wrapper, check)) = self.wrapper(operation) else {
            return self.copies(&entry.context).get(&operation).copied().unwrap_or(operation);
        };
        if let Some(body) = self.forwarded(&wrapper, &check, entry) {
            return self.copies(&entry.context).get(&body).copied().unwrap_or(body);
        }
        if entry.context.is_at_large() && (entry.pre.is_empty() || check.pre.is_none()) {
            return operation;
        }
        if entry.context.is_at_large() && entry.pre == Removal::whole() {
            return derived_name(operation.module, operation, "unchecked");
        }
        if let Some(&name) = self.entries.get(entry) {
            return name;
        }
        let name = self.numbered_name(operation, "entry");
        self.entries.insert(entry.clone(), name);
        self.fill_wrapper(&mut wrapper, entry);
        self.added.push(Function { name, visibility: Visibility::Private, ..wrapper });
        name
    }

    /// The entry for proved calls from any module, unless the user's rules themselves are that.
    pub(super) fn publish_unchecked_entry(&mut self, context: &Context) {
        let Some((mut wrapper, check)) = self.wrapper(context.operation) else { return };
        let entry = Entry { context: context.clone(), pre: Removal::whole() };
        if check.pre.is_some() && self.forwarded(&wrapper, &check, &entry).is_none() {
            self.fill_wrapper(&mut wrapper, &entry);
            let name = derived_name(self.module, context.operation, "unchecked");
            self.added.push(Function { name, visibility: Visibility::Public, ..wrapper });
        }
    }

    /// Leaves in `wrapper` the checks that `entry` needs.
    pub(super) fn fill_wrapper(&mut self, wrapper: &mut Function, entry: &Entry) {
        let (Some(check), Rule::Defined { parameters, body }) =
            (Check::of(wrapper), &mut wrapper.rule)
        else {
            return;
        };
        let mut rest = check.call;
        rename(&mut rest, &self.copies(&entry.context));
        let post = self.post_removal(&entry.context);
        if let Some((result, test)) = check.post
            && (!post.whole || self.audits)
        {
            let variable = Expr::new(ExprKind::Var(result.index), rest.ty.clone());
            let tested = self.test(entry.context.operation, test, &post, variable.clone());
            let (ty, body) = (rest.ty.clone(), seq(variable, tested).into());
            rest = Expr::new(ExprKind::Let { bindings: vec![(result, rest)], body }, ty);
        }
        if let Some(test) = check.pre {
            for Binder { index, ty } in
                entry.pre.forced.iter().rev().map(|&i| parameters[i].clone())
            {
                rest = seq(Expr::new(ExprKind::Var(index), ty), rest);
            }
            rest = self.test(entry.context.operation, test, &entry.pre, rest);
        }
        *body = rest;
    }

    /// What remains of a test. An audit comes after it, where the removed conjuncts must hold.
    fn test(&mut self, operation: QName, test: Test, removal: &Removal, mut passed: Expr) -> Expr {
        if removal.is_empty() {
            return test.guard(passed);
        }
        if let Some(message) = test.message()
            && self.audits
        {
            let trial = self.trial(operation, &test.condition, removal);
            passed = audit::call(self.module, trial, message.clone(), passed);
        }
        if removal.whole {
            return passed;
        }
        self.partial_test(operation, test, removal, passed)
    }

    /// The user's rules, if the entry would do nothing but pass its parameters on to them.
    fn forwarded(&self, wrapper: &Function, check: &Check, entry: &Entry) -> Option<QName> {
        let is_gone = |removal: &Removal| *removal == Removal::whole() && !self.audits;
        let is_bare = (check.pre.is_none() || is_gone(&entry.pre))
            && (check.post.is_none() || is_gone(&self.post_removal(&entry.context)));
        let (
            Rule::Defined { parameters, .. },
            ExprKind::Comb { kind: CombKind::FuncCall, name, args, .. },
        ) = (&wrapper.rule, &check.call.kind)
        else {
            return None;
        };
        let passes_on = args
            .iter()
            .map(|arg| arg.kind.clone())
            .eq(parameters.iter().map(|p| ExprKind::Var(p.index)));
        (is_bare && passes_on && names::body_of(&name.name).is_some()).then_some(*name)
    }

    /// The names of the copies that serve a variant.
    fn copies(&mut self, context: &Context) -> FxHashMap<QName, QName> {
        if context.is_at_large() {
            return FxHashMap::default();
        }
        if let Some(names) = self.copies.get(context) {
            return names.clone();
        }
        let (catalogue, operation) = (&self.program.catalogue, context.operation);
        let own = Some(operation).filter(|name| !catalogue.operations.contains_key(name));
        let members: Vec<QName> =
            own.into_iter().chain(catalogue.units[&operation].locals.iter().copied()).collect();
        let first = self.numbered_name(operation, "copy");
        let name = |index| match index {
            0 => first,
            _ => QName::new(&first.module, &format!("{}.local.{index}", first.name)),
        };
        let mut names: FxHashMap<QName, QName> =
            members.iter().enumerate().map(|(i, &m)| (m, name(i))).collect();
        self.copies.insert(context.clone(), names.clone());
        // Calls of the operation itself are sites, which may be at another instance.
        names.remove(&operation);
        for (index, mut copy) in
            members.iter().filter_map(|&member| self.source(member)).enumerate().collect::<Vec<_>>()
        {
            copy.body_mut().into_iter().for_each(|body| rename(body, &names));
            self.redirect(&mut copy, context);
            self.added.push(Function {
                name: name(index),
                visibility: Visibility::Private,
                ..copy
            });
        }
        self.copies[context].clone()
    }

    fn wrapper(&self, operation: QName) -> Option<(Function, Check)> {
        let check = self.program.catalogue.check(&self.program.sources, operation)?;
        Some((self.source(operation)?, check))
    }

    fn post_removal(&self, context: &Context) -> Removal {
        self.plan.contexts.get(context).map(|decisions| decisions.post.clone()).unwrap_or_default()
    }
}
