//! FlatCurry's syntax tree, its reader, byte-exact writer and pretty printer.
//!
//! Invariant: this crate knows nothing of contracts, and does no I/O.
//!
//! ```
//! let text = r#"Prog "M" [] [] [Func ("M","one") 0 Public (TVar 0) (Rule [] (Lit (Intc 1)))] []"#;
//! let (module, format) = flatcurry_parse::read(text.as_bytes())?;
//! assert_eq!(flatcurry_parse::write(&module, format)?, text);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Supported surface
//!
//! The tree that starts at [`Module`], with its methods; [`read()`], [`write()`] and [`typecheck`];
//! and `Display`, which pretty-prints, though its layout may change. The tree mirrors FlatCurry's
//! grammar, so its types are exhaustive: match on them and build them freely. Items that these
//! pages hide serve the other crates of this workspace, and may change in any release.

mod ast;
mod check;
mod combination;
mod escape;
mod float;
mod format;
mod instances;
#[doc(hidden)]
pub mod mangling;
mod pretty;
mod read;
mod text;
mod traverse;
mod types;
mod write;

pub use ast::*;
pub use check::{TypeError, typecheck};
pub use float::Float;
pub use format::Format;
pub use read::{ReadError, read};
pub use write::{WriteError, write};
#[doc(hidden)]
pub use {
    escape::{show_char, show_string},
    instances::{Instance, Instances},
    text::Text,
    traverse::with_stack,
};
