//! A baseline as text. Users commit these files, so a change here needs a new `VERSION`, and a new
//! description in `docs/command-line.md`.

use std::collections::BTreeMap;
use std::path::Path;

use super::{Baseline, Counts, Entries, Subject};
use crate::paths::shown;
use crate::{Check, Diagnostic, Kind, Place, Verdict};

const HEADING: &str = "curry-pact baseline";
const VERSION: &str = "1";
const MEND: &str = "mend or delete the line; `--update-baseline` then restores what it said";
const VERDICTS: [Verdict; 3] = [Verdict::Proved, Verdict::Partly, Verdict::Kept];

impl Baseline {
    pub(super) fn text(&self) -> String {
        let mut text = format!("{HEADING} {VERSION}\n");
        for ((module, path), entries) in &self.modules {
            text += &format!("\nmodule {module} {}\n", serde_json::Value::from(path.as_str()));
            let mut lines: Vec<_> = entries
                .iter()
                .map(|(subject, counts)| entry_line(module, subject, counts))
                .collect();
            lines.sort();
            text.extend(lines);
        }
        text
    }

    pub(super) fn parse(path: &Path, text: &str) -> Result<Baseline, Diagnostic> {
        let error = |index: usize, message: String| {
            Diagnostic::error(message).at(Place::of_line(&shown(path), text, index + 1))
        };
        let mut lines =
            text.lines().map(str::trim).enumerate().filter(|(_, line)| !line.is_empty());
        match lines.next().and_then(|(_, line)| line.strip_prefix(HEADING)).map(str::trim) {
            Some(VERSION) => {}
            Some(other) => {
                let message =
                    format!("this baseline has version {other}, and this tool reads {VERSION}");
                return Err(error(0, message).hint("use a newer curry-pact"));
            }
            None => {
                let error = error(0, format!("{} is not a baseline", shown(path)));
                return Err(error.label(format!("expected `{HEADING} {VERSION}`")));
            }
        }
        let mut modules: BTreeMap<_, Entries> = BTreeMap::new();
        let mut current = None;
        for (index, line) in lines {
            if let Some(module) = parse_module(line) {
                current = Some(module);
                continue;
            }
            let entry = current.as_ref().and_then(|it| Some((it, parse_entry(line, &it.0)?)));
            let Some((module, (subject, counts))) = entry else {
                return Err(error(index, "cannot read this line of the baseline".into()).hint(MEND));
            };
            // A bad merge does this, and either line may be the one that records a proof.
            if modules.entry(module.clone()).or_default().insert(subject, counts).is_some() {
                return Err(error(index, "the baseline has this entry twice".into()).hint(MEND));
            }
        }
        Ok(Baseline { path: path.into(), modules })
    }
}

/// `module Fac "src/Fac.curry"`
fn parse_module(line: &str) -> Option<(String, String)> {
    let rest = line.strip_prefix("module ")?;
    let split = |(at, _)| Some((rest[..at].to_owned(), serde_json::from_str(&rest[at..]).ok()?));
    rest.match_indices(" \"").find_map(split)
}

/// `pre pop of Stack in main: 2 proved, 1 kept`
fn parse_entry(line: &str, module: &str) -> Option<(Subject, Counts)> {
    let (subject, verdicts) = line.rsplit_once(": ")?;
    let (kind, operation, owner, caller) = match subject.split(' ').collect::<Vec<_>>()[..] {
        ["post", operation] => (Kind::Post, operation, module, None),
        ["pre", operation, "in", caller] => (Kind::Pre, operation, module, Some(caller)),
        ["pre", operation, "of", owner, "in", caller] => {
            (Kind::Pre, operation, owner, Some(caller))
        }
        _ => return None,
    };
    let counted = |text: &str| {
        let (number, word) = text.split_once(' ').unwrap_or(("1", text));
        let number = number.parse::<u32>().ok()? as usize;
        Some((VERDICTS.into_iter().find(|it| it.to_string() == word)?, number))
    };
    let check = Check { kind, operation: operation.into(), operation_module: owner.into() };
    let counts: Counts = verdicts.split(", ").map(counted).collect::<Option<_>>()?;
    let has_each_once = counts.len() == verdicts.split(", ").count();
    has_each_once.then_some(((check, caller.map(String::from)), counts))
}

fn entry_line(module: &str, (check, caller): &Subject, counts: &Counts) -> String {
    let owner = &check.operation_module;
    let owner = if owner == module { String::new() } else { format!(" of {owner}") };
    let caller = caller.as_ref().map(|it| format!(" in {it}")).unwrap_or_default();
    let counted = |(verdict, number): (&Verdict, &usize)| match number {
        1 => verdict.to_string(),
        _ => format!("{number} {verdict}"),
    };
    let verdicts = counts.iter().rev().map(counted).collect::<Vec<_>>().join(", ");
    format!("  {} {}{owner}{caller}: {verdicts}\n", check.kind, check.operation)
}
