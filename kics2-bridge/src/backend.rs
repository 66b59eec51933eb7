//! The kinds of Curry system.

use std::fmt;

/// What runs a program. It displays as `--backend` names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backend {
    /// Our own evaluator and library.
    Embedded,
    Kics2,
    Pakcs,
}

impl Backend {
    /// The name as its authors spell it.
    pub fn title(self) -> &'static str {
        match self {
            Backend::Embedded => "the embedded system",
            Backend::Kics2 => "KiCS2",
            Backend::Pakcs => "PAKCS",
        }
    }

    /// The environment variable that names the system's launcher.
    #[doc(hidden)]
    pub fn setting(self) -> String {
        format!("CURRY_PACT_{}", self.to_string().to_uppercase())
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Backend::Embedded => "embedded",
            Backend::Kics2 => "kics2",
            Backend::Pakcs => "pakcs",
        })
    }
}
