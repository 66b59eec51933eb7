//! The solver's answers, for the length of a campaign: many programs ask for the same lemmas.

use std::collections::HashMap;
use std::sync::Mutex;

use driver::solver::Cache;

/// Then all are forgotten, so that a long campaign needs no more memory than a short one.
const MOST_ANSWERS: usize = 500_000;

#[derive(Default)]
pub(crate) struct Answers(Mutex<HashMap<u128, String>>);

impl Cache for Answers {
    fn get(&self, key: u128) -> Option<String> {
        self.0.lock().ok()?.get(&key).cloned()
    }

    fn put(&self, key: u128, value: &str) {
        let Ok(mut answers) = self.0.lock() else { return };
        if answers.len() == MOST_ANSWERS {
            answers.clear();
        }
        answers.insert(key, value.to_owned());
    }
}
