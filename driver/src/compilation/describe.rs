//! Turns the verifier's obligations, which speak of FlatCurry, into a report on the sources.

use std::cell::LazyCell;
use std::collections::{BTreeMap, HashMap, HashSet};

use contracts_transform::names::{self, Condition, Role};
use flatcurry_parse::{ExprKind, Label, Module, QName};
use verifier::{Subject, Verification};

use super::Parsed;
use super::places::Places;
use crate::paths::shown;
use crate::{
    Breach, Cause, Check, CompiledModule, Conjunct, Counterexample, Failure, Instance, Kind, Lemma,
    ModuleReport, Obligation, OpenGoal, Report, Verdict,
};

pub(super) fn reports(
    targets: &[String],
    modules: &[CompiledModule],
    parsed: &Parsed,
    verification: &Verification,
) -> Vec<(String, Report)> {
    let sources: HashMap<&str, Places<'_>> = modules
        .iter()
        .zip(&parsed.sites)
        .map(|(it, sites)| (it.name(), Places::new(it, sites)))
        .collect();
    let mut found: HashMap<&str, Vec<&verifier::Obligation>> = HashMap::new();
    for obligation in verification.obligations() {
        found.entry(obligation.module.as_str()).or_default().push(obligation);
    }
    let optimised = LazyCell::new(|| parsed.program.emit(verifier::Checks::Unproved(verification)));

    let report = |(module, flat): (&CompiledModule, &Module)| {
        let (name, source) = (module.name(), &sources[module.name()]);
        let (found, operations) = (found.remove(name).unwrap_or_default(), source.operations());
        let is_target = targets.iter().any(|target| target == name);
        let has_main = operations.iter().any(|it| it.name == "main");
        let described = ModuleReport {
            name: name.into(),
            path: shown(&module.source.file.path),
            operations,
            obligations: obligations(&found, source, &sources, &parsed.program),
            reachable_checks: (is_target && has_main).then(|| reachable_checks(&optimised, name)),
            depends_on_importers: found.iter().any(|it| it.proved_if.is_some())
                || may_gain_at_instances(flat, &found),
        };
        let warnings = module.checked().diagnostics.iter().cloned();
        let diagnostics = warnings.map(|it| module.source.diagnostic(it, "")).collect();
        let mut report = Report { diagnostics, ..Report::default() };
        let is_listed = is_target || !found.is_empty();
        if is_listed { &mut report.modules } else { &mut report.unlisted }.push(described);
        (name.into(), report)
    };
    let modules = modules.iter().zip(parsed.program.sources());
    modules.filter(|(module, _)| !module.source.is_dependency).map(report).collect()
}

/// Whether overloaded code holds an obligation that is not proved.
fn may_gain_at_instances(module: &Module, found: &[&verifier::Obligation]) -> bool {
    let overloaded = module.functions.iter().filter(|function| function.is_overloaded());
    let overloaded: HashSet<_> =
        overloaded.filter_map(|it| names::user_name(&it.name.name)).collect();
    found.iter().filter(|it| it.outcome.verdict != verifier::Verdict::Proved).any(|it| {
        let holder = match it.subject {
            Subject::Pre { caller, .. } => caller,
            Subject::Post => it.operation.name,
        };
        overloaded.contains(holder.as_str())
    })
}

fn reachable_checks(optimised: &[Module], module: &str) -> Vec<Check> {
    let kind = |condition| if condition == Condition::Pre { Kind::Pre } else { Kind::Post };
    let found = verifier::reachable_checks(optimised, QName::new(module, "main"));
    let mut checks: Vec<_> =
        found.into_iter().map(|(it, operation)| check(kind(it), operation)).collect();
    checks.sort();
    checks.dedup();
    checks
}

/// The front end may copy a call. The copies share a label, and make one obligation.
fn obligations(
    found: &[&verifier::Obligation],
    source: &Places<'_>,
    sources: &HashMap<&str, Places<'_>>,
    program: &verifier::Program,
) -> Vec<Obligation> {
    let mut by_call: BTreeMap<(Option<Label>, QName), Obligation> = BTreeMap::new();
    for found in found {
        let call = if let Subject::Pre { call, .. } = found.subject { Some(call) } else { None };
        let mut described = obligation(found, source, sources.get(found.operation.module.as_str()));
        described.add_breaches(found.breaches.iter().filter_map(|it| breach(it, sources, program)));
        match by_call.get_mut(&(call, found.operation)) {
            Some(known) => merge(known, described),
            None => drop(by_call.insert((call, found.operation), described)),
        }
    }
    let mut obligations: Vec<_> = by_call.into_values().collect();
    let own_path = shown(&source.module.source.file.path);
    obligations
        .sort_by_key(|it| (it.place.path != own_path, it.place.range.start, it.check.clone()));
    obligations
}

fn merge(known: &mut Obligation, copy: Obligation) {
    let was_proved = known.verdict == Verdict::Proved;
    if copy.verdict < known.verdict {
        (known.verdict, known.instances) = (copy.verdict, copy.instances);
    }
    if copy.verdict != Verdict::Proved {
        known.proved_if = match (known.proved_if.take(), copy.proved_if) {
            (_, own) if was_proved => own,
            (Some(mut all), Some(mut own)) => {
                own.retain(|it| !all.contains(it));
                all.append(&mut own);
                Some(all)
            }
            _ => None,
        };
    }
    known.add_breaches(copy.breaches);
    if known.proved_if.is_none() {
        known.breaches.clear();
    }
    for failure in copy.failures {
        if !known.failures.contains(&failure) {
            known.failures.push(failure);
        }
    }
    known.counterexample = known.counterexample.take().or(copy.counterexample);
    known.open_goal = known.open_goal.take().or(copy.open_goal);
    known.lemma = known.lemma.take().or(copy.lemma);
    known.suggestion = known.suggestion.take().or(copy.suggestion);
}

/// `source` holds the obligation, and `owner` the contract.
fn obligation(
    found: &verifier::Obligation,
    source: &Places<'_>,
    owner: Option<&Places<'_>>,
) -> Obligation {
    let compiled_name = found.operation.name.as_str();
    let operation = &*names::original_of(compiled_name).unwrap_or(compiled_name.into());
    let (kind, caller, place) = match found.subject {
        Subject::Post => (Kind::Post, None, source.operation(operation)),
        Subject::Pre { caller, call } => match source.sites.get(&call) {
            Some(site) => (Kind::Pre, Some(site.caller.clone()), source.place(site.span)),
            None => {
                let caller = names::user_name(&caller).map_or(caller.to_string(), String::from);
                let place = source.operation(&caller);
                (Kind::Pre, Some(caller), place)
            }
        },
    };
    let conjunct = |found: Option<&verifier::Conjunct>| conjunct(found, kind, operation, owner);
    let failure = |failure: &verifier::Failure| Failure {
        conjunct: conjunct(failure.conjunct.as_ref()),
        cause: match &failure.cause {
            verifier::Cause::MayNotReturn => Cause::MayNotReturn,
            verifier::Cause::Action => Cause::Action,
            verifier::Cause::Solver(why) => Cause::Solver(why.clone()),
            verifier::Cause::Needed => Cause::Needed,
            verifier::Cause::NeedsLaws => Cause::NeedsLaws,
            _ => Cause::NotImplied,
        },
    };
    let counterexample = |it: &verifier::Counterexample| Counterexample {
        expression: it.expression.clone(),
        arguments: it.arguments.clone(),
        result: it.result.clone(),
        observer: it.observer.clone(),
        conjunct: it.conjunct.as_ref().map(|it| conjunct(Some(it))),
    };
    let instance = |it: &verifier::InstanceOutcome| Instance {
        types: it.instance.clone(),
        verdict: verdict(&it.outcome),
    };
    let mut failures: Vec<_> = found.outcome.failures.iter().map(failure).collect();
    failures.dedup();
    let open_goal = found.stuck.as_ref().map(|stuck| OpenGoal {
        rule: stuck.heading.clone(),
        place: match kind {
            Kind::Post => stuck.place.and_then(|index| source.in_outline(operation, index)),
            Kind::Pre => None,
        },
        text: stuck.text.clone(),
    });
    // No lemma helps with what is false.
    let lemma = if found.counterexample.is_some() { None } else { found.lemma.clone() };
    Obligation {
        check: check(kind, found.operation),
        caller: caller.map(|caller| names::written_name(&caller).into()),
        place,
        verdict: verdict(&found.outcome),
        failures,
        instances: found.instances.iter().map(instance).collect(),
        counterexample: found.counterexample.as_ref().map(counterexample),
        suggestion: found.suggestion.clone(),
        proved_if: found.proved_if.clone(),
        breaches: Vec::new(),
        open_goal,
        lemma: lemma.map(|it| Lemma { imports: it.imports, text: it.text }),
    }
}

fn breach(
    found: &verifier::Breach,
    sources: &HashMap<&str, Places<'_>>,
    program: &verifier::Program,
) -> Option<Breach> {
    let source = sources.get(found.caller.module.as_str())?;
    let caller = names::user_name(&found.caller.name).unwrap_or("an instance".into());
    let callee = names::written_name(&found.callee.name);
    // Only the calls of operations with a precondition have a site.
    let place = match source.sites.get(&found.call) {
        Some(site) => source.place(site.span),
        None => {
            let mut mentions = source.mentions(&caller, &callee);
            match position_among_calls(found, program, mentions.len()) {
                Some(position) => mentions.swap_remove(position),
                None => source.operation(&caller),
            }
        }
    };
    let caller = names::written_name(&caller).into();
    Some(Breach { caller, callee: callee.into(), place, law: found.law.clone() })
}

/// Which of the `count` calls in the source it is, if the front end cannot have changed their order.
fn position_among_calls(
    found: &verifier::Breach,
    program: &verifier::Program,
    count: usize,
) -> Option<usize> {
    if count == 1 {
        return Some(0);
    }
    let module = program.sources().iter().find(|it| it.name == found.caller.module)?;
    let own = [names::body_name(&found.caller.name), found.caller.name.to_string()];
    let function = |name: &String| module.functions.iter().find(|it| it.name.name == name.as_str());
    let body = own.iter().find_map(function)?.body()?;
    let reorders = |kind: &ExprKind| matches!(kind, ExprKind::Let { .. } | ExprKind::Case { .. });
    let calls: Vec<_> = body.descendants().filter(|it| it.callee() == Some(found.callee)).collect();
    if calls.len() != count || body.descendants().any(|it| reorders(&it.kind)) {
        return None;
    }
    calls.iter().position(|it| it.label == Some(found.call))
}

/// In the user's words. One that has no place of its own stands for the whole contract.
fn conjunct(
    found: Option<&verifier::Conjunct>,
    kind: Kind,
    operation: &str,
    owner: Option<&Places<'_>>,
) -> Conjunct {
    if let Some((found, owner)) = found.zip(owner)
        && let Some(site) = owner.sites.get(&found.label)
    {
        let place = owner.place(site.span);
        return Conjunct {
            text: site.text.clone().unwrap_or_else(|| place.quote()),
            place: Some(place),
        };
    }
    let is_spec = found.is_some_and(|it| it.text.ends_with(Role::Spec.suffix()));
    let spec =
        if is_spec { owner.and_then(|it| it.contract_in(operation, &[Role::Spec])) } else { None };
    let (name, place) = spec.or_else(|| owner?.contract(operation, kind)).unzip();
    // Only the contract's name is the user's, if what the verifier says has one of ours.
    let text = found.map(|it| it.text.clone()).filter(|it| !names::is_generated(it));
    Conjunct { text: text.or(name).unwrap_or_else(|| format!("the {kind}condition")), place }
}

fn check(kind: Kind, operation: QName) -> Check {
    Check {
        kind,
        operation: names::written_name(&operation.name).into(),
        operation_module: operation.module.to_string(),
    }
}

fn verdict(outcome: &verifier::Outcome) -> Verdict {
    match outcome.verdict {
        verifier::Verdict::Kept => Verdict::Kept,
        verifier::Verdict::Partly => Verdict::Partly,
        verifier::Verdict::Proved => Verdict::Proved,
    }
}
