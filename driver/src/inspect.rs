//! Looking inside a verification: every intermediate form, the solver's scripts, and explanations.

use std::collections::HashSet;
use std::path::Path;

use contracts_transform::names;
use flatcurry_parse::QName;

use crate::{Checks, Compilation, Diagnostic, Error};

/// The first two need [`Settings::inspect`](crate::Settings::inspect).
impl Compilation<'_> {
    /// Each stage's result, by file name.
    pub fn dumps(&mut self, checks: Checks) -> Result<Vec<(String, String)>, Error> {
        let mut dumps = Vec::new();
        let stages = self.emit(Checks::All)?.into_iter().zip(self.emit(checks)?);
        for (module, (checked, optimised)) in self.modules().iter().zip(stages) {
            let name = module.name();
            dumps.push((format!("{name}.checked.curry"), module.checked().text.clone()));
            dumps.push((format!("{name}.checked.flat"), checked.to_string()));
            dumps.push((format!("{name}.optimised.flat"), optimised.to_string()));
        }
        dumps.extend(self.verify()?.dumps().iter().map(|it| (it.name.clone(), it.text.clone())));
        dumps.extend(self.scripts()?);
        Ok(dumps)
    }

    /// Each query as an SMT-LIB script that stands alone, by file name.
    pub fn scripts(&mut self) -> Result<Vec<(String, String)>, Error> {
        Ok(self.verify()?.scripts().iter().map(|it| (it.name.clone(), it.text.clone())).collect())
    }

    /// What is assumed, what is to be shown and what was inferred for an operation, which may be
    /// qualified or in parentheses. `None` if the operation has no obligation.
    pub fn explain(&mut self, operation: &str) -> Result<Option<String>, Error> {
        let name = self.resolve(operation)?;
        Ok(self.verify()?.explain(name))
    }

    fn resolve(&self, operation: &str) -> Result<QName, Error> {
        let bare = |name: &'_ str| name.trim_start_matches('(').trim_end_matches(')').to_owned();
        let wanted = bare(operation);
        let mut known = Vec::new();
        // The main module comes last.
        for module in self.modules().iter().rev() {
            let unqualified = wanted.strip_prefix(&format!("{}.", module.name())).map(bare);
            let name = unqualified.as_deref().unwrap_or(&wanted);
            let name = names::contract_of(name).map_or(name.into(), |(operation, _)| operation);
            let operations = module.checked().operations.iter().map(|it| it.name.as_str());
            if operations.clone().any(|other| other == name) {
                return Ok(QName::new(module.name(), &name));
            }
            known.extend(operations);
        }
        let message =
            format!("the module {} has no operation `{wanted}`", self.project.main_module());
        Err(Diagnostic::error(message).did_you_mean(&wanted, known).into())
    }
}

/// Writes named texts into `folder`. A name may come from Curry, and still names one file there.
pub fn write_texts(folder: &Path, texts: &[(String, String)]) -> Result<(), Error> {
    let unmade = |cause| Diagnostic::error(format!("cannot make {}: {cause}", folder.display()));
    std::fs::create_dir_all(folder).map_err(unmade)?;
    let mut taken = HashSet::new();
    for (name, text) in texts {
        let (stem, extension) = name.rsplit_once('.').unwrap_or((name, "txt"));
        let stem = file_stem(stem);
        let mut name = format!("{stem}.{extension}");
        for number in 2.. {
            if taken.insert(name.clone()) {
                break;
            }
            name = format!("{stem}-{number}.{extension}");
        }
        kics2_bridge::write_atomically(&folder.join(name), text.as_bytes())
            .map_err(Error::of_output)?;
    }
    Ok(())
}

/// Short enough for any file system, and with nothing that a shell would read.
fn file_stem(name: &str) -> String {
    let mut stem = String::new();
    for c in name.chars() {
        match c {
            _ if stem.len() > 200 => break,
            '.' | '-' if !stem.is_empty() => stem.push(c),
            _ if c.is_alphanumeric() || c == '_' => stem.push(c),
            _ => stem.push_str(&format!("%{:02X}", u32::from(c))),
        }
    }
    stem
}
