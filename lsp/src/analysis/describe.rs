//! From a report to what the editor shows in one file: diagnostics, marks, hovers and fixes.

use std::path::Path;

use driver::{
    Definition, Kind, ModuleReport, Obligation, Outline, Place, Property, PropertyVerdict, Report,
    TestReport, Verdict,
};

use lsp_types::{Range, TextEdit};

use super::{Wording, convert, text};
use crate::findings::{Findings, Fix, Hover, Mark, Stage};

pub(super) struct Description<'a> {
    file: &'a Path,
    /// The file's path, as places spell it.
    path: &'a str,
    report: &'a Report,
    module: &'a ModuleReport,
    outline: &'a Outline,
    /// Of this module and all that it imports.
    outlines: &'a [Outline],
}

impl<'a> Description<'a> {
    pub(super) fn of(
        file: &'a Path,
        report: &'a Report,
        outlines: &'a [Outline],
    ) -> Option<Description<'a>> {
        let (outline, start) = outlines.iter().find_map(|outline| {
            Some((outline, outline.files.iter().find(|it| convert::file_of(it) == file)?))
        })?;
        let module = report.modules.iter().find(|module| module.name == outline.name)?;
        Some(Description { file, path: &start.path, report, module, outline, outlines })
    }

    /// Those of the whole module, which may have a second file.
    pub(super) fn obligations(&self) -> &'a [Obligation] {
        &self.module.obligations
    }

    pub(super) fn findings(&self, tests: &TestReport, stage: Stage, wording: Wording) -> Findings {
        let breaches = (wording.breaches)(self.report);
        let warnings = self.report.diagnostics.iter().chain(&breaches);
        let warnings = warnings.filter(|it| it.place.as_ref().is_some_and(|it| self.has(it)));
        let warnings = warnings.map(convert::diagnostic).collect();
        let mut findings = Findings::new(self.file.into(), stage, warnings);
        for obligation in self.obligations().iter().filter(|it| self.has(&it.place)) {
            self.add_obligation(obligation, wording, &mut findings);
        }
        for definition in &self.outline.definitions {
            for (kind, contract) in definition.contracts.iter().filter(|(_, it)| self.has(it)) {
                self.add_contract(definition, *kind, contract, &mut findings);
            }
        }
        for module in tests.modules.iter().filter(|it| it.name == self.module.name) {
            for property in module.properties.iter().filter(|it| self.has(&it.place)) {
                add_property(property, (wording.property)(module, property), &mut findings);
            }
        }
        findings.marks.sort_by_key(|mark| mark.range.end);
        findings
    }

    fn add_obligation(&self, obligation: &Obligation, wording: Wording, findings: &mut Findings) {
        let range = text::range(&obligation.place);
        if let Some(mut diagnostic) = (wording.obligation)(self.module, obligation) {
            // Those are commands to run on the saved file, and the hover and the fixes have the rest.
            diagnostic.hints.clear();
            if obligation.counterexample.is_none() {
                diagnostic.label = obligation.reason();
            }
            findings.diagnostics.push(convert::diagnostic(&diagnostic));
        }
        findings.hovers.push(Hover { range, markdown: self.account(obligation) });
        findings.fixes.extend(self.fixes(obligation));

        // A postcondition has its mark on the contract, unless that is in another file.
        if obligation.check.kind == Kind::Pre {
            findings.marks.push(mark(obligation, range));
        } else if !self.contracts(obligation).any(|it| self.has(it)) {
            findings.marks.push(mark(obligation, text::rest_of_line(&obligation.place)));
        }
    }

    /// A precondition has no verdict of its own, so it gets a count of the calls in this module.
    fn add_contract(&self, of: &Definition, kind: Kind, name: &Place, findings: &mut Findings) {
        let is_its = |it: &&Obligation| {
            let check = &it.check;
            (check.kind, &check.operation, &check.operation_module)
                == (kind, &of.name, &self.outline.name)
        };
        let obligations: Vec<_> = self.obligations().iter().filter(is_its).collect();
        let (range, line) = (text::range(name), text::rest_of_line(name));
        if kind != Kind::Pre {
            for obligation in obligations {
                findings.marks.push(mark(obligation, line));
                findings.hovers.push(Hover { range, markdown: self.account(obligation) });
            }
            return;
        }
        let proved = obligations.iter().filter(|it| it.verdict == Verdict::Proved).count();
        let label = match obligations.len() {
            0 => "no call in this module".into(),
            1 => format!("proved at {proved} of 1 call"),
            all => format!("proved at {proved} of {all} calls"),
        };
        let sentence = format!("precondition of `{}`: {label}", of.name);
        let calls =
            obligations.iter().map(|it| format!("\n- line {}: {}", it.place.line, label_of(it)));
        let markdown = format!("{sentence}\n{}", calls.collect::<String>());
        findings.marks.push(Mark { range: line, label, sentence });
        findings.hovers.push(Hover { range, markdown });
    }

    /// The verdict, the contract, and what stands in the way of a proof.
    fn account(&self, obligation: &Obligation) -> String {
        let mut parts = vec![format!("**{}**: {obligation}", label_of(obligation))];
        let contracts: Vec<_> = self.contracts(obligation).map(text::rules).collect();
        if !contracts.is_empty() {
            parts.push(fenced("curry", &contracts.join("\n")));
        }
        parts.extend(obligation.proved_if.as_deref().and_then(assumptions));
        for instance in &obligation.instances {
            parts.push(format!("At `{}`: {}.", instance.types, instance.verdict));
        }
        if let Some(counterexample) = &obligation.counterexample {
            parts.push(format!(
                "This violates it:\n{}",
                fenced("curry", &counterexample.expression)
            ));
        } else if let (None, Some(reason)) = (&obligation.proved_if, obligation.reason()) {
            let goal = obligation.open_goal.as_ref().map(|goal| &goal.text);
            parts.push(fenced("text", goal.unwrap_or(&reason)));
        }
        parts.join("\n\n")
    }

    fn fixes(&self, obligation: &Obligation) -> Vec<Fix> {
        let holder = obligation.caller.as_ref().unwrap_or(&obligation.check.operation);
        let mut definitions = self.outline.definitions.iter();
        let Some(holder) = definitions.find(|it| it.name == *holder && self.has(&it.place)) else {
            return Vec::new();
        };
        let range = text::range(&obligation.place);
        let mut fixes = Vec::new();
        if let Some(precondition) = &obligation.suggestion {
            let edits = vec![text::insert_before(&holder.place, precondition)];
            fixes.push(Fix {
                range,
                title: format!("Add the precondition `{precondition}`"),
                edits,
            });
        }
        if let Some(lemma) = &obligation.lemma {
            let mut edits = Vec::from_iter(self.added_imports(&lemma.imports, &holder.place));
            edits.push(text::insert_before(&holder.place, &lemma.text));
            let title = format!("Add the lemma `{}`", text::last_declaration(&lemma.text));
            fixes.push(Fix { range, title, edits });
        }
        fixes
    }

    /// Inserts those of `lines` that the file of `place` lacks.
    fn added_imports(&self, lines: &[String], place: &Place) -> Option<TextEdit> {
        let is_missing = |line: &&String| !text::has_line(&place.file, line);
        let missing: String = lines.iter().filter(is_missing).map(|it| format!("{it}\n")).collect();
        if missing.is_empty() {
            return None;
        }
        Some(text::insert_imports(place, self.outline.imports.first(), &missing))
    }

    /// The name of each contract that `obligation` is about.
    fn contracts(&self, obligation: &'a Obligation) -> impl Iterator<Item = &'a Place> {
        let check = &obligation.check;
        let owner = self.outlines.iter().filter(|it| it.name == check.operation_module);
        let operation =
            owner.flat_map(|it| &it.definitions).filter(|it| it.name == check.operation);
        let contracts = operation.flat_map(|it| &it.contracts);
        contracts.filter(|(kind, _)| *kind == check.kind).map(|(_, name)| name)
    }

    fn has(&self, place: &Place) -> bool {
        place.path == self.path
    }
}

fn add_property(
    property: &Property,
    diagnostic: Option<driver::Diagnostic>,
    findings: &mut Findings,
) {
    let label = match property.verdict {
        PropertyVerdict::Proved if property.proved_if.is_empty() => "✓ proved".into(),
        PropertyVerdict::Proved => "✓ proved if".into(),
        PropertyVerdict::Passed => format!("passed {} tests", property.tests),
        PropertyVerdict::False => "✗ false".into(),
        // An action is never performed, and that is no fault to warn of.
        _ if property.is_action => "not run".into(),
        _ => "? undecided".into(),
    };
    let mut parts = vec![format!("**{label}**: property `{}`", property.name)];
    parts.extend(assumptions(&property.proved_if));
    if let Some(mut diagnostic) = diagnostic {
        diagnostic.hints.clear();
        let diagnostic = convert::diagnostic(&diagnostic);
        parts.push(fenced("text", &diagnostic.message));
        if !property.is_action {
            findings.diagnostics.push(diagnostic);
        }
    }
    let sentence = format!("{label}: property `{}`", property.name);
    findings.marks.push(Mark { range: text::rest_of_line(&property.place), label, sentence });
    findings
        .hovers
        .push(Hover { range: text::range(&property.place), markdown: parts.join("\n\n") });
}

fn assumptions(proved_if: &[String]) -> Option<String> {
    if proved_if.is_empty() {
        return None;
    }
    Some(format!("The proof assumes:\n{}", fenced("text", &proved_if.join("\n"))))
}

fn mark(obligation: &Obligation, range: Range) -> Mark {
    let label = label_of(obligation);
    Mark { range, label: label.into(), sentence: format!("{label}: {obligation}") }
}

fn label_of(obligation: &Obligation) -> &'static str {
    match obligation.verdict {
        _ if obligation.counterexample.is_some() => "✗ false",
        Verdict::Proved => "✓ proved",
        _ if obligation.proved_if.is_some() => "✓ proved if",
        Verdict::Partly => "? partly",
        Verdict::Kept => "? kept",
    }
}

fn fenced(language: &str, code: &str) -> String {
    format!("```{language}\n{}\n```", code.trim_end())
}
