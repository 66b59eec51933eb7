//! Curry packages: their manifests, and which version of a dependency is read.

use std::fs::{self, File};
use std::os::unix::fs::symlink;
use std::time::SystemTime;

use crate::support::{DOWN, Run, Sandbox};
use crate::systems::mock::PAKCS;

const GLOBAL: &str = "../home/.cpm/packages";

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
    fs::remove_dir_all(sandbox.path(".cpm/packages/middle-1.0.2")).unwrap();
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

#[test]
fn a_string_of_a_manifest_may_hold_raw_line_ends_and_tabs() {
    let description = ", \"description\": \"One line\r\n\tand another.\"";
    let sandbox = package().file(
        ".cpm/packages/middle-1.0.2/package.json",
        manifest("middle", r#""count-down": "< 2.0.0""#, description),
    );
    sandbox.run(&["check"]).exits(0).says("1 of 1 obligation proved");
}

#[test]
fn an_unreadable_manifest_is_the_cause_of_a_missing_module() {
    let sandbox = package().file(".cpm/packages/middle-1.0.2/package.json", "{\n\"name\": }");
    for target in [".", "App", "src/App.curry"] {
        let run = sandbox.run(&["check", target]).exits(2).says("middle-1.0.2/package.json:2:1");
        assert!(run.stderr.starts_with("error: .cpm/packages/middle-1.0.2/package.json"), "{run}");
    }
    sandbox.write("package.json", manifest("app", r#""middle": "1.*""#, ""));
    for target in [".", "App", "src/App.curry"] {
        let run = sandbox.run(&["check", target]).exits(2).says("`1.*` is not a constraint");
        assert!(run.stderr.starts_with("error: package.json does not describe"), "{run}");
    }
}

/// Puts a version of the package `lib` into `store`. Its module `Lib` does not parse, so that the
/// error tells which version was read.
fn install(sandbox: &Sandbox, store: &str, version: &str, dependencies: &str, more: &str) {
    let folder = format!("{store}/lib-{version}");
    sandbox.write(format!("{folder}/package.json"), manifest("lib", dependencies, more));
    sandbox.write(format!("{folder}/src/Lib.curry"), "module Other where\n");
}

/// A package whose module `App` imports `Lib`, with two versions of that in the global store.
fn client(sandbox: Sandbox, constraint: &str) -> Sandbox {
    install(&sandbox, GLOBAL, "1.0.0", "", "");
    install(&sandbox, GLOBAL, "1.1.0", "", "");
    sandbox
        .file("package.json", manifest("app", &format!(r#""lib": "{constraint}""#), ""))
        .file("src/App.curry", "import Lib\n")
}

#[track_caller]
fn assert_reads(sandbox: &Sandbox, command: &str, folder: &str) {
    let run = sandbox.run(&[command, "src/App.curry"]).exits(2);
    run.says(&format!("{folder}/src/Lib.curry holds the module `Other`"));
}

#[test]
fn the_newest_version_that_all_dependents_allow_is_read() {
    let sandbox = client(Sandbox::new(), "^1.0.0");
    install(&sandbox, GLOBAL, "1.2.0-b1", "", "");
    assert_reads(&sandbox, "check", "lib-1.1.0");

    sandbox.write(
        format!("{GLOBAL}/old-1.0.0/package.json"),
        manifest("old", r#""lib": "1.0.0""#, ""),
    );
    sandbox.write("package.json", manifest("app", r#""lib": "^1.0.0", "old": "1.0.0""#, ""));
    assert_reads(&sandbox, "check", "lib-1.0.0");

    sandbox.write("package.json", manifest("app", r#""lib": "1.1.0", "old": "1.0.0""#, ""));
    sandbox.run(&["check"]).exits(2).says("both `1.1.0` and `1.0.0` (for `old`)");
}

#[test]
fn a_version_that_is_linked_into_the_package_comes_before_a_newer_one() {
    let sandbox = client(Sandbox::new(), "^1.0.0");
    let link = sandbox.path(".cpm/package_cache/lib-1.0.0");
    fs::create_dir_all(link.parent().unwrap()).unwrap();
    symlink(sandbox.path(format!("{GLOBAL}/lib-1.0.0")), &link).unwrap();
    install(&sandbox, ".cpm/packages", "1.0.0", "", "");
    assert_reads(&sandbox, "check", "error: .cpm/packages/lib-1.0.0");

    // As `cypm link` does.
    install(&sandbox, "../checkouts", "1.0.0", "", "");
    fs::remove_file(&link).unwrap();
    symlink(sandbox.path("../checkouts/lib-1.0.0"), &link).unwrap();
    assert_reads(&sandbox, "check", ".cpm/package_cache/lib-1.0.0");
}

#[test]
fn a_version_that_the_installed_system_cannot_use_is_passed_over() {
    let (embedded, pakcs) = (client(Sandbox::new(), "^1.0.0"), client(PAKCS.sandbox(), "^1.0.0"));
    let only_on = |compilers| format!(r#", "compilerCompatibility": {{{compilers}}}"#);
    for sandbox in [&embedded, &pakcs] {
        install(sandbox, GLOBAL, "1.2.0", "", &only_on(r#""pakcs": ">= 3.4.1""#));
        install(sandbox, GLOBAL, "1.3.0", "", &only_on(r#""pakcs": ">= 3.5.0""#));
        install(sandbox, GLOBAL, "1.4.0", "", &only_on(r#""kics2": ">= 3.0.0""#));
        install(sandbox, GLOBAL, "1.5.0", r#""base": ">= 3.2.0""#, "");
    }
    assert_reads(&embedded, "check", "lib-1.5.0");
    assert_reads(&pakcs, "check", "lib-1.2.0");
    pakcs.write("package.json", manifest("app", r#""lib": "1.3.0""#, ""));
    pakcs.run(&["check"]).exits(2).says("lib 1.3.0 needs pakcs >= 3.5.0, and this is 3.4.1");
}

#[test]
fn the_settings_of_the_package_manager_name_its_store() {
    let settings = "# PACKAGE_INSTALL_PATH = /nowhere\npackage_install_path = $HOME/store \r\n";
    let sandbox = client(Sandbox::new(), "^1.0.0").file("../home/.cpmrc", settings);
    install(&sandbox, "../home/store", "1.0.5", "", "");
    assert_reads(&sandbox, "check", "store/lib-1.0.5");
}

#[test]
fn a_module_in_no_package_has_the_dependencies_of_the_home_package() {
    let needing = |version: &str| manifest("home", &format!(r#""lib": "{version}""#), "");
    let (embedded, pakcs) = (client(Sandbox::new(), "1.0.0"), client(PAKCS.sandbox(), "1.0.0"));
    for sandbox in [&embedded, &pakcs] {
        fs::remove_file(sandbox.path("package.json")).unwrap();
        sandbox.write("../home/.cpm/kics2-3_0_0-homepackage/package.json", needing("1.1.0"));
    }
    assert_reads(&embedded, "check", "lib-1.1.0");
    pakcs.run(&["check", "src"]).exits(2).says("cannot find the module `Lib`");
    pakcs.write("../home/.cpm/pakcs-3_4_1-homepackage/package.json", needing("1.0.0"));
    assert_reads(&pakcs, "check", "lib-1.0.0");

    pakcs.write("../home/mine/package.json", needing("1.1.0"));
    pakcs.write("../home/.cpmrc", "HOME_PACKAGE_PATH=$HOME/mine");
    assert_reads(&pakcs, "check", "lib-1.1.0");
}

/// What `cypm deps -p` prints, if it has copied version 1.0.0 of `lib` into the package.
fn load_path(sandbox: &Sandbox) -> String {
    install(sandbox, ".cpm/packages", "1.0.0", "", "");
    let root = fs::canonicalize(sandbox.path("")).unwrap();
    format!("{0}/src:{0}/.cpm/packages/lib-1.0.0/src", root.display())
}

#[test]
fn the_stored_answer_of_the_package_manager_counts_while_it_would_use_it() {
    let sandbox = client(PAKCS.sandbox(), "^1.0.0");
    let date = |file, time| {
        File::options().write(true).open(sandbox.path(file)).unwrap().set_modified(time).unwrap();
    };
    date("package.json", SystemTime::UNIX_EPOCH);
    let (answer, path) = (".cpm/CURRYPATH_CACHE", load_path(&sandbox));

    sandbox.write(answer, format!("{path}\npakcs 3.4.1\n3.1.0\n"));
    assert_reads(&sandbox, "check", ".cpm/packages/lib-1.0.0");
    date(answer, SystemTime::UNIX_EPOCH);
    assert_reads(&sandbox, "check", "lib-1.1.0");
    sandbox.write(answer, format!("{path}\nkics2 3.0.0\n3.1.0\n"));
    assert_reads(&sandbox, "check", "lib-1.1.0");
    sandbox.write(answer, format!("/elsewhere{path}\npakcs 3.4.1\n3.1.0\n"));
    assert_reads(&sandbox, "check", "lib-1.1.0");
}

#[test]
fn build_asks_the_package_manager_and_check_does_not() {
    let sandbox = client(PAKCS.sandbox(), "^1.0.0").file("../home/.cpm/index/base/3.1.0/x", "");
    let script = format!("echo \"$*\" >asked; echo '{}'", load_path(&sandbox));
    sandbox.script("../home/.cpm/bin/cypm", &script);
    assert_reads(&sandbox, "check", "lib-1.1.0");
    assert!(!sandbox.path("asked").exists());
    assert_reads(&sandbox, "build", "lib-1.0.0");
    assert!(sandbox.read("asked").ends_with("bin/pakcs deps -p\n"));
}

#[test]
fn a_config_module_that_was_not_generated_yet_is_made_up() {
    let config = |module: &str| {
        format!(r#", "configModule": "{module}", "executable": {{"name": "tool", "main": "App"}}"#)
    };
    let main = "import App.Config\nimport qualified LibConfig\n\
                main = (packageVersion, packageExecutable, LibConfig.packagePath)\n";
    let sandbox = Sandbox::new()
        .file("package.json", manifest("app", r#""lib": "1.0.0""#, &config("App.Config")))
        .file("src/App.curry", main);
    install(&sandbox, GLOBAL, "1.0.0", "", &config("LibConfig"));
    let before = sandbox.files();
    let run = sandbox.run(&["run", "App"]).exits(0).says("(\"1.0.0\",");
    run.says("/.cpm/bin/tool\",").says("/.cpm/packages/lib-1.0.0\")");
    assert_eq!(sandbox.files(), before);
}
