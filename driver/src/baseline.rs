//! A record of verdicts, to tell when a contract that was proved no longer is.

mod format;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::load::Files;
use crate::output::write_text;
use crate::paths::{identity, location, shown};
use crate::{Check, Diagnostic, Error, Kind, ModuleReport, Obligation, Report, Severity, Verdict};

const UPDATE: &str = "to accept this, run again with `--update-baseline`";

/// The verdicts of an earlier check, as a file that is meant to be committed.
#[derive(Debug)]
pub struct Baseline {
    path: PathBuf,
    /// By name, and by the source's path from the folder of the baseline.
    modules: BTreeMap<(String, String), Entries>,
}

type Entries = BTreeMap<Subject, Counts>;
/// Line numbers change with every edit, so the calls of one operation in one caller are counted
/// together.
type Subject = (Check, Option<String>);
type Counts = BTreeMap<Standing, usize>;

/// What a baseline records of an obligation, from worst to best. The calls that break assumptions
/// are left out, since they depend on which importers are checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Standing {
    Kept,
    Partly,
    ProvedIf,
    Proved,
}

impl Baseline {
    /// A file that is missing, damaged or of a later version is an error.
    pub fn read(path: &Path) -> Result<Baseline, Error> {
        if !path.exists() {
            let error = Diagnostic::error(format!("there is no baseline {}", shown(path)));
            return Err(error.hint("write one with `--update-baseline`").into());
        }
        Ok(Baseline::parse(path, &Files::default().read(path)?.text)?)
    }

    /// An empty baseline if there is no such file, or an empty one.
    pub fn read_or_new(path: &Path) -> Result<Baseline, Error> {
        if path.metadata().is_ok_and(|file| file.len() > 0) {
            return Baseline::read(path);
        }
        Ok(Baseline { path: path.into(), modules: BTreeMap::new() })
    }

    /// An error for each proof that is lost, and a note if the baseline lacks new ones.
    pub fn compare(&self, report: &Report) -> Vec<Diagnostic> {
        let mut diagnostics = Vec::new();
        let mut is_current = true;
        for module in report.all_modules() {
            let now = entries(module);
            let before = self.recorded(module, report);
            is_current &= before.map_or(now.is_empty(), |before| *before == now);
            for (subject, before) in before.into_iter().flatten() {
                if before.keys().any(|it| *it >= Standing::ProvedIf) {
                    diagnostics.extend(match now.get(subject) {
                        Some(now) => regression(module, subject, before, now),
                        None => removal(report, module, &subject.0),
                    });
                }
            }
        }
        diagnostics.dedup();
        if diagnostics.is_empty() && !is_current {
            let message = format!("no proof is lost, but {} is out of date", shown(&self.path));
            diagnostics.push(Diagnostic::new(Severity::Note, message).hint(UPDATE));
        }
        diagnostics
    }

    /// Records `report` and writes the file. Other modules stay for as long as their sources do.
    pub fn update(&mut self, report: &Report) -> Result<(), Error> {
        let folder = self.folder();
        self.modules.retain(|(_, path), _| folder.join(path).is_file());
        for module in report.all_modules() {
            let path = self.relative(module);
            self.modules.retain(|(_, other), _| *other != path);
            if !module.obligations.is_empty() {
                self.modules.insert((module.name.clone(), path), entries(module));
            }
        }
        write_text(&self.path, &self.text())
    }

    /// A module that has moved is still found by its name.
    fn recorded(&self, module: &ModuleReport, report: &Report) -> Option<&Entries> {
        let is_gone = |path: &str| {
            !self.folder().join(path).is_file()
                && !report.all_modules().any(|it| self.relative(it) == path)
        };
        self.modules.get(&(module.name.clone(), self.relative(module))).or_else(|| {
            let moved =
                self.modules.iter().find(|((name, path), _)| *name == module.name && is_gone(path));
            moved.map(|(_, entries)| entries)
        })
    }

    fn folder(&self) -> PathBuf {
        identity(self.path.parent().unwrap_or(Path::new("")))
    }

    fn relative(&self, module: &ModuleReport) -> String {
        let (from, to) = (self.folder(), location(module.path.as_ref()));
        let shared =
            from.ancestors().enumerate().find_map(|(up, it)| Some((up, to.strip_prefix(it).ok()?)));
        let (up, below) = shared.unwrap_or((0, &to));
        format!("{}{}", "../".repeat(up), below.display())
    }
}

fn regression(
    module: &ModuleReport,
    subject: &Subject,
    before: &Counts,
    now: &Counts,
) -> Option<Diagnostic> {
    let below = |counts: &Counts, level| counts.range(..level).map(|(_, it)| it).sum::<usize>();
    let has_fallen = |&level: &Standing| {
        before.keys().any(|it| *it >= level) && below(now, level) > below(before, level)
    };
    let level = [Standing::Proved, Standing::ProvedIf].into_iter().find(has_fallen)?;
    let unproved = |counts| below(counts, level);
    let is_lost = |it: &&Obligation| Standing::of(it) < level && subject_of(it) == *subject;
    let mut open = module.obligations.iter().filter(is_lost);
    let first = open.next()?;
    let labelled = |it: &Obligation| (it.place.clone(), it.reason().unwrap_or_default());
    let (place, reason) = labelled(first);
    let how = if before.contains_key(&Standing::Proved) { "" } else { " under assumptions" };
    let error = Diagnostic::error(format!("the {first} was proved{how}, and no longer is"));
    let mut error = error.at(place).label(reason).hint(UPDATE);
    error.related.extend(open.map(labelled));
    if unproved(before) > 0 {
        let (lost, all) = (unproved(now) - unproved(before), unproved(now));
        error.notes.push(format!(
            "that goes for {lost} of these {all} calls; the baseline has no lines to tell which"
        ));
    }
    Some(error)
}

/// Deleting an operation or a call loses no proof, but deleting only the contract does.
fn removal(report: &Report, module: &ModuleReport, check: &Check) -> Option<Diagnostic> {
    let mut owners = std::iter::once(module).chain(report.all_modules());
    let owner = owners.find(|it| it.name == check.operation_module)?;
    let operation = owner.operations.iter().find(|it| it.name == check.operation)?;
    let remains = if check.kind == Kind::Pre { operation.pre } else { operation.post };
    let error = Diagnostic::error(format!("the {check} was proved, and is gone"));
    (!remains).then(|| error.at(operation.place.clone()).hint(UPDATE))
}

fn entries(module: &ModuleReport) -> Entries {
    let mut entries = Entries::new();
    for obligation in &module.obligations {
        *entries
            .entry(subject_of(obligation))
            .or_default()
            .entry(Standing::of(obligation))
            .or_default() += 1;
    }
    entries
}

fn subject_of(obligation: &Obligation) -> Subject {
    (obligation.check.clone(), obligation.caller.clone())
}

impl Standing {
    fn of(obligation: &Obligation) -> Standing {
        match obligation.verdict {
            Verdict::Proved => Standing::Proved,
            _ if obligation.proved_if.is_some() => Standing::ProvedIf,
            Verdict::Partly => Standing::Partly,
            Verdict::Kept => Standing::Kept,
        }
    }
}
