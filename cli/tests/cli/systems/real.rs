//! On the PAKCS and the KiCS2 that `curry-pact` would find.

use std::io::Write;
use std::path::{Path, PathBuf};

use driver::{Backend, Session};
use flatcurry_parse::Visibility;
use kics2_bridge::{Compiler, Library, System};

use super::with_program;
use crate::support::{Run, Sandbox, files_below, session, settings};

const VIOLATION: &str = "Precondition of 'down' (module Lib.Down";

const BOTH: &[Backend] = &[Backend::Pakcs, Backend::Kics2];

fn systems(test: &str, backends: &[Backend]) -> Vec<System> {
    let find = |&backend: &Backend| {
        let system = System::installed(backend, session().compiler().cache()).unwrap();
        if system.is_none() {
            let (name, setting) = (backend.title(), backend.setting());
            let note = format!("skipped {test} on {name}: none on the PATH or in {setting}\n");
            // Not `eprintln!`, which the test harness would swallow.
            std::io::stderr().write_all(note.as_bytes()).unwrap();
        }
        system
    };
    backends.iter().filter_map(find).collect()
}

/// A sandbox with a program, and the launcher, for each of `backends` that is installed.
fn installed(test: &str, backends: &[Backend]) -> Vec<(Sandbox, PathBuf)> {
    let prepare = |System { backend, launcher, .. }| {
        let launcher = launcher.unwrap();
        let sandbox = Sandbox::new().env("CURRY_PACT_BACKEND", backend.to_string());
        let home = sandbox.path("");
        (with_program(sandbox.env(&backend.setting(), &launcher).env("HOME", home)), launcher)
    };
    systems(test, backends).into_iter().map(prepare).collect()
}

/// Loads `Main` in the system itself, as its users do.
fn evaluate(sandbox: &Sandbox, launcher: &Path, expression: &str) -> Run {
    let commands =
        [":set", "v0", ":load", "Main", ":add", "Lib.Down", ":eval", expression, ":quit"];
    let options = ["-Dbindingoptimization=no", "--nocypm", "--noreadline"];
    sandbox.command(launcher).args(options).args(commands).output().unwrap().into()
}

/// The verdicts, and the runs of the system's own Prelude on the embedded evaluator.
#[test]
fn the_cases_hold_with_the_systems_library() {
    for system in systems("the cases", BOTH) {
        let mut settings = settings();
        settings.backend = Some(system.backend);
        let session = Session::new(settings).unwrap();
        crate::cases::hold(&session, &["paper", "sound", "reach", "refute"]);
    }
}

/// Of an installed system that has the version of `base` which the embedded library stands in for.
#[test]
fn the_embedded_library_exports_all_of_base() {
    let exports = |compiler: &Compiler, module: &str| -> Vec<String> {
        let compiled = compiler.library(module).unwrap();
        let flat = compiled.unwrap_or_else(|| panic!("there is no {module}")).parse().unwrap();
        let functions = flat.functions.iter().map(|it| (it.name, it.visibility));
        let constructors = flat.types.iter().flat_map(|it| it.constructors());
        let all = functions.chain(constructors.map(|it| (it.name, it.visibility)));
        let public = all.filter(|(name, it)| *it == Visibility::Public && !name.name.contains('#'));
        public.map(|(name, _)| name.name.to_string()).collect()
    };
    for system in systems("the exports of base", BOTH) {
        let Library::Folders(folders) = system.library.clone() else { continue };
        if std::fs::read_to_string(folders[0].join("VERSION")).unwrap().trim() != "3.4.0" {
            continue;
        }
        let compiler = Compiler::new(system, session().compiler().cache().clone()).unwrap();
        let mut missing = Vec::new();
        for file in files_below(&folders[0]) {
            let path = file.strip_prefix(&folders[0]).unwrap().to_str().unwrap();
            if let Some(module) = path.strip_suffix(".curry").map(|it| it.replace('/', ".")) {
                // FlatCurry does not show what a module re-exports of the Prelude.
                let own = [&module, "Prelude"].map(|it| exports(session().compiler(), it)).concat();
                missing
                    .extend(exports(&compiler, &module).into_iter().filter(|it| !own.contains(it)));
            }
        }
        // Only KiCS2 has these.
        missing.retain(|it| !(0..8).any(|arity| *it == format!("set{arity}With")));
        assert_eq!(missing, [""; 0]);
    }
}

#[test]
fn with_front_end_3_a_contract_may_need_a_class_with_several_parameters() {
    let source = "\
{-# LANGUAGE FunctionalDependencies, FlexibleInstances #-}
class Constant a | -> a where constant :: a
class Holds c e | c -> e where contents :: c -> [e]
instance Holds [e] e where contents = id
first'pre c e = length (e : contents c) > 1
first :: c -> e -> c
first c _ = c
good, bad :: [Bool]
good = first [True] True
bad = first [] True
";
    for (sandbox, _) in installed("several parameters", BOTH) {
        let run = sandbox.file("M.curry", source).run(&["check", "M"]);
        if !run.stderr.contains("version 2 is in use") {
            run.exits(1).says("added `Holds c").says("1 of 2 obligations proved, 1 false");
        }
    }
}

#[test]
fn run_gives_what_the_embedded_system_gives() {
    for (sandbox, _) in installed("run", BOTH) {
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

#[test]
fn kics2_prints_functions_and_says_why_an_action_failed() {
    for (sandbox, _) in installed("functions", &[Backend::Kics2]) {
        sandbox.write("F.curry", "newtype F = F (Int -> Int)\ndata G = G (Int -> Int) Int\n");
        let run = |expression| sandbox.run(&["run", "F", "--eval", expression]);
        assert_eq!(run("(F id, G (+ 1) 2)").exits(0).stdout, "(F <function>,G <function> 2)\n");
        run("putStrLn (\"a\" ? \"b\")").exits(4).says("Non-determinism");
    }
}

/// With PAKCS's default settings, under which it would unify `Null` with `Null`.
#[test]
fn the_binding_optimiser_leaves_a_users_equality_alone() {
    let source = "\
data Value = Null | Number
instance Eq Value where
  a == b = a === Number && b === Number
get'pre :: Value -> Bool
get'pre v = v === Number
get :: Value -> Value
get v = v
joined :: Value -> Value
joined a | a == a = get a
";
    for (sandbox, launcher) in installed("the binding optimiser", &[Backend::Pakcs]) {
        sandbox.write("Join.curry", source);
        sandbox.run(&["build", "Join"]).exits(0);
        let commands = [":set", "v0", ":load", "Join", ":eval", "joined (Null ? Number)", ":quit"];
        let run =
            sandbox.command(launcher).args(["--nocypm", "--noreadline"]).args(commands).output();
        assert_eq!(Run::from(run.unwrap()).exits(0).stdout, "Number\n");
    }
}

/// The source has no pragma, so a check can only come from what was built.
#[test]
fn the_system_runs_what_was_built_last() {
    for (sandbox, launcher) in installed("build", BOTH) {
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
