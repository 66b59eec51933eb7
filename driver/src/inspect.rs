//! Looking inside a verification: every intermediate form, the solver's scripts, and explanations.

use contracts_transform::names;
use flatcurry_parse::QName;
use verifier::Verification;

use crate::{Checks, Compilation, Diagnostic, Error};

impl Compilation<'_> {
    /// What is assumed, what is to be shown and what was inferred for an operation, which may be
    /// qualified or in parentheses. `None` if the operation has no obligation.
    ///
    /// The text is for people, and its wording may change. It needs
    /// [`Settings::inspect`](crate::Settings::inspect).
    pub fn explain(&mut self, operation: &str) -> Result<Option<String>, Error> {
        let name = self.resolve(operation)?;
        self.require_inspection()?;
        Ok(self.verify_explaining(name)?.explain(name))
    }

    /// Like [`Compilation::explain`], cut down to the open goals if there are any, and to the facts
    /// that bear on them.
    pub fn explain_briefly(&mut self, operation: &str) -> Result<Option<String>, Error> {
        let name = self.resolve(operation)?;
        self.require_inspection()?;
        Ok(self.verify_explaining(name)?.explain_briefly(name))
    }

    /// Each stage's result, by file name.
    #[doc(hidden)]
    pub fn dumps(&mut self, checks: Checks) -> Result<Vec<(String, String)>, Error> {
        let mut dumps = Vec::new();
        let stages = self.emit(Checks::All)?.into_iter().zip(self.emit(checks)?);
        for (module, (checked, optimised)) in self.modules().iter().zip(stages) {
            let name = module.name();
            dumps.push((format!("{name}.checked.curry"), module.checked().text.clone()));
            dumps.push((format!("{name}.checked.flat"), checked.to_string()));
            dumps.push((format!("{name}.optimised.flat"), optimised.to_string()));
        }
        dumps.extend(self.inspected()?.dumps().iter().map(|it| (it.name.clone(), it.text.clone())));
        dumps.extend(self.scripts()?);
        Ok(dumps)
    }

    /// Each query as an SMT-LIB script that stands alone, by file name.
    #[doc(hidden)]
    pub fn scripts(&mut self) -> Result<Vec<(String, String)>, Error> {
        Ok(self
            .inspected()?
            .scripts()
            .iter()
            .map(|it| (it.name.clone(), it.text.clone()))
            .collect())
    }

    pub(crate) fn inspected(&mut self) -> Result<&Verification, Error> {
        self.require_inspection()?;
        self.verify()
    }

    /// Without the setting nothing is kept, which must not read as if there were nothing.
    fn require_inspection(&self) -> Result<(), Diagnostic> {
        if !self.session.settings.inspect {
            return Err(Diagnostic::error("this needs a session with `Settings::inspect`"));
        }
        Ok(())
    }

    fn resolve(&self, operation: &str) -> Result<QName, Error> {
        let wanted = bare(operation);
        let mut known = Vec::new();
        // The main module comes last.
        for module in self.modules().iter().rev() {
            let unqualified = wanted.strip_prefix(&format!("{}.", module.name())).map(bare);
            let name = unqualified.unwrap_or(wanted);
            let name = names::contract_of(name).map_or(name.into(), |(operation, _)| operation);
            let operations = &module.checked().operations;
            if let Some(found) = operations.iter().find(|it| it.name == name) {
                return Ok(QName::new(module.name(), &found.compiled_name));
            }
            known.extend(operations.iter().map(|it| it.name.as_str()));
        }
        let message =
            format!("the module {} has no operation `{wanted}`", self.project.main_module());
        Err(Diagnostic::error(message).did_you_mean(wanted, known).into())
    }
}

/// An operator may stand in parentheses.
pub(crate) fn bare(name: &str) -> &str {
    name.trim_start_matches('(').trim_end_matches(')')
}
