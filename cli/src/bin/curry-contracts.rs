//! The command line of the contract prover that curry-pact replaces.

#[path = "../alias.rs"]
mod alias;

fn main() -> std::process::ExitCode {
    alias::main()
}
