//! Proves or tests the properties of a project's modules.

mod report;
mod run;

use std::collections::HashMap;

use kics2_bridge::{Key, KeyBuilder, Section};

use crate::paths::shown;
use crate::source::SourceModule;
use crate::{Error, Project, Session};
pub use report::{Falsification, Property, PropertyVerdict, TestReport, TestedModule};

/// The options of [`Session::test`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TestOptions {
    /// How many tests a property is to pass if it is not proved.
    pub tests: u32,
    /// Of the random inputs.
    pub seed: u64,
    /// The names of the properties to take. If there is none, all are taken.
    pub only: Vec<String>,
    /// Without it, each `PropIO` is undecided and nothing is performed.
    pub performs_actions: bool,
}

impl Default for TestOptions {
    fn default() -> TestOptions {
        TestOptions { tests: 1000, seed: 0, only: Vec::new(), performs_actions: true }
    }
}

/// Which of a module's properties the cache cannot answer for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Missing {
    All,
    /// What an action does depends on more than the sources.
    Actions,
}

impl Session {
    /// Proves each property of the modules that were asked for, or else tests it. Postconditions
    /// and specifications that are not proved are tested too.
    ///
    /// A `PropIO` is performed in the folder of its module's hierarchy, with all the rights of this
    /// process. The other results are used again for a module that is unchanged with its imports.
    pub fn test(&self, project: &Project, options: &TestOptions) -> Result<TestReport, Error> {
        let keyed = project.modules.iter().zip(project.module_keys());
        let targets: Vec<(&SourceModule, Key)> = keyed
            .filter(|(module, _)| project.targets.contains(&module.name))
            .map(|(module, sources)| (&**module, self.test_key(sources, options)))
            .collect();
        let mut known: HashMap<&str, Vec<Property>> = HashMap::new();
        let mut missing: HashMap<&str, Missing> = HashMap::new();
        for (module, key) in &targets {
            let Some(mut stored) = self.stored_properties(*key, module) else {
                missing.insert(&module.name, Missing::All);
                continue;
            };
            if stored.iter().any(|it| it.is_action) {
                missing.insert(&module.name, Missing::Actions);
                stored.retain(|it| !it.is_action);
            }
            known.insert(&module.name, stored);
        }

        let mut fresh = HashMap::new();
        let mut is_repeatable = true;
        if !missing.is_empty() {
            let mut compilation = self.compile(&project.around(|it| missing.contains_key(it)))?;
            fresh = run::properties(&mut compilation, &missing, options)?;
            is_repeatable = compilation.is_repeatable();
        }

        let mut modules = Vec::new();
        for (module, key) in targets {
            let mut properties = known.remove(&*module.name).unwrap_or_default();
            properties.extend(fresh.remove(&module.name).unwrap_or_default());
            properties.sort_by_key(|it| (it.place.path.clone(), it.place.range.start));
            if is_repeatable && missing.get(&*module.name) == Some(&Missing::All) {
                self.store_properties(key, &properties);
            }
            let (name, path) = (module.name.clone(), shown(&module.file.path));
            modules.push(TestedModule { name, path, properties });
        }
        Ok(TestReport { modules })
    }

    fn test_key(&self, sources: Key, options: &TestOptions) -> Key {
        KeyBuilder::default().key(self.key).key(sources).part(format!("{options:?}")).finish()
    }

    fn stored_properties(&self, key: Key, module: &SourceModule) -> Option<Vec<Property>> {
        let entry = self.compiler().cache().get(Section::Reports, key)?;
        let mut properties: Vec<Property> = serde_json::from_slice(&entry).ok()?;
        for Property { place, .. } in &mut properties {
            place.file = module.files().find(|it| shown(&it.path) == place.path)?.text.clone();
        }
        Some(properties)
    }

    fn store_properties(&self, key: Key, properties: &[Property]) {
        if self.settings.use_cache
            && let Ok(entry) = serde_json::to_vec(properties)
        {
            self.compiler().cache().put(Section::Reports, key, &entry);
        }
    }
}
