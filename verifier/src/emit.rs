//! Rewrites the modules by a [`Plan`].
//!
//! What a module becomes depends only on itself and on what it imports. So the entries that a call
//! needs are made in the caller's module, and a module makes public what such copies refer to.

mod entries;
mod export;
mod partial;

use contract_conventions::{audit, shape};
use flatcurry_parse::{Expr, ExprKind, Function, Module, QName, Symbol};
use rustc_hash::FxHashMap;

use crate::catalogue::derived_name;
use crate::plan::{Context, Entry, Plan, Removal};
use crate::program::Program;
use crate::verification::results::Verification;

/// The programs that the guarantee compares.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Checks<'a> {
    None,
    All,
    Unproved(&'a Verification),
    /// As `Unproved`, but each removed check is handed to the evaluator to try on the side.
    Audit(&'a Verification),
}

impl Program {
    /// The sources, in their order, with the chosen checks.
    pub fn emit(&self, checks: Checks<'_>) -> Vec<Module> {
        emit(self, checks)
    }
}

fn emit(program: &Program, checks: Checks<'_>) -> Vec<Module> {
    let everything;
    let (plan, public_pre) = match checks {
        Checks::All => return program.sources.clone(),
        Checks::None => {
            everything = Plan::remove_everything(&program.catalogue);
            (&everything, Removal::whole())
        }
        Checks::Unproved(proofs) | Checks::Audit(proofs) => (&proofs.plan, Removal::default()),
    };
    let owners = program.catalogue.units.iter();
    let owners =
        owners.flat_map(|(top, unit)| unit.locals.iter().map(|&local| (local, *top))).collect();
    let emit_module = |source: &Module| {
        let emitter = Emitter {
            program,
            plan,
            owners: &owners,
            audits: matches!(checks, Checks::Audit(_)),
            module: source.name,
            added: Vec::new(),
            entries: FxHashMap::default(),
            copies: FxHashMap::default(),
            shortened: FxHashMap::default(),
            numbered: 0,
        };
        emitter.module(source, &public_pre)
    };
    let mut modules: Vec<Module> = program.sources.iter().map(emit_module).collect();
    if matches!(checks, Checks::None) {
        modules.iter_mut().flat_map(|module| &mut module.functions).for_each(remove_action_test);
    }
    modules
}

/// No plan covers a test of what an action returns, since none is ever proved.
fn remove_action_test(function: &mut Function) {
    if let Some((passed, body)) =
        shape::after_action_test(function).cloned().zip(function.body_mut())
    {
        *body = passed;
    }
}

struct Emitter<'a> {
    program: &'a Program,
    plan: &'a Plan,
    /// The top-level function of each local one.
    owners: &'a FxHashMap<QName, QName>,
    audits: bool,
    module: Symbol,
    added: Vec<Function>,
    entries: FxHashMap<Entry, QName>,
    /// For each variant, the copies of its operation's functions.
    copies: FxHashMap<Context, FxHashMap<QName, QName>>,
    /// The copies of contracts that lack some conjuncts.
    shortened: FxHashMap<(QName, Removal), QName>,
    numbered: usize,
}

impl Emitter<'_> {
    fn module(mut self, source: &Module, public_pre: &Removal) -> Module {
        let mut module = source.clone();
        for function in &mut module.functions {
            let name = function.name;
            let context = Context::at_large(self.owners.get(&name).copied().unwrap_or(name));
            if self.program.catalogue.operations.contains_key(&name) {
                self.publish_unchecked_entry(&context);
                self.fill_wrapper(function, &Entry { context, pre: public_pre.clone() });
            } else {
                self.redirect(function, &context);
            }
        }
        self.added.extend(self.audits.then(|| audit::declaration(self.module)));
        module.functions.append(&mut self.added);
        export::publish_for_copies(&mut module, source, &self.program.catalogue);
        export::complete_imports(&mut module);
        module
    }

    /// Sends each call in `function` to the entry that the plan has for it in `context`.
    fn redirect(&mut self, function: &mut Function, context: &Context) {
        let Some((body, decisions)) = function.body_mut().zip(self.plan.contexts.get(context))
        else {
            return;
        };
        body.rewrite(|expr| {
            let entry = expr.label.and_then(|label| decisions.sites.get(&label));
            if let (Some(entry), ExprKind::Comb { name, .. }) = (entry, &mut expr.kind)
                && *name == entry.context.operation
            {
                *name = self.entry(entry);
            }
        });
    }

    fn source(&self, name: QName) -> Option<Function> {
        self.program.catalogue.function(&self.program.sources, name).cloned()
    }

    fn numbered_name(&mut self, operation: QName, kind: &str) -> QName {
        self.numbered += 1;
        derived_name(self.module, operation, &format!("{kind}{}", self.numbered))
    }
}

fn rename(expr: &mut Expr, names: &FxHashMap<QName, QName>) {
    expr.rewrite(|expr| {
        if let ExprKind::Comb { name, .. } = &mut expr.kind {
            *name = names.get(name).copied().unwrap_or(*name);
        }
    });
}
