//! The files in which other Curry tools, such as CurryCheck, look for proved postconditions.

use std::fs;
use std::path::{Path, PathBuf};

use contracts_transform::names::{self, Role};
use verifier::solver::Answer;
use verifier::{Subject, Verdict, Verification};

use crate::inspect::bare;
use crate::output::write_text;
use crate::{Compilation, Diagnostic, Error};

/// The first line of a proof file, which tells ours from one that the user has written.
const MARK: &str = "; A proof by curry-pact";

impl Compilation<'_> {
    /// Writes `PROOF_M_f_SatisfiesPostCondition.smt` into `folder` for each proved postcondition of
    /// the main module, and returns the paths. Tools trust such a file unread, so one that we wrote
    /// for what is no longer proved is removed.
    #[doc(hidden)]
    pub fn write_proofs(&mut self, folder: &Path) -> Result<Vec<PathBuf>, Error> {
        let module = self.project.main_module().to_owned();
        let main = self.modules().iter().filter(|it| it.name() == module);
        let operations = main.flat_map(|it| &it.checked().operations);
        let mut unproved: Vec<_> =
            operations.map(|it| folder.join(file_name(&module, &it.name))).collect();

        let verification = self.inspected()?;
        let mut written = Vec::new();
        for (index, obligation) in verification.obligations().iter().enumerate() {
            let is_proved = obligation.outcome.verdict == Verdict::Proved;
            if is_proved && obligation.subject == Subject::Post && obligation.module == *module {
                let path = folder.join(file_name(&module, &obligation.operation.name));
                write_text(&path, &proof(verification, index))?;
                written.push(path);
            }
        }
        unproved.retain(|path| !written.contains(path));
        unproved.iter().try_for_each(|path| remove_if_ours(path))?;
        Ok(written)
    }
}

/// The names of the precondition and the postcondition of an operation or operator.
pub fn contract_names(operation: &str) -> [String; 2] {
    [Role::Pre, Role::Post].map(|role| names::contract_name(bare(operation), role))
}

/// The text of the proof file for the obligation at `index`.
fn proof(verification: &Verification, index: usize) -> String {
    let scripts: Vec<_> = verification
        .scripts()
        .iter()
        .filter(|it| it.obligation == Some(index) && it.answer == Answer::Proved)
        .map(|it| it.text.as_str())
        .collect();
    let explanation = match scripts.len() {
        0 => "It holds by simplification, with no query.",
        _ => "The answer to each query below is unsat.",
    };
    let (operation, scripts) =
        (verification.obligations()[index].operation, scripts.join("(reset)\n"));
    format!("{MARK} of the postcondition of {operation}.\n; {explanation}\n{scripts}")
}

fn remove_if_ours(path: &Path) -> Result<(), Diagnostic> {
    if !fs::read(path).is_ok_and(|text| text.starts_with(MARK.as_bytes())) {
        return Ok(());
    }
    fs::remove_file(path).map_err(|cause| {
        Diagnostic::error(format!("cannot remove the outdated {}: {cause}", path.display()))
    })
}

/// An operator is spelt as in the names of its contracts, since it may hold a `/`.
fn file_name(module: &str, operation: &str) -> String {
    let contract = names::contract_name(operation, Role::Post);
    let stem = contract.strip_suffix(Role::Post.suffix()).unwrap_or(&contract);
    format!("PROOF_{}_{stem}_SatisfiesPostCondition.smt", module.replace('.', "_"))
}
