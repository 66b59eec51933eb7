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

mod ast;
mod check;
mod combination;
mod escape;
mod float;
mod format;
mod pretty;
mod read;
mod traverse;
mod types;
mod write;

pub use ast::*;
pub use check::{TypeError, typecheck};
pub use escape::{show_char, show_string};
pub use format::Format;
pub use read::{ReadError, read};
pub use traverse::with_stack;
pub use write::{WriteError, write};
