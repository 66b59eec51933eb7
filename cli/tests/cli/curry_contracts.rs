//! The command line of the earlier prover.

use crate::support::{Run, Sandbox};

const ALL_VERIFIED: &str = "ALL CONTRACTS VERIFIED!\n";
const PROOF: &str = "PROOF_M_next_SatisfiesPostCondition.smt";
const TRUE: &str = "\
next'post :: Int -> Int -> Bool
next'post n r = r > n

next :: Int -> Int
next n = n + 1
";

fn run(sandbox: &Sandbox, arguments: &[&str]) -> Run {
    sandbox.command("curry-contracts").args(arguments).output().unwrap().into()
}

fn is_checked(sandbox: &Sandbox) -> bool {
    sandbox.read(".curry/M.fcy").contains("FuncCall (\"M\",\"pact'violated")
}

#[test]
fn a_proof_gives_flatcurry_a_proof_file_and_the_last_line() {
    let sandbox = Sandbox::new().file("M.curry", TRUE);
    assert!(
        run(&sandbox, &["M"])
            .exits(0)
            .says("postcondition of `next`")
            .stdout
            .ends_with(ALL_VERIFIED)
    );
    assert!(sandbox.read(PROOF).contains("(check-sat)"));
    assert!(!is_checked(&sandbox));
}

#[test]
fn a_kept_check_ends_the_last_line_and_our_proof_file_alone() {
    let sandbox = Sandbox::new().file("M.curry", TRUE);
    run(&sandbox, &["M"]).exits(0);
    sandbox.write("M.curry", TRUE.replace("n + 1", "n * 2"));
    assert!(!run(&sandbox, &["M"]).exits(0).says("kept").stdout.contains(ALL_VERIFIED));
    assert!(!sandbox.path(PROOF).exists());
    sandbox.write(PROOF, "; by hand");
    run(&sandbox, &["M"]).exits(0);
    assert_eq!(sandbox.read(PROOF), "; by hand");
}

#[test]
fn an_operator_in_a_hierarchy_has_a_plain_file_name() {
    let source = "module A.B where\nop_x2F2F'post :: Int -> Int -> Int -> Bool\nop_x2F2F'post a _ r = r > a\n\
                  (//) :: Int -> Int -> Int\na // _ = a + 1\n";
    let sandbox = Sandbox::new().file("A/B.curry", source);
    run(&sandbox, &["-t", "NONE", "A.B"]).exits(0);
    assert_eq!(sandbox.files(), ["A/B.curry", "PROOF_A_B_op_x2F2F_SatisfiesPostCondition.smt"]);
}

#[test]
fn the_options_are_the_earlier_provers() {
    let sandbox = Sandbox::new().file("M.curry", TRUE);
    for quiet in ["-q", "-v0", "--verbosity=0"] {
        let arguments = [quiet, "--target=none", "--noproof", "--timeout", "4", "M"];
        assert_eq!(run(&sandbox, &arguments).exits(0).stdout, ALL_VERIFIED);
    }
    assert_eq!(run(&sandbox, &["-a", "-t", "NONE", "M"]).exits(0).stdout, "");
    assert_eq!(sandbox.files(), ["M.curry"]);
    run(&sandbox, &["-a", "-tTAFCY", "-v", "M"]).exits(0).says("wrote .curry/M.afcy");
    assert!(is_checked(&sandbox));
    run(&sandbox, &["--name", "!!"]).exits(0).says("op_x2121'pre\n").says("op_x2121'post\n");
    run(&sandbox, &["-?"]).exits(0).says("Usage: curry-contracts");
    run(&sandbox, &["-t", "XML", "M"]).exits(2).says("TAFCY");
    run(&sandbox, &["Missing"]).exits(2).says("Missing");
}

/// Under strict evaluation the call of `pos` would vouch for `n`.
#[test]
fn strictness_is_never_assumed() {
    let source = "pos'post :: Int -> Int -> Bool\npos'post n _ = n > 0\npos :: Int -> Int\npos n | n > 0 = n\n\
                  f'post :: Int -> Int -> Bool\nf'post _ r = r > 0\nf :: Int -> Int\nf n = const n (pos n)\n";
    let sandbox = Sandbox::new().file("M.curry", source);
    let strict = run(&sandbox, &["-s", "M"]).exits(0).says("-s is not needed").says("1 of 2");
    assert_eq!(strict.stdout, run(&sandbox, &["M"]).stdout);
}
