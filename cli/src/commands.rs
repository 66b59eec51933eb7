//! One module for each subcommand.

pub(crate) mod build;
pub(crate) mod check;
pub(crate) mod contracts;
pub(crate) mod doctor;
pub(crate) mod explain;
pub(crate) mod fcypp;
pub(crate) mod generate;
pub(crate) mod in_source;
pub(crate) mod lsp;
pub(crate) mod run;
pub(crate) mod test;
mod verify;
