//! What the cache keeps of verification: reports, emitted modules and the solver's answers.

use std::collections::HashMap;
use std::sync::Arc;

use flatcurry_parse::{Format, Module};
use kics2_bridge::{Cache, Key, KeyBuilder, Section};
use verifier::solver;

use crate::compile::Main;
use crate::paths::shown;
use crate::{Checks, Project, Report, Session};

impl Session {
    /// `refuted` says whether counterexamples were looked for.
    pub(crate) fn report_key(&self, project: &Project, refuted: bool) -> Key {
        self.key_of(project).part(format!("report {refuted}")).finish()
    }

    pub(crate) fn stored_report(&self, key: Key, texts: &Texts) -> Option<Report> {
        let mut report: Report = serde_json::from_slice(&self.get(key)?).ok()?;
        for place in report.places_mut() {
            place.file = texts.0.get(&place.path)?.clone();
        }
        Some(report)
    }

    pub(crate) fn store_report(&self, key: Key, report: &Report) {
        if self.settings.use_cache
            && let Ok(entry) = serde_json::to_vec(report)
        {
            self.put(key, &entry);
        }
    }

    pub(crate) fn emitted_key(
        &self,
        project: &Project,
        main: Option<&Main>,
        checks: Checks,
        names_callers: bool,
    ) -> Key {
        self.key_of(project).part(format!("emitted {main:?} {checks:?} {names_callers}")).finish()
    }

    pub(crate) fn stored_modules(&self, key: Key) -> Option<Vec<Module>> {
        let read = |line| flatcurry_parse::read(line).ok().map(|(module, _)| module);
        self.get(key)?.split(|byte| *byte == b'\n').map(read).collect()
    }

    /// A module's FlatCurry is one line.
    pub(crate) fn store_modules(&self, key: Key, modules: &[Module]) {
        let write = |module| flatcurry_parse::write(module, Format::Annotated);
        if self.settings.use_cache
            && let Ok(lines) = modules.iter().map(write).collect::<Result<Vec<_>, _>>()
        {
            self.put(key, lines.join("\n").as_bytes());
        }
    }

    fn get(&self, key: Key) -> Option<Vec<u8>> {
        self.compiler().cache().get(Section::Reports, key)
    }

    fn put(&self, key: Key, entry: &[u8]) {
        self.compiler().cache().put(Section::Reports, key, entry);
    }

    fn key_of(&self, project: &Project) -> KeyBuilder {
        KeyBuilder::default().key(self.key).key(project.key()).clone()
    }
}

/// The text of each source by its path, which a stored place does not hold.
pub(crate) struct Texts(HashMap<String, Arc<str>>);

impl Texts {
    pub(crate) fn of(project: &Project) -> Texts {
        let files = project.modules.iter().flat_map(|module| module.files());
        Texts(files.map(|file| (shown(&file.path), file.text.clone())).collect())
    }
}

/// Answers are keyed by their query, which is how an edit solves again only what depends on it.
pub(crate) struct Answers {
    pub(crate) cache: Cache,
    pub(crate) build: Key,
}

impl Answers {
    fn key(&self, query: u128) -> Key {
        KeyBuilder::default().key(self.build).part(query.to_le_bytes()).finish()
    }
}

impl solver::Cache for Answers {
    fn get(&self, key: u128) -> Option<String> {
        String::from_utf8(self.cache.get(Section::Answers, self.key(key))?).ok()
    }

    fn put(&self, key: u128, value: &str) {
        self.cache.put(Section::Answers, self.key(key), value.as_bytes());
    }
}
