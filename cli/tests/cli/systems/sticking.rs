//! What `build` and the hook write stays while it is right, and no longer. The judge is the real
//! front end, called as each system calls it.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, SystemTime};

use super::mock::{KICS2, Mock, PAKCS};
use super::{LIBRARY, MAIN, with_program};
use crate::support::{DOWN, Run, Sandbox, files_below, session};

const UNCHECKED_ENTRY: &str = "down'pact'body";

/// A file is the same if it has not been written again.
fn times(folder: &Path) -> Vec<(PathBuf, SystemTime)> {
    let time = |path: PathBuf| (path.clone(), fs::metadata(path).unwrap().modified().unwrap());
    files_below(folder).into_iter().map(time).collect()
}

fn built(mock: Mock) -> Sandbox {
    let sandbox = with_program(mock.sandbox());
    sandbox.run(&["build", "Main"]).exits(0);
    sandbox
}

fn flatcurry(sandbox: &Sandbox, mock: Mock, module: &str) -> String {
    sandbox.read(format!("{}/{module}.fcy", mock.output))
}

#[test]
fn the_system_loads_what_was_built_and_its_library_is_only_read() {
    for mock in [PAKCS, KICS2] {
        let library = times(&mock.root());
        let sandbox = built(mock);
        let before = times(&sandbox.path(""));
        mock.load(&sandbox, "Main");
        assert_eq!(times(&sandbox.path("")), before);
        assert!(flatcurry(&sandbox, mock, "Main").contains(UNCHECKED_ENTRY));
        assert_eq!(times(&mock.root()), library);
    }
}

#[test]
fn a_library_module_that_the_system_has_yet_to_compile_does_not_cost_the_checks() {
    let (sandbox, installed) = (Sandbox::new(), Sandbox::new());
    let root = installed.path("pakcs");
    let copy = Command::new("cp").arg("-a").arg(PAKCS.root()).arg(&root).output();
    Run::from(copy.unwrap()).exits(0);
    installed.write("pakcs/lib/Fresh.curry", "module Fresh where\nimport Deeper\n");
    installed.write("pakcs/lib/Deeper.curry", "module Deeper where\n");
    let launcher = root.join("bin/pakcs");
    let sandbox = sandbox
        .env("CURRY_PACT_BACKEND", "pakcs")
        .env("CURRY_PACT_PAKCS", &launcher)
        .file("M.curry", format!("import Fresh ()\n{DOWN}"));
    sandbox.run(&["build", "M"]).exits(0);
    Run::from(sandbox.command(&launcher).args([":load", "M"]).output().unwrap()).exits(0);
    assert!(flatcurry(&sandbox, PAKCS, "M").contains(UNCHECKED_ENTRY));
}

#[test]
fn build_counts_each_file_that_it_writes() {
    let sandbox = with_program(KICS2.sandbox());
    let run = sandbox.run(&["build", "Main"]).exits(0);
    let written = files_below(&sandbox.path(KICS2.output)).len();
    run.says(&format!("wrote {written} files"));
}

#[test]
fn what_kics2_loads_is_well_typed() {
    let sandbox = built(KICS2);
    let read = |module| {
        let text = sandbox.read(format!("{}/{module}.afcy", KICS2.output));
        flatcurry_parse::read(text.as_bytes()).unwrap().0
    };
    let prelude = session().compiler().library("Prelude").unwrap().unwrap().parse().unwrap();
    let (library, main) = (read("Lib/Down"), read("Main"));
    for module in [&library, &main] {
        flatcurry_parse::typecheck(module, &[&prelude, &library, &main]).unwrap();
    }
}

#[test]
fn a_translation_goes_when_the_code_changes_and_only_then() {
    for mock in [PAKCS, KICS2] {
        let sandbox = built(mock);
        let translation = Path::new(mock.output).join(mock.translation);
        sandbox.write(&translation, "");
        let before = times(&sandbox.path(""));
        sandbox.run(&["build", "Main"]).exits(0);
        assert_eq!(times(&sandbox.path("")), before);
        sandbox.run(&["build", "Main", "--checks", "all"]).exits(0);
        assert!(!sandbox.path(&translation).exists());
        assert!(!flatcurry(&sandbox, mock, "Main").contains(UNCHECKED_ENTRY));
    }
}

#[test]
fn an_edit_ends_the_proofs_that_rest_on_it() {
    let sandbox = built(PAKCS);
    sandbox.write("Lib/Down.curry", LIBRARY.replace("n >= 0", "n >= 9"));
    PAKCS.load(&sandbox, "Main");
    assert!(!flatcurry(&sandbox, PAKCS, "Main").contains(UNCHECKED_ENTRY));
}

#[test]
fn building_an_import_anew_ends_the_code_of_its_importers() {
    let sandbox = built(PAKCS);
    sandbox.run(&["build", "Lib.Down", "--checks", "all"]).exits(0);
    PAKCS.load(&sandbox, "Main");
    assert!(!flatcurry(&sandbox, PAKCS, "Main").contains(UNCHECKED_ENTRY));
    assert!(flatcurry(&sandbox, PAKCS, "Lib/Down").contains(UNCHECKED_ENTRY));
}

#[test]
fn a_source_that_is_saved_unchanged_is_built_again() {
    let sandbox = built(PAKCS);
    sandbox.write("Main.curry", MAIN);
    sandbox.run(&["build", "Main"]).exits(0);
    PAKCS.load(&sandbox, "Main");
    assert!(flatcurry(&sandbox, PAKCS, "Main").contains(UNCHECKED_ENTRY));
}

#[test]
fn after_an_edit_of_only_a_spec_module_check_warns_and_build_or_the_hook_mends() {
    const WARNING: &str = "M_SPEC.curry is newer than .curry/pakcs-3.4.1/M.fcy";
    let spec = |bound| format!("import M\nf'pre :: Int -> Bool\nf'pre n = n > {bound}\n");
    let sandbox = PAKCS.sandbox().file("M.curry", "f :: Int -> Int\nf n = n\n");
    let is_quiet = |sandbox: &Sandbox| sandbox.run(&["check", "M"]).exits(0).stderr.is_empty();
    for bound in [1234, 1234, 2345] {
        sandbox.write("M_SPEC.curry", spec(bound));
        if sandbox.path(".curry").exists() {
            sandbox.run(&["check", "M"]).exits(0).says(WARNING);
        }
        sandbox.run(&["build", "M"]).exits(0);
        assert!(is_quiet(&sandbox));
        PAKCS.load(&sandbox, "M");
        assert!(flatcurry(&sandbox, PAKCS, "M").contains(&bound.to_string()));
    }
    let sandbox = sandbox.file("M_SPEC.curry", spec(3456)).env("FCYPP", "curry-pact-fcypp");
    PAKCS.load(&sandbox, "M");
    assert!(flatcurry(&sandbox, PAKCS, "M").contains("3456") && is_quiet(&sandbox));
}

#[test]
fn a_source_from_the_future_is_refused() {
    let sandbox = with_program(PAKCS.sandbox());
    let source = File::options().write(true).open(sandbox.path("Main.curry")).unwrap();
    source.set_modified(SystemTime::now() + Duration::from_secs(3600)).unwrap();
    sandbox
        .run(&["build", "Main"])
        .exits(2)
        .says("Main.curry changed during the build or is dated");
}

#[test]
fn the_hook_builds_for_the_pakcs_that_calls_it_and_is_idempotent() {
    // No setting names the mock, and it is not on the PATH.
    let sandbox = with_program(Sandbox::new()).env("FCYPP", "curry-pact-fcypp");
    let load = PAKCS.load(&sandbox, "Main");
    assert_eq!((&*load.stdout, &*load.stderr), ("", ""));
    assert!(flatcurry(&sandbox, PAKCS, "Main").contains(UNCHECKED_ENTRY));
    let before = times(&sandbox.path(""));
    PAKCS.load(&sandbox, "Main");
    assert_eq!(times(&sandbox.path("")), before);
}

#[test]
fn the_hook_leaves_pakcss_own_modules_alone_and_fails_on_a_bad_contract() {
    let sandbox = PAKCS.sandbox().file("M.curry", "f'pre :: Int -> Bool\nf'pre n = n > 0\n");
    let hook = |module: &Path| {
        Run::from(sandbox.command("curry-pact-fcypp").arg(module).output().unwrap())
    };
    let library = times(&PAKCS.root());
    hook(&PAKCS.root().join("lib/Prelude")).exits(0);
    hook("PAKCS_Main_Exp".as_ref()).exits(0);
    assert_eq!(times(&PAKCS.root()), library);
    hook("./M".as_ref()).exits(2).says("f'pre");
}
