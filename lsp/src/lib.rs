//! The language server: verdicts and counterexamples in the editor.
//!
//! ```text
//! editor ◀─ LSP ─▶ server ── job: the buffers, and which of them changed ─▶ analysis
//!                         ◀─ findings on one file, after each stage ───────
//! ```
//!
//! The server only keeps buffers and findings. Each analysis is a process of its own, which starts
//! from the cache on disk. So a newer edit can end it at any point, its crash ends nothing else, and
//! its memory goes back to the system.
//!
//! Invariant: this crate writes no file, and decides no verdict.
//!
//! What is supported is `curry-pact lsp`, as `docs/editors.md` describes it. This library serves
//! that command, and may change.

mod analysis;
mod findings;
mod server;
mod uri;

#[doc(hidden)]
pub use self::{
    analysis::{Wording, analyse},
    server::{Ending, serve},
};
