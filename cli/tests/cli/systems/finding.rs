//! Which system is used.

use std::fs;
use std::os::unix::fs::symlink;
use std::path::PathBuf;

use super::mock::{KICS2, PAKCS};
use crate::support::{CURRY_PACT, DOWN, Run, Sandbox};

/// Runs `curry-pact` with no back end named, and a `PATH` of these links and what a script needs.
fn run(sandbox: &Sandbox, links: &[(&str, PathBuf)], arguments: &[&str]) -> Run {
    let _ = fs::remove_dir_all(sandbox.path("bin"));
    fs::create_dir(sandbox.path("bin")).unwrap();
    let folders: Vec<_> = std::env::split_paths(&std::env::var_os("PATH").unwrap()).collect();
    let readlink = folders.iter().map(|it| it.join("readlink")).find(|it| it.is_file()).unwrap();
    for (name, target) in links.iter().chain(&[("readlink", readlink)]) {
        symlink(target, sandbox.path("bin").join(name)).unwrap();
    }
    let mut command = sandbox.command(CURRY_PACT);
    command.env_remove("CURRY_PACT_BACKEND").env("PATH", sandbox.path("bin"));
    command.args(arguments).output().unwrap().into()
}

#[test]
fn an_installed_system_is_the_default() {
    let sandbox = Sandbox::new().file("M.curry", DOWN);
    let (pakcs, kics2) = (("pakcs", PAKCS.launcher()), ("kics2", KICS2.launcher()));
    let curry = ("curry", PAKCS.launcher());
    for (links, output) in [
        (vec![], "to .curry\n"),
        (vec![pakcs.clone()], PAKCS.output),
        (vec![curry.clone()], PAKCS.output),
        (vec![pakcs, kics2.clone()], KICS2.output),
        (vec![curry, kics2.clone()], PAKCS.output),
    ] {
        run(&sandbox, &links, &["build", "M"]).exits(0).says(output);
    }
    let sandbox = sandbox.env("CURRY_PACT_PAKCS", PAKCS.launcher());
    run(&sandbox, &[kics2], &["build", "M"]).exits(0).says(PAKCS.output);
}

#[test]
fn the_systems_symbol_is_defined() {
    let source = "{-# LANGUAGE CPP #-}\nmain :: Int\n#if __PAKCS__ == 304\nmain = 1\n#else\nmain = two\n#endif\n";
    PAKCS.sandbox().file("M.curry", source).run(&["check", "M"]).exits(0);
    KICS2.sandbox().file("M.curry", source).run(&["check", "M"]).exits(2).says("two");
}

#[test]
fn doctor_names_each_system() {
    let links = [("pakcs", PAKCS.launcher())];
    let found = format!("3.4.1: {}", fs::canonicalize(PAKCS.launcher()).unwrap().display());
    run(&Sandbox::new(), &links, &["doctor"]).exits(0).says(&found).says("CURRY_PACT_KICS2");
}

#[test]
fn a_system_that_is_asked_for_must_be_there() {
    let sandbox = Sandbox::new().file("M.curry", DOWN);
    let arguments = ["check", "M", "--backend", "kics2"];
    run(&sandbox, &[], &arguments).exits(3).says("KiCS2 is not installed").says("CURRY_PACT_KICS2");
    let sandbox = sandbox.env("CURRY_PACT_KICS2", "nowhere");
    run(&sandbox, &[], &["check", "M"]).exits(3).says("nowhere is no usable KiCS2");
}

#[test]
fn a_system_that_is_unusable_is_passed_over() {
    let sandbox = Sandbox::new().file("M.curry", DOWN).env("MOCK_VERSION", "2.2.0");
    PAKCS.lay_out(&sandbox.path("old"), "");
    let links = [("pakcs", sandbox.path("old/bin/pakcs"))];
    run(&sandbox, &links, &["build", "M"]).exits(0).says("2.2.0 is older").says("to .curry\n");
    fs::remove_file(sandbox.path("old/bin/pakcs-frontend")).unwrap();
    run(&sandbox, &links, &["check", "M", "--backend=pakcs"])
        .exits(3)
        .says("pakcs-frontend is missing");
}

#[test]
fn a_system_is_asked_for_its_version_once() {
    let sandbox = PAKCS.sandbox().file("M.curry", DOWN);
    sandbox.run(&["check", "M"]).exits(0);
    let log = sandbox.path("log");
    let sandbox = sandbox.env("MOCK_LOG", &log);
    sandbox.run(&["check", "M"]).exits(0);
    assert!(!log.exists());
}

#[test]
fn set_functions_come_from_a_package_if_the_library_has_none() {
    let source = "once :: Int -> DET Int\nonce n = n ? n + 1\n";
    let sandbox = PAKCS.sandbox().file("M.curry", source);
    sandbox.run(&["check", "M"]).exits(2).says("install the package `setfunctions`");
    let package = "module Control.SetFunctions where
set1 :: (a -> b) -> a -> [b]
set1 f x = [f x]
selectValue :: [a] -> a
selectValue = head
";
    sandbox.write("package/Control/SetFunctions.curry", package);
    sandbox.run(&["check", "M", "-i", "package"]).exits(0);
}
