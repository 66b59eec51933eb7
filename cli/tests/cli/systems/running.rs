//! `run` on a mock system, whose executables say what the real systems' say.

use std::time::SystemTime;

use super::mock::{KICS2, Mock, PAKCS};
use super::{MAIN, with_program};
use crate::support::{Run, Sandbox, session};

/// `script` is what the executable does. It is no part of the cache's key, so it goes into the
/// source too.
fn sandbox(mock: Mock, script: &str) -> Sandbox {
    let sandbox = mock.sandbox().file("program", format!("#!/bin/sh\n{script}\n"));
    let main = MAIN.replace("module Main where", "module Main () where");
    let source = format!(
        "{main}\ndata T = T String Int\nnewtype N a = N a\n\nscript :: String\nscript = {script:?}\n"
    );
    let program = sandbox.path("program");
    with_program(sandbox).file("Main.curry", source).env("MOCK_PROGRAM", program)
}

fn run(mock: Mock, script: &str, arguments: &[&str]) -> Run {
    sandbox(mock, script).run(&[&["run", "Main"], arguments].concat())
}

#[test]
fn values_are_printed_as_show_would() {
    let arguments = ["--eval", "T \"\" (-1) ? T \"a\" 2"];
    let expected = "T \"\" (-1)\nT \"a\" 2\n";
    let pakcs = r#"echo 'Result (Right (Main.T [] (-1)))'; echo 'Result (Right (Main.T "a" 2))'"#;
    assert_eq!(run(PAKCS, pakcs, &arguments).exits(0).stdout, expected);
    let kics2 = r#"echo '(Result (Right (T "" -1)))'; echo '(Result (Right (T "a" 2)))'"#;
    assert_eq!(run(KICS2, kics2, &arguments).exits(0).stdout, expected);
}

#[test]
fn kics2_may_print_a_function() {
    let kics2 = r#"echo '(Result (Right (N <<function>>)) [])'"#;
    assert_eq!(run(KICS2, kics2, &["--eval", "N not"]).exits(0).stdout, "N <function>\n");
}

#[test]
fn pakcs_prints_no_newtype_but_we_do() {
    let pakcs = "echo 'Result (Right [[],_a])'";
    let run = run(PAKCS, pakcs, &["--eval", "[N (N \"\"), unknown]"]).exits(0);
    assert_eq!(run.stdout, "[N (N \"\"),_a]\n");
}

/// KiCS2 turns the annotations into Haskell types, so it would refuse an entry that is ill typed.
#[test]
fn all_that_kics2_translates_is_well_typed() {
    let prelude = session().compiler().library("Prelude").unwrap().unwrap().parse().unwrap();
    for goal in
        ["[main]", "T \"\" 1", "return [] :: IO [a]", "return (T \"\" 1) :: IO T", "fromInt 1 + 2"]
    {
        let sandbox =
            sandbox(KICS2, &format!("echo '(Result (Left \"\"))' # {:?}", SystemTime::now()));
        let copy = sandbox.path("copy");
        let sandbox = sandbox.env("MOCK_COPY", copy);
        sandbox.run(&["run", "Main", "--eval", goal]).exits(0);
        let read = |module| {
            let text = sandbox.read(format!("copy/{}/{module}.afcy", KICS2.output));
            flatcurry_parse::read(text.as_bytes()).unwrap().0
        };
        let modules = ["Lib/Down", "Main", "CurryPact_Run"].map(read);
        let all: Vec<_> = modules.iter().chain([&prelude]).collect();
        for module in &modules {
            assert_eq!(
                flatcurry_parse::typecheck(module, &all).err().map(|it| format!("{it:?}")),
                None,
                "{goal}"
            );
        }
    }
}

#[test]
fn an_endless_search_is_stopped() {
    let endless = r#"exec yes 'Result (Left "1")'"#;
    assert_eq!(run(PAKCS, endless, &["--max-values", "2"]).exits(0).stdout, "1\n1\n");
}

#[test]
fn an_action_runs_in_the_users_folder_and_nothing_is_written_there() {
    let sandbox = sandbox(PAKCS, "cat data").file("data", "(not a value");
    let before = sandbox.files();
    let run = sandbox.run(&["run", "Main", "--eval", "readFile \"data\" >>= putStr"]).exits(0);
    assert_eq!(run.stdout, "(not a value");
    assert_eq!(sandbox.files(), before);
}

#[test]
fn each_ending_has_its_exit_code() {
    let report = "Precondition of 'down' (module Lib.Down, line 6) violated for:\n(-1)\n\
                  Execution aborted due to contract violation!\n";
    let violation = format!("printf \"ERROR: \\n{report}\" >&2; exit 1");
    assert_eq!(run(PAKCS, &violation, &[]).exits(1).stderr, report);
    run(PAKCS, "echo 'ERROR: boom' >&2; exit 1", &[]).exits(4).says("boom");
    run(PAKCS, "echo '*** No value found!' >&2; exit 2", &[]).exits(4).says("no value");
    run(KICS2, "echo 'No value'", &["--first"]).exits(4).says("no value");
    let failed = "echo 'M: *** FailException: IO action failed: Division by Zero' >&2; exit 1";
    run(KICS2, failed, &[]).exits(4).says("no value: Division by Zero");
    let cut_short = r#"echo 'Result (Left "4")'; echo '*** Evaluation suspended!' >&2"#;
    assert_eq!(run(PAKCS, cut_short, &[]).exits(4).says("incomplete").stdout, "4\n");
}

#[test]
fn a_violation_ends_the_run_even_if_its_values_never_come() {
    let first = "Precondition of 'down' (module Lib.Down, line 6) violated";
    let run = run(KICS2, &format!("echo \"{first}\" >&2; exec sleep 600"), &[]).exits(1);
    assert_eq!(run.stderr, format!("{first}\nExecution aborted due to contract violation!\n"));
}

#[test]
fn arguments_reach_the_program() {
    let run = run(KICS2, r#"echo "$2""#, &["--eval", "print 1", "--", "-a", "b c"]);
    assert_eq!(run.exits(0).stdout, "b c\n");
}

#[test]
fn a_system_that_cannot_translate_is_the_toolchains_fault() {
    let sandbox = sandbox(KICS2, "never made").env("MOCK_PROGRAM", "/no/such/file");
    sandbox.run(&["run", "Main"]).exits(3).says("KiCS2 cannot translate").says("/no/such/file");
}

#[test]
fn a_program_is_translated_again_exactly_when_it_differs() {
    // A script that no earlier run of the tests has left in the cache.
    let sandbox = sandbox(PAKCS, &format!("echo 0 # {:?}", SystemTime::now()));
    let log = sandbox.path("log");
    let sandbox = sandbox.file("log", "").env("MOCK_LOG", log);
    let translations = |arguments: &[&str]| {
        sandbox.run(&[&["run", "Main"], arguments].concat()).exits(0);
        sandbox.read("log").matches(":save").count()
    };
    assert_eq!(translations(&[]), 1);
    assert_eq!(translations(&[]), 1);
    assert_eq!(translations(&["--checks", "none"]), 2);
    sandbox.write("Lib/Down.curry", super::LIBRARY.replace("then 0", "then 1"));
    assert_eq!(translations(&[]), 3);
}

#[test]
fn an_audit_needs_the_embedded_system() {
    let sandbox = with_program(PAKCS.sandbox());
    sandbox.run(&["run", "Main", "--checks", "audit"]).exits(2).says("embedded");
    let mut by_default = sandbox.command("curry-pact");
    by_default.env_remove("CURRY_PACT_BACKEND").args(["run", "Main", "--checks", "audit"]);
    assert_eq!(Run::from(by_default.output().unwrap()).exits(0).stdout, "0\n");
}
