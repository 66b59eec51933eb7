//! What `build` writes, and that nothing else writes beside the sources.

use driver::Checks;
use flatcurry_parse::{ExprKind, Format, Module};

use crate::support::{DOWN, Sandbox, session};

fn read(sandbox: &Sandbox, path: &str) -> (Module, Format) {
    flatcurry_parse::read(sandbox.read(path).as_bytes()).unwrap()
}

/// The functions of the emitted module that call `callee`.
fn callers(sandbox: &Sandbox, callee: &str) -> Vec<String> {
    let calls =
        |kind: &ExprKind| matches!(kind, ExprKind::Comb { name, .. } if name.name == callee);
    let functions = read(sandbox, ".curry/M.fcy").0.functions.into_iter();
    functions
        .filter(|it| it.body().is_some_and(|body| body.descendants().any(|it| calls(&it.kind))))
        .map(|function| function.name.name.to_string())
        .collect()
}

#[test]
fn only_build_writes_beside_the_sources() {
    let sandbox = Sandbox::new().file("M.curry", DOWN);
    sandbox.run(&["check", "M"]).exits(0);
    sandbox.run(&["explain", "M", "down"]).exits(0);
    sandbox.run(&["run", "M"]).exits(0);
    assert_eq!(sandbox.files(), ["M.curry"]);
    sandbox.run(&["build", "M"]).exits(0).says("wrote 3 files to .curry");
    assert_eq!(sandbox.files(), [".curry/M.afcy", ".curry/M.fcy", ".curry/M.fint", "M.curry"]);
    assert_eq!(sandbox.read("M.curry"), DOWN);
    assert_eq!(read(&sandbox, ".curry/M.afcy").1, Format::Annotated);
}

#[test]
fn each_choice_of_checks_replaces_the_last() {
    let sandbox = Sandbox::new().file("M.curry", DOWN);
    let build = |checks| sandbox.run(&["build", "M", "--checks", checks]).exits(0);
    build("unproved");
    let first = sandbox.read(".curry/M.afcy");
    assert_eq!(callers(&sandbox, "down"), [""; 0], "a proved call goes to the checked entry");
    assert_eq!(callers(&sandbox, "down'pre"), ["down"]);
    build("all");
    assert_eq!(callers(&sandbox, "down").len(), 2);
    build("none");
    assert_eq!(callers(&sandbox, "down'pre"), [""; 0]);
    build("unproved");
    assert_eq!(sandbox.read(".curry/M.afcy"), first);
}

#[test]
fn output_is_named_after_the_file_as_the_front_end_does() {
    let sandbox = Sandbox::new().file("M.curry", DOWN).file("old.curry", "module M where\n");
    sandbox.run(&["build", "."]).exits(0).says("wrote 6 files");
    assert_eq!(callers(&sandbox, "down'pre"), ["down"]);
    assert!(read(&sandbox, ".curry/old.fcy").0.functions.is_empty());
}

#[test]
fn a_denied_build_writes_nothing() {
    let sandbox =
        Sandbox::new().file("M.curry", format!("{DOWN}\nany' :: Int -> Int\nany' n = down n\n"));
    sandbox.run(&["build", "M", "--deny-unproved"]).exits(1);
    assert_eq!(sandbox.files(), ["M.curry"]);
    let run = sandbox.run(&["build", "M"]).exits(0).says("1 kept");
    assert!(!run.stdout.contains("violates"), "build looks for no counterexample:\n{run}");
}

#[test]
fn a_folder_that_cannot_be_written_is_named() {
    let sandbox = Sandbox::new().file("M.curry", DOWN).file(".curry", "in the way");
    sandbox.run(&["check", "M"]).exits(0);
    sandbox.run(&["build", "M"]).exits(2).says("cannot write").says(".curry");
    sandbox.run(&["check", "M", "--emit-smt", ".curry"]).exits(2).says("cannot make .curry");
}

#[test]
fn scripts_are_written_even_when_the_report_is_cached() {
    let sandbox = Sandbox::new().file("M.curry", DOWN);
    sandbox.run(&["check", "M"]).exits(0);
    sandbox.run(&["check", "M", "--emit-smt", "smt"]).exits(0);
    let scripts: Vec<_> = sandbox.files().into_iter().filter(|it| it.starts_with("smt/")).collect();
    assert!(!scripts.is_empty());
    for script in scripts {
        assert!(
            script.ends_with(".smt2") && sandbox.read(&script).contains("(check-sat"),
            "{script}"
        );
    }
}

#[test]
fn the_library_refuses_what_it_cannot_deliver() {
    let project = session().project_of_texts(&[("M", DOWN)]).unwrap();
    let mut compilation = session().compile(&project).unwrap();
    let said = compilation.write(Checks::Audit).unwrap_err().to_string();
    assert!(said.contains("needs the embedded evaluator"), "{said}");
    let said = compilation.explain("down").unwrap_err().to_string();
    assert!(said.contains("Settings::inspect"), "{said}");
}
