//! `check --baseline`

use crate::assumptions::KEEP;
use crate::support::{DOWN, Run, Sandbox};

const HALF: &str = "
half'post :: Int -> Int -> Bool
half'post n r = 2 * r <= n

half :: Int -> Int
half n = n `div` 2
";

/// A call that is kept, and has no counterexample since `opaque` is private and never called.
const OPAQUE: &str = "module M (main) where\n";

fn recorded(source: &str) -> Sandbox {
    let sandbox = Sandbox::new().file("M.curry", source);
    sandbox.run(&["check", "M", "--baseline", "base", "--update-baseline"]).exits(0);
    sandbox
}

fn compare(sandbox: &Sandbox, source: &str) -> Run {
    sandbox.write("M.curry", source);
    sandbox.run(&["check", "M", "--baseline", "base", "--quiet"])
}

#[test]
fn the_file_is_sorted_versioned_and_free_of_line_numbers() {
    let sandbox = recorded(&format!("{DOWN}{HALF}")).file(
        "sub dir/Client.curry",
        "import M\n\n(+:) :: Int -> Int -> Int\nx +: y = down (abs x) + down (abs y)\n",
    );
    let update = ["check", ".", "--baseline", "base", "--update-baseline"];
    sandbox.run(&update).exits(0);
    let first = sandbox.read("base");
    insta::assert_snapshot!(first, @r#"
    curry-pact baseline 1

    module Client "sub dir/Client.curry"
      pre down of M in +:: 2 proved

    module M "M.curry"
      post half: proved
      pre down in down: proved
      pre down in main: proved
    "#);
    sandbox.write("M.curry", format!("-- Moved around.\n{HALF}\n{DOWN}"));
    assert_eq!(sandbox.run(&["check", ".", "--baseline", "base"]).exits(0).stderr, "");
    sandbox.run(&update).exits(0);
    assert_eq!(sandbox.read("base"), first);
}

#[test]
fn a_lost_proof_fails_until_it_is_accepted() {
    let source =
        |argument| format!("{OPAQUE}{DOWN}\nopaque :: Int -> Int\nopaque n = down {argument}\n");
    let sandbox = recorded(&source("(abs n)"));
    insta::assert_snapshot!(compare(&sandbox, &source("n")).exits(1).stderr);
    sandbox.run(&["check", "M", "--baseline", "base", "--update-baseline"]).exits(0);
    compare(&sandbox, &source("n")).exits(0);
    compare(&sandbox, &source("1")).exits(0).says("out of date");
}

#[test]
fn a_proof_under_assumptions_is_recorded_and_can_be_lost() {
    let sandbox = recorded(KEEP);
    let text = "curry-pact baseline 2\n\nmodule M \"M.curry\"\n  post keep: proved if\n";
    assert_eq!(sandbox.read("base"), text);
    assert_eq!(compare(&sandbox, KEEP).exits(0).stderr, "");
    let broken = KEEP.replace("= keep p xs", "= xs");
    compare(&sandbox, &broken).exits(1).says("was proved under assumptions, and no longer is");
    sandbox.write("base", text.replace("proved if", "proved"));
    compare(&sandbox, KEEP).exits(1).says("was proved, and no longer is");
}

#[test]
fn every_form_of_version_1_is_read_and_kept() {
    let other = "module Other \"Other.curry\"\n  post f: partly\n  \
                 pre f in g: 2 proved, partly, 3 kept\n  pre pop of Stack in g: kept\n";
    let old =
        format!("curry-pact baseline 1\n\nmodule M \"M.curry\"\n  post keep: kept\n\n{other}");
    let sandbox = Sandbox::new().file("Other.curry", "").file("base", &old);
    compare(&sandbox, KEEP).exits(0).says("no proof is lost");
    sandbox.run(&["check", "M", "--baseline", "base", "--update-baseline"]).exits(0);
    let new = old.replace("baseline 1", "baseline 2").replace("keep: kept", "keep: proved if");
    assert_eq!(sandbox.read("base"), new);
}

#[test]
fn of_calls_that_the_baseline_cannot_tell_apart_all_unproved_ones_are_shown() {
    let source = |argument| {
        format!("{OPAQUE}{DOWN}\nopaque :: Int -> Int\nopaque n = down n\n  + down {argument}\n")
    };
    let run = compare(&recorded(&source("1")), &source("(n - 1)"));
    let run = run.exits(1).says("1 of these 2 calls");
    let (_, error) = run.stderr.split_once("no longer is").unwrap();
    assert!(error.contains("= down n") && error.contains("+ down (n - 1)"), "{error}");
}

#[test]
fn deleting_a_contract_loses_a_proof_but_deleting_its_operation_does_not() {
    let sandbox = recorded(&format!("{DOWN}{HALF}"));
    compare(&sandbox, DOWN).exits(0);
    let bare = format!("{DOWN}\nhalf :: Int -> Int\nhalf n = n\n");
    compare(&sandbox, &bare).exits(1).says("the postcondition of `half` was proved, and is gone");
}

#[test]
fn an_import_that_loses_its_last_contract_loses_a_proof() {
    let sandbox = Sandbox::new().file("M.curry", "import Half\n").file("Half.curry", HALF);
    let check = ["check", "M", "--baseline", "base", "--update-baseline"];
    sandbox.run(&check).exits(0);
    sandbox.write("Half.curry", "half :: Int -> Int\nhalf n = n\n");
    sandbox.run(&check[..4]).exits(1).says("the postcondition of `half` was proved, and is gone");
    sandbox.run(&check).exits(0);
    assert_eq!(sandbox.run(&check[..4]).exits(0).stderr, "");
}

#[test]
fn an_update_keeps_other_modules_while_they_exist() {
    let sandbox = recorded(DOWN).file("N.curry", HALF);
    let update = ["check", "N", "--baseline", "base", "--update-baseline"];
    sandbox.run(&update).exits(0);
    assert!(sandbox.read("base").contains("module M"));
    std::fs::remove_file(sandbox.path("M.curry")).unwrap();
    sandbox.run(&update).exits(0);
    assert!(!sandbox.read("base").contains("module M"));
}

#[test]
fn a_file_that_is_no_baseline_is_named_and_left_alone() {
    let sandbox = Sandbox::new().file("M.curry", DOWN);
    sandbox.run(&["check", "M", "--baseline", "base"]).exits(2).says("--update-baseline");
    let entries = |lines| format!("curry-pact baseline 1\nmodule M \"M.curry\"\n{lines}");
    for (text, cause) in [
        ("my notes\n", "not a baseline"),
        ("curry-pact baseline 3\n", "version 3"),
        (&entries("post f: proved if"), "base:3:1"),
        ("curry-pact baseline 1\n\n<<<<<<< HEAD\n", "base:3:1"),
        (&entries("post f: prov"), "base:3:1"),
        (&entries("pre f in g: proved, 2 proved"), "base:3:1"),
        (&entries("post f: proved\npost f: kept"), "this entry twice"),
        ("curry-pact baseline 1\n\0\0\0\0", "base"),
    ] {
        sandbox.write("base", text);
        let check = ["check", "M", "--baseline", "base", "--update-baseline"];
        sandbox.run(&check[..4]).exits(2).says(cause);
        sandbox.run(&check).exits(2).says(cause);
        assert_eq!(sandbox.read("base"), text);
    }
}

#[test]
fn a_broken_source_does_not_update_the_file() {
    let sandbox = recorded(DOWN);
    let before = sandbox.read("base");
    sandbox.write("M.curry", "main = (");
    sandbox.run(&["check", "M", "--baseline", "base", "--update-baseline"]).exits(2);
    assert_eq!(sandbox.read("base"), before);
}

#[test]
fn a_baseline_from_windows_reads_the_same() {
    let sandbox = recorded(DOWN);
    sandbox.write("base", format!("\u{feff}{}", sandbox.read("base").replace('\n', "\r\n")));
    assert_eq!(compare(&sandbox, DOWN).exits(0).stderr, "");
}
