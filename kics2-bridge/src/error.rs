//! What can go wrong between Curry source and FlatCurry.

use std::io;
use std::path::{Path, PathBuf};

use crate::Message;

/// Why the toolchain did not deliver.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The user's source is at fault.
    #[error("module {module} does not compile:\n{}", lines(messages))]
    Rejected { module: String, messages: Vec<Message> },
    #[error("the library module {module} does not compile:\n{}", lines(messages))]
    BrokenLibrary { module: String, messages: Vec<Message> },
    #[error("the Curry front end failed on module {module}: {output}")]
    FrontEndFailed { module: String, output: String },
    #[error("cannot read the FlatCurry of module {module}: {cause}")]
    UnreadableFlatCurry { module: String, cause: String },
    #[error("{system} cannot translate module {module}:\n{output}")]
    BackEndFailed { system: &'static str, module: String, output: String },
    #[error(
        "{} changed during the build or is dated in the future, so {system} would not load what is \
         built from it",
        path.display()
    )]
    SourceTooNew { path: PathBuf, system: &'static str },
    /// A part of the toolchain is not there; `remedy` says how to get it.
    #[error("{problem}")]
    Missing { problem: String, remedy: String },
    #[error("cannot {action} {}: {cause}", path.display())]
    Io { action: &'static str, path: PathBuf, cause: io::Error },
}

impl Error {
    pub(crate) fn io(action: &'static str, path: &Path) -> impl FnOnce(io::Error) -> Error {
        move |cause| Error::Io { action, path: path.to_owned(), cause }
    }
}

fn lines(messages: &[Message]) -> String {
    messages.iter().map(Message::to_string).collect::<Vec<_>>().join("\n")
}
