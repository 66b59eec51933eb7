//! Counterexamples: for a check that is kept, a call of an exported operation that violates it.
//!
//! Inputs come from enumeration, seeded random choice, narrowing and the solver's models. Whatever
//! its source, an input counts only once a run of the fully checked program has violated this very
//! obligation, and no other before it.
//!
//! The same inputs test [properties](Suite).
//!
//! Invariant: a search performs no IO but that of a `PropIO`, and its budget is counted in steps, so it finds the same on
//! every machine.
//!
//! This crate serves the others of this workspace, and may change in any release.

#![doc(hidden)]

mod build;
mod declarations;
mod entry_point;
mod enumerate;
mod float_literal;
mod grammar;
mod instrument;
mod literals;
mod models;
mod narrowing;
mod print;
mod property;
mod quote;
mod random;
mod roots;
mod scope;
mod search;
mod shrink;
mod signature;
mod suggest;
mod symbolic;
mod term;
mod trial;

use contracts_transform::{Checked, Operation};
use eval::CompileError;
use flatcurry_parse::{QName, Symbol};
use indexmap::IndexMap;
use normalize::LinkError;
use verifier::for_refute::{obligations_mut, parallel_map};
use verifier::solver::Pool;
use verifier::{Counterexample, Obligation, Options, Program, Subject, Verdict, Verification};

use declarations::Declarations;
use entry_point::{Callers, EntryPoint};
use grammar::{Grammar, Purpose};
pub use property::{
    Budget, Claims, Failure, Input, PROPERTY_LIBRARY, Property, Suite, Tested, property_of,
};
use roots::Roots;
pub use scope::Import;
use scope::Scope;
use search::{Search, Start};

/// Gives each unproved obligation of `modules` a counterexample if one is found, and a suggested
/// precondition if its caller has none. Each module comes with the imports that it declares.
/// `checked` tells how the values of all source modules are printed.
pub fn refute(
    program: &Program,
    verification: &mut Verification,
    pool: &Pool,
    options: &Options,
    modules: Vec<(Symbol, Vec<Import>)>,
    checked: &[(&str, &Checked)],
) -> Result<(), LinkError> {
    let obligations = obligations_mut(verification);
    if !obligations.iter().any(is_unproved) {
        return Ok(());
    }
    let mut declarations =
        Declarations::new(program.libraries().iter().map(|it| &**it).collect(), program.sources());
    declarations.add_notation(checked);
    let scopes: Vec<Scope<'_>> = modules
        .into_iter()
        .map(|(name, imports)| Scope::new(&declarations, name, imports))
        .collect();
    for scope in &scopes {
        let source = checked.iter().find(|(name, _)| scope.module == *name);
        let operations = source.map_or(&[][..], |(_, source)| &source.operations);
        suggest_preconditions(obligations, operations, scope);
    }
    let effort = options.effort.max(1);
    for (position, found) in
        counterexamples(program, obligations, &declarations, &scopes, pool, effort)?
    {
        obligations[position].counterexample = Some(found);
    }
    Ok(())
}

/// What is proved under assumptions can fail only through a call that breaks them.
fn is_unproved(obligation: &Obligation) -> bool {
    let is_breached = obligation.breaches.iter().any(|it| it.caller.module == obligation.module);
    obligation.outcome.verdict != Verdict::Proved && (obligation.proved_if.is_none() || is_breached)
}

fn suggest_preconditions(
    obligations: &mut [Obligation],
    operations: &[Operation],
    scope: &Scope<'_>,
) {
    let mut by_caller: IndexMap<Symbol, Vec<_>> = IndexMap::new();
    for obligation in
        obligations.iter_mut().filter(|it| it.module == scope.module && is_unproved(it))
    {
        if let Subject::Pre { caller, call } = obligation.subject
            && obligation.proved_if.is_none()
        {
            by_caller.entry(caller).or_default().push((call, obligation));
        }
    }
    for (name, calls) in by_caller {
        let labels: Vec<_> = calls.iter().map(|(label, _)| *label).collect();
        let caller = QName { module: scope.module, name };
        let operation = operations.iter().find(|it| name == it.name);
        let names = operation.map_or(&[][..], |it| &it.parameters);
        let Some(suggestion) = suggest::precondition(caller, names, &labels, scope) else {
            continue;
        };
        for (_, obligation) in
            calls.into_iter().filter(|(label, _)| suggestion.covered.contains(label))
        {
            obligation.suggestion = Some(suggestion.text.clone());
        }
    }
}

/// By position in `obligations`.
fn counterexamples(
    program: &Program,
    obligations: &[Obligation],
    declarations: &Declarations<'_>,
    scopes: &[Scope<'_>],
    pool: &Pool,
    effort: u32,
) -> Result<Vec<(usize, Counterexample)>, LinkError> {
    let mut roots = Roots::default();
    let searches: Vec<(usize, Search<'_>)> =
        scopes.iter().flat_map(|scope| plan(obligations, scope, &mut roots)).collect();
    if searches.is_empty() {
        return Ok(Vec::new());
    }
    let targets: Vec<&Obligation> = searches.iter().map(|(_, search)| search.target).collect();
    let code = match instrument::compile(declarations, &targets, &roots) {
        Ok(code) => code,
        Err(CompileError::Link(error)) => return Err(error),
        // The program is valid, but beyond the evaluator's limits.
        Err(_) => return Ok(Vec::new()),
    };
    let mut found =
        parallel_map(&searches, pool.jobs(), |(_, search)| search.by_testing(&code, effort));

    let open: Vec<usize> = (0..searches.len()).filter(|&it| found[it].is_none()).collect();
    if !open.is_empty() {
        let solved = models::with_solver(program, &roots, pool, effort, |solver| {
            parallel_map(&open, pool.jobs(), |&index| {
                let search = &searches[index].1;
                search.by_solving(&code, &solver.models(search.target))
            })
        })?;
        open.into_iter().zip(solved).for_each(|(index, result)| found[index] = result);
    }
    Ok(searches
        .iter()
        .zip(found)
        .filter_map(|((position, _), it)| Some((*position, it?)))
        .collect())
}

/// A search for each unproved obligation of a module that an exported operation reaches.
fn plan<'p>(
    obligations: &'p [Obligation],
    scope: &'p Scope<'p>,
    roots: &mut Roots,
) -> Vec<(usize, Search<'p>)> {
    let Some(module) = scope.declarations.module(scope.module) else { return Vec::new() };
    let callers = std::cell::LazyCell::new(|| Callers::new(module));
    let targets = obligations
        .iter()
        .enumerate()
        .filter(|(_, it)| it.module == module.name && is_unproved(it));
    let searches = targets.filter_map(|(position, target)| {
        let mut entries = callers.entries(target, scope);
        if target.proved_if.is_some() {
            let is_at_fault = |name: QName| target.breaches.iter().any(|it| it.caller == name);
            entries.retain(|entry| is_at_fault(entry.name));
        }
        let start = |entry: EntryPoint| {
            let function = scope.declarations.function(entry.name)?;
            let grammar = Grammar::new(function, &entry, Purpose::Counterexample, scope, roots)?;
            Some(Start { entry, grammar })
        };
        let starts: Vec<Start> = entries.into_iter().filter_map(start).collect();
        (!starts.is_empty()).then_some((position, Search { target, scope, starts }))
    });
    searches.collect()
}
