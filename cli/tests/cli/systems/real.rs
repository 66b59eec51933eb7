//! On the PAKCS and the KiCS2 that `curry-pact` would find.

use std::io::Write;
use std::path::PathBuf;

use driver::Backend;
use kics2_bridge::System;

use super::with_program;
use crate::support::{Run, Sandbox, session};

const VIOLATION: &str = "Precondition of 'down' (module Lib.Down";

/// A sandbox with a program, and the launcher, for each of `backends` that is installed.
fn installed(test: &str, backends: &[Backend]) -> Vec<(Sandbox, PathBuf)> {
    let mut found = Vec::new();
    for &backend in backends {
        let Some(system) = System::installed(backend, session().compiler().cache()).unwrap() else {
            // Not `eprintln!`, which the test harness would swallow.
            let (name, setting) = (backend.title(), backend.setting());
            writeln!(
                std::io::stderr(),
                "skipped {test} on {name}: none on the PATH or in {setting}"
            )
            .unwrap();
            continue;
        };
        let launcher = system.launcher.unwrap();
        let sandbox = Sandbox::new().env("CURRY_PACT_BACKEND", backend.to_string());
        let home = sandbox.path("");
        let sandbox = sandbox.env(&backend.setting(), &launcher).env("HOME", home);
        found.push((with_program(sandbox), launcher));
    }
    found
}

/// Loads `Main` in the system itself, as its users do.
fn evaluate(sandbox: &Sandbox, launcher: &PathBuf, expression: &str) -> Run {
    let commands =
        [":set", "v0", ":load", "Main", ":add", "Lib.Down", ":eval", expression, ":quit"];
    let options = ["-Dbindingoptimization=no", "--nocypm", "--noreadline"];
    sandbox.command(launcher).args(options).args(commands).output().unwrap().into()
}

#[test]
fn run_gives_what_the_embedded_system_gives() {
    for (sandbox, _) in installed("run", &[Backend::Pakcs, Backend::Kics2]) {
        for expression in [
            "(main, Just (-1), \"\", \"a\\n\\228\", [-1.5]) ? (1, Nothing, \"\\\"\", \"\", [])",
            "main ? down (-1)",
            "head [] :: Int",
            "print main >> return True",
        ] {
            let arguments = ["run", "Main", "--eval", expression];
            let embedded = sandbox.run(&[&arguments[..], &["--backend", "embedded"]].concat());
            assert_eq!(sandbox.run(&arguments).to_string(), embedded.to_string());
        }
    }
}

/// The source has no pragma, so a check can only come from what was built.
#[test]
fn the_system_runs_what_was_built_last() {
    for (sandbox, launcher) in installed("build", &[Backend::Pakcs, Backend::Kics2]) {
        sandbox.write("Lib/Down.curry", super::LIBRARY.replace("n == 0", "n <= 0"));
        sandbox.run(&["build", "Main"]).exits(0);
        evaluate(&sandbox, &launcher, "main + down (-1)").says(VIOLATION);
        sandbox.run(&["build", "Main", "--checks", "none"]).exits(0);
        assert_eq!(evaluate(&sandbox, &launcher, "main + down (-1)").exits(0).stdout, "0\n");
    }
}

#[test]
fn the_hook_adds_the_checks() {
    for (sandbox, launcher) in installed("the hook", &[Backend::Pakcs]) {
        let sandbox = sandbox.env("FCYPP", "curry-pact-fcypp");
        assert_eq!(evaluate(&sandbox, &launcher, "main").exits(0).stdout, "0\n");
        evaluate(&sandbox, &launcher, "down (-1)").says(VIOLATION);
    }
}
