//! The whole of a command that is `curry-pact` under another name.
//!
//! Such a command shares the cache of `curry-pact`, and adds next to nothing to an installation.

use std::env;
use std::os::unix::process::CommandExt;
use std::process::{Command, ExitCode};

pub(crate) fn main() -> ExitCode {
    let name = env!("CARGO_BIN_NAME");
    let tool = env::current_exe().unwrap_or_default().with_file_name("curry-pact");
    let cause = Command::new(&tool).arg0(name).args(env::args_os().skip(1)).exec();
    eprintln!("error: cannot run {}, which {name} needs beside it: {cause}", tool.display());
    ExitCode::from(3)
}
