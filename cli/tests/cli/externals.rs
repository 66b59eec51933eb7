//! The externals of the everyday packages. `tests/externals` declares them as the packages do.

use std::fs;

use crate::support::{Sandbox, files_below, repository};

fn sandbox() -> Sandbox {
    let root = repository().join("cli/tests/externals");
    files_below(&root).iter().fold(Sandbox::new(), |sandbox, path| {
        sandbox.file(path.strip_prefix(&root).unwrap(), fs::read(path).unwrap())
    })
}

#[test]
fn files_clocks_globals_and_processes() {
    let goal = "files >> times >> (globals >>= print) >> (getArgs >>= print) >> processes";
    let run = sandbox().run(&["run", "Everyday", "--eval", goal, "--", "-v", "two words"]);
    let expected = r#"[".","..","b"]
[False,True,False,False]
4
True
"d/"
b
[False,False,True]
i/o error: b:
CalendarTime 2000 2 29 0 0 0 0
CalendarTime 2024 3 2 0 0 0 0
(CalendarTime 2000 7 1 2 0 0 7200,CTime 962409600)
True
[2,1,0]
["-v","two words"]
it says hello
3
False
0
["SHOUT","done\n"]
again
False
"#;
    assert_eq!(run.exits(0).stdout, expected);
}

#[test]
fn an_exit_status_is_the_programs_own_error() {
    let goal = "putStr \"so far\" >> prim_exitWith 1 >> return ()";
    let run = sandbox().run(&["run", "Everyday", "--eval", goal]);
    assert_eq!(run.exits(4).says("exited with status 1").stdout, "so far");
}

#[test]
fn a_check_has_no_effect_and_needs_no_external() {
    let sandbox = sandbox();
    let before = sandbox.files();
    sandbox.run(&["check", "Effects"]).exits(0).says("0 of 5 obligations proved");
    assert_eq!(sandbox.files(), before);
    assert!(!sandbox.path("made").exists());
    sandbox.run(&["run", "Effects", "--eval", "unheardOf 1"]).exits(4).says("`Effects.nobodyHas`");
}
