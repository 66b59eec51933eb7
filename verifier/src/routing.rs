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
use normalize::{Assumable, FuncId, LawfulClass};
use rustc_hash::FxHashSet;

use crate::laws::{Laws, Unshown, Usage};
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
    pub(crate) laws: Option<Result<(), Unshown>>,
}

/// A call that meets checks which only its lack of proved laws keeps.
#[derive(Clone)]
pub(crate) struct Breach {
    pub(crate) caller: QName,
    pub(crate) call: Label,
    pub(crate) callee: QName,
    pub(crate) unshown: Unshown,
}

pub(crate) type Routes = IndexMap<Context, BTreeMap<Label, Route>>;

impl Lawful {
    fn classes(&self) -> Vec<Option<LawfulClass>> {
        let class = |parameter: &Option<Assumable>| match parameter {
            Some(Assumable::Dictionary { class, .. }) => Some(*class),
            _ => None,
        };
        self.parameters.iter().map(class).collect()
    }
}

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
        let classes = lawful.classes();
        callees.iter().try_for_each(|&callee| laws.check(prover, callee, &lawful.usage, &classes))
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

/// For each variant that the program reaches past a law that is not shown, the calls that do so.
pub(crate) fn breaches(plan: &Plan, routes: &Routes) -> IndexMap<Context, Vec<Breach>> {
    let mut found: IndexMap<Context, Vec<Breach>> = IndexMap::new();
    // A generic operation is judged as its lawful callers use it.
    let is_entry = |it: &&Context| match routes.contains_key(&Context::lawful(it.operation)) {
        true => **it == Context::lawful(it.operation),
        false => it.is_at_large(),
    };
    for caller in routes.keys().filter(is_entry) {
        let own =
            plan.contexts.get(caller).or(plan.contexts.get(&Context::at_large(caller.operation)));
        for (&call, route) in &routes[caller] {
            let (Some(Err(unshown)), Some(own)) = (&route.laws, own) else { continue };
            let target = &own.sites[&call].context;
            let breach = Breach {
                caller: caller.operation,
                call,
                callee: target.operation,
                unshown: unshown.clone(),
            };
            for reached in reached_unlawfully(plan, routes, target) {
                found.entry(reached).or_default().push(breach.clone());
            }
        }
    }
    found
}

/// `start`, and the variants of generic operations that it goes on to.
fn reached_unlawfully(plan: &Plan, routes: &Routes, start: &Context) -> IndexSet<Context> {
    let (mut reached, mut next) = (IndexSet::from([start.clone()]), 0);
    while let Some(context) = reached.get_index(next).cloned() {
        next += 1;
        let Some((decisions, routes)) = plan.contexts.get(&context).zip(routes.get(&context))
        else {
            continue;
        };
        let unlawful = routes.iter().filter(|(_, route)| matches!(route.laws, Some(Err(_))));
        reached.extend(unlawful.map(|(call, _)| decisions.sites[call].context.clone()));
    }
    reached
}
