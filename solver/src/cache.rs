//! Answers that outlive a run.

use xxhash_rust::xxh3::Xxh3;

use super::protocol::Reply;

/// Keeps answers from one run to the next. It may forget any; the pool ignores a damaged one.
pub trait Cache: Send + Sync {
    /// The key is a hash of the query, its budget, and the versions of Z3 and of this crate.
    fn get(&self, key: u128) -> Option<String>;
    fn put(&self, key: u128, value: &str);
}

/// The place of one request in a cache. Its text is a checksum, then the replies.
pub(crate) struct CacheSlot<'a> {
    cache: &'a dyn Cache,
    key: u128,
}

impl<'a> CacheSlot<'a> {
    pub(crate) fn new(cache: &'a dyn Cache, request: &str) -> CacheSlot<'a> {
        let mut hash = Xxh3::new();
        for part in [env!("CARGO_PKG_VERSION"), "\n", super::version(), "\n", request] {
            hash.update(part.as_bytes());
        }
        CacheSlot { cache, key: hash.digest128() }
    }

    pub(crate) fn load(&self, count: usize) -> Option<Vec<Reply>> {
        let text = self.cache.get(self.key)?;
        let (_, replies) =
            text.split_once(' ').filter(|(sum, rest)| *sum == self.checksum(rest))?;
        let mut replies = replies.as_bytes();
        (0..count).map(|_| Reply::read(&mut replies).ok()).collect()
    }

    pub(crate) fn store(&self, replies: &[&Reply]) {
        let replies: String = replies.iter().map(|reply| reply.encode()).collect();
        self.cache.put(self.key, &format!("{} {replies}", self.checksum(&replies)));
    }

    /// It covers the key, so that an answer filed under another query is not believed.
    fn checksum(&self, replies: &str) -> String {
        format!("{:x}", xxhash_rust::xxh3::xxh3_64_with_seed(replies.as_bytes(), self.key as u64))
    }
}
