//! Finding and fetching the front end, `doctor`, and what depends on the terminal.

use std::fs;

use crate::support::{DOWN, Run, Sandbox, repository, session};

/// With no front end, and with `script` as the only pip.
fn fresh_machine(script: &str) -> Sandbox {
    let sandbox =
        Sandbox::new().with_own_cache().env("CURRY_PACT_FRONTEND", "").file("M.curry", DOWN);
    sandbox.script(
        "bin/python3",
        &format!("PATH=/usr/bin:/bin\n[ \"$3\" = --version ] && exit\n{script}"),
    );
    let bin = sandbox.path("bin");
    sandbox.env("PATH", bin)
}

fn real_front_end() -> String {
    shlex::try_quote(session().system().front_end.to_str().unwrap()).unwrap().into()
}

#[test]
fn the_front_end_is_fetched_once_and_pinned_by_hash() {
    let sandbox = fresh_machine(&format!(
        "echo \"$*\" | grep -q -e --require-hashes && grep -q 'hash=sha256:' requirements.txt || exit 1
         mkdir -p wheel/curry_frontend/bin && ln -s {} wheel/curry_frontend/bin/curry-frontend",
        real_front_end()
    ));
    sandbox.run(&["doctor"]).exits(0).says("not fetched yet");
    sandbox.run(&["check", "M"]).exits(0).says("fetching curry-frontend==");
    fs::remove_file(sandbox.path("bin/python3")).unwrap();
    assert_eq!(sandbox.run(&["check", "M"]).exits(0).stderr, "");
}

#[test]
fn an_old_python_does_not_stop_the_fetch() {
    let sandbox = fresh_machine(&format!(
        "echo \"$*\" | grep -q -e --ignore-requires-python || exit 1
         mkdir -p wheel/curry_frontend/bin && ln -s {} wheel/curry_frontend/bin/curry-frontend",
        real_front_end()
    ));
    sandbox.run(&["check", "M"]).exits(0);
}

#[test]
fn the_pinned_z3_fits_the_processor_and_its_c_library() {
    let pinned = |processor: &str, glibc: &str| {
        let sandbox = Sandbox::new().env("CURRY_PACT_CACHE", "cache");
        sandbox.script("bin/uname", &format!("echo {processor}"));
        sandbox.script("bin/getconf", &format!("echo glibc {glibc}"));
        sandbox.script("bin/python3", "[ $3 = --version ] || cat cache/*/requirements.txt; exit 0");
        let mut script = sandbox.command(repository().join("scripts/z3-folder"));
        Run::from(script.env("PATH", "bin:/usr/bin:/bin").output().unwrap())
    };
    pinned("x86_64", "2.36").says("z3-solver==5.4.1.0 --hash=sha256:e680");
    pinned("aarch64", "2.38").says("z3-solver==5.4.1.0 --hash=sha256:f056");
    pinned("aarch64", "2.36").says("z3-solver==4.15.4.0 --hash=sha256:62c7");
}

#[test]
fn offline_it_says_what_to_install() {
    let sandbox = fresh_machine("echo 'ERROR: No matching distribution found' >&2; exit 1");
    let run = sandbox.run(&["check", "M"]).exits(3).says("No matching distribution");
    run.says("pip install --target DIR curry-frontend==").says("CURRY_PACT_FRONTEND");
    fs::remove_file(sandbox.path("bin/python3")).unwrap();
    sandbox.run(&["check", "M"]).exits(3).says("pip is not installed");
}

#[test]
fn doctor_tries_the_pipeline_and_names_what_is_broken() {
    let sandbox = Sandbox::new();
    let findings = sandbox.run(&["doctor", "--format", "json"]).exits(0).json()["findings"].clone();
    let trial = findings.as_array().unwrap().last().unwrap();
    assert_eq!((&trial["subject"], &trial["status"]), (&"trial".into(), &"ok".into()));
    let sandbox = sandbox.env("CURRY_PACT_FRONTEND", "nowhere");
    sandbox.run(&["doctor"]).exits(3).says("CURRY_PACT_FRONTEND names nowhere");
    let sandbox = sandbox.file("in the way", "").env("CURRY_PACT_CACHE", "in the way");
    sandbox.run(&["doctor"]).exits(3).says("set CURRY_PACT_CACHE");
}

#[test]
fn an_empty_variable_counts_as_unset() {
    let sandbox = Sandbox::new().file("M.curry", DOWN).env("PATH", "");
    let names = ["BACKEND", "CACHE_MB", "PAKCS", "KICS2"].map(|it| format!("CURRY_PACT_{it}"));
    names.iter().fold(sandbox, |it, name| it.env(name, "")).run(&["check", "M"]).exits(0);
}

#[test]
fn a_front_end_that_crashes_is_not_the_fault_of_the_source() {
    let sandbox =
        Sandbox::new().with_own_cache().file("M.curry", DOWN).env("CURRY_PACT_FRONTEND", "crash");
    sandbox.script("crash", "echo 'out of memory' >&2; exit 251");
    let run = sandbox.run(&["check", "M", "--format", "json"]).exits(3).says("out of memory");
    assert_eq!(run.json()["diagnostics"][0]["severity"], "error");
}

#[test]
fn colour_and_progress_show_on_a_terminal_only() {
    let sandbox = Sandbox::new().with_own_cache().env("TERM", "xterm").file("M.curry", DOWN);
    sandbox.script("slow", &format!("sleep 1; exec {} \"$@\"", real_front_end()));
    let sandbox = sandbox.env("CURRY_PACT_FRONTEND", "slow");
    const GREEN: &str = "\x1b[32m";
    let piped = sandbox.run(&["check", "M"]).exits(0);
    assert!(!piped.stdout.contains('\x1b') && piped.stderr.is_empty(), "{piped}");
    sandbox.run(&["check", "M", "--color", "always"]).says(GREEN);

    let on_terminal =
        |line| sandbox.command("script").args(["-qec", line, "/dev/null"]).output().map(Run::from);
    let Ok(run) = on_terminal("curry-pact check M --no-cache") else {
        return eprintln!("skipped: there is no `script` to make a terminal with");
    };
    run.exits(0).says(GREEN).says("compiling M");
    assert!(
        !on_terminal("NO_COLOR=1 curry-pact check M")
            .unwrap()
            .says("proved")
            .stdout
            .contains(GREEN)
    );
}

#[test]
fn every_command_has_examples_in_its_help() {
    let command = curry_pact::command();
    command.clone().debug_assert();
    let sandbox = Sandbox::new();
    sandbox.run(&["--help"]).exits(0).says("Examples:");
    for name in command.get_subcommands().filter(|it| !it.is_hide_set()).map(|it| it.get_name()) {
        sandbox.run(&[name, "--help"]).exits(0).says(&format!("  curry-pact {name}"));
    }
    sandbox.run(&["check", "--effort", "0"]).exits(2);
}

#[test]
fn a_module_that_needs_a_newer_front_end_is_told_how_to_get_one() {
    let sandbox = Sandbox::new().file("M.curry", "class Convert a b where convert :: a -> b\n");
    let run = sandbox.run(&["check", "M"]).exits(2).says("M.curry:1:");
    run.says("this came with version 3").says("CURRY_PACT_FRONTEND");
}
