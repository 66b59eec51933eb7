//! Programs of several modules, and how modules are found.

use kics2_bridge::Library;

use crate::support::{DOWN, Run, Sandbox, session};

const USER: &str = "use :: Int\nuse = down 1\n";

fn names(run: &Run) -> Vec<String> {
    let modules = run.json()["modules"].as_array().unwrap().clone();
    modules.iter().map(|it| format!("{} {}", it["name"], it["path"]).replace('"', "")).collect()
}

fn check(sandbox: &Sandbox, arguments: &[&str]) -> Run {
    sandbox.run(&[&["check", "--format", "json"], arguments].concat())
}

#[test]
fn imports_are_found_through_the_option_and_currypath() {
    let sandbox =
        Sandbox::new().file("lib/Base.curry", DOWN).file("M.curry", format!("import Base\n{USER}"));
    check(&sandbox, &["M"]).exits(2).says("cannot find the module `Base`").says("M.curry:1:8");
    let found = ["M M.curry", "Base lib/Base.curry"];
    assert_eq!(names(&check(&sandbox, &["M", "-i", "lib"]).exits(0)), found);
    let sandbox = sandbox.env("CURRYPATH", "nowhere:lib::./lib");
    assert_eq!(names(&check(&sandbox, &["M", "Base", "./M.curry"]).exits(0)), found);
}

#[test]
fn a_hierarchy_is_found_from_any_folder() {
    let sandbox = Sandbox::new()
        .file("src/Data/Base.curry", format!("module Data.Base where\n{DOWN}"))
        .file("src/App/M.curry", format!("module App.M where\nimport Data.Base\n{USER}"));
    check(&sandbox, &["App.M", "-i", "src"]).exits(0);
    let mut inside = sandbox.command("curry-pact");
    Run::from(
        inside.current_dir(sandbox.path("src/App")).args(["build", "M.curry"]).output().unwrap(),
    )
    .exits(0);
    let emitted: Vec<_> = sandbox.files().into_iter().filter(|it| it.ends_with(".fcy")).collect();
    assert_eq!(emitted, ["src/.curry/App/M.fcy", "src/.curry/Data/Base.fcy"]);
}

#[test]
fn modules_of_one_name_do_not_mix() {
    let main = |argument| format!("module Main where\n{}", DOWN.replace("down 3", argument));
    let sandbox = Sandbox::new()
        .file("a/Main.curry", main("down 3"))
        .file("b/Main.curry", main("down (-3)"))
        .file("b/old.curry", main("down 3"));
    let verdicts = check(&sandbox, &["."]).verdicts();
    let of_main: Vec<_> =
        verdicts.iter().filter_map(|it| it.strip_prefix("pre down in main 9:8 ")).collect();
    assert_eq!(of_main, ["proved", "kept", "proved"]);
}

#[test]
fn a_broken_module_hides_only_its_importers() {
    let sandbox = Sandbox::new()
        .file("Broken.curry", "x :: Int\nx = True\n")
        .file("AlsoBroken.curry", "y = nothing\n")
        .file("Importer.curry", "import Broken\n")
        .file("Fine.curry", DOWN);
    let run = check(&sandbox, &["."]).exits(2);
    assert_eq!(names(&run), ["Fine Fine.curry"]);
    assert_eq!(run.json()["diagnostics"].as_array().unwrap().len(), 2);
}

#[test]
fn further_contracts_are_read_from_a_spec_module() {
    let sandbox = Sandbox::new().file("M.curry", "twice :: Int -> Int\ntwice n = n + n\n").file(
        "M_SPEC.curry",
        "import M\n\ntwice'post :: Int -> Int -> Bool\ntwice'post n r = r > n\n",
    );
    let run = check(&sandbox, &["."]);
    assert_eq!(run.verdicts(), ["post twice 2:1 kept"]);
    let failure = &run.json()["modules"][0]["obligations"][0]["failures"][0];
    assert_eq!((&failure["path"], &failure["line"]), (&"M_SPEC.curry".into(), &4.into()));
    sandbox.write("M_SPEC.curry", sandbox.read("M_SPEC.curry").replace("r > n", "r == 2 * n"));
    assert_eq!(check(&sandbox, &["M_SPEC.curry"]).exits(0).verdicts(), ["post twice 2:1 proved"]);
}

#[test]
fn the_summary_says_whether_main_reaches_a_check() {
    let sandbox = Sandbox::new()
        .file("M.curry", format!("{DOWN}\nunused :: Int -> Int\nunused n = down n\n"));
    sandbox.run(&["build", "M"]).says("no check is reachable from `main`");
    sandbox.write("M.curry", DOWN.replace("down 3", "down (-3)"));
    sandbox
        .run(&["build", "M"])
        .says("a check of the precondition of `down` is reachable from `main`");
}

#[test]
fn a_module_may_hide_one_of_the_library_unless_the_library_needs_that() {
    let sandbox = Sandbox::new()
        .file("Data/Maybe.curry", format!("module Data.Maybe where\n{DOWN}"))
        .file("M.curry", format!("import Data.Maybe\n{USER}"));
    check(&sandbox, &["M"]).exits(0);
    let importer = |name: &&str| {
        let system = session().system();
        system
            .imports(name, &system.library.source(name).unwrap().unwrap())
            .contains(&"Data.Maybe".into())
    };
    let importer = Library::embedded_modules().find(importer).unwrap();
    sandbox.write("M.curry", format!("import Data.Maybe\nimport {importer}\n{USER}"));
    check(&sandbox, &["M"]).exits(2).says("the library's module `Data.Maybe`");

    // An earlier report on a module does not hide that another now stands in its way.
    sandbox.write("Alone.curry", format!("import {importer}\n"));
    check(&sandbox, &["Alone"]).exits(0);
    check(&sandbox, &["Alone", "Data.Maybe"]).exits(2).says("the library's module `Data.Maybe`");
}

#[test]
fn imports_that_cannot_work_are_errors_at_their_place() {
    let sandbox = Sandbox::new().file("A.curry", "import B\n").file("B.curry", "import A\n");
    check(&sandbox, &["A"]).exits(2).says("A imports B imports A").says("B.curry:1:8");
    sandbox.write("B.curry", "module Other where\n");
    check(&sandbox, &["A"]).exits(2).says("B.curry holds the module `Other`");
    sandbox.write("A.curry", "import Data.Lsit\n");
    check(&sandbox, &["A"]).exits(2).says("did you mean `Data.List`?");
    sandbox.write("Lit.curry", "");
    sandbox.write("A.curry", "import List\n");
    check(&sandbox, &["A"]).exits(2).says("did you mean `Data.List`?");
}
