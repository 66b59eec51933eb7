//! Modules that are compiled and verified together, read and decoded.

use std::sync::Arc;
use std::time::SystemTime;

use kics2_bridge::{Key, KeyBuilder};

use crate::paths::shown;
use crate::source::SourceModule;
use crate::{Diagnostic, Severity};

/// Some modules and all of the user's modules that they import.
#[derive(Clone)]
pub struct Project {
    /// Each follows its imports.
    pub(crate) modules: Vec<Arc<SourceModule>>,
    /// The modules that were asked for; never empty.
    pub(crate) targets: Vec<String>,
    /// Of the sources of the library modules that they can use.
    pub(crate) library_key: Key,
    /// A time before any source was read.
    pub(crate) read_at: SystemTime,
}

impl Project {
    /// The last module that was asked for, in whose scope an expression is read.
    pub fn main_module(&self) -> &str {
        self.targets.last().map_or("", String::as_str)
    }

    /// What is left without the modules that `errors` are in and their importers, if anything is.
    pub(crate) fn without(&self, errors: &[Diagnostic]) -> Option<Project> {
        let errors = errors.iter().filter(|it| it.severity == Severity::Error);
        let broken: Vec<&str> = errors.filter_map(|it| Some(&*it.place.as_ref()?.path)).collect();
        let mut modules: Vec<Arc<SourceModule>> = Vec::new();
        let has = |modules: &[Arc<SourceModule>], name: &String| {
            modules.iter().any(|it| it.name == *name)
        };
        for module in &self.modules {
            if !module.files().any(|file| broken.contains(&&*shown(&file.path)))
                && module.imports.iter().all(|import| has(&modules, import))
            {
                modules.push(module.clone());
            }
        }
        let targets: Vec<_> = self.targets.iter().filter(|it| has(&modules, it)).cloned().collect();
        (!targets.is_empty() && modules.len() < self.modules.len()).then_some(Project {
            modules,
            targets,
            ..*self
        })
    }

    pub(crate) fn key(&self) -> Key {
        let mut key = KeyBuilder::default();
        key.key(self.library_key).part(self.targets.join("\0"));
        for module in &self.modules {
            key.part(&module.name)
                .part([u8::from(module.is_dependency), u8::from(module.spec.is_some())]);
            key.part(format!("{:?}", module.volatile));
            for file in module.files() {
                key.part(file.path.as_os_str().as_encoded_bytes()).part(&*file.text);
            }
        }
        key.finish()
    }
}
