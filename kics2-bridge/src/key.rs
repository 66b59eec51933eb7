//! Hashes that name what a result was made from.

use std::fmt;
use std::fs::{self, Metadata};
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::time::{Duration, UNIX_EPOCH};

use xxhash_rust::xxh3::{Xxh3, xxh3_128_with_seed};

use crate::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key(u128);

#[derive(Clone, Default)]
pub struct KeyBuilder(Xxh3);

/// Tells one version of a file from another without reading it. It holds the time of the last
/// change, which, unlike that of the last modification, no program can set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp {
    inode: u64,
    size: u64,
    modified: (i64, i64),
    changed: (i64, i64),
}

impl KeyBuilder {
    /// Parts do not run into each other: `ab`, `c` is another key than `a`, `bc`.
    pub fn part(&mut self, part: impl AsRef<[u8]>) -> &mut KeyBuilder {
        self.0.update(&(part.as_ref().len() as u64).to_le_bytes());
        self.0.update(part.as_ref());
        self
    }

    pub fn key(&mut self, key: Key) -> &mut KeyBuilder {
        self.part(key.0.to_le_bytes())
    }

    /// The very build of a program, or another file that is installed and too large to read.
    pub fn program(&mut self, path: &Path) -> Result<&mut KeyBuilder, Error> {
        let file = fs::metadata(path).map_err(Error::io("read", path))?;
        Ok(self.part(format!("{:?}", Stamp::of(&file))))
    }

    pub fn finish(&self) -> Key {
        Key(self.0.digest128())
    }
}

impl Key {
    /// It depends on the key too, so a value under another's name counts as damaged.
    pub(crate) fn checksum(self, value: &[u8]) -> [u8; 16] {
        (xxh3_128_with_seed(value, 1) ^ self.0).to_le_bytes()
    }

    /// A number below `bound`. Keys are evenly spread, and so are these.
    pub(crate) fn draw(self, bound: u64) -> u64 {
        self.0 as u64 % bound
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:032x}", self.0)
    }
}

impl Stamp {
    pub fn of(file: &Metadata) -> Stamp {
        Stamp {
            inode: file.ino(),
            size: file.size(),
            modified: (file.mtime(), file.mtime_nsec()),
            changed: (file.ctime(), file.ctime_nsec()),
        }
    }

    /// In whole seconds. A change in the future counts.
    pub fn changed_within(&self, last: Duration) -> bool {
        let since = UNIX_EPOCH.elapsed().unwrap_or_default().saturating_sub(last);
        u64::try_from(self.changed.0).is_ok_and(|changed| changed >= since.as_secs())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parts_of_a_key_do_not_run_together() {
        let of = |a, b| KeyBuilder::default().part(a).part(b).finish();
        assert_ne!(of("ab", "c"), of("a", "bc"));
    }
}
