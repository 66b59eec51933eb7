//! Checks a project, and after an edit only the part that the edit can reach.
//!
//! The verdicts on a module follow from it and from what it imports, so its report is stored under
//! a key of just those. Two things in a report can depend on the importers: the instances at which
//! they use overloaded code, and their calls that break the assumptions of a proof. Such a report is
//! stored under a second key, of the importers too. When only that key changes, the module is
//! verified again for those two, and keeps all else.

use std::collections::{HashMap, HashSet};

use kics2_bridge::{Key, KeyBuilder};

use crate::stored::Texts;
use crate::{Error, Project, Report, Session};

impl Session {
    /// Verifies, and looks for counterexamples. What an earlier call, in any process, has found is
    /// used again for each module that is unchanged with all that it imports.
    pub fn check(&self, project: &Project) -> Result<Report, Error> {
        let (key, texts) = (self.report_key(project, true), Texts::of(project));
        let mut report = match self.stored_report(key, &texts) {
            Some(report) => report,
            None => {
                let mut known = self.known(project, &texts)?;
                let is_repeatable = self.complete(project, &mut known)?;
                let parts = project.modules.iter().filter_map(|it| known.reports.remove(&it.name));
                let report = Report::join(parts);
                if is_repeatable {
                    self.store_report(key, &report);
                }
                report
            }
        };
        report.diagnostics.extend(project.modules.iter().filter_map(|it| self.outdated_build(it)));
        Ok(report)
    }

    /// What the cache has on each module.
    fn known(&self, project: &Project, texts: &Texts) -> Result<Known, Error> {
        let mut known = Known { keys: self.keys(project), ..Known::default() };
        // A module that hides one of the library may break others that do not import it.
        for module in &project.modules {
            if self.compiler().library_source(&module.name)?.is_some() {
                return Ok(known);
            }
        }
        for (name, keys) in &known.keys {
            let Some(mut report) = self.stored_report(keys.own, texts) else { continue };
            if report.depends_on_importers() {
                match self.stored_report(keys.with_importers, texts) {
                    Some(exact) => report = exact,
                    None => _ = known.lack_instances.insert(name.clone()),
                }
            }
            known.reports.insert(name.clone(), report);
        }
        Ok(known)
    }

    /// Finds and stores what `known` lacks. Returns false if a solver had a fault.
    fn complete(&self, project: &Project, known: &mut Known) -> Result<bool, Error> {
        let mut part = project.around(|it| known.lacks(it) || known.lack_instances.contains(it));
        if part.modules.is_empty() {
            return Ok(true);
        }
        part.targets.retain(|name| known.lacks(name));
        self.pool().warm_up();
        let mut compilation = self.compile(&part)?;
        compilation.refute_in(|name| known.lacks(name))?;
        for (name, fresh) in compilation.module_reports()? {
            let report = match known.reports.get(&name) {
                None => fresh,
                Some(stored) if known.lack_instances.contains(&name) => stored.with_uses(fresh),
                // It is only in `part` as an import, where it may lack some of its importers.
                Some(_) => continue,
            };
            if compilation.is_repeatable() {
                self.store_report(known.keys[&name].own, &report);
                if report.depends_on_importers() {
                    self.store_report(known.keys[&name].with_importers, &report);
                }
            }
            known.reports.insert(name, report);
        }
        Ok(compilation.is_repeatable())
    }

    /// For each module that is reported on.
    fn keys(&self, project: &Project) -> HashMap<String, Keys> {
        let mut importers: HashMap<&String, KeyBuilder> = HashMap::new();
        let mut keys = HashMap::new();
        for (module, sources) in project.modules.iter().zip(project.module_keys()).rev() {
            let role = if project.targets.contains(&module.name) { "target" } else { "import" };
            let own = KeyBuilder::default().key(self.key).key(sources).part(role).finish();
            let with_importers =
                importers.remove(&module.name).unwrap_or_default().key(own).finish();
            for import in &module.imports {
                importers.entry(import).or_default().key(with_importers);
            }
            if !module.is_dependency {
                keys.insert(module.name.clone(), Keys { own, with_importers });
            }
        }
        keys
    }
}

/// What the cache holds of a project, by the name of the module.
#[derive(Default)]
struct Known {
    keys: HashMap<String, Keys>,
    reports: HashMap<String, Report>,
    /// The modules whose stored report was made for other importers, and so lists other instances.
    lack_instances: HashSet<String>,
}

struct Keys {
    own: Key,
    with_importers: Key,
}

impl Known {
    fn lacks(&self, module: &str) -> bool {
        self.keys.contains_key(module) && !self.reports.contains_key(module)
    }
}
