//! The crate's error.

use crate::Diagnostic;

/// Why the pipeline stopped, and whose fault that is.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The user's files or arguments are at fault.
    #[error("{}", .0.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n"))]
    Input(Vec<Diagnostic>),
    /// The front end, the Curry system or the cache is missing or at fault.
    #[error(transparent)]
    Toolchain(#[from] kics2_bridge::Error),
    /// This tool is at fault.
    #[error("internal error: {0}")]
    Internal(String),
}

impl Error {
    /// What to show the user.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        match self {
            Error::Input(diagnostics) => diagnostics.clone(),
            Error::Toolchain(kics2_bridge::Error::Missing { problem, remedy }) => {
                vec![Diagnostic::error(problem).hint(remedy)]
            }
            other => vec![Diagnostic::error(other.to_string())],
        }
    }

    pub(crate) fn internal(cause: impl ToString) -> Error {
        Error::Internal(cause.to_string())
    }

    /// For an error in writing where the user asked us to, which no toolchain can mend.
    pub(crate) fn of_output(error: kics2_bridge::Error) -> Error {
        match error {
            kics2_bridge::Error::Io { .. } => Diagnostic::error(error.to_string()).into(),
            kics2_bridge::Error::SourceTooNew { .. } => Diagnostic::error(error.to_string())
                .hint("build again; if the date is wrong, `touch` the file first")
                .into(),
            other => other.into(),
        }
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Error {
        Error::Input(vec![diagnostic])
    }
}
