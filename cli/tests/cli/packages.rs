//! `check` with no argument, in a Curry package.

use crate::support::{DOWN, Run, Sandbox};

fn manifest(name: &str, dependencies: &str, more: &str) -> String {
    format!(
        r#"{{"name": "{name}", "version": "1.0.0", "author": "A", "synopsis": "S",
  "dependencies": {{{dependencies}}}{more}}}"#
    )
}

/// It depends on `middle`, which depends on version 1 of `count-down`.
fn package() -> Sandbox {
    let dependencies = r#""base": ">= 3.0.0, < 4.0.0", "middle": "~> 1.0.0""#;
    Sandbox::new()
        .file("package.json", manifest("app", dependencies, r#", "sourceDirs": ["src", "more"]"#))
        .file("src/App.curry", "import Middle\nimport Extra\n\nuse :: Int\nuse = down extra\n")
        .file("more/Extra.curry", "extra :: Int\nextra = 1\n")
        .file("scratch/Unfinished.curry", "x = (")
        .file(
            ".cpm/packages/middle-1.0.2/package.json",
            manifest("middle", r#""count-down": "< 2.0.0""#, ""),
        )
        .file(
            ".cpm/packages/middle-1.0.2/src/Middle.curry",
            "module Middle (module Down) where\nimport Down\n",
        )
        .file(".cpm/packages/count-down-2.0.0/package.json", manifest("count-down", "", ""))
        .file(".cpm/packages/count-down-2.0.0/src/Down.curry", "")
        .file("../home/.cpm/packages/count-down-1.1.0/package.json", manifest("count-down", "", ""))
        .file("../home/.cpm/packages/count-down-1.1.0/src/Down.curry", DOWN)
}

#[test]
fn checks_the_source_folders_against_installed_dependencies() {
    let sandbox = package();
    let run = sandbox.run(&["check", "--format", "json"]).exits(0);
    assert_eq!(run.verdicts(), ["pre down in use 5:7 proved"]);
    assert_eq!(run.json()["modules"].as_array().unwrap().len(), 2);
    assert_eq!(sandbox.run(&["check", "App", "--format", "json"]).verdicts(), run.verdicts());

    let mut below = sandbox.command("curry-pact");
    Run::from(below.current_dir(sandbox.path("src")).arg("check").output().unwrap())
        .exits(0)
        .says("2 modules");
}

#[test]
fn a_dependency_that_is_not_installed_is_named() {
    let sandbox = package();
    std::fs::remove_dir_all(sandbox.path(".cpm/packages/middle-1.0.2")).unwrap();
    sandbox.run(&["check"]).exits(2).says("not installed: middle ~> 1.0.0").says("cypm install");
}

#[test]
fn a_missing_or_broken_manifest_is_named() {
    let sandbox = Sandbox::new().file("M.curry", DOWN);
    sandbox.run(&["check"]).exits(2).says("no package.json");
    sandbox.write("package.json", "{\n  \"name\": \"app\",\n  \"sourceDirs\": \"src\"\n}");
    sandbox.run(&["check"]).exits(2).says("package.json:3:1");
    sandbox.run(&["check", "M"]).exits(0);
}
