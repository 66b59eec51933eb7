//! A baseline as text. Users commit these files, so a change here needs a new version, and a new
//! description in `docs/command-line.md`.

use std::collections::BTreeMap;
use std::path::Path;

use super::{Baseline, Counts, Entries, Standing, Subject};
use crate::paths::shown;
use crate::{Check, Diagnostic, Kind, Place};

const HEADING: &str = "curry-pact baseline";
const LATEST_VERSION: u32 = 2;
const MEND: &str = "mend or delete the line; `--update-baseline` then restores what it said";
const STANDINGS: [Standing; 4] =
    [Standing::Proved, Standing::ProvedIf, Standing::Partly, Standing::Kept];

impl Standing {
    fn word(self) -> &'static str {
        match self {
            Standing::Kept => "kept",
            Standing::Partly => "partly",
            Standing::ProvedIf => "proved if",
            Standing::Proved => "proved",
        }
    }

    fn first_version(self) -> u32 {
        if self == Standing::ProvedIf { 2 } else { 1 }
    }
}

impl Baseline {
    /// In the earliest version that can hold it, so that older tools read what they can.
    pub(super) fn text(&self) -> String {
        let standings = self.modules.values().flat_map(Entries::values).flat_map(Counts::keys);
        let version = standings.map(|it| it.first_version()).max().unwrap_or(1);
        let mut text = format!("{HEADING} {version}\n");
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
        let Some(stated) = lines.next().and_then(|(_, line)| line.strip_prefix(HEADING)) else {
            let error = error(0, format!("{} is not a baseline", shown(path)));
            return Err(error.label(format!("expected `{HEADING} 1`")));
        };
        let stated = stated.trim();
        let Some(version) = (1..=LATEST_VERSION).find(|it| it.to_string() == stated) else {
            let message = format!(
                "this baseline has version {stated}, and this tool reads up to {LATEST_VERSION}"
            );
            return Err(error(0, message).hint("use a newer curry-pact"));
        };
        let mut modules: BTreeMap<_, Entries> = BTreeMap::new();
        let mut current = None;
        for (index, line) in lines {
            if let Some(module) = parse_module(line) {
                current = Some(module);
                continue;
            }
            let entry =
                current.as_ref().and_then(|it| Some((it, parse_entry(line, &it.0, version)?)));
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
fn parse_entry(line: &str, module: &str, version: u32) -> Option<(Subject, Counts)> {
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
        let (number, word) = match text.split_once(' ') {
            Some((number, word)) if !number.starts_with(char::is_alphabetic) => (number, word),
            _ => ("1", text),
        };
        let number = number.parse::<u32>().ok()? as usize;
        let is_meant = |it: &Standing| it.word() == word && it.first_version() <= version;
        Some((STANDINGS.into_iter().find(is_meant)?, number))
    };
    let check = Check { kind, operation: operation.into(), operation_module: owner.into() };
    let counts: Counts = verdicts.split(", ").map(counted).collect::<Option<_>>()?;
    let has_each_once = counts.len() == verdicts.split(", ").count();
    if has_each_once { Some(((check, caller.map(String::from)), counts)) } else { None }
}

fn entry_line(module: &str, (check, caller): &Subject, counts: &Counts) -> String {
    let owner = &check.operation_module;
    let owner = if owner == module { String::new() } else { format!(" of {owner}") };
    let caller = caller.as_ref().map(|it| format!(" in {it}")).unwrap_or_default();
    let counted = |(standing, number): (&Standing, &usize)| match number {
        1 => standing.word().into(),
        _ => format!("{number} {}", standing.word()),
    };
    let verdicts = counts.iter().rev().map(counted).collect::<Vec<_>>().join(", ");
    format!("  {} {}{owner}{caller}: {verdicts}\n", check.kind, check.operation)
}
