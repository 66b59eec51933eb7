//! Chooses the variant of its operation that each call goes to.
//!
//! | the call passes | it goes to |
//! | --- | --- |
//! | what is proved to obey the assumed laws | the lawful variant |
//! | other dictionaries, the same at all its places | a variant that is proved for just those |
//! | anything else | the operation at large |

use std::collections::BTreeMap;

use flatcurry_parse::{Label, QName};
use indexmap::{IndexMap, IndexSet};
use normalize::{Assumable, FuncId};
use rustc_hash::FxHashSet;
use verdicts::Assumption;

use crate::laws::{Laws, Usage};
use crate::plan::{Context, Decisions, Plan};
use crate::prove::prover::Prover;

/// What is known of an operation's lawful variant.
pub(crate) struct Lawful {
    pub(crate) usage: Usage,
    pub(crate) parameters: Vec<Option<Assumable>>,
    /// Whether it keeps no check that a variant for one instance could lose.
    pub(crate) is_complete: bool,
}

/// Where one call may go.
pub(crate) struct Route {
    /// The specialisation to its dictionaries, if that is worth a proof of its own.
    pub(crate) instance: Option<FuncId>,
    /// The same, even if it is not.
    pub(crate) dictionaries: Option<FuncId>,
    /// `None` if the callee's lawful variant gains nothing.
    pub(crate) laws: Option<Result<(), Assumption>>,
}

pub(crate) type Routes = IndexMap<Context, BTreeMap<Label, Route>>;

/// The operations whose lawful variant removes more, or may call one that does.
pub(crate) fn gaining(contexts: &IndexMap<Context, Decisions>) -> FxHashSet<QName> {
    let mut found = FxHashSet::default();
    loop {
        let gains = |(context, own): (&Context, &Decisions)| {
            let operation = context.operation;
            let is_new = *context == Context::lawful(operation) && !found.contains(&operation);
            let gains = || {
                own.removes_more_than(&contexts[&Context::at_large(operation)])
                    || own.sites.values().any(|entry| found.contains(&entry.context.operation))
            };
            (is_new && gains()).then_some(operation)
        };
        let more: Vec<QName> = contexts.iter().filter_map(gains).collect();
        if more.is_empty() {
            return found;
        }
        found.extend(more);
    }
}

/// `callees` are the specialisations at all the places of one call.
pub(crate) fn route(
    prover: Prover,
    laws: &Laws,
    lawful: Option<&Lawful>,
    callees: &IndexSet<FuncId>,
) -> Route {
    let program = prover.semantics.program;
    let instances: IndexSet<Option<FuncId>> =
        callees.iter().map(|&it| program[it].at_dictionaries).collect();
    let dictionaries = if instances.len() == 1 { instances[0] } else { None };
    let dictionaries = dictionaries.filter(|&it| !Context::of(&program[it]).is_at_large());
    let laws = lawful.map(|lawful| {
        callees.iter().try_for_each(|&it| laws.check(prover, it, &lawful.usage, &lawful.parameters))
    });
    let is_served = matches!(laws, Some(Ok(()))) && lawful.is_some_and(|it| it.is_complete);
    Route { instance: if is_served { None } else { dictionaries }, dictionaries, laws }
}

/// Sends each call to the best variant that it may use.
pub(crate) fn plan(
    prover: Prover,
    mut contexts: IndexMap<Context, Decisions>,
    routes: &Routes,
) -> Plan {
    for (caller, routes) in routes {
        for (label, route) in routes {
            let operation = contexts[caller].sites[label].context.operation;
            let instance = route.instance.map(|it| Context::of(&prover.semantics.program[it]));
            let instance = instance.filter(|it| contexts.contains_key(it));
            let lawful = matches!(route.laws, Some(Ok(()))).then(|| Context::lawful(operation));
            let best = match (lawful, instance) {
                (Some(lawful), Some(instance))
                    if contexts[&lawful].removes_more_than(&contexts[&instance]) =>
                {
                    Some(lawful)
                }
                (lawful, instance) => instance.or(lawful),
            };
            if let Some((best, entry)) = best.zip(contexts[caller].sites.get_mut(label)) {
                entry.context = best;
            }
        }
    }
    Plan::new(contexts)
}
