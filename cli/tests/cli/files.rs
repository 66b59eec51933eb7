//! Files as people save them give the result of a clean file, or a message that names the cause.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::symlink;
use std::os::unix::process::CommandExt;

use crate::support::{CURRY_PACT, DOWN, Run, Sandbox};

const CLEAN: [&str; 2] = ["pre down in down 5:32 proved", "pre down in main 8:8 proved"];

fn check(sandbox: &Sandbox, target: &str) -> Run {
    sandbox.run(&["check", "--format", "json", "--", target])
}

#[test]
fn encodings_and_line_ends_make_no_difference() {
    let text = format!("{DOWN}\ngröße :: String\ngröße = \"Müller\" -- café\n");
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
    };
    let variants: [(&str, Vec<u8>); 7] = [
        ("UTF-8", text.clone().into()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("byte-order mark", format!("\u{feff}{text}").into()),
        ("UTF-16 LE", utf16(u16::to_le_bytes)),
        ("UTF-16 BE", utf16(u16::to_be_bytes)),
        ("Latin-1", text.chars().map(|c| u8::try_from(c).unwrap()).collect()),
        ("no final newline", text.trim_end().into()),
    ];
    let sandbox = Sandbox::new().env("LC_ALL", "C");
    let mut emitted = Vec::new();
    for (variant, bytes) in variants {
        sandbox.write("M.curry", bytes);
        assert_eq!(
            sandbox.run(&["build", "M", "--format", "json"]).exits(0).verdicts(),
            CLEAN,
            "{variant}"
        );
        emitted.push(sandbox.read(".curry/M.fcy"));
        assert_eq!(emitted.last(), emitted.first(), "{variant}");
    }
}

#[test]
fn a_tab_is_one_column_in_reports_and_in_errors() {
    let sandbox = Sandbox::new().file("M.curry", DOWN.replace("main = down", "main =\n\tdown"));
    assert_eq!(check(&sandbox, "M").verdicts()[1], "pre down in main 9:2 proved");
    sandbox.write("M.curry", DOWN.replace("main = down 3", "main =\n\tdown\tthree"));
    check(&sandbox, "M").exits(2).says("M.curry:9:7");
}

#[test]
fn names_and_text_stay_text_in_the_c_locale() {
    let source = "module Größe where
data Maß = Ä Int | Ö

wähle'pre :: String -> Maß -> Bool
wähle'pre _ (Ä n) = n > 0
wähle'pre s Ö = s == \"|) (assert false) \\\"λ\\\\\"

wähle :: String -> Maß -> Int
wähle _ _ = 1

(<|>\\) :: Int -> Int -> Int
a <|>\\ b = wähle \"\" (Ä (abs a + 1)) + wähle \"\" (Ä b)
";
    let sandbox = Sandbox::new().env("LC_ALL", "C").file("Größe.curry", source);
    let run = sandbox.run(&["check", "Größe", "--format", "json", "--emit-smt", "smt"]);
    let verdicts = run.verdicts();
    assert_eq!(verdicts[0], "pre wähle in <|>\\ 12:12 proved");
    assert!(verdicts[1].contains("12:39") && !verdicts[1].ends_with("proved"), "{run}");
    assert!(
        sandbox.files().iter().all(|file| file == "Größe.curry" || file.matches('/').count() == 1)
    );
    sandbox.write("Größe.curry", source.replace("= 1", "= öl"));
    check(&sandbox, "Größe").exits(2).says("öl");
}

#[test]
fn any_path_will_do() {
    let sandbox = Sandbox::new();
    for path in [
        "my code/M.curry",
        "$(touch x); `a` 'b' \"c\" *:&/M.curry",
        "-M.curry",
        "M.CURRY",
        "my copy (2).v1.curry",
    ] {
        sandbox.write(path, DOWN);
        let run = check(&sandbox, path).exits(0);
        assert_eq!(run.verdicts(), CLEAN, "{path}");
        assert_eq!(run.json()["modules"][0]["path"], path);
    }
    let latin = OsStr::from_bytes(b"caf\xe9/M.curry");
    sandbox.write(latin, DOWN);
    Run::from(sandbox.command(CURRY_PACT).arg("build").arg(latin).output().unwrap()).exits(0);
    assert!(sandbox.path(OsStr::from_bytes(b"caf\xe9/.curry/M.fcy")).is_file());
}

#[test]
fn symbolic_links_are_followed_but_not_in_circles() {
    let sandbox = Sandbox::new().file("elsewhere/real.txt", DOWN).file("src/.keep", "");
    symlink("../elsewhere/real.txt", sandbox.path("src/M.curry")).unwrap();
    symlink("..", sandbox.path("src/up")).unwrap();
    symlink("nowhere", sandbox.path("src/Gone.curry")).unwrap();
    assert_eq!(check(&sandbox, "src").exits(0).verdicts(), CLEAN);
    check(&sandbox, "src/Gone.curry").exits(2).says("symbolic link to no file");
}

/// Runs a shell command for which permissions hold, even if the tests run as root.
fn unprivileged(sandbox: &Sandbox, script: &str) -> Run {
    const DAC_OVERRIDE_AND_READ_SEARCH: [libc::c_ulong; 2] = [1, 2];
    let mut command = sandbox.command("sh");
    // SAFETY: `prctl` is a bare system call. It fails for a user who has nothing to give up.
    unsafe {
        command.pre_exec(|| {
            for capability in DAC_OVERRIDE_AND_READ_SEARCH {
                libc::prctl(libc::PR_CAPBSET_DROP, capability);
            }
            Ok(())
        })
    };
    command.args(["-c", script]).output().unwrap().into()
}

#[test]
fn a_read_only_folder_stops_only_what_must_write_there() {
    let sandbox = Sandbox::new().with_own_cache().file("M.curry", DOWN);
    let run = |script| unprivileged(&sandbox, script);
    if run("chmod -R a-w . && touch probe").code == 0 {
        return eprintln!("skipped: permissions do not hold for this user");
    }
    assert_eq!(run("curry-pact check M --format json").exits(0).verdicts(), CLEAN);
    assert_eq!(run("curry-pact run M").exits(0).stdout, "0\n");
    run("curry-pact explain M down").exits(0);
    run("curry-pact build M").exits(2).says("cannot write ./.curry/M.fcy: Permission denied");
    let update = run("curry-pact check M --baseline base --update-baseline");
    update.exits(2).says("cannot write base: Permission denied");
    let unreadable = run("chmod a-r M.curry; curry-pact check M");
    unreadable.exits(2).says("cannot read M.curry: Permission denied");
    run("chmod -R u+rw .").exits(0);
    assert_eq!(sandbox.files(), ["M.curry"]);
}

#[test]
fn what_is_no_source_is_named() {
    let sandbox =
        Sandbox::new().file("Fac.curry", DOWN).file("notes.txt", "").file("empty/.keep", "");
    check(&sandbox, "notes.txt").exits(2).says("notes.txt is not a Curry source");
    check(&sandbox, "Fca").exits(2).says("did you mean `Fac`?");
    check(&sandbox, "fac.curry").exits(2).says("did you mean `Fac.curry`?");
    check(&sandbox, "empty").exits(2).says("no Curry source in empty");
    sandbox.write("Image.curry", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0");
    check(&sandbox, "Image").exits(2).says("Image.curry");
    sandbox.write("Empty.curry", "");
    sandbox.run(&["check", "Empty"]).exits(0).says("nothing to prove");
}

#[test]
fn past_a_limit_no_front_end_runs() {
    let sandbox = Sandbox::new()
        .file("Deep.curry", format!("x = {}1{}", "(".repeat(100_000), ")".repeat(100_000)));
    std::fs::File::create(sandbox.path("Huge.curry")).unwrap().set_len(1 << 30).unwrap();
    for module in ["Deep", "Huge"] {
        sandbox.run(&["check", module, "--timings"]).exits(2).says("limit").says("calls: 0");
    }
}
