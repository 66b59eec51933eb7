//! The command for PAKCS's `FCYPP`, which takes each word of that setting for a command.

#[path = "../alias.rs"]
mod alias;

fn main() -> std::process::ExitCode {
    alias::main()
}
