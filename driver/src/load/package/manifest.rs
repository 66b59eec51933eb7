//! `package.json`, as the package manager reads it.
//!
//! Its reader is not quite JSON's: a string may hold raw line ends and tabs, and of two members
//! with one name the first counts. The order of the dependencies decides how they are resolved.

use std::fmt;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde::de::{Deserializer, IgnoredAny, MapAccess, Visitor};

use super::version::Constraint;
use crate::load::Files;
use crate::paths::{shown, tidy};
use crate::{Diagnostic, Place};

pub(super) const MANIFEST: &str = "package.json";

/// The members that decide where modules are. No other is looked at.
#[derive(Debug, Default)]
pub(in crate::load) struct Manifest {
    pub(super) version: String,
    pub(super) dependencies: Vec<(String, Constraint)>,
    /// If it is empty, every compiler will do.
    pub(super) compilers: Vec<(String, Constraint)>,
    pub(super) config_module: String,
    pub(super) executables: Vec<Executable>,
    /// As it stands, since only `test` depends on its form.
    pub(in crate::load) testsuite: Option<serde_json::Value>,
    source_dirs: Vec<PathBuf>,
}

#[derive(Debug, Deserialize)]
pub(super) struct Executable {
    pub(super) name: String,
}

impl Manifest {
    pub(in crate::load) fn is_in(folder: &Path, files: &mut Files) -> bool {
        files.is_file(&folder.join(MANIFEST))
    }

    pub(in crate::load) fn read(folder: &Path, files: &mut Files) -> Result<Manifest, Diagnostic> {
        let path = folder.join(MANIFEST);
        Manifest::parse(&shown(&path), &files.read(&path)?.text)
    }

    pub(super) fn parse(path: &str, text: &str) -> Result<Manifest, Diagnostic> {
        let json = without_raw_controls(text);
        serde_json::from_str(&json).map_err(|cause| {
            // A line of `json` may be several of `text`, but their offsets are the same.
            let lines_before = json.split_inclusive('\n').take(cause.line().saturating_sub(1));
            let end = lines_before.map(str::len).sum::<usize>() + cause.column();
            let before = text.bytes().take(end.saturating_sub(1));
            let line = 1 + before.filter(|byte| *byte == b'\n').count();
            let said = cause.to_string();
            let said = said.rsplit_once(" at line ").map_or(&*said, |(what, _)| what);
            Diagnostic::error(format!("{path} does not describe a Curry package"))
                .at(Place::of_line(path, text, line))
                .label(said)
        })
    }

    /// Its source folders, if it is in `folder`.
    pub(in crate::load) fn sources(&self, folder: &Path) -> Vec<PathBuf> {
        if self.source_dirs.is_empty() {
            return vec![folder.join("src")];
        }
        self.source_dirs.iter().map(|source| tidy(&folder.join(source))).collect()
    }
}

/// `text` with a space for each control character in a string.
fn without_raw_controls(text: &str) -> String {
    let mut json = String::with_capacity(text.len());
    let mut is_in_string = false;
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        json.push(if is_in_string && character < ' ' { ' ' } else { character });
        match character {
            '"' => is_in_string = !is_in_string,
            '\\' if is_in_string => json.extend(characters.next()),
            _ => {}
        }
    }
    json
}

impl<'de> Deserialize<'de> for Manifest {
    fn deserialize<D: Deserializer<'de>>(json: D) -> Result<Manifest, D::Error> {
        json.deserialize_map(Manifest::default())
    }
}

impl<'de> Visitor<'de> for Manifest {
    type Value = Manifest;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, members: A) -> Result<Manifest, A::Error> {
        each_first(members, |name, member| {
            match name {
                "version" => self.version = member.next_value()?,
                "dependencies" => self.dependencies = member.next_value::<Constraints>()?.0,
                "compilerCompatibility" => self.compilers = member.next_value::<Constraints>()?.0,
                "configModule" => self.config_module = member.next_value()?,
                "executable" => self.executables.insert(0, member.next_value()?),
                "executables" => self.executables.extend(member.next_value::<Vec<_>>()?),
                "sourceDirs" => self.source_dirs = member.next_value()?,
                "testsuite" => self.testsuite = member.next_value()?,
                _ => _ = member.next_value::<IgnoredAny>()?,
            }
            Ok(())
        })?;
        Ok(self)
    }
}

/// By the name of a package or a compiler, in the order of the file.
struct Constraints(Vec<(String, Constraint)>);

impl<'de> Deserialize<'de> for Constraints {
    fn deserialize<D: Deserializer<'de>>(json: D) -> Result<Constraints, D::Error> {
        json.deserialize_map(Constraints(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Constraints {
    type Value = Constraints;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object of names and their constraints")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, members: A) -> Result<Constraints, A::Error> {
        each_first(members, |name, member| {
            self.0.push((name.into(), member.next_value()?));
            Ok(())
        })?;
        Ok(self)
    }
}

/// Has `read` take the value of each member whose name has not been seen yet.
fn each_first<'de, A: MapAccess<'de>>(
    mut members: A,
    mut read: impl FnMut(&str, &mut A) -> Result<(), A::Error>,
) -> Result<(), A::Error> {
    let mut seen = std::collections::HashSet::new();
    while let Some(name) = members.next_key::<String>()? {
        if seen.insert(name.clone()) {
            read(&name, &mut members)?;
        } else {
            members.next_value::<IgnoredAny>()?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dependencies_keep_their_order_and_the_first_of_two_members_counts() {
        let text = r#"{"dependencies": {"b": "1.0.0", "a": "2.0.0", "b": 3}, "dependencies": 4}"#;
        let dependencies = Manifest::parse("", text).unwrap().dependencies;
        let shown: Vec<_> = dependencies.iter().map(|(name, it)| format!("{name} {it}")).collect();
        assert_eq!(shown, ["b 1.0.0", "a 2.0.0"]);
    }

    #[test]
    fn an_error_has_its_line_after_a_string_of_several_lines() {
        let text = "{\"description\": \"one \\\"\n\ttwo\n\\\\\",\n\"sourceDirs\": 1,\n\"a\": 2}";
        let error = Manifest::parse("", text).unwrap_err();
        assert_eq!(error.place.unwrap().line, 4);
        assert_eq!(error.label.unwrap(), "invalid type: integer `1`, expected a sequence");
    }

    #[test]
    fn no_prefix_of_a_manifest_is_taken_for_one() {
        let text = "{\"synopsis\": \"é\n\\u00e9\",\n\"dependencies\": {\"a\": \"1.0.0\"}}";
        assert!(Manifest::parse("", text).is_ok());
        assert!(text.char_indices().all(|(end, _)| Manifest::parse("", &text[..end]).is_err()));
    }
}
