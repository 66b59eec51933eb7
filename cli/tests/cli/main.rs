//! End-to-end tests. They are one binary, since each binary costs a link.

#![allow(clippy::unwrap_used, reason = "the helpers of tests fail as tests do")]

mod assumptions;
mod baseline;
mod build;
mod cases;
mod counterexamples;
mod curry_contracts;
mod docs;
mod explain;
mod externals;
mod files;
mod generated;
mod in_source;
mod incremental;
mod integrated;
mod kernel;
mod library;
mod lsp;
mod messages;
mod modules;
mod packages;
mod properties;
mod run;
mod scale;
mod stages;
mod support;
mod systems;
mod toolchain;
mod watch;
