//! `currypp`, by itself and as the real front end calls it.

#![cfg(test)]

use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::OnceLock;
use std::{env, fs, thread};

use kics2_bridge::{Backend, Cache, Library, System, module_path};
use tempfile::TempDir;

const CURRYPP: &str = env!("CARGO_BIN_EXE_currypp");
const PRAGMA: &str = "{-# OPTIONS_FRONTEND -F --pgmF=currypp #-}\n";
const HALF: &str =
    "half'pre :: Int -> Bool\nhalf'pre n = even n\nhalf :: Int -> Int\nhalf n = n `div` 2\n";
const SIGN: &str = "sign :: Int -> Int\nsign 0 = 0\nsign'default _ = 1\n";
const QUOTATION: &str = "import Data.Format\nf'pre n = n > 0\nf n = ``format \"%d\",n''\n";

/// A folder to work in, with our `currypp` first on the `PATH`.
struct Desk(TempDir);

impl Desk {
    fn with(files: &[(&str, &str)]) -> Desk {
        let desk = Desk(TempDir::new().unwrap());
        for (name, text) in files {
            write(&desk.path(name), text);
            if text.starts_with("#!") {
                fs::set_permissions(desk.path(name), fs::Permissions::from_mode(0o755)).unwrap();
            }
        }
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, program: impl AsRef<Path>) -> Command {
        let ours = Path::new(CURRYPP).parent().unwrap().to_owned();
        let path = [ours, "/usr/bin".into(), "/bin".into()];
        let mut command = Command::new(program.as_ref());
        command.current_dir(&self.0).env("PATH", env::join_paths(path).unwrap());
        command.env("LC_ALL", "C.UTF-8").env_remove("CURRYPATH").env_remove("CURRY_PACT_CURRYPP");
        command
    }

    /// Runs `currypp` on `M.curry`, with `out.curry` for its output.
    fn currypp(&self, arguments: &[&str]) -> Run {
        Run::of(self.command(CURRYPP).args(["M.curry", "M.curry", "out.curry"]).args(arguments))
    }

    fn front_end(&self, arguments: &[&str]) -> Run {
        let (front_end, prelude) = toolchain();
        let flags = ["--flat", "--extended", "--no-warn", "-q", "-o", ".curry/test", "-i"];
        Run::of(self.command(front_end).args(flags).arg(prelude).args(arguments))
    }

    /// Copies the embedded library, but for the Prelude, to `lib`. Nothing of it is compiled.
    fn add_library(&self) {
        for module in Library::embedded_modules().filter(|module| *module != "Prelude") {
            let text = Library::Embedded.source(module).unwrap().unwrap();
            write(&self.path("lib").join(module_path(module, "curry")), &text);
        }
    }
}

#[derive(Debug)]
struct Run {
    code: Option<i32>,
    said: String,
}

impl Run {
    fn of(command: &mut Command) -> Run {
        let Output { status, stdout, stderr } = command.output().unwrap();
        Run {
            code: status.code(),
            said: String::from_utf8_lossy(&[stdout, stderr].concat()).into(),
        }
    }

    #[track_caller]
    fn ends(&self, code: i32, saying: &str) {
        assert!(
            self.code == Some(code) && self.said.contains(saying),
            "{:?}\n{}",
            self.code,
            self.said
        );
    }
}

fn write(path: &Path, text: &str) {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, text).unwrap();
}

/// The front end, and a folder with the Prelude compiled.
fn toolchain() -> &'static (PathBuf, PathBuf) {
    static TOOLCHAIN: OnceLock<(PathBuf, PathBuf)> = OnceLock::new();
    TOOLCHAIN.get_or_init(|| {
        let system = System::embedded(&Cache::of_user().unwrap(), &|_| ()).unwrap();
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("currypp-prelude");
        let text = Library::Embedded.source("Prelude").unwrap().unwrap();
        if fs::read_to_string(folder.join("Prelude.curry")).ok().as_deref() != Some(&text) {
            write(&folder.join("Prelude.curry"), &text);
        }
        let flags = ["--flat", "--no-warn", "-o", ".curry/test", "Prelude"];
        let mut compile = Command::new(&system.front_end);
        Run::of(compile.args(flags).current_dir(&folder).env("LC_ALL", "C.UTF-8")).ends(0, "");
        (system.front_end, folder)
    })
}

#[test]
fn the_front_end_compiles_the_checks_and_the_source_stays() {
    let text = format!("{PRAGMA}import Test.Contract\n{HALF}");
    let desk = Desk::with(&[("M.curry", &text)]);
    desk.front_end(&["M"]).ends(0, "Adding contract checking to: half\n");
    assert!(desk.read(".curry/test/M.fcy").contains("half'pact'body"));
    assert_eq!(desk.read("M.curry"), text);
}

#[test]
fn errors_of_the_front_end_keep_their_line() {
    let desk = Desk::with(&[("M.curry", &format!("{PRAGMA}{HALF}-- a comment\nbad = missing\n"))]);
    desk.front_end(&["M"]).ends(1, "M.curry:7:7");
}

#[test]
fn our_errors_stop_the_front_end() {
    let text = format!("{PRAGMA}{}", HALF.replace("half'pre", "hlaf'pre"));
    let desk = Desk::with(&[("M.curry", &text)]);
    desk.front_end(&["M"]).ends(1, "Preprocessor exited with exit code 1");
    assert!(!desk.path(".curry/test/M.fcy").exists());
    insta::assert_snapshot!(desk.currypp(&[]).said);
}

#[test]
fn an_added_import_is_compiled_also_for_two_runs_at_once() {
    let text = format!("{PRAGMA}{SIGN}");
    let desk = Desk::with(&[("A.curry", &text), ("B.curry", &text)]);
    desk.front_end(&["A"]).ends(1, "need set functions, and this system has none");
    desk.add_library();
    thread::scope(|scope| {
        for module in ["A", "B"] {
            let desk = &desk;
            scope.spawn(move || {
                desk.front_end(&["-ilib:lib", "-i", "lib", module])
                    .ends(0, "default rules to: sign")
            });
        }
    });
    assert!(desk.path("lib/.curry/test/Control/Search/SetFunctions.fcy").exists());
    assert!(desk.read(".curry/test/B.fcy").contains("Control.Search.SetFunctions"));
}

#[test]
fn hierarchical_modules_in_a_folder_with_spaces_see_their_imports_types() {
    let main = format!(
        "{PRAGMA}module Deep.M where\nimport Deep.Coins\ncount'pre :: Purse -> Bool\ncount'pre = not . null\n\
         count :: Purse -> Int\ncount = length\n"
    );
    let coins = "module Deep.Coins where\ndata Coin = Coin deriving Show\ntype Purse = [Coin]\n";
    let desk = Desk::with(&[("my code/Deep/M.curry", &main), ("my code/Deep/Coins.curry", coins)]);
    desk.add_library();
    desk.front_end(&["-D__PAKCS__=304", "-i", "my code:lib", "Deep.M"]).ends(0, "count");
    let flat = desk.read("my code/.curry/test/Deep/M.fcy");
    assert!(flat.contains("_inst#Prelude.Show#Deep.Coins.Coin"));
}

#[test]
fn an_added_constraint_is_passed_on_through_modules_without_contracts() {
    let same = format!("{PRAGMA}same'spec, same :: a -> a\nsame'spec = id\nsame x = x\n");
    let caller = format!("{PRAGMA}import Same\ntwice :: a -> a\ntwice = same . same\n");
    let main = format!("{PRAGMA}import Twice\noften :: a -> a\noften = twice . twice\n");
    let desk = Desk::with(&[("Same.curry", &same), ("Twice.curry", &caller), ("M.curry", &main)]);
    desk.front_end(&["M"]).ends(0, "added `Eq a` to the type of `often`");
}

#[test]
fn the_front_ends_symbols_select_the_branch() {
    let text = format!(
        "{PRAGMA}{{-# LANGUAGE CPP #-}}\nf :: Int -> Int\nf n = n\n#ifdef __KICS2__\nf'pre n = n > 0\n#endif\n"
    );
    let desk = Desk::with(&[("M.curry", &text)]);
    desk.front_end(&["-D__PAKCS__=304", "M"]).ends(0, "");
    assert!(!desk.read(".curry/test/M.fcy").contains("pact'"));
    desk.front_end(&["-f", "-D__KICS2__=300", "M"]).ends(0, "checking to: f");
    let flat = desk.read(".curry/test/M.fcy");
    assert!(
        flat.contains("f'pact'body") && !flat.contains("\"?\""),
        "KiCS2 gets no choice in a report"
    );
}

#[test]
fn a_module_with_nothing_to_do_keeps_its_bytes() {
    for text in ["f' x = 'a' -- ``sql\r\ng = (", "f'x = 1\r\n", ""] {
        let desk = Desk::with(&[("M.curry", text)]);
        assert_eq!(desk.currypp(&[]).said, "");
        assert_eq!(desk.read("out.curry"), text);
    }
}

#[test]
fn a_literate_module_with_nothing_to_do_keeps_its_prose() {
    let text = "Prose, with ``quotes''.\n\n> f = 1\n";
    let desk = Desk::with(&[("M.lcurry", text)]);
    Run::of(desk.command(CURRYPP).args(["M.lcurry", "M.lcurry", "out.lcurry"])).ends(0, "");
    assert_eq!(desk.read("out.lcurry"), text);
}

#[test]
fn targets_and_options() {
    let desk = Desk::with(&[("M.curry", &format!("{HALF}{SIGN}"))]);
    desk.currypp(&["defaultrules", "nodupscheme", "-o"]).ends(0, "sign");
    assert_eq!(desk.read("M.curry.CURRYPP"), desk.read("out.curry"));
    assert!(!desk.read("out.curry").contains("half'pact'body"));
    assert_eq!(desk.currypp(&["contracts", "-v0", "--model:x"]).said, "");
    assert!(!desk.read("out.curry").contains("sign'pact'rules"));
    desk.currypp(&["-v"]).ends(0, "M.curry:2: precondition of half\n");
    desk.currypp(&["-v4"]).ends(0, &desk.read("out.curry"));
}

#[test]
fn wrong_calls_fail() {
    let desk = Desk::with(&[("M.curry", HALF), ("Broken.curry", "f'pre n = (n >\nf n = n\n")]);
    let call = |arguments: &[&str]| Run::of(desk.command(CURRYPP).args(arguments));
    for help in ["-h", "-?", "--help"] {
        call(&[help]).ends(0, "Usage: currypp ORIGINAL INPUT OUTPUT");
    }
    desk.currypp(&["-h"]).ends(1, "Usage:");
    desk.currypp(&["contract"]).ends(1, "unknown argument `contract`");
    call(&["M.curry"]).ends(1, "three files are needed");
    call(&["M.curry", "Gone.curry", "out.curry"]).ends(1, "cannot read Gone.curry");
    call(&["M.curry", "M.curry", "no/out.curry"]).ends(1, "cannot write no/out.curry");
    call(&["M.curry", "M.curry", "./M.curry"]).ends(1, "would overwrite the source");
    call(&["Broken.curry", "Broken.curry", "out.curry"]).ends(1, "Broken.curry:2:1");
    assert_eq!(desk.read("M.curry"), HALF);
}

#[test]
fn integrated_code_is_translated_and_the_lines_stay() {
    let text = format!(
        "{PRAGMA}import RegExp\nisName :: String -> Bool\nisName = match ``regex\n  ab|c''\nbad = missing\n"
    );
    let desk = Desk::with(&[("M.curry", &text)]);
    desk.add_library();
    let run = desk.front_end(&["-i", "lib", "M"]);
    run.ends(1, "only the atom just before it\n --> M.curry:5:5");
    run.ends(1, "M.curry:6:7");
}

#[test]
fn sql_needs_a_model_above_the_source_or_in_an_argument() {
    let model =
        r#"PInfo "" "Zoo" [] [("pondKey",False)] [("pond",("Pond",["Key"]))] [("pondKey","Pond")]"#;
    let desk = Desk::with(&[("src/M.curry", "f = ``sql* Delete From Pond;''\n"), ("named", model)]);
    let currypp = |arguments: &[&str]| {
        let files = ["src/M.curry", "src/M.curry", "out.curry"];
        Run::of(desk.command(CURRYPP).args(files).args(arguments))
    };
    currypp(&[]).ends(1, "no file *_SQLCode.info is in this folder or above\n --> src/M.curry:1:5");
    currypp(&["--model:named"]).ends(0, "");
    assert!(desk.read("out.curry").contains("deleteEntries pond_CDBI_Description Nothing"));

    write(&desk.path("Zoo_SQLCode.info"), &model.replace("False", "No"));
    currypp(&[]).ends(1, "Zoo_SQLCode.info:1:31: expected `True` or `False`");
    write(&desk.path("Zoo_SQLCode.info"), &model.replace("Pond", "Lake").replace("pond", "lake"));
    currypp(&[]).ends(1, "the model has no table `Pond`\n --> src/M.curry:1:24");
}

#[test]
fn integrated_code_goes_to_the_currypp_that_the_user_names() {
    let original = "#!/bin/sh\necho \"$@\" > arguments\nsed 's/``.*/show n/' \"$2\" > \"$3\"\n";
    let ours = format!("#!/bin/sh\nexec '{CURRYPP}' \"$@\"\n");
    let desk = Desk::with(&[
        ("M.curry", QUOTATION),
        ("original", original),
        ("idle", "#!/bin/sh\n"),
        ("ours", &ours),
    ]);
    let with = |name: &str| {
        let mut command = desk.command(CURRYPP);
        command.args(["M.curry", "M.curry", "out.curry", "-t", "--model:db"]);
        Run::of(command.env("CURRY_PACT_CURRYPP", desk.path(name)))
    };
    with("idle").ends(1, "wrote nothing");
    with("original").ends(0, "checking to: f");
    assert_eq!(desk.read("arguments"), "M.curry M.curry out.curry foreigncode --model:db\n");
    assert!(desk.read("out.curry").contains("f'pact'body n = show n\n"));
    with("ours").ends(0, "checking to: f");
    assert!(desk.read("out.curry").contains("Data.Format.showInt"));
}

#[test]
fn it_does_not_load_the_solver() {
    let libraries = Run::of(Command::new("ldd").arg(CURRYPP));
    libraries.ends(0, "libc.so");
    assert!(!libraries.said.contains("z3"), "{}", libraries.said);
}

#[test]
fn an_installed_system_reports_a_violation_with_its_arguments() {
    let cache = Cache::of_user().unwrap();
    let Some(launcher) =
        System::installed(Backend::Pakcs, &cache).unwrap().and_then(|it| it.launcher)
    else {
        return eprintln!("skipped: no PAKCS is installed");
    };
    let desk = Desk::with(&[("M.curry", &format!("{PRAGMA}{HALF}"))]);
    let commands = ["--nocypm", "--noreadline", "-q", ":load", "M", ":eval", "half 3", ":quit"];
    let said = Run::of(desk.command(launcher).env("HOME", desk.0.path()).args(commands)).said;
    let report = "\nPrecondition of 'half' (module M, line 4) violated for:\n3\nExecution aborted";
    assert!(said.contains(report), "{said}");
}
