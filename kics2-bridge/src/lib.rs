//! Finds or provisions a Curry system, drives its front end, and writes FlatCurry where the
//! system loads it. Holds the embedded library.
//!
//! Invariant: this crate decides no verdict, and the front end never runs in a user's folder.
//!
//! ```no_run
//! let program = kics2_bridge::flatcurry_of(&["module M where\nmain :: Int\nmain = 1 + 2"])?;
//! assert_eq!(program.libraries[0].name, "Prelude");
//! assert_eq!(program.sources[0].name, "M");
//! # Ok::<(), kics2_bridge::Error>(())
//! ```

mod cache;
mod compiler;
mod error;
mod files;
mod front_end;
mod installed;
mod message;
mod output;
mod provision;
mod system;

pub use cache::{Cache, Key, KeyBuilder, Section};
pub use compiler::{Compiled, Compiler, FlatProgram, Usage, flatcurry_of};
pub use error::Error;
pub use files::{module_path, write_atomically};
pub use installed::{Ending, Executable, Goal};
pub use message::{Message, Position};
pub use output::Emitted;
pub use provision::{FRONT_END_VERSION, FrontEndOrigin, find_front_end};
pub use system::{Backend, Library, System};
