//! A program's view of the operating system.

use std::collections::BTreeMap;
use std::io;
use std::path::PathBuf;
use std::process::{Child, Command};
use std::time::Instant;

/// The program has a folder and an environment of its own, on top of those of this process.
pub(crate) struct System {
    pub(crate) start: Instant,
    /// Empty until the program changes it.
    pub(crate) folder: PathBuf,
    /// What the program has set, or unset.
    pub(crate) variables: BTreeMap<String, Option<String>>,
    children: Vec<Child>,
}

impl System {
    pub(super) fn new() -> System {
        System {
            start: Instant::now(),
            folder: PathBuf::new(),
            variables: BTreeMap::new(),
            children: Vec::new(),
        }
    }

    /// The empty name stays that of no file.
    pub(crate) fn path(&self, name: &str) -> PathBuf {
        if name.is_empty() { PathBuf::new() } else { self.folder.join(name) }
    }

    pub(crate) fn variable(&self, name: &str) -> Option<String> {
        match self.variables.get(name) {
            Some(changed) => changed.clone(),
            None => std::env::var_os(name).map(|it| it.to_string_lossy().into_owned()),
        }
    }

    pub(crate) fn shell(&self, line: &str) -> Command {
        let mut command = Command::new("/bin/sh");
        command.args(["-c", line]).current_dir(self.path("."));
        for (name, value) in &self.variables {
            match value {
                Some(value) => command.env(name, value),
                None => command.env_remove(name),
            };
        }
        command
    }

    /// Starts a process that nobody waits for, and collects the earlier ones that have ended.
    pub(crate) fn spawn(&mut self, command: &mut Command) -> io::Result<&mut Child> {
        self.children.retain_mut(|child| matches!(child.try_wait(), Ok(None)));
        let position = self.children.len();
        self.children.push(command.spawn()?);
        Ok(&mut self.children[position])
    }
}
