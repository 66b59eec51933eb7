//! Puts one decision into the words of the report.

use contract_conventions::names::user_name;
use contract_conventions::shape::after_action_test;
use explain::{Depth, Explanation};
use flatcurry_parse::{Module, QName};
use normalize::FuncId;
use solver::Answer;

use crate::decision::{Decision, Unproved, Variant};
use crate::names::Names;
use crate::report::{Cause, Conjunct, Failure, Obligation, Outcome, Subject, Verdict};

pub struct Described {
    /// The top-level function that holds the check.
    pub(crate) unit: QName,
    /// Its variant; `None` if the verifier had no part in the verdict.
    pub(crate) root: Option<FuncId>,
    pub(crate) variant: Variant,
    pub(crate) obligation: Obligation,
    pub(crate) scripts: Vec<(String, Answer)>,
    pub(crate) explanation: Option<Explanation>,
}

impl Described {
    /// `explain` shows the goals under a title. `None` for a function that the user did not write.
    pub fn new(
        names: &Names,
        decision: Decision,
        explain: impl FnOnce(String, Depth) -> Explanation,
    ) -> Option<Described> {
        let Decision { root, variant, call, verdict, leaves_nothing, unproved, scripts } = decision;
        let unit = names.program[root].name;
        let caller = (*user_name(&unit.name)?).into();
        let (operation, subject) = match call {
            Some((call, callee)) => (callee, Subject::Pre { caller, call }),
            None => (unit, Subject::Post),
        };
        let outcome = Outcome { verdict, failures: failures(names, unproved) };
        let mut obligation = Obligation::new(unit.module, operation, subject, outcome);
        obligation.leaves_nothing = leaves_nothing;
        let explanation = depth(names, root, variant, &obligation).map(|depth| {
            let qualifier = match variant {
                Variant::AtLarge => None,
                Variant::Lawful => Some("for lawful arguments".into()),
                Variant::Instance => names.instance(root).map(|it| format!("at {it}")),
            };
            let mut found = explain(title(&obligation, qualifier.as_deref()), depth);
            if variant == Variant::Instance {
                return Explanation { full: found.full, ..Explanation::default() };
            }
            (obligation.stuck, obligation.lemma) = (found.stuck.take(), found.property.take());
            found
        });
        Some(Described { unit, root: Some(root), variant, obligation, scripts, explanation })
    }
}

/// How far the check is explained, if at all. What stays open in a generic operation is explained for
/// lawful arguments, and its instances only in the full text.
fn depth(names: &Names, root: FuncId, variant: Variant, obligation: &Obligation) -> Option<Depth> {
    let (function, options) = (&names.program[root], names.options);
    let is_open = obligation.outcome.verdict != Verdict::Proved;
    if variant == Variant::AtLarge && is_open && function.at_stand_ins.is_some() {
        return None;
    }
    let is_about = |it: QName| it == function.name || it == obligation.operation;
    match options.explained {
        Some(operation) if options.keep_dumps && is_about(operation) => Some(Depth::Searched),
        None if options.keep_dumps => Some(Depth::Text),
        _ if is_open && variant != Variant::Instance && !options.written.is_empty() => {
            Some(Depth::Stuck)
        }
        _ => None,
    }
}

/// One for each conjunct. Where it is not proved says more than where it is.
fn failures(names: &Names, mut all: Vec<Unproved>) -> Vec<Failure> {
    all.sort_by_key(|it| it.cause == Cause::Needed);
    if all.iter().any(|it| it.cause != Cause::Needed) {
        all.retain(|it| it.conjunct.is_some() || it.cause != Cause::Needed);
    }
    let mut found: Vec<Failure> = Vec::new();
    for Unproved { conjunct, cause } in all {
        let conjunct = conjunct.map(|(label, expr)| Conjunct { label, text: names.conjunct(expr) });
        if found.iter().all(|known| known.conjunct != conjunct) {
            found.push(Failure { conjunct, cause });
        }
    }
    found
}

/// The postconditions on what an IO action returns, which always stay.
pub(crate) fn action_postconditions(sources: &[Module]) -> impl Iterator<Item = Described> {
    let functions = sources.iter().flat_map(|module| &module.functions);
    functions.filter(|function| after_action_test(function).is_some()).filter_map(|function| {
        let module = function.name.module;
        let unit = QName::new(&module, &user_name(&function.name.name)?);
        let failures = vec![Failure { conjunct: None, cause: Cause::Action }];
        let outcome = Outcome { verdict: Verdict::Kept, failures };
        let obligation = Obligation::new(module, unit, Subject::Post, outcome);
        let text = format!(
            "{}\n\n  Nothing is known of what an IO action returns.\n",
            title(&obligation, None)
        );
        let explanation = Explanation {
            is_open: true,
            brief: text.clone(),
            full: text,
            ..Explanation::default()
        };
        Some(Described {
            unit,
            root: None,
            variant: Variant::AtLarge,
            obligation,
            scripts: Vec::new(),
            explanation: Some(explanation),
        })
    })
}

/// `qualifier` is such as "at Int".
fn title(obligation: &Obligation, qualifier: Option<&str>) -> String {
    let operation = obligation.operation.name;
    let subject = match obligation.subject {
        Subject::Pre { caller, .. } => {
            format!("precondition of `{operation}`, called in `{caller}`")
        }
        Subject::Post => format!("postcondition of `{operation}`"),
    };
    let verdict = match obligation.outcome.verdict {
        Verdict::Proved => "proved",
        Verdict::Partly => "partly proved",
        Verdict::Kept => "kept",
    };
    format!("{subject}{}: {verdict}", qualifier.map(|it| format!(", {it}")).unwrap_or_default())
}
