//! Checks a project, and after an edit only the part that the edit can reach.
//!
//! The verdicts on a module follow from it and from what it imports, so its report is stored under
//! a key of just those. One thing in a report depends on the importers: the instances at which they
//! use overloaded code. A module that can have such instances is verified again with its importers,
//! but keeps its verdicts and counterexamples.

use std::collections::HashMap;

use kics2_bridge::Key;

use crate::{Error, Project, Report, Session};

impl Session {
    /// Verifies, and looks for counterexamples. What an earlier call, in any process, has found is
    /// used again for each module that is unchanged with all that it imports.
    pub fn check(&self, project: &Project) -> Result<Report, Error> {
        let mut report = match self.stored_report(project, self.report_key(project, true)) {
            Some(report) => report,
            None => self.check_by_module(project)?,
        };
        report.diagnostics.extend(project.modules.iter().filter_map(|it| self.outdated_build(it)));
        Ok(report)
    }

    fn check_by_module(&self, project: &Project) -> Result<Report, Error> {
        let keys = self.module_report_keys(project);
        let mut reports = self.stored_module_reports(project, &keys)?;
        let is_stale = |name: &str| keys.contains_key(name) && !reports.contains_key(name);
        let is_open = |name: &str| reports.get(name).is_some_and(Report::depends_on_importers);
        let mut part = project.around(|name| is_stale(name) || is_open(name));
        part.targets.retain(|name| is_stale(name));

        let mut is_repeatable = true;
        if !part.modules.is_empty() {
            self.pool().warm_up();
            let mut compilation = self.compile(&part)?;
            compilation.refute_in(is_stale)?;
            let fresh = compilation.module_reports()?;
            is_repeatable = compilation.is_repeatable();
            for (name, fresh) in fresh {
                if let Some(stored) = reports.get_mut(&name) {
                    stored.take_instances(fresh);
                    continue;
                }
                if is_repeatable {
                    self.store_report(keys[&name], &fresh);
                }
                reports.insert(name, fresh);
            }
        }
        let whole = Report::join(project.modules.iter().filter_map(|it| reports.remove(&it.name)));
        if is_repeatable {
            self.store_report(self.report_key(project, true), &whole);
        }
        Ok(whole)
    }

    fn stored_module_reports(
        &self,
        project: &Project,
        keys: &HashMap<String, Key>,
    ) -> Result<HashMap<String, Report>, Error> {
        // One that hides a library module may break modules that do not import it.
        for module in &project.modules {
            if self.compiler().library_source(&module.name)?.is_some() {
                return Ok(HashMap::new());
            }
        }
        let stored =
            |(name, key): (&String, &Key)| Some((name.clone(), self.stored_report(project, *key)?));
        Ok(keys.iter().filter_map(stored).collect())
    }
}
