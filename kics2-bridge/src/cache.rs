//! The user's cache: values by the hash of everything that they were made from.
//!
//! An entry is written whole or not at all and carries a checksum, so a damaged one reads as
//! absent and is made again.

use std::env;
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use crate::{Error, Key, Scratch, files, path_setting};

const LAYOUT: &str = "v2";
const SCRATCH: &str = "scratch";
const DEFAULT_LIMIT_MB: u64 = 512;
const BLOCK: u64 = 4096;
const SMALL_SECTIONS: [Section; 4] =
    [Section::Libraries, Section::Modules, Section::Reports, Section::Answers];
const HOUR: Duration = Duration::from_secs(3600);

#[derive(Clone, Debug)]
pub struct Cache {
    root: PathBuf,
    limit: u64,
    only_libraries: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Libraries,
    Modules,
    Reports,
    Answers,
    /// One of KiCS2's is as large as thousands of other entries.
    Executables,
}

impl Cache {
    /// `CURRY_PACT_CACHE`, or `curry-pact` in the user's cache folder.
    pub fn of_user() -> Result<Cache, Error> {
        let root = path_setting("CURRY_PACT_CACHE")
            .or_else(|| Some(path_setting("XDG_CACHE_HOME")?.join("curry-pact")))
            .or_else(|| Some(env::home_dir()?.join(".cache/curry-pact")))
            .ok_or_else(|| no_folder("there is no home folder to keep a cache in".into()))?;
        let cache = Cache::at(&root)?;
        let text = env::var("CURRY_PACT_CACHE_MB").unwrap_or_default();
        if text.is_empty() {
            return Ok(cache);
        }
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

    fn with_limit(self, bytes: u64) -> Cache {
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
        let files = self.files_in(&[&SMALL_SECTIONS[..], &[Section::Executables]].concat());
        (files.iter().map(|file| file.size).sum(), self.limit)
    }

    pub fn get(&self, section: Section, key: Key) -> Option<Vec<u8>> {
        let mut file = File::open(self.entry(section, key)?).ok()?;
        let mut value = Vec::new();
        file.read_to_end(&mut value).ok()?;
        let stored = value.split_off(value.len().checked_sub(size_of::<u128>())?);
        if stored != key.checksum(&value) {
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
        let Ok(staging) = self.folder(SCRATCH) else { return };
        let _ = files::replace(&path, &[value, &key.checksum(value)].concat(), &staging);
        // About once for each sixteenth of the limit that is written, with no counter to share.
        if key.draw(self.limit / 16 + 1) < on_disk(value.len() as u64) {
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
    pub fn scratch(&self) -> Result<Scratch, Error> {
        Scratch::new(&self.folder(SCRATCH)?).map_err(|cause| self.unwritable(&cause))
    }

    /// Executables have a share of their own, so that they push out only each other.
    fn trim(&self) {
        let executables = keep_newest(self.files_in(&[Section::Executables]), self.limit / 8 * 3);
        keep_newest(self.files_in(&SMALL_SECTIONS), self.limit / 4 * 3 - executables);
    }

    fn files_in(&self, sections: &[Section]) -> Vec<StoredFile> {
        let folders = sections.iter().map(|section| self.root.join(LAYOUT).join(section.folder()));
        folders.flat_map(|folder| list(&folder)).collect()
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
            Section::Executables => "executables",
        }
    }
}

struct StoredFile {
    path: PathBuf,
    size: u64,
    used: SystemTime,
}

/// Removes what was used least recently until the rest fits `bytes`. Returns the size of the rest.
fn keep_newest(mut files: Vec<StoredFile>, bytes: u64) -> u64 {
    files.sort_by_key(|file| file.used);
    let mut size: u64 = files.iter().map(|file| file.size).sum();
    for file in files {
        if size <= bytes {
            break;
        }
        size -= file.size;
        let _ = fs::remove_file(file.path);
    }
    size
}

fn list(folder: &Path) -> Vec<StoredFile> {
    let describe = |entry: fs::DirEntry| {
        let about = entry.metadata().ok()?;
        Some(StoredFile {
            path: entry.path(),
            size: on_disk(about.len()),
            used: about.modified().ok()?,
        })
    };
    fs::read_dir(folder).into_iter().flatten().flatten().filter_map(describe).collect()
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
    use crate::KeyBuilder;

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
    fn executables_do_not_push_out_the_library() {
        let folder = tempfile::tempdir().unwrap();
        let cache = Cache::at(folder.path()).unwrap().with_limit(64 * BLOCK);
        cache.put(Section::Libraries, key("Prelude"), b"compiled");
        for number in 0..40 {
            cache.put(Section::Executables, key(&number.to_string()), &[0; 4 * BLOCK as usize]);
        }
        assert!(cache.get(Section::Libraries, key("Prelude")).is_some());
        assert!(cache.usage().0 <= 32 * BLOCK);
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
}
