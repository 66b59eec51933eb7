//! The `curry-pact` command.

fn main() {}
