//! Finds the properties of compiled modules, and has them tested and proved.

use std::collections::{HashMap, HashSet};
use std::time::{Duration, Instant};

use contracts_transform::names::{self, Role};
use eval::CompileError;
use flatcurry_parse::{Module, QName};
use kics2_bridge::{Backend, Library};
use refute::{Budget, PROPERTY_LIBRARY, Suite, Tested};
use verifier::{Cause, Subject, Verdict};

use super::{Missing, Property, TestOptions};
use crate::{Compilation, CompiledModule, Diagnostic, Error, Place, Progress, Session};

/// A property before its tests.
struct Found {
    property: refute::Property,
    name: String,
    place: Place,
}

/// By module.
pub(super) fn properties(
    compilation: &mut Compilation<'_>,
    missing: &HashMap<&str, Missing>,
    options: &TestOptions,
) -> Result<HashMap<String, Vec<Property>>, Error> {
    let mut found = find(compilation, missing)?;
    found.retain(|it| options.only.is_empty() || options.only.contains(&it.name));
    let (run, left_out): (Vec<Found>, Vec<Found>) =
        found.into_iter().partition(|it| options.performs_actions || !it.is_action());
    let mut results = test(compilation, &run, options)?;
    let obstacle = Some("IO actions are not performed here".to_owned());
    results.resize(run.len() + left_out.len(), (Tested { obstacle, ..Tested::default() }, None));

    let mut by_module: HashMap<String, Vec<Property>> = HashMap::new();
    for (found, (tested, proof)) in run.into_iter().chain(left_out).zip(results) {
        let (module, is_action) = (found.property.operation().module, found.is_action());
        let property = Property::new(found.name, found.place, is_action, tested, proof);
        by_module.entry(module.to_string()).or_default().push(property);
    }
    Ok(by_module)
}

fn find(
    compilation: &mut Compilation<'_>,
    missing: &HashMap<&str, Missing>,
) -> Result<Vec<Found>, Error> {
    let wants_all = |module: &str| missing.get(module) == Some(&Missing::All);
    let mut sources = compilation.program()?.sources().iter().filter(|it| wants_all(&it.name));
    let has_checks =
        sources.any(|it| it.functions.iter().any(|it| names::body_of(&it.name.name).is_some()));
    let unproved = if has_checks { unproved_postconditions(compilation)? } else { HashSet::new() };

    let modules = compilation.modules().to_vec();
    let mut found = Vec::new();
    for (module, flat) in modules.iter().zip(compilation.program()?.sources()) {
        match missing.get(module.name()) {
            Some(Missing::All) => {
                found.extend(written(module, flat));
                found.extend(for_contracts(module, &unproved));
            }
            Some(Missing::Actions) => {
                found.extend(written(module, flat).into_iter().filter(Found::is_action));
            }
            None => {}
        }
    }
    Ok(found)
}

/// The operations whose results are checked at run time. An IO action is none: it must not be
/// performed on made-up arguments.
fn unproved_postconditions(compilation: &mut Compilation<'_>) -> Result<HashSet<QName>, Error> {
    let obligations = compilation.verify()?.obligations().iter();
    let unproved = obligations.filter(|it| {
        it.subject == Subject::Post
            && it.outcome.verdict != Verdict::Proved
            && it.outcome.failures.iter().all(|failure| failure.cause != Cause::Action)
    });
    Ok(unproved.map(|it| it.operation).collect())
}

/// In the order of the source, which FlatCurry does not keep.
fn written(module: &CompiledModule, flat: &Module) -> Vec<Found> {
    let properties: HashMap<&str, refute::Property> = flat
        .functions
        .iter()
        .filter_map(|it| Some((it.name.name.as_str(), refute::property_of(it)?)))
        .collect();
    let found = |operation: &contracts_transform::Operation| {
        let property = *properties.get(&*operation.compiled_name)?;
        let place = module.source.place(operation.span, "");
        Some(Found { property, name: operation.name.clone(), place })
    };
    module.checked().operations.iter().filter_map(found).collect()
}

/// They have the names that CurryCheck gives them.
fn for_contracts(module: &CompiledModule, unproved: &HashSet<QName>) -> Vec<Found> {
    let mut found = Vec::new();
    for operation in &module.checked().operations {
        let name = QName::new(module.name(), &operation.name);
        if !unproved.contains(&name) {
            continue;
        }
        let mut contracts = operation.contracts.clone();
        contracts.retain(|(role, _)| matches!(role, Role::Post | Role::Spec));
        for (role, span) in contracts {
            let what = if role == Role::Post { "PostCondition" } else { "Specification" };
            let contract = names::contract_name(&operation.name, role);
            let stem = contract.strip_suffix(role.suffix()).unwrap_or(&contract);
            found.push(Found {
                property: refute::Property::Contract(name, role),
                name: format!("{stem}Satisfies{what}"),
                place: module.source.place(span, ""),
            });
        }
    }
    found
}

/// The assumptions of a proof, if there is one.
type Proof = Option<Vec<String>>;

fn test(
    compilation: &mut Compilation<'_>,
    found: &[Found],
    options: &TestOptions,
) -> Result<Vec<(Tested, Proof)>, Error> {
    if found.is_empty() {
        return Ok(Vec::new());
    }
    let (session, modules) = (compilation.session, compilation.modules().to_vec());
    let properties: Vec<refute::Property> = found.iter().map(|it| it.property).collect();
    let has_props = properties.iter().any(|it| !matches!(it, refute::Property::Contract(..)));
    let library = if has_props { session.property_library()? } else { Vec::new() };
    let checked = Vec::from_iter(modules.iter().map(|it| (it.name(), it.checked())));
    let folders = Vec::from_iter(modules.iter().map(|it| (it.name(), &*it.source.root)));
    let progress = |index: usize| session.tell(Progress::Testing(&found[index].name));
    let scopes = compilation.scopes();
    let claimed = compilation.claimed()?;
    let suite = Suite {
        scopes,
        program: claimed.program,
        claims: claimed.claims,
        library: &library,
        checked: &checked,
        folders: &folders,
        pool: session.pool(),
        budget: Budget {
            tests: options.tests,
            seed: options.seed,
            effort: session.settings.effort,
        },
        progress: &progress,
    };
    let mut proofs = Ok(HashMap::new());
    let (start, mut proving) = (Instant::now(), Duration::ZERO);
    let tested = suite.test(&properties, |open| {
        let start = Instant::now();
        proofs = claimed.prove(open).map(HashMap::from_iter);
        proving += start.elapsed();
        proofs.iter().flat_map(HashMap::keys).copied().collect()
    });
    session.add_time(|it| &mut it.test, start.elapsed() - proving);
    let mut proofs = proofs?;
    match tested {
        Ok(tested) => {
            let proofs = properties.iter().map(|it| proofs.remove(&it.operation()));
            Ok(tested.into_iter().zip(proofs).collect())
        }
        Err(error @ CompileError::TooLarge(_)) => Err(Diagnostic::error(error.to_string()).into()),
        Err(error) => Err(Error::internal(error)),
    }
}

impl Session {
    /// The embedded `Test.Prop`, compiled against the Prelude of this session's system.
    fn property_library(&self) -> Result<Vec<Module>, Error> {
        let mut compiled = Vec::new();
        for name in PROPERTY_LIBRARY {
            let lacking = || Error::internal(format!("the embedded library has no `{name}`"));
            compiled.push(if self.backend() == Backend::Embedded {
                self.compiler().library(name)?.ok_or_else(lacking)?
            } else {
                let text = Library::Embedded.source(name)?.ok_or_else(lacking)?;
                self.compiler().compile(name, &text, &compiled)?
            });
        }
        Ok(compiled.iter().map(|it| it.parse()).collect::<Result<_, _>>()?)
    }
}

impl Found {
    fn is_action(&self) -> bool {
        matches!(self.property, refute::Property::Action(_))
    }
}
