//! Calls that must do without some checks, and the copies of operations that they go to.
//!
//! A contract checks no invariant, and no contract that would lead back to itself. So
//!
//! ```text
//! rev'post xs ys = rev ys == xs              rev'post xs ys = pact'cyclic'rev ys == xs
//! rev (x : xs) = rev xs ++ [x]       gets    pact'cyclic'rev (x : xs) = pact'cyclic'rev xs ++ [x]
//! ```
//!
//! A copy keeps every other check of its original, and the original stays as it is for all other
//! callers.

use rustc_hash::FxHashSet;

use super::call_graph::{CallGraph, Cycle, Node};
use super::{Check, Plan, Search};
use crate::analysis::{Definition, InnerCopy, Program};
use crate::diagnostic::Diagnostic;
use crate::names::{self, Condition, CopyKind};
use crate::options::Options;
use crate::syntax::{TokenId, Unit};

/// The rules of an operation once more, under another name.
pub(crate) struct OperationCopy<'a> {
    pub(crate) original: &'a str,
    pub(crate) kind: CopyKind,
    /// What is left of the original's check.
    pub(crate) check: Option<Check<'a>>,
    pub(crate) search: Option<Search<'a>>,
    /// The name under which it calls its default rule.
    pub(crate) default_rule: Option<String>,
    pub(crate) redirections: Vec<Redirection<'a>>,
}

/// A name in a rule, and the function to call in its place.
pub(crate) struct Redirection<'a> {
    pub(crate) unit: &'a Unit,
    pub(crate) token: TokenId,
    pub(crate) target: String,
    /// The import that has the target, unless this module does.
    pub(crate) import: Option<&'a str>,
    pub(crate) has_precondition: bool,
}

/// On whose behalf some code runs.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Context {
    Ordinary,
    /// No invariant is checked.
    Contract,
    /// Neither is any test of this cycle.
    Cycle(Cycle),
}

struct Redirector<'p, 'a> {
    program: &'p Program<'a>,
    graph: &'p CallGraph<'p, 'a>,
    top_level_only: bool,
    /// The copies that some call needs, in the order in which they were met.
    needed: Vec<(&'a str, Context)>,
    known: FxHashSet<(&'a str, Context)>,
}

impl<'a> Plan<'a> {
    /// Returns the operations whose copies the module is to export.
    pub(super) fn redirect_calls(
        &mut self,
        program: &Program<'a>,
        predicates: &[&'a str],
        options: &Options,
    ) -> Vec<(&'a str, InnerCopy)> {
        if self.checks.is_empty() {
            return Vec::new();
        }
        let graph = CallGraph::new(program, self, predicates);
        let mut redirector = Redirector {
            program,
            graph: &graph,
            top_level_only: options.top_level_only,
            needed: Vec::new(),
            known: FxHashSet::default(),
        };
        let mut redirections = Vec::new();
        for definition in &program.definitions {
            let owner = self.owner(definition, program);
            redirections.extend(redirector.in_rules(
                definition,
                owner,
                redirector.home(definition.name),
            ));
        }
        let in_methods = redirector.in_methods();
        let warnings: Vec<Diagnostic> = in_methods.iter().map(unchecked_call_in_method).collect();
        redirections.extend(in_methods);

        let exported = if predicates.is_empty() { Vec::new() } else { redirector.for_importers() };

        let mut copies = Vec::new();
        while let Some(&(name, context)) = redirector.needed.get(copies.len())
            && let Some(original) = program.definition(name)
        {
            let search = self.search(name).cloned();
            let default_rule = search.as_ref().and_then(|it| it.default_rule);
            copies.push(OperationCopy {
                original: name,
                kind: context.kind(),
                check: redirector.remaining_check(name, context),
                default_rule: default_rule.map(|it| redirector.target(it, context).0),
                search,
                redirections: redirector.in_rules(original, self.owner(original, program), context),
            });
        }
        (self.copies, self.redirections) = (copies, redirections);
        self.remarks.extend(warnings);
        exported
    }

    /// The operation that these rules belong to: a default rule is part of its operation.
    fn owner(&self, definition: &Definition<'a>, program: &Program<'a>) -> &'a str {
        let owner = names::default_of(definition.name).and_then(|name| program.definition(&name));
        let search = owner.and_then(|owner| self.search(owner.name));
        search.filter(|it| it.default_rule.is_some()).map_or(definition.name, |it| it.operation)
    }
}

impl Context {
    fn kind(self) -> CopyKind {
        if matches!(self, Context::Cycle(_)) { CopyKind::Cyclic } else { CopyKind::Inner }
    }
}

impl<'a> Redirector<'_, 'a> {
    /// The context of the user's own rules for `name`.
    fn home(&self, name: &'a str) -> Context {
        match self.graph.cycle(Node::Rules(name)) {
            Some(cycle) if self.graph.contracts.contains(name) => Context::Cycle(cycle),
            _ if self.graph.inside_contracts.contains(name) => Context::Contract,
            _ => Context::Ordinary,
        }
    }

    /// The context of the copy that a call of `name` goes to, or `None` if the original will do.
    fn copy_for(&self, name: &'a str, caller: Context) -> Option<Context> {
        let is_on_cycle = |node| self.graph.cycle(node).map(Context::Cycle) == Some(caller);
        let loses_test =
            [Condition::Pre, Condition::Post].map(|it| is_on_cycle(Node::Test(name, it)));
        if is_on_cycle(Node::Call(name))
            && (self.home(name) != caller || loses_test.contains(&true))
        {
            Some(caller)
        } else if caller != Context::Ordinary && self.graph.checks_invariants.contains(name) {
            Some(Context::Contract)
        } else {
            None
        }
    }

    /// The function that a call of `name` goes to, and the check that this has.
    fn target(&mut self, name: &'a str, caller: Context) -> (String, Option<Check<'a>>) {
        let Some(context) = self.copy_for(name, caller) else {
            return (name.into(), self.graph.checks.get(name).map(|&check| check.clone()));
        };
        if self.known.insert((name, context)) {
            self.needed.push((name, context));
        }
        (names::copy_name(name, context.kind()), self.remaining_check(name, context))
    }

    fn remaining_check(&self, name: &'a str, context: Context) -> Option<Check<'a>> {
        let stays = |condition| {
            let cycle = self.graph.cycle(Node::Test(name, condition));
            self.graph.is_tested_in_contracts(name, condition)
                && cycle.map(Context::Cycle) != Some(context)
        };
        let mut check = Check::clone(self.graph.checks.get(name)?);
        check.invariants.clear();
        check.contracts.retain(|(role, _)| stays(role.condition()));
        (!check.contracts.is_empty()).then_some(check)
    }

    /// With the option `-t`, calls of `owner` skip its check.
    fn in_rules(
        &mut self,
        rules: &Definition<'a>,
        owner: &str,
        context: Context,
    ) -> Vec<Redirection<'a>> {
        let skipped = self.top_level_only.then_some(owner);
        if context == Context::Ordinary && skipped.is_none() {
            return Vec::new();
        }
        rules
            .globals()
            .filter_map(|token| self.redirect(rules.unit, token, context, skipped))
            .collect()
    }

    /// The contracts of other modules check no invariant either.
    fn for_importers(&mut self) -> Vec<(&'a str, InnerCopy)> {
        let mut exported = Vec::new();
        for Definition { name, .. } in self.program.exported_operations() {
            if self.graph.checks_invariants.contains(name) {
                let (_, check) = self.target(name, Context::Contract);
                let has_precondition = check.is_some_and(|check| check.has(Condition::Pre));
                exported.push((*name, InnerCopy { has_precondition }));
            }
        }
        exported
    }

    /// A dictionary cannot be swapped for another, so a method on a cycle is changed for all callers.
    fn in_methods(&mut self) -> Vec<Redirection<'a>> {
        let mut redirections = Vec::new();
        for (index, methods) in self.graph.methods.iter().enumerate() {
            let Some(cycle) = self.graph.cycle(Node::Methods(index)) else { continue };
            for token in methods.unit.globals(methods.decl.extent) {
                let callee = self.program.definition_at(methods.unit, token);
                if callee
                    .is_some_and(|it| self.graph.cycle(Node::OrdinaryCall(it.name)) == Some(cycle))
                {
                    redirections.extend(self.redirect(
                        methods.unit,
                        token,
                        Context::Cycle(cycle),
                        None,
                    ));
                }
            }
        }
        redirections
    }

    fn redirect(
        &mut self,
        unit: &'a Unit,
        token: TokenId,
        context: Context,
        skipped: Option<&str>,
    ) -> Option<Redirection<'a>> {
        if context != Context::Ordinary
            && let Some((import, InnerCopy { has_precondition })) =
                self.program.imported_inner_copy(unit, token)
        {
            let target = names::copy_name(unit.name(token), CopyKind::Inner);
            return Some(Redirection {
                unit,
                token,
                target,
                import: Some(import),
                has_precondition,
            });
        }
        let callee = self.program.definition_at(unit, token)?.name;
        let (mut target, mut check) = self.target(callee, context);
        if skipped == Some(callee) && check.take().is_some() {
            target = names::body_name(&target);
        }
        let has_precondition = check.is_some_and(|check| check.has(Condition::Pre));
        (target != callee).then_some(Redirection {
            unit,
            token,
            target,
            import: None,
            has_precondition,
        })
    }
}

fn unchecked_call_in_method(&Redirection { unit, token, .. }: &Redirection) -> Diagnostic {
    let name = names::written_name(unit.name(token));
    Diagnostic::warning(format!("this call of `{name}` is not fully checked"), unit.span(token))
        .with_label("its check would use this method again, and never end")
        .with_hint("let the contract or the invariant use an operation in place of the method")
}
