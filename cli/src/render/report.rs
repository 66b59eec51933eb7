//! A report for people: every verdict, then each check that stays, then one line of summary.

use std::collections::BTreeSet;
use std::path::PathBuf;

use anstyle::AnsiColor;
use driver::{ModuleReport, Obligation, Report, Severity, Verdict};

use super::{Painter, clipped, count, obligation};

#[derive(Clone, Copy)]
pub(crate) struct Style {
    pub(crate) lists_all: bool,
    pub(crate) denies_unproved: bool,
    /// The emitted program is the one whose reachable checks the report knows.
    pub(crate) is_optimised: bool,
}

impl Painter {
    pub(crate) fn report(self, report: &Report, written: &[PathBuf], style: Style) -> String {
        let mut text = String::new();
        if style.lists_all {
            let listed = report.modules.iter().filter(|module| !module.obligations.is_empty());
            text.extend(listed.map(|module| self.verdicts(module)));
        }
        let severity = if style.denies_unproved { Severity::Error } else { Severity::Warning };
        for module in &report.modules {
            let kept = module
                .obligations
                .iter()
                .filter_map(|it| obligation::diagnostic(module, it, severity));
            text.extend(kept.map(|diagnostic| self.diagnostic(&diagnostic)));
        }
        let breaches = obligation::breaches(report, severity);
        text.extend(breaches.iter().map(|diagnostic| self.diagnostic(diagnostic)));
        let mut summary = vec![totals(report)];
        match breaches.len() {
            0 => {}
            number => summary.push(format!("{} may break assumptions", count(number, "call"))),
        }
        if style.is_optimised {
            summary.extend(reachable(report));
        }
        summary.extend(files(written));
        text + &summary.join("; ") + "\n"
    }

    fn verdicts(self, module: &ModuleReport) -> String {
        let places: Vec<_> =
            module.obligations.iter().map(|it| clipped(&it.place.to_string())).collect();
        let width = places.iter().map(|place| place.chars().count()).max().unwrap_or(0);
        let word_width = module.obligations.iter().map(|it| word(it).0.len()).fold(6, usize::max);
        let (mut text, mut previous) = (String::new(), None);
        for (it, place) in module.obligations.iter().zip(places) {
            let (word, colour) = word(it);
            let verdict = self.paint(&format!("{word:word_width$}"), colour);
            text += &format!("{verdict}  {place:width$}  {it}");
            if let (Some(reason), None) = (it.reason(), assumptions(it)) {
                text += &format!(": {}", clipped(&reason));
            }
            text.extend(obligation::instances(it).map(|it| format!(" ({it})")));
            text.push('\n');
            let lines = match assumptions(it) {
                Some(own) if own.len() > 1 && previous == Some(own) => &["as above".into()],
                own => own.unwrap_or_default(),
            };
            text.extend(lines.iter().map(|it| format!("{:word_width$}    {}\n", "", clipped(it))));
            previous = assumptions(it);
        }
        text + "\n"
    }
}

fn word(obligation: &Obligation) -> (&'static str, AnsiColor) {
    match obligation.verdict {
        _ if obligation.counterexample.is_some() => ("false", AnsiColor::Red),
        Verdict::Proved => ("proved", AnsiColor::Green),
        _ if obligation.is_settled() => ("proved if", AnsiColor::Green),
        _ if obligation.proved_if.is_some() => ("proved if", AnsiColor::Yellow),
        Verdict::Partly => ("partly", AnsiColor::Yellow),
        Verdict::Kept => ("kept", AnsiColor::Yellow),
    }
}

/// `None` unless it is listed as `proved if`.
fn assumptions(obligation: &Obligation) -> Option<&[String]> {
    if obligation.counterexample.is_some() { None } else { obligation.proved_if.as_deref() }
}

fn totals(report: &Report) -> String {
    let number =
        |holds: &dyn Fn(&Obligation) -> bool| report.obligations().filter(|it| holds(it)).count();
    let all = report.obligations().count();
    let modules = match &report.modules[..] {
        [only] => clipped(&only.name),
        several => count(several.len(), "module"),
    };
    if all == 0 {
        return format!("{modules}: nothing to prove");
    }
    let proved = number(&|it| it.verdict == Verdict::Proved);
    let mut text = format!("{modules}: {proved} of {} proved", count(all, "obligation"));
    let listed_as = |wanted| number(&|it| word(it).0 == wanted);
    let rest = [
        (listed_as("proved if"), "proved if assumptions hold"),
        (listed_as("partly"), "partly proved"),
        (listed_as("kept"), "kept"),
        (listed_as("false"), "false"),
    ];
    text.extend(
        rest.iter()
            .filter(|(number, _)| *number > 0)
            .map(|(number, word)| format!(", {number} {word}")),
    );
    text
}

fn reachable(report: &Report) -> Option<String> {
    let mains: Vec<_> =
        report.modules.iter().filter_map(|it| it.reachable_checks.as_ref()).collect();
    let checks: BTreeSet<_> = mains.iter().copied().flatten().collect();
    let from = if mains.len() == 1 { "`main`" } else { "a `main`" };
    Some(match checks.first() {
        _ if mains.is_empty() => return None,
        None => format!("no check is reachable from {from}"),
        Some(only) if checks.len() == 1 => {
            format!("a check of the {only} is reachable from {from}")
        }
        Some(_) => format!("checks of {} contracts are reachable from {from}", checks.len()),
    })
}

fn files(written: &[PathBuf]) -> Option<String> {
    let folder = written
        .first()?
        .ancestors()
        .skip(1)
        .find(|it| written.iter().all(|path| path.starts_with(it)));
    let folder = folder.filter(|folder| folder.file_name().is_some());
    let place = folder.map(|folder| format!(" to {}", clipped(&folder.to_string_lossy())));
    Some(format!("wrote {}{}", count(written.len(), "file"), place.unwrap_or_default()))
}
