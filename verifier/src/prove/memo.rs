//! Results that threads share, each computed once.

use std::hash::Hash;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use flatcurry_parse::with_stack;
use rustc_hash::FxHashMap;

pub(crate) struct Memo<K, V>(Mutex<FxHashMap<K, Arc<OnceLock<V>>>>);

impl<K: Eq + Hash, V: Clone> Memo<K, V> {
    /// `compute` may ask for other keys, so long as no chain of them comes back to this one.
    pub(crate) fn get(&self, key: K, compute: impl FnOnce() -> V) -> V {
        let cell =
            self.0.lock().unwrap_or_else(PoisonError::into_inner).entry(key).or_default().clone();
        cell.get_or_init(|| with_stack(compute)).clone()
    }
}

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Memo(Mutex::default())
    }
}
