//! How a command ends.

use std::io;

/// The exit codes. Of several outcomes the greatest counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Exit {
    #[default]
    Done = 0,
    /// A violation, a counterexample, a lost proof, or a check that may not be kept.
    Violated = 1,
    BadInput = 2,
    /// The toolchain or this tool is at fault.
    Fault = 3,
    /// A run has no value, or ends in the program's own error.
    NoValue = 4,
}

#[derive(Debug)]
pub(crate) enum Failure {
    Pipeline(driver::Error),
    /// Standard output cannot be written.
    Output(io::Error),
}

impl Exit {
    pub(crate) fn of(error: &driver::Error) -> Exit {
        if matches!(error, driver::Error::Input(_)) { Exit::BadInput } else { Exit::Fault }
    }
}

impl From<driver::Error> for Failure {
    fn from(error: driver::Error) -> Failure {
        Failure::Pipeline(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure::Output(error)
    }
}
