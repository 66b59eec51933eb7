//! Modules that are compiled and verified together, read and decoded.

use std::collections::{HashMap, HashSet};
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
    /// The modules that were asked for.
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
        let mut whole = HashSet::new();
        for module in &self.modules {
            if !module.files().any(|file| broken.contains(&&*shown(&file.path)))
                && module.imports.iter().all(|import| whole.contains(import))
            {
                whole.insert(&module.name);
            }
        }
        let rest = self.only(&whole);
        if rest.targets.is_empty() || rest.modules.len() == self.modules.len() {
            return None;
        }
        Some(rest)
    }

    /// The modules that are `chosen` and their importers, with all that these import.
    pub(crate) fn around(&self, chosen: impl Fn(&str) -> bool) -> Project {
        let mut kept: HashSet<&String> = HashSet::new();
        for module in &self.modules {
            if chosen(&module.name) || module.imports.iter().any(|it| kept.contains(it)) {
                kept.insert(&module.name);
            }
        }
        for module in self.modules.iter().rev() {
            if kept.contains(&module.name) {
                kept.extend(&module.imports);
            }
        }
        self.only(&kept)
    }

    pub(crate) fn key(&self) -> Key {
        let mut key = KeyBuilder::default();
        key.part(self.targets.join("\0"));
        for module in self.module_keys() {
            key.key(module);
        }
        key.finish()
    }

    /// For each module, of its sources and of all that it imports.
    pub(crate) fn module_keys(&self) -> Vec<Key> {
        let mut keys: HashMap<&String, Key> = HashMap::new();
        for module in &self.modules {
            let mut key = KeyBuilder::default();
            key.key(self.library_key).part(&module.name);
            key.part([u8::from(module.is_dependency), u8::from(module.spec.is_some())]);
            key.part(format!("{:?}", module.volatile));
            for file in module.files() {
                key.part(file.path.as_os_str().as_encoded_bytes()).part(&*file.text);
                // The translation of SQL depends on the model too.
                key.part(&*file.source.plain_text());
            }
            for import in &module.imports {
                key.key(keys[import]);
            }
            keys.insert(&module.name, key.finish());
        }
        self.modules.iter().map(|module| keys[&module.name]).collect()
    }

    fn only(&self, names: &HashSet<&String>) -> Project {
        let modules = self.modules.iter().filter(|it| names.contains(&it.name)).cloned().collect();
        let targets = self.targets.iter().filter(|it| names.contains(it)).cloned().collect();
        Project { modules, targets, ..*self }
    }
}
