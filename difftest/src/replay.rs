//! A second opinion on proofs.

use std::io::{self, Seek, Write};
use std::process::{Command, Stdio};

/// The budget is in steps, so that load changes no answer; the clock is for where cvc5 counts none.
const ARGUMENTS: [&str; 3] = ["--lang=smt2", "--rlimit-per=50000", "--tlimit-per=5000"];

/// Whether `cvc5` is on the `PATH`.
pub fn has_cvc5() -> bool {
    Command::new("cvc5")
        .arg("--version")
        .stdout(Stdio::null())
        .status()
        .is_ok_and(|it| it.success())
}

/// Runs named scripts that Z3 found `unsat`, and counts those that cvc5 does too. It may give up on
/// the others.
///
/// # Errors
///
/// The first script for which cvc5 has a model, or that it cannot read.
pub fn replay(scripts: &[(&str, &str)]) -> Result<usize, String> {
    let output = cvc5(scripts).map_err(|error| format!("cannot run cvc5: {error}"))?;
    let mut answers = output.lines();
    let mut confirmed = 0;
    for (name, script) in scripts {
        match answers.next().unwrap_or("nothing") {
            "unsat" => confirmed += 1,
            "unknown" => {}
            answer => {
                return Err(format!("cvc5 answers {answer} for {name}:\n{script}"));
            }
        }
    }
    Ok(confirmed)
}

/// One process takes them all, since starting it costs more than most of them.
fn cvc5(scripts: &[(&str, &str)]) -> io::Result<String> {
    let mut input = tempfile::tempfile()?;
    scripts.iter().try_for_each(|(_, script)| writeln!(input, "{script}\n(reset)"))?;
    input.rewind()?;
    let output = Command::new("cvc5").args(ARGUMENTS).stdin(input).output()?;
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_model_or_an_error_is_a_disagreement() {
        if !has_cvc5() {
            return eprintln!("skipped: cvc5 is not installed");
        }
        let script =
            |claim| format!("(set-logic ALL)(declare-const n Int)(assert {claim})(check-sat)");
        let [proof, model, error] = ["(< n n)", "(< n 0)", "(< n m)"].map(script);
        assert_eq!(replay(&[("a", &proof), ("b", &proof)]).ok(), Some(2));
        for wrong in [model, error] {
            let found = replay(&[("right", &proof), ("wrong", &wrong)]).unwrap_err();
            assert!(found.contains("for wrong"), "{found}");
        }
    }
}
