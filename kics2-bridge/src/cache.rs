//! The user's cache: values by the hash of everything that they were made from.
//!
//! An entry is written whole or not at all and carries a checksum, so a damaged one reads as
//! absent and is made again.

use std::fs::{self, File};
use std::io::Read;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{env, fmt};

use xxhash_rust::xxh3::{Xxh3, xxh3_128_with_seed};

use crate::{Error, write_atomically};

const LAYOUT: &str = "v2";
const DEFAULT_LIMIT_MB: u64 = 512;
const BLOCK: u64 = 4096;
const HOUR: Duration = Duration::from_secs(3600);

#[derive(Clone, Debug)]
pub struct Cache {
    root: PathBuf,
    limit: u64,
    only_libraries: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Section {
    Libraries,
    Modules,
    Reports,
    Answers,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key(u128);

#[derive(Clone, Default)]
pub struct KeyBuilder(Xxh3);

impl Cache {
    /// `CURRY_PACT_CACHE`, or `curry-pact` in the user's cache folder.
    pub fn of_user() -> Result<Cache, Error> {
        let setting = |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
        let root = setting("CURRY_PACT_CACHE")
            .or_else(|| Some(setting("XDG_CACHE_HOME")?.join("curry-pact")))
            .or_else(|| Some(env::home_dir()?.join(".cache/curry-pact")))
            .ok_or_else(|| no_folder("there is no home folder to keep a cache in".into()))?;
        let cache = Cache::at(&root)?;
        let Ok(text) = env::var("CURRY_PACT_CACHE_MB") else { return Ok(cache) };
        let megabytes: u64 = text.parse().map_err(|_| Error::Missing {
            problem: format!("CURRY_PACT_CACHE_MB is `{text}`, which is no whole number"),
            remedy: format!("set it to the cache's size in megabytes, such as {DEFAULT_LIMIT_MB}"),
        })?;
        Ok(cache.with_limit(megabytes.saturating_mul(1 << 20)))
    }

    pub fn at(root: &Path) -> Result<Cache, Error> {
        let root =
            fs::create_dir_all(root).and_then(|()| std::path::absolute(root)).map_err(|cause| {
                no_folder(format!("cannot make the cache {}: {cause}", root.display()))
            })?;
        Ok(Cache { root, limit: DEFAULT_LIMIT_MB << 20, only_libraries: false })
    }

    pub fn with_limit(self, bytes: u64) -> Cache {
        Cache { limit: bytes, ..self }
    }

    /// A view that neither reads nor writes anything that comes from the user's modules.
    pub fn only_for_libraries(self) -> Cache {
        Cache { only_libraries: true, ..self }
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// The bytes on disk that count towards the limit, and the limit.
    pub fn usage(&self) -> (u64, u64) {
        (self.entries().iter().map(|entry| entry.size).sum(), self.limit)
    }

    pub fn get(&self, section: Section, key: Key) -> Option<Vec<u8>> {
        let mut file = File::open(self.entry(section, key)?).ok()?;
        let mut value = Vec::new();
        file.read_to_end(&mut value).ok()?;
        let stored = value.split_off(value.len().checked_sub(size_of::<u128>())?);
        if stored != checksum(key, &value) {
            return None;
        }
        // The time says only what to drop first.
        if file.metadata().and_then(|about| about.modified()).is_ok_and(is_old) {
            let _ = file.set_modified(SystemTime::now());
        }
        Some(value)
    }

    /// A full disk only makes the next run slower, so this does not fail.
    pub fn put(&self, section: Section, key: Key, value: &[u8]) {
        let Some(path) = self.entry(section, key) else { return };
        let _ = write_atomically(&path, &[value, &checksum(key, value)].concat());
        // Keys are evenly spread, so this holds about once for each sixteenth of the limit that
        // is written, with no counter for runs to share.
        if key.0 % u128::from(self.limit / 16 + 1) < u128::from(on_disk(value.len() as u64)) {
            self.trim();
        }
    }

    /// Waits until no other thread or run holds `name`. The lock ends with the file or the process.
    pub(crate) fn lock(&self, name: &str) -> Result<File, Error> {
        let path = self.folder("locks")?.join(name);
        let file = File::create(&path).map_err(|cause| self.unwritable(&cause))?;
        // Where the file system has no locks, two runs do the same work and both results are whole.
        let _ = file.lock();
        Ok(file)
    }

    /// A private folder, on the file system of the cache.
    pub fn scratch(&self) -> Result<tempfile::TempDir, Error> {
        tempfile::tempdir_in(self.folder("scratch")?).map_err(|cause| self.unwritable(&cause))
    }

    /// Drops what was used least recently, and the scratch folders of runs that were killed.
    fn trim(&self) {
        let mut entries = self.entries();
        entries.sort_by_key(|entry| entry.used);
        let mut size: u64 = entries.iter().map(|entry| entry.size).sum();
        for entry in entries {
            if size <= self.limit / 4 * 3 {
                break;
            }
            size -= entry.size;
            let _ = fs::remove_file(entry.path);
        }
        for abandoned in list(&self.root.join(LAYOUT).join("scratch")) {
            if abandoned.used.elapsed().is_ok_and(|age| age > 24 * HOUR) {
                let _ = fs::remove_dir_all(abandoned.path);
            }
        }
    }

    fn entries(&self) -> Vec<Entry> {
        [Section::Libraries, Section::Modules, Section::Reports, Section::Answers]
            .iter()
            .flat_map(|section| list(&self.root.join(LAYOUT).join(section.folder())))
            .collect()
    }

    fn entry(&self, section: Section, key: Key) -> Option<PathBuf> {
        (section == Section::Libraries || !self.only_libraries)
            .then(|| self.root.join(LAYOUT).join(section.folder()).join(key.to_string()))
    }

    fn folder(&self, name: &str) -> Result<PathBuf, Error> {
        let folder = self.root.join(LAYOUT).join(name);
        fs::create_dir_all(&folder).map_err(|cause| self.unwritable(&cause))?;
        Ok(folder)
    }

    fn unwritable(&self, cause: &std::io::Error) -> Error {
        no_folder(format!("cannot write to the cache {}: {cause}", self.root.display()))
    }
}

impl Section {
    fn folder(self) -> &'static str {
        match self {
            Section::Libraries => "libraries",
            Section::Modules => "modules",
            Section::Reports => "reports",
            Section::Answers => "answers",
        }
    }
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

    /// The very build of a program, without reading it: any write changes one of these figures.
    pub fn program(&mut self, path: &Path) -> Result<&mut KeyBuilder, Error> {
        let file = fs::metadata(path).map_err(Error::io("read", path))?;
        let figures = (
            file.ino(),
            file.size(),
            file.mtime(),
            file.mtime_nsec(),
            file.ctime(),
            file.ctime_nsec(),
        );
        Ok(self.part(format!("{figures:?}")))
    }

    pub fn finish(&self) -> Key {
        Key(self.0.digest128())
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:032x}", self.0)
    }
}

struct Entry {
    path: PathBuf,
    size: u64,
    used: SystemTime,
}

fn list(folder: &Path) -> Vec<Entry> {
    let describe = |entry: fs::DirEntry| {
        let about = entry.metadata().ok()?;
        Some(Entry { path: entry.path(), size: on_disk(about.len()), used: about.modified().ok()? })
    };
    fs::read_dir(folder).into_iter().flatten().flatten().filter_map(describe).collect()
}

/// The key is part of it, so that a file under another entry's name is damaged too.
fn checksum(key: Key, value: &[u8]) -> [u8; 16] {
    (xxh3_128_with_seed(value, 1) ^ key.0).to_le_bytes()
}

fn on_disk(size: u64) -> u64 {
    size.next_multiple_of(BLOCK).max(BLOCK)
}

fn is_old(time: SystemTime) -> bool {
    time.elapsed().is_ok_and(|age| age > HOUR)
}

fn no_folder(problem: String) -> Error {
    Error::Missing { problem, remedy: "set CURRY_PACT_CACHE to a folder that you can write".into() }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn key(text: &str) -> Key {
        KeyBuilder::default().part(text).finish()
    }

    #[test]
    fn a_damaged_entry_reads_as_absent() {
        let folder = tempfile::tempdir().unwrap();
        let cache = Cache::at(folder.path()).unwrap();
        cache.put(Section::Reports, key("a"), b"proved");
        cache.put(Section::Reports, key("b"), b"kept");
        assert_eq!(cache.get(Section::Reports, key("a")).unwrap(), b"proved");

        let path = |name| cache.entry(Section::Reports, key(name)).unwrap();
        let whole = fs::read(path("a")).unwrap();
        let flipped = [b"P", &whole[1..]].concat();
        for damaged in [&[][..], &whole[..9], &flipped, &fs::read(path("b")).unwrap()] {
            fs::write(path("a"), damaged).unwrap();
            assert_eq!(cache.get(Section::Reports, key("a")), None);
        }
    }

    #[test]
    fn the_size_is_bounded_and_the_newest_entry_stays() {
        let folder = tempfile::tempdir().unwrap();
        let cache = Cache::at(folder.path()).unwrap().with_limit(64 * BLOCK);
        for number in 0..400 {
            cache.put(Section::Answers, key(&number.to_string()), b"unsat");
        }
        let (size, limit) = cache.usage();
        assert!(size <= limit, "{size} bytes");
        assert!(cache.get(Section::Answers, key("399")).is_some());
    }

    #[test]
    fn parts_of_a_key_do_not_run_together() {
        let of = |a, b| KeyBuilder::default().part(a).part(b).finish();
        assert_ne!(of("ab", "c"), of("a", "bc"));
    }
}
