//! What to tell the user about a check that stays.

use driver::{
    Breach, Cause, Counterexample, Diagnostic, Instance, Kind, ModuleReport, Obligation, OpenGoal,
    Report, Severity, Verdict,
};

use super::clipped;

/// `None` for an obligation that is proved, with or without assumptions.
pub(crate) fn diagnostic(
    module: &ModuleReport,
    obligation: &Obligation,
    severity: Severity,
) -> Option<Diagnostic> {
    match &obligation.counterexample {
        Some(counterexample) => Some(refuted(module, obligation, counterexample)),
        None if obligation.verdict == Verdict::Proved || obligation.proved_if.is_some() => None,
        None => Some(kept(module, obligation, severity)),
    }
}

/// One for each call that breaks the assumptions of some proofs, with the checks that it meets.
pub(crate) fn breaches(report: &Report, severity: Severity) -> Vec<Diagnostic> {
    let mut found: Vec<(&Breach, Diagnostic)> = Vec::new();
    for obligation in report.obligations() {
        for breach in &obligation.breaches {
            let known = found.iter().position(|(other, _)| *other == breach).unwrap_or_else(|| {
                found.push((breach, breached(breach, severity)));
                found.len() - 1
            });
            let label = format!("so the {obligation} is checked");
            found[known].1.related.push((obligation.place.clone(), label));
        }
    }
    found.into_iter().map(|(_, diagnostic)| diagnostic).collect()
}

fn breached(Breach { caller, callee, place, law, .. }: &Breach, severity: Severity) -> Diagnostic {
    let title = format!("cannot show that `{caller}` meets the assumptions of `{callee}`");
    let label = format!("not shown: {}", clipped(law));
    Diagnostic::new(severity, title).at(place.clone()).label(label)
}

/// `proved at Int`, for each type at which overloaded code does better than in general.
pub(super) fn instances(obligation: &Obligation) -> Option<String> {
    let describe = |Instance { types, verdict, .. }: &Instance| match verdict {
        Verdict::Partly => format!("partly proved at {types}"),
        _ => format!("{verdict} at {types}"),
    };
    let instances: Vec<_> = obligation.instances.iter().map(describe).collect();
    (!instances.is_empty()).then(|| instances.join("; "))
}

fn refuted(
    module: &ModuleReport,
    obligation: &Obligation,
    counterexample: &Counterexample,
) -> Diagnostic {
    let Counterexample { expression, arguments, result, observer, conjunct, .. } = counterexample;
    let code = |text: &String| format!("`{}`", clipped(text));
    let arguments = arguments.iter().map(code).collect::<Vec<_>>().join(", ");
    let result = result.as_ref().map(|result| match observer {
        Some(observer) => format!("what {} sees as {}", code(observer), code(result)),
        None => code(result),
    });
    let label = match (result, arguments.is_empty()) {
        (Some(result), true) => format!("returns {result}"),
        (Some(result), false) => format!("returns {result} for {arguments}"),
        (None, true) => "violated here".into(),
        (None, false) => format!("called with {arguments}"),
    };
    let title = format!("{} violates the {}", code(expression), obligation.check);
    let mut diagnostic = Diagnostic::error(title).at(obligation.place.clone()).label(label);
    if let Some(conjunct) = conjunct {
        match &conjunct.place {
            Some(place) => diagnostic.related.push((place.clone(), "this is `False`".into())),
            None => diagnostic.notes.push(format!("{} is `False`", code(&conjunct.text))),
        }
    }
    diagnostic.notes.extend(instances(obligation));
    diagnostic.hints.extend(suggestion(obligation));
    // A removed check may be what evaluates the violating call.
    let equals = if expression.starts_with('-') { "=" } else { " " };
    let (path, expression) = (word(&module.path), word(expression));
    diagnostic
        .hint(format!("to see it: curry-pact run {path} --checks all --eval{equals}{expression}"))
}

fn kept(module: &ModuleReport, obligation: &Obligation, severity: Severity) -> Diagnostic {
    let (part, label) = match (obligation.verdict, obligation.check.kind) {
        (Verdict::Partly, Kind::Pre) => ("all of ", "this call keeps part of its check"),
        (Verdict::Partly, _) => ("all of ", "part of the check on its result stays"),
        (_, Kind::Pre) => ("", "this call keeps its check"),
        _ => ("", "its result is checked at run time"),
    };
    let title = format!("cannot prove {part}the {obligation}");
    let mut diagnostic = Diagnostic::new(severity, title).at(obligation.place.clone()).label(label);
    if let Some(OpenGoal { rule, place: Some(place), .. }) = &obligation.open_goal {
        diagnostic.related.push((place.clone(), format!("stuck at `{}`", clipped(rule))));
    }
    for failure in &obligation.failures {
        let label = match &failure.cause {
            Cause::MayNotReturn => "this may fail, loop or run another check".into(),
            Cause::Action => "nothing is known of what an IO action returns".into(),
            Cause::Solver(why) => format!("cannot show this: {why}"),
            Cause::Needed => "this holds, but must be evaluated for what else stays".into(),
            Cause::NeedsLaws => "this holds of lawful instances and functions".into(),
            _ => "cannot show this".into(),
        };
        match &failure.conjunct.place {
            Some(place) => diagnostic.related.push((place.clone(), label)),
            None => diagnostic.notes.push(clipped(&failure.to_string())),
        }
    }
    diagnostic.notes.extend(instances(obligation));
    diagnostic.hints.extend(suggestion(obligation));
    if obligation.failures.iter().any(|failure| matches!(failure.cause, Cause::Solver(_))) {
        diagnostic.hints.push("`--effort 10` gives the solver ten times the budget".into());
    }
    diagnostic.hints.extend(how_to_explain(module, obligation));
    diagnostic
}

/// `None` in the method of an instance, which cannot be named.
fn how_to_explain(module: &ModuleReport, obligation: &Obligation) -> Option<String> {
    let name = obligation.caller.as_ref().unwrap_or(&obligation.check.operation);
    module.operations.iter().find(|it| it.name == *name)?;
    let name = if name.starts_with('-') { format!("({name})") } else { name.clone() };
    let (path, name) = (word(&module.path), word(&name));
    let what =
        if obligation.lemma.is_some() { "a lemma that would help" } else { "what is known here" };
    Some(format!("to see {what}: curry-pact explain {path} {name}"))
}

fn suggestion(obligation: &Obligation) -> Option<String> {
    Some(format!("add a precondition: `{}`", obligation.suggestion.as_ref()?))
}

/// One word of a shell command, to be pasted.
pub(super) fn word(text: &str) -> String {
    shlex::try_quote(text).map_or_else(|_| clipped(text), String::from)
}
