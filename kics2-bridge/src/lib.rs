//! Finds or provisions a Curry system, drives its front end, and writes FlatCurry where the
//! system loads it. Holds the embedded library.
//!
//! Invariant: this crate decides no verdict, and the front end never runs in a user's folder.
//!
//! The supported surface is what these pages show: [`flatcurry_of`], [`Backend`] and [`Error`], with
//! the types in them. To build or run a program on a system, use the crate `driver`. Items that are
//! hidden from these pages serve that crate, and may change.
//!
//! ```no_run
//! let program = kics2_bridge::flatcurry_of(&["module M where\nmain :: Int\nmain = 1 + 2"])?;
//! assert_eq!(program.libraries[0].name, "Prelude");
//! assert_eq!(program.sources[0].name, "M");
//! # Ok::<(), kics2_bridge::Error>(())
//! ```

mod backend;
mod binding_optimiser;
mod cache;
mod compiled;
mod compiler;
mod error;
mod executable;
mod files;
mod front_end;
mod installed;
mod key;
mod library;
mod message;
mod output;
mod program;
mod provision;
mod scratch;
mod system;

pub use backend::Backend;
pub use error::Error;
pub use message::{Message, Position};
pub use program::{FlatProgram, flatcurry_of};

#[doc(hidden)]
pub use self::{
    binding_optimiser::has_exposed_comparison,
    cache::{Cache, Section},
    compiled::Compiled,
    compiler::{Compiler, Usage},
    executable::{Ending, Executable, Goal},
    files::{module_path, write_atomically},
    key::{Key, KeyBuilder, Stamp},
    library::Library,
    output::Emitted,
    provision::{FRONT_END_VERSION, FrontEndOrigin, find_front_end},
    scratch::Scratch,
    system::System,
};

/// What this crate's locks guard stays whole if a thread panics.
fn locked<T>(mutex: &std::sync::Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}

/// The path in an environment variable. One that is empty counts as unset.
fn path_setting(name: &str) -> Option<std::path::PathBuf> {
    std::env::var_os(name).filter(|value| !value.is_empty()).map(Into::into)
}
